"""The steel that members ask for, at the depth where threading is likely to leave it."""

from bisect import bisect_left
from dataclasses import dataclass, field
from functools import lru_cache
from operator import attrgetter

import numpy as np

from detailer.codes.interaction import Section
from detailer.codes.rules import Rules
from detailer.layout.columns.cage import arranged
from detailer.model.bars import Bars, Spaced
from detailer.model.heads import THICKEST_IN_FLAT, flat_axis
from detailer.model.members import Beam, Column, Lift, Panel, Parapet, Slab, Stair
from detailer.model.shape import bar_area
from detailer.resistance.slab_bars import slab_depth
from detailer.resistance.steel import FaceBars, Legs

LINK = 10  # mm, until the stirrups are known
_CROSSING = {True: 26, False: 10}  # mm over its own diameter by which a top or bottom layer may move in
_SECOND_LAYER = 70
_LANE_GAP = 45  # between bars in a layer, with the lanes that column bars and tie hooks take


def in_one_layer(beam: Beam, diameter: int) -> int:
    return max(2, int((beam.b - 2 * (beam.cover + LINK) + _LANE_GAP) // (diameter + _LANE_GAP)))


@lru_cache(maxsize=4096)
def face_bars(beam: Beam, bars: Bars, top: bool) -> FaceBars:
    thickest = max(bars.diameters)
    greatest = beam.h - beam.cover - 8 - thickest / 2
    deeper = max(1 - in_one_layer(beam, thickest) / len(bars.diameters), 0)
    return FaceBars(
        bars.diameters, bars.area, greatest - thickest - _CROSSING[top] - deeper * _SECOND_LAYER, greatest
    )


def flat_depth(slab: Slab, outer: bool) -> float:
    """With the thickest bars that are chosen for a flat slab in both layers."""
    return slab.thickness - slab.cover - THICKEST_IN_FLAT * (0.5 if outer else 1.5)


def parapet_starters(wall: Parapet, bars: Spaced) -> tuple[Spaced, float]:
    """They skip the joints, and the beam's corner bar pushes them towards the middle of the wall."""
    joint = np.diff([0, *np.ravel(wall.stretches), wall.length])[::2].max() + bars.spacing
    return Spaced(bars.diameter, bars.spacing * (1 + joint / max(2 * wall.height, 1000))), wall.thickness / 2


def stair_depth(stair: Stair, diameter: int) -> float:
    """A layer may move in to pass a beam's bars."""
    return stair.waist - stair.cover - diameter / 2 - 10


def _lift_section(column: Column, lift: Lift) -> Section:
    inset = column.cover + 5 + 12 + max(lift.bars.diameters) / 2
    places, diameters, _ = arranged(lift, np.array([lift.b, lift.h]) / 2 - inset)
    bars = tuple(
        (round(x), round(y), bar_area(d)) for (x, y), d in zip(places.tolist(), diameters, strict=True)
    )
    return Section(lift.b, lift.h, bars, lift.circular)


def tie_legs(section: Section, axis: int) -> float:
    """Every bar is held, so each row of bars has its leg. A round hoop has two."""
    return 2 if section.circular else len({bar[1 - axis] for bar in section.bars})


@dataclass(frozen=True, eq=False)
class NominalSteel:
    rules: Rules
    _sections: dict[object, Section] = field(default_factory=dict)

    def face(self, beam: Beam, top: bool, station: float) -> FaceBars:
        """The layout carries a support's bars as far as the envelope needs them."""
        if top:
            after = bisect_left(beam.supports, station, 1, len(beam.spans), key=attrgetter("station"))
            low, high = beam.supports[after - 1 : after + 1]
            return face_bars(
                beam, (low if station - low.station <= high.station - station else high).top, top
            )
        index = bisect_left(beam.spans, station, 0, len(beam.spans) - 1, key=attrgetter("end"))
        return face_bars(beam, beam.spans[index].bottom, top)

    def yielding(self, beam: Beam, top: bool, station: float) -> float:
        return self.face(beam, top, station).area

    def stirrups(self, beam: Beam, span: int, critical: bool) -> Legs:
        own = beam.spans[span]
        bars = own.stirrups.critical if critical else own.stirrups.other
        return Legs((own.legs or 2) * bars.area_per_metre / 1000, bars.spacing)

    def section(self, column: Column, lift: int) -> Section:
        return self.section_of(column, column.lifts[lift])

    def section_of(self, column: Column, lift: Lift) -> Section:
        if (key := (column.cover, lift.b, lift.h, lift.circular, lift.bars)) not in self._sections:
            self._sections[key] = _lift_section(column, lift)
        return self._sections[key]

    def ties(self, column: Column, lift: int, axis: int) -> Legs:
        bars = column.lifts[lift].ties.other
        return Legs(tie_legs(self.section(column, lift), axis) * bars.area_per_metre / 1000, bars.spacing)

    def slab_bars(self, slab: Slab, panel: Panel, face: str, axis: int) -> tuple[Spaced, float]:
        bars = panel.edge if face == "edge" else getattr(panel, face).along(axis)
        if panel.heads:
            return bars, flat_depth(slab, axis == flat_axis(panel.heads))
        if face == "bottom" and axis == np.ptp(np.reshape(panel.plan.bounds, (2, 2)), axis=0).argmin():
            return bars, slab.thickness - slab.cover - bars.diameter / 2  # the short span lies lowest
        return bars, slab_depth(slab.thickness, slab.cover, bars.diameter)

    def stair_bars(self, stair: Stair, top: bool) -> tuple[Spaced, float]:
        bars = stair.top if top else stair.bottom
        return bars, stair_depth(stair, bars.diameter)

    def parapet_bars(self, wall: Parapet, inner: bool) -> tuple[Spaced, float]:
        return parapet_starters(wall, wall.upright)
