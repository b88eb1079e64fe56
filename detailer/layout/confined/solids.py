"""Concrete that gives way to other concrete, so that no two solids overlap."""

from collections.abc import Sequence
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from detailer.model.geometry import Solid
from detailer.model.plan import polygons


class Pour:
    """What is taken first keeps its whole shape."""

    def __init__(self, solids: Sequence[Solid] = ()) -> None:
        self.solids = list(solids)

    def take(self, plan: BaseGeometry, bottom: float, top: float) -> tuple[Solid, ...]:
        """What is still free of an upright prism."""
        level = [own for own in self.solids if own.frame[2, 3] < top and own.frame[2, 3] + own.depth > bottom]
        met = [
            (own.profile, float(own.frame[2, 3]), own.depth) for own in level if (own.profile & plan).area > 1
        ]
        heights = {bottom, top, *(at for _, z, depth in met for at in (z, z + depth) if bottom < at < top)}
        layers: list[tuple[BaseGeometry, float, float]] = []
        for low, high in pairwise(sorted(heights)):
            free = plan - shapely.union_all(
                [own for own, z, depth in met if z < (low + high) / 2 < z + depth]
            )
            if layers and layers[-1][0].equals(free):
                low = layers.pop()[1]
            layers.append((free, low, high))
        taken = tuple(
            Solid.upright(part, *ends) for free, *ends in layers for part in polygons(free.simplify(0))
        )
        self.solids += taken
        return taken
