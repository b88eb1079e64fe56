"""The control perimeters round a column that carries a slab (EN 1992-1-1 6.4.2)."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from detailer.model.geometry import Array, Point2

_FAR = 2e5  # mm
_ARC = 32  # chords in a quarter turn: a perimeter comes out 0.01 % short
_NEAR_OPENING = 6  # effective depths
_NEAR_EDGE = 8  # the same: no perimeter gains by running out to an edge that is further


@dataclass(frozen=True, eq=False)
class Perimeter:
    line: BaseGeometry  # the part that counts
    edges: tuple[Array, ...]  # the outward normals of the free edges that it runs out to

    @property
    def length(self) -> float:
        return self.line.length

    def within(self, column: Polygon, depths: list[float]) -> BaseGeometry:
        """Up to a depth past the column's inner face, towards each of those edges."""
        line, corners = self.line, shapely.get_coordinates(column)
        for outward, depth in zip(self.edges, depths, strict=True):
            foot = corners[(corners @ outward).argmin()] + depth * outward
            aside = _FAR * np.array([-outward[1], outward[0]])
            line &= Polygon([foot - aside, foot + aside, foot - _FAR * outward])
        return line

    def modulus(self, heading: Array) -> float:
        """W (eq. 6.40), about its own centroid, for an eccentricity along `heading`."""
        points, part = shapely.get_coordinates(
            shapely.get_parts(shapely.segmentize(self.line, 20)), return_index=True
        )
        joined = part[1:] == part[:-1]
        lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)[joined]
        levers = ((points[1:] + points[:-1]) / 2 @ heading)[joined]
        return float(lengths @ np.abs(levers - np.average(levers, weights=lengths)))


@dataclass(frozen=True, eq=False)
class Perimeters:
    column: Polygon
    floor: BaseGeometry  # all the concrete at that level, with its openings filled
    openings: tuple[Polygon, ...]
    depth: float  # a little more than d: it only decides which edges and openings are near

    @cached_property
    def _known(self) -> dict[float, Perimeter]:
        return {}

    @property
    def centre(self) -> Point2:
        x, y = self.column.centroid.coords[0]
        return round(x, 3), round(y, 3)

    def at(self, distance: float) -> Perimeter:
        """The shortest that keeps a distance from the faces: round the column, or out to free edges."""
        if distance not in self._known:
            ways = (own for count in range(4) for own in combinations(self._edges, count))
            best = min(
                (Perimeter(self._line(distance, own), own) for own in ways),
                key=lambda own: (round(own.length), -len(own.edges)),
            )
            self._known[distance] = Perimeter(shapely.line_merge(best.line - self.shadows), best.edges)
        return self._known[distance]

    def reaching(self, length: float) -> float:
        """The least distance, to 5 mm, at which the perimeter is that long."""
        low, high = 0, math.ceil(2 * _NEAR_EDGE * self.depth / 5)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.at(5 * middle).length < length else (low, middle)
        return 5 * high

    @cached_property
    def shadows(self) -> BaseGeometry:
        """Between the tangents from the column's centre to each opening near it (figure 6.14)."""
        centre, cones = np.array(self.centre), []
        for hole in self.openings:
            if hole.distance(self.column) <= _NEAR_OPENING * self.depth:
                rays = _widened(hole, centre) - centre
                far = centre + _FAR * rays / np.linalg.norm(rays, axis=1, keepdims=True)
                cones.append(shapely.MultiPoint([centre, *far]).convex_hull)
        return shapely.union_all(cones) if cones else Polygon()

    def _line(self, distance: float, edges: tuple[Array, ...]) -> BaseGeometry:
        corners = shapely.get_coordinates(self.column)
        for outward in edges:
            corners = np.vstack([corners, corners + _FAR * outward])
        ring = shapely.MultiPoint(corners).convex_hull.buffer(max(distance, 0.1), quad_segs=_ARC).exterior
        return ring & self.floor

    @cached_property
    def _edges(self) -> list[Array]:
        """The nearest four that face different ways."""
        found: list[tuple[float, Array]] = []
        for part in shapely.get_parts(self.floor):
            for start, end in pairwise(shapely.get_coordinates(orient(part).exterior)):
                side = shapely.LineString([start, end])
                if (
                    side.length > self.depth
                    and (apart := side.distance(self.column)) < _NEAR_EDGE * self.depth
                ):
                    found.append((apart, (end - start)[::-1] * (1, -1) / side.length))
        edges: list[Array] = []
        for _, outward in sorted(found, key=lambda own: round(own[0])):
            if all(outward @ other < 0.99 for other in edges):
                edges.append(outward)
        return edges[:4]


def _widened(hole: Polygon, centre: Array) -> Array:
    """Its corners. One that points at the column counts as √(l1·l2) wide."""
    corners = shapely.get_coordinates(hole)
    nearest = shapely.get_coordinates(shapely.shortest_line(hole, shapely.Point(centre)))[0]
    radial = (nearest - centre) / np.linalg.norm(nearest - centre)
    aside = np.array([-radial[1], radial[0]])
    along, across = np.ptp(corners @ radial), np.ptp(corners @ aside)
    middle = nearest + ((corners - nearest) @ aside).max() * aside - across / 2 * aside
    half = math.sqrt(along * across) / 2 * aside
    return np.vstack([corners, middle - half, middle + half]) if along > across else corners
