"""The slabs and footings that stand already, as far as the input tells them."""

from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from detailer.layout.jackets.faces import masonry_of
from detailer.masonry.walls import WallPlan
from detailer.model.geometry import Solid
from detailer.model.jackets import Existing
from detailer.model.plan import grown, polygons


@dataclass(frozen=True, eq=False)
class Footings:
    """Flush with the outer faces of the outer walls, and centred under the inner ones."""

    plan: WallPlan
    least_width: float
    depth: float

    @cached_property
    def outer_width(self) -> float:
        edge = self.plan.outline.boundary
        outer = (
            own
            for own in self.plan.walls
            if own.box(*own.reach).intersection(edge).length > 2 * own.thickness
        )
        return max([self.least_width, *(own.thickness for own in outer)])

    @cached_property
    def rim(self) -> BaseGeometry:
        return self.plan.outline - grown(self.plan.outline, -self.outer_width)

    @cached_property
    def area(self) -> BaseGeometry:
        outline = self.plan.outline
        strips = (
            grown(own.box(*own.reach), max(self.least_width - own.thickness, 0) / 2)
            for own in self.plan.walls
        )
        return (shapely.union_all([self.rim, *strips]) & outline).simplify(0)

    def existing(self, level: str) -> Existing:
        solids = (Solid.upright(own, -self.depth, 0) for own in polygons(self.area))
        return Existing("footing", level, tuple(solids))


def slab_plan(plan: WallPlan, *, is_roof: bool) -> BaseGeometry:
    """It bears on the whole thickness of the walls."""
    return plan.outline if is_roof else plan.outline - (shapely.union_all(plan.voids) - masonry_of(plan))
