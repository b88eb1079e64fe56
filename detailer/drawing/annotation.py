"""The signs that all plates share."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from detailer.drawing import library
from detailer.drawing.labels import MARK_GAP, bubble_width
from detailer.drawing.lettering import HEADING, NORMAL, SMALL, printable, text_width
from detailer.drawing.primitives import Layer, axes, reading_angle
from detailer.drawing.projection import Plane
from detailer.drawing.view import View
from detailer.model.bars import BarSet
from detailer.model.building import Model
from detailer.model.geometry import Array, unit
from detailer.model.shape import Shape
from detailer.schedule.cranks import crank_offsets

_SHARES = np.array([0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9])
_SMALLEST_DOT = 0.5  # radius on paper
_SMALLEST_CRANK = 1.2  # on paper
_ZIGZAG = np.array([(-0.6, 0), (-0.3, 0.9), (0.3, -0.9), (0.6, 0)])  # on paper, along a break line and across
_OBLIQUE = np.array([[1, 0], [0, 1], [0.35, 0.6]])  # how a bar bent in two planes is laid on the page


def along(start: ArrayLike, end: ArrayLike) -> Array:
    """Anchors for a label on a line: the middle first, then outwards."""
    return np.outer(1 - _SHARES, np.asarray(start, float)) + np.outer(_SHARES, np.asarray(end, float))


def axis(view: View, name: str, start: ArrayLike, end: ArrayLike, *, both: bool = False) -> None:
    """A grid line with its bubble past `end`, or past both ends."""
    ends = np.array([start, end], float)
    view.line(ends, Layer.AXIS)
    radius = library.block("axis").corners.max() * library.block_size("axis", {"AXIS": name})
    outward = unit(ends[1] - ends[0]) * view.paper(radius)
    view.symbol("axis", ends[1] + outward, {"AXIS": name})
    if both:
        view.symbol("axis", ends[0] - outward, {"AXIS": name})


def axis_across(model: Model, heading: Array, at: Array) -> str | None:
    """The axis through `at` and square to `heading`; empty with none, and None if that is skew."""
    for index, grid in enumerate((model.grid_x, model.grid_y)):
        if abs(heading[index]) > 1 - 1e-6:
            return next((name for name, place in grid.items() if abs(place - at[index]) < 1), "")
    return None


def level_mark(view: View, at: ArrayLike, height: float, *, plan: bool = False) -> None:
    """A triangle standing on `at` in a section, or a box round it in a plan."""
    view.symbol("plan_level" if plan else "level", at, {"LEVEL": view.style.level(height)})


def section_mark(view: View, name: str, start: ArrayLike, end: ArrayLike) -> None:
    """Strokes outside `start` and `end`. The section looks to the left of the way from one to the other."""
    ends = np.array([start, end], float)
    way = unit(ends[1] - ends[0])
    angle = float(np.degrees(np.arctan2(way[1], way[0])))
    for at, outward in zip(ends, (-way, way), strict=True):
        middle = at + outward * view.paper(2)
        view.symbol("section", middle, angle=angle)
        steps = np.array([(0, -3), (0, 5), (1, -3), (1, 5), (4.5, 0)]) * view.scale
        view.label(name, middle + steps @ [outward, axes(angle)[1]], side=0)


def label_width(text: str) -> float:
    """On paper, of a bar mark and its text."""
    return float(np.ptp(library.block("bar_mark").corners)) + MARK_GAP + text_width(text)


def label_after(view: View, text: str, mark: str, start: ArrayLike) -> None:
    """To the right of the end of a leader."""
    view.label(text, np.add(start, (view.paper(label_width(text) / 2 + 0.5), 0)), mark=mark, side=0)


def marks_after(view: View, text: str, marks: Sequence[str], start: ArrayLike) -> None:
    """Several marks in a row and then the text, at the end of a leader that has room kept for them."""
    x, y = np.asarray(start, float)
    for mark in marks:
        bubble = view.paper(bubble_width(mark) + 0.3)
        view.symbol("bar_mark", (x + bubble / 2, y), {"MARK": mark})
        x += bubble
    view.text(text, (x + view.paper(0.7), y - view.paper(NORMAL / 2)))


def title(
    view: View, text: str, lines: Sequence[str] = (), *, over: float | None = None, width: float = 70
) -> None:
    """Heads a finished view with its name and scale, and any further lines.

    It stands `over` a height, if given, to line up with its neighbours. Lines wrap at no less than `width`.
    """
    left, _, right, top = view.bounds
    top, room = top if over is None else max(top, over), max(width, min(220, (right - left) / view.scale))
    heading = View(view.style, 1)
    length = text_width(printable(text), HEADING)
    heading.text(text, (0, 1.5), HEADING)
    heading.line([(0, 0), (length, 0)], Layer.CUT)
    if view.scale > 1:
        heading.text(f"1:{view.scale}", (length + 3, 1.5))
    y = -2.0
    for line in lines:
        y = heading.paragraph(line, (0, y), room)
    view.inset(heading, (left, top + view.paper(heading.size[1] + 3)))


def bar_dots(view: View, centres: Array, diameter: float) -> None:
    """Bars in section."""
    for centre in centres:
        view.circle(centre, max(diameter / 2, view.paper(_SMALLEST_DOT)), Layer.BAR, filled=True)


def range_line(view: View, start: ArrayLike, end: ArrayLike, drawn: ArrayLike) -> None:
    """From the first bar of a set to its last, with a ring where it meets the one that is `drawn`."""
    ends = np.array([start, end], float)
    view.line(ends, Layer.SYMBOL)
    for at in ends:
        view.symbol("range_end", at, angle=reading_angle(ends[1] - ends[0]))
    view.symbol("range_bar", drawn)


def laid_flat(bars: BarSet, index: int, plane: Plane) -> Array:
    """(4, 2): takes a bar's own x, y, z and 1 to the page, in true shape, its longest leg in its place.

    A bar whose bends point at the viewer or away is turned about that leg: away goes down or to the right.
    """
    placement = bars.placements[index]
    x, y = placement[:3, :2].T @ plane.frame[:3, :3]
    way = unit(x[:2]) if np.hypot(*x[:2]) > 1e-6 else np.array([1.0, 0.0])
    up = axes(reading_angle(way))[1]
    lean = y[:2] @ up if abs(y[:2] @ up) > 0.2 else y[2]
    return np.vstack([_OBLIQUE @ [way, up if lean >= 0 else -up], plane.project(placement[:3, 3])])


def on_page(points: ArrayLike, laid: Array, shift: ArrayLike = (0, 0)) -> Array:
    """Points of a bar's own frame, where `laid_flat` puts them."""
    return np.asarray(points, float) @ laid[:3] + laid[3] + np.asarray(shift, float)


def pulled_out(
    view: View, shape: Shape, laid: Array, shift: ArrayLike = (0, 0), text: str = "", layer: Layer = Layer.BAR
) -> None:
    """A bar in true shape with each outside leg beside its leg and, if there is `text`, its mark and that."""
    cranks = crank_offsets(shape)
    corners = _with_cranks_enlarged(shape, laid, view.paper(_SMALLEST_CRANK)) + np.asarray(shift, float)
    view.line(corners if cranks else on_page(shape.points * (1, 1, not shape.is_flat), laid, shift), layer)
    legs = list(zip(corners, corners[1:], strict=False))
    if shape.ring:
        legs = [legs[0], legs[len(legs) // 3], legs[-1]]
    longest = int(np.argmax(shape.legs))
    reading = reading_angle(legs[longest][1] - legs[longest][0])
    if text:
        anchors = along(*legs[longest])
        if cranks:
            anchors = np.vstack([anchors, _past_cranks(corners, cranks, reading)])
        view.label(text, anchors, mark=view.style.mark(shape), angle=reading)
    if text and len(legs) == 1:
        return
    twin_hooks = bool(shape.lift) and shape.legs[0] == shape.legs[-1]  # side by side, on a closed tie
    figured = range(twin_hooks, len(legs) - twin_hooks)
    for index in sorted(figured, key=lambda index: (index not in cranks, -shape.legs[index])):
        start, end = legs[index]
        angle, figure, anchors = (
            reading_angle(end - start),
            view.style.size(shape.legs[index]),
            along(start, end),
        )
        outward = ((start + end) / 2 - corners.mean(axis=0)) @ axes(angle)[1]
        side = -1 if outward < -1e-6 else 1
        if text and (index == longest or index - 1 in cranks or index + 1 in cranks):
            side = -1 if index == longest else 1
        if index in cranks:
            figure += f" (e={view.style.size(float(np.linalg.norm(cranks[index])) + shape.diameter)})"
            angle, side = reading, -1 if text else 1
            anchors = anchors[:1] + axes(angle)[1] * side * view.paper(_SMALLEST_CRANK / 2)
        view.label(figure, anchors, angle=angle, side=side, height=SMALL)
    if twin_hooks:
        _figure_hooks(view, shape, corners)


def bend_angles(view: View, shape: Shape, laid: Array, shift: ArrayLike = (0, 0)) -> None:
    """The angle between the legs, inside each bend of a flat bar that is not square."""
    corners = on_page(shape.corners, laid, shift)
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        back, on = unit(before - corner), unit(after - corner)
        angle = round(math.degrees(math.acos(np.clip(back @ on, -1, 1))))
        if angle not in (90, 180):
            inwards = unit(back + on) * view.scale
            anchors = [corner + inwards * reach for reach in (2.6, 3.5, 5, 6.5, 8, -3, -4.5)]
            view.label(f"{angle}°", anchors, side=0, height=SMALL, targets=corner)


def _figure_hooks(view: View, shape: Shape, corners: Array) -> None:
    """One level figure for both, inside the tie by their tips, where no leg's figure stands."""
    tip, middle = (corners[0] + corners[-1]) / 2, (corners.min(axis=0) + corners.max(axis=0)) / 2
    inward = np.sign(middle - tip) * view.scale
    anchors = [tip + inward * (4, 2), (middle[0], tip[1] + inward[1] * 3), middle]
    view.label(f"2×{view.style.size(shape.legs[0])}", anchors, side=0, height=SMALL, targets=tip)


def _past_cranks(corners: Array, cranks: Mapping[int, Array], angle: float) -> Array:
    """Anchors along the whole of a cranked bar, for a label that is longer than any one leg."""
    turned = corners[min(cranks) - 1 : max(cranks) + 3] @ axes(angle).T
    (left, _), (right, top) = turned.min(axis=0), turned.max(axis=0)
    return along((left, top), (right, top)) @ axes(angle)


def _with_cranks_enlarged(shape: Shape, laid: Array, least: float) -> Array:
    """The corners on the page, with the longest leg left in its place."""
    corners = on_page(shape.corners, laid)
    longest = int(np.argmax(shape.legs))
    for index, offset in crank_offsets(shape).items():
        # Seen obliquely, the two parts of a slanting crank could cancel out.
        step = (offset * (1, 1, 0) if np.hypot(*offset[:2]) > 1 else offset) @ laid[:3]
        more = step * max(1, least / max(float(np.linalg.norm(step)), 1e-6)) - offset @ laid[:3]
        if index < longest:
            corners[: index + 1] -= more
        else:
            corners[index + 1 :] += more
    return corners


def broken_outline(view: View, concrete: Geometry, window: Geometry) -> None:
    """Cut concrete within a window, with a break line where it goes on."""
    view.outline(shapely.line_merge(shapely.intersection(shapely.boundary(concrete), window)), Layer.CUT)
    for edge in shapely.get_parts(shapely.intersection(shapely.boundary(window), concrete)):
        ends = shapely.get_coordinates(edge)
        for start, end in zip(ends, ends[1:], strict=False):
            if math.dist(start, end) > view.paper(2):
                way = axes(math.degrees(math.atan2(*(end - start)[::-1]))) * view.scale
                view.line([start, *((start + end) / 2 + _ZIGZAG @ way), end], Layer.DIMENSION)
