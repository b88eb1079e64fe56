"""Shapes of hoops and ties, flat in z = 0, with the hooks of P100-1 5.7.1(5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.layout.site import Bar
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.model.geometry import Array, round_up, unit
from detailer.model.shape import shape_through, snapped
from detailer.model.spiral import Spiral, Winding, helix_corners

_HOOK = math.radians(135)
_RING_OVERLAP = 150  # mm, between the two hooks of a circular hoop

Way = tuple[Bar, ...]


@dataclass(frozen=True, eq=False)
class Tie:
    """A hoop, or parallel crossties at one level, and the ways round that it can be fixed."""

    ways: tuple[Way, ...]  # the first `usual` are used in turn; the rest only where those do not fit
    usual: int
    singles: tuple["Tie", ...] = ()  # each of several crossties on its own
    ranges: tuple[tuple[float, float], ...] = ()  # where each way fits the bars, if those slope

    @property
    def diameter(self) -> int:
        return self.ways[0][0].shape.diameter

    @property
    def thickness(self) -> float:
        return self.diameter + self.ways[0][0].shape.lift

    def within(self, frame: Array) -> "Tie":
        ways = tuple(tuple(bar.within(frame) for bar in way) for way in self.ways)
        return replace(self, ways=ways, singles=tuple(single.within(frame) for single in self.singles))

    def sliding(self, steel: Obstacles, direction: Array, low: float, high: float) -> "SlidingTie":
        elsewhere = [Blocked.of([-np.inf, end], [start, np.inf]) for start, end in self.ranges]
        free = SlidingTie(self, direction, tuple(elsewhere or [Blocked.of()] * len(self.ways)))
        return free.also_past(steel, low, high)


def in_turn(ties: Sequence[Tie], ranges: Sequence[tuple[float, float]]) -> Tie:
    """One tie in several sizes, each for its own range of positions."""
    ways = [
        (index >= tie.usual, way, own)
        for tie, own in zip(ties, ranges, strict=True)
        for index, way in enumerate(tie.ways)
    ]
    ways.sort(key=lambda entry: entry[0])
    singles = tuple(in_turn(own, ranges) for own in zip(*(tie.singles for tie in ties), strict=True))
    usual = sum(tie.usual for tie in ties)
    return Tie(tuple(way for _, way, _ in ways), usual, singles, tuple(own for _, _, own in ways))


@dataclass(frozen=True, eq=False)
class SlidingTie:
    """A tie, and where along its member each way round is blocked."""

    tie: Tie
    direction: Array
    by_way: tuple[Blocked, ...]

    @cached_property
    def blocked(self) -> Blocked:
        return Blocked.by_all(self.by_way)

    def also_past(self, steel: Obstacles, low: float, high: float) -> "SlidingTie":
        tie, by_way = self.tie, []
        for index, (way, before) in enumerate(zip(tie.ways, self.by_way, strict=True)):
            start, end = np.clip(tie.ranges[index], low, high) if tie.ranges else (low, high)
            lines = [bar.points for bar in way]
            by_way.append(before | steel.blocked(lines, tie.diameter, self.direction, start, end))
        return replace(self, by_way=tuple(by_way))

    def at(self, position: float, turn: int) -> list[Bar]:
        """Its bars at a position, the way round whose `turn` it is if that is free."""
        free = [index for index, blocked in enumerate(self.by_way) if blocked.free(position)] or [0]
        usual = [index for index in free if index < self.tie.usual]
        way = usual[turn % len(usual)] if usual else free[0]
        return [bar.moved(position * self.direction) for bar in self.tie.ways[way]]


def stacked(ties: list[Tie]) -> list[float]:
    """Offsets at which the ties of one level lie against each other, the first at 0."""
    thickness = np.array([tie.thickness for tie in ties])
    return (np.cumsum(thickness) - thickness / 2 - thickness[0] / 2).tolist()


def tie_mandrel(diameter: int, held: float, rules: Rules) -> int:
    """Wide enough for the held bar to lie in the bend."""
    return max(en1992.mandrel(diameter, rules), math.ceil(held))


def corner_inset(tie: int, bar: float, rules: Rules, held: float | None = None) -> float:
    """From the outer faces of a hoop to the axis of the bar that lies in its corner.

    `held` is the thickest bar that the hoop is bent for, if that is another.
    """
    play = (tie_mandrel(tie, held or bar, rules) - bar) / 2
    return tie + bar / 2 + play * (1 - math.sqrt(0.5))


def rectangular_hoop(
    box: tuple[float, float, float, float], diameter: int, held: float, rules: Rules
) -> list[Way]:
    """Hooked at each corner in turn, anticlockwise from (right, top). `box` is left, bottom, right, top."""
    mandrel = tie_mandrel(diameter, held, rules)
    left, bottom, right, top = np.add(box, np.array([1, 1, -1, -1]) * (mandrel / 2 + diameter))
    return polygon_hoop(
        np.array([(right, top), (left, top), (left, bottom), (right, bottom)]), diameter, mandrel, rules
    )


def polygon_hoop(centres: Array, diameter: int, mandrel: int, rules: Rules) -> list[Way]:
    """Round the bend centres of an anticlockwise convex polygon, hooked at each in turn."""
    radius = (mandrel + diameter) / 2
    ways: list[Way] = []
    for start in range(len(centres)):
        ordered = np.roll(centres, -start, axis=0)
        sides = [unit(side) for side in np.roll(ordered, -1, axis=0) - ordered]
        outward = [_right_of(side) for side in sides]
        corners = [
            centre + radius * (before + after) / (1 + before @ after)
            for centre, before, after in zip(ordered[1:], outward, outward[1:], strict=False)
        ]
        first = _hook(ordered[0], -sides[0], outward[0], diameter, mandrel, rules)
        last = _hook(ordered[0], sides[-1], outward[-1], diameter, mandrel, rules)
        ways.append((_tie([*first[::-1], *corners, *last], diameter, mandrel, rules, lift=diameter),))
    return ways


def crosstie(
    ends: Array, side: int, diameter: int, held: float, rules: Rules, *, hairpin: bool = False
) -> Bar:
    """Round the two bars at `ends`, passing them to the right (`side` 1) or to the left (-1).

    Hairpin ends turn 180° and so stay clear of bars that a 135° tail would hit.
    """
    mandrel = tie_mandrel(diameter, held, rules)
    along = unit(ends[1] - ends[0])
    outward = side * _right_of(along)
    hooks = []
    for end, heading in zip(ends, (-along, along), strict=True):
        centre = end - heading * (mandrel - held) / 2
        hooks.append((_hairpin if hairpin else _hook)(centre, heading, outward, diameter, mandrel, rules))
    corners = [*hooks[0][::-1], *hooks[1]]
    return _tie(corners, diameter, mandrel, rules, hooked=not hairpin)


def crossties(pairs: list[Array], diameter: int, held: float, rules: Rules) -> Tie:
    """Parallel ones at one level, in each way round in which they miss each other."""

    def way(sides: list[int], hairpin: bool) -> Way:
        own = zip(pairs, sides, strict=True)
        return tuple(crosstie(pair, side, diameter, held, rules, hairpin=hairpin) for pair, side in own)

    mirrored = [1 if 2 * index < len(pairs) else -1 for index in range(len(pairs))]
    patterns = [[1] * len(pairs), [-1] * len(pairs)]
    if len(pairs) > 1:
        patterns += [mirrored, [-side for side in mirrored]]
    ways = [own for hairpin in (False, True) for sides in patterns if _apart(own := way(sides, hairpin))]
    singles = tuple(crossties([pair], diameter, held, rules) for pair in pairs if len(pairs) > 1)
    return Tie(tuple(ways or [way(patterns[0], True)]), min(2, len(ways)) or 1, singles)


def _apart(way: Way) -> bool:
    placed = Obstacles()
    for bar in way:
        if not placed.is_free(bar.points, bar.shape.diameter):
            return False
        placed.add(bar.points, bar.shape.diameter)
    return True


def circular_hoop(outer: float, bars: Array, diameter: int, held: float, rules: Rules) -> list[Way]:
    """Overlapped, with each end hooked round one of the evenly spaced `bars`; four ways round."""
    mandrel = tie_mandrel(diameter, 2 * held, rules)  # a lapped bar lies inside the held one
    radius, pitch = (outer - diameter) / 2, math.tau / len(bars)
    sweep = math.tau + pitch * math.ceil(_RING_OVERLAP / (pitch * radius))
    ways: list[Way] = []
    for quarter in (0, 2, 1, 3):
        bar = bars[quarter * len(bars) // 4]
        angles = math.atan2(bar[1], bar[0]) + np.linspace(0, sweep, 13)
        radial = np.column_stack([np.cos(angles), np.sin(angles)])
        corners = radial[1::2] * radius / math.cos(sweep / 12)
        first, last = (
            _hook(
                out * (radius - (mandrel + diameter) / 2),
                sense * _right_of(out),
                out,
                diameter,
                mandrel,
                rules,
            )
            for out, sense in ((radial[0], 1), (radial[-1], -1))
        )
        ways.append((_tie([*first[::-1], *corners, *last], diameter, mandrel, rules, 1.3 * diameter, outer),))
    return ways


@lru_cache(maxsize=256)
def spiral(outer: float, windings: tuple[Winding, ...], diameter: int, held: float, rules: Rules) -> Spiral:
    """Of whole turns, with both ends hooked round a bar that stands on its x axis."""
    mandrel = tie_mandrel(diameter, 2 * held, rules)  # a lapped bar lies inside the held one
    radius, out = (outer - diameter) / 2, np.array([1.0, 0.0])
    helix, hooks = helix_corners(radius, windings), []
    for sense, (end, beside) in ((1, helix[:2]), (-1, helix[:-3:-1])):
        centre = out * (radius - (mandrel + diameter) / 2)
        hook = _hook(centre, sense * _right_of(out), out, diameter, mandrel, rules)
        slope = (end[2] - beside[2]) / math.dist(end[:2], beside[:2])
        hooks.append(np.column_stack([hook, np.full(2, end[2] + slope * math.dist(end[:2], hook[0]))]))
    corners = tuple((x, y, z) for x, y, z in snapped(np.vstack([hooks[0][::-1], helix, hooks[1]])).tolist())
    return Spiral(rules.steel.name, diameter, corners, mandrel, hooked=True, ring=outer, windings=windings)


def _right_of(heading: Array) -> Array:
    return np.array([heading[1], -heading[0]])


def _hook_leg(diameter: int, mandrel: int, rules: Rules) -> float:
    """Outside dimension: the straight tail and the bend."""
    return round_up(rules["tie_hook"] * diameter + mandrel / 2 + diameter, 10)


def _hook(
    centre: Array, heading: Array, outward: Array, diameter: int, mandrel: int, rules: Rules
) -> list[Array]:
    """The corner and the tip of a 135° hook, for a leg that passes `centre` on its `outward` side."""
    radius = (mandrel + diameter) / 2
    tangent = radius * math.tan(_HOOK / 2)
    corner = centre + radius * outward + tangent * heading
    tail = tangent + _hook_leg(diameter, mandrel, rules) - radius - diameter / 2
    return [corner, corner + tail * (math.cos(_HOOK) * heading - math.sin(_HOOK) * outward)]


def _hairpin(
    centre: Array, heading: Array, outward: Array, diameter: int, mandrel: int, rules: Rules
) -> list[Array]:
    radius = (mandrel + diameter) / 2
    crown = centre + radius * heading
    tail = _hook_leg(diameter, mandrel, rules) - diameter / 2
    return [crown + radius * outward, crown - radius * outward, crown - radius * outward - tail * heading]


def _tie(
    corners: list[Array],
    diameter: int,
    mandrel: int,
    rules: Rules,
    lift: float = 0,
    ring: float = 0,
    hooked: bool = True,
) -> Bar:
    points = np.column_stack([corners, np.zeros(len(corners))])
    return Bar(
        *shape_through(points, rules.steel.name, diameter, mandrel, hooked=hooked, lift=lift, ring=ring)
    )
