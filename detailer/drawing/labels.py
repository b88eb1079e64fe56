"""Places labels and sliding symbols clear of what is drawn, and breaks guides round them. In mm on paper."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from detailer.drawing import library
from detailer.drawing.canvas import Canvas
from detailer.drawing.lettering import LINE_PITCH, text_width
from detailer.drawing.placing import CLEARANCE, LIFT
from detailer.drawing.primitives import CENTRE, Layer, Line, Symbol, Text, axes, point
from detailer.model.geometry import Array

MARK_GAP = 0.8  # between a bar mark and its text


def bubble_width(mark: str) -> float:
    return float(np.ptp(library.block("bar_mark").corners)) * library.block_size("bar_mark", {"MARK": mark})


@dataclass(frozen=True, eq=False)
class Label:
    """Its fields are as `View.label` describes them."""

    rows: Sequence[str]
    anchors: Array
    targets: Array
    mark: str | None
    angle: float
    side: int
    height: float
    leader: bool
    arrow: bool

    def place(self, canvas: Canvas) -> None:
        bubble = bubble_width(self.mark) if self.mark else 0.0
        indent = bubble + MARK_GAP if self.mark and self.rows else bubble
        wide = max((text_width(row, self.height) for row in self.rows), default=0)
        tall = self.height * (1 + LINE_PITCH * (len(self.rows) - 1))
        size, (along, up) = np.array([indent + wide, max(tall, bubble)]), axes(self.angle)
        left = self._settle(canvas, size) - along * size[0] / 2
        if self.mark:
            at = point(left + along * bubble / 2)
            canvas.add_symbol(library.reference("bar_mark", at, {"MARK": self.mark}, 0, Layer.SYMBOL))
        for index, row in enumerate(self.rows):
            base = left + up * (tall / 2 - self.height * (1 + LINE_PITCH * index))
            if self.mark:
                canvas.add_text(Text(row, point(base + along * indent), self.height, self.angle))
            else:
                canvas.add_text(Text(row, point(base + along * size[0] / 2), self.height, self.angle, CENTRE))

    def _settle(self, canvas: Canvas, size: Array) -> Array:
        """Finds the centre of its box, and draws its leader if it has one."""
        lift = axes(self.angle)[1] * (size[1] / 2 + LIFT)
        sides = () if self.leader else (self.side, -self.side) if self.side else (0, 1, -1)
        centres = np.array([anchor + lift * way for way in sides for anchor in self.anchors])
        if self.arrow and len(centres):
            pointers = np.asarray(shapely.linestrings([self._pointer(centre, size) for centre in centres]))
            centres = centres[canvas.room.lettering.hits(pointers, CLEARANCE) == 0]
        spot = canvas.room.find(size, self.angle, centres, self.targets)
        if spot.leader is not None:
            canvas.add_leader(spot.leader)
        elif self.arrow:
            canvas.add_leader(self._pointer(spot.centre, size))
        return spot.centre

    def _pointer(self, centre: Array, size: Array) -> Array:
        """From the nearest target to the edge of its box."""
        tip = self.targets[np.argmin(np.hypot(*(self.targets - centre).T))]
        edge = np.clip((tip - centre) @ axes(self.angle).T, -size / 2 - LIFT, size / 2 + LIFT)
        return np.array([tip, centre + edge @ axes(self.angle)])


def place_box(canvas: Canvas, size: Array, anchors: Array) -> Array:
    """Its top left corner: on the first free anchor, or else on a leader."""
    spot = canvas.room.find(size, 0, anchors, anchors[:1])
    if spot.leader is not None:
        canvas.add_leader(spot.leader)
    return spot.centre + size * (-0.5, 0.5)


def place_symbol(canvas: Canvas, options: Sequence[Symbol]) -> None:
    clashes = [sum(canvas.room.clashes(text.corners) for _, text in own.attributes) for own in options]
    canvas.add_symbol(options[int(np.argmin(clashes))])


def place_guide(canvas: Canvas, line: shapely.LineString, layer: Layer) -> None:
    pieces: Iterable[shapely.LineString] = [line]
    if lettering := canvas.room.lettering.near(line, LIFT):
        gaps = shapely.union_all(shapely.buffer(lettering, LIFT, join_style="mitre"))
        pieces = shapely.get_parts(line - gaps)
    for piece in pieces:
        if piece.length > LIFT:
            canvas.add_line(Line(shapely.get_coordinates(piece), layer))
