"""Trimmers along free edges and round openings, inside the meshes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from shapely import Point, Polygon

from detailer.codes import en1992
from detailer.codes.materials import BAR_DIAMETERS
from detailer.layout.laps import in_stock_lengths
from detailer.layout.site import Bar, Site, bent
from detailer.layout.slabs.edges import SHORTEST_EDGE
from detailer.layout.slabs.fields import Edge, Field
from detailer.layout.slabs.floor import Floor
from detailer.model.bars import Role
from detailer.model.geometry import Array, Z, round_down, round_up
from detailer.model.plan import chords, grown
from detailer.model.shape import bar_area

_EDGE_BAR, _OPENING_BAR = 10, 12  # least diameters, where the slab has room for them
_MOST_BARS = 6  # in one face of one edge
_SLEEVE = 150  # mm: a hole that is no larger needs no trimmers
_OFFSETS = np.arange(0.0, 160, 5)  # by which a trimmer may move away from its edge


@dataclass(frozen=True)
class _Need:
    """In one face of one edge."""

    diameter: int
    count: int
    area: float


def trim_edges(site: Site, floor: Floor, field: Field) -> None:
    edges = list(_trimmed_edges(field))
    thickest = _thickest(floor, field, [edge for edge, _ in edges])
    for top in (False, True):
        # First those that can lie in the mesh's inner layer; the ones that cross them lie inside it.
        outer = floor.upper_axis if top else field.lower_axis
        for edge, opening in sorted(edges, key=lambda pair: pair[0].axis != outer):
            need = _beside(opening, edge, field) if opening else _Need(_EDGE_BAR, 1, 0)
            _trim(site, floor, field, edge, replace(need, diameter=min(need.diameter, thickest)), top)


def _trim(site: Site, floor: Floor, field: Field, edge: Edge, need: _Need, top: bool) -> None:
    """Where a bar finds no room, thinner ones take its place: they may lie in the mesh's own layer."""
    sizes = [diameter for diameter in BAR_DIAMETERS[::-1] if diameter <= need.diameter]
    offset = floor.cover + 25 + need.diameter / 2
    placed: list[int] = []
    while len(placed) < need.count or (sum(map(bar_area, placed)) < need.area and len(placed) < _MOST_BARS):
        for diameter in sizes:
            if taken := _trimmer(site, floor, field, edge, diameter, offset, top):
                offset = taken + diameter + 35
                placed.append(diameter)
                break
        else:
            x, y = (edge.start + edge.end) / 2
            message = (
                f"no room for a Ø{need.diameter} trimmer along the free edge at ({x:.0f}, {y:.0f}). Thicken "
                "the slab, or frame the edge with a beam."
            )
            site.report(field.slab, "trimmer", field.place, message)
            return


def _thickest(floor: Floor, field: Field, edges: list[Edge]) -> int:
    """Trimmers cross at corners, so each face needs two layers of them; three where edges are skew."""
    if any(abs(edge.heading.prod()) > 1e-3 for edge in edges):
        room = (floor.underside - field.bottom_layer(1 - field.lower_axis)[1]) / 6
    else:
        room = (floor.top_layer(floor.upper_axis)[0] - field.bottom_layer(field.lower_axis)[1]) / 4
    return max((diameter for diameter in BAR_DIAMETERS if diameter <= room), default=BAR_DIAMETERS[0])


def _beside(opening: Polygon, edge: Edge, field: Field) -> _Need:
    """Each side of an opening makes up half of the bottom steel that it cuts."""
    width = np.ptp(np.array(opening.exterior.coords) @ edge.inward)
    area = float(field.panel.bottom.along(1 - edge.axis).area_per_metre * width / 2000)
    enough = (d for d in BAR_DIAMETERS if d >= _OPENING_BAR and 2 * bar_area(d) >= area)
    return _Need(next(enough, BAR_DIAMETERS[-1]), 2, area)


def _trimmed_edges(field: Field) -> Iterator[tuple[Edge, Polygon | None]]:
    """A hole with no edge long enough, such as a round one, is framed by the square round it."""
    trimmed = []
    for edge in (edge for edge in field.free_edges if edge.length >= SHORTEST_EDGE):
        middle = Point((edge.start + edge.end) / 2)
        trimmed.append(next((hole for hole in field.slab.openings if hole.distance(middle) < 1), None))
        yield edge, trimmed[-1]
    for hole in field.slab.openings:
        left, bottom, right, far = hole.bounds
        if (
            hole not in trimmed
            and hole.distance(field.plan) < 1
            and max(right - left, far - bottom) > _SLEEVE
        ):
            corners = np.array([(left, bottom), (left, far), (right, far), (right, bottom), (left, bottom)])
            for edge in (Edge(start, end, None) for start, end in pairwise(corners)):
                if field.plan.contains(Point((edge.start + edge.end) / 2 + _SLEEVE * edge.inward)):
                    yield edge, hole


def _trimmer(
    site: Site, floor: Floor, field: Field, edge: Edge, diameter: int, offset: float, top: bool
) -> float | None:
    """Fixes one bar as near to its edge and its face as it goes; returns its offset, if it finds room."""
    slab = field.slab
    inside = grown(floor.covered, -diameter / 2).difference(floor.columns)
    middle = slab.top - slab.thickness / 2
    # It lies inside the outer layer of the mesh, or in that layer if it runs the same way and must.
    if top:
        face = slab.top + floor.top_layer(floor.upper_axis)[0] - diameter / 2
        low, high = middle + 1, slab.top - floor.cover - diameter / 2
    else:
        face = slab.top + field.bottom_layer(field.lower_axis)[1] + diameter / 2
        low, high = slab.top + field.bottom_layer(field.lower_axis)[0] + diameter / 2, middle - 1
    past = round_up(en1992.anchorage(diameter, site.rules, good=field.top_in_good_bond or not top), 50)
    best = None
    for extra in _OFFSETS:
        if best and best[0] <= extra:
            break
        origin = edge.start + (offset + extra) * edge.inward
        for start, end in (c for c in chords(inside, origin, edge.heading) if c[0] < edge.length / 2 < c[1]):
            bars = _line(site, edge, origin, max(start, -past), min(end, edge.length + past), diameter)
            blocked = site.steel.blocked([bar.points for bar in bars], diameter, Z, low, high)
            if (z := blocked.nearest_free(face, low, high)) is not None:
                cost = extra + 3 * max(abs(z - face) - 12, 0)
                if best is None or cost < best[0]:
                    best = cost, extra, [bar.moved(z * Z) for bar in bars]
    if best is None:
        return None
    site.fix(slab, best[2], Role.TRIMMER, part=field.index)
    return offset + best[1]


def _line(site: Site, edge: Edge, origin: Array, start: float, end: float, diameter: int) -> list[Bar]:
    """At height 0. More than one bar, side by side, where the stock is too short."""
    length = round_down(end - start, 10)
    # What rounding takes off comes from an end that the concrete stops, and not from an anchorage.
    start = end - length if end - edge.length > -start else start
    pieces = in_stock_lengths(start, start + length, diameter, site.rules)
    lanes = (origin + number % 2 * diameter * edge.inward for number in range(len(pieces)))
    return [
        bent([(*(lane + at * edge.heading), 0) for at in piece], diameter, site.rules)
        for lane, piece in zip(lanes, pieces, strict=True)
    ]
