"""Trimmers along free edges and round openings, inside the meshes."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from shapely import Point, Polygon

from detailer.codes import en1992
from detailer.codes.materials import BAR_DIAMETERS
from detailer.layout.laps import in_stock_lengths
from detailer.layout.plan import chords, grown
from detailer.layout.site import Bar, Site, bent
from detailer.layout.slabs.edges import SHORTEST_EDGE
from detailer.layout.slabs.fields import Edge, Field
from detailer.layout.slabs.floor import Floor
from detailer.model.bars import Role
from detailer.model.geometry import Array, Z, round_down, round_up
from detailer.model.shape import bar_area

_EDGE_BAR, _OPENING_BAR = 10, 12  # least diameters, where the slab has room for them
_MOST_BARS = 5  # in one face of one edge
_SLEEVE = 150  # mm: a hole that is no larger needs no trimmers
_OFFSETS = np.arange(0.0, 160, 5)  # by which a trimmer may move away from its edge


def trim_edges(site: Site, floor: Floor, field: Field) -> None:
    edges = list(_trimmed_edges(field))
    thickest = _thickest(floor, field, [edge for edge, _ in edges])
    for edge, opening in edges:
        diameter, count = (
            _beside(opening, edge, field, thickest) if opening else (min(_EDGE_BAR, thickest), 1)
        )
        for top in (False, True):
            # A thinner bar may lie in the mesh's own layer, and so pass over the bars of a beam.
            may_thin = top or opening is None
            sizes = [own for own in BAR_DIAMETERS[::-1] if own == diameter or (own < diameter and may_thin)]
            _trim_face(site, floor, field, edge, sizes, count, top)


def _trim_face(
    site: Site, floor: Floor, field: Field, edge: Edge, sizes: list[int], count: int, top: bool
) -> None:
    offset = floor.cover + 25 + sizes[0] / 2
    for _ in range(count):
        for diameter in sizes:
            if taken := _trimmer(site, floor, field, edge, diameter, offset, top):
                offset = taken + diameter + 35
                break
        else:
            x, y = (edge.start + edge.end) / 2
            message = (
                f"no room for a Ø{sizes[0]} trimmer along the free edge at ({x:.0f}, {y:.0f}). Thicken the "
                "slab, or frame the edge with a beam."
            )
            site.report(field.slab, "trimmer", field.place, message)


def _thickest(floor: Floor, field: Field, edges: list[Edge]) -> int:
    """Trimmers cross at corners, so each face needs two layers of them; three where edges are skew."""
    if any(abs(edge.heading.prod()) > 1e-3 for edge in edges):
        room = (floor.underside - field.bottom_layer(1 - field.lower_axis)[1]) / 6
    else:
        room = (floor.top_layer(floor.upper_axis)[0] - field.bottom_layer(field.lower_axis)[1]) / 4
    return max((diameter for diameter in BAR_DIAMETERS if diameter <= room), default=BAR_DIAMETERS[0])


def _beside(opening: Polygon, edge: Edge, field: Field, thickest: int) -> tuple[int, int]:
    """The diameter and number of the bars in each face, to make up half of the bottom steel that is cut."""
    width = np.ptp(np.array(opening.exterior.coords) @ edge.inward)
    area = field.panel.bottom.along(1 - edge.axis).area_per_metre * width / 2000
    diameter = next((d for d in BAR_DIAMETERS if d >= _OPENING_BAR and 2 * bar_area(d) >= area), thickest)
    diameter = min(diameter, thickest)
    return diameter, min(max(math.ceil(area / bar_area(diameter)), 2), _MOST_BARS)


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
