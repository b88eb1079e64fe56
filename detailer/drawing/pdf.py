"""Prints plates at their paper size, from the same primitives as the DXF."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from xml.sax.saxutils import escape

import numpy as np
import shapely

from detailer.drawing.lettering import CAPITAL
from detailer.drawing.library import Pen
from detailer.drawing.primitives import (
    CENTRE,
    HATCH_PITCH,
    LEFT,
    RIGHT,
    Circle,
    Dimension,
    Fill,
    Layer,
    Line,
    Primitive,
    Symbol,
    Text,
    axes,
)
from detailer.drawing.sheets import Plate
from detailer.drawing.style import Style
from detailer.model.geometry import Array, Point2
from detailer.printing import FONT_FAMILY, compile_pdf, print_pdf

_BOOK = """
#let data = json("data.json")
#set document(title: data.title, date: none)
#show heading: none
#for plate in data.plates {
  page(width: plate.width * 1mm, height: plate.height * 1mm, margin: 0mm)[
    #heading(plate.title)
    #place(top + left, image(plate.file, width: 100%, height: 100%))
  ]
}
"""
_PAGE = """
#let (width, height) = json("data.json")
#set document(date: none)
#page(width: width * 1mm, height: height * 1mm, margin: 0mm, image("plate.svg", width: 100%, height: 100%))
"""
_ANCHORS = {LEFT: "start", CENTRE: "middle", RIGHT: "end"}


@dataclass(frozen=True)
class Page:
    number: str
    title: str
    size: Point2
    pdf: bytes


def pdf_bytes(title: str, pages: Sequence[Page]) -> bytes:
    """Binds pages that are printed already, so that each can be made on any core, and kept."""
    plates = [
        {"file": f"{p.number}.pdf", "title": f"{p.number} {p.title}", "width": p.size[0], "height": p.size[1]}
        for p in pages
    ]
    return print_pdf(_BOOK, {"title": title, "plates": plates}, {f"{p.number}.pdf": p.pdf for p in pages})


def page_of(plate: Plate) -> Page:
    """Not kept here: `finishing` keeps it with the rest of the plate."""
    printed = compile_pdf(_PAGE, plate.size, {"plate.svg": _svg(plate)}, tagged=False)
    return Page(plate.number, plate.title, plate.size, printed)


def _svg(plate: Plate) -> str:
    """The page's y runs down, so the plate is drawn with y negated."""
    width, height = plate.size
    contents = sorted(plate.view.contents(), key=lambda entry: not isinstance(entry[0], Fill))
    body = "\n".join(part for item, at in contents for part in _elements(item, at, plate.view.style))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 {-height} {width} {height}" '
        f'xml:space="preserve" font-family="{FONT_FAMILY}" style="font-kerning:none" '
        f'stroke-linejoin="round">\n{body}\n</svg>'
    )


def _elements(item: Primitive, shift: Array, style: Style) -> Iterator[str]:
    pens = style.office.pens
    match item:
        case Line():
            stroke = _stroke(pens[item.layer], item.weight)
            yield f'<path d="{_path(item.points + shift, item.closed)}" {stroke}/>'
        case Circle():
            x, y = (item.centre + shift).tolist()
            paint = f'fill="{_shade(pens[item.layer])}"' if item.filled else _stroke(pens[item.layer])
            yield f'<circle cx="{x:.2f}" cy="{-y:.2f}" r="{item.radius:.3f}" {paint}/>'
        case Fill(hatched=True):
            yield _strokes(_hatching(item), shift, pens[item.layer])
        case Fill():
            rings = (shapely.get_coordinates(ring) + shift for ring in shapely.get_rings(item.polygon))
            outline = "".join(_path(ring, closed=True) for ring in rings)
            yield f'<path d="{outline}" fill="{_shade(pens[item.layer])}" fill-rule="evenodd"/>'
        case Text():
            item = style.office.shown(item)
            stretch = f" scale({item.stretch:.3f} 1)" if item.stretch != 1 else ""
            yield (
                f'<text transform="{_moved(item.at + shift, item.angle)}{stretch}" '
                f'font-size="{item.height / CAPITAL:.3f}" text-anchor="{_ANCHORS[item.align]}">'
                f"{escape(item.text)}</text>"
            )
        case Dimension():
            yield _strokes([line.points for line in item.lines], shift, pens[Layer.DIMENSION])
            yield from _elements(item.text, shift, style)
        case Symbol():
            yield f'<g transform="{_moved(item.at + shift, item.angle)} scale({item.size:.3f})">'
            for shape in style.office.block(item.block).contents(style.say):
                yield from _elements(shape, np.zeros(2), style)
            yield "</g>"
            for _, text in item.attributes:
                yield from _elements(text, shift, style)


def _moved(at: Array, angle: float) -> str:
    x, y = at.tolist()
    return f"translate({x:.2f} {-y:.2f}) rotate({-angle:.2f})"


def _strokes(lines: Sequence[Array], shift: Array, pen: Pen) -> str:
    return f'<path d="{"".join(_path(line + shift) for line in lines)}" {_stroke(pen)}/>'


def _path(points: Array, closed: bool = False) -> str:
    return "M" + "L".join(f"{x:.2f} {-y:.2f}" for x, y in points.tolist()) + "Z" * closed


@cache
def _shade(pen: Pen) -> str:
    return "#" + f"{round(255 * pen.grey):02x}" * 3


def _stroke(pen: Pen, weight: float | None = None) -> str:
    dashes = f' stroke-dasharray="{" ".join(map(str, pen.dashes))}"' if pen.dashes else ""
    return f'fill="none" stroke="{_shade(pen)}" stroke-width="{weight or pen.weight}"{dashes}'


def _hatching(fill: Fill) -> list[Array]:
    turned = shapely.get_coordinates(fill.polygon) @ axes(45).T
    (left, low), (right, high) = turned.min(axis=0), turned.max(axis=0)
    rules = np.array([[(left, y), (right, y)] for y in np.arange(low, high, HATCH_PITCH)]) @ axes(45)
    pieces = shapely.get_parts(shapely.intersection(shapely.linestrings(rules), fill.polygon))
    return [shapely.get_coordinates(piece) for piece in pieces if piece.length]
