"""Free edges and openings: closed by U bars, and trimmed along their length."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely import Polygon

from detailer.checks.bond import check_lap
from detailer.checks.legs import Legs, Runs
from detailer.checks.log import PLAY, Severity, Spot
from detailer.checks.places import coordinates
from detailer.checks.slabs.floor import Floor
from detailer.checks.slabs.panels import Bay, Edge
from detailer.checks.space import sides_of
from detailer.codes import en1992
from detailer.codes.materials import BAR_DIAMETERS
from detailer.codes.rules import Rules
from detailer.model.bars import Role
from detailer.model.geometry import Array, frame, to_local
from detailer.model.members import Slab

_NICK = 250  # mm: a shorter free edge needs no steel of its own
_SLEEVE = 150  # mm: the mesh is merely parted round a hole that is no larger
_BAND = 400  # mm from an edge, within which a bar trims it
_U_PLAY = 30  # mm by which the crown of a U bar may lie further in than the cover


def check_free_edges(floor: Floor, bay: Bay) -> None:
    if not bay.free_edges:
        return
    trimmers = Legs.of(bars for slab in floor.slabs for bars in slab.sets if bars.role is Role.TRIMMER)
    for edge in (edge for edge in bay.free_edges if edge.length >= _NICK):
        _check_u_bars(floor, bay, edge)
    for edge, opening in _trimmed_edges(bay):
        _check_trimmers(floor, bay, edge, opening, trimmers)


def openings_of(bay: Bay) -> list[Polygon]:
    return [
        hole
        for hole in bay.slab.openings
        if hole.distance(bay.plan) < PLAY and np.ptp(np.reshape(hole.bounds, (2, 2)), axis=0).max() > _SLEEVE
    ]


def _spot(floor: Floor, bay: Bay, edge: Edge) -> Spot:
    return floor.spot(bay, f"free edge at {coordinates(edge.middle)}")


def _frame(slab: Slab, edge: Edge) -> Array:
    return frame((*edge.start, slab.top), (*edge.heading, 0), (*edge.inward, 0))


def _trimmed_edges(bay: Bay) -> Iterator[tuple[Edge, Polygon | None]]:
    """A hole with only short edges, such as a round one, is trimmed along the square round it."""
    openings, framed = openings_of(bay), []
    for edge in (edge for edge in bay.free_edges if edge.length >= _NICK):
        framed.append(
            next((own for own in openings if own.distance(shapely.Point(edge.middle)) < PLAY), None)
        )
        yield edge, framed[-1]
    for hole in (hole for hole in openings if hole not in framed):
        for side in sides_of(shapely.box(*hole.bounds, ccw=False)):
            edge = Edge(*side)
            if bay.plan.contains(shapely.Point(edge.middle + _SLEEVE * edge.inward)):
                yield edge, hole


def _check_u_bars(floor: Floor, bay: Bay, edge: Edge) -> None:
    """None is asked for in front of a column that stands too near the edge for its legs."""
    slab, rules, spot = bay.slab, floor.log.rules, _spot(floor, bay, edge)
    shortest = 2 * slab.thickness
    stations, legs = [np.array([0, edge.length])], []
    for bars in slab.sets:
        if bars.role is Role.U_BAR and len(bars.shape.corners) == 4:
            x, y, _ = to_local(_frame(slab, edge), bars.corners).transpose(2, 1, 0)
            near = (y[1] > 0) & (y[1] < slab.cover + bars.shape.diameter + _U_PLAY)
            closing = near & (x[1] > 0) & (x[1] < edge.length) & (y[0] - y[1] > abs(x[0] - x[1]) - PLAY)
            stations.append(x[1][closing])
            legs += [min(bars.shape.legs[::2])] * bool(closing.any())
    for low, high in edge.covered(
        floor.columns.buffer(shortest / 2 + 2 * _U_PLAY, join_style="mitre"), -shortest / 2 - slab.cover
    ):
        stations.append(np.arange(low, high, _U_PLAY))
    gap = float(np.diff(np.sort(np.concatenate(stations))).max()) * abs(edge.inward[edge.axis])
    limit = en1992.slab_spacing_limit(slab.thickness, rules, main=False) + rules["gap_tolerance"]
    # Where no U can be bent, the meshes themselves are the edge's steel (9.3.1.4(2)).
    severity: Severity = "error" if has_room_for_bends(bay, rules) else "warning"
    advice = "Add U bars, in a thicker slab if they do not fit"
    spot.at_most("slab.free_edge", "the widest gap in the U bars", gap, limit, advice, severity=severity)
    if legs:
        spot.at_least("slab.free_edge", "the leg of a U bar", min(legs), shortest, "Lengthen it")


def has_room_for_bends(bay: Bay, rules: Rules, *, between_meshes: bool = False) -> bool:
    """For two bends of the thinnest bar, inside the outer layer of each mesh or between the meshes."""
    slab, thinnest = bay.slab, BAR_DIAMETERS[0]
    tops = [
        bars.diameter for own in slab.panels for bars in (own.top.x, own.top.y, own.edge, own.distribution)
    ]
    layers = max(tops) + max(bay.panel.bottom.x.diameter, bay.panel.bottom.y.diameter)
    room = slab.thickness - 2 * slab.cover - layers * (2 if between_meshes else 1)
    return room > en1992.mandrel(thinnest, rules) + 2 * thinnest + PLAY


def _check_trimmers(floor: Floor, bay: Bay, edge: Edge, opening: Polygon | None, trimmers: Legs) -> None:
    slab, spot = bay.slab, _spot(floor, bay, edge)
    runs = trimmers.along(_frame(slab, edge))
    runs = runs[(runs.across > 0) & (runs.across < _BAND) & (runs.end > 0) & (runs.start < edge.length)]
    first, second = runs.laps()
    for one, other in zip(first, second, strict=True):
        good = en1992.good_bond(slab.thickness + runs.height[one], slab.thickness)
        check_lap(spot, "slab", runs, one, other, good=good)
    runs = runs.joined(first, second)
    runs = runs[runs.crossing(edge.length / 2)]
    area = 0.0
    if opening:
        width = np.ptp(shapely.get_coordinates(opening) @ edge.inward)
        area = bay.panel.bottom.along(1 - edge.axis).area_per_metre * width / 2000
    upper = runs.height >= -slab.thickness / 2
    _check_face(floor, bay, edge, runs[upper], "top", 0)
    _check_face(floor, bay, edge, runs[~upper], "bottom", area)


def _check_face(floor: Floor, bay: Bay, edge: Edge, runs: Runs, face: str, area: float) -> None:
    """A short bar is no fault where the others suffice: it may be the end of another edge's trimmer."""
    spot, areas = _spot(floor, bay, edge), np.pi * runs.diameter**2 / 4
    if not len(runs):
        spot.say("slab.trimmers", f"no bar runs along the edge at the {face}. Add one, or a beam")
        return
    advice = "They stand for half of the bars that the opening cuts: add more, or frame it with beams"
    if not spot.at_least(
        "slab.trimmers", f"the area of the {face} trimmers", areas.sum(), area, advice, "mm²"
    ):
        return
    good = en1992.good_bond(bay.slab.thickness + runs.height.max(), bay.slab.thickness)
    needed = runs.needing(en1992.anchorage, floor.log.rules, good=good)
    found = np.array([_past_corners(floor, edge, runs, bar, bay.slab.cover) for bar in range(len(runs))])
    anchored = found >= needed - PLAY
    if not anchored.any() or areas[anchored].sum() < area:
        bar = int(np.argmin(found - needed))
        what = f"the length of a Ø{runs.diameter[bar]:g} trimmer past the corner"
        spot.at_least("slab.trimmers", what, found[bar], needed[bar], "Lengthen it")


def _past_corners(floor: Floor, edge: Edge, runs: Runs, bar: int, cover: float) -> float:
    """The lesser of its lengths past the edge's ends, of those that could be longer."""
    lane = edge.start + runs.across[bar] * edge.inward
    ends = (-1, 0, runs.start[bar]), (1, edge.length, runs.end[bar])
    return min(
        (
            sense * (tip - corner)
            for sense, corner, tip in ends
            if _could_go_on(floor, lane + tip * edge.heading, sense * edge.heading, cover)
        ),
        default=np.inf,
    )


def _could_go_on(floor: Floor, tip: Array, heading: Array, cover: float) -> bool:
    """Whether there is concrete for a bar well ahead of its tip, and no column."""
    ahead = shapely.LineString([tip, tip + 2 * _U_PLAY * heading]).buffer(cover + _U_PLAY / 2)
    return floor.concrete.contains(ahead) and not floor.columns.intersects(ahead)
