"""The forces in a flat slab, and those that it passes to its columns. kN and kNm; a slab's are per metre."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from detailer.analysis.plate import NODES, PLACES
from detailer.codes import en1992
from detailer.designer.floors import FloorStatics
from detailer.designer.grid import Spot
from detailer.layout.formwork.heads import strip_half_width, strip_reach
from detailer.model.forces import HeadForces, Pair, PanelForces
from detailer.model.geometry import Array
from detailer.model.heads import THICKEST_IN_FLAT

_CORE, _STRIP = 0.125, 0.25  # of a span, on each side of a column (EN 1992-1-1 9.4.1(2), figure I.1)
_EDGE_MOMENT = 0.5 / 12  # of q·l²
_BEAM_END_BETA = 1.4  # as at an edge column: the load comes from one side
_OVERSTRENGTH = 1.25


@dataclass(frozen=True, eq=False)
class FlatStatics:
    floor: FloorStatics

    @cached_property
    def bays(self) -> list[Spot]:
        return [bay for bay in self.floor.panels if self.floor.grid.is_flat(bay)]

    @cached_property
    def heads(self) -> list[Spot]:
        """The columns with no beam, and those where beams end with flat slab on three sides."""
        grid = self.floor.grid
        return [
            spot
            for spot in grid.columns
            if sum(map(grid.is_flat, grid.bays_at(spot))) > 2 and sum(grid.beams_at(spot)) <= 2
        ]

    def _half_side(self, spot: Spot, axis: int) -> float:
        return self.floor.sizes.at(spot in self.floor.grid.bare).column[axis] / 2

    def _from_corner(self, field: Array, bay: Spot, spot: Spot) -> Array:
        """A bay's field, with its places counted from the column at one of its corners."""
        own = field[self.floor.panels.index(bay)]
        return own[:: 1 if bay[0] == spot[0] else -1, :: 1 if bay[1] == spot[1] else -1]

    def strip_moments(self, spot: Spot, axis: int) -> Array:
        """At the worse face: the mean hogging near the column, in its strip, and in the whole width."""
        return self._strip_moments[spot, axis]

    @cached_property
    def _strip_moments(self) -> dict[tuple[Spot, int], Array]:
        return {(spot, axis): self._at_faces(spot, axis) for spot in self.heads for axis in (0, 1)}

    def _at_faces(self, spot: Spot, axis: int) -> Array:
        grid, sides = self.floor.grid, []
        for before in (0, 1):
            bays = [
                own for own in grid.bays_at(spot) if own in self.bays and spot[axis] - own[axis] == before
            ]
            cuts = []
            for bay in bays:
                field = np.moveaxis(self._from_corner(self.floor.hogging[axis], bay, spot), axis, 1)
                face = self._half_side(spot, axis) / grid.size(bay)[axis]
                cuts.append([np.interp(face, PLACES, row) for row in field])
            if bays:
                across = np.average(cuts, axis=0, weights=[grid.size(bay)[1 - axis] for bay in bays])
                sides.append([_mean(across, share) for share in (_CORE, _STRIP, 0.5)])
        return np.max(sides, axis=0)

    def hogging(self, spot: Spot) -> Pair:
        """Half of all the steel lies in the quarter of the width that is nearest the column."""
        x, y = (
            max(core, 2 * whole) for core, _, whole in (self.strip_moments(spot, axis) for axis in (0, 1))
        )
        return float(x), float(y)

    def reaction(self, spot: Spot) -> Array:
        """By loaded bay, in m². A column with beams also takes what they gather close to it."""
        near = int(np.searchsorted(NODES, _CORE)) if spot not in self.floor.grid.bare else 0
        x, y = (slice(max(at - near, 0), at + near + 1) for at in (len(NODES) - 1) * np.array(spot))
        return self.floor.unit.reactions[:, x, y].sum(axis=(1, 2)) / 1e6

    def turning(self, spot: Spot) -> Array:
        """The permanent load's moments on a column with no beam, and the worst variable load's: (2, 2)."""
        by_bay = self.floor.unit.turning[spot] / 1e9
        worst = np.maximum(by_bay.clip(min=0).sum(axis=0), -by_bay.clip(max=0).sum(axis=0))
        return np.array([np.abs(by_bay.sum(axis=0)), worst])

    def head_forces(self, spot: Spot, drift: float) -> HeadForces:
        (permanent, variable, lasting), areas = self.floor.loads, self.reaction(spot)
        is_bare = spot in self.floor.grid.bare
        return HeadForces(
            shear=float(permanent * areas.sum() + variable * areas.clip(min=0).sum()),
            moment=tuple(((permanent, variable) @ self.turning(spot)).tolist()) if is_bare else None,
            beta=None if is_bare else _BEAM_END_BETA,
            hogging=self.hogging(spot),
            seismic_shear=float(lasting * areas.sum()),
            drift=drift,
        )

    def column_moments(self, spot: Spot, drifts: Array, storeys: list[float]) -> Array:
        """(3, about x or y), on the lifts above and below together: for design, lasting, and from `drifts`.

        A column with beams one way only takes the edge moment of half the width that it carries.
        """
        grid, (permanent, variable, lasting) = self.floor.grid, self.floor.loads
        if spot in grid.bare:
            turning = self.turning(spot)
            swayed = [self._sway_moment(spot, axis, float(drifts[axis]), storeys) for axis in (1, 0)]
            return np.array([(permanent, variable) @ turning, lasting * turning[0], swayed])
        moments = np.zeros((3, 2))
        for axis in (axis for axis in (0, 1) if not grid.beams_at(spot)[1 - axis]):
            whole = self.panel_forces.edge * sum(grid.size(bay)[axis] for bay in grid.bays_at(spot)) / 4000
            share = lasting / (permanent + variable)
            moments[:, axis] = whole, share * whole, (_OVERSTRENGTH - share) * whole
        return moments

    def _sway_moment(self, spot: Spot, axis: int, drift: float, storeys: list[float]) -> float:
        """What the slab passes to a column at a drift along an axis: elastic, until it yields beside it."""
        sizes, grid, modulus = self.floor.sizes.at(True), self.floor.grid, self.floor.rules.concrete.ecm
        spans = np.diff(grid.axes[axis])[spot[axis] - 1 : spot[axis] + 1]
        # A third of the stiffness of a strip 2·c + l/3 wide, after Hwang and Moehle.
        slab = float(((2 * sizes.column[axis] + spans / 3) * sizes.slab**3 / 36 / spans).sum())
        column = sum(0.5 * sizes.column_inertia(axis) / height for height in storeys)
        elastic = drift * 6 * modulus * slab * column / (slab + column) / 1e6
        strength = self.hogging(spot)[axis] + self.panel_forces.bottom[axis]
        return min(elastic, _OVERSTRENGTH * strength * (sizes.column[1 - axis] + 3 * sizes.slab) / 1000)

    def sagging_by_strip(self, axis: int) -> Pair:
        """The greatest in a column strip, and in a middle strip."""
        rows = self.floor.sagging[axis, [self.floor.panels.index(bay) for bay in self.bays]].max(
            axis=(0, 1 + axis)
        )
        in_strip = np.minimum(PLACES, 1 - PLACES) <= _STRIP
        return float(rows[in_strip].max()), float(rows[~in_strip].max())

    def _under_extras(self, bay: Spot, axis: int) -> NDArray[np.bool_]:
        """The places of a bay where the bars over a column are anchored, and add to the mesh."""
        size, slab, rules = self.floor.grid.size(bay), self.floor.sizes.slab, self.floor.rules
        covered = np.zeros((len(PLACES),) * 2, bool)
        anchorage = en1992.anchorage(THICKEST_IN_FLAT, rules, good=en1992.good_bond(slab - 20, slab))
        for corner in product((0, 1), repeat=2):
            if (spot := (bay[0] + corner[0], bay[1] + corner[1])) in self.heads:
                reach = np.zeros(2)
                reach[axis] = strip_reach(size[axis], self._half_side(spot, axis), slab, rules) - anchorage
                reach[1 - axis] = strip_half_width(
                    size[axis], size[1 - axis], self._half_side(spot, 1 - axis), slab
                )
                covered |= np.outer(*(np.abs(PLACES - corner[k]) * size[k] <= reach[k] for k in (0, 1)))
        return covered

    @cached_property
    def panel_forces(self) -> PanelForces:
        floor, load = self.floor, self.floor.loads[0] + self.floor.loads[1]
        span = max(float(floor.grid.size(bay).max()) for bay in self.bays) / 1000
        top = [
            max(
                float(
                    floor.hogging[axis, floor.panels.index(bay)][~self._under_extras(bay, axis)].max(
                        initial=0
                    )
                )
                for bay in self.bays
            )
            for axis in (0, 1)
        ]
        x, y = (max(self.sagging_by_strip(axis)) for axis in (0, 1))
        edge = _EDGE_MOMENT * load * span**2
        return PanelForces((x, y), (top[0], top[1]), edge, load * span / 2, 0, floor.loads[2] / load)


def _mean(values: Array, share: float) -> float:
    count = math.ceil(share * (len(PLACES) - 1) - 1e-9)
    return float(np.trapezoid(values[: count + 1]) / count)
