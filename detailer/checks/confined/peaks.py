"""Top bars both ways where a support juts into a panel."""

from itertools import product

import numpy as np
import shapely

from detailer.checks.log import Log
from detailer.checks.places import coordinates
from detailer.checks.sections import Demand, Section
from detailer.checks.slabs.floor import Floor, in_axes
from detailer.model.building import Model
from detailer.model.confined import peaks_in
from detailer.model.members import Beam, Slab


def check_peaks(model: Model, log: Log) -> None:
    for slab in model.all(Slab):
        floor, beams = Floor.at(slab.top, model, log), [own for own in model.all(Beam) if own.top == slab.top]
        for bay, peak in ((own, at) for own in floor.bays for at in peaks_in(own.plan, beams)):
            spot = floor.spot(bay, f"the support's end at {coordinates(np.array(peak))}")
            text = "the shear that gathers there is not checked. Check it as punching, or carry the wall on"
            spot.say("confined.peak_shear", text, "unchecked")
            reach = bay.short_span * bay.panel.top_reach
            for axis, share in product((0, 1), (-0.5, 0.5)):
                station, across = in_axes(np.array(peak), axis) + (share * reach, 0)
                cut = shapely.LineString(
                    in_axes(np.array([(station, across + own) for own in (-reach, reach)]), axis)
                )
                runs, name = floor.mesh(axis, top=True), f"top bars along {'xy'[axis]}"
                demand = Demand(
                    "slab.peak", name, bay.panel.top.along(axis), log.rules["gap_tolerance"], by_area=True
                )
                for part in shapely.get_parts(cut & bay.plan & floor.meshed[axis]):
                    if part.length and part.distance(shapely.Point(peak)) <= reach * 0.75:
                        low, high = part.bounds[1 - axis :: 2]
                        Section(runs[runs.crossing(station)], low, high).check(spot, demand)
