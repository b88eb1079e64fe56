"""Runs the checks of stairs, one face of one storey at a time."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.checks.bond import (
    bending_stress,
    check_bond_in_beam,
    check_lap,
    check_spaced_bends,
    stressed_anchorage,
    tie_stress,
)
from detailer.checks.legs import Legs, Runs
from detailer.checks.log import PLAY, Log, Spot
from detailer.checks.sections import Demand, Section, sections
from detailer.checks.space import sides_of
from detailer.checks.stairs.folds import check_folds
from detailer.checks.stairs.waist import Waist, waists
from detailer.codes import en1992
from detailer.model.building import Model
from detailer.model.geometry import Array, to_local
from detailer.model.members import Beam, Stair

_IN_BEAM, _IN_FOUNDATION = "in the beam", "in the foundation"
_SIDE_PLAY = 15  # mm by which a bar may stop short of its cover at a free side


def check_stairs(model: Model, log: Log) -> None:
    for stair in model.all(Stair):
        legs = Legs.of(stair.sets)
        for top in (False, True):
            _Face(model, stair, legs, top, log).check()
        check_folds(stair, log)


@dataclass(frozen=True, eq=False)
class _Face:
    """The top or the bottom steel of a stair."""

    model: Model
    stair: Stair
    legs: Legs
    top: bool
    log: Log

    @property
    def name(self) -> str:
        return "top" if self.top else "bottom"

    @cached_property
    def demand(self) -> Demand:
        asked = self.stair.top if self.top else self.stair.bottom
        return Demand("stair.steel", f"{self.name} bars", asked, self.log.rules["gap_tolerance"])

    @property
    def height(self) -> float:
        """Of the bars' axis, if they lie at their cover."""
        inset = self.stair.cover + self.demand.bars.diameter / 2
        return -inset if self.top else inset - self.stair.waist

    @property
    def stress(self) -> float | None:
        """At the face of a beam, as a share of fyd."""
        forces, bars, rules = self.stair.forces, self.demand.bars, self.log.rules
        if not forces:
            return None
        if not self.top:
            return tie_stress(forces.shear, bars, rules)
        moment = max(forces.hogging, rules["end_fixity"] * forces.sagging)
        return bending_stress(moment, bars.area_per_metre, 1000, self.stair.waist + self.height, rules)

    def spot(self, waist: Waist, part: str = "") -> Spot:
        return self.log.at(self.stair, f"{waist.name}, {part}" if part else waist.name)

    def check(self) -> None:
        stair = self.stair
        first, second, landing = waists(stair)
        level, end = landing.layer(self.legs, top=self.top), stair.length - stair.run
        fields = [shapely.box(stair.cover + _SIDE_PLAY, first.lanes[1], end, second.lanes[0])]
        for flight, beam in ((first, stair.foot_beam), (second, stair.head_beam)):
            fold = self._check_flight(flight, beam)
            # Nearer to the fold, the bars that are anchored past it stand for the layer.
            past = min(fold + stair.waist, end - PLAY)
            fields.append(shapely.box(past, flight.lanes[0], end, flight.lanes[1]))
            cut, spot = self._cut(level, past, flight.lanes), self.spot(landing, f"beside the {flight.name}")
            self._check_anchored(spot, cut, cut.runs.beyond(fold, -1), "past the fold")
        self._check_steel(landing, level, shapely.union_all(fields))
        cut, spot = self._cut(level, end - PLAY, landing.lanes), self.spot(landing, "at its beam")
        self._check_anchored(spot, cut, cut.runs.beyond(end, 1), _IN_BEAM)
        self._check_bends(spot, cut.runs, end, 1)
        self._check_distribution(landing, 0, end)

    def _check_flight(self, flight: Waist, beam: str | None) -> float:
        """Returns the station on the landing at which the two layers meet."""
        stair, runs = self.stair, self._lapped(flight)
        cut = self._cut(runs, float(flight.station(0, stair.run / 2, self.height)), flight.lanes)
        height = float(np.median(cut.runs.height)) if len(cut.runs) else self.height
        start = float(self._support(flight, beam, height))
        fold = float(flight.station(2, stair.rise + self.height, height))
        self._check_steel(
            flight, runs, shapely.box(start, flight.lanes[0], fold - stair.waist, flight.lanes[1])
        )
        faces = self._support(flight, beam, cut.runs.height)
        found = cut.runs.beyond(faces, -1)
        self._check_bends(self.spot(flight, "at the floor"), cut.runs, faces, -1)
        self._check_anchored(
            self.spot(flight, "at the floor"), cut, found, _IN_BEAM if beam else _IN_FOUNDATION
        )
        self._check_anchored(
            self.spot(flight, "at the landing"), cut, cut.runs.beyond(fold, 1), "past the fold"
        )
        first_riser, last_riser = (float(flight.station(0, x, height)) for x in (0, stair.run))
        self._check_distribution(flight, max(start, first_riser), min(fold, last_riser))
        return float(flight.x_at(fold, height)) - stair.run

    def _check_anchored(self, spot: Spot, cut: Section, found: Array, where: str) -> None:
        """A bar at a beam is anchored for its stress; everywhere else it needs its whole lbd."""
        rules, diameters = self.log.rules, cut.runs.diameter
        good = where == _IN_FOUNDATION or en1992.good_bond(self.stair.waist + self.height, self.stair.waist)
        stress = self.stress if where == _IN_BEAM else 1
        for share in (0, 1) if stress is None else (stress,):
            needed = cut.runs.needing(partial(stressed_anchorage, stress=share), rules, good=good)
            if (bar := cut.lacking(self.demand, found, needed)) is not None:
                what = f"the anchorage of a Ø{diameters[bar]:g} {self.name} bar {where}"
                if where == _IN_BEAM:
                    check_bond_in_beam(
                        spot,
                        "stair.anchorage",
                        what,
                        found[bar],
                        int(diameters[bar]),
                        good=good,
                        stress=stress,
                    )
                else:
                    spot.at_least("stair.anchorage", what, found[bar], needed[bar], "Use thinner bars")
                return

    def _check_bends(self, spot: Spot, runs: Runs, faces: Array | float, sense: int) -> None:
        if self.stress is not None:
            good = en1992.good_bond(self.stair.waist + self.height, self.stair.waist)
            check_spaced_bends(spot, runs, faces, sense, self.demand.bars, good=good, stress=self.stress)

    def _support(self, flight: Waist, key: str | None, height: Array | float) -> Array:
        """The station at which a bar enters a beam, or the foundation."""
        if key is None:
            return flight.station(2, 0, height)
        beam = self.model.by_key[key]
        assert isinstance(beam, Beam)
        return flight.station(0, to_local(self.stair.frame, beam.frame[:3, 3])[0] + beam.b / 2, height)

    def _lapped(self, flight: Waist) -> Runs:
        runs = flight.layer(self.legs, top=self.top)
        runs = runs[(runs.across > flight.lanes[0]) & (runs.across < flight.lanes[1])]
        first, second = runs.laps()
        for one, other in zip(first, second, strict=True):
            good = flight.good_bond(runs.height[one])
            check_lap(self.spot(flight, f"{self.name} bars"), "stair", runs, one, other, good=good)
        return runs.joined(first, second)

    @staticmethod
    def _cut(runs: Runs, station: float, lanes: tuple[float, float]) -> Section:
        return Section(
            runs[runs.crossing(station) & (runs.across > lanes[0]) & (runs.across < lanes[1])], *lanes
        )

    def _check_steel(self, waist: Waist, runs: Runs, region: BaseGeometry) -> None:
        spot, thickness = self.spot(waist, f"{self.name} face"), self.stair.waist
        for section in sections(runs, sides_of(region)):
            if section.check(spot, self.demand) and len(section.runs):
                below = -float(np.median(section.runs.height))
                depth = thickness - below if self.top else below
                section.check_limits(spot, "stair", self.demand.name, thickness, main=True, depth=depth)

    def _check_distribution(self, waist: Waist, start: float, end: float) -> None:
        stair, spot, name = self.stair, self.spot(waist, f"{self.name} face"), "distribution bars"
        demand = Demand("stair.distribution", name, stair.distribution, self.demand.tolerance)
        margin = stair.cover + _SIDE_PLAY
        region = shapely.box(waist.lanes[0] + margin, start, waist.lanes[1] - margin, end)
        for section in sections(waist.layer(self.legs, top=self.top, crosswise=True), sides_of(region)):
            if section.check(spot, demand):
                section.check_limits(spot, "stair", name, stair.waist, main=False)
                section.check_secondary(spot, "stair", name, self.demand.bars)
