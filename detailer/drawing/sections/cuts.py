"""Where the building is cut, and what each cut shows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.drawing.plans.floors import in_plan, joined, square_axis
from detailer.drawing.plans.grid import at
from detailer.drawing.projection import Plane
from detailer.drawing.sections.beyond import Face, faces_beyond
from detailer.model.building import Model
from detailer.model.geometry import Array
from detailer.model.members import Beam, Column, Member, Slab, Stair

NAMES = "I", "II"
_CLEAR = 150  # mm between a cut and the face of a member that runs along it


@dataclass(frozen=True, eq=False)
class Cut:
    """Runs along coordinate `k`, which is x on the page; y on the page is the height."""

    model: Model
    k: int
    place: float  # the other coordinate

    @property
    def name(self) -> str:
        return NAMES[self.k]

    @cached_property
    def plane(self) -> Plane:
        return Plane.upright((*at(self.k, 0, self.place), 0), np.eye(3)[self.k])

    @cached_property
    def pieces(self) -> list[Face]:
        """Of each solid that it passes through."""
        found = []
        for member, solid in ((own, part) for own in self.model.members for part in own.solids):
            low, high = solid.box[:, 1 - self.k]
            if low < self.place < high and (shape := self.plane.cut([solid])).area:
                found.append(Face(member, solid, shape))
        return found

    @cached_property
    def concrete(self) -> BaseGeometry:
        return joined(piece.shape for piece in self.pieces)

    @cached_property
    def beyond(self) -> list[Face]:
        return faces_beyond(self.plane, self.model.members, self.concrete)

    @cached_property
    def bounds(self) -> Array:
        shapes = [face.shape for face in (*self.pieces, *self.beyond)]
        return np.reshape(shapely.total_bounds(shapes), (2, 2))


def choose_cuts(model: Model) -> list[Cut]:
    solids = [(member, solid.box) for member in model.members for solid in member.solids]
    if not solids:
        return []
    places = ((k, _along_stair(model, k)) for k in (0, 1))
    return [Cut(model, k, _fullest(solids, k) if place is None else place) for k, place in places]


def _along_stair(model: Model, k: int) -> float | None:
    """Through the nearer flight, so that the other is seen beyond, of the stair with the most storeys."""
    places = []
    for stair in (stair for stair in model.all(Stair) if square_axis(stair.frame[:2, 0]) == k):
        flights = [in_plan(stair, 0, side * (stair.well + stair.width) / 2)[1 - k] for side in (-1, 1)]
        places.append(round(max(flights) if k else min(flights)))
    return max(places, key=places.count, default=None)


def _fullest(solids: list[tuple[Member, Array]], k: int) -> float:
    """Clear of columns, stairs and members that run its way, and through as much of the floors as can be."""
    boxes = np.array([box for _, box in solids])
    low, high = boxes[:, 0, 1 - k], boxes[:, 1, 1 - k]
    length = boxes[:, 1, k] - boxes[:, 0, k]
    along = np.array([_is_in_the_way(member, k) for member, _ in solids])
    faces = np.unique(np.concatenate([low, high]).round())
    places = (faces[:-1] + faces[1:]) / 2

    def worth(index: int) -> tuple[float, ...]:
        place = places[index]
        through = (low < place) & (place < high)
        struck = (along & (low - _CLEAR < place) & (place < high + _CLEAR)).sum()
        reach = np.ptp(boxes[through][:, :, [k, 2]], axis=(0, 1)).prod() if through.any() else 0
        ahead = -place if k == 0 else place  # of the building, that is seen beyond
        gap = faces[index + 1] - faces[index]
        return -struck, round(reach / 1e6), round(length[through].sum() / 2000), min(gap, 1500), ahead

    return float(round(places[max(range(len(places)), key=worth)], -1))


def _is_in_the_way(member: Member, k: int) -> bool:
    if isinstance(member, Slab):
        return False
    runs_along = abs(member.frame[k, 0]) > 0.98
    return isinstance(member, Column | Stair) or runs_along or (isinstance(member, Beam) and member.landing)
