"""Small charts as SVG. Sizes on paper are mm."""

import base64
import math
import struct
import zlib
from collections.abc import Sequence
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from detailer.model.geometry import Array
from detailer.printing import FONT_FAMILY

BLUE, RED, GREEN, GREY, INK = "#1f5fa8", "#c0392b", "#2e7d4f", "#8a8a8a", "#222222"
PAGE_WIDTH = 180
_LETTER = 2.3
_SHADES = ("f7f9fc", "e3edf7", "c6dcef", "a3c8e4", "fdf0b8", "fbd586", "f6ab66", "e97b56")
Range = tuple[float, float]


def round_step(reach: float, most: int) -> float:
    """The smallest round step that covers `reach` in `most` steps."""
    least = max(reach, 1e-9) / most
    power = 10.0 ** math.floor(math.log10(least))
    return next(own * power for own in (1, 2, 2.5, 5, 10) if own * power >= least * (1 - 1e-9))


def padded(*values: ArrayLike, share: float = 0.08) -> Range:
    """A range that holds 0 and all the values."""
    every = np.concatenate([[0.0], *(np.ravel(own) for own in values)])
    room = share * (float(np.ptp(every)) or 1)
    return float(every.min() - room * (every.min() < 0)), float(every.max() + room)


class Chart:
    """A range may run backwards. Text is the title at the top left, and the legend under the plot."""

    def __init__(
        self, size: Range, x: Range, y: Range, title: str, margins: Sequence[float] = (10, 5, 2, 9)
    ) -> None:
        self.size, self.x, self.y = size, x, y
        self._left, self._top = margins[:2]
        self._right, self._bottom = size[0] - margins[2], size[1] - margins[3]
        self._parts: list[str] = []
        self._legend_at = self._left
        most = int((size[0] - self._left) / (_LETTER * 0.6))  # letters, or it would run off the chart
        self._write(
            self._left, 3, title if len(title) <= most else f"{title[: most - 1]}…", "start", weight="bold"
        )

    @classmethod
    def plan(cls, width: float, tallest: float, extents: Array, title: str, border: float) -> "Chart":
        """To one scale both ways."""
        reach = np.ptp(extents, axis=1)
        across, up = reach * min((width - 2 * border) / reach[0], tallest / reach[1])
        side, (x, y) = (width - across) / 2, extents.tolist()
        chart = cls((width, up + 2 * border + 7), x, y, "", (side, border + 4, side, border + 3))
        chart._write(width / 2, 3, title, "middle", weight="bold")
        return chart

    def axes(self, x_title: str = "", x_ticks: Sequence[tuple[float, str]] | None = None) -> "Chart":
        for value, name in _ticks(self.x) if x_ticks is None else x_ticks:
            self.line([value] * 2, self.y, "#dddddd", 0.12)
            self._write(self._paper(value, 0)[0, 0], self._bottom + 3, name, "middle")
        for value, name in _ticks(self.y):
            self.line(self.x, [value] * 2, "#dddddd" if value else INK, 0.12)
            self._write(self._left - 1, self._paper(0, value)[0, 1] + 0.8, name, "end")
        self._write(self._right, self.size[1] - 2.2, x_title, "end")
        return self

    def line(
        self, x: ArrayLike, y: ArrayLike, colour: str, width: float = 0.35, dashed: bool = False
    ) -> None:
        self._stroke(self._paper(x, y), colour, width, dashed)

    def area(self, x: ArrayLike, y: ArrayLike, colour: str, opacity: float = 0.25) -> None:
        points = _points(self._paper(x, y))
        self._parts.append(f'<polygon points="{points}" fill="{colour}" fill-opacity="{opacity}"/>')

    def dots(self, x: ArrayLike, y: ArrayLike, colour: str, radius: float = 0.5) -> None:
        self._parts += [
            f'<circle cx="{a:.2f}" cy="{b:.2f}" r="{radius}" fill="{colour}"/>' for a, b in self._paper(x, y)
        ]

    def label(
        self, x: float, y: float, text: str, offset: Range = (0, 0), anchor: str = "middle", colour: str = INK
    ) -> None:
        """`offset` is on the paper, rightwards and upwards."""
        a, b = self._paper(x, y)[0]
        self._write(a + offset[0], b - offset[1] + 0.8, text, anchor, colour)

    def legend(self, text: str, colour: str, dashed: bool = False, dot: bool = False) -> None:
        x, y = self._legend_at, self.size[1] - 3
        if dot:
            self._parts.append(f'<circle cx="{x + 3}" cy="{y}" r="0.6" fill="{colour}"/>')
        else:
            self._stroke(np.array([(x, y), (x + 4, y)]), colour, 0.45, dashed)
        self._write(x + 5, y + 0.8, text, "start")
        self._legend_at += 7.5 + 0.52 * _LETTER * len(text)

    def shade(self, low: Array, high: Array, values: Array, step: float) -> None:
        """Fills a rectangle with bands of `values`, which are [place along x, place along y]."""
        (left, top), (right, bottom) = self._paper([low[0], high[0]], [high[1], low[1]])
        picture = base64.b64encode(_png((values.T[::-1] / step).clip(0, len(_SHADES) - 1))).decode()
        self._parts.append(
            f'<image x="{left:.2f}" y="{top:.2f}" width="{right - left:.2f}" height="{bottom - top:.2f}" '
            f'preserveAspectRatio="none" href="data:image/png;base64,{picture}"/>'
        )

    def shade_key(self, peak: float) -> float:
        """Draws the scale of the bands, and returns their step."""
        step, y = round_step(peak, len(_SHADES)), self.size[1] - 5.5
        for number in range(len(_SHADES) + 1):
            x = self.size[0] / 2 + 7 * (number - len(_SHADES) / 2)
            self._write(x, y + 4.3, "≥" * (number == len(_SHADES)) + f"{number * step:g}", "middle")
            for colour in _SHADES[number : number + 1]:
                self._parts.append(f'<rect x="{x}" y="{y:.2f}" width="7" height="2" fill="#{colour}"/>')
        return step

    def svg(self) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.size[0]:.2f} {self.size[1]:.2f}" '
            f'font-family="{FONT_FAMILY}" font-size="{_LETTER}">{"".join(self._parts)}</svg>'
        )

    def _paper(self, x: ArrayLike, y: ArrayLike) -> Array:
        across, up = ((np.ravel(own) - a) / (b - a) for own, (a, b) in ((x, self.x), (y, self.y)))
        return np.column_stack(
            [self._left + across * (self._right - self._left), self._bottom + up * (self._top - self._bottom)]
        )

    def _stroke(self, points: Array, colour: str, width: float, dashed: bool) -> None:
        dashes = ' stroke-dasharray="1.2 0.7"' * dashed
        self._parts.append(
            f'<polyline points="{_points(points)}" fill="none" stroke="{colour}" stroke-width="{width}" '
            f'stroke-linejoin="round"{dashes}/>'
        )

    def _write(
        self, x: float, y: float, text: str, anchor: str, colour: str = INK, weight: str = "normal"
    ) -> None:
        if text:
            self._parts.append(
                f'<text x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}" fill="{colour}" '
                f'font-weight="{weight}">{escape(text)}</text>'
            )


def _points(points: Array) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points.tolist())


def _ticks(ends: Range) -> list[tuple[float, str]]:
    low, high = sorted(ends)
    step = round_step(high - low, 7)
    values = (step * own for own in range(math.ceil(low / step), math.floor(high / step) + 1))
    return [(value, f"{value:g}".replace("-", "−")) for value in values]


def _png(bands: Array) -> bytes:
    """One byte for each pixel, which is its place in _SHADES."""
    rows = np.pad(bands.astype(np.uint8), ((0, 0), (1, 0)))  # each begins with its filter: none
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", *bands.shape[::-1], 8, 3, 0, 0, 0),
        b"PLTE" + bytes.fromhex("".join(_SHADES)),
        b"IDAT" + zlib.compress(rows.tobytes()),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(own) - 4) + own + struct.pack(">I", zlib.crc32(own)) for own in chunks
    )
