"""Free edges and openings: U bars that close them, and trimmers along them (EN 1992-1-1 9.3.1.4)."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from shapely import LineString, Point, Polygon

from detailer.codes import en1992
from detailer.codes.materials import BAR_DIAMETERS
from detailer.layout.laps import in_stock_lengths
from detailer.layout.plan import chords, grown
from detailer.layout.site import Site, bent
from detailer.layout.slabs.bottom import FIRST_BAR
from detailer.layout.slabs.fields import Edge, Field
from detailer.layout.slabs.floor import Floor
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.spacing import spread
from detailer.model.bars import Role
from detailer.model.geometry import Array, Z, round_down, round_up
from detailer.model.shape import bar_area

_SHORTEST_EDGE = 250  # mm; a shorter free edge is a nick, or a facet of a round hole
_EDGE_BAR, _OPENING_BAR = 10, 12  # least diameters
_OFFSETS = np.arange(0.0, 160, 5)  # by which a trimmer may move away from its edge


def _point(plan: Array, height: float) -> Array:
    return np.array([*plan, height])


def close_edges(site: Site, floor: Floor, field: Field) -> None:
    for edge in field.free_edges:
        if edge.length >= _SHORTEST_EDGE:
            _u_bars(site, floor, field, edge)


def _u_bars(site: Site, floor: Floor, field: Field, edge: Edge) -> None:
    slab, axis, spacing = field.slab, edge.axis, field.panel.edge.spacing
    top = floor.top_layer(axis)[1]
    for diameter in sorted({field.panel.edge.diameter, BAR_DIAMETERS[0]}, reverse=True):
        low, high = field.bottom_layer(axis)
        # Too thick for the lowest layer, the leg lies on the layer above it.
        bottom = (
            field.bottom_layer(1 - axis)[1] if axis == field.lower_axis and diameter > high - low else low
        )
        if (height := round_down(top - bottom, 1)) >= en1992.mandrel(diameter, site.rules) + 2 * diameter + 2:
            break
    else:
        site.report(
            slab,
            "u_bars",
            field.place,
            "the slab is too thin for U bars at its free edges. Thicken it.",
            "warning",
        )
        return
    inward = np.eye(2)[axis] * math.copysign(1, edge.inward[axis])
    square = abs(edge.inward[axis])
    leg = round_up(2 * slab.thickness + diameter, 50) - diameter / 2
    crown = edge.start + inward * (floor.cover + diameter / 2) / square
    heights = slab.top + top - diameter / 2, slab.top + top - height + diameter / 2
    corners = [
        _point(crown + inward * leg, heights[0]),
        _point(crown, heights[0]),
        _point(crown, heights[1]),
        _point(crown + inward * leg, heights[1]),
    ]
    bar, along = bent(corners, diameter, site.rules), _point(edge.heading, 0)
    inside = grown(floor.covered, -diameter / 2 + 0.1).difference(floor.columns)
    has_room = [
        Blocked.of(*zip(*own, strict=True)) if (own := chords(inside, at, edge.heading)) else Blocked.of()
        for at in (crown, crown + inward * leg)
    ]
    usable = Blocked.by_all([*has_room, Blocked.of([FIRST_BAR], [edge.length - FIRST_BAR])])
    for low, high in zip(usable.starts, usable.ends, strict=True):
        blocked = site.steel.blocked(bar.points, diameter, along, low, high)
        first, last = (blocked.nearest_free(at, low, high) for at in (low, high))
        if first is not None and last is not None:
            run = spread(first, last, spacing / square, site.rules["gap_tolerance"] / square, 30, blocked)
            site.fix(
                slab,
                [bar.moved(at * along) for at in run.positions],
                Role.U_BAR,
                spacing=spacing,
                part=field.index,
            )


def trim_edges(site: Site, floor: Floor, field: Field) -> None:
    """Beside an opening, each face gets two bars; together they make up half of the steel that it cuts."""
    for edge, opening in _trimmed_edges(field):
        diameter = _EDGE_BAR
        if opening:
            width = np.ptp(np.array(opening.exterior.coords) @ edge.inward)
            cut = field.panel.bottom.along(1 - edge.axis).area_per_metre * width / 1000
            diameter = next(
                (d for d in BAR_DIAMETERS if d >= _OPENING_BAR and 2 * bar_area(d) >= cut / 2),
                BAR_DIAMETERS[-1],
            )
        for top in (False, True):
            offset = floor.cover + 25 + diameter / 2
            for _ in range(2 if opening else 1):
                offset = _trimmer(site, floor, field, edge, diameter, offset, top) + diameter + 35


def _trimmed_edges(field: Field) -> Iterator[tuple[Edge, Polygon | None]]:
    """A hole with no edge long enough, such as a round one, is framed by the square round it."""
    trimmed = []
    for edge in (edge for edge in field.free_edges if edge.length >= _SHORTEST_EDGE):
        line = LineString([edge.start, edge.end])
        trimmed.append(next((hole for hole in field.slab.openings if hole.distance(line.centroid) < 1), None))
        yield edge, trimmed[-1]
    for hole in field.slab.openings:
        left, bottom, right, far = hole.bounds
        if hole not in trimmed and hole.distance(field.plan) < 1 and max(right - left, far - bottom) > 150:
            corners = np.array([(left, bottom), (left, far), (right, far), (right, bottom), (left, bottom)])
            sides = (Edge(start, end, None) for start, end in pairwise(corners))
            yield from (
                (e, hole) for e in sides if field.plan.contains(Point((e.start + e.end) / 2 + 150 * e.inward))
            )


def _trimmer(
    site: Site, floor: Floor, field: Field, edge: Edge, diameter: int, offset: float, top: bool
) -> float:
    """Fixes one bar inside the meshes, as near to its edge and its face as it goes; returns its offset."""
    slab, rules = field.slab, site.rules
    inside = (
        grown(floor.covered, -diameter / 2)
        .difference(floor.columns)
        .intersection(grown(field.plan.envelope, 1500))
    )
    low = slab.top + field.bottom_layer(field.lower_axis)[1] + diameter / 2
    high = slab.top + floor.top_layer(floor.upper_axis)[0] - diameter / 2
    past = round_up(en1992.anchorage(diameter, rules), 50)
    best = None
    for extra in _OFFSETS:
        if best and best[0] <= extra:
            break
        origin = edge.start + (offset + extra) * edge.inward
        for start, end in (c for c in chords(inside, origin, edge.heading) if c[0] < edge.length / 2 < c[1]):
            start, end = max(start, -past), min(end, edge.length + past)
            pieces = in_stock_lengths(start, start + round_down(end - start, 10), diameter, rules)
            bars = [
                bent(
                    [
                        _point(origin + at * edge.heading + number % 2 * diameter * edge.inward, 0)
                        for at in piece
                    ],
                    diameter,
                    rules,
                )
                for number, piece in enumerate(pieces)
            ]
            blocked = site.steel.blocked([bar.points for bar in bars], diameter, Z, low, high)
            if (z := blocked.nearest_free(high if top else low, low, high)) is not None:
                cost = extra + 3 * max(abs(z - (high if top else low)) - 12, 0)
                if best is None or cost < best[0]:
                    best = cost, extra, [bar.moved(z * Z) for bar in bars]
    if best is None:
        x, y = (edge.start + edge.end) / 2
        message = f"no room for a Ø{diameter} trimmer along the free edge at ({x:.0f}, {y:.0f}). Thicken the slab, or frame the edge with a beam."
        site.report(slab, "trimmer", field.place, message)
        return offset
    site.fix(slab, best[2], Role.TRIMMER, part=field.index)
    return offset + best[1]
