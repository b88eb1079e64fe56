"""The concrete and formwork of the whole building, by kind of member and by storey."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from detailer.drawing.plans.floors import floor_at
from detailer.drawing.plans.quantities import formwork_areas
from detailer.model.building import Model
from detailer.model.geometry import Array, Solid, to_world
from detailer.model.jackets import Bay, Jacket
from detailer.model.members import Beam, Column, Member, Slab

_TOUCHING = 1.0  # mm
_UPWARDS = 0.1  # of a face's normal: above this it is screeded, not formed


@dataclass(frozen=True)
class Quantity:
    kind: str
    storey: int  # the index of the level that tops it; one past the last, above the roof
    concrete: float = 0  # m³
    formwork: float = 0  # m²
    meshes: float = 0  # kg


@dataclass(frozen=True, eq=False)
class _Face:
    normal: Array
    rings: list[Array]  # in the world, the outer one first

    def seen(self, plane: Array) -> shapely.Polygon:
        outer, *holes = (ring @ plane.T for ring in self.rings)
        return shapely.Polygon(outer, holes)


def quantities(model: Model) -> list[Quantity]:
    """Floors count as on their formwork plans; other members by the faces that touch no concrete."""
    heights, found = list(model.levels.values()), []
    for storey, level in enumerate(model.levels):
        if not model.walls and (floor := floor_at(model, level)).members:
            found += [Quantity(kind, storey, formwork=area) for kind, area in formwork_areas(floor).items()]
    for jacket in model.all(Jacket):
        found.append(
            Quantity(jacket.kind, jacket.storey + 1, meshes=sum(own.shape.mass for own in jacket.meshes))
        )
    solids = [(member, solid) for member in model.members for solid in member.solids]
    # Concrete that is cast against masonry needs no form there.
    around = [*(solid for _, solid in solids), *(solid for own in model.brickwork for solid in own.solids)]
    boxes = np.array([solid.box for solid in around])
    for (member, solid), (low, high) in zip(solids, boxes, strict=False):
        area = 0.0
        if isinstance(member, Jacket):
            area = solid.volume / member.thickness
        elif not ((_is_on_plan(member) and not model.walls) or isinstance(member, Bay)):
            near = ((boxes[:, 0] <= high + _TOUCHING) & (boxes[:, 1] >= low - _TOUCHING)).all(axis=1)
            area = _formed_area(solid, [around[index] for index in np.flatnonzero(near)], heights[0])
        storey = bisect_left(heights, high[2] - _TOUCHING)
        found.append(Quantity(member.kind, storey, solid.volume / 1e9, area / 1e6))
    return found


def _is_on_plan(member: Member) -> bool:
    return isinstance(member, Column | Slab) or (isinstance(member, Beam) and not member.landing)


def _raised(solid: Solid, points: Array, z: float) -> Array:
    return to_world(solid.frame, np.column_stack([points, np.full(len(points), z)]))


def _faces(solid: Solid) -> Iterator[_Face]:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(orient(solid.profile))]
    turn = solid.frame[:3, :3]
    for z, way in ((0, -1), (solid.depth, 1)):
        yield _Face(way * turn[:, 2], [_raised(solid, ring, z) for ring in rings])
    for edge in (ring[index : index + 2] for ring in rings for index in range(len(ring) - 1)):
        if length := np.hypot(*(along := edge[1] - edge[0])):
            corners = np.vstack([_raised(solid, edge, 0), _raised(solid, edge[::-1], solid.depth)])
            yield _Face(turn @ (along[1], -along[0], 0) / length, [corners])


def _formed_area(solid: Solid, near: Sequence[Solid], foundation: float) -> float:
    others = [face for other in near if other is not solid for face in _faces(other)]
    area = 0.0
    for face in _faces(solid):
        corners = face.rings[0]
        if face.normal[2] > _UPWARDS or corners[:, 2].max() < foundation + _TOUCHING:
            continue
        plane = np.linalg.svd(face.normal[None])[2][1:]
        against = [
            other.seen(plane)
            for other in others
            if other.normal @ face.normal < -0.999
            and abs((other.rings[0][0] - corners[0]) @ face.normal) < _TOUCHING
        ]
        area += (face.seen(plane) - shapely.union_all(against)).area
    return area
