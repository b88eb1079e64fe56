"""Tells whether a plate shows anything that it did not show before."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass
from hashlib import blake2b

import numpy as np
import shapely

from detailer.drawing.primitives import Symbol, Text
from detailer.drawing.view import View

_STAMPS = ("REVISION", "DATE")  # of the title block: every issue changes them


@dataclass(frozen=True)
class Stamp(Text):
    """Lettering that changes with every issue, and is no reason to issue a plate again."""


def likeness(view: View) -> str:
    """Equal for two sheets that agree to 0.01 mm, on any machine."""
    words: list[str] = []
    figures: list[float] = []
    for item, offset in view.contents():
        if not isinstance(item, Stamp):
            _flatten(item, words, figures)
            figures += offset.tolist()
    rounded = np.round(np.array(figures) * 100 + 0.013).astype("<i8")
    return blake2b("\n".join(words).encode() + rounded.tobytes(), digest_size=12).hexdigest()


def _flatten(value: object, words: list[str], figures: list[float]) -> None:
    if isinstance(value, int | float):
        figures.append(value)
    elif isinstance(value, np.ndarray):
        figures += value.ravel().tolist()
    elif isinstance(value, shapely.Geometry):
        figures += shapely.get_coordinates(value).ravel().tolist()
    elif isinstance(value, tuple | list) or is_dataclass(value):
        for part in _parts(value):
            _flatten(part, words, figures)
    elif isinstance(value, str):
        words.append(value)


def _parts(value: object) -> Iterator[object]:
    if isinstance(value, Symbol):
        yield from (value.block, value.at, value.size, value.angle, value.layer)
        yield from (own for own in value.attributes if not own[0].startswith(_STAMPS))
    elif is_dataclass(value):
        yield from (getattr(value, field.name) for field in fields(value))
    elif isinstance(value, tuple | list):
        yield from value
