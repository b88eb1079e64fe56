"""Finds the columns that carry a slab with no beam, and what is asked at each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely import Point, Polygon
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992, punching
from detailer.codes.rules import Rules
from detailer.errors import InputError, Problem
from detailer.inputs.design import Design
from detailer.inputs.heads import HeadEntry
from detailer.layout.formwork.columns import lift_at
from detailer.model.bars import Bars
from detailer.model.forces import HeadForces, Pair
from detailer.model.geometry import Array, round_up
from detailer.model.heads import THICKEST_IN_FLAT, Head, PunchingLinks
from detailer.model.members import Beam, Column, Lift, Panel, Slab
from detailer.model.perimeters import Perimeters
from detailer.model.plan import chords, fused, grown, polygons

_USUAL_INTEGRITY = Bars((16, 16))
_SURROUNDED = 0.55  # of a circle round a column with beams: with more slab, the column can punch through it
_IN_LINE = 0.6  # across, for each mm along: a column further aside is not the next support
_REACH = 0.3  # of the span, from the column's centre
_STRIP = 0.25  # of the shorter span, on each side (EN 1992-1-1 figure I.1)


def strip_half_width(along: float, across: float, half_side: float, thickness: float) -> float:
    """On one side of a column: the column strip, and all the bars that count in punching."""
    return max(_STRIP * min(along, across or along), half_side + punching.STEEL_WIDTH * thickness)


def strip_reach(span: float, half_side: float, thickness: float, rules: Rules) -> float:
    """From the column's centre. The bars are anchored past the control perimeter."""
    anchorage = en1992.anchorage(THICKEST_IN_FLAT, rules, good=en1992.good_bond(thickness - 20, thickness))
    return round_up(max(_REACH * span, half_side + punching.CONTROL * thickness + anchorage), 50)


def with_heads(
    slabs: list[Slab], columns: list[Column], beams: list[Beam], design: Design, rules: Rules
) -> list[Slab]:
    floors = {
        top: _Floor(
            [slab for slab in slabs if slab.top == top],
            [(column, lift) for column in columns if (lift := lift_at(column, top))],
            [beam for beam in beams if beam.top == top],
            rules,
        )
        for top in {slab.top for slab in slabs}
    }
    headed = [floors[slab.top].with_heads(slab, design) for slab in slabs]
    if problems := list(_unused(headed, design)):
        raise InputError(*problems)
    return headed


@dataclass(frozen=True, eq=False)
class _Floor:
    slabs: list[Slab]
    columns: list[tuple[Column, Lift]]
    beams: list[Beam]
    rules: Rules

    @cached_property
    def _framed(self) -> set[str | None]:
        return {support.on for beam in self.beams for support in beam.supports}

    @cached_property
    def _concrete(self) -> BaseGeometry:
        parts = [panel.plan for slab in self.slabs for panel in slab.panels]
        parts += [*(beam.plan for beam in self.beams), *(lift.plan for _, lift in self.columns)]
        return fused(parts).simplify(0.01)

    @cached_property
    def _filled(self) -> BaseGeometry:
        return shapely.union_all([Polygon(part.exterior) for part in polygons(self._concrete)])

    def with_heads(self, slab: Slab, design: Design) -> Slab:
        panels = []
        for panel in slab.panels:
            bare = [
                own for own in self.columns if own[0].key not in self._framed and self._holds(panel, own[1])
            ]
            framed = [
                own
                for own in self.columns
                if bare and own[0].key in self._framed and _surrounds(panel, own[1])
            ]
            heads = tuple(self._head(slab, panel, *own, design) for own in (*bare, *framed))
            panels.append(replace(panel, heads=heads) if heads else panel)
        return replace(slab, panels=tuple(panels))

    def _holds(self, panel: Panel, lift: Lift) -> bool:
        """Whether the panel has more of the column's faces than any other."""
        rim = grown(lift.plan, 1).boundary
        shares = [(rim & own.plan).length for slab in self.slabs for own in slab.panels]
        return (rim & panel.plan).length == max(shares) > 10

    def _head(self, slab: Slab, panel: Panel, column: Column, lift: Lift, design: Design) -> Head:
        source, entry = _entry_for(column, slab.source, design)
        centre, framed = np.array(column.centre), column.key in self._framed
        spans = [(self._span(lift, -step), self._span(lift, step)) for step in np.eye(2)]
        x, y = (self._strip(centre, lift, spans, axis, slab.thickness) for axis in (0, 1))
        holes = polygons(self._filled - self._concrete)
        # Only bars that are hooked at a free edge pass a moment into the column there.
        extra = [
            bars or (panel.edge if 0 in own and not framed else None)
            for bars, own in zip((entry.top.x, entry.top.y), spans, strict=True)
        ]
        return Head(
            column=column.key,
            place=column.place,
            circular=lift.circular,
            framed=framed,
            perimeters=Perimeters(lift.plan, self._filled, tuple(holes), slab.thickness - slab.cover),
            spans=(spans[0], spans[1]),
            strips=(x, y),
            top=(extra[0], extra[1]),
            integrity=None if framed else entry.integrity or _USUAL_INTEGRITY,
            links=PunchingLinks(**dict(entry.links)) if entry.links.diameter else None,
            forces=HeadForces(**dict(entry.forces)) if entry.forces else None,
            source=source,
        )

    def _room(self, centre: Array, heading: Array) -> float:
        """To the floor's edge."""
        return next((high for low, high in chords(self._filled, centre, heading) if low < 0 < high), 0)

    def _span(self, lift: Lift, heading: Array) -> float:
        centre = np.array(lift.plan.centroid.coords[0])
        offsets = np.array([own.centre for own, _ in self.columns]) - centre
        along, aside = offsets @ heading, np.abs(offsets @ heading[::-1])
        found = along[(along > 1) & (aside < _IN_LINE * along)].tolist()
        for beam in (beam for beam in self.beams if beam.plan.distance(lift.plan) > 1):
            found += [(low + high) / 2 for low, high in chords(beam.plan, centre, heading) if low > 0]
        return round(min((own for own in found if own < self._room(centre, heading) + 1), default=0), 1)

    def _strip(self, centre: Array, lift: Lift, spans: list[Pair], axis: int, thickness: float) -> Polygon:
        halves, heading = np.ptp(np.reshape(lift.plan.bounds, (2, 2)), axis=0) / 2, np.eye(2)[axis]
        juts = [
            0 if span else self._room(centre, sense * heading)
            for sense, span in zip((-1, 1), spans[axis], strict=True)
        ]
        box = np.zeros((2, 2))
        for side, sense in enumerate((-1, 1)):
            reach = max(strip_reach(spans[axis][side], halves[axis], thickness, self.rules), 1.5 * max(juts))
            box[side, axis] = sense * reach
            box[side, 1 - axis] = sense * strip_half_width(
                max(spans[axis]) or 4 * max(juts), spans[1 - axis][side], halves[1 - axis], thickness
            )
        return shapely.box(*(centre + box).ravel())


def _surrounds(panel: Panel, lift: Lift) -> bool:
    ring = lift.plan.buffer(500).exterior
    return (ring & panel.plan).length > _SURROUNDED * ring.length


def _entry_for(column: Column, slab: str, design: Design) -> tuple[str, HeadEntry]:
    """The last that names it; else the last that names none."""
    entries = [
        (f"{slab}.heads[{number}]", own) for number, own in enumerate(design.slabs[int(slab[6:-1])].heads)
    ]
    named = [own for own in entries if any(_is_at(design.point(at), column.centre) for at in own[1].at or ())]
    return (named or [own for own in entries if not own[1].at] or [(slab, HeadEntry())])[-1]


def _is_at(point: Pair, centre: Pair) -> bool:
    return Point(point).distance(Point(centre)) < 1


def _unused(slabs: list[Slab], design: Design) -> Iterator[Problem]:
    for index, entry in enumerate(design.slabs):
        own = [slab for slab in slabs if slab.source == f"slabs[{index}]"]
        centres = [head.perimeters.centre for slab in own for panel in slab.panels for head in panel.heads]
        for number, head in enumerate(entry.heads):
            place, fix = f"slabs[{index}].heads[{number}]", "Name a column that has no beam at that level"
            if not centres:
                yield Problem(place, "every column of this slab has beams", "Remove the heads, or some beams")
            for at in head.at or () if centres else ():
                if not any(_is_at(design.point(at), centre) for centre in centres):
                    named = at if isinstance(at, str) else list(at)
                    yield Problem(f"{place}.at", f"the slab rests directly on no column at {named}", fix)
