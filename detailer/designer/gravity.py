"""Vertical loads: on the members for statics, and on the floors as mass. N and mm."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from detailer.analysis.frame import CELLS
from detailer.analysis.loads import AreaLoads
from detailer.analysis.plate import NODES
from detailer.codes import actions
from detailer.designer.grid import Edge, Flight, Spot, edges_of
from detailer.designer.plates import floor_plate
from detailer.designer.skeleton import Skeleton
from detailer.inputs.brief import Brief
from detailer.model.geometry import Array

Kind = Literal["slabs", "finishes", "beams", "columns", "facade", "parapet", "stairs", "imposed", "snow"]
PERMANENT, ROOF, FIRST_STRIP = 0, 1, 2  # load cases; then the imposed load on each row of bays along x, and y
_MIDDLES = (np.arange(CELLS) + 0.5) / CELLS
_BETWEEN_NODES = (NODES[1:] + NODES[:-1]) / 2
# (inner nodes of a plate's edge, cells of its beam): each reaction is spread halfway to the next nodes.
_TO_CELLS = np.diff(
    [np.interp(np.linspace(0, 1, CELLS + 1), own, (0, 1)) for own in pairwise(_BETWEEN_NODES)]
)


def flight_weight(flight: Flight, waist: float, brief: Brief) -> float:
    """kN/m² in plan, at the steepest that its steps may be, with the floor's finishes."""
    stair = flight.stair
    concrete = waist * math.hypot(1, stair.max_riser / stair.going) + stair.max_riser / 2
    hung = sum(layer.load for layer in brief.buildups.floor.layers if layer.below)
    return actions.value("concrete_weight", brief.rules) * concrete / 1000 + brief.buildups.floor.load - hung


@dataclass(frozen=True)
class Weight:
    """As it counts in the seismic combination."""

    kind: Kind
    level: int
    force: float
    centre: Array
    gyration: float  # the square of its radius of gyration about that centre


@dataclass(eq=False)
class Gravity:
    skeleton: Skeleton
    weights: list[Weight] = field(default_factory=list)

    def __post_init__(self) -> None:
        grid, skeleton = self.skeleton.grid, self.skeleton
        self.area = AreaLoads.of(grid.brief, skeleton.sizes.slab)
        self.strips = len(grid.brief.plan.x), len(grid.brief.plan.y)
        self.spread = np.zeros((FIRST_STRIP + sum(self.strips), len(skeleton.beams), CELLS))
        self.on_nodes = np.zeros(len(skeleton.nodes))  # permanent
        self.from_slab = np.zeros((len(self.spread), len(skeleton.nodes)))  # by case, where it is flat
        self._density = actions.value("concrete_weight", grid.brief.rules) / 1e6
        for level in range(1, grid.storeys + 1):
            by_bay = np.array([self._panel(bay, level) for bay in grid.panels(level)])
            (self._by_plate if grid.bare else self._by_yield_lines)(level, by_bay)
        for edge, height in skeleton.beams:
            self._beam(edge, height)
        for spot, storey in skeleton.columns:
            self._column(spot, storey)
        for flight in grid.flights:
            for storey in range(grid.storeys - 1):
                self._stair(flight, storey)

    @cached_property
    def lasting(self) -> Array:
        """The factor on each load case in the seismic combination."""
        factors = np.zeros(len(self.spread))
        factors[PERMANENT] = 1
        factors[ROOF] = actions.psi("snow")[2] * self.area.seismic_snow / max(self.area.roof_variable, 1e-9)
        factors[self.strip_cases(0)] = self._lasting_imposed
        return factors

    def strip_cases(self, axis: int) -> slice:
        start = FIRST_STRIP + axis * self.strips[0]
        return slice(start, start + self.strips[axis])

    @cached_property
    def floor_weights(self) -> Array:
        return np.array([sum(own.force for own in floor) for floor in self._by_floor])

    @cached_property
    def centres(self) -> Array:
        return np.array(
            [np.average([w.centre for w in own], 0, [w.force for w in own]) for own in self._by_floor]
        )

    @cached_property
    def masses(self) -> Array:
        """Along x, along y and in the turn, floor by floor. For the turn, the mass covers the plan evenly."""
        grid = self.skeleton.grid
        sizes = np.array([grid.size(bay) for bay in grid.bays])
        middles, areas = np.array([grid.at(bay) for bay in grid.bays]) + sizes / 2, sizes.prod(axis=1)
        squares = (middles - np.average(middles, 0, areas)) ** 2 + sizes**2 / 12
        turning = self.floor_weights * np.average(squares.sum(axis=1), weights=areas)
        return self._as_masses(turning)

    @cached_property
    def placed_masses(self) -> Array:
        """The same with each weight where it lies: a facade makes a floor slower to turn."""
        turning = [
            sum(own.force * (own.gyration + math.dist(own.centre, centre) ** 2) for own in floor)
            for floor, centre in zip(self._by_floor, self.centres, strict=True)
        ]
        return self._as_masses(np.array(turning))

    def _as_masses(self, turning: Array) -> Array:
        weights = np.column_stack([self.floor_weights, self.floor_weights, turning])
        return weights.ravel() / (1000 * actions.GRAVITY)

    @cached_property
    def factored_weights(self) -> Array:
        """Of each floor, with every load at its whole design value."""
        permanent, variable = (
            actions.value(n, self.skeleton.grid.brief.rules) for n in ("gamma_g", "gamma_q")
        )
        factors = {"imposed": variable / self._lasting_imposed, "snow": 0}
        weights = np.array(
            [sum(factors.get(w.kind, permanent) * w.force for w in own) for own in self._by_floor]
        )
        weights[-1] += variable * self.area.roof_variable * self.skeleton.grid.footprint.area / 1000
        return weights

    @cached_property
    def _by_floor(self) -> list[list[Weight]]:
        return [
            [w for w in self.weights if w.level == level + 1] for level in range(self.skeleton.grid.storeys)
        ]

    @property
    def _lasting_imposed(self) -> float:
        return actions.psi(self.skeleton.grid.brief.loads.use)[2]

    def _imposed_cases(self, bay: Spot) -> list[int]:
        return [FIRST_STRIP + bay[0], FIRST_STRIP + self.strips[0] + bay[1]]

    def _weigh(self, kind: Kind, height: float, force: float, start: Spot, end: Spot) -> None:
        """What lies between two levels is shared by both; the base takes its share straight to the ground."""
        low, high = self.skeleton.grid.at(start), self.skeleton.grid.at(end)
        levels, gyration = {math.floor(height), math.ceil(height)}, math.dist(low, high) ** 2 / 12
        self.weights += [
            Weight(kind, own, force / len(levels), (low + high) / 2, gyration)
            for own in sorted(levels)
            if own
        ]

    def _panel(self, bay: Spot, level: int) -> Array:
        """Weighs it, and returns its load in each case."""
        grid, area = self.skeleton.grid, self.area
        is_roof, size = level == grid.storeys, grid.size(bay)
        finishes = area.roof if is_roof else area.floor
        by_case = np.zeros(len(self.spread))
        by_case[PERMANENT] = area.slab + finishes
        by_case[[ROOF] if is_roof else self._imposed_cases(bay)] = (
            area.roof_variable if is_roof else area.imposed
        )
        loads: dict[Kind, float] = {"slabs": area.slab, "finishes": finishes}
        loads |= (
            {"snow": actions.psi("snow")[2] * area.seismic_snow}
            if is_roof
            else {"imposed": self._lasting_imposed * area.imposed}
        )
        for kind, load in loads.items():
            self._weigh(kind, level, load * size.prod() / 1000, bay, (bay[0] + 1, bay[1] + 1))
        return by_case / 1000

    def _by_yield_lines(self, level: int, by_bay: Array) -> None:
        """The load goes to the beams along lines at 45°."""
        grid, from_ends = self.skeleton.grid, np.minimum(_MIDDLES, 1 - _MIDDLES)
        for bay, by_case in zip(grid.panels(level), by_bay, strict=True):
            widest = grid.size(bay).min() / 2
            for edge in edges_of(bay):
                width = np.minimum(from_ends * grid.length(edge), widest)
                self.spread[:, self.skeleton.beams[edge, level]] += by_case[:, None] * width

    def _by_plate(self, level: int, by_bay: Array) -> None:
        """The load goes where the plate's reactions are. `by_bay` is (bay, load case)."""
        skeleton, grid, step = self.skeleton, self.skeleton.grid, len(NODES) - 1
        reactions = np.tensordot(by_bay.T, floor_plate(grid, skeleton.sizes, level).reactions, axes=1)
        for spot in grid.columns:
            self.from_slab[:, skeleton.nodes[spot, level]] += reactions[:, step * spot[0], step * spot[1]]
        for edge in grid.edges:
            (i, j), (k, m) = step * np.array([edge.start, edge.end])
            between = reactions[:, i : k + 1, j : m + 1].reshape(len(reactions), -1)[:, 1:-1]
            self.spread[:, skeleton.beams[edge, level]] += between @ _TO_CELLS * CELLS / grid.length(edge)

    def _beam(self, edge: Edge, height: float) -> None:
        """Concrete that it shares with the slab or a column is counted with those."""
        grid, sizes, buildups = self.skeleton.grid, self.skeleton.sizes, self.skeleton.grid.brief.buildups
        (width, depth), length = self.skeleton.section(edge, height), grid.length(edge)
        covered = 0 if height % 1 else sum(side in grid.panels(int(height)) for side in edge.sides) / 2
        clear = 1 - sizes.column[edge.axis] / length
        loads: dict[Kind, float] = {"beams": self._density * width * (depth - covered * sizes.slab) * clear}
        if grid.is_outer(edge) and height == grid.storeys:
            loads["parapet"] = buildups.parapet.load * grid.brief.plan.parapet / 1000
        for kind, load in loads.items():
            self.spread[PERMANENT, self.skeleton.beams[edge, height]] += load
            self._weigh(kind, height, load * length, edge.start, edge.end)
        if grid.is_outer(edge) and not height % 1:
            self._facade(edge, int(height) - 1, depth)

    def _facade(self, edge: Edge, storey: int, under: float) -> None:
        """It stands on the beam below, or on the foundation, and sways with both of its floors."""
        grid = self.skeleton.grid
        load = grid.brief.buildups.facade.load * (grid.brief.plan.storeys[storey] - under) / 1000
        if storey:
            self.spread[PERMANENT, self.skeleton.beams[edge, storey]] += load
        self._weigh("facade", storey + 0.5, load * grid.length(edge), edge.start, edge.end)

    def _column(self, spot: Spot, storey: int) -> None:
        grid, sizes = self.skeleton.grid, self.skeleton.column_at(spot)
        height = grid.brief.plan.storeys[storey] - sizes.slab * len(grid.bays_at(spot)) / 4
        weight = self._density * sizes.column_area * height
        self.on_nodes[self.skeleton.nodes[spot, storey + 1]] += weight
        self._weigh("columns", storey + 0.5, weight, spot, spot)

    def _stair(self, flight: Flight, storey: int) -> None:
        """Both flights span from the near beams to the landing beam."""
        grid, stair = self.skeleton.grid, flight.stair
        plan = 2 * stair.width * grid.size(flight.bay)[1 - flight.near.axis] / 1000
        own, imposed = (
            flight_weight(flight, self.skeleton.sizes.waist, grid.brief) * plan,
            self.area.stair_imposed * plan,
        )
        length = grid.length(flight.near)
        under = np.abs(_MIDDLES - 0.5) * length <= stair.width + stair.well / 2
        for edge, height, share in (
            (flight.near, storey, 0.25),
            (flight.far, storey + 0.5, 0.5),
            (flight.near, storey + 1, 0.25),
        ):
            if height:
                number, spread = self.skeleton.beams[edge, height], share * under / under.mean() / length
                self.spread[PERMANENT, number] += own * spread
                self.spread[self._imposed_cases(flight.bay), number] += imposed * spread
            self._weigh("stairs", height, share * own, edge.start, edge.end)
            self._weigh("imposed", height, share * self._lasting_imposed * imposed, edge.start, edge.end)
