"""The upright bars that tie a jacket to the foundation, to the jacket above, and to the roof."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.codes.materials import Concrete
from detailer.errors import InputError, Problem
from detailer.layout.jackets.existing import Footings
from detailer.layout.jackets.faces import without
from detailer.layout.jackets.section import ABOVE, Section
from detailer.layout.jackets.spread import evenly, threaded
from detailer.layout.jackets.storey import Storey
from detailer.layout.site import Bar, Site, bent
from detailer.model.bars import Role
from detailer.model.geometry import Point3, round_down, round_up
from detailer.model.jackets import Face, Jacket
from detailer.model.masonry import Stretch
from detailer.model.plan import chords

_FROM_EDGE = 40  # mm from a jamb or a corner
_SHORTEST_RUN = 300  # of one kind of dowel, where the underpinning ends under a pier
_PLAY = 60  # mm by which a dowel may leave its place
_THINNEST_SLAB = 100  # that a top anchor is drilled into
_SLAB_LEFT = 30  # mm over a blind hole


@dataclass(frozen=True, eq=False)
class Ground:
    footings: Footings
    collar: BaseGeometry  # in plan, where a dowel stands well within new concrete
    depth: float  # that a dowel needs in it


def fix_base_dowels(site: Site, storey: Storey, jacket: Jacket, ground: Ground) -> None:
    section, face = storey.section, jacket.face
    diameter = section.dowels.diameter
    out = section.behind(diameter)
    new = chords(ground.collar, face.point(0, out), face.heading)
    for whole, is_pier in _stretches(storey, face):
        old = without(whole, new)
        if old and any(end - start < _SHORTEST_RUN for start, end in (*old, *without(whole, old))):
            old = [whole]
        for stretch in sorted([*old, *without(whole, old)]):
            if stretch in old:
                corners, share = _drilled(section, face, stretch, ground.footings)
            else:
                top = round_up(_lap_above(section), 50)
                corners, share = [face.spot(0, out, at) for at in (-ground.depth, top)], 1.0
            if is_pier or corners[-1][2] + section.cover <= _sill(storey, face, stretch):
                bar = bent(corners, diameter, site.rules)
                _fix(site, storey, jacket, bar, stretch, [], Role.BASE_DOWEL, share)


def _drilled(
    section: Section, face: Face, stretch: Stretch, footings: Footings
) -> tuple[list[Point3], float]:
    """The hole slopes in under the wall, from high enough up to pass the footing's edge with cover.

    Also returns the upright share of the dowel's force.
    """
    rules, diameter = section.rules, section.dowels.diameter
    out, slope = section.behind(diameter), rules["dowel_slope"]
    share, edge = slope / math.hypot(1, slope), section.cover + diameter / 2 + 2
    line = shapely.LineString([face.point(at, out + edge) for at in (stretch[0] + 1, stretch[1] - 1)])
    knee = 0.0 if footings.area.covers(line) else round_up((out + edge) * slope, 10)
    old = replace(rules, concrete=Concrete(f"C{rules['old_footing_fck']:g}/"))
    length = round_up(knee / share + en1992.anchorage(diameter, old) + 5, 50)
    if (depth := length * share - knee) + 2 * edge > footings.depth:
        cause = (
            f"Ø{diameter} dowels go {depth:.0f} mm into the old footing, which is {footings.depth:g} mm deep"
        )
        raise InputError(Problem("strengthening.dowels", cause, "Use thinner dowels, closer together"))
    top = knee + round_up(max(_lap_above(section) - knee, section.dowel_lap + 10), 50)
    tip = face.spot(0, out - length * share / slope, -depth)
    return [tip, face.spot(0, out, knee), face.spot(0, out, top)], share


def fix_floor_dowels(site: Site, below: Storey, above: Storey, jacket: Jacket) -> None:
    """They belong to the lower jacket, which is cast first. Beside a shallow lintel they crowd."""
    section, face = below.section, jacket.face
    top = above.foot + round_up(_lap_above(section), 50)
    bottom = top - round_up(top - _lap_below(below, face), 50)
    shallow = _reached(below, face, bottom)
    out = section.behind(section.dowels.diameter)
    bar = bent([face.spot(0, out, at) for at in (bottom, top)], section.dowels.diameter, site.rules)
    for stretch, is_pier in _stretches(above, face):
        if is_pier:
            _fix(site, below, jacket, bar, stretch, shallow, Role.FLOOR_DOWEL)
        elif top + section.cover <= above.foot + _sill(above, face, stretch):
            for part in without(stretch, shallow):
                _fix(site, below, jacket, bar, part, [], Role.FLOOR_DOWEL)


def fix_top_anchors(site: Site, storey: Storey, jacket: Jacket) -> None:
    """Up into the roof slab, or from outside into its edge. With no slab to hold them, into the wall."""
    section, face, rules = storey.section, jacket.face, site.rules
    diameter, slab = section.dowels.diameter, storey.top - storey.soffit
    out, bottom = section.behind(diameter), _lap_below(storey, face)
    depth = min(rules["jacket_anchor_depth"], round_down(min(own.thickness for own in face.walls) - 50, 10))
    if slab >= _THINNEST_SLAB and not face.is_outdoors:
        ends = [face.spot(0, out, storey.top - _SLAB_LEFT)]
    else:
        height = storey.top - slab / 2 if slab >= _THINNEST_SLAB else storey.soffit - 75
        ends = [
            face.spot(0, out - round_up(out + depth, 10) + diameter / 2, height),
            face.spot(0, out, height),
        ]
    top = ends[-1][2] + diameter / 2 * (len(ends) > 1)
    bottom = top - round_up(top - bottom, 50)
    bar = bent([*ends, face.spot(0, out, bottom)], diameter, rules)
    spacing = rules["jacket_anchor_spacing"]
    for stretch in without(_usable(storey, face, (face.start, face.end)), _reached(storey, face, bottom)):
        places = evenly([stretch], math.ceil((stretch[1] - stretch[0]) / spacing))
        site.fix(jacket, threaded(site, face, bar, places, spacing / 4), Role.ANCHOR, spacing=spacing)


def _lap_above(section: Section) -> float:
    """From a floor to the top of a dowel."""
    return section.cover + section.wire + 5 + section.dowel_lap


def _lap_below(storey: Storey, face: Face) -> float:
    """The height at which a bar ends that laps the top of the mesh, however low its last wire is cut."""
    section = storey.section
    return storey.head_of(face) - section.cover - (ABOVE + 1) * section.wire - 20 - section.dowel_lap


def _reached(storey: Storey, face: Face, bottom: float) -> list[Stretch]:
    """The openings that a bar from above would enter."""
    openings = face.openings_in(storey.number)
    low = (own for own in openings if storey.foot + own.head + storey.section.cover > bottom)
    return [(own.start - _FROM_EDGE, own.end + _FROM_EDGE) for own in low]


def _stretches(storey: Storey, face: Face) -> list[tuple[Stretch, bool]]:
    """Piers, and the wall under openings."""
    under = [((own.start, own.end), False) for own in face.openings_in(storey.number)]
    return sorted([*((own, True) for own in face.piers_in(storey.number) if own[1] > own[0]), *under])


def _sill(storey: Storey, face: Face, stretch: Stretch) -> float:
    return next(own.sill for own in face.openings_in(storey.number) if own.start < sum(stretch) / 2 < own.end)


def _usable(storey: Storey, face: Face, stretch: Stretch) -> Stretch:
    low, high = storey.extent(face)
    return max(stretch[0] + _FROM_EDGE, low + 10), min(stretch[1] - _FROM_EDGE, high - 10)


def _fix(
    site: Site,
    storey: Storey,
    jacket: Jacket,
    bar: Bar,
    stretch: Stretch,
    gaps: Sequence[Stretch],
    role: Role,
    share: float = 1,
) -> None:
    """As many as the whole stretch needs, in what `gaps` leave of it."""
    spacing = storey.section.dowels.spacing
    room = without(_usable(storey, jacket.face, stretch), gaps)
    places = evenly(room, math.ceil((stretch[1] - stretch[0]) / spacing / share - 1e-6))
    site.fix(jacket, threaded(site, jacket.face, bar, places, _PLAY), role, spacing=spacing)
