"""Sizes a beam's cage, for the whole line at once, so that its corner bars pass all that is in their way."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.layout.beams.runs import Face, Interval, Run, crank_length
from detailer.layout.beams.section import OUT_OF_CORNER, Section, inner_legs, link_diameter, widest_section
from detailer.layout.beams.strand import Strand
from detailer.layout.deck import Deck
from detailer.layout.plan import unmapped
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.layout.ties import tie_mandrel
from detailer.model.geometry import X, Y, Z, to_local, to_world
from detailer.model.members import Beam, Bearing, Support

_STEPS = np.arange(0.0, 205, 5)  # by which a face of the cage may move in; stirrups stay round
_OVERHANG = 25  # mm by which a beam must be wider than its column for a bar to pass outside the ties
_MUCH_NARROWER = 60  # mm
_SHORT_REACH = 0.7
_HALF = 0.54  # the depth is measured from the face to the far ties
_UPRIGHT, _DIAGONAL, _LEVEL = (0.0, 1.0), (math.sqrt(0.5), math.sqrt(0.5)), (1.0, 0.0)


@dataclass(eq=False)
class Cage:
    """A beam's steel while it is being threaded."""

    beam: Beam
    section: Section
    runs: dict[bool, list[Run]]  # not yet placed, by whether they are top bars
    cranks: dict[bool, tuple[float, float]]  # towards the middle of the section, by face
    strands: list[Strand]
    faults: list[str]
    narrowed: bool = False

    def strand(self, run: Run, y: float, z: float, layer: int = 0) -> Strand:
        aside, deeper = self.cranks[run.top]
        if not run.corner and deeper:
            aside, deeper = _UPRIGHT
        inward = -1 if run.corner and y > (self.section.left + self.section.right) / 2 else 1
        return Strand(self.beam, run, y, z, (aside * inward, -deeper if run.top else deeper), layer)

    def corner_strands(self, top: bool) -> list[Strand]:
        return [
            self.strand(self.runs[top][0], y, self.section.level(top)) for y in self.section.corner_lanes(top)
        ]

    def tails_meet(self, strand: Strand, tails: Obstacles) -> Blocked:
        """The lanes in which a strand, or its cranked ends, would be in the way of the stirrups' hooks."""
        run, points = strand.run, [np.array([0, 0, strand.z])]
        if run.laps and (run.corner or all(self.cranks[run.top])):
            points.append(points[0] + run.diameter * np.array([0, *strand.crank]))
        stubs = np.array(points)[:, None] + np.outer([-60, 60], X)
        return tails.blocked(stubs, run.diameter, Y, -self.beam.b / 2, self.beam.b / 2)

    @property
    def spread(self) -> float:
        """Between the corner bars."""
        right, left = self.section.corner_lanes(True)
        return left - right

    @property
    def hooks_go_down(self) -> bool:
        """Along a top lap the cranked bar lies where a stirrup's tail would, unless it steps diagonally."""
        return any(run.laps for run in [*self.runs[True], *(s.run for s in self.strands if s.run.top)])


@dataclass(frozen=True, eq=False)
class Surroundings:
    """What one beam's bars must miss."""

    beam: Beam
    deck: Deck
    deck_steel: Obstacles
    cages: dict[str, Cage]  # of the beams threaded so far
    extra_gap: float  # between crossing layers, to let large bends pass
    halved: frozenset[str]  # columns in which the hooks of two facing beams stand back to back
    reach: float = 1  # the share of an end column's depth over which a lane must be free

    def shares(self, reach: float = 1) -> tuple[float, float]:
        """Of the depth of each end support, that its bars may use."""

        def share(support: Support) -> float:
            if support.on in self.halved and any(self.deck.facing(self.beam, support)):
                return _HALF
            return reach if support.bearing is Bearing.COLUMN else 1

        return share(self.beam.supports[0]), share(self.beam.supports[-1])

    @cached_property
    def steel(self) -> Obstacles:
        """With a post in each lane of the beams in line with it, for their hooks will sweep the joint's depth."""
        left, bottom, right, far = self.beam.plan.bounds
        steel = self.deck_steel.within(
            (left - 1000, bottom - 1000, -np.inf),
            (right + 1000, far + 1000, np.inf),
            lambda owner: owner != self.beam.key,
        )
        mine = {support.on for support in self.beam.supports if support.on} - self.halved
        for other in self.deck.in_line_with(self.beam):
            for strand in self.cages[other.key].strands if other.key in self.cages else []:
                for support, reaches in (
                    (other.supports[0], strand.run.start),
                    (other.supports[-1], strand.run.end),
                ):
                    if support.on in mine and math.isinf(reaches):
                        for station in (support.start + other.cover, support.end - other.cover):
                            post = [(station, strand.y, 0), (station, strand.y, -max(self.beam.h, other.h))]
                            steel.add(to_world(other.frame, post), strand.run.diameter)
        return steel

    @cached_property
    def slab_layers(self) -> Blocked:
        """Heights, in the beam's frame, at which the slabs' bottom bars come in."""
        bands = self.deck.layers_in(self.beam)
        return Blocked.of([low for low, _ in bands], [high for _, high in bands])

    def clears_slab(self, strand: Strand) -> bool:
        return self.slab_layers.widest(*strand.heights) <= 0.2

    def crossed(self, strand: Strand, low: float, high: float) -> Blocked:
        """By how much a strand may not move up, for the beams that cross it."""
        merging = {other.key: other for other in self.deck.overlapping(self.beam, square=False)}
        in_line = {other.key for other in self.deck.in_line_with(self.beam)}
        crossing = self.steel.between(-np.inf, np.inf, lambda o: o in self.cages and o not in in_line)
        lines, diameter = strand.whole(self.shares()), strand.run.diameter + 2 * self.extra_gap
        parts = [crossing.blocked(lines, diameter, Z, low, high)]
        for key, other in merging.items():
            # Where beams merge at a sharp angle, the stirrups of each pass between the two layers.
            gap = max(link_diameter(self.beam), link_diameter(other)) + 2
            own = crossing.between(-np.inf, np.inf, key.__eq__)
            parts.append(own.blocked(lines, diameter + 2 * gap, Z, low, high))
        return Blocked.by_any(parts)

    def lanes(self, strand: Strand) -> Blocked:
        """The lanes in which a strand would hit something, or could not turn its hooks."""
        beam, run = self.beam, strand.run
        lines = replace(strand, y=0).whole(self.shares(self.reach))
        parts = [self.steel.blocked(lines, run.diameter, beam.frame[:3, 1], -beam.b / 2, beam.b / 2)]
        for support, reaches in ((beam.supports[0], run.start), (beam.supports[-1], run.end)):
            if support.on in self.deck.reserves and math.isinf(reaches):
                parts.append(self.deck.reserves[support.on].lanes_taken(beam.frame, run.diameter))
        return Blocked.by_any(parts)

    def inside_columns(self, diameter: int) -> Interval:
        """The lanes between the outermost column bars, on each side where the beam does not overhang."""
        beam, low, high = self.beam, -math.inf, math.inf
        for support in (s for s in beam.supports if s.bearing is Bearing.COLUMN and s.on):
            cage = self.deck.reserves[str(support.on)].cage
            lanes = to_local(beam.frame, cage.positions)[:, 1]
            _, right, _, left = unmapped(cage.lift.plan, beam.frame).bounds
            reach = (max(cage.diameters) + diameter) / 2 - 0.2
            if right < -beam.b / 2 + _OVERHANG:
                low = max(low, lanes.min() + reach)
            if left > beam.b / 2 - _OVERHANG:
                high = min(high, lanes.max() - reach)
        return low, high


def size_cage(around: Surroundings, rules: Rules) -> tuple[Cage, Surroundings]:
    """Hooks may stop short of an end column's far bars, if passing those would narrow the cage much."""
    cage = _sized(around, rules)
    if (
        cage.faults
        or around.beam.b - 2 * (around.beam.cover + cage.section.inset(True)) - cage.spread > _MUCH_NARROWER
    ):
        nearer = replace(around, reach=_SHORT_REACH)
        other = _sized(nearer, rules)
        if (len(other.faults), _MUCH_NARROWER / 2 - other.spread) < (len(cage.faults), -cage.spread):
            cage, around = other, nearer
    if cage.faults and len((narrow := _sized(around, rules, carriers=False)).faults) < len(cage.faults):
        cage = narrow
    return cage, around


def _sized(around: Surroundings, rules: Rules, *, carriers: bool = True) -> Cage:
    beam = around.beam
    runs = {True: Face(beam, True, rules).runs(inner_legs(beam, rules))}
    top_laps = tuple(lap for run in runs[True] for lap in run.laps)
    runs[False] = Face(beam, False, rules, top_laps).runs(inner_legs(beam, rules))
    top_bar, bottom_bar = (max(run.diameter for run in runs[top]) for top in (True, False))
    widest = widest_section(beam, top_bar, bottom_bar, rules)
    cage = Cage(beam, widest, runs, {True: _UPRIGHT, False: _UPRIGHT}, [], [])
    for top in (True, False):
        if not _find_level(cage, around, top):
            cage.faults.append(
                f"no level is free for its {'top' if top else 'bottom'} bars to cross the other beams. Make it deeper than they are."
            )
    for side in (0, 1):
        if not _find_side(cage, around, side, carriers):
            cage.faults.append(
                "no lane is free for its corner bars between the column bars. Widen the beam or the columns, or use fewer column bars."
            )
    if len(cage.section.hollow_sides) == 2:
        _crank_upright(cage, around)
    cage.strands = [strand for top in (True, False) for strand in cage.corner_strands(top)]
    cage.runs = {top: own[2:] for top, own in runs.items()}
    cage.narrowed = any(
        getattr(cage.section, side) != getattr(widest, side) for side in ("top", "bottom", "left", "right")
    )
    return cage


def _crank_upright(cage: Cage, around: Surroundings) -> None:
    """With the stirrups' corners left free, cranked ends need not close in on each other."""
    tails = cage.section.tails(at_bottom=cage.hooks_go_down)
    for top, before in list(cage.cranks.items()):
        cage.cranks[top] = _UPRIGHT
        if not all(
            around.clears_slab(s)
            and around.crossed(s, 0, 0).free(0.0)
            and cage.tails_meet(s, tails).free(s.y)
            for s in cage.corner_strands(top)
        ):
            cage.cranks[top] = before


def _crank_options(cage: Cage, top: bool) -> list[tuple[float, float]]:
    """Where top and bottom laps meet, no corner would be left for a stirrup's hooks but for a diagonal step."""
    if top or cage.cranks[True] == _DIAGONAL:
        return [_UPRIGHT, _DIAGONAL, _LEVEL]
    meets = any(
        low < other_high + 2 * crank_length(run) and other_low < high + 2 * crank_length(run)
        for run in cage.runs[False]
        for low, high in run.laps
        for other in cage.runs[True]
        for other_low, other_high in other.laps
    )
    return [_DIAGONAL] if meets else [_UPRIGHT, _DIAGONAL]


def _find_level(cage: Cage, around: Surroundings, top: bool) -> bool:
    start, sense = cage.section, (-1 if top else 1)
    options = _crank_options(cage, top)
    thickest = replace(cage.runs[top][0], diameters=(start.bar(top),), laps=(), corner=False)
    straight = [cage.strand(thickest, y, start.level(top)) for y in np.linspace(*start.corner_lanes(top), 3)]
    crossed = Blocked.by_any(around.crossed(strand, -_STEPS[-1], _STEPS[-1]) for strand in straight)
    room = start.top - start.bottom - 2 * start.inset(top) - 3 * start.held - 4 * start.link
    lapped = [run for run in cage.runs[top] if run.laps]
    for step in _STEPS[(room >= _STEPS) & crossed.free(sense * _STEPS)]:
        cage.section = (
            replace(start, top=start.top - step) if top else replace(start, bottom=start.bottom + step)
        )
        level = cage.section.level(top)
        if not (around.clears_slab(replace(straight[0], z=level)) and _within_limits(cage, around, top)):
            continue
        for cage.cranks[top] in options:
            strands = [cage.strand(run, y, level) for run in lapped for y in start.corner_lanes(top)]
            if all(around.clears_slab(s) and around.crossed(s, 0, 0).free(0.0) for s in strands):
                return True
    cage.section, cage.cranks[top] = start, options[0]
    return False


def _within_limits(cage: Cage, around: Surroundings, top: bool) -> bool:
    """Top bars lie under the slab's. Bottom bars rest on those of the beams that carry them."""
    beam, section = cage.beam, cage.section
    if top:
        bars, stirrups = around.deck.headroom(beam)
        return section.level(top) + section.bar(top) / 2 <= bars and section.top <= stirrups
    carriers = [around.cages[s.on] for s in beam.supports if s.on in around.cages and s.on]
    return all(
        section.level(top) > carrier.section.level(top) for carrier in carriers if carrier.beam.h >= beam.h
    )


def _find_side(cage: Cage, around: Surroundings, side: int, carriers: bool) -> bool:
    """Moves both corner bars of one side in until they pass. The stirrups follow them, if it is not far."""
    start, sense = cage.section, (-1 if side else 1)
    right, left = start.corner_lanes(start.top_bar > start.bottom_bar)
    shifts = np.arange(0.0, left - right - start.held - en1992.clear_gap(start.held, start.rules))
    # A bar that fills the stirrup's bend has no play in it.
    nested = shifts % 5 <= (tie_mandrel(start.link, start.held, start.rules) - start.held) / 2
    tails = start.tails(at_bottom=cage.hooks_go_down)
    passing, past_tails = np.ones(len(shifts), bool), shifts >= OUT_OF_CORNER
    for top in (True, False):
        strand = cage.corner_strands(top)[side]
        lanes = strand.y + sense * shifts
        low, high = around.inside_columns(strand.run.diameter)
        passing &= around.lanes(strand).free(lanes) & (lanes <= high if side else lanes >= low)
        past_tails &= cage.tails_meet(strand, tails).free(lanes)
    past_tails &= passing & all(span.clear < start.rules["stock_length"] - 100 for span in cage.beam.spans)
    narrowing = passing & nested
    if carriers and past_tails.any() and not narrowing[:OUT_OF_CORNER].any():
        step, play = 0.0, float(shifts[past_tails][0])
    elif narrowing.any():
        step, play = divmod(float(shifts[narrowing][0]), 5)
    else:
        return False
    if side:
        cage.section = replace(start, left=start.left - 5 * step, play=(start.play[0], play))
    else:
        cage.section = replace(start, right=start.right + 5 * step, play=(play, start.play[1]))
    return True
