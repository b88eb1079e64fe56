"""The primitives of one view, how far they reach, and the room that they leave. Lengths are mm on paper."""

import numpy as np
import shapely

from detailer.digest import digest
from detailer.drawing import library
from detailer.drawing.placing import Room
from detailer.drawing.primitives import Circle, Fill, Layer, Line, Primitive, Symbol, Text, axes
from detailer.drawing.sealed import Sealed
from detailer.model.geometry import Array, unit

_ARROW = np.array([(0, 0), (1.2, 0.25), (1.2, -0.25)])
_RING = np.array([axes(-22.5 * step)[0] for step in (*range(16), 0)])  # stands for a circle in the way


class Canvas:
    def __init__(self) -> None:
        self.room = Room()
        self.reach: list[Array] = []  # points drawn since its view last took them into its bounds
        self._drawn: list[Primitive] | Sealed = []

    def __getstate__(self) -> dict[str, object]:
        """It goes to another process without the index that placed its labels."""
        sealed = self._drawn if isinstance(self._drawn, Sealed) else Sealed.of(self._drawn)
        return vars(self) | {"room": None, "_drawn": sealed}

    @property
    def items(self) -> list[Primitive]:
        if isinstance(self._drawn, Sealed):
            self._drawn = self._drawn.opened()
        return self._drawn

    @property
    def fingerprint(self) -> bytes:
        return self._drawn.content if isinstance(self._drawn, Sealed) else digest(self._drawn)

    def obstruct(self, line: Line) -> None:
        self.reach.append(line.points)
        points = np.concatenate([line.points, line.points[:1]]) if line.closed else line.points
        self.room.lines.add_points(points)

    def occupy(self, corners: Array) -> None:
        """With lettering, which no other lettering may touch."""
        self.reach.append(corners)
        self.room.lettering.add_points(corners)

    def add_line(self, line: Line) -> None:
        self.items.append(line)
        self.obstruct(line)

    def add_leader(self, leader: Array, layer: Layer = Layer.SYMBOL) -> None:
        """Its first point is the tip."""
        x, y = unit(leader[1] - leader[0])
        self.add_line(Line(leader, layer))
        self.add_line(Line(leader[0] + _ARROW @ [(x, y), (-y, x)], layer, closed=True))

    def add_fill(self, fill: Fill, *, avoid: bool) -> None:
        self.items.append(fill)
        self.reach.append(shapely.get_coordinates(fill.polygon))
        if avoid:
            self.room.lines.add(fill.polygon)

    def add_circle(self, circle: Circle) -> None:
        at, radius = np.array(circle.centre), circle.radius
        self.items.append(circle)
        self.reach += [at - radius, at + radius]
        self.room.lines.add_points(at + radius * _RING)

    def add_text(self, text: Text) -> None:
        self.items.append(text)
        self.occupy(text.corners)

    def add_symbol(self, symbol: Symbol) -> None:
        self.items.append(symbol)
        corners = symbol.at + library.block(symbol.block).corners * symbol.size @ axes(symbol.angle)
        if symbol.attributes:
            self.occupy(corners)
        else:
            self.obstruct(Line(corners, symbol.layer, closed=True))
        for _, text in symbol.attributes:
            self.occupy(text.corners)
