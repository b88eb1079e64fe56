"""Wind on the walls, as forces on the floors (CR 1-1-4)."""

from dataclasses import dataclass

import numpy as np

from detailer.codes import actions
from detailer.designer.grid import Grid
from detailer.model.geometry import Array


@dataclass(frozen=True, eq=False)
class Wind:
    """Along one axis."""

    breadth: float
    coefficients: tuple[float, float]  # windward and leeward
    zones: list[
        tuple[float, float, float, float]
    ]  # bottom, top, qp and the net pressure on both walls in kN/m²
    forces: Array  # N, on each floor


def wind_along(axis: int, grid: Grid) -> Wind:
    site, height = grid.brief.site_values, grid.heights[-1] + grid.brief.plan.parapet
    depth, breadth = np.ptp(grid.extents, axis=1)[[axis, 1 - axis]].tolist()
    windward, leeward = actions.wall_coefficients(height, depth)
    suction = -leeward * actions.peak_pressure(height, site)
    zones = []
    for bottom, top, reference in actions.wind_zones(height, breadth):
        peak = actions.peak_pressure(reference, site)
        zones.append((bottom, top, peak, actions.wind_importance(site) * (windward * peak + suction)))
    between = np.append((grid.heights[:-1] + grid.heights[1:]) / 2, height)
    pressures = sum(net * np.diff(np.clip(between, bottom, top)) for bottom, top, _, net in zones)
    return Wind(breadth, (windward, leeward), zones, np.asarray(pressures) * breadth / 1000)
