"""A flat slab's top mesh, the bars added over its columns and in its zones, and its integrity bars."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.checks.legs import Runs
from detailer.checks.log import PLAY, Spot
from detailer.checks.sections import Demand, sections
from detailer.checks.slabs.bottom import without_tips
from detailer.checks.slabs.floor import STEP_BACK, Floor, in_axes, shortened
from detailer.checks.slabs.links import check_links
from detailer.checks.slabs.panels import Bay
from detailer.checks.space import sides_of
from detailer.codes import en1992, punching
from detailer.model.bars import Role, Spaced
from detailer.model.heads import Head

_BY_BEAM = 350  # mm, where the bars over a beam serve
_PAST_FACE = 40  # mm, from where the room beyond a column is measured


def check_flat(floor: Floor, bay: Bay) -> None:
    text = (
        "A flat slab is no frame: the beams and their columns must take all the earthquake, and the columns "
        "under the slab must follow their drift"
    )
    floor.log.at().say("slab.flat", text, "warning" if floor.beams else "unchecked")
    whole = shapely.union_all(
        [bay.plan, *(own.plan.buffer(0.1) for own in bay.panel.heads if not own.framed)]
    )
    room = without_tips(whole) - (floor.columns - whole).buffer(-1).buffer(STEP_BACK, join_style="mitre")
    by_beams = shapely.union_all([beam.plan.buffer(_BY_BEAM, join_style="mitre") for beam in floor.beams])
    for axis in (0, 1):
        inside = (shortened(room, axis, STEP_BACK) & floor.meshed[axis]) - by_beams
        _check_mesh(floor, bay, inside, axis)
        for patch in bay.panel.patches:
            for top in (False, True):
                if added := bay.panel.added_by(patch, axis, top=top):
                    spot = floor.spot(bay, f"zones[{patch.zone}]")
                    _check_extra(floor, spot, added, patch.plan & inside, axis, top=top)
        for head in bay.panel.heads:
            _check_over_column(floor, bay, head, room, axis)
            _check_integrity(floor, bay, head, axis)
    for head in bay.panel.heads:
        spot = _spot(floor, bay, head)
        check_links(floor, bay, head, spot)
        if not head.forces:
            text = "punching is not checked, as the input gives this column no forces under heads. Give them"
            spot.say("punching.forces", text, "unchecked")
        elif not head.forces.hogging:
            text = "the top bars over the column are not proved in bending. Give forces.hogging under heads"
            spot.say("punching.forces", text, "unchecked")
        if head.forces and head.forces.seismic_shear is None:
            text = "punching under earthquake is not checked. Give its head forces.seismic_shear and drift"
            spot.say("punching.earthquake", text, "unchecked")
        if head.forces and not (head.forces.moment or head.forces.beta):
            text = "β has its simple value, which needs a braced building and spans within 25 % of each other"
            spot.say("punching.beta", f"{text}. Else give forces.moment", "warning")


def _spot(floor: Floor, bay: Bay, head: Head) -> Spot:
    return floor.log.at(bay.slab, f"column {head.place}")


def _check_mesh(floor: Floor, bay: Bay, region: BaseGeometry, axis: int) -> None:
    spot, name, thickness = floor.spot(bay), f"top mesh along {'xy'[axis]}", bay.slab.thickness
    demand = Demand("slab.top_steel", name, bay.panel.top.along(axis), floor.log.rules["gap_tolerance"])
    for section in sections(floor.runs(Role.MESH, axis, top=True), in_axes(sides_of(region), axis)):
        if section.check(spot, demand) and len(section.runs):
            depth = thickness - float(np.abs(section.runs.height).min())
            section.check_limits(spot, "slab", name, thickness, main=True, depth=depth)


def _check_extra(
    floor: Floor, spot: Spot, bars: Spaced, region: BaseGeometry, axis: int, *, top: bool
) -> list[Runs]:
    name = f"added {'top' if top else 'bottom'} bars along {'xy'[axis]}"
    demand = Demand("slab.extra_steel", name, bars, floor.log.rules["gap_tolerance"])
    cuts = list(
        sections(
            floor.runs(Role.EXTRA if top else Role.EXTRA_BOTTOM, axis, top=top),
            in_axes(sides_of(region), axis),
        )
    )
    for section in cuts:
        section.check(spot, demand)
    return [section.runs for section in cuts]


def _check_over_column(floor: Floor, bay: Bay, head: Head, room: BaseGeometry, axis: int) -> None:
    """In the cut through the column's centre, and then each bar's length."""
    if not (bars := head.top[axis]):
        return
    spot, box = _spot(floor, bay, head), np.reshape(head.strips[axis].bounds, (2, 2))
    cut, faces = box.copy(), head.plan.bounds[axis::2]
    cut[:, axis] = head.perimeters.centre[axis] + np.array([-3, 3])
    region = shapely.box(*cut.ravel()) & room & floor.meshed[axis]
    good = en1992.good_bond(bay.slab.thickness - bay.slab.cover, bay.slab.thickness)
    anchorage = en1992.anchorage(bars.diameter, floor.log.rules, good=good)
    for runs in _check_extra(floor, spot, bars, region, axis, top=True):
        for side, sense in enumerate((-1, 1)):
            what = f"a Ø{bars.diameter} top bar along {'xy'[axis]}"
            found, wanted = runs.beyond(faces[side], sense), sense * (box[side, axis] - faces[side])
            for bar in np.flatnonzero(found < wanted - PLAY):
                start = in_axes(np.array([faces[side] + sense * _PAST_FACE, runs.across[bar]]), axis)
                if free := floor.room(start, sense * np.eye(2)[axis]):
                    needed = min(wanted, free)
                    spot.at_least("slab.top_reach", f"the reach of {what}", found[bar], needed, "Lengthen it")
            if not head.spans[axis][side] and not head.framed and len(runs):
                held = float(runs.beyond(faces[1 - side], sense).min())
                advice = "Use thinner bars, which can be bent back at the edge, or a thicker slab"
                spot.at_least(
                    "slab.anchorage", f"the anchorage of {what} at the edge", held, anchorage, advice
                )


def _check_integrity(floor: Floor, bay: Bay, head: Head, axis: int) -> None:
    if not head.integrity:
        return
    spot, diameter, centre = _spot(floor, bay, head), head.integrity.diameters[0], head.perimeters.centre
    runs = floor.runs(Role.INTEGRITY, axis, top=False)
    runs = runs[runs.crossing(centre[axis]) & (runs.diameter >= diameter)]
    middles = in_axes(np.column_stack([np.full(len(runs), centre[axis]), runs.across]), axis)
    runs = runs[np.asarray(shapely.contains_xy(head.plan.buffer(-2 * bay.slab.cover), *middles.T))]
    what, count = f"the integrity bars along {'xy'[axis]}", len(head.integrity.diameters)
    advice = "Use fewer and thicker ones, or a larger column"
    if not spot.at_least(
        "slab.integrity", f"the number of {what} in the column", len(runs), count, advice, ""
    ):
        return
    past = punching.CONTROL * (bay.slab.thickness - bay.slab.cover) + en1992.anchorage(
        diameter, floor.log.rules
    )
    for side, sense in enumerate((-1, 1)):
        face = head.plan.bounds[axis + 2 * side]
        start = in_axes(np.array([face + sense * _PAST_FACE, centre[1 - axis]]), axis)
        needed = min(past, floor.room(start, sense * np.eye(2)[axis]))
        if needed > 0:
            found = float(runs.beyond(face, sense).min())
            spot.at_least(
                "slab.integrity", f"the reach of {what} past the face", found, needed, "Lengthen them"
            )
