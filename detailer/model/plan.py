"""Small questions about polygons in plan."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from detailer.model.geometry import Array

FAR = 1e6  # mm: beyond any building
_REMEMBERED = 20_000  # like floors ask the same questions


def polygons(geometry: BaseGeometry, least_area: float = 1.0) -> list[Polygon]:
    """Its polygons, without slivers, in an order that does not depend on how they were made."""
    parts = [p for p in shapely.get_parts(geometry) if isinstance(p, Polygon) and p.area >= least_area]
    return sorted(parts, key=lambda part: (round(part.bounds[1]), round(part.bounds[0]), round(part.area)))


def chords(area: BaseGeometry, origin: ArrayLike, heading: ArrayLike) -> list[tuple[float, float]]:
    """The stretches of a line that lie in `area`, as distances from `origin` along the unit `heading`."""
    (x, y), (dx, dy) = np.asarray(origin, float)[:2].tolist(), np.asarray(heading, float)[:2].tolist()
    return list(_chords(area, x, y, dx, dy))


@lru_cache(maxsize=_REMEMBERED)
def _chords(area: BaseGeometry, x: float, y: float, dx: float, dy: float) -> list[tuple[float, float]]:
    start, step = np.array((x, y)), np.array((dx, dy))
    crossing = area.intersection(shapely.linestrings([start - FAR * step, start + FAR * step]))
    parts = [crossing] if isinstance(crossing, LineString) else shapely.get_parts(crossing)
    stretches: list[tuple[float, float]] = []
    found = [(shapely.get_coordinates(part) - start) @ step for part in parts if part.length]
    for low, high in sorted((round(float(own.min()), 4), round(float(own.max()), 4)) for own in found):
        if stretches and low - stretches[-1][1] < 0.01:
            low = stretches.pop()[0]
        stretches.append((low, high))
    return stretches


def mapped(geometry: BaseGeometry, frame: Array) -> BaseGeometry:
    """From the plan of an upright `frame` to the world's."""
    return shapely.transform(geometry, lambda xy: np.round(xy @ frame[:2, :2].T + frame[:2, 3], 6))


def unmapped(geometry: BaseGeometry, frame: Array) -> BaseGeometry:
    return shapely.transform(geometry, lambda xy: np.round((xy - frame[:2, 3]) @ frame[:2, :2], 6))


@lru_cache(maxsize=_REMEMBERED)
def grown(geometry: BaseGeometry, distance: float) -> BaseGeometry:
    """Offset with sharp corners; inwards if `distance` is negative."""
    return geometry.buffer(distance, join_style="mitre")


def fused(parts: Iterable[BaseGeometry]) -> BaseGeometry:
    """Their union, without the hairlines that rounding leaves between them."""
    return grown(shapely.union_all([grown(part, 0.05) for part in parts]), -0.05)


def rectangle(frame: Array, x0: float, y0: float, x1: float, y1: float) -> Polygon:
    corners = np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], float)
    return Polygon(np.round(corners @ frame[:2, :2].T + frame[:2, 3], 6))
