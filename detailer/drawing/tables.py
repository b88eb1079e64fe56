"""Ruled tables, built as strips that stack into columns."""

from collections.abc import Sequence
from itertools import accumulate

from detailer.drawing.canvas import Canvas
from detailer.drawing.lettering import LINE_PITCH, NORMAL, SMALLEST, fitted, text_width, wrapped
from detailer.drawing.likeness import Stamp
from detailer.drawing.primitives import CENTRE, Layer, Line
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.geometry import Array, Point2

WIDTH = 180.0  # as the title block
_PADDING = 1.5

Column = tuple[float, float]  # width and alignment


class _Unwatched(Canvas):
    """Nothing in a table is placed by search, so it keeps no record of what is in the way."""

    def obstruct(self, line: Line) -> None:
        self.reach.append(line.points)

    def occupy(self, corners: Array) -> None:
        self.reach.append(corners)


class Ruled(View):
    def __init__(self, style: Style) -> None:
        super().__init__(style, 1)
        self._canvas = _Unwatched()

    def stamp(self, text: str, centre: Point2, width: float) -> None:
        rows, height = fitted(text, width - 2 * _PADDING, NORMAL)
        for row in rows:
            self._canvas.add_text(Stamp(row, (centre[0], centre[1] - height / 2), height, align=CENTRE))


def strip(
    style: Style,
    columns: Sequence[Column],
    cells: Sequence[str],
    height: float = 0,
    lettering: float = NORMAL,
) -> Ruled:
    """One row, from y = 0 downwards. It grows to hold cells that wrap."""
    view = Ruled(style)
    edges = [0, *accumulate(width for width, _ in columns)]
    texts = [
        _cell(style.office.spelt(cell), width - 2 * _PADDING, lettering)
        for cell, (width, _) in zip(cells, columns, strict=True)
    ]
    height = max(height, *(len(rows) * LINE_PITCH * size + _PADDING for rows, size in texts))
    view.line([(0, 0), (edges[-1], 0), (edges[-1], -height), (0, -height)], Layer.TABLE, closed=True)
    for x in edges[1:-1]:
        view.line([(x, 0), (x, -height)], Layer.TABLE)
    for left, (width, align), (rows, size) in zip(edges, columns, texts, strict=False):
        x = left + _PADDING + align * (width - 2 * _PADDING)
        first = (len(rows) - 1) * LINE_PITCH * size / 2 - (height + size) / 2
        for index, row in enumerate(rows):
            view.text(row, (x, first - index * LINE_PITCH * size), size, align=align)
    return view


def _cell(text: str, width: float, lettering: float) -> tuple[list[str], float]:
    """A figure is lettered smaller sooner than broken."""
    longest = max((text_width(word, lettering) for word in text.split()), default=0)
    if longest > width:
        lettering = max(SMALLEST, lettering * width / longest - 0.01)
    return wrapped(text, width, lettering), lettering


def heading(style: Style, text: str) -> View:
    return strip(style, [(WIDTH, CENTRE)], [text], 8, 3)


def stacked(strips: Sequence[View], gap: float = 0) -> View:
    view, y = View(strips[0].style, 1), 0.0
    for one in strips:
        view.inset(one, (0, y))
        y -= one.size[1] + gap
    return view
