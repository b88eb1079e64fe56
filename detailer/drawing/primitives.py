"""What a plate is made of. Lengths are mm on paper, and angles degrees."""

import math
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from shapely import Polygon

from detailer.drawing.lettering import text_width
from detailer.model.geometry import Array, Point2

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
TICK = 0.8  # half the run of a dimension's slash
OVERSHOOT = 1.2  # of an extension line past the dimension line
HATCH_PITCH = 1.2
TAPE = 10  # true mm: how closely a site sets out the end of a bar


class Layer(StrEnum):
    """The keys of symbols/layers.toml."""

    FRAME = "frame"
    TABLE = "table"
    AXIS = "axis"
    MATCH = "match"  # between the parts of a plan
    CUT = "cut"  # the edge of cut concrete
    CONCRETE = "concrete"  # edges seen
    HIDDEN = "hidden"
    FILL = "fill"  # cut concrete, grey
    HATCH = "hatch"
    EXISTING = "existing"  # the hatching of what stands already
    MESH = "mesh"
    BAR = "bar"
    BAR_HIDDEN = "bar_hidden"
    TIE = "tie"  # stirrups, ties and distribution bars
    DIMENSION = "dimension"
    SYMBOL = "symbol"  # leaders, range lines and marks
    TEXT = "text"
    ERROR = "error"


def point(values: ArrayLike) -> Point2:
    x, y = np.asarray(values, float).tolist()
    return x, y


def rounded(mm: float, step: int) -> int:
    """Halves go up, as in CAD."""
    return step * math.floor(mm / step + 0.5 + 1e-6)


@lru_cache(maxsize=1024)
def axes(angle: float) -> Array:
    """Two unit rows: along a direction, and to its left."""
    radians = math.radians(angle) + 0.0  # to the cache, -0.0 is 0.0
    cos, sin = math.cos(radians), math.sin(radians)
    rows = np.array([[cos, sin], [-sin, cos]])
    rows.flags.writeable = False
    return rows


def reading_angle(direction: ArrayLike) -> float:
    """The angle of text along `direction` that reads from below or from the right."""
    x, y = point(direction)
    return round((math.degrees(math.atan2(y, x)) + 89.5) % 180 - 89.5, 6)


@dataclass(frozen=True, eq=False)
class Line:
    points: Array
    layer: Layer
    closed: bool = False
    weight: float | None = None  # where it is not its layer's


@dataclass(frozen=True)
class Circle:
    centre: Point2
    radius: float
    layer: Layer
    filled: bool = False


@dataclass(frozen=True, eq=False)
class Fill:
    polygon: Polygon
    layer: Layer
    hatched: bool = False


@dataclass(frozen=True)
class Text:
    text: str
    at: Point2  # on the base line
    height: float
    angle: float = 0
    align: float = LEFT
    layer: Layer = Layer.TEXT
    stretch: float = 1  # of its width

    @property
    def corners(self) -> Array:
        width = text_width(self.text, self.height) * self.stretch
        left, right, low = -self.align * width, (1 - self.align) * width, -0.1 * self.height
        box = np.array([(left, low), (right, low), (right, self.height), (left, self.height)])
        return self.at + box @ axes(self.angle)


@dataclass(frozen=True)
class Symbol:
    """A reference to a block of the library."""

    block: str
    at: Point2
    size: float
    angle: float
    layer: Layer
    attributes: tuple[tuple[str, Text], ...]


@dataclass(frozen=True, eq=False)
class Dimension:
    """Measures from `start` to `end` along the angle of its text."""

    start: Point2
    end: Point2
    base: Point2  # where the dimension line meets the end's extension line
    scale: int  # of its view
    lines: tuple[Line, ...]
    text: Text
    template: str  # <> stands for the measurement
    step: int = 1  # true mm, to which that is rounded


Primitive = Line | Circle | Fill | Text | Symbol | Dimension
