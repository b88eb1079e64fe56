"""A drawing at one scale. Places are given in true mm; gaps and lettering are mm on paper."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Geometry, Polygon

from detailer.digest import digest
from detailer.drawing import library
from detailer.drawing.lettering import LINE_PITCH, NORMAL, printable, text_width, wrapped
from detailer.drawing.placing import CLEARANCE, Room
from detailer.drawing.primitives import (
    CENTRE,
    LEFT,
    OVERSHOOT,
    TICK,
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
from detailer.drawing.sealed import Sealed
from detailer.drawing.style import Style
from detailer.model.geometry import Array, unit

Box = tuple[float, float, float, float]  # left, bottom, right, top
_LIFT = 0.9  # of lettering off the line that it belongs to
_MARK_GAP = 0.8
_ARROW = np.array([(0, 0), (1.2, 0.25), (1.2, -0.25)])
_RING = np.array([axes(-22.5 * step)[0] for step in (*range(16), 0)])  # stands for a circle in the way


class View:
    """Labels and the figures of dimensions wait until `bounds` is read, and then avoid all that is drawn."""

    def __init__(self, style: Style, scale: int = 50) -> None:
        self.style = style
        self.scale = scale
        self._drawn: list[Primitive] | Sealed = []
        self._insets: list[tuple[View, Array]] = []
        self._bounds: Box | None = None
        self._reach: list[Array] = []  # points drawn since the bounds were last read
        self._room = Room()
        self._figures: list[Callable[[], None]] = []
        self._labels: list[Callable[[], None]] = []
        self._guides: list[Callable[[], None]] = []

    def __getstate__(self) -> dict[str, object]:
        """It goes to another process finished, and without the index that placed its labels."""
        _ = self.bounds
        sealed = self._drawn if isinstance(self._drawn, Sealed) else Sealed.of(self._drawn)
        return vars(self) | {"_room": None, "_drawn": sealed}

    @property
    def _items(self) -> list[Primitive]:
        if isinstance(self._drawn, Sealed):
            self._drawn = self._drawn.opened()
        return self._drawn

    @property
    def fingerprint(self) -> object:
        """Equal for views that show the same."""
        _ = self.bounds
        own = self._drawn.content if isinstance(self._drawn, Sealed) else digest(self._drawn)
        return own, [(view.fingerprint, at) for view, at in self._insets]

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
        if self._reach:
            known = [np.reshape(self._bounds, (2, 2)) / self.scale] if self._bounds else []
            points, self._reach = np.vstack([*known, *self._reach]) * self.scale, []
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
        yield from ((item, offset) for item in self._items)
        for view, at in self._insets:
            yield from view.contents(offset + at)

    def inset(self, view: "View", top_left: ArrayLike) -> None:
        """Puts a finished view, of any scale, inside this one."""
        left, _, _, top = np.array(view.bounds) / view.scale
        corner, (width, height) = self._on_paper(top_left), view.size
        self._insets.append((view, corner - (left, top)))
        self._occupy(corner + np.array([(0, 0), (width, 0), (width, -height), (0, -height)]))

    def line(
        self, points: ArrayLike, layer: Layer, *, closed: bool = False, weight: float | None = None
    ) -> None:
        self._add_line(Line(self._on_paper(points), layer, closed, weight))

    def arrow(self, start: ArrayLike, tip: ArrayLike) -> None:
        """A leader to a line, which would otherwise seem to end at any that it crosses."""
        self._add_leader(self._on_paper(np.array([tip, start])), Layer.DIMENSION)

    def guide(self, points: ArrayLike, layer: Layer = Layer.AXIS) -> None:
        """A line that labels need not avoid: it breaks where it meets them."""
        self._guides.append(partial(self._place_guide, shapely.LineString(self._on_paper(points)), layer))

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
                self._items.append(Fill(part, layer, hatched))
                self._reach.append(shapely.get_coordinates(part))
                if avoid:
                    self._room.lines.add(part)

    def circle(self, centre: ArrayLike, radius: float, layer: Layer, *, filled: bool = False) -> None:
        at, radius = self._on_paper(centre), radius / self.scale
        self._items.append(Circle(point(at), radius, layer, filled))
        self._reach += [at - radius, at + radius]
        self._room.lines.add_points(at + radius * _RING)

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
            self._add_text(Text(printable(text), point(self._on_paper(at)), height, angle, align, layer))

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
        self._add_symbol(library.reference(name, point(self._on_paper(at)), values or {}, angle, layer))

    def sliding_symbol(
        self, name: str, places: ArrayLike, values: Mapping[str, str], *, angle: float = 0
    ) -> None:
        """At the first of some places where its lettering meets least."""
        self._figures.append(partial(self._place_symbol, name, self._on_paper(places), values, angle))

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
        self._labels.append(
            partial(self._place_label, rows, places, tips, mark, angle, side, height, leader, arrow)
        )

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
        along, up = axes(angle)
        rises = (self._on_paper(through) - ends) @ up
        feet = ends + rises[:, None] * up
        measured = abs((ends[1] - ends[0]) @ along) * self.scale
        if measured < step / 2:
            return
        strokes = [feet]
        for foot, rise in zip(feet, rises, strict=True):
            back = max(abs(rise) - 1, OVERSHOOT) if extend else OVERSHOOT
            outward = up if rise >= 0 else -up
            strokes.append(np.array([foot - outward * back, foot + outward * OVERSHOOT]))
            strokes.append(np.array([foot - (along + up) * TICK, foot + (along + up) * TICK]))
        lines = [Line(stroke, Layer.DIMENSION) for stroke in strokes]
        for line in lines:
            self._obstruct(line)
        size = self.style.size(rounded(measured, step) if step > 1 else measured)
        figure = Text(template.replace("<>", size), (0, 0), height, angle)
        self._figures.append(partial(self._place_figure, ends, feet, lines, figure, template, step))

    def chain(
        self, points: ArrayLike, through: ArrayLike, angle: float = 0, *, extend: bool = False, step: int = 1
    ) -> None:
        """Dimensions between neighbouring points, taken in their order along `angle`."""
        ordered = sorted(np.asarray(points, float), key=lambda p: float(p @ axes(angle)[0]))
        for start, end in zip(ordered, ordered[1:], strict=False):
            self.dimension(start, end, through, angle=angle, extend=extend, step=step)

    def _on_paper(self, points: ArrayLike) -> Array:
        return np.asarray(points, float) / self.scale

    def _obstruct(self, line: Line) -> None:
        self._reach.append(line.points)
        points = np.concatenate([line.points, line.points[:1]]) if line.closed else line.points
        self._room.lines.add_points(points)

    def _occupy(self, corners: Array) -> None:
        self._reach.append(corners)
        self._room.lettering.add_points(corners)

    def _add_line(self, line: Line) -> None:
        self._items.append(line)
        self._obstruct(line)

    def _add_leader(self, leader: Array, layer: Layer) -> None:
        """Its first point is the tip."""
        x, y = unit(leader[1] - leader[0])
        self._add_line(Line(leader, layer))
        self._add_line(Line(leader[0] + _ARROW @ [(x, y), (-y, x)], layer, closed=True))

    def _add_text(self, text: Text) -> None:
        self._items.append(text)
        self._occupy(text.corners)

    def _add_symbol(self, symbol: Symbol) -> None:
        self._items.append(symbol)
        corners = symbol.at + library.block(symbol.block).corners * symbol.size @ axes(symbol.angle)
        if symbol.attributes:
            self._occupy(corners)
        else:
            self._obstruct(Line(corners, symbol.layer, closed=True))
        for _, text in symbol.attributes:
            self._occupy(text.corners)

    def _place_guide(self, line: shapely.LineString, layer: Layer) -> None:
        pieces: Iterable[shapely.LineString] = [line]
        if lettering := self._room.lettering.near(line, _LIFT):
            gaps = shapely.union_all(shapely.buffer(lettering, _LIFT, join_style="mitre"))
            pieces = shapely.get_parts(line - gaps)
        for piece in pieces:
            if piece.length > _LIFT:
                self._add_line(Line(shapely.get_coordinates(piece), layer))

    def _place_symbol(self, name: str, places: Array, values: Mapping[str, str], angle: float) -> None:
        symbols = [library.reference(name, point(at), values, angle, Layer.SYMBOL) for at in places]
        clashes = [sum(self._room.clashes(text.corners) for _, text in own.attributes) for own in symbols]
        self._add_symbol(symbols[int(np.argmin(clashes))])

    def _place_tag(self, view: "View", anchors: Array) -> None:
        size = np.array(view.size)
        spot = self._room.find(size, 0, anchors, anchors[:1])
        if spot.leader is not None:
            self._add_leader(spot.leader, Layer.SYMBOL)
        self.inset(view, (spot.centre + size * (-0.5, 0.5)) * self.scale)

    def _place_label(
        self,
        rows: Sequence[str],
        anchors: Array,
        targets: Array,
        mark: str | None,
        angle: float,
        side: int,
        height: float,
        leader: bool,
        arrow: bool,
    ) -> None:
        along, up = axes(angle)
        bubble = 0.0
        if mark:
            bubble = np.ptp(library.block("bar_mark").corners) * library.block_size(
                "bar_mark", {"MARK": mark}
            )
        indent = bubble + _MARK_GAP if mark and rows else bubble
        tall = height * (1 + LINE_PITCH * (len(rows) - 1))
        size = np.array([indent + max((text_width(r, height) for r in rows), default=0), max(tall, bubble)])
        lift = up * (size[1] / 2 + _LIFT)
        sides = () if leader else (side, -side) if side else (0, 1, -1)
        centres = np.array([anchor + lift * way for way in sides for anchor in anchors])

        def pointer(centre: Array) -> Array:
            tip = targets[np.argmin(np.hypot(*(targets - centre).T))]
            edge = np.clip((tip - centre) @ axes(angle).T, -size / 2 - _LIFT, size / 2 + _LIFT)
            return np.array([tip, centre + edge @ axes(angle)])

        if arrow and len(centres):
            pointers = np.asarray(shapely.linestrings([pointer(centre) for centre in centres]))
            centres = centres[self._room.lettering.hits(pointers, CLEARANCE) == 0]
        spot = self._room.find(size, angle, centres, targets)
        if spot.leader is not None:
            self._add_leader(spot.leader, Layer.SYMBOL)
        elif arrow:
            self._add_leader(pointer(spot.centre), Layer.SYMBOL)
        left = spot.centre - along * size[0] / 2
        if mark:
            at = point(left + along * bubble / 2)
            self._add_symbol(library.reference("bar_mark", at, {"MARK": mark}, 0, Layer.SYMBOL))
        for index, row in enumerate(rows):
            base = left + up * (tall / 2 - height * (1 + LINE_PITCH * index))
            if mark:
                self._add_text(Text(row, point(base + along * indent), height, angle))
            else:
                self._add_text(Text(row, point(base + along * size[0] / 2), height, angle, CENTRE))

    def _place_figure(
        self, ends: Array, feet: Array, lines: list[Line], figure: Text, template: str, step: int
    ) -> None:
        """Over the middle of its line if it fits; else past an end, under the line, or in a second row."""
        along, up = axes(figure.angle)
        size = np.array([text_width(figure.text, figure.height), figure.height])
        middle, half = feet.mean(axis=0), float(np.linalg.norm(feet[1] - feet[0])) / 2
        near, far = size[1] / 2 + _LIFT, size[1] / 2 + OVERSHOOT + 2 * CLEARANCE
        slack, past = half - size[0] / 2 - 1, half + size[0] / 2 + 1.4
        if slack > 0:
            shifts = [0, *(way * slack * share for share in (0.3, 0.6, 0.9) for way in (1, -1))]
            steps = [(shift, rise) for rise in (near, -near) for shift in shifts]
        else:
            steps = [(0, near), (0, far), (0, -far)]
        if slack < size[1]:
            steps += [(shift, rise) for rise in (near, -near) for shift in (past, -past)]
        spot = self._room.find(size, figure.angle, middle + np.array(steps) @ [along, up], middle[None])
        if spot.leader is not None:
            lines.append(Line(spot.leader, Layer.DIMENSION))
            self._obstruct(lines[-1])
        base = point(spot.centre - up * figure.height / 2)
        text = Text(figure.text, base, figure.height, figure.angle, CENTRE, Layer.DIMENSION)
        self._occupy(text.corners)
        self._items.append(
            Dimension(
                point(ends[0]), point(ends[1]), point(feet[1]), self.scale, tuple(lines), text, template, step
            )
        )
