"""A column head with the steel that its detail shows, and which heads are alike."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from detailer.codes import punching
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array
from detailer.model.heads import Head
from detailer.model.members import Slab

_MARGIN = 200  # mm of slab round all that is drawn


@dataclass(frozen=True, eq=False)
class Shown:
    slab: Slab
    head: Head
    links: list[BarSet]
    integrity: list[BarSet]

    @property
    def centre(self) -> Array:
        return np.array(self.head.perimeters.centre)

    @cached_property
    def depth(self) -> float:
        """To the middle of the two top layers."""
        heights: dict[int, float] = {}
        for bars in (bars for bars in self.slab.sets if bars.role in (Role.MESH, Role.EXTRA)):
            axis, height = int(abs(bars.placements[0, 1, 0]) > 0.5), float(bars.corners[0, :, 2].max())
            heights[axis] = min(height, heights.get(axis, height))
        return self.slab.thickness - self.slab.top + sum(heights.values()) / len(heights)

    @property
    def outer(self) -> float | None:
        """From the faces to the perimeter that the links protect up to."""
        links = self.head.links
        return links.distances[-1] + punching.BEYOND_LINKS * self.depth if links else None

    def perimeter_of(self, bars: BarSet) -> np.ndarray:
        """For each link of a set; 0 is the first."""
        assert self.head.links
        legs, perimeters = shapely.points(bars.corners[:, 1, :2]), self.head.perimeters
        apart = [shapely.distance(perimeters.at(own).line, legs) for own in self.head.links.distances]
        # An opening may leave nothing of a perimeter, and the distance to that is no number.
        return np.asarray(np.nanargmin(apart, axis=0))

    @property
    def legs(self) -> tuple[int, ...]:
        """On each perimeter."""
        if not (self.head.links and self.links):
            return ()
        numbers = np.concatenate([self.perimeter_of(bars) for bars in self.links])
        return tuple(np.bincount(numbers, minlength=self.head.links.perimeters).tolist())

    @cached_property
    def window(self) -> Polygon:
        reach = self.head.plan.buffer(max(self.outer or 0, punching.CONTROL * self.depth))
        ends = [bars.corners[..., :2].reshape(-1, 2) for bars in self.integrity]
        box = shapely.MultiPoint(np.vstack([shapely.get_coordinates(reach), *ends])).envelope
        return box.buffer(_MARGIN, join_style="mitre")

    @cached_property
    def likeness(self) -> Hashable:
        """Legs that are shifted a little to miss other bars are still those that the plate shows."""
        concrete = (
            self.head.perimeters.floor - shapely.union_all(self.head.perimeters.openings)
        ) & self.window
        outlines = (
            np.round(shapely.get_coordinates(own.normalize()) - self.centre)
            for own in (concrete, self.head.plan)
        )
        steel = Counter((bars.shape, bars.count, bars.role) for bars in (*self.links, *self.integrity))
        return (
            self.head.links,
            self.head.top,
            self.head.framed,
            self.legs,
            frozenset(steel.items()),
            *(tuple(own.ravel()) for own in outlines),
        )


def heads_of(slab: Slab) -> list[list[Shown]]:
    """In groups of like ones. A head with no steel of its own has no detail."""
    heads, groups = [head for panel in slab.panels for head in panel.heads], dict[Hashable, list[Shown]]()
    owners = {bars: _owner(bars, heads) for bars in slab.sets if bars.role is Role.INTEGRITY}
    for head in heads:
        through = [bars for bars, owner in owners.items() if owner is head]
        shown = Shown(slab, head, head.links_among(slab.sets, heads), through)
        if shown.links or through:
            groups.setdefault(shown.likeness, []).append(shown)
    return list(groups.values())


def _owner(bars: BarSet, heads: Sequence[Head]) -> Head:
    """Integrity bars may reach into a second column too, but only one detail may schedule them."""
    line = shapely.LineString(bars.corners[0, :, :2])
    middle = line.centroid.coords[0]
    return min(heads, key=lambda head: (head.plan.distance(line), math.dist(middle, head.perimeters.centre)))
