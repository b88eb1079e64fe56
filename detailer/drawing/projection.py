"""Projects and cuts the model's solids and bars on a plane."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry, Polygon
from shapely.geometry.base import BaseGeometry

from detailer.model.bars import BarSet
from detailer.model.geometry import Array, Solid, Z, frame, to_local, to_world, unit

_FAR = 1e7
_SEAM = 0.05  # mm; gaps this narrow between solids are rounding


@dataclass(frozen=True, eq=False)
class Plane:
    """Its frame has x to the right, y up the page and z towards the viewer."""

    frame: Array

    @classmethod
    def plan(cls, height: float) -> "Plane":
        """Seen from above, in the world's x and y."""
        return cls(frame((0, 0, height)))

    @classmethod
    def upright(cls, origin: ArrayLike, right: ArrayLike) -> "Plane":
        """An elevation through `origin`, with the level direction `right` to the right."""
        return cls(frame(origin, unit(right), Z))

    def project(self, points: ArrayLike) -> Array:
        return to_local(self.frame, points)[..., :2]

    def depth(self, points: ArrayLike) -> Array:
        """Positive in front of the plane."""
        return to_local(self.frame, points)[..., 2]

    def cut(self, solids: Iterable[Solid]) -> BaseGeometry:
        """The concrete that the plane passes through, as one shape."""
        return _merged([piece for solid in solids for piece in self._cut(solid)])

    def silhouette(self, solids: Iterable[Solid]) -> BaseGeometry:
        pieces = []
        for solid in solids:
            pieces.append(self._mapped(solid, solid.profile, np.zeros(3)))
            for ring in (solid.profile.exterior, *solid.profile.interiors):
                corners = shapely.get_coordinates(ring)
                pieces += [self._swept(solid, corners[i : i + 2]) for i in range(len(corners) - 1)]
        return _merged(pieces)

    def crossings(self, bars: BarSet) -> Array:
        """(points, 2): where the bars pass through the plane."""
        local = to_local(self.frame, bars.points)
        before, after = local[:, :-1].reshape(-1, 3), local[:, 1:].reshape(-1, 3)
        through = (before[:, 2] < 0) != (after[:, 2] < 0)
        before, after = before[through], after[through]
        return (before + (after - before) * before[:, 2:] / (before[:, 2:] - after[:, 2:]))[:, :2]

    def _cut(self, solid: Solid) -> list[Geometry]:
        normal = self.frame[:3, 2] @ solid.frame[:3, :3]
        offset = float(normal @ to_local(solid.frame, self.frame[:3, 3]))
        slope = float(np.hypot(*normal[:2]))
        if slope < 1e-9:
            height = offset / normal[2]
            inside = 0 <= height <= solid.depth
            return [self._mapped(solid, solid.profile, np.array([0, 0, height]))] if inside else []
        across = normal[:2] / slope
        reach = np.array([-across[1], across[0]]) * _FAR
        near, far = across * offset / slope, across * (offset - normal[2] * solid.depth) / slope
        if abs(normal[2]) < 1e-9:
            chords = shapely.get_parts(solid.profile & shapely.LineString([near - reach, near + reach]))
            return [self._swept(solid, shapely.get_coordinates(c)[[0, -1]]) for c in chords if c.length]
        strip = Polygon([near - reach, near + reach, far + reach, far - reach])
        return [self._mapped(solid, solid.profile & strip, np.array([*-normal[:2], offset]) / normal[2])]

    def _mapped(self, solid: Solid, shape: Geometry, height: Array) -> Geometry:
        """Part of the profile, lifted to z = height · (x, y, 1)."""

        def seen(points: Array) -> Array:
            lifted = np.column_stack([points, points @ height[:2] + height[2]])
            return self.project(to_world(solid.frame, lifted))

        return shapely.transform(shape, seen)

    def _swept(self, solid: Solid, edge: Array) -> Polygon:
        corners = np.column_stack([edge[[0, 1, 1, 0]], [0, 0, solid.depth, solid.depth]])
        return Polygon(self.project(to_world(solid.frame, corners)))


def uncovered(shapes: np.ndarray, far: np.ndarray, near: np.ndarray) -> np.ndarray:
    """Each shape less those in front of it. `far` and `near` are the indices of each pair that overlaps."""
    shown, order = shapes.copy(), np.lexsort((-shapely.area(shapes)[near], far))
    far, near = far[order], near[order]
    rank = np.arange(len(far)) - np.searchsorted(far, far)
    # Each round takes one more cover off every shape at once, the largest first.
    for turn in range(rank.max(initial=-1) + 1):
        now = rank == turn
        shown[far[now]] = shapely.difference(shown[far[now]], shapes[near[now]])
    return shown


def _merged(pieces: list[Geometry]) -> BaseGeometry:
    grown = [
        shapely.buffer(piece, _SEAM, join_style="mitre") for piece in pieces if shapely.area(piece) > 1e-3
    ]
    return shapely.union_all(grown).buffer(-_SEAM, join_style="mitre").simplify(_SEAM)
