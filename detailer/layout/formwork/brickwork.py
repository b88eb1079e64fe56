"""The masonry of each wall and storey, as solids that leave room for openings and concrete."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from detailer.model.geometry import Solid
from detailer.model.masonry import Brickwork, Wall
from detailer.model.plan import polygons


def brickwork_of(
    walls: Sequence[Wall], levels: Sequence[float], concrete: Sequence[Solid], *, is_existing: bool
) -> tuple[Brickwork, ...]:
    """`concrete` holds upright solids."""
    return tuple(
        Brickwork(wall, storey, tuple(_courses(wall, storey, *heights, concrete)), is_existing)
        for wall in walls
        for storey, heights in enumerate(pairwise(levels))
    )


def _courses(wall: Wall, storey: int, foot: float, head: float, concrete: Sequence[Solid]) -> Iterator[Solid]:
    gaps = [
        (wall.box(own.start, own.end), foot + own.sill, foot + own.head) for own in wall.openings_in(storey)
    ]
    for own in (own for own in concrete if (own.profile & wall.plan).area > 1):
        gaps.append((own.profile, float(own.frame[2, 3]), float(own.frame[2, 3]) + own.depth))
    heights = {foot, head, *(at for _, *ends in gaps for at in ends if foot < at < head)}
    for low, high in pairwise(sorted(heights)):
        taken = shapely.union_all([plan for plan, bottom, top in gaps if bottom < (low + high) / 2 < top])
        yield from (Solid.upright(part, low, high) for part in polygons(wall.plan - taken) if part.area > 1)
