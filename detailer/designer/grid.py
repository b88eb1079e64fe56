"""The plan of a brief: which columns, beams and panels exist, by their indices on the grid."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.inputs.brief import Brief, BriefStair
from detailer.model.geometry import Array

Spot = tuple[int, int]  # a crossing of two axes, or the bay whose lowest corner it is


@dataclass(frozen=True, order=True)
class Edge:
    """From one crossing to the next, along x (0) or y (1)."""

    axis: int
    start: Spot

    @property
    def end(self) -> Spot:
        return self.start[0] + 1 - self.axis, self.start[1] + self.axis

    @property
    def sides(self) -> tuple[Spot, Spot]:
        """The bays beside it, which need not exist."""
        return (self.start[0] - self.axis, self.start[1] - 1 + self.axis), self.start


def edges_of(bay: Spot) -> list[Edge]:
    """Low and high along x, then along y."""
    i, j = bay
    return [Edge(1, bay), Edge(1, (i + 1, j)), Edge(0, bay), Edge(0, (i, j + 1))]


@dataclass(frozen=True)
class Flight:
    """A stair's place."""

    stair: BriefStair
    bay: Spot

    @property
    def near(self) -> Edge:
        return edges_of(self.bay)[("+x", "-x", "+y", "-y").index(self.stair.up)]

    @property
    def far(self) -> Edge:
        return edges_of(self.bay)[("-x", "+x", "-y", "+y").index(self.stair.up)]


@dataclass(frozen=True, eq=False)
class Grid:
    """Level 0 is the base, and storey k rises from level k."""

    brief: Brief

    @cached_property
    def axes(self) -> tuple[Array, Array]:
        return np.array([*self.brief.grid_x.values()]), np.array([*self.brief.grid_y.values()])

    @cached_property
    def heights(self) -> Array:
        return np.array([*self.brief.levels.values()])

    @cached_property
    def level_names(self) -> list[str]:
        return list(self.brief.levels)

    @property
    def storeys(self) -> int:
        return len(self.brief.plan.storeys)

    @cached_property
    def bays(self) -> list[Spot]:
        return sorted(self.brief.bays)

    @cached_property
    def edges(self) -> list[Edge]:
        """Where there are beams."""
        edges = {edge for bay in self.bays for edge in edges_of(bay)}
        return sorted(edge for edge in edges if not self.bare & {edge.start, edge.end})

    @cached_property
    def bare(self) -> frozenset[Spot]:
        """The columns that carry a flat slab, and have no beam."""
        return self.brief.bare_columns

    def is_flat(self, bay: Spot) -> bool:
        return any(edge.start in self.bare or edge.end in self.bare for edge in edges_of(bay))

    def beams_at(self, spot: Spot) -> tuple[int, int]:
        """How many meet a column, along x and along y."""
        return self._beam_ends[spot, 0], self._beam_ends[spot, 1]

    @cached_property
    def _beam_ends(self) -> Counter[tuple[Spot, int]]:
        return Counter((spot, edge.axis) for edge in self.edges for spot in (edge.start, edge.end))

    @cached_property
    def columns(self) -> list[Spot]:
        framed = {spot for edge in self.edges for spot in (edge.start, edge.end)}
        return sorted(framed | self.bare, key=lambda spot: spot[::-1])

    @cached_property
    def flights(self) -> list[Flight]:
        return [Flight(stair, self.brief.bay_of(stair)) for stair in self.brief.stairs if self.storeys > 1]

    @cached_property
    def lines(self) -> list[list[Edge]]:
        """The continuous beams of a floor."""
        ordered = sorted(
            self.edges, key=lambda edge: (edge.axis, edge.start[1 - edge.axis], edge.start[edge.axis])
        )
        runs = groupby(
            enumerate(ordered),
            lambda own: (own[1].axis, own[1].start[1 - own[1].axis], own[1].start[own[1].axis] - own[0]),
        )
        return [[edge for _, edge in run] for _, run in runs]

    def panels(self, level: int) -> list[Spot]:
        return self._floored_bays if level < self.storeys else self.bays

    @cached_property
    def _floored_bays(self) -> list[Spot]:
        open_bays = {flight.bay for flight in self.flights}
        return [bay for bay in self.bays if bay not in open_bays]

    def is_outer(self, edge: Edge) -> bool:
        return not all(side in self.bays for side in edge.sides)

    def at(self, spot: Spot) -> Array:
        return np.array([self.axes[0][spot[0]], self.axes[1][spot[1]]])

    def size(self, bay: Spot) -> Array:
        return np.array([self._spans[0][bay[0]], self._spans[1][bay[1]]])

    def length(self, edge: Edge) -> float:
        return self._spans[edge.axis][edge.start[edge.axis]]

    @cached_property
    def _spans(self) -> list[list[float]]:
        return [np.diff(own).astype(float).tolist() for own in self.axes]

    def name(self, spot: Spot) -> str:
        return f"{[*self.brief.grid_x][spot[0]]}/{[*self.brief.grid_y][spot[1]]}"

    def corners(self, bay: Spot) -> list[str]:
        return [self.name(bay), self.name((bay[0] + 1, bay[1] + 1))]

    def bays_at(self, spot: Spot) -> list[Spot]:
        return [bay for i, j in product((1, 0), repeat=2) if (bay := (spot[0] - i, spot[1] - j)) in self.bays]

    def tributary_area(self, spot: Spot) -> float:
        return float(sum(self.size(bay).prod() / 4 for bay in self.bays_at(spot)))

    @cached_property
    def footprint(self) -> BaseGeometry:
        """The bays that exist, to their axes."""
        return shapely.union_all(
            [shapely.box(*self.at(bay), *(self.at(bay) + self.size(bay))) for bay in self.bays]
        )

    @cached_property
    def extents(self) -> Array:
        """[axis, (low, high)] of the bays that exist."""
        places = np.array([self.at(spot) for spot in self.columns])
        return np.column_stack([places.min(axis=0), places.max(axis=0)])
