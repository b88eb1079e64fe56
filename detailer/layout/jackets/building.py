"""Lays out the strengthening of a whole building."""

from dataclasses import replace
from itertools import pairwise

import shapely
from shapely import Polygon

from detailer.errors import InputError, Problem
from detailer.inputs.faults import quoted
from detailer.inputs.masonry.strengthening import StrengtheningEntry
from detailer.layout.formwork.brickwork import brickwork_of
from detailer.layout.jackets.connectors import fix_connectors
from detailer.layout.jackets.dowels import Ground, fix_base_dowels, fix_floor_dowels, fix_top_anchors
from detailer.layout.jackets.existing import Footings, slab_plan
from detailer.layout.jackets.faces import jacketed_faces, masonry_of
from detailer.layout.jackets.rounds import fix_rounds
from detailer.layout.jackets.section import Section
from detailer.layout.jackets.sheets import cover_face, fields_of
from detailer.layout.jackets.storey import Storey
from detailer.layout.jackets.trimmers import fix_trimmers
from detailer.layout.jackets.underpinning import Underpinning
from detailer.layout.names import named
from detailer.layout.site import Site
from detailer.masonry.building import Building
from detailer.masonry.walls import WallPlan
from detailer.model.building import Model
from detailer.model.geometry import Solid, Z, frame
from detailer.model.jackets import Existing, Face, Jacket
from detailer.model.masonry import Jacketing
from detailer.model.members import Member
from detailer.model.numbering import Numbering
from detailer.model.plan import polygons

_NARROWEST = 100  # mm left of an opening between the jackets on its jambs


def section_of(building: Building, jacketing: Jacketing) -> Section:
    """Its `least_thickness` tells whether a mesh and its dowels fit, before anything is laid out."""
    given = building.given.strengthening or StrengtheningEntry()
    sizes = jacketing.thickness, jacketing.mesh, jacketing.dowels
    return Section(building.rules, *sizes, given.connector_diameter, given.welded)


def lay_out_jackets(building: Building, jacketing: Jacketing, earlier: Numbering) -> Model:
    """Raises InputError for what cannot be built."""
    plan, given, rules = building.plan, building.given.strengthening or StrengtheningEntry(), building.rules
    assert plan
    section, site = section_of(building, jacketing), Site(rules)
    section.refuse_what_cannot_be_built()
    _refuse_walls(plan, jacketing)
    asked = given.underpinning
    width = (asked and asked.footing_width) or rules["old_footing_width"]
    footings = Footings(plan, width, (asked and asked.footing_depth) or rules["old_footing_depth"])
    members: list[Member] = []
    ground = Ground(footings, Polygon(), 0)
    if asked:
        underpinning = Underpinning(asked, footings, section)
        ground = underpinning.ground()
        underpinning.reinforce(site)
        members += underpinning.bays
    storeys, levels = _storeys(building, plan, section, jacketing), list(building.levels)
    jackets = [_meshed(site, plan, own, levels[own.number], given.connectors) for own in storeys]
    for storey, own in zip(storeys, jackets, strict=True):
        for jacket in own.values():
            if not storey.number:
                fix_base_dowels(site, storey, jacket, ground)
            if storey is storeys[-1]:
                fix_top_anchors(site, storey, jacket)
            else:
                fix_floor_dowels(site, storey, storeys[storey.number + 1], jacket)
        for wall in plan.walls:
            fix_connectors(site, storey, wall, own)
        members += own.values()
    members, names = named([replace(own, sets=site.sets_of(own)) for own in members], earlier.names)
    slabs = [
        Existing(
            "slab", level, tuple(Solid.upright(part, own.soffit, own.top) for part in polygons(own.slab))
        )
        for own, level in zip(storeys, levels[1:], strict=True)
        if own.top > own.soffit
    ]
    heights, concrete = list(building.levels.values()), [solid for own in slabs for solid in own.solids]
    return replace(
        building.bare_model(),
        members=tuple(members),
        findings=tuple(site.findings),
        numbering=replace(earlier, names=names),
        brickwork=brickwork_of(plan.walls, heights, concrete, is_existing=True),
        existing=(footings.existing(levels[0]), *slabs),
        jacketing=jacketing,
    )


def _refuse_walls(plan: WallPlan, jacketing: Jacketing) -> None:
    names = [own.name for own in plan.walls]
    problems = [
        Problem("strengthening.walls", f"no wall is named {quoted(name)}", f"Choose from {', '.join(names)}")
        for name in sorted(jacketing.walls.difference(names))
    ]
    for wall in (own for own in plan.walls if own.name in jacketing.walls):
        for width in (own.end - own.start for own in wall.openings):
            if width < 2 * jacketing.thickness + _NARROWEST:
                cause = f"the jackets on its jambs would close an opening {width:g} mm wide"
                problems.append(Problem(f"{wall.source}.openings", cause, "Wall it up, and leave it out"))
    if problems:
        raise InputError(*problems)


def _storeys(building: Building, plan: WallPlan, section: Section, jacketing: Jacketing) -> list[Storey]:
    faces, masonry = jacketed_faces(plan, jacketing.walls), masonry_of(plan)
    storeys = []
    for number, (foot, top) in enumerate(pairwise(building.levels.values())):
        slab = slab_plan(plan, is_roof=number == len(building.storeys) - 1)
        bare = (own for own in plan.walls if own.name not in jacketing.walls)
        gaps = shapely.union_all(
            [Polygon(), *(one.box(own.start, own.end) for one in bare for own in one.openings_in(number))]
        )
        soffit = top - building.given.plan.slab
        storeys.append(Storey(number, foot, soffit, top, section, masonry, slab, gaps, *faces))
    return storeys


def _meshed(site: Site, plan: WallPlan, storey: Storey, level: str, connectors: float) -> dict[Face, Jacket]:
    """The jackets of a storey, with the steel that lies in their own plane."""
    jackets, fields = {}, {face: fields_of(storey, face) for face in storey.faces}
    for face, solids in storey.solids().items():
        wall, left = face.walls[0], face.start if face.right[face.axis] > 0 else face.end
        place = "–".join(plan.place(wall.point(_axis_near(plan, face, at))) for at in (face.start, face.end))
        jacket = Jacket(
            key=f"jacket {wall.name} {'-+'[face.side > 0]} {face.start:g} {level}",
            name="C",
            place=place,
            level=level,
            source=wall.source,
            frame=frame(face.spot(left, 0, storey.foot), face.right, Z),
            cover=storey.section.cover,
            solids=solids,
            face=face,
            storey=storey.number,
            foot=storey.foot,
            soffit=storey.soffit,
            top=storey.top,
            thickness=storey.section.thickness,
            connectors=connectors,
        )
        jackets[face] = replace(jacket, meshes=cover_face(site, storey, jacket, fields[face]))
    fix_rounds(site, storey, jackets, fields)
    for jacket in jackets.values():
        fix_trimmers(site, storey, jacket)
    return jackets


def _axis_near(plan: WallPlan, face: Face, at: float) -> float:
    """The centre line of the wall at a face's end, if there is one."""
    crossing = (own for wall in face.walls for own in plan.crossing(wall))
    return next((own.at for own in crossing if abs(own.at - at) <= own.thickness / 2 + 1), at)
