"""A parapet's starters: a pair of L bars in the beam's cage beside each hairpin."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.layout.site import Bar, Site, bent
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.layout.threading.spacing import Spread, spread
from detailer.model.bars import Role
from detailer.model.geometry import round_down, round_up, to_local, to_world
from detailer.model.members import Beam, Parapet

_OVER_BOTTOM_BARS = 80  # mm from the beam's bottom cover to the foot
_SHALLOWER = (0, 40, 80)  # tried in turn, where those bars lie higher still
_CORNER_BAR = 12  # the thinnest that a starter passes inside
_FROM_JOINT, _NEAREST_JOINT = 75, 25
_COMB = 40  # mm between the places where a lane is tried
_SHORTEST_LANE = 300
_LEAST_SWING = math.radians(30)  # takes one starter's foot past the other starter


@dataclass(frozen=True)
class _Lanes:
    """Where the two starters pass the beam's top bars, along part of a stretch."""

    start: float
    end: float
    y: tuple[float, float] | None  # outer and inner


@dataclass(frozen=True, eq=False)
class _Stretch:
    start: float
    end: float
    served: float  # the length of wall that it holds: half of each joint beside it, or all of one at an end
    cage: tuple[float, float]  # y of the stirrups' inner faces
    lanes: list[_Lanes]


@dataclass(frozen=True, eq=False)
class _Row:
    """The pairs of one stretch."""

    run: Spread  # with the ends of the stretch, which may not be bare either
    pairs: list[list[Bar]]


def upright_lane(wall: Parapet) -> float:
    """From the wall's centre line."""
    return wall.thickness / 2 - wall.cover - wall.horizontal.diameter - wall.upright.diameter / 2


def starter_depth(diameter: int, beams: Iterable[Beam], rules: Rules) -> float:
    """Below the slab's top, in any of these beams."""
    deepest = min(beam.h - beam.cover for beam in beams) - _OVER_BOTTOM_BARS
    return min(round_up(en1992.anchorage(diameter, rules), 50), round_down(deepest, 10))


def fix_starters(site: Site, wall: Parapet, beams: list[Beam], hairpin: Bar, depth: float) -> list[float]:
    """Returns the station of each pair, where there is room for the `hairpin` too."""
    stretches = _stretches(site, wall, beams)
    rise, stations = _rise(wall, stretches, site.rules), []
    for part, stretch in enumerate(stretches):
        rows = []
        for less in (own for own in _SHALLOWER if not own or depth - own > 10 * wall.upright.diameter):
            if row := _row(site, wall, stretch, hairpin, depth - less, rise):
                rows.append(row)
                if row.run.fits:
                    break
        place = f"wall {wall.place}, {stretch.start:.0f} to {stretch.end:.0f} mm along it"
        advice = "Widen the beam, thicken the parapet, or make it flush with another face"
        if not rows:
            site.report(wall, "parapet", place, f"the beam's bars leave no room for starters. {advice}.")
            continue
        row = min(rows, key=lambda own: own.run.excess)
        site.report_gap(wall, row.run, "starters", place, advice)
        gaps = np.diff(row.run.positions[1:-1])
        spacing = min(round_up(gaps.mean(), 5), wall.upright.spacing) if len(gaps) else wall.upright.spacing
        site.fix(wall, [bar for pair in row.pairs for bar in pair], Role.STARTER, spacing=spacing, part=part)
        stations += row.run.positions[1:-1].tolist()
    return stations


def _stretches(site: Site, wall: Parapet, beams: list[Beam]) -> list[_Stretch]:
    clear, found = wall.stretches, []
    middles = [0, *((a[1] + b[0]) / 2 for a, b in zip(clear, clear[1:], strict=False)), wall.length]
    hoops = [
        (to_local(wall.frame, bars.points), bars.shape.diameter / 2)
        for beam in beams
        for bars in site.sets_of(beam)
        if bars.role is Role.HOOP
    ]
    long_bars, depth = [site.long_bars(beam) for beam in beams], min(beam.h for beam in beams) / 2
    columns, top = {support.on for beam in beams for support in beam.supports}, beams[0].top
    hooks = site.steel.between(top - depth, top, columns.__contains__)
    for index, (start, end) in enumerate(clear):
        own = [(at[(at[:, 0, 0] > start) & (at[:, 0, 0] < end), :, 1], radius) for at, radius in hoops]
        sides = [(y.min() + radius, y.max() - radius) for y, radius in own if len(y)]
        cage = (max(low for low, _ in sides), min(high for _, high in sides)) if sides else (0, 0)
        lanes: list[_Lanes] = []
        for through in _lanes(wall, long_bars, cage, depth, start, end):
            for first, last, is_taken in _past_hooks(wall, hooks, through, depth):
                if is_taken:
                    lanes += _lanes(wall, [*long_bars, hooks], cage, depth, first, last)
                else:
                    lanes.append(_Lanes(first, last, through.y))
        found.append(_Stretch(start, end, middles[index + 1] - middles[index], cage, lanes))
    return found


def _past_hooks(
    wall: Parapet, hooks: Obstacles, lanes: _Lanes, depth: float
) -> list[tuple[float, float, bool]]:
    """The lanes' length in pieces, and whether a column bar that is bent along the beam lies in each."""
    legs = to_world(wall.frame, [[(0, y, 0), (0, y, -depth)] for y in lanes.y or (0,)])
    blocked = hooks.blocked(legs, wall.upright.diameter, wall.frame[:3, 0], lanes.start, lanes.end)
    taken = np.clip([blocked.starts, blocked.ends], lanes.start, lanes.end).T
    taken = taken[taken[:, 1] - taken[:, 0] > wall.upright.spacing / 2]  # starters step over shorter ones
    cuts = sorted({lanes.start, *taken.ravel().tolist(), lanes.end})
    return [(first, last, first in taken[:, 0]) for first, last in pairwise(cuts)]


def _lanes(
    wall: Parapet,
    long_bars: list[Obstacles],
    cage: tuple[float, float],
    depth: float,
    start: float,
    end: float,
) -> list[_Lanes]:
    """As near each face as the beam's bars allow. Where no lane runs through, each half gets its own."""
    diameter, lane = wall.upright.diameter, upright_lane(wall)
    inset = _CORNER_BAR + diameter / 2
    low, high = max(-lane, cage[0] + inset), min(lane, cage[1] - inset)
    stations = np.linspace(start + _NEAREST_JOINT, end - _NEAREST_JOINT, int((end - start) / _COMB) + 2)
    comb = to_world(wall.frame, [[(x, 0, 0), (x, 0, -depth)] for x in stations])
    blocked = Blocked.by_any(
        own.blocked(comb, diameter + 1, wall.frame[:3, 1], -lane, lane) for own in long_bars
    )
    outer, inner = (blocked.nearest_free(face, low, high) for face in (-lane, lane))
    if outer is not None and inner is not None:
        return [_Lanes(start, end, (outer, inner))]
    if end - start < _SHORTEST_LANE:
        return [_Lanes(start, end, None)]
    halves = (start, (start + end) / 2), ((start + end) / 2, end)
    return [own for half in halves for own in _lanes(wall, long_bars, cage, depth, *half)]


def _aside(wall: Parapet, lanes: tuple[float, float], rules: Rules) -> tuple[int, int]:
    """Along the wall, from a hairpin to its outer and its inner starter.

    In line they need only one gap between stirrups and slab bars, so they are staggered only if too close.
    """
    diameter = wall.upright.diameter
    apart = diameter + en1992.clear_gap(diameter, rules)
    return diameter, diameter + math.ceil(math.sqrt(max(apart**2 - (lanes[1] - lanes[0]) ** 2, 0)))


def _rise(wall: Parapet, stretches: list[_Stretch], rules: Rules) -> float:
    """A lap above the slab. In a wall too low for one, the starters go to the top and are its bars."""
    diameter, lane = wall.upright.diameter, upright_lane(wall)
    distances = [
        math.hypot(max(own.y[0] + lane, lane - own.y[1]), _aside(wall, own.y, rules)[1]) - diameter
        for stretch in stretches
        for own in stretch.lanes
        if own.y
    ]
    lap = en1992.lap(diameter, rules) + en1992.distant_lap_extra(diameter, max(distances, default=0))
    return min(round_up(lap, 50), round_down(wall.height - wall.cover, 10))


def _pair(
    wall: Parapet, stretch: _Stretch, lanes: tuple[float, float], depth: float, rise: float, rules: Rules
) -> list[Bar]:
    """At station 0. Feet point across the beam, and swing along it as far as the cage makes them."""
    diameter, (low, high) = wall.upright.diameter, stretch.cage
    radius = (en1992.mandrel(diameter, rules) + diameter) / 2
    lost = diameter + (2 - math.pi / 2) * radius  # between the outside legs and the centre line
    foot = round_up(max(en1992.anchorage(diameter, rules) - depth + lost, 12 * diameter), 50) - diameter / 2
    way = 1 if low + high >= 0 else -1
    room = (high - lanes[1] if way > 0 else lanes[0] - low) - _CORNER_BAR - diameter
    across = min(max(room, 0), foot * math.cos(_LEAST_SWING))
    toe = np.array([-way * math.sqrt(foot**2 - across**2), way * across, 0])
    pair = []
    for x, y in zip(_aside(wall, lanes, rules), lanes, strict=True):
        heel = np.array([x, y, diameter / 2 - depth])
        pair.append(bent(np.array([(x, y, rise), heel, heel + toe]), diameter, rules).within(wall.frame))
    return pair


def _row(
    site: Site, wall: Parapet, stretch: _Stretch, hairpin: Bar, depth: float, rise: float
) -> _Row | None:
    rules, along, asked = site.rules, wall.frame[:3, 0], wall.upright
    pairs = [_pair(wall, stretch, own.y, depth, rise, rules) if own.y else [] for own in stretch.lanes]
    parts = []
    for own, pair in zip(stretch.lanes, pairs, strict=True):
        here = Blocked.of([own.start - 0.01], [own.end + 0.01])
        if pair:
            bars = [*pair, hairpin]
            here &= Blocked.by_any(
                site.steel.blocked(bar.points, asked.diameter, along, own.start, own.end) for bar in bars
            )
        parts.append(here)
    blocked = Blocked.by_any(parts)
    low = max(stretch.start + _NEAREST_JOINT, 2 * wall.cover)
    high = min(stretch.end - _NEAREST_JOINT, wall.length - 2 * wall.cover)
    first = blocked.nearest_free(stretch.start + _FROM_JOINT, low, high)
    last = blocked.nearest_free(stretch.end - _FROM_JOINT, low, high)
    if first is None or last is None:
        return None
    # The pairs that would have stood in the joints are shared out between them.
    gaps = max(math.ceil(stretch.served / asked.spacing - 1e-9) - 1, 1)
    closest = 2 * (asked.diameter + en1992.clear_gap(asked.diameter, rules))
    spacing = min(max((last - first) / gaps, 1.25 * closest), asked.spacing)
    run = spread(first, last, spacing, asked.spacing + rules["gap_tolerance"] - spacing, closest, blocked)
    pieces = np.searchsorted([own.end for own in stretch.lanes], run.positions)
    placed = [[bar.moved(x * along) for bar in pairs[i]] for x, i in zip(run.positions, pieces, strict=True)]
    return _Row(Spread(np.array([stretch.start, *run.positions, stretch.end]), run.limit), placed)
