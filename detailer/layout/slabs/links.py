"""Punching links: single legs on perimeters round a column, with an arm outside each mesh's inner layer."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

import numpy as np
import shapely
from shapely import LineString

from detailer.codes import en1992, punching
from detailer.layout.site import Bar, Site, bent
from detailer.layout.slabs.fields import Field
from detailer.layout.slabs.floor import Floor
from detailer.layout.threading.obstacles import Obstacles
from detailer.model.bars import Role
from detailer.model.geometry import Array, round_up, to_world
from detailer.model.heads import Head, PunchingLinks
from detailer.model.plan import grown

_SIDEWAYS, _RADIALLY = 50, 25  # mm by which a leg may move to miss the meshes
_PAST_BAR = 15  # mm of arm beyond the centre of the bar that it holds
_FOR_TRIMMERS = 75  # mm along a free edge
_TRIES = 60
_MESHES = Role.MESH, Role.TOP, Role.EDGE, Role.BOTTOM, Role.EXTRA, Role.EXTRA_BOTTOM


def fix_links(site: Site, floor: Floor, field: Field) -> None:
    for head in field.panel.heads:
        if head.links:
            _Links(site, floor, field, head, head.links).fix()


@dataclass(frozen=True)
class _Links:
    site: Site
    floor: Floor
    field: Field
    head: Head
    asked: PunchingLinks

    @property
    def axis(self) -> int:
        """Of the arms, which lie between the bars of the outer layers."""
        return self.floor.upper_axis

    @cached_property
    def depth(self) -> float:
        return self.field.slab.thickness + np.mean([self.floor.top_layer(axis) for axis in (0, 1)]).item()

    @cached_property
    def arm(self) -> float:
        """Outside: 10 Ø past the bend (EN 1992-1-1 figure 8.5), and more than a gap of the inner layers."""
        panel, diameter = self.field.panel, self.asked.diameter
        gap = max(mesh.along(1 - self.axis).spacing for mesh in (panel.top, panel.bottom))
        return round_up(max(11 * diameter + en1992.mandrel(diameter, self.site.rules) / 2, gap + 25), 10)

    @cached_property
    def _shapes(self) -> dict[int, Bar]:
        """With the leg at the origin of the plan, by the way that the arms point."""
        slab, half = self.field.slab, self.asked.diameter / 2
        top, bottom = slab.top - self.floor.cover - half, slab.top - slab.thickness + slab.cover + half
        shapes = {}
        for sense in (-1, 1):
            tip = sense * (self.arm - half) * np.eye(2)[self.axis]
            corners = [(*tip, top), (0, 0, top), (0, 0, bottom), (*tip, bottom)]
            shapes[sense] = bent(corners, self.asked.diameter, self.site.rules)
        return shapes

    @cached_property
    def _near(self) -> Array:
        """A box in plan round all the links."""
        return np.reshape(grown(self.head.plan, self.asked.distances[-1] + 2 * self.arm).bounds, (2, 2))

    @cached_property
    def _mesh(self) -> Array:
        """A row for each level leg of the meshes near: its box in plan, its radius, and 1 if on top."""
        slab, rows = self.field.slab, []
        for bars in (bars for bars in self.site.sets_of(slab) if bars.role in _MESHES):
            ends = np.stack([bars.corners[:, :-1], bars.corners[:, 1:]]).reshape(2, -1, 3)
            low, high = ends.min(axis=0), ends.max(axis=0)
            radius, is_top = (
                np.full(len(low), bars.shape.diameter / 2),
                low[:, 2] > slab.top - slab.thickness / 2,
            )
            near = ((low[:, :2] < self._near[1]) & (high[:, :2] > self._near[0])).all(axis=1)
            rows.append(np.column_stack([low[:, :2], high[:, :2], radius, is_top])[near])
        return np.concatenate(rows)

    @cached_property
    def _room(self) -> shapely.Geometry:
        """Where a leg, and the tips of its arms, may be. Arms may enter the column, as the meshes do."""
        near = shapely.box(*self._near.ravel())
        room = grown(self.field.over_heads & near, -self.floor.cover - self.asked.diameter)
        shapely.prepare(room)
        return room

    @cached_property
    def _free_edges(self) -> shapely.MultiLineString:
        return shapely.MultiLineString([[own.start, own.end] for own in self.field.free_edges])

    def fix(self) -> None:
        slab, placed, before = self.field.slab, list[Bar](), np.empty((0, 2))
        steel = self.site.steel.within(
            (*self._near[0], slab.top - slab.thickness), (*self._near[1], slab.top)
        )
        for distance in self.asked.distances:
            spots = self._nominal(distance)
            bars = [bar for spot in spots if (bar := self._place(steel, *spot, distance, before))]
            # A leg with no room near its own place goes wherever else the perimeter has some.
            spare = self._nominal(distance, 4) if len(bars) < len(spots) else []
            while spare and bars and len(bars) < len(spots):
                taken = np.array([_leg_of(bar) for bar in bars])
                spare.sort(key=lambda own: np.linalg.norm(taken - own[0], axis=1).min().round())
                bars += filter(None, [self._place(steel, *spare.pop(), distance, before)])
            bars += self._in_wide_gaps(steel, bars, distance, before)
            if len(bars) < self.asked.legs:
                message = (
                    f"the meshes leave room for only {len(bars)} punching links {distance:g} mm from the "
                    "column. Use fewer and thicker legs, or a wider mesh."
                )
                self.site.report(slab, "spacing", f"column {self.head.place}", message)
            placed += bars
            before = np.reshape([_leg_of(bar) for bar in bars], (-1, 2))
        self.site.fix(slab, placed, Role.PUNCHING, spacing=self.asked.spacing, part=self.field.index)

    def _in_wide_gaps(self, steel: Obstacles, bars: list[Bar], distance: float, before: Array) -> list[Bar]:
        """More legs, where those that had to move have left too much between them."""
        added, widest = list[Bar](), punching.tangential_limit(distance, self.depth) - 5
        for line in self._lines(distance) if bars else ():
            legs = np.asarray(shapely.points([_leg_of(bar) for bar in bars]))
            at = np.sort(shapely.line_locate_point(line, legs[shapely.dwithin(line, legs, _RADIALLY + 2)]))
            if not len(at):
                continue
            # Beyond an open end, the gap is mirrored.
            ends = [*at, at[0] + line.length] if line.is_closed else [-at[0], *at, 2 * line.length - at[-1]]
            spots = _spaced(line, count := math.ceil(line.length / _SIDEWAYS))
            for low, high in (own for own in pairwise(ends) if own[1] - own[0] > widest):
                tries = sorted(
                    np.arange(low + 75, high - 74, _SIDEWAYS), key=lambda own: abs(2 * own - low - high)
                )
                within = (own % line.length for own in tries if line.is_closed or 0 < own < line.length)
                found = (
                    self._place(steel, *spots[int(own / line.length * count)], distance, before)
                    for own in within
                )
                added += islice(filter(None, found), 1)
        return added

    def _place(
        self, steel: Obstacles, spot: Array, heading: Array, distance: float, before: Array
    ) -> Bar | None:
        """The best free link near a spot, which is then in the way of the next."""
        places, senses, costs = self._options(spot, heading, distance, before)
        for _ in range(_TRIES):
            if np.isinf(costs[best := costs.argmin()]):
                break
            bar = self._shapes[int(senses[best])].moved((*places[best], 0))
            if steel.is_free(bar.points, self.asked.diameter):
                steel.add(bar.points, self.asked.diameter)
                return bar
            # What is in the way mostly lies along the arms.
            apart = np.abs(places - places[best])
            costs[(senses == senses[best]) & (apart[:, 1 - self.axis] < 5) & (apart[:, self.axis] < 15)] = (
                np.inf
            )
        return None

    def _lines(self, distance: float) -> list[LineString]:
        whole = self.head.perimeters.at(distance).line & grown(self.field.plan, -self.floor.cover)
        return [own for own in shapely.get_parts(shapely.line_merge(whole)) if own.length > 2 * _SIDEWAYS]

    def _nominal(self, distance: float, times: int = 1) -> list[tuple[Array, Array]]:
        """Even places along what is left of a perimeter in the slab, each with the line's heading there."""
        lines = self._lines(distance)
        widest = punching.tangential_limit(distance - _RADIALLY, self.depth) - 2 * _SIDEWAYS
        counts = [math.ceil(line.length / widest) for line in lines]
        while lines and sum(counts) < self.asked.legs:
            counts[max(range(len(lines)), key=lambda n: round(lines[n].length / counts[n]))] += 1
        return [
            own for line, count in zip(lines, counts, strict=True) for own in _spaced(line, times * count)
        ]

    def _options(
        self, spot: Array, heading: Array, distance: float, before: Array
    ) -> tuple[Array, Array, Array]:
        """Places near a nominal one, each with the way of its arms and its cost."""
        reach = np.arange(-_SIDEWAYS, _SIDEWAYS + 1, 4)
        shifts = np.stack(np.meshgrid(reach, reach), axis=-1).reshape(-1, 2)
        sideways, radial = np.abs(shifts @ heading), np.abs(shifts @ (heading[::-1] * (1, -1)))
        kept = (sideways <= _SIDEWAYS) & (radial <= _RADIALLY)
        places, cost = spot.round() + shifts[kept], (sideways + 2 * radial)[kept]
        on_line = shapely.dwithin(self.head.perimeters.at(distance).line, shapely.points(places), _RADIALLY)
        places, cost = places[on_line], cost[on_line]
        cost = cost + 50 * self._out_of_limits(places, spot, distance, before)
        ranked, clear_of_edges = [], ~shapely.dwithin(self._free_edges, shapely.points(places), _FOR_TRIMMERS)
        for sense in (-1, 1):
            to_bars = self._to_held_bars(places, sense)
            tips = places + sense * self.arm * np.eye(2)[self.axis]
            inside = (
                clear_of_edges
                & shapely.contains_xy(self._room, *places.T)
                & shapely.contains_xy(self._room, *tips.T)
            )
            ranked.append(np.where(inside, (cost + 0.3 * to_bars).round(3), np.inf))
        return np.vstack([places, places]), np.repeat((-1.0, 1.0), len(places)), np.concatenate(ranked)

    def _out_of_limits(self, places: Array, spot: Array, distance: float, before: Array) -> Array:
        """By how much each place is too near the column, or too far from it or from the perimeter before."""
        apart = shapely.distance(self.head.plan, shapely.points(places))
        # Where a perimeter runs out to an edge, its legs are further from the column than its distance.
        apart -= max(self.head.plan.distance(shapely.Point(spot)) - distance, 0)
        if distance == self.asked.first or not len(before):
            low, high = (share * self.depth for share in punching.FIRST_PERIMETER)
        else:
            inner = distance - self.asked.spacing
            nearest = shapely.Point(before[np.linalg.norm(before - spot, axis=1).argmin()])
            actual = inner + np.clip(self.head.plan.distance(nearest) - inner, -_RADIALLY, _RADIALLY)
            low = distance - (5 if distance == self.asked.distances[-1] else _RADIALLY)
            high = actual + punching.RADIAL * self.depth
        return np.maximum(low - apart, 0) + np.maximum(apart - high, 0)

    def _to_held_bars(self, places: Array, sense: int) -> Array:
        """From the leg to the first inner bar under each arm, added up. Infinite if it is in a bar's way."""
        a, b, half = self.axis, 1 - self.axis, self.asked.diameter / 2
        low, high, radius, is_top = (
            self._mesh[:, :2],
            self._mesh[:, 2:4],
            self._mesh[:, 4],
            self._mesh[:, 5] > 0,
        )
        near = ((low < places.max(axis=0) + self.arm) & (high > places.min(axis=0) - self.arm)).all(axis=1)
        low, high, radius, is_top = low[near], high[near], radius[near], is_top[near]
        beside = (places[:, b, None] > low[:, b] - radius - half) & (
            places[:, b, None] < high[:, b] + radius + half
        )
        is_inner, ahead = high[:, a] - low[:, a] < 1, sense * (low[:, a] - places[:, a, None])
        in_bend = (ahead > -radius - half) & (ahead < radius + 3 * half)
        clashing = (beside & np.where(is_inner, in_bend, True)).any(axis=1)
        held = np.where(
            beside & is_inner & (ahead > 0) & (ahead < self.arm - half - _PAST_BAR), ahead, np.inf
        )
        total = sum(held[:, face].min(axis=1, initial=np.inf) for face in (is_top, ~is_top))
        return np.where(clashing, np.inf, total)


def _leg_of(bar: Bar) -> Array:
    return to_world(bar.placement, bar.shape.corners[1])[:2]


def _spaced(line: LineString, count: int) -> list[tuple[Array, Array]]:
    stations = (np.arange(count) + 0.5) * line.length / count
    spots, ahead = (
        shapely.get_coordinates(shapely.line_interpolate_point(line, stations + d)) for d in (0, 5)
    )
    headings = (ahead - spots) / np.linalg.norm(ahead - spots, axis=1, keepdims=True)
    return list(zip(spots, headings, strict=True))
