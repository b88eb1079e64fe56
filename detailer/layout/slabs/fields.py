"""A slab panel as the layout sees it: which edges rest on beams, and which way it spans."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, pairwise

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from detailer.codes import en1992
from detailer.layout.threading.blocked import Blocked
from detailer.model.bars import Spaced
from detailer.model.geometry import Array, plan_frame, unit
from detailer.model.members import Beam, Panel, Slab
from detailer.model.plan import chords, grown, unmapped

_TOUCH = 1  # mm
BAR_FRAMES = (plan_frame((0, 0, 0), 0), plan_frame((0, 0, 0), math.pi / 2))  # x along the bars, y across them
_FOR_LINK = 10  # mm
_SAMPLES = (0.1, 0.3, 0.5, 0.7, 0.9)  # along a support, where the span from it is looked at


@dataclass(frozen=True, eq=False)
class Edge:
    """The panel lies to its left. With no beam it is free."""

    start: Array
    end: Array
    beam: Beam | None

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))

    @property
    def heading(self) -> Array:
        return unit(self.end - self.start)

    @property
    def inward(self) -> Array:
        return np.array([-self.heading[1], self.heading[0]])

    @property
    def axis(self) -> int:
        """Of the bars that cross it most squarely."""
        return crossing_axis(self.heading)


def crossing_axis(heading: Array) -> int:
    return int(abs(heading[0]) > abs(heading[1]) + 1e-9)


@dataclass(frozen=True, eq=False)
class Field:
    slab: Slab
    index: int
    edges: list[Edge]  # those against columns are left out
    flat_axis: int = 0  # of the outer layers, if it is a flat slab

    @property
    def panel(self) -> Panel:
        return self.slab.panels[self.index]

    @property
    def plan(self) -> Polygon:
        return self.panel.plan

    @cached_property
    def over_heads(self) -> BaseGeometry:
        """With the columns that its meshes pass through."""
        heads = [grown(head.plan, 0.01) for head in self.panel.heads if not head.framed]
        return shapely.union_all([self.plan, *heads]).simplify(0.1) if heads else self.plan

    def stations(self, axis: int, share: float) -> tuple[float, ...]:
        """Along an axis: a share of the way through each span of a flat slab."""
        found = {
            round(head.perimeters.centre[axis] + own, -1)
            for head in self.panel.heads
            for own in (head.spans[axis][0] * (share - 1), head.spans[axis][1] * share)
            if own
        }
        return tuple(sorted(found))

    def link_lanes(self, axis: int, diameter: int, *, lapped: bool = True) -> tuple[Blocked, ...]:
        """Across bars along an axis: where one would lie all along a side of a perimeter of punching links.

        Best first: with room for the links' bends outside every perimeter, outside the first, and nowhere.
        """
        sides = []
        for head, links in ((own, own.links) for own in self.panel.heads if own.links):
            _, low, _, high = unmapped(head.plan, BAR_FRAMES[axis]).bounds
            bend = max(1.5 * links.diameter + 2 - _FOR_LINK, 0)
            for own in links.distances:
                sides += [(low - own, bend, 0, own == links.first), (high + own, 0, bend, own == links.first)]
        if not sides:
            return ()
        (at, before, after, is_first), clear = np.transpose(sides), diameter / 2 + _FOR_LINK
        before_partner = at - clear - diameter * lapped  # the next piece of a lapped bar lies beside it
        return tuple(
            Blocked.of(before_partner - own * before, at + clear + own * after) for own in (1, is_first, 0)
        )

    @property
    def place(self) -> str:
        x, y = self.plan.representative_point().coords[0]
        return f"the panel around ({x:.0f}, {y:.0f}) at {self.slab.level}"

    @property
    def free_edges(self) -> list[Edge]:
        return [edge for edge in self.edges if edge.beam is None]

    @cached_property
    def short_span(self) -> float:
        """Between the axes of its beams."""
        if self.panel.heads:
            return self.panel.flat_span
        corners = shapely.get_coordinates(self.plan.convex_hull)
        normals = [Edge(start, end, None).inward for start, end in pairwise(corners)]
        clear = np.ptp(corners @ np.transpose(normals), axis=0).min()
        return round(float(clear) + max((edge.beam.b for edge in self.edges if edge.beam), default=0), 3)

    @cached_property
    def cantilevers(self) -> dict[str, float]:
        """By beam: how far the panel juts out from its face to a free edge, with nothing else to carry it."""
        reaches: dict[str, float] = {}
        for edge in self.edges if self.free_edges and not self.panel.heads else ():
            if edge.beam:
                origins = (edge.start + share * (edge.end - edge.start) for share in _SAMPLES)
                depths = [depth for origin in origins if (depth := self._jut(origin, edge))]
                if 2 * len(depths) > len(_SAMPLES):
                    reaches[edge.beam.key] = max(reaches.get(edge.beam.key, 0), *depths)
        return reaches

    def _jut(self, origin: Array, root: Edge) -> float:
        """Zero where the slab spans to another beam, or beams at its sides carry it by a shorter way."""
        depth, is_free = self._ahead(origin, root.inward)
        if not is_free:
            return 0
        beside = [self._ahead(origin + depth / 2 * root.inward, sense * root.heading) for sense in (-1, 1)]
        carried, width = sum(not free for _, free in beside), sum(distance for distance, _ in beside)
        return 0 if carried and depth > width * (0.5 if carried == 2 else 2) else depth

    def _ahead(self, point: Array, heading: Array) -> tuple[float, bool]:
        """How far the panel goes on from a point, and whether it ends there in a free edge."""
        depth = next((high for low, high in chords(self._whole, point, heading) if low < 1 < high), 0)
        return depth, self._free_lines.distance(Point(point + depth * heading)) < 1

    @cached_property
    def _whole(self) -> Polygon:
        """With its openings filled. A balcony all round a building keeps the hole that the building makes."""
        roots = shapely.MultiPoint([(edge.start + edge.end) / 2 for edge in self.edges if edge.beam])
        return Polygon(self.plan.exterior, [ring for ring in self.plan.interiors if ring.distance(roots) < 1])

    @cached_property
    def _free_lines(self) -> shapely.MultiLineString:
        return shapely.MultiLineString([LineString([edge.start, edge.end]) for edge in self.free_edges])

    @property
    def top_in_good_bond(self) -> bool:
        return en1992.good_bond(self.slab.thickness - self.slab.cover, self.slab.thickness)

    @cached_property
    def lower_axis(self) -> int:
        """The bars of the short span lie lowest; in a square panel, the heavier."""
        if self.panel.heads:
            return self.flat_axis
        left, bottom, right, far = self.plan.bounds
        if abs((right - left) - (far - bottom)) > 1:
            return int(far - bottom < right - left)
        return int(self.panel.bottom.y.area_per_metre > self.panel.bottom.x.area_per_metre)

    def bottom_layer(self, axis: int) -> tuple[float, float]:
        """The lowest and highest steel of the bottom bars along `axis`, from the slab's top."""
        low = self.slab.cover - self.slab.thickness
        if axis != self.lower_axis:
            low += self._thickest(self.lower_axis)
        return low, low + self._thickest(axis)

    def bottom_height(self, axis: int, bars: Spaced) -> float:
        """Of their axis, in the world."""
        return self.slab.top + self.bottom_layer(axis)[0] + bars.diameter / 2

    def _thickest(self, axis: int) -> int:
        """The arms of punching links lie in the lowest layer."""
        added = (self.panel.added_by(patch, axis, top=False) for patch in self.panel.patches)
        links = [head.links for head in self.panel.heads if axis == self.flat_axis]
        return max(own.diameter for own in (self.panel.bottom.along(axis), *added, *links) if own)

    def over_mesh(self, axis: int) -> tuple[float, float]:
        """The layers on a flat slab's bottom mesh: integrity bars, and the returns of top bars."""
        heads = self.panel.heads
        sizes = [max(head.integrity.diameters) for head in heads if head.integrity]
        returns = (head.top[own] for head in heads for own in (0, 1) if 0 in head.spans[own])
        size = max(*sizes, 0, *(bars.diameter for bars in returns if bars))
        low = self.bottom_layer(1 - self.lower_axis)[1] + size * (axis != self.lower_axis)
        return low, low + size


def fields_of(slab: Slab, beams: list[Beam], columns: list[Polygon], flat_axis: int) -> Iterator[Field]:
    for index, panel in enumerate(slab.panels):
        near, posts = _touching(panel.plan, beams, columns)
        outline = orient(panel.plan)
        sides = [
            pair
            for ring in (outline.exterior, *outline.interiors)
            for pair in zip(ring.coords, ring.coords[1:], strict=False)
        ]
        yield Field(
            slab, index, [edge for side in sides for edge in _edges(np.array(side), near, posts)], flat_axis
        )


def _touching(
    shape: BaseGeometry, beams: list[Beam], columns: list[Polygon]
) -> tuple[list[Beam], list[Polygon]]:
    return (
        list(compress(beams, shapely.dwithin([beam.plan for beam in beams], shape, _TOUCH))),
        list(compress(columns, shapely.dwithin(columns, shape, _TOUCH))),
    )


def _edges(side: Array, beams: list[Beam], columns: list[Polygon]) -> Iterator[Edge]:
    """One side of a panel, cut where what lies beyond it changes."""
    whole = Edge(side[0], side[1], None)
    beyond = whole.start - 0.5 * whole.inward
    line = LineString([beyond, beyond + whole.length * whole.heading])
    beams, columns = _touching(line, beams, columns)
    against = [
        (None, stretch)
        for column in columns
        for stretch in chords(grown(column, 0.01), beyond, whole.heading)
    ]
    on_beams = [(beam, stretch) for beam in beams for stretch in chords(beam.plan, beyond, whole.heading)]
    on_beams.sort(key=lambda pair: abs(pair[0].frame[:2, 0] @ whole.inward))
    cuts = sorted(
        {0, whole.length, *(min(max(at, 0), whole.length) for _, own in [*against, *on_beams] for at in own)}
    )
    pieces: list[tuple[float, float, Beam | None]] = []
    for start, end in zip(cuts, cuts[1:], strict=False):
        middle = (start + end) / 2
        if end - start < 1 or any(low < middle < high for _, (low, high) in against):
            continue
        beam = next((beam for beam, (low, high) in on_beams if low < middle < high), None)
        if pieces and pieces[-1][2] is beam and start - pieces[-1][1] < 2:
            start = pieces.pop()[0]
        pieces.append((start, end, beam))
    for start, end, beam in pieces:
        # The end of a beam, or the flank of one that merely touches, carries nothing here.
        if beam is None or abs(beam.frame[:2, 0] @ whole.inward) < 0.01:
            yield Edge(whole.start + start * whole.heading, whole.start + end * whole.heading, beam)
