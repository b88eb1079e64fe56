"""A beam's placed steel in its own frame, and where each bar can carry its full force."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from detailer.checks.log import PLAY
from detailer.checks.rods import Lap, Rod, laps_of, rods_of
from detailer.codes import en1992, p100
from detailer.codes.rules import Rules
from detailer.model.bars import Role
from detailer.model.geometry import Array, to_local
from detailer.model.members import Beam, Bearing

_NEAR_TIP = 150  # mm inside the cover of a free end, where hooks stand behind each other


@dataclass(frozen=True, eq=False)
class Layer:
    """The top or the bottom bars."""

    beam: Beam
    top: bool
    rules: Rules

    @property
    def name(self) -> str:
        return "top" if self.top else "bottom"

    @cached_property
    def rods(self) -> list[Rod]:
        role = Role.TOP if self.top else Role.BOTTOM
        return rods_of((bars for bars in self.beam.sets if bars.role is role), self.beam.frame)

    @cached_property
    def laps(self) -> list[Lap]:
        return laps_of(self.rods)

    def good_bond(self, rod: Rod) -> bool:
        return en1992.good_bond(self.beam.h + rod.across((rod.start + rod.end) / 2)[1], self.beam.h)

    @cached_property
    def _anchorages(self) -> dict[Rod, float]:
        return {
            rod: en1992.anchorage(rod.diameter, self.rules, good=self.good_bond(rod)) for rod in self.rods
        }

    def anchorage(self, rod: Rod, *, in_column: bool = False) -> float:
        length = self._anchorages[rod]
        return p100.seismic_anchorage(length, rod.diameter, self.rules) if in_column else length

    def lap_at(self, rod: Rod, sense: int) -> Lap | None:
        return next((lap for lap in self.laps if (lap.first if sense > 0 else lap.second) is rod), None)

    def reaches_end(self, rod: Rod, sense: int) -> bool:
        """Whether it enters the end support, where its anchorage is measured, or comes to the free tip."""
        beam = self.beam
        face = beam.spans[-1].end if sense > 0 else beam.spans[0].start
        free = beam.supports[-1 if sense > 0 else 0].bearing is Bearing.FREE
        return sense * (rod.tip(sense) - face) > -(beam.cover + _NEAR_TIP) * free

    @cached_property
    def working(self) -> dict[Rod, tuple[float, float]]:
        """Between which stations each bar is fully anchored. Two lapped bars count as one."""
        return {rod: (self._limit(rod, -1), self._limit(rod, 1)) for rod in self.rods}

    def _limit(self, rod: Rod, sense: int) -> float:
        if lap := self.lap_at(rod, sense):
            if lap.first.diameter >= lap.second.diameter:
                return max(lap.end - self.anchorage(lap.first), lap.start)
            return min(lap.start + self.anchorage(lap.second), lap.end)
        if self.reaches_end(rod, sense):
            return sense * np.inf
        limit = rod.anchored_at(self.anchorage(rod), sense) + sense * PLAY
        seismic = rod.anchored_at(self.anchorage(rod, in_column=True), sense) + sense * PLAY
        for support in self.beam.supports:
            face = support.start if sense > 0 else support.end
            if support.bearing is Bearing.COLUMN and sense * seismic < sense * face <= sense * limit:
                return face - sense * 2 * PLAY
        return limit

    def at(self, station: float) -> list[Rod]:
        """The bars that work there."""
        return [rod for rod, (start, end) in self.working.items() if start <= station < end]

    def area(self, station: float) -> float:
        return sum(rod.area for rod in self.at(station))

    def yielding(self, station: float) -> float:
        """That area, and of each other bar there the share that bond can hold. A lap still counts once."""
        working, partly = self.at(station), 0.0
        lapped = [
            own for lap in self.laps if lap.start <= station <= lap.end for own in (lap.first, lap.second)
        ]
        for rod in self.rods:
            if rod.start < station < rod.end and rod not in working and rod not in lapped:
                held = min(
                    rod.beyond(station, sense) for sense in (-1, 1) if not self.reaches_end(rod, sense)
                )
                partly += rod.area * min(held / en1992.basic_anchorage(rod.diameter, self.rules), 1)
        return self.area(station) + partly

    def stations(self, low: float, high: float) -> list[float]:
        """One for each length between `low` and `high` over which the working bars stay the same."""
        cuts = sorted({low, high, *(at for own in self.working.values() for at in own if low < at < high)})
        return [(start + end) / 2 for start, end in zip(cuts, cuts[1:], strict=False) if end - start > 1e-3]

    def inset(self, station: float) -> float:
        """From its own face of the beam to the centroid of the bars that work there."""
        rods = self.at(station)
        if not rods:
            return self.beam.cover
        depth = -sum(rod.area * rod.across(station)[1] for rod in rods) / sum(rod.area for rod in rods)
        return depth if self.top else self.beam.h - depth

    def depth(self, station: float) -> float:
        """d, with this layer in tension."""
        return self.beam.h - self.inset(station)


@dataclass(frozen=True, eq=False)
class Ties:
    """Of one role, in the beam's frame."""

    low: Array  # (ties, 3): the box round each centre line
    high: Array
    diameters: Array

    @classmethod
    def of(cls, beam: Beam, role: Role) -> "Ties":
        sets = [bars for bars in beam.sets if bars.role is role]
        points = [to_local(beam.frame, bars.points).transpose(0, 2, 1).copy() for bars in sets]
        low, high = (
            np.vstack([np.empty((0, 3)), *(f(own, axis=2) for own in points)]) for f in (np.min, np.max)
        )
        return cls(
            low, high, np.repeat([bars.shape.diameter for bars in sets], [bars.count for bars in sets])
        )

    @cached_property
    def middles(self) -> Array:
        return (self.low + self.high) / 2

    @property
    def stations(self) -> Array:
        return self.middles[:, 0]


@dataclass(frozen=True)
class Face:
    """Where a span meets one of its supports."""

    support: int
    span: int
    station: float
    sense: int  # into the span
    bearing: Bearing

    @property
    def inside(self) -> float:
        return self.station + self.sense * PLAY / 2


@dataclass(frozen=True, eq=False)
class Cage:
    beam: Beam
    top: Layer
    bottom: Layer
    rules: Rules

    @classmethod
    def of(cls, beam: Beam, rules: Rules) -> "Cage":
        return cls(beam, Layer(beam, True, rules), Layer(beam, False, rules), rules)

    @property
    def layers(self) -> tuple[Layer, Layer]:
        return self.top, self.bottom

    @cached_property
    def hoops(self) -> Ties:
        return Ties.of(self.beam, Role.HOOP)

    @cached_property
    def inner_ties(self) -> Ties:
        return Ties.of(self.beam, Role.INNER_TIE)

    @cached_property
    def faces(self) -> list[Face]:
        """Two for each span, in order."""
        return [
            Face(index + side, index, station, 1 - 2 * side, self.beam.supports[index + side].bearing)
            for index, span in enumerate(self.beam.spans)
            for side, station in enumerate((span.start, span.end))
        ]

    @cached_property
    def column_faces(self) -> list[Face]:
        return [face for face in self.faces if face.bearing is Bearing.COLUMN]

    @cached_property
    def _critical_length(self) -> float:
        return p100.beam_critical_length(self.beam.h, self.rules)

    def critical(self, face: Face) -> tuple[float, float]:
        """The critical region beside a column; elsewhere it has no length."""
        length = self._critical_length * (face.bearing is Bearing.COLUMN)
        reach = face.station + face.sense * min(length, self.beam.spans[face.span].clear)
        return min(face.station, reach), max(face.station, reach)

    def is_cantilever(self, span: int) -> bool:
        return any(support.bearing is Bearing.FREE for support in self.beam.supports[span : span + 2])
