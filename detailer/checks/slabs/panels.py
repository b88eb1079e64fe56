"""How a panel is carried: which edges rest on beams, which way it spans, and where it cantilevers."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from detailer.checks.log import PLAY
from detailer.checks.space import sides_of
from detailer.model.geometry import Array, unit
from detailer.model.members import Beam, Panel, Slab

_SAMPLES = np.linspace(0.1, 0.9, 5)
_CARRIED = {1: 1.5, 2: 0.4}  # by beams at its sides: the length, in widths, from which they carry a panel
_ONE_WAY = 2  # ratio of spans (EN 1992-1-1 5.3.1(5))


@dataclass(frozen=True, eq=False)
class Bearer:
    """All that a slab's checks know of a beam."""

    place: str
    plan: Polygon
    b: float
    heading: Array
    has_torsion: bool  # among the forces of every span

    @classmethod
    def of(cls, beam: Beam) -> "Bearer":
        has_torsion = all(own.forces and own.forces.torsion is not None for own in beam.spans)
        return cls(beam.place, beam.plan, beam.b, beam.frame[:2, 0], has_torsion)


@dataclass(frozen=True, eq=False)
class Edge:
    """The panel lies to its left. With no beam and no other concrete against it, it is free."""

    start: Array
    end: Array
    beam: Bearer | None = None
    abuts: bool = False  # a column, or the end of a beam

    @property
    def free(self) -> bool:
        return self.beam is None and not self.abuts

    @cached_property
    def length(self) -> float:
        return float(np.hypot(*(self.end - self.start)))

    @cached_property
    def heading(self) -> Array:
        return unit(self.end - self.start)

    @cached_property
    def inward(self) -> Array:
        return np.array([-self.heading[1], self.heading[0]])

    @property
    def middle(self) -> Array:
        return (self.start + self.end) / 2

    @property
    def axis(self) -> int:
        """Of the bars that cross it most squarely; x at 45°."""
        return int(abs(self.inward[1]) > abs(self.inward[0]) + 1e-9)

    @property
    def across_beam(self) -> shapely.Point:
        assert self.beam
        return shapely.Point(self.middle - (self.beam.b + 20) * self.inward)

    def part(self, low: float, high: float) -> "Edge":
        return Edge(self.start + low * self.heading, self.start + high * self.heading, self.beam, self.abuts)

    def covered(self, area: BaseGeometry, outward: float) -> list[tuple[float, float]]:
        """The stretches of it that have `area` at a distance outside."""
        line = shapely.linestrings(np.array([self.start, self.end]) - outward * self.inward)
        pieces = (piece for piece in shapely.get_parts(area.intersection(line)) if piece.length > PLAY)
        stations = [(shapely.get_coordinates(piece) - self.start) @ self.heading for piece in pieces]
        return [(float(own.min()), float(own.max())) for own in stations]


@dataclass(frozen=True, eq=False)
class Bay:
    """A panel with its edges."""

    slab: Slab
    panel: Panel
    outline: list[Edge]
    holes: list[Edge]

    @classmethod
    def of(cls, slab: Slab, panel: Panel, beams: list[Bearer], columns: BaseGeometry) -> "Bay":
        plan = orient(panel.plan)
        touching = shapely.dwithin(np.array([beam.plan for beam in beams], object), plan, PLAY)
        near = [beams[index] for index in np.flatnonzero(touching)]
        outline, *holes = (
            [edge for side in sides_of(Polygon(ring)) for edge in _edges(Edge(*side), near, columns)]
            for ring in (plan.exterior, *plan.interiors)
        )
        return cls(slab, panel, outline, [edge for hole in holes for edge in hole])

    @property
    def plan(self) -> Polygon:
        return self.panel.plan

    @cached_property
    def supports(self) -> list[Edge]:
        return [edge for edge in self.outline + self.holes if edge.beam]

    @cached_property
    def free_edges(self) -> list[Edge]:
        return [edge for edge in self.outline + self.holes if edge.free]

    @cached_property
    def short_span(self) -> float:
        """Its least clear width; in a flat slab, its longest span."""
        if self.panel.heads:
            return self.panel.flat_span
        sides = sides_of(self.plan.convex_hull)
        headings = sides[:, 1] - sides[:, 0]
        normals = headings[:, ::-1] * (-1, 1) / np.linalg.norm(headings, axis=1, keepdims=True)
        return float(np.ptp(sides[:, 0] @ normals.T, axis=0).min())

    def ahead(self, point: Array, heading: Array) -> tuple[float, Edge | None]:
        """How far a ray goes in the panel, passing over openings inside it, and the edge that it meets."""
        starts, headings, inwards, lengths = self._outline_arrays
        closing = -(inwards @ heading)
        distances = ((point - starts) * inwards).sum(axis=1) / np.where(closing > 1e-6, closing, np.nan)
        along = ((point + np.outer(distances, heading) - starts) * headings).sum(axis=1)
        hit = np.flatnonzero((distances > 0) & (along > -PLAY) & (along < lengths + PLAY))
        if not len(hit):
            return 0, None
        first = hit[distances[hit].argmin()]
        return float(distances[first]), self._bounds[first]

    @cached_property
    def _bounds(self) -> list[Edge]:
        """All but the edges of openings that lie inside it."""
        return self.outline + [edge for edge in self.holes if not edge.free]

    @cached_property
    def _outline_arrays(self) -> list[Array]:
        names = "start", "heading", "inward", "length"
        return [np.array([getattr(edge, name) for edge in self._bounds]) for name in names]

    @cached_property
    def cantilevers(self) -> dict[Edge, float]:
        """The supports from most of whose length the panel juts out to a free edge, and how far it does."""
        if self.panel.heads or not any(edge.free for edge in self.outline):
            return {}
        lengths = {
            edge: [own for share in _SAMPLES if (own := self._jut(edge, share))] for edge in self.supports
        }
        return {edge: max(own) for edge, own in lengths.items() if 2 * len(own) > len(_SAMPLES)}

    def _jut(self, root: Edge, share: float) -> float:
        """Zero where the slab spans to another beam, or beams at its sides carry it by a shorter way."""
        origin = root.start + share * (root.end - root.start)
        length, tip = self.ahead(origin, root.inward)
        if tip is None or not tip.free:
            return 0
        beside = [self.ahead(origin + length / 2 * root.inward, sense * root.heading) for sense in (-1, 1)]
        carried = sum(edge is not None and not edge.free for _, edge in beside)
        width = sum(distance for distance, _ in beside)
        return 0 if carried and length > width * _CARRIED[carried] else length

    @cached_property
    def main_axes(self) -> list[int]:
        """Of the bottom bars that span from beam to beam, unless the other way is under half as long."""
        if self.panel.heads:
            return [0, 1]
        spans = {}
        for axis in (0, 1):
            rays = [
                self.ahead(edge.middle, np.eye(2)[axis] * np.sign(edge.inward[axis]))
                for edge in self.supports
                if abs(edge.inward[axis]) > 0.3
            ]
            if lengths := [length for length, far in rays if far and not far.free]:
                spans[axis] = max(lengths)
        return [axis for axis, span in spans.items() if span <= _ONE_WAY * min(spans.values())]


def _edges(side: Edge, beams: list[Bearer], columns: BaseGeometry) -> Iterator[Edge]:
    """One side of a panel, cut where what lies against it changes."""
    if side.length < PLAY:
        return
    ends = np.array([side.start, side.end]) - PLAY / 2 * side.inward
    line = shapely.linestrings(ends)
    if shapely.covers(columns, line):
        yield Edge(side.start, side.end, abuts=True)
        return
    against: list[tuple[float, float, Bearer | None]] = []
    if shapely.intersects(columns, line):
        against += [(*stretch, None) for stretch in side.covered(columns, PLAY / 2)]
    for beam in sorted(beams, key=lambda own: abs(own.heading @ side.inward)):
        if beam.plan.intersects(line):
            alongside = abs(beam.heading @ side.inward) < 0.01
            against += [(*own, beam if alongside else None) for own in side.covered(beam.plan, PLAY / 2)]
    cuts = sorted({0, side.length, *(at for low, high, _ in against for at in (low, high))})
    for start, end in zip(cuts, cuts[1:], strict=False):
        if end - start > 2 * PLAY:
            here = [own for low, high, own in against if low < (start + end) / 2 < high]
            piece = side.part(start, end)
            yield Edge(piece.start, piece.end, here[0] if here else None, bool(here) and here[0] is None)
