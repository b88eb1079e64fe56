"""A brief's floor as a plate on its beams and columns, under a unit load on each bay."""

from functools import lru_cache

from detailer.analysis.plate import PlateMoments, Supports, plate_moments
from detailer.codes.materials import POISSON
from detailer.designer.grid import Grid, Spot
from detailer.designer.sizes import Sizes


def storeys_at(grid: Grid, level: int) -> list[float]:
    """The heights of the storey under a floor, and of that over it if there is one."""
    return grid.brief.plan.storeys[level - 1 : level + 1]


def floor_plate(grid: Grid, sizes: Sizes, level: int) -> PlateMoments:
    """The floors under the roof are all taken as the one that its columns hold hardest."""
    plan, supports = grid.brief.plan, None
    if grid.bare:
        alike = [level] if level == grid.storeys else range(1, grid.storeys)
        per_length = max(sum(4 / height for height in storeys_at(grid, own)) for own in alike)
        inertia = max(map(sizes.at(True).column_inertia, (0, 1)))
        spring = per_length * inertia / (sizes.slab**3 / 12 / (1 - POISSON**2))
        beams = frozenset((edge.axis, edge.start) for edge in grid.edges)
        supports = Supports(beams, tuple((spot, spring) for spot in sorted(grid.bare)))
    return _solved(tuple(plan.x), tuple(plan.y), tuple(grid.panels(level)), supports)


@lru_cache(maxsize=4)
def _solved(
    spans_x: tuple[float, ...],
    spans_y: tuple[float, ...],
    panels: tuple[Spot, ...],
    supports: Supports | None,
) -> PlateMoments:
    return plate_moments(spans_x, spans_y, panels, POISSON, supports=supports)
