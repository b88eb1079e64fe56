"""A panel's bottom bars: everywhere as asked, within the code's limits, and anchored in its beams."""

from functools import partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.checks.bond import stressed_anchorage, tie_stress
from detailer.checks.legs import Mask, Runs
from detailer.checks.log import PLAY
from detailer.checks.once import measured_once
from detailer.checks.sections import Demand, sections
from detailer.checks.slabs.floor import Floor, in_axes
from detailer.checks.slabs.panels import Bay, Edge
from detailer.checks.space import sides_of
from detailer.model.geometry import Array

_TIP = 250  # mm: the tip of a sharp corner that is narrower lies within the reach of its beams' steel
_AT_COLUMN = 100  # mm


@measured_once
def without_tips(region: BaseGeometry) -> BaseGeometry:
    """Square corners stay."""
    inner = region.buffer(-_TIP / 2, join_style="mitre")
    return inner.buffer(_TIP / 2, join_style="mitre", mitre_limit=1.42).intersection(region)


def at_face(runs: Runs, edge: Edge, axis: int) -> tuple[Runs, Array, int]:
    """The bars that cross an edge, the stations where they do, and the sense that leads into the panel."""
    (x0, y0), (x1, y1) = in_axes(edge.start, axis), in_axes(edge.end, axis)
    sense = int(np.sign(edge.inward[axis]))
    stations = x0 + (runs.across - y0) * (x1 - x0) / (y1 - y0)
    met = (runs.across >= min(y0, y1)) & (runs.across <= max(y0, y1)) & runs.crossing(stations + sense * PLAY)
    return runs[met], stations[met], sense


def check_bottom(floor: Floor, bay: Bay) -> None:
    spot, slab, core = floor.spot(bay), bay.slab, without_tips(bay.plan).difference(floor.near_columns)
    for axis in (0, 1):
        runs, name = floor.mesh(axis, top=False), f"bottom bars along {'xy'[axis]}"
        demand = Demand(
            "slab.bottom_steel", name, bay.panel.bottom.along(axis), floor.log.rules["gap_tolerance"]
        )
        region = core.intersection(floor.meshed[axis]) if bay.free_edges else core
        main = axis in bay.main_axes
        for section in sections(runs, in_axes(sides_of(region), axis)):
            if section.check(spot, demand) and len(section.runs):
                depth = float(np.abs(section.runs.height).max()) if main else None
                section.check_limits(spot, "slab", name, slab.thickness, main=main, depth=depth)
                if 1 - axis in bay.main_axes:
                    section.check_secondary(spot, "slab", name, bay.panel.bottom.along(1 - axis))
        for edge in bay.supports:
            if abs(edge.inward[axis]) > 0.01:
                _check_ends(floor, bay, edge, axis)


def _check_ends(floor: Floor, bay: Bay, edge: Edge, axis: int) -> None:
    assert edge.beam
    runs, stations, sense = at_face(floor.mesh(axis, top=False), edge, axis)
    found = runs.beyond(stations, -sense)
    forces, stress = bay.panel.forces, 0.0
    if forces and forces.shear and not floor.panels.contains(edge.across_beam):
        stress = tie_stress(forces.shear, bay.panel.bottom.along(axis), floor.log.rules)
    needed = runs.needing(partial(stressed_anchorage, stress=stress), floor.log.rules)
    short = found < needed - PLAY
    for bar in np.flatnonzero(short & ~ends_at_column(floor, runs, axis, -sense) if short.any() else short):
        what = f"the anchorage of a Ø{runs.diameter[bar]:g} bottom bar along {'xy'[axis]}"
        what += f", at {stress:.0%} of fyd," if stress else ""
        spot = floor.spot(bay, f"beam {edge.beam.place}")
        spot.at_least("slab.anchorage", what, found[bar], needed[bar], "Use thinner bars, or a wider beam")


def ends_at_column(floor: Floor, runs: Runs, axis: int, sense: int) -> Mask:
    """Such a bar stops at the ties, and the beams beside the column carry that corner."""
    tips = in_axes(np.column_stack([runs.end if sense > 0 else runs.start, runs.across]), axis)
    return np.asarray(shapely.dwithin(floor.columns, shapely.points(tips), _AT_COLUMN))
