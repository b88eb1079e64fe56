"""A sketch as a picture: SVG for print, PNG for the workbook."""

import io
import math
from dataclasses import dataclass
from functools import cache, lru_cache

from PIL import Image, ImageDraw, ImageFont

from detailer.memory import recall
from detailer.model.shape import Shape
from detailer.printing import FONT_FAMILY, font_file
from detailer.schedule.sketch import Sketch, sketch

CAPITAL_HEIGHT = 0.716  # of the font size
BAR_LINE, GUIDE_LINE = 0.45, 0.13  # mm
PIXELS_PER_MM = 12
SKETCH_WIDTH, LEAST_HEIGHT = 58, 8  # mm


def cell_sketch(shape: Shape) -> Sketch:
    return sketch(shape, SKETCH_WIDTH, LEAST_HEIGHT)


@dataclass(frozen=True)
class Picture:
    height: float  # mm
    svg: str
    png: bytes


@lru_cache(maxsize=4096)
def picture_of(shape: Shape) -> Picture:
    return recall((_picture, shape), lambda: _picture(shape))


def _picture(shape: Shape) -> Picture:
    drawn = cell_sketch(shape)
    return Picture(drawn.height, _svg(drawn), _png(drawn))


def _svg(drawn: Sketch) -> str:
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{drawn.width}mm" height="{drawn.height}mm" '
        f'viewBox="0 0 {drawn.width} {drawn.height}" font-family="{FONT_FAMILY}" text-anchor="middle" '
        f'font-size="{drawn.text_height / CAPITAL_HEIGHT:.3f}">'
    ]
    for lines, weight in ((drawn.bar, BAR_LINE), (drawn.guides, GUIDE_LINE)):
        for line in lines:
            points = " ".join(f"{x:.2f},{drawn.height - y:.2f}" for x, y in line)
            parts.append(
                f'<polyline points="{points}" fill="none" stroke="black" stroke-width="{weight}" '
                'stroke-linejoin="round"/>'
            )
    for label in drawn.labels:
        x, y = label.at
        parts.append(
            f'<text transform="translate({x:.2f} {drawn.height - y:.2f}) rotate({-label.angle})" '
            f'y="{drawn.text_height / 2}">{label.text}</text>'
        )
    return "".join([*parts, "</svg>"])


def _png(drawn: Sketch) -> bytes:
    def pixel(x: float, y: float) -> tuple[int, int]:
        return round(x * PIXELS_PER_MM), round((drawn.height - y) * PIXELS_PER_MM)

    image = Image.new("L", pixel(drawn.width, 0), "white")
    pen = ImageDraw.Draw(image)
    for lines, weight in ((drawn.bar, BAR_LINE), (drawn.guides, GUIDE_LINE)):
        for line in lines:
            pen.line([pixel(*point) for point in line], "black", round(weight * PIXELS_PER_MM), "curve")
    for label in drawn.labels:
        ink = _lettered(label.text, drawn.text_height * PIXELS_PER_MM, label.angle)
        x, y = pixel(*label.at)
        image.paste("black", (x - ink.width // 2, y - ink.height // 2), ink)
    file = io.BytesIO()
    image.save(file, "PNG", dpi=(PIXELS_PER_MM * 25.4,) * 2)
    return file.getvalue()


@lru_cache(maxsize=512)
def _lettered(text: str, height: float, angle: float) -> Image.Image:
    font = _font(height)
    side = math.ceil(font.getlength(text) + height)
    ink = Image.new("L", (side, side))
    ImageDraw.Draw(ink).text((side / 2, (side + height) / 2), text, "white", font, "ms")
    return ink.rotate(angle, Image.Resampling.BILINEAR)


@cache
def _font(height: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_file(), height / CAPITAL_HEIGHT, layout_engine=ImageFont.Layout.BASIC)
