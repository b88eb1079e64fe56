"""Where a slab is cut for its sections."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely

from detailer.drawing.plans.floors import Floor
from detailer.drawing.plans.runs import ACROSS_ROLES, TOP_ROLES, Bar, Run, bars_of, runs_of
from detailer.drawing.primitives import axes
from detailer.model.bars import Role
from detailer.model.geometry import Array, unit
from detailer.model.members import Slab

_PAST = 350  # mm of slab shown past the ends of a bar
_LONGEST = 4500  # mm
_WIDEST_BEAM = 800  # mm
_HALF_DETAIL = 300  # mm of slab each side of the chair


@dataclass(frozen=True, eq=False)
class Cut:
    name: str
    ends: Array  # in plan; it looks to the left of the way from the first to the second
    enlarged: bool = False


def choose_cuts(floor: Floor, slab: Slab, suffix: str = "") -> list[Cut]:
    """Over an inner support one way and an outer one the other, at a free edge, at a hole and at a chair."""
    runs = runs_of([bars for bars in slab.sets if bars.role in TOP_ROLES])
    runs = runs or runs_of([bars for bars in slab.sets if bars.role is Role.BOTTOM])
    chosen: list[Run] = []
    for role in (Role.TOP, Role.EDGE):
        if others := [run for run in runs if all(run.angle != own.angle for own in chosen)]:
            chosen.append(
                max(others, key=lambda run: (run.first.role is role, not run.stepped, len(run.bars)))
            )
    lines = [_plainest(floor, map(_along, _tried(run))) for run in chosen]
    closing = runs_of([bars for bars in slab.sets if bars.role is Role.U_BAR])
    closing.sort(key=lambda run: -len(run.bars))
    holes = shapely.union_all(slab.openings)
    at_hole = [run for run in closing if shapely.dwithin(holes, shapely.LineString(run.bars[0].ends), _PAST)]
    for run in [run for run in closing if run not in at_hole][:1]:
        lines.append(_plainest(floor, (_to_support(floor, bar) for bar in _tried(run))))
    lines += [_plainest(floor, map(_along, _tried(run))) for run in at_hole[:1]]
    cuts = [Cut(name + suffix, _past_beams(floor, ends)) for name, ends in zip("abcd", lines, strict=False)]
    if cuts:
        reach = np.array([(-_HALF_DETAIL, 0), (_HALF_DETAIL, 0)])
        cuts.append(Cut("abcde"[len(cuts)] + suffix, _among_most_layers(slab, lines) + reach, enlarged=True))
    return cuts


def _past_beams(floor: Floor, ends: Array) -> Array:
    """An end that lies in a beam goes on through it, so that no sliver of one is shown."""
    moved = ends.copy()
    for index, end in enumerate(ends):
        way = unit(end - ends[1 - index])
        for piece in shapely.get_parts(shapely.LineString([end, end + way * _WIDEST_BEAM]) & floor.beam_plan):
            if shapely.dwithin(piece, shapely.Point(end), 1):
                moved[index] = end + way * (piece.length + _PAST / 2)
    return moved


def _tried(run: Run) -> list[Bar]:
    return [run.bars[int(share * len(run.bars))] for share in (0.33, 0.5, 0.66, 0.2, 0.8)]


def _plainest(floor: Floor, cuts: Iterable[Array]) -> Array:
    """The first that does not run along a beam or through a column."""
    bands = {shapely.LineString(ends).buffer(_PAST, cap_style="flat"): ends for ends in cuts}
    return bands[min(bands, key=lambda band: round((band & floor.framing).area / 1e5))]


def _along(bar: Bar) -> Array:
    """Just in front of a bar, and a little past its ends."""
    way, up = axes(bar.angle)
    start = bar.ends[0] - way * _PAST - up * bar.bars.shape.diameter
    return np.array([start, start + way * min(bar.length + 2 * _PAST, _LONGEST)])


def _to_support(floor: Floor, u_bar: Bar) -> Array:
    """From a free edge to beyond the beam behind it, if that is near: a cantilever is shown whole."""
    ends, inner = _along(u_bar), int(u_bar.straight_ends[1])
    way = axes(u_bar.angle)[0] * (1 if inner else -1)
    met = shapely.LineString([ends[1 - inner], ends[1 - inner] + way * _LONGEST]) & floor.beam_plan
    beams = [(shapely.get_coordinates(part) - ends[inner]) @ way for part in shapely.get_parts(met) if part]
    ends[inner] += way * max(0, min((faces.max() + _PAST for faces in beams), default=0))
    return ends


def _among_most_layers(slab: Slab, cuts: list[Array]) -> Array:
    """A chair with top bars both ways round it, clear of the edges and of the other cuts."""
    chairs = [bars.corners[..., :2].mean(axis=1) for bars in slab.sets if bars.role is Role.CHAIR]
    # A part of a plan is given only its own bars, and its cut must not lie in another part.
    panels = [slab.panels[index] for index in sorted({bars.part for bars in slab.sets})]
    places = np.vstack(chairs or [panel.plan.representative_point().coords for panel in panels])
    points = shapely.points(places)
    edges = shapely.union_all([panel.plan.boundary for panel in slab.panels])
    worth = 10 * np.minimum(shapely.distance(points, edges) / (2 * _HALF_DETAIL), 1)
    worth += np.minimum(shapely.distance(points, shapely.MultiLineString(cuts)) / _LONGEST, 0.5)
    for roles in (TOP_ROLES, ACROSS_ROLES):
        lines = [
            shapely.LineString(b.ends) for bars in slab.sets if bars.role in roles for b in bars_of(bars)
        ]
        near = shapely.STRtree(lines).query(points, "dwithin", _HALF_DETAIL)[0]
        worth += np.minimum(np.bincount(near, minlength=len(places)), 2)
    return places[np.argmax(worth.round(3))]
