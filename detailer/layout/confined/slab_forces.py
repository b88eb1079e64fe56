"""The forces in a floor on walls. kN and kNm for each metre."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.analysis.floor import FloorMoments, floor_moments
from detailer.analysis.loads import slab_loads
from detailer.codes.materials import POISSON
from detailer.layout.confined.setting import Setting
from detailer.layout.slabs.fields import Field
from detailer.layout.slabs.floor import Floor
from detailer.model.confined import RoomForces
from detailer.model.geometry import Array, Point2
from detailer.model.plan import grown

_BAND = 600  # mm across the bars over which a moment is averaged: its peak at a wall's end has no limit
_INTO_WALL = 125  # mm past a panel's edge, so that the moment at the face is not missed
_TRIMMED = 400  # mm from a free edge, where its top trimmers take the hogging
_WALL_FIXITY = 0.5  # of the span's moment: what the masonry above may clamp at an outer wall
_CONTINUOUS_END = 0.625  # of the load on the short span


@lru_cache(maxsize=2)
def _solved(rooms: tuple[BaseGeometry, ...], walls: tuple[tuple[Point2, Point2], ...]) -> FloorMoments:
    return floor_moments(rooms, walls, POISSON)


@dataclass(frozen=True, eq=False)
class RoomStatics:
    """Fields are (axis of the bars, x, y)."""

    setting: Setting
    rooms: tuple[BaseGeometry, ...]  # to the walls' centre lines, less the voids
    is_roof: bool

    @cached_property
    def loads(self) -> tuple[float, float, float]:
        return slab_loads(self.setting.building.given, self.setting.slab, is_roof=self.is_roof)

    @cached_property
    def _unit(self) -> FloorMoments:
        walls = tuple((own.point(own.line[0]), own.point(own.line[1])) for own in self.setting.plan.walls)
        return _solved(self.rooms, walls)

    def _envelope(self, sign: int) -> Array:
        """m ± |mxy| after Wood and Armer, with the variable load on just the rooms that add to it."""
        *bending, twist = self._unit.moments
        fields, present = [], self._unit.room >= 0
        for axis, moment in enumerate(bending):
            by_room = np.array([sign * moment + twist, sign * moment - twist])
            total = self.loads[0] * by_room.sum(axis=1) + self.loads[1] * by_room.clip(min=0).sum(axis=1)
            across = self._unit.places[1 - axis]
            band = (np.abs(across[:, None] - across) <= _BAND / 2) * np.gradient(across)[:, None]
            summed, weight = (
                np.moveaxis(np.moveaxis(own, 1 - axis, -1) @ band, -1, 1 - axis)
                for own in (total.max(axis=0).clip(min=0) * present / 1e6, present)
            )
            fields.append(summed / np.maximum(weight, 1e-9))
        return np.array(fields)

    @cached_property
    def _sagging(self) -> Array:
        return self._envelope(1)

    @cached_property
    def _hogging(self) -> Array:
        return self._envelope(-1)

    def _within(self, areas: Sequence[BaseGeometry]) -> np.ndarray:
        x, y = self._unit.places
        return np.asarray(shapely.intersects_xy(shapely.union_all(areas), x[:, None], y))

    def forces(self, floor: Floor, field: Field) -> RoomForces:
        """With the top bars where `floor` has them."""
        plan, load = field.plan, self.loads[0] + self.loads[1]
        own = self._within([grown(plan, _INTO_WALL)]) & (self._unit.room >= 0)
        trimmed = [shapely.LineString([edge.start, edge.end]).buffer(_TRIMMED) for edge in field.free_edges]
        bare = self._within([plan]) & own & ~self._within(trimmed)
        bottom = [_peak(self._sagging[axis][own]) for axis in (0, 1)]
        topped = self._within([strip.plan for strip in floor.strips])
        top, edge, across = [], _WALL_FIXITY * max(bottom), 0.0
        for axis, hogging in enumerate(self._hogging):
            inner, outer = (
                self._within(
                    [strip.plan for strip in floor.strips if (strip.axis, strip.inner) == (axis, kind)]
                )
                for kind in (True, False)
            )
            top.append(_peak(hogging[own & inner]))
            edge = max(edge, _peak(hogging[own & outer]))
            across = max(across, _peak(hogging[bare & topped & ~inner & ~outer]))
        beyond = _peak(self._hogging.max(axis=0)[bare & ~topped])
        shear = _CONTINUOUS_END * load * _carried(plan, field) / 1000
        pairs = (bottom[0], bottom[1]), (top[0], top[1])
        return RoomForces(*pairs, edge, shear, beyond, self.loads[2] / load, field.panel.top_reach, across)


def _peak(moments: Array) -> float:
    return round(float(moments.max(initial=0)), 3)


def _carried(plan: Polygon, field: Field) -> float:
    """The short span; but a void may leave the panel only the long way, or one wall, to carry it."""
    left, bottom, right, top = plan.bounds
    sides = sorted((right - left, top - bottom))
    jut = max(field.cantilevers.values(), default=0)
    return max(sides[bool(field.free_edges)], jut / _CONTINUOUS_END)
