"""Bearing inside the bends of column bars under a roof."""

import numpy as np
import shapely

from detailer.checks.beams.cage import Cage
from detailer.checks.bond import check_bend
from detailer.checks.columns.stack import Stack
from detailer.checks.cross_bars import has_cross_bar
from detailer.checks.log import Log
from detailer.checks.places import height_place
from detailer.model.geometry import Z, unit
from detailer.resistance.columns import LoadedLift


def check_roof_bends(stack: Stack, lifts: list[LoadedLift], cages: dict[str, Cage], log: Log) -> None:
    """ab is measured across the plane of each bend, to the column's side or halfway to the next bend."""
    for loaded in lifts:
        storey, lift = stack.storeys[loaded.number], loaded.lift
        hooked = [
            rod for rod in stack.free_ends(1) if rod.is_hooked(1) and storey.soffit <= rod.end <= lift.top
        ]
        if not (hooked and lift.joints):
            continue
        spot, stress = log.at(stack.column, height_place(stack.column, lift.top)), loaded.head_stress()
        beams = [cages[key].beam for key in lift.joints[-1].beams]
        places = np.array([rod.across(rod.straight_end) for rod in hooked])
        for rod, place in zip(hooked, places, strict=True):
            turn = unit(np.append(rod.points[-1, 1:] - place, 0))
            normal = np.cross(Z, turn)[:2]
            apart, behind = np.abs((places - place) @ normal), np.abs((places - place) @ turn[:2])
            beside = apart[(apart > rod.diameter / 2) & (behind < rod.mandrel)].min(initial=np.inf) / 2
            line = shapely.LineString([place - 1e4 * normal, place + 1e4 * normal])
            side = shapely.Point(place).distance(line.intersection(lift.plan.exterior))
            straight = rod.straight_end - storey.soffit - log.rules["yield_penetration"] * rod.diameter
            crossed = side > beside and has_cross_bar(rod, np.append(place, rod.straight_end), Z, turn, beams)
            if not crossed:
                check_bend(
                    spot, rod.diameter, rod.mandrel, straight, min(beside, side), good=True, stress=stress
                )
