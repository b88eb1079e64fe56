"""Corners, T junctions, crossings and free ends of ring beams, in plan."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely

from detailer.drawing.annotation import bar_dots, broken_outline, title
from detailer.drawing.cages.details import DETAIL_SCALE
from detailer.drawing.confined.cages import bars_of, links_of
from detailer.drawing.masonry.walls import axis_of
from detailer.drawing.plans.floors import in_plan
from detailer.drawing.plans.grid import axes_across
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role, Zone
from detailer.model.building import Model
from detailer.model.confined import RingBeam, TieColumn
from detailer.model.geometry import Array
from detailer.model.plan import grown

_REACH = 1150  # mm shown each way
_KINDS = {1: "free_end", 2: "corner", 3: "tee", 4: "crossing"}  # by the number of arms
_PASSING = 0.25  # the line weight of a bar with no leg in the detail, so that a leg under it shows
_ARM = 250  # mm past the other beam, from which a ring beam goes on


@dataclass(frozen=True, eq=False)
class _Junction:
    arms: int
    centre: Array
    rings: tuple[RingBeam, ...]

    @property
    def place(self) -> str:
        ring = self.rings[0]
        return min(ring.supports, key=lambda own: np.hypot(*(in_plan(ring, own.station) - self.centre))).place


def junction_subjects(style: Style) -> list[Subject]:
    kinds: dict[tuple[float, ...], list[_Junction]] = {}
    for own in _junctions(style.model):
        kinds.setdefault((own.arms, *sorted(ring.b for ring in own.rings)), []).append(own)
    drawings = [_drawing(style, kinds[own]) for own in sorted(kinds)]
    notes = ["junctions", "levels", "toothing" if style.model.all(TieColumn) else "bonding"]
    worded = [style.say(f"confined.note_{own}") for own in notes]
    subject = Subject("joints", style.say("confined.junctions"), drawings, worded, DETAIL_SCALE)
    return [subject] if drawings else []


def _junctions(model: Model) -> Iterator[_Junction]:
    for pair in combinations(model.all(RingBeam), 2):
        one, other = pair
        if (
            one.top == other.top
            and abs(one.frame[:3, 0] @ other.frame[:3, 0]) < 0.5
            and (shared := one.plan & other.plan).area > 1
        ):
            arms = sum(
                len(shapely.get_parts(beyond)) for own in pair if (beyond := own.plan - grown(shared, _ARM))
            )
            yield _Junction(max(arms, 2), np.array(shared.centroid.coords[0]), pair)
    for ring in model.all(RingBeam):
        for own in (own for own in ring.sets if own.role is Role.CORNER):
            ends = in_plan(ring, 0), in_plan(ring, ring.length)
            yield _Junction(1, min(ends, key=lambda end: np.hypot(*(own.corners[0, 1, :2] - end))), (ring,))


def _drawing(style: Style, alike: Sequence[_Junction]) -> Drawing:
    junction, view = alike[0], View(style, DETAIL_SCALE)
    top, window = junction.rings[0].top, shapely.box(*(junction.centre - _REACH), *(junction.centre + _REACH))
    rings = [own for own in style.model.all(RingBeam) if own.top == top and own.plan.intersects(window)]
    concrete = shapely.union_all([own.plan for own in rings]).simplify(0)
    broken_outline(view, concrete, window)
    for ring in rings:
        for links in links_of(ring):
            for corners in links.corners[shapely.contains_xy(window, *links.corners[:, 0, :2].T)]:
                low, high = corners[:, :2].min(axis=0), corners[:, :2].max(axis=0)
                view.line([low, np.where(np.arange(2) == axis_of(ring), low, high)], Layer.TIE)
        for own in bars_of(ring):
            _bars(view, ring, own, window, is_named=ring in junction.rings)
    columns = [own for own in style.model.all(TieColumn) if window.contains(own.plan)]
    for column in columns:
        view.outline(column.plan, Layer.HIDDEN)
        for own in bars_of(column):
            bar_dots(view, Plane.plan(top - junction.rings[0].h + 10).crossings(own), own.shape.diameter)
        for own in [own for own in links_of(column) if own.zone is Zone.JOINT][:1]:
            view.line(own.points[0, :, :2], Layer.TIE)
    axes_across(view, (concrete & window).envelope)
    name = style.say(f"confined.{_KINDS[junction.arms]}")
    drawn = ", ".join(f"{own.name} {style.section(own.b, own.h)}" for own in junction.rings)
    lines = [
        style.say("confined.drawn_at", place=style.place(junction.place), level=style.level(top), names=drawn)
    ]
    lines.append(
        style.say(
            "confined.typical_of", places=", ".join(dict.fromkeys(style.place(own.place) for own in alike))
        )
    )
    title(view, name, lines)
    members = dict.fromkeys(ring for own in alike for ring in own.rings)
    return Drawing(f"{name[0].lower()}{name[1:]} {style.place(junction.place)}", [view], list(members))


def _bars(view: View, ring: RingBeam, bars: BarSet, window: shapely.Polygon, *, is_named: bool) -> None:
    """Those of the top face. The ones along y lie under the others, and are dashed."""
    layer = Layer.BAR if axis_of(ring) == 0 and bars.role is not Role.CORNER else Layer.BAR_HIDDEN
    for points, corners in zip(bars.points, bars.corners, strict=True):
        seen = shapely.clip_by_rect(shapely.LineString(points[:, :2]), *window.bounds)
        if bars.role is Role.BOTTOM or not seen.length or corners[0, 2] < bars.corners[:, 0, 2].max() - 1:
            continue
        legs = [
            own
            for own in (corners[1::-1, :2], corners[-2:, :2])
            if abs((own[1] - own[0]) @ ring.frame[:2, 0]) < 1
        ]
        legs = [own for own in legs if window.contains(shapely.LineString(own))]
        view.outline(seen, layer, weight=None if legs or bars.role is Role.CORNER else _PASSING)
        line = (
            shapely.LineString(legs[0]) if legs else max(shapely.get_parts(seen), key=lambda own: own.length)
        )
        tips = shapely.get_coordinates(
            line.interpolate([0.85, 0.7, 0.15, 0.3] if not legs else [0.85, 0.7, 0.55], normalized=True)
        )
        if is_named:
            text = f"Ø{bars.shape.diameter}"
            if legs:
                size = view.style.size(line.length + bars.shape.diameter / 2)
                text += f", {view.style.say('confined.leg', size=size)}"
            view.label(text, tips, mark=view.style.mark(bars.shape), leader=True)
