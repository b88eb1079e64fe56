"""The faces of the masonry that take a jacket."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from detailer.masonry.walls import WallPlan
from detailer.model.geometry import Array
from detailer.model.jackets import Face
from detailer.model.masonry import Stretch, Wall
from detailer.model.plan import polygons

_SHORTEST = 200  # mm; less is a step, which the bars of its neighbours pass over


def masonry_of(plan: WallPlan) -> BaseGeometry:
    return shapely.union_all([own.box(*own.reach) for own in plan.walls]).simplify(0)


def rings_of(area: BaseGeometry) -> list[Array]:
    """Closed, with the area on their left, and each from its lowest corner."""
    rings = []
    for ring in shapely.get_rings(shapely.orient_polygons(polygons(area.simplify(0.01)))):
        points = shapely.get_coordinates(ring)[:-1].round(4)
        first = min(range(len(points)), key=lambda n: (points[n, 1], points[n, 0]))
        rings.append(points[[*range(first, len(points)), *range(first + 1)]])
    return sorted(rings, key=lambda own: (own[0, 1], own[0, 0]))


def without(stretch: Stretch, gaps: Sequence[Stretch]) -> list[Stretch]:
    left, (start, end) = [], stretch
    for low, high in sorted(gaps):
        left.append((start, min(low, end)))
        start = max(start, high)
    return [own for own in (*left, (start, end)) if own[1] > own[0]]


def jacketed_faces(plan: WallPlan, names: Collection[str]) -> tuple[list[Face], list[Face]]:
    """Those that carry a mesh, wall by wall; then the free ends and steps between them."""
    masonry = masonry_of(plan)
    edges = (pair for ring in rings_of(masonry) for pair in pairwise(ring))
    found = [own for start, end in edges for own in _faces_on(start, end, plan, masonry, names)]
    found.sort(key=lambda own: (plan.walls.index(own.walls[0]), own.side, own.start))
    meshed = [own for own in found if own.walls[0].axis == own.axis and own.end - own.start >= _SHORTEST]
    return meshed, [own for own in found if own not in meshed]


def _faces_on(
    first: Array, second: Array, plan: WallPlan, masonry: BaseGeometry, names: Collection[str]
) -> Iterator[Face]:
    axis = int(abs(second[1] - first[1]) > abs(second[0] - first[0]))
    side = (1 if second[axis] > first[axis] else -1) * (1 if axis else -1)
    at, whole = (
        float(first[1 - axis]),
        (float(min(first[axis], second[axis])), float(max(first[axis], second[axis]))),
    )

    def holds(area: BaseGeometry, along: float, out: float) -> bool:
        point = along, at + side * out
        return bool(shapely.contains_xy(area, point[axis], point[1 - axis]))

    def beside(walls: Sequence[Wall], stretch: Stretch) -> list[Wall]:
        return [own for own in walls if own.reach[0] < stretch[1] - 1 and own.reach[1] > stretch[0] + 1]

    flush = [
        own for own in plan.walls if own.axis == axis and abs(own.at + side * own.thickness / 2 - at) < 0.1
    ]
    flush = beside(flush, whole)
    ended = [own for own in plan.walls if holds(own.box(*own.reach), sum(whole) / 2, -0.5)]
    for start, end in without(whole, [own.reach for own in flush if own.name not in names]):
        walls = tuple(own for own in (beside(flush, (start, end)) if flush else ended) if own.name in names)
        if walls:
            nooks = holds(masonry, start - 0.5, 0.5), holds(masonry, end + 0.5, 0.5)
            yield Face(
                axis, side, at, start, end, walls, not holds(plan.outline, (start + end) / 2, 1), nooks
            )


def joined_at(face: Face, along: float, faces: Sequence[Face]) -> Face | None:
    """The jacketed face that goes on round the corner at one end."""
    corner = face.point(along)
    others = (own for own in faces if own.axis != face.axis)
    return next((own for own in others if corner in (own.point(own.start), own.point(own.end))), None)
