"""Draws lines, circles, fills and text as DXF entities."""

import re
from functools import cache
from typing import Any

import numpy as np
import shapely
from ezdxf.lldxf import const
from numpy.typing import ArrayLike

from detailer.drawing.dxf_contents import Space
from detailer.drawing.dxf_tags import disc_tags, fill_tags, polyline_tags
from detailer.drawing.lettering import text_width
from detailer.drawing.office import Office
from detailer.drawing.primitives import HATCH_PITCH, Circle, Fill, Layer, Line, Text, axes
from detailer.model.geometry import Array, steadily_rounded
from detailer.wording import CAD_SIGNS

# Other programs letter with the style's font. LibreCAD goes by its name, and this one has ș, ț and ă.
LETTERING = "lc_opengost-br"
ORIGIN = np.zeros(2)


def start_of(text: Text) -> Array:
    """The left end of its base line."""
    return text.at - axes(text.angle)[0] * text.align * text.stretch * text_width(text.text, text.height)


class Plotter:
    """Draws plain shapes into model space or a block. A symbol's shapes take the layer of its reference."""

    def __init__(self, space: Space, office: Office, scale: float, *, inherit: bool = False) -> None:
        self.space, self.office, self.scale, self.inherit = space, office, scale, inherit

    def at(self, points: ArrayLike, shift: Array) -> Any:
        return steadily_rounded((np.asarray(points) + shift) * self.scale, 3).tolist()

    def on(self, layer: Layer) -> dict[str, Any]:
        return {"layer": "0" if self.inherit and layer is not Layer.FILL else self.office.pens[layer].name}

    def stroke(self, line: Line) -> dict[str, Any]:
        if line.weight is None:
            return self.on(line.layer)
        return {**self.on(line.layer), "lineweight": _line_weight(line.weight)}

    def coded(self, words: str) -> str:
        """As DXF spells it. A line end would be read as the next tag."""
        words = self.office.spelt(words).replace("^", "^ ").replace("\n", "").replace("\r", "")
        if self.office.diacritics:
            return words
        # A per cent sign before a code would join it.
        return re.sub("%(?=[Ø±°])", "% ", words).translate(str.maketrans(CAD_SIGNS))

    def lettering(self, text: Text, shift: Array) -> dict[str, Any]:
        words, text = self.coded(text.text), self.office.shown(text)
        at = self.at(text.at, shift)
        aligned = {"halign": round(2 * text.align), "align_point": at} if text.align else {}
        start = self.at(start_of(text), shift) if text.align else at
        sizes = {"height": round(text.height * self.scale, 4), "rotation": text.angle}
        sizes |= {"width": round(text.stretch, 3)} if text.stretch != 1 else {}
        return {**self.on(text.layer), "text": words, "style": LETTERING, "insert": start, **sizes, **aligned}

    def draw(self, item: Line | Circle | Fill | Text, shift: Array) -> None:
        add = self.space.add
        match item:
            case Line() if len(item.points) == 2:
                start, end = self.at(item.points, shift)
                add("LINE", {**self.stroke(item), "start": start, "end": end})
            case Line():
                tags = polyline_tags(self.at(item.points, shift), closed=item.closed)
                add("LWPOLYLINE", self.stroke(item), tags)
            case Circle(filled=False):
                centre, radius = self.at(item.centre, shift), item.radius * self.scale
                add("CIRCLE", {**self.on(item.layer), "center": centre, "radius": radius})
            case Circle():
                (x, y), radius = item.centre, item.radius
                add(
                    "HATCH",
                    self.on(item.layer),
                    disc_tags(self.at([(x - radius, y), (x + radius, y)], shift)),
                )
            case Fill():
                rings = [self.at(ring[:-1], shift) for ring in _rings(item.polygon)]
                pitch = self.scale * HATCH_PITCH if item.hatched else None
                add("HATCH", self.on(item.layer), fill_tags(rings, pitch))
            case Text():
                add("TEXT", self.lettering(item, shift))


def _rings(polygon: shapely.Polygon) -> list[Array]:
    has_holes = shapely.get_num_interior_rings(polygon)
    return [shapely.get_coordinates(own) for own in (shapely.get_rings(polygon) if has_holes else [polygon])]


@cache
def _line_weight(mm: float) -> int:
    return min(const.VALID_DXF_LINEWEIGHTS, key=lambda step: abs(step - 100 * mm))
