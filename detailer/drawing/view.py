"""A drawing at one scale. Places are given in true mm; gaps and lettering are mm on paper."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry, Polygon

from detailer.drawing import library
from detailer.drawing.canvas import Canvas
from detailer.drawing.dimensions import dimension_lines, place_figure
from detailer.drawing.labels import Label, place_box, place_guide, place_symbol
from detailer.drawing.lettering import LINE_PITCH, NORMAL, printable, wrapped
from detailer.drawing.primitives import (
    CENTRE,
    LEFT,
    Circle,
    Dimension,
    Fill,
    Layer,
    Line,
    Primitive,
    Symbol,
    Text,
    axes,
    point,
    reading_angle,
    rounded,
)
from detailer.drawing.style import Style
from detailer.model.geometry import Array

Box = tuple[float, float, float, float]  # left, bottom, right, top


class View:
    """Labels and the figures of dimensions wait until `bounds` is read, and then avoid all that is drawn."""

    def __init__(self, style: Style, scale: int = 50) -> None:
        self.style = style
        self.scale = scale
        self._canvas = Canvas()
        self._insets: list[tuple[View, Array]] = []
        self._bounds: Box | None = None
        self._figures: list[Callable[[], None]] = []
        self._labels: list[Callable[[], None]] = []
        self._guides: list[Callable[[], None]] = []

    def __getstate__(self) -> dict[str, object]:
        """It goes to another process finished."""
        _ = self.bounds
        return vars(self)

    @property
    def fingerprint(self) -> object:
        """Equal for views that show the same."""
        _ = self.bounds
        return self._canvas.fingerprint, [(view.fingerprint, at) for view, at in self._insets]

    def paper(self, mm: float) -> float:
        """The true length that prints `mm` long."""
        return mm * self.scale

    @property
    def bounds(self) -> Box:
        """In true mm."""
        waiting, self._figures, self._labels = [*self._figures, *self._labels, *self._guides], [], []
        self._guides = []
        for place in waiting:
            place()
        if reach := self._canvas.reach:
            known = [np.reshape(self._bounds, (2, 2)) / self.scale] if self._bounds else []
            points, self._canvas.reach = np.vstack([*known, *reach]) * self.scale, []
            self._bounds = (*point(points.min(axis=0)), *point(points.max(axis=0)))
        return self._bounds or (0, 0, 0, 0)

    @property
    def size(self) -> tuple[float, float]:
        """On paper."""
        left, bottom, right, top = self.bounds
        return (right - left) / self.scale, (top - bottom) / self.scale

    @property
    def scales(self) -> set[int]:
        return {self.scale}.union(*(view.scales for view, _ in self._insets))

    def contents(self, shift: ArrayLike = (0, 0)) -> Iterator[tuple[Primitive, Array]]:
        """Each primitive, with what to add to its coordinates."""
        _ = self.bounds
        offset = np.asarray(shift, float)
        yield from ((item, offset) for item in self._canvas.items)
        for view, at in self._insets:
            yield from view.contents(offset + at)

    def inset(self, view: "View", top_left: ArrayLike) -> None:
        """Puts a finished view, of any scale, inside this one."""
        left, _, _, top = np.array(view.bounds) / view.scale
        corner, (width, height) = self._on_paper(top_left), view.size
        self._insets.append((view, corner - (left, top)))
        self._canvas.occupy(corner + np.array([(0, 0), (width, 0), (width, -height), (0, -height)]))

    def line(
        self, points: ArrayLike, layer: Layer, *, closed: bool = False, weight: float | None = None
    ) -> None:
        self._canvas.add_line(Line(self._on_paper(points), layer, closed, weight))

    def arrow(self, start: ArrayLike, tip: ArrayLike) -> None:
        """A leader to a line, which would otherwise seem to end at any that it crosses."""
        self._canvas.add_leader(self._on_paper(np.array([tip, start])), Layer.DIMENSION)

    def guide(self, points: ArrayLike, layer: Layer = Layer.AXIS) -> None:
        """A line that labels need not avoid: it breaks where it meets them."""
        line = shapely.LineString(self._on_paper(points))
        self._guides.append(partial(place_guide, self._canvas, line, layer))

    def outline(self, shape: Geometry, layer: Layer, *, weight: float | None = None) -> None:
        """The edges of any polygons and lines."""
        is_single = isinstance(shape, Polygon | shapely.LineString)
        for part in [shape] if is_single else shapely.get_parts(shapely.get_parts(shape)):
            if isinstance(part, Polygon) and not part.is_empty:
                for ring in shapely.get_rings(part) if shapely.get_num_interior_rings(part) else [part]:
                    self.line(shapely.get_coordinates(ring)[:-1], layer, closed=True, weight=weight)
            elif shapely.length(part):
                self.line(shapely.get_coordinates(part), layer, weight=weight)

    def fill(
        self, shape: Geometry, layer: Layer = Layer.FILL, *, hatched: bool = False, avoid: bool = True
    ) -> None:
        """Solid in the layer's shade, or hatched. Labels keep off it unless `avoid` is false."""
        for part in shapely.get_parts(shapely.transform(shape, self._on_paper)):
            if isinstance(part, Polygon) and part.area:
                self._canvas.add_fill(Fill(part, layer, hatched), avoid=avoid)

    def circle(self, centre: ArrayLike, radius: float, layer: Layer, *, filled: bool = False) -> None:
        self._canvas.add_circle(Circle(point(self._on_paper(centre)), radius / self.scale, layer, filled))

    def text(
        self,
        text: str,
        at: ArrayLike,
        height: float = NORMAL,
        *,
        angle: float = 0,
        align: float = LEFT,
        layer: Layer = Layer.TEXT,
    ) -> None:
        """Exactly at a point of its base line. Use `label` where something may be in the way."""
        if text.strip():
            base = point(self._on_paper(at))
            self._canvas.add_text(Text(printable(text), base, height, angle, align, layer))

    def paragraph(
        self, text: str, top_left: ArrayLike, width: float, height: float = NORMAL, layer: Layer = Layer.TEXT
    ) -> float:
        """Wrapped to `width` on paper. Returns the y at which the next one starts."""
        x, y = point(top_left)
        for row in wrapped(text, width, height):
            self.text(row, (x, y - self.paper(height)), height, layer=layer)
            y -= self.paper(LINE_PITCH * height)
        return y

    def symbol(
        self,
        name: str,
        at: ArrayLike,
        values: Mapping[str, str] | None = None,
        *,
        angle: float = 0,
        layer: Layer = Layer.SYMBOL,
    ) -> None:
        """A block of symbols/blocks.toml, with the values of its attributes."""
        self._canvas.add_symbol(self._reference(name, at, values or {}, angle, layer))

    def sliding_symbol(
        self, name: str, places: ArrayLike, values: Mapping[str, str], *, angle: float = 0
    ) -> None:
        """At the first of some places where its lettering meets least."""
        options = [self._reference(name, at, values, angle, Layer.SYMBOL) for at in np.asarray(places, float)]
        self._figures.append(partial(place_symbol, self._canvas, options))

    def label(
        self,
        text: str,
        anchors: ArrayLike,
        *,
        mark: str | None = None,
        angle: float = 0,
        side: int = 1,
        height: float = NORMAL,
        leader: bool = False,
        targets: ArrayLike | None = None,
        arrow: bool = False,
    ) -> None:
        """Text, after a bar mark if given, at the first free one of `anchors`, or else on a leader.

        It stands over its anchor (`side` 1), under it (-1) or on it (0), and tries the other sides next.
        `leader` always puts it on a leader, which points at one of `targets`, or else of `anchors`.
        With `arrow`, a label at an anchor also points at the nearest target.
        Lines of text are parted by newlines.
        """
        places = self._on_paper(anchors).reshape(-1, 2)
        rows = [printable(row) for row in text.split("\n") if row]
        tips = places if targets is None else self._on_paper(targets).reshape(-1, 2)
        label = Label(rows, places, tips, mark, angle, side, height, leader, arrow)
        self._labels.append(partial(label.place, self._canvas))

    def tag(self, view: "View", anchors: ArrayLike) -> None:
        """A small finished view, placed as a label is: on the first free anchor, or else on a leader."""
        self._labels.append(partial(self._place_tag, view, self._on_paper(anchors).reshape(-1, 2)))

    def dimension(
        self,
        start: ArrayLike,
        end: ArrayLike,
        through: ArrayLike,
        *,
        angle: float | None = None,
        template: str = "<>",
        extend: bool = False,
        height: float = NORMAL,
        step: int = 1,
    ) -> None:
        """Measures along `angle`, or straight between the points, on a line that passes `through` a point.

        `<>` in `template` is the measurement, rounded to `step` true mm.
        Extension lines are short unless they `extend` to the points.
        """
        ends = np.array([self._on_paper(start), self._on_paper(end)])
        angle = reading_angle(ends[1] - ends[0] if angle is None else axes(angle)[0])
        measured = abs((ends[1] - ends[0]) @ axes(angle)[0]) * self.scale
        if measured < step / 2:
            return
        lines = dimension_lines(ends, self._on_paper(through), angle, extend=extend)
        for line in lines:
            self._canvas.obstruct(line)
        size = self.style.size(rounded(measured, step) if step > 1 else measured)
        figure = Text(template.replace("<>", size), (0, 0), height, angle, CENTRE, Layer.DIMENSION)
        base = point(lines[0].points[1])
        unplaced = Dimension(point(ends[0]), point(ends[1]), base, self.scale, lines, figure, template, step)
        self._figures.append(partial(place_figure, self._canvas, unplaced))

    def chain(
        self, points: ArrayLike, through: ArrayLike, angle: float = 0, *, extend: bool = False, step: int = 1
    ) -> None:
        """Dimensions between neighbouring points, taken in their order along `angle`."""
        ordered = sorted(np.asarray(points, float), key=lambda p: float(p @ axes(angle)[0]))
        for start, end in zip(ordered, ordered[1:], strict=False):
            self.dimension(start, end, through, angle=angle, extend=extend, step=step)

    def _on_paper(self, points: ArrayLike) -> Array:
        return np.asarray(points, float) / self.scale

    def _reference(
        self, name: str, at: ArrayLike, values: Mapping[str, str], angle: float, layer: Layer
    ) -> Symbol:
        return library.reference(name, point(self._on_paper(at)), values, angle, layer)

    def _place_tag(self, view: "View", anchors: Array) -> None:
        self.inset(view, place_box(self._canvas, np.array(view.size), anchors) * self.scale)
