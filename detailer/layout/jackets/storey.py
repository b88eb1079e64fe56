"""One storey's jackets: their concrete, and the rows in which their level steel lies."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.layout.jackets.faces import joined_at
from detailer.layout.jackets.section import ABOVE, BELOW, Section
from detailer.model.geometry import Solid, round_up
from detailer.model.jackets import Face
from detailer.model.masonry import Opening, Stretch, Wall
from detailer.model.plan import polygons

Hole = tuple[Wall, Opening]
AT_JAMB = 10  # mm by which a mesh stops short of a corner that the jacket goes round


@dataclass(frozen=True, eq=False)
class Storey:
    number: int
    foot: float
    soffit: float
    top: float
    section: Section
    masonry: BaseGeometry
    slab: BaseGeometry  # over it
    bare_openings: BaseGeometry  # in plan, of the walls that take no jacket
    faces: Sequence[Face]
    ends: Sequence[Face]  # free ends and steps

    @cached_property
    def holes(self) -> list[Hole]:
        walls = dict.fromkeys(wall for face in self.faces for wall in face.walls)
        return [(wall, own) for wall in walls for own in wall.openings_in(self.number)]

    def head_of(self, face: Face) -> float:
        return self.top if face.is_outdoors else self.soffit

    def extent(self, face: Face) -> Stretch:
        """What its meshes may cover."""
        low, high = (
            self.section.thickness if nook else AT_JAMB if self._turns(face, at) else self.section.cover
            for at, nook in zip((face.start, face.end), face.nooks, strict=True)
        )
        return face.start + low, face.end - high

    @cached_property
    def rows(self) -> list[float]:
        """The same on every face, so that corner bars and connectors meet a wire on each."""
        section = self.section
        first = self.foot + round_up(section.cover + 3 * section.wire + 10, 10)
        return self.within(np.arange(first, self.top, section.pitch).tolist(), self.foot, self.top)

    def within(self, rows: Sequence[float], bottom: float, top: float) -> list[float]:
        """Those that have cover between two edges."""
        cover, wire = self.section.cover, self.section.wire
        return [own for own in rows if bottom + cover + BELOW * wire <= own <= top - cover - ABOVE * wire]

    def plan_of(self, face: Face, cut: Collection[Hole], lined: Collection[Hole]) -> BaseGeometry:
        """With the free ends and the jambs that are cast with it."""
        thick = self.section.thickness
        gaps = [
            face.box(own.start + thick, own.end - thick, 0, thick) for wall, own in cut if wall in face.walls
        ]
        jambs = [
            wall.box(at, at + thick)
            for wall, own in lined
            if self._liners[wall, own] is face
            for at in (own.start, own.end - thick)
        ]
        return shapely.union_all([self._strips[face] - shapely.union_all(gaps), *jambs])

    def solids(self) -> dict[Face, tuple[Solid, ...]]:
        ends = (self.foot + at for _, own in self.holes for at in (own.sill, own.head))
        bands: dict[Face, list[tuple[BaseGeometry, float, float]]] = {face: [] for face in self.faces}
        for low, high in pairwise(sorted({self.foot, self.soffit, self.top, *ends})):
            cut = [
                (wall, own) for wall, own in self.holes if own.sill < (low + high) / 2 - self.foot < own.head
            ]
            taken = self.slab if low >= self.soffit else Polygon()
            for face in self.faces:
                plan = (self.plan_of(face, cut, cut) - taken).simplify(0).normalize()
                bands[face].append((plan, low, high))
                taken = taken | plan
        return {face: _stacked(own) for face, own in bands.items()}

    def _turns(self, face: Face, at: float) -> bool:
        return joined_at(face, at, [*self.faces, *self.ends]) is not None

    @cached_property
    def _liners(self) -> dict[Hole, Face | None]:
        return {
            (wall, own): next(
                (f for f in self.faces if wall in f.walls and own in f.openings_in(self.number)), None
            )
            for wall, own in self.holes
        }

    @cached_property
    def _strips(self) -> dict[Face, BaseGeometry]:
        thick = self.section.thickness

        def strip(face: Face) -> BaseGeometry:
            low, high = (
                thick * (not nook and self._turns(face, at))
                for at, nook in zip((face.start, face.end), face.nooks, strict=True)
            )
            return face.box(face.start - low, face.end + high, 0, thick) - self.masonry

        strips = {face: strip(face) for face in self.faces}
        for end in map(strip, self.ends):
            nearest = min(self.faces, key=lambda face: strips[face].distance(end))
            strips[nearest] = strips[nearest] | end
        return strips


def _stacked(bands: Sequence[tuple[BaseGeometry, float, float]]) -> tuple[Solid, ...]:
    solids = []
    for _, group in groupby(bands, lambda own: own[0].wkb):
        alike = list(group)
        solids += [Solid.upright(own, alike[0][1], alike[-1][2]) for own in polygons(alike[0][0])]
    return tuple(solids)
