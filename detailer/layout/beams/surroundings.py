"""What one beam's bars must miss."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from detailer.layout.beams.cage import Cage
from detailer.layout.beams.runs import Interval
from detailer.layout.beams.strand import Strand
from detailer.layout.deck import Deck
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.model.geometry import Z, to_local, to_world
from detailer.model.members import Beam, Bearing, Support
from detailer.model.plan import unmapped

_OVERHANG = 25  # mm by which a beam must be wider than its column for a bar to pass outside the ties
_HALF = 0.54  # the depth is measured from the face to the far ties


@dataclass(frozen=True, eq=False)
class Surroundings:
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
        """With a post in each lane of the beams in line, whose hooks will sweep the joint's depth."""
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
            gap = max(self.beam.thickest_link, other.thickest_link) + 2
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
