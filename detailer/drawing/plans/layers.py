"""Sections through a slab at its supports, which show the order of its layers."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import bar_dots, broken_outline, label_after, label_width, level_mark, title
from detailer.drawing.placing import spread_out
from detailer.drawing.plans.callouts import layer_tag
from detailer.drawing.plans.cut_steel import BEHIND, cut_bars, draw_cage, seen_bar
from detailer.drawing.plans.cuts import Cut
from detailer.drawing.plans.floors import Floor, solids_near
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array
from detailer.model.members import Slab

_LABEL = 24  # on paper, from one label to the next


def draw_layers(style: Style, floor: Floor, slab: Slab, cut: Cut) -> View:
    view, way = View(style, 20), cut.ends[1] - cut.ends[0]
    plane = Plane.upright((*cut.ends[0], floor.top), (*way, 0))
    # Short of its ends, which may lie exactly on the face of a beam.
    window = shapely.box(3, -1e4, float(np.hypot(*way)) - 3, 100)
    line = shapely.LineString(cut.ends)
    concrete = plane.cut(solids_near([*floor.beams, *floor.slabs], line))
    broken_outline(view, concrete, window)
    left, _, right, _ = (concrete & window).bounds
    beams = {b: plane.cut(b.solids) & window for b in floor.beams if b.plan.intersects(line)}
    met = sorted((beam for beam in beams if beams[beam].area), key=lambda beam: beams[beam].bounds)
    for beam in met:
        draw_cage(view, plane, beam, window)
    _slab_bars(
        view, plane, _near(floor.slabs, line), window, shapely.union_all([beams[beam] for beam in met])
    )
    start, _, end, _ = plane.cut(solids_near([slab], line)).intersection(window).bounds
    x, outward = (start, -6) if start < left + 1 else (end, 8)
    view.dimension((x, 0), (x, -slab.thickness), (x + view.paper(outward), 0), extend=True)
    # Past the labels, whose leaders may fan out beyond the concrete.
    beyond = view.bounds[2] + view.paper(3)
    level_mark(view, (beyond, 0), floor.top)
    view.guide([(right + view.paper(1), 0), (beyond + view.paper(3), 0)], Layer.DIMENSION)
    # By size, since the beams' names and steel may differ between the levels that one slab serves.
    names = ", ".join(style.section(beam.b, beam.h) for beam in met)
    title(
        view, style.say("sheet.section", name=cut.name), [style.say("plans.through", beams=names)] * bool(met)
    )
    return view


def draw_order(style: Style, slab: Slab, cut: Cut) -> View:
    """A piece of slab round a chair, large enough to tell the layers apart."""
    view, way = View(style, 5), cut.ends[1] - cut.ends[0]
    plane = Plane.upright((*cut.ends[0], slab.top), (*way, 0))
    window = shapely.box(0, -1e4, float(np.hypot(*way)), 100)
    line = shapely.LineString(cut.ends)
    concrete = plane.cut(solids_near([slab], line))
    broken_outline(view, concrete, window)
    left, _, right, _ = (concrete & window).bounds
    for bars in (bars for bars in slab.sets if bars.role is Role.CHAIR):
        off = np.hypot(*(bars.corners[..., :2].mean(axis=1) - cut.ends.mean(axis=0)).T)
        for index in np.flatnonzero(off < 1):
            view.line(plane.project(bars.points[index]), Layer.BAR)
            corners = plane.project(bars.corners[index])
            leg = max((corners[1:-2] + corners[2:-1]) / 2, key=lambda middle: middle[0])
            tip = np.array([right + view.paper(5), leg[1]])
            view.arrow(tip, leg)
            text = style.say("plans.chair", diameter=bars.shape.diameter)
            label_after(view, text, style.mark(bars.shape), tip)
    faces = [0.0, -slab.thickness, *_slab_bars(view, plane, _near([slab], line), window, Polygon())]
    view.chain([(left, z) for z in faces], (left - view.paper(6), 0), 90, extend=True)
    view.dimension((left, 0), (left, -slab.thickness), (left - view.paper(15), 0))
    title(view, style.say("plans.layers", section=style.say("sheet.section", name=cut.name)))
    return view


def _near(slabs: Sequence[Slab], line: BaseGeometry) -> list[tuple[Slab, BarSet]]:
    """The bars of the meshes that a section along a line may show."""
    low, high = np.reshape(line.buffer(BEHIND).bounds, (2, 2))
    return [
        (slab, bars)
        for slab in slabs
        for bars in slab.sets
        if bars.role not in (Role.CHAIR, Role.PUNCHING)
        and (bars.corners[..., :2].max(axis=(0, 1)) > low).all()
        and (bars.corners[..., :2].min(axis=(0, 1)) < high).all()
    ]


def _slab_bars(
    view: View, plane: Plane, meshes: Sequence[tuple[Slab, BarSet]], window: Polygon, beams: BaseGeometry
) -> list[float]:
    """Returns the heights of the steel's outer faces. Labels keep off the `beams`.

    Like bars of one layer get one label, with the mark of those that the section shows most of.
    """
    style, faces = view.style, []
    shown: dict[tuple[bool, str, Role], tuple[float, str, Array]] = {}
    for slab, bars in meshes:
        line, dots = seen_bar(plane, bars, window), cut_bars(plane, bars, window)
        if line.length and bars.shape.diameter > view.paper(1):
            view.outline(line.buffer(bars.shape.diameter / 2, cap_style="flat"), Layer.BAR)
        else:
            view.outline(line, Layer.BAR)
        bar_dots(view, dots, bars.shape.diameter)
        if line.length:
            dots = shapely.get_coordinates(line.interpolate([0.3, 0.7, 0.15, 0.85, 0.5], normalized=True))
        if len(dots):
            faces += [dots[0, 1] + way * bars.shape.diameter / 2 for way in (-1, 1)]
            spacing = f"/{style.size(bars.spacing)}" if bars.spacing else ""
            text = f"Ø{bars.shape.diameter}{spacing}\n{layer_tag(style, slab, bars)}".strip()
            key = bool(dots[0, 1] > -slab.thickness / 2), text, bars.role
            amount = round(line.length) or len(dots)
            if key not in shown or amount > shown[key][0]:
                shown[key] = amount, style.mark(bars.shape), dots
    thickest = max((slab.thickness for slab, _ in meshes), default=0)
    for upper in (True, False):
        own = {(mark, text): dots for (face, text, _), (_, mark, dots) in shown.items() if face == upper}
        if own:
            _call_out(view, own, view.paper(10) if upper else -thickest - view.paper(9), beams)
    return [min(faces), max(faces)] if faces else []


def _call_out(view: View, places: Mapping[tuple[str, str], Array], row: float, beams: BaseGeometry) -> None:
    """Labels in a row, each led from the point of its bars that lies furthest from the other leaders."""
    chosen: dict[tuple[str, str], Array] = {}
    for key in sorted(places, key=lambda key: len(places[key])):
        points = places[key]
        others = np.array([point[0] for point in chosen.values()] or [np.inf])
        room = np.minimum(np.abs(points[:, :1] - others).min(axis=1), view.paper(_LABEL))
        chosen[key] = points[np.argmax(room - np.abs(points[:, 0] - points[:, 0].mean()) / 100)]
    order = sorted(chosen, key=lambda key: chosen[key][0])
    stations = spread_out([chosen[key][0] for key in order], view.paper(_LABEL))
    widths = np.array([max(map(label_width, text.split("\n"))) for _, text in order])
    starts = np.array(stations) - view.paper(4)
    boxes = shapely.box(starts, row - view.paper(9), starts + view.scale * (widths + 3), row)
    if row < 0 and shapely.dwithin(boxes, beams, view.paper(1)).any():
        row = beams.bounds[1] - view.paper(3)
    for (mark, text), station in zip(order, stations, strict=True):
        view.arrow((station, row), chosen[mark, text])
        middle = station + view.paper(max(map(label_width, text.split("\n"))) / 2 - 2.7)
        view.label(text, (middle, row), mark=mark, side=1 if row > 0 else -1)
