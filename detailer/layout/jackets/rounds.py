"""The level bars that carry the meshes round corners, jambs and free ends, and through crossing walls.

Each row of wires lies on a ring round the masonry. Bars bridge whatever the meshes leave of that ring.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Point
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.layout.jackets.faces import rings_of, without
from detailer.layout.jackets.paths import Ring, eased, level_bar, senses
from detailer.layout.jackets.section import ABOVE, BELOW, LANES
from detailer.layout.jackets.sheets import Field
from detailer.layout.jackets.storey import Hole, Storey
from detailer.layout.site import Site
from detailer.model.bars import Role
from detailer.model.geometry import Array, Point2, Z, round_down, round_up, unit
from detailer.model.jackets import Face, Jacket
from detailer.model.masonry import Stretch
from detailer.model.plan import chords, grown

_STEP = 50  # mm to which a lapped leg is rounded up, for fewer marks
_Bar = tuple[Face, Role, Array]


@dataclass(frozen=True)
class _Meshed:
    """A stretch of a ring along which wires are lapped already."""

    start: float
    end: float
    face: Face


def fix_rounds(
    site: Site, storey: Storey, jackets: Mapping[Face, Jacket], fields: Mapping[Face, list[Field]]
) -> None:
    wire, alike = storey.section.wire, defaultdict(list)
    for row in storey.rows:
        faces = tuple(own for own in storey.faces if storey.within([row], storey.foot, storey.head_of(own)))
        cut, lined = [], []
        for wall, own in storey.holes:
            sill, head = storey.foot + own.sill, storey.foot + own.head
            if not (storey.within([row], storey.foot, sill) or storey.within([row], head, storey.top)):
                cut.append((wall, own))
            if sill + BELOW * wire <= row <= head - ABOVE * wire:
                lined.append((wall, own))
        alike[faces, tuple(cut), tuple(lined)].append(row)
    heights: dict[tuple[Face, Role, tuple[Point2, ...]], list[float]] = defaultdict(list)
    for state, rows in alike.items():
        placed: dict[int, list[LineString]] = defaultdict(list)
        for face, role, points in _Row(storey, fields, rows[0], *state).bars():
            line = LineString(points)
            free = (n for n in LANES if not shapely.dwithin(placed[n], line, wire).any())
            placed[lane := next(free, LANES[0])].append(line)
            heights[face, role, tuple(map(tuple, points.round(3).tolist()))] += [
                at + lane * wire for at in rows
            ]
    radius = (en1992.mandrel(wire, site.rules) + wire) / 2
    for (face, role, corners), levels in heights.items():
        if bar := level_bar(site, jackets[face], eased(np.array(corners), radius), wire):
            site.fix(
                jackets[face],
                [bar.moved(Z * at) for at in sorted(levels)],
                role,
                spacing=storey.section.pitch,
            )


@dataclass(frozen=True, eq=False)
class _Row:
    storey: Storey
    fields: Mapping[Face, list[Field]]
    height: float
    faces: Sequence[Face]
    cut: Sequence[Hole]
    lined: Sequence[Hole]  # those of `cut` whose jambs the whole row can go round

    @cached_property
    def masonry(self) -> BaseGeometry:
        return self.storey.masonry - shapely.union_all(
            [wall.box(own.start, own.end) for wall, own in self.cut]
        )

    @cached_property
    def concrete(self) -> BaseGeometry:
        return shapely.union_all([self.storey.plan_of(own, self.cut, self.lined) for own in self.faces])

    @cached_property
    def drillable(self) -> BaseGeometry:
        """Where a drilled bar has cover, also from the openings of walls that have no jacket."""
        section = self.storey.section
        solid = (self.masonry - self.storey.bare_openings) | self.concrete
        return grown(solid, 0.1 - section.cover - section.wire / 2)

    @property
    def shortest(self) -> float:
        """Of a bar's last leg."""
        wire = self.storey.section.wire
        return en1992.mandrel(wire, self.storey.section.rules) / 2 + 6 * wire

    def bars(self) -> Iterator[_Bar]:
        yield from self._through
        for ring in map(Ring, rings_of(grown(self.masonry, self.storey.section.plane))):
            meshed = sorted(self._meshed(ring), key=lambda own: own.start)
            meshed += [_Meshed(own.start + ring.length, own.end + ring.length, own.face) for own in meshed]
            for start, end in ring.stretches_in(self.concrete):
                if end - start < ring.length - 0.1:
                    within = [own for own in meshed if start <= own.start and own.end <= end]
                    yield from self._open_run(ring, start, end, within)
                elif meshed:
                    for before, after in pairwise(meshed[: len(meshed) // 2 + 1]):
                        yield from self._bridge(ring, before, after)
                else:
                    yield from self._hoop(ring)

    def _meshed(self, ring: Ring) -> Iterator[_Meshed]:
        section = self.storey.section
        for face in self.faces:
            chains: list[Stretch] = []
            for start, end, _ in sorted(
                p for own in self.fields[face] if self.height in own.rows for p in own.pieces
            ):
                if chains and chains[-1][1] - start > section.lap - 0.5:
                    first, last = chains.pop()
                    start, end = first, max(end, last)
                chains.append((start, end))
            for chain in chains:
                ends = [Point(face.point(at, section.plane)) for at in chain]
                if all(ring.line.distance(own) < 0.1 for own in ends):
                    low, high = sorted(ring.line.project(own) for own in ends)
                    yield _Meshed(low, high, face)

    @cached_property
    def _through(self) -> list[_Bar]:
        """Straight through a crossing wall, where the same face goes on beyond it."""
        section, found = self.storey.section, []
        reach = section.thickness + section.lap + 10
        for one in (own for own in self.faces if own.nooks[1]):
            line = one.axis, one.side, one.at
            beyond = (
                own for own in self.faces if (own.axis, own.side, own.at) == line and own.start > one.end
            )
            other = min(beyond, key=lambda own: own.start, default=None)
            if not (
                other
                and self.masonry.covers(LineString([one.point(at, 0.5) for at in (one.end, other.start)]))
            ):
                continue
            gaps = [(own.start, own.end) for wall, own in self.cut if wall in (*one.walls, *other.walls)]
            whole = self.storey.extent(one)[0], self.storey.extent(other)[1]
            for low, high in without(whole, gaps):
                if low < one.end - _STEP and high > other.start + _STEP:
                    half = round_up(other.start - one.end + 2 * reach, _STEP) / 2
                    start, end = (
                        max(low, (one.end + other.start) / 2 - half),
                        min(high, (one.end + other.start) / 2 + half),
                    )
                    points = np.array([one.point(at, section.plane) for at in (start, end)])
                    if self.drillable.covers(
                        LineString([one.point(at, section.plane) for at in (one.end, other.start)])
                    ):
                        found.append((one, Role.JUNCTION, points))
        return found

    def _goes_through(self, ring: Ring, at: float, way: int) -> bool:
        """Whether a drilled bar laps the mesh that ends at `at`, and goes on a whole lap in that `way`."""
        lapped = LineString(
            [ring.point(at - way * (self.storey.section.lap - 0.5)), ring.point(at + way * 5)]
        )
        lines = [LineString(points) for *_, points in self._through]
        lap = self.storey.section.lap
        return any(
            own.buffer(0.1).covers(lapped)
            and own.length >= 2 * (lap + self.storey.section.thickness) + (own & self.masonry).length
            for own in lines
        )

    def _lapped(self, ring: Ring, meshed: _Meshed, way: int, other: float) -> float:
        """Where a bar ends that leaves the mesh in one `way` along the ring, for the station `other`."""
        section, edge = self.storey.section, meshed.end if way > 0 else meshed.start
        corners = ring.corners(*sorted((edge, other)))[::way]
        leg = abs(corners[0] - edge) + section.wire / 2 if corners else way * (other - edge) / 2
        wanted = round_up(leg + section.lap, _STEP) - leg
        return edge - way * min(wanted, meshed.end - meshed.start)

    def _bridge(self, ring: Ring, before: _Meshed, after: _Meshed) -> Iterator[_Bar]:
        crossed = self._goes_through(ring, before.end, 1) and self._goes_through(ring, after.start, -1)
        if not (crossed and len(ring.corners(before.end, after.start)) == 1):
            ends = self._lapped(ring, before, 1, after.start), self._lapped(ring, after, -1, before.end)
            points = ring.between(*ends)
            yield before.face, _role(points), points

    def _open_run(self, ring: Ring, start: float, end: float, meshed: Sequence[_Meshed]) -> Iterator[_Bar]:
        """Along a jacket that stops, at a wall which has none."""
        for before, after in pairwise(meshed):
            yield from self._bridge(ring, before, after)
        if end - start < 2 * (self.storey.section.cover + self.shortest):
            return
        (first, head), (last, tail) = self._stop(ring, start, -1), self._stop(ring, end, 1)
        if not meshed:
            if last - first > self.shortest:
                yield from self._ended(ring, first, last, head, tail, None)
            return
        if not self._goes_through(ring, meshed[0].start, -1) and (
            head or first < meshed[0].start - 2 * _STEP
        ):
            yield from self._ended(
                ring, first, self._lapped(ring, meshed[0], -1, first), head, 0, meshed[0].face
            )
        if not self._goes_through(ring, meshed[-1].end, 1) and (tail or last > meshed[-1].end + 2 * _STEP):
            yield from self._ended(
                ring, self._lapped(ring, meshed[-1], 1, last), last, 0, tail, meshed[-1].face
            )

    def _stop(self, ring: Ring, edge: float, way: int) -> tuple[float, float]:
        """The last station of a bar, and how far it goes straight on from there into a drilled hole."""
        section = self.storey.section
        reach = max(section.thickness - section.plane + 1, section.cover + self.shortest)
        if not (near := ring.corners(*sorted((edge + way * 0.1, edge - way * reach)))[::-way]):
            return edge - way * section.cover, 0
        if ring.turns_left(near[0]):
            return near[0], 0
        tip = ring.point(near[0])
        heading = unit(tip - ring.point(near[0] - way * 0.05))
        room = next((high for low, high in chords(self.drillable, tip, heading) if low <= 0 < high), 0)
        depth = min(section.rules["jacket_anchor_depth"], round_down(room - section.plane - 30, 10))
        return near[0], section.plane + depth if depth >= _STEP else 0

    def _ended(
        self, ring: Ring, start: float, end: float, head: float, tail: float, face: Face | None
    ) -> Iterator[_Bar]:
        points = ring.between(start, end)
        points[0] += unit(points[0] - points[1]) * head
        points[-1] += unit(points[-1] - points[-2]) * tail
        yield face or self._nearest(points), Role.JUNCTION if head or tail else _role(points), points

    def _hoop(self, ring: Ring) -> Iterator[_Bar]:
        """Round a pier too narrow for a mesh: two bars, which lap on its longest side and opposite that."""
        longest = int(np.argmax(np.diff(ring.stations).round()))
        middle, half = float(ring.stations[longest : longest + 2].mean()), self.storey.section.lap / 2 + 10
        for first in (middle, middle + ring.length / 2):
            start, end = first - half, first + ring.length / 2 + half
            start = min([start, *(at - self.shortest for at in ring.corners(start, start + self.shortest))])
            end = max([end, *(at + self.shortest for at in ring.corners(end - self.shortest, end))])
            points = ring.between(start, end)
            yield self._nearest(points), Role.U_BAR, points

    def _nearest(self, points: Array) -> Face:
        line = LineString(points)
        return min(self.faces, key=lambda own: round(line.distance(own.box(own.start, own.end, 0, 1))))


def _role(points: Array) -> Role:
    turns = senses(points)
    if any(first > 0 and second > 0 for first, second in pairwise(turns)):
        return Role.U_BAR
    return Role.CORNER if len(turns) else Role.SPLICE
