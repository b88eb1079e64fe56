"""Underpinning of an inner wall: under its footing and up both sides, between the footings that cross it."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from detailer.layout.jackets.existing import Footings
from detailer.layout.jackets.faces import without
from detailer.layout.jackets.spread import end_to_end
from detailer.layout.site import Site, bent
from detailer.model.bars import Role
from detailer.model.geometry import Array, Solid, round_down
from detailer.model.jackets import Bay
from detailer.model.masonry import Wall
from detailer.model.plan import chords, grown

_SHORTEST = 400  # mm of footing that is worth a bay
_APART = 20  # mm from the underpinning of a crossing wall


def inner_runs(wall: Wall, footings: Footings, width: float, longest: float) -> Iterator[list[Array]]:
    """The centre lines of the bays of each stretch. None lies along the building's edge."""
    half, heading = max(footings.least_width, wall.thickness) / 2, np.eye(2)[wall.axis]
    others = footings.area - grown(wall.box(*wall.reach), half - wall.thickness / 2 + 0.1)
    taken = grown(others, width + _APART) | grown(footings.rim, _APART)
    gaps = [
        own
        for aside in (-half - width, 0, half + width)
        for own in chords(taken, wall.point(0, aside), heading)
    ]
    for start, end in (own for own in without(wall.reach, gaps) if own[1] - own[0] >= _SHORTEST):
        count = math.ceil((end - start) / longest)
        length = round_down((end - start) / count, 10)
        cuts = round((start + end - count * length) / 2) + length * np.arange(count + 1)
        yield [np.array([wall.point(a), wall.point(b)]) for a, b in pairwise(cuts)]


def inner_solids(line: Array, half: float, width: float, depth: float, bottom: float) -> tuple[Solid, ...]:
    """`half` and `depth` are the old footing's."""
    whole, old = (shapely.LineString(line).buffer(own, cap_style="flat") for own in (half + width, half))
    sides = (Solid.upright(own, -depth, 0) for own in shapely.get_parts(whole - old))
    return Solid.upright(whole, bottom, -depth), *sides


def reinforce_inner(site: Site, bay: Bay, ends: tuple[bool, bool]) -> None:
    """An L bar from each side, as no U could pass under the footing. `ends` are those with no joint."""
    across, along, cover = bay.transverse.diameter, bay.longitudinal.diameter, bay.cover
    base, length = bay.solids[0], bay.line.length
    out = base.profile.area / length / 2 - cover - across / 2
    low, inset = base.frame[2, 3] + cover + across / 2, (across + along) / 2
    start, end = cover * ends[0], length - cover * ends[1]
    top = low - across / 2 + round_down(-cover - low + across / 2, 10)
    count = math.ceil((end - start) / bay.transverse.spacing)
    places = (start + (np.arange(count) + 0.5) * (end - start) / count).round()
    toe = round_down(2 * out - 4 * across, 10) - across / 2 - out
    bars = [
        bent([(x, way * out, top), (x, way * out, low), (x, -way * toe, low)], across, site.rules)
        for way in (-1, 1)
        for x in places + way * across / 2
    ]
    site.fix(bay, [own.within(bay.frame) for own in bars], Role.TRANSVERSE, spacing=bay.transverse.spacing)
    spacing, flat = bay.longitudinal.spacing, out - 3 * across - along
    lanes = [(y, low + inset) for y in end_to_end(-flat, flat, spacing)]
    heights = end_to_end(low + inset, -cover - 2 * along, spacing)[1:]
    lanes += [(way * (out - inset), z) for way in (-1, 1) for z in heights]
    bars = [bent([(start, y, z), (end, y, z)], along, site.rules).within(bay.frame) for y, z in lanes]
    site.fix(bay, bars, Role.LONGITUDINAL, spacing=spacing)
