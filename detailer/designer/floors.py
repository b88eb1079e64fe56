"""The forces in slabs, by plate elements, and in stairs. kN and kNm for each metre."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from detailer.analysis.loads import AreaLoads, slab_loads
from detailer.analysis.plate import PLACES, PlateMoments, plate_moments
from detailer.codes import actions
from detailer.codes.materials import POISSON
from detailer.codes.rules import Rules
from detailer.designer.gravity import flight_weight
from detailer.designer.grid import Flight, Grid, Spot, edges_of
from detailer.designer.plates import floor_plate
from detailer.designer.sizes import Sizes
from detailer.model.forces import FlightForces, PanelForces
from detailer.model.geometry import Array
from detailer.resistance.slab_bars import TOP_REACHES, bare_hogging

_EDGE_FIXITY = 0.5  # of the moment at a clamped edge: what an edge beam's torsion may hold
_STAIR_FIXITY = 0.25  # of the span's moment (EN 1992-1-1 9.3.1.2(2))


@lru_cache(maxsize=1024)
def _clamped_edge(width: float, depth: float) -> float:
    own = plate_moments([width], [depth], [(0, 0)], POISSON, clamped=True)
    return float(-min(own.mx.min(), own.my.min()))


@dataclass(frozen=True, eq=False)
class FloorStatics:
    """One floor on rigid beams that let it turn. Fields are (axis, panel, place along x, place along y)."""

    grid: Grid
    sizes: Sizes
    level: int
    rules: Rules

    @cached_property
    def panels(self) -> list[Spot]:
        return self.grid.panels(self.level)

    @cached_property
    def loads(self) -> tuple[float, float, float]:
        return slab_loads(self.grid.brief, self.sizes.slab, is_roof=self.level == self.grid.storeys)

    @cached_property
    def unit(self) -> PlateMoments:
        return floor_plate(self.grid, self.sizes, self.level)

    def _with_twist(self, sign: int) -> Array:
        """m ± |mxy|, after Wood and Armer, with the variable load on just the panels that add to it."""
        whole, sagging = self.unit.patterns
        adding = sagging if sign > 0 else sagging - whole
        return ((self.loads[0] * sign * whole + self.loads[1] * adding) / 1e6).max(axis=0).clip(min=0)

    @cached_property
    def sagging(self) -> Array:
        return self._with_twist(1)

    @cached_property
    def hogging(self) -> Array:
        return self._with_twist(-1)

    @cached_property
    def forces(self) -> dict[Spot, PanelForces]:
        """Of the panels that have beams all round."""
        return {bay: self._panel(n, bay) for n, bay in enumerate(self.panels) if not self.grid.is_flat(bay)}

    def _panel(self, number: int, bay: Spot) -> PanelForces:
        size, load = self.grid.size(bay), self.loads[0] + self.loads[1]
        widths = np.array([self.sizes.beams[1][0], self.sizes.beams[0][0]])  # of the beams across x, and y
        inward = np.minimum(PLACES, 1 - PLACES) * size[:, None] - widths[:, None] / 2  # from the faces
        top, edge = [0.0, 0.0], 0.0
        for side, own in enumerate(edges_of(bay)):
            axis, half = side // 2, PLACES >= 0.5 if side % 2 else PLACES <= 0.5
            field = self.hogging[axis, number].max(axis=1 - axis)
            at_face = float(
                np.interp(widths[axis] / 2 / size[axis], PLACES, field[::-1] if side % 2 else field)
            )
            peak = max(at_face, field[half & (inward[axis] >= 0)].max())
            if all(neighbour in self.panels for neighbour in own.sides):
                top[axis] = max(top[axis], peak)
            else:
                edge = max(edge, peak, _EDGE_FIXITY * load * _clamped_edge(*size.tolist()) / 1e6)
        # Top bars go on until the concrete alone holds what hogging is left in the middle.
        for reach in TOP_REACHES:
            bare = np.ix_(*(inward >= reach * (size - widths).min()))
            beyond = self.hogging[:, number].max(axis=0)[bare].max(initial=0)
            if beyond <= bare_hogging(self.sizes.slab, self.rules):
                break
        x, y = self.sagging[:, number].max(axis=(1, 2)).tolist()
        # The short way carries most, and a continuous end takes five eighths of it.
        shear = 0.625 * load * float((size - widths).min()) / 1000
        return PanelForces((x, y), (top[0], top[1]), edge, shear, float(beyond), self.loads[2] / load, reach)


def flight_forces(flight: Flight, grid: Grid, sizes: Sizes) -> FlightForces:
    """A flight and the landing span as one from the near beam to the landing beam."""
    brief, span = grid.brief, float(grid.size(flight.bay)[1 - flight.near.axis]) / 1000
    own, imposed = flight_weight(flight, sizes.waist, brief), AreaLoads.of(brief, sizes.slab).stair_imposed
    load = actions.value("gamma_g", brief.rules) * own + actions.value("gamma_q", brief.rules) * imposed
    lasting = (own + actions.psi(brief.loads.use)[2] * imposed) / load
    return FlightForces(load * span**2 / 8, _STAIR_FIXITY * load * span**2 / 8, load * span / 2, lasting)
