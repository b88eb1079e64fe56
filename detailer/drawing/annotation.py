"""The signs that all plates share."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry

from detailer.drawing import library
from detailer.drawing.labels import MARK_GAP, bubble_width
from detailer.drawing.lettering import HEADING, NORMAL, printable, text_width
from detailer.drawing.primitives import Layer, axes, reading_angle
from detailer.drawing.view import View
from detailer.model.building import Model
from detailer.model.geometry import Array, unit

_SHARES = np.array([0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9])
_SMALLEST_DOT = 0.5  # radius on paper
_ZIGZAG = np.array([(-0.6, 0), (-0.3, 0.9), (0.3, -0.9), (0.6, 0)])  # on paper, along a break line and across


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


def broken_outline(view: View, concrete: Geometry, window: Geometry) -> None:
    """Cut concrete within a window, with a break line where it goes on."""
    view.outline(shapely.line_merge(shapely.intersection(shapely.boundary(concrete), window)), Layer.CUT)
    for edge in shapely.get_parts(shapely.intersection(shapely.boundary(window), concrete)):
        ends = shapely.get_coordinates(edge)
        for start, end in zip(ends, ends[1:], strict=False):
            if math.dist(start, end) > view.paper(2):
                way = axes(math.degrees(math.atan2(*(end - start)[::-1]))) * view.scale
                view.line([start, *((start + end) / 2 + _ZIGZAG @ way), end], Layer.DIMENSION)
