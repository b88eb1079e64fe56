"""Measures text with the packaged font, which has Arial's widths. Heights are those of capitals."""

import io
import math
import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

import shapely
from shapely import Geometry, Polygon

from detailer.printing import font_file

NORMAL = 2.5  # mm on paper
SMALL = 2.0
SMALLEST = 1.8
HEADING = 3.5
CAPITAL = 1409 / 2048  # of the font's size
LINE_PITCH = 1.7  # heights
_CAD_CODES = re.compile(r"(%(?=[%<])|\\(?=[UuMm]\+|P))")


@cache
def _font() -> Any:
    from fontTools.ttLib import TTFont

    return TTFont(io.BytesIO(font_file().read_bytes()), lazy=True)


@cache
def _advances() -> dict[int, float]:
    metrics, capital = _font()["hmtx"], CAPITAL * _font()["head"].unitsPerEm
    return {code: metrics[glyph][0] / capital for code, glyph in _font().getBestCmap().items()}


@cache
def letter_shape(letter: str) -> list[Polygon]:
    """Its ink, for capitals 1 high."""
    from ezdxf.fonts.ttfonts import TTFontRenderer

    capital = CAPITAL * _font()["head"].unitsPerEm
    contours = TTFontRenderer(_font()).get_glyph_path(letter).sub_paths()
    rings = [[(p.x / capital, p.y / capital) for p in path.flattening(capital / 50, 2)] for path in contours]
    return inside_rings(ring for ring in rings if len(ring) > 2)


def inside_rings(rings: Iterable[Any]) -> list[Polygon]:
    """What an odd number of the rings enclose, as in a letter or a hatch."""
    whole: Geometry = Polygon()
    for ring in rings:
        whole = shapely.symmetric_difference(whole, shapely.make_valid(Polygon(ring)))
    parts = shapely.get_parts(shapely.get_parts(whole))
    return [part for part in parts if isinstance(part, Polygon) and part.area]


def printable(text: str) -> str:
    """One line that CAD shows as it reads: no control characters, and its escape codes broken up."""
    if not (text := unicodedata.normalize("NFC", text)).isprintable():
        text = "".join(c if c.isprintable() else " " for c in text)
    return _CAD_CODES.sub(r"\1 ", text)


def text_width(text: str, height: float = NORMAL) -> float:
    return height * _unit_width(text)


@lru_cache(maxsize=20_000)
def _unit_width(text: str) -> float:
    advances = _advances()
    return sum(advances.get(ord(letter), 1 / CAPITAL) for letter in text)


def wrapped(text: str, width: float, height: float = NORMAL) -> list[str]:
    """Lines no wider than `width`. A word that is wider is broken."""
    lines: list[str] = []
    for word in printable(text).split():
        if lines and text_width(f"{lines[-1]} {word}", height) <= width:
            lines[-1] += f" {word}"
            continue
        if text_width(word, height) <= width:
            lines.append(word)
            continue
        lines.append("")
        for letter in word:
            if lines[-1] and text_width(lines[-1] + letter, height) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def fitted(
    text: str, width: float, height: float, lines: int = 1, depth: float = math.inf
) -> tuple[list[str], float]:
    """The text within a box, and the height that it takes: smaller if need be, and at last cut short."""
    longest = max((text_width(word, 1) for word in text.split()), default=0)
    while True:
        rows = wrapped(text, width, height)
        most = max(1, int(min(lines, 1 + (depth / height - 1) / LINE_PITCH + 1e-6)))
        if height <= SMALLEST or (len(rows) <= most and longest * height <= width):
            break
        height = max(SMALLEST, round(height - 0.1, 2))
    if len(rows) > most:
        last = rows[most - 1]
        while last and text_width(f"{last}…", height) > width:
            last = last[:-1]
        rows = [*rows[: most - 1], f"{last}…"]
    return rows, height
