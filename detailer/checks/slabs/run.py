"""Runs the checks of slabs, floor by floor."""

import math
from collections.abc import Hashable

import numpy as np
import shapely

from detailer.checks.log import Log, Severity
from detailer.checks.places import coordinates
from detailer.checks.slabs.bottom import check_bottom
from detailer.checks.slabs.edges import check_free_edges, has_room_for_bends, openings_of
from detailer.checks.slabs.flat import check_flat
from detailer.checks.slabs.floor import Floor
from detailer.checks.slabs.panels import Bay
from detailer.checks.slabs.top import Hogging, check_distribution, check_overhang, check_top, hoggings, under
from detailer.model.bars import Role
from detailer.model.building import Model
from detailer.model.members import Slab
from detailer.model.plan import grown

_NO_CHAIRS = 600  # mm: over narrower slab, the top bars are held by the cages of the beams


def check_slabs(model: Model, log: Log) -> None:
    """A floor that proves to be a copy of another has that one's findings."""
    checked: dict[Hashable, Floor] = {}
    for top in sorted({slab.top for slab in model.all(Slab)}):
        floor = Floor.at(top, model, Log(log.rules, log.clauses))
        original = checked.setdefault(floor.figures, floor)
        for bay in floor.bays if original is floor else ():
            _check_panel(floor, bay)
        keys = (slab.key for slab in original.slabs)
        log.copy_from(original.log, dict(zip(keys, floor.slabs, strict=True)))


def _check_panel(floor: Floor, bay: Bay) -> None:
    needs = list(hoggings(floor, bay))
    _check_support(floor, bay, needs)
    check_bottom(floor, bay)
    for need in needs:
        check_top(floor, need)
        if need.cantilever:
            check_overhang(floor, need)
    if bay.panel.heads:
        check_flat(floor, bay)
    else:
        check_distribution(floor, bay, needs)
    check_free_edges(floor, bay)
    if needs or bay.panel.heads:
        _check_chairs(floor, bay, needs)


def _on_a_line(bay: Bay) -> bool:
    return (
        shapely.multipoints([own.perimeters.centre for own in bay.panel.heads] or [(0, 0)]).convex_hull.area
        < 1
    )


def _check_support(floor: Floor, bay: Bay, needs: list[Hogging]) -> None:
    spot, roots = floor.spot(bay), [need for need in needs if need.cantilever]
    if not needs and _on_a_line(bay):
        text = "the panel rests on no beam, and on no three columns out of line. Add beams or columns"
        spot.say("slab.support", text)
    elif seams := [
        edge for edge in bay.free_edges if floor.panels.contains(shapely.Point(edge.middle - edge.inward))
    ]:
        text = (
            f"it meets another slab at {coordinates(seams[0].middle)} with no beam between them, and no steel"
        )
        spot.say("slab.support", f"{text} joins the two. Let the outlines meet along a beam")
    elif not bay.main_axes and not roots:
        text = "the panel neither spans between beams nor juts out from one. Add a beam along a free edge"
        spot.say("slab.support", text)
    elif (
        roots
        and not any(need.continuous for need in roots)
        and not all(need.edge.beam and need.edge.beam.has_torsion for need in roots)
    ):
        text = "the cantilever has no slab behind it, so it twists its beam. Give that beam forces.torsion"
        spot.say("slab.local_forces", text, "unchecked")
    elif bay.panel.forces:
        if (
            openings_of(bay)
            or (bay.free_edges and bay.main_axes)
            or len({need.edge.axis for need in roots}) > 1
        ):
            text = (
                "its mesh is proved for the moments given, and its trimmers follow a rule of thumb. Those "
                "moments must include the peaks beside its openings, free edges and corners"
            )
            spot.say("slab.local_forces", text, "warning")
    elif openings_of(bay) or (bay.free_edges and bay.main_axes):
        text = (
            "the trimmers along its openings and free edges follow a rule of thumb, as the input has no "
            "forces. Check the strips of slab beside them"
        )
        spot.say("slab.local_forces", text, "unchecked")
    elif len({need.edge.axis for need in roots}) > 1:
        text = "the corner of the cantilever loads the bars beside it more than the rest. Check them there"
        spot.say("slab.local_forces", text, "unchecked")


def _check_chairs(floor: Floor, bay: Bay, needs: list[Hogging]) -> None:
    rules = floor.log.rules
    middles = [bars.corners.mean(axis=1) for bars in bay.slab.sets if bars.role is Role.CHAIR]
    x, y, _ = np.concatenate([np.empty((0, 3)), *middles]).T
    density = rules["cantilever_chairs_per_m2" if bay.cantilevers else "chairs_per_m2"]
    wide = grown(grown(bay.plan, -_NO_CHAIRS / 2), _NO_CHAIRS / 2)
    area = (bay.plan if bay.panel.heads else under(bay, needs)).intersection(wide).area / 1e6
    found, needed = int(shapely.contains_xy(bay.plan, x, y).sum()), math.ceil(density * area - 1e-3)
    severity: Severity = "error" if has_room_for_bends(bay, rules, between_meshes=True) else "warning"
    what, advice = f"the number of chairs under {area:.1f} m² of top bars", "Add chairs, or bought spacers"
    floor.spot(bay).at_least("slab.chairs", what, found, needed, advice, "", severity)
