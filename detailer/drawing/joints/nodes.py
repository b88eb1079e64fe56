"""The places where beams meet a column or each other, and which of them one detail can stand for."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.plans.floors import in_plan, square_axis
from detailer.model.bars import BarSet, Note, Role
from detailer.model.building import Model
from detailer.model.geometry import Array, to_local
from detailer.model.members import Beam, Bearing, Column, Lift, Member
from detailer.model.spiral import Spiral

REACH = 300  # mm of each beam that a detail shows
RISE = 220  # mm of column above and below
_NESTED = 60  # mm; layers further apart than this are not in each other's way
_FORMS = {1: "end", 2: "corner", 3: "edge"}


@dataclass(frozen=True, eq=False)
class Bar:
    member: Member
    of: BarSet
    index: int

    @property
    def corners(self) -> Array:
        return self.of.corners[self.index]

    @cached_property
    def points(self) -> Array:
        placement = self.of.placements[self.index]
        return self.of.shape.points @ placement[:3, :3].T + placement[:3, 3]

    @property
    def is_link(self) -> bool:
        return self.of.role in (Role.HOOP, Role.INNER_TIE, Role.SIDE_TIE)

    @property
    def is_spiral(self) -> bool:
        return isinstance(self.of.shape, Spiral)


class _Steel:
    """Finds a member's bars by place."""

    def __init__(self, sets: Sequence[BarSet]) -> None:
        self._bars = [(bars, index) for bars in sets for index in range(bars.count)]
        none = np.empty((0, 3))
        self._low = np.vstack([none, *(bars.corners.min(axis=1) for bars in sets)])
        self._high = np.vstack([none, *(bars.corners.max(axis=1) for bars in sets)])

    def within(self, box: Array) -> list[tuple[BarSet, int]]:
        near = ((self._high > box[0]) & (self._low < box[1])).all(axis=1)
        return [self._bars[index] for index in np.flatnonzero(near)]


_steel: WeakKeyDictionary[Member, _Steel] = WeakKeyDictionary()


def _bars_within(member: Member, box: Array) -> list[Bar]:
    if member not in _steel:
        _steel[member] = _Steel(member.sets)
    return [Bar(member, *own) for own in _steel[member].within(box)]


@dataclass(frozen=True, eq=False)
class Node:
    host: Column | Beam
    lift: Lift | None  # of a column
    beams: tuple[Beam, ...]  # with the host, if that is a beam
    place: str
    core: BaseGeometry  # in plan: what its members share

    @property
    def members(self) -> list[Member]:
        return list(dict.fromkeys([self.host, *self.beams]))

    @cached_property
    def top(self) -> float:
        return max(beam.top for beam in self.beams)

    @cached_property
    def bottom(self) -> float:
        return min(beam.top - beam.h for beam in self.beams)

    @cached_property
    def origin(self) -> Array:
        return np.array([*self.core.centroid.coords[0], self.top])

    @cached_property
    def box(self) -> Array:
        """The low corner and the high one of what a detail shows."""
        plan = np.reshape(self.core.bounds, (2, 2)) + [[-REACH], [REACH]]
        return np.column_stack([plan, [self.bottom - RISE, self.top + RISE]])

    @cached_property
    def window(self) -> Polygon:
        return shapely.box(*self.box[:, :2].ravel())

    @cached_property
    def bars(self) -> list[Bar]:
        return [bar for member in self.members for bar in _bars_within(member, self.box)]

    def faces(self, beam: Beam) -> tuple[float, float]:
        """The stations of a beam between which it is in the core."""
        along = (shapely.get_coordinates(self.core) - beam.frame[:2, 3]) @ beam.frame[:2, 0]
        return float(along.min()), float(along.max())

    @cached_property
    def arms(self) -> list[tuple[Beam, int]]:
        """Each beam that leaves the core, with -1 backwards or 1 forwards."""
        arms = []
        for beam in self.beams:
            start, end = self.faces(beam)
            arms += [(beam, -1)] * (beam.spans[0].start < start - 1)
            arms += [(beam, 1)] * (beam.spans[-1].end > end + 1)
        return arms

    @property
    def early_bars(self) -> list[Bar]:
        """Beam bars with a leg in this column below its joint, where it is cast first."""
        marked = (bar for bar in self.bars if Note.BELOW_SOFFIT in bar.of.notes)
        low = ((bar, bar.corners[bar.corners[:, 2] < self.bottom]) for bar in marked)
        return [bar for bar, ends in low if shapely.contains_xy(self.core, ends[:, 0], ends[:, 1]).any()]

    @cached_property
    def lines(self) -> list[list[Beam]]:
        """Its beams, with parallel ones together; those along x first, then y, then skew ones."""
        lines: dict[int, list[Beam]] = {}
        for beam in self.beams:
            lines.setdefault(bearing_of(beam), []).append(beam)
        return [lines[angle] for angle in sorted(lines, key=lambda angle: (angle % 90 > 0, angle))]

    def layers(self, beam: Beam, role: Role) -> list[float]:
        """The heights of the axes of a beam's top or bottom bars at the core, from the face inwards."""
        return sorted({z for _, z in self.lanes(beam, role)}, reverse=role is Role.TOP)

    def lanes(self, beam: Beam, role: Role) -> set[tuple[int, float]]:
        """Where such bars run in the core: y in the beam's frame, and the height."""
        return self._lanes[beam, role]

    @cached_property
    def _lanes(self) -> dict[tuple[Beam, Role], set[tuple[int, float]]]:
        return {(b, role): self._find_lanes(b, role) for b in self.beams for role in (Role.TOP, Role.BOTTOM)}

    def _find_lanes(self, beam: Beam, role: Role) -> set[tuple[int, float]]:
        start, end = self.faces(beam)
        found = set()
        for bar in (bar for bar in self.bars if bar.member is beam and bar.of.role is role):
            legs = [
                (min(max(a[0], b[0]), end + 1) - max(min(a[0], b[0]), start - 1), a[1], a[2])
                for a, b in pairwise(to_local(beam.frame, bar.corners).tolist())
                if math.dist(a[1:], b[1:]) < 0.5 < abs(a[0] - b[0])
            ]
            if legs and max(legs)[0] > 0:
                _, y, z = max(legs)
                found.add((round(y + 1e-3), beam.top + round(z + 1e-3)))
        return found

    def order(self, role: Role) -> list[list[Beam]]:
        """Its lines from the face inwards. None where their layers do not meet."""
        sign = -1 if role is Role.TOP else 1
        depths = [[sign * z for beam in line for z in self.layers(beam, role)] for line in self.lines]
        rows = [(own, line) for own, line in zip(depths, self.lines, strict=True) if own]
        rows.sort(key=lambda row: min(row[0]))
        meet = any(min(inner[0]) - max(outer[0]) < _NESTED for outer, inner in pairwise(rows))
        return [line for _, line in rows] if meet else []

    @cached_property
    def kind(self) -> tuple[str, ...]:
        """Keys of the wording: its form, then what else sets it apart."""
        form = _FORMS.get(len(self.arms), "inner")
        if form == "corner" and len(self.lines) == 1:
            form = "through"
        ways = [beam.frame[:2, 0] for beam in self.beams]
        if self.lift and not self.lift.circular:
            ways.append(np.array([np.cos(self.lift.angle), np.sin(self.lift.angle)]))
        skew = any(0.02 < abs(a @ b) < 0.9998 for a, b in combinations(ways, 2))
        if not (self.lift and isinstance(self.host, Column)):
            return (f"on_beam_{form}", *["skew"] * skew)
        above = [lift for lift in self.host.lifts if abs(lift.bottom - self.top) < 1]
        traits = {
            "landing": all(beam.landing for beam in self.beams),
            "roof": abs(self.host.lifts[-1].top - self.top) < 1,
            "skew": skew,
            "round": self.lift.circular,
        }
        traits["step"] = bool(above) and abs(above[0].plan.area - self.lift.plan.area) > 1
        return (form, *(trait for trait, holds in traits.items() if holds))

    @cached_property
    def crowding(self) -> tuple[int, int]:
        """At how many faces its layers meet, and then how much steel it has."""
        faces = sum(bool(self.order(role)) for role in (Role.TOP, Role.BOTTOM))
        return faces, sum(bar.of.shape.diameter**2 for bar in self.bars if not bar.is_link)

    @property
    def marks(self) -> Hashable:
        return frozenset(Counter(bar.of.shape for bar in self.bars).items())

    @property
    def likeness(self) -> Hashable:
        """Equal for the same concrete with the same marks in the same places, to the millimetre, unturned.

        Corners outside the box are drawn in to it along their member's axes, so that only it counts.
        """
        low, high = self.box - self.origin
        high[:2] = np.abs([low[:2], high[:2]]).max()
        low[:2] = -high[:2]
        found: Counter[Hashable] = Counter()
        for bar in self.bars:
            turn = bar.member.frame[:3, :3]
            near = np.clip((bar.corners - self.origin) @ turn, low, high) @ turn.T
            found[bar.of.shape, _rounded(near)] += 1
        for plan, depth in [(self.core, 0), *((beam.plan & self.window, beam.h) for beam in self.beams)]:
            found[depth, _rounded(shapely.get_coordinates(plan) - self.origin[:2])] += 1
        return frozenset(found.items())


def _rounded(points: Array) -> Hashable:
    return frozenset(map(tuple, np.round(points + 0.013).tolist()))


def bearing_of(beam: Beam) -> int:
    """Degrees from x, whichever way the beam is given."""
    return round(float(np.degrees(np.arctan2(beam.frame[1, 0], beam.frame[0, 0])))) % 180


def nodes_of(model: Model) -> list[Node]:
    beams = {beam.key: beam for beam in model.all(Beam)}
    nodes = []
    for column in model.all(Column):
        for lift, joint in ((own, at) for own in column.lifts for at in own.joints if at.beams):
            own = tuple(beams[key] for key in joint.beams)
            nodes.append(Node(column, lift, own, column.place, lift.plan))
    for place, own, core in _on_beams(beams):
        nodes.append(Node(own[0], None, own, place, core))
    return nodes


def _on_beams(beams: dict[str, Beam]) -> Iterator[tuple[str, tuple[Beam, ...], BaseGeometry]]:
    met: dict[tuple[str, str], list[tuple[Beam, float]]] = {}
    for beam in beams.values():
        for support in beam.supports:
            if support.bearing is Bearing.BEAM and support.on:
                met.setdefault((support.on, support.place), []).append((beam, support.station))
    for (key, place), carried in met.items():
        host = beams[key]
        # A carried beam may stop short of the far face, but the joint is the whole width of its host.
        bands = [
            shapely.LineString([in_plan(beam, station + way * (host.b + beam.b)) for way in (-1, 1)]).buffer(
                beam.b / 2, cap_style="flat"
            )
            for beam, station in carried
        ]
        if (core := shapely.union_all(bands) & host.plan).area:
            yield place, (host, *(beam for beam, _ in carried)), core


@dataclass(frozen=True, eq=False)
class Family:
    """Joints of one kind, whose layers cross in one order. The commonest of the most crowded is drawn."""

    drawn: Node
    alike: list[Node]  # the drawing is true of these, the drawn one included
    others: list[Node]


def families_of(model: Model) -> list[Family]:
    families = []
    for nodes in _grouped(nodes_of(model)):
        most = max(node.crowding for node in nodes)
        alike = _commonest([node for node in nodes if node.crowding == most], lambda node: node.marks)
        alike = _commonest(alike, lambda node: node.likeness)
        families.append(Family(alike[0], alike, [node for node in nodes if node not in alike]))
    return families


def _commonest(nodes: Sequence[Node], key: Callable[[Node], Hashable]) -> list[Node]:
    groups: dict[Hashable, list[Node]] = {}
    for node in nodes:
        groups.setdefault(key(node), []).append(node)
    return max(groups.values(), key=len)


def _grouped(nodes: Sequence[Node]) -> list[list[Node]]:
    """By kind and order of layers. A joint whose layers do not meet goes with any order."""
    orders = {
        node: tuple(tuple(_way(node, line) for line in node.order(role)) for role in (Role.TOP, Role.BOTTOM))
        for node in nodes
    }
    groups: list[list[Node]] = []
    for node in sorted(nodes, key=lambda node: -sum(map(bool, orders[node]))):
        for group in groups:
            pairs = zip(orders[node], orders[group[0]], strict=True)
            if node.kind == group[0].kind and all(own in (other, ()) for own, other in pairs):
                group.append(node)
                break
        else:
            groups.append([node])
    return sorted(groups, key=lambda group: (not group[0].lift, group[0].kind[1:], -len(group[0].arms)))


def _way(node: Node, line: Sequence[Beam]) -> Hashable:
    return square_axis(line[0].frame[:2, 0]) if node.lift else node.host in line
