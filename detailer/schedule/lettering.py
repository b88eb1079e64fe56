"""Finds a clear place for each label of a sketch. Lengths are in heights of a capital letter."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np
from shapely import LineString, MultiLineString, Point, Polygon

from detailer.model.geometry import Array, unit

MARGIN = 0.25  # kept clear round a label
STAND_OFF = 0.9  # from a line to the middle of the label beside it

_ADVANCE = {".": 0.39, "°": 0.56, "Ø": 1.09, "×": 0.82, "A": 0.94}  # Arial's
_DIGIT = 0.78


def text_width(text: str) -> float:
    return sum(_ADVANCE.get(character, _DIGIT) for character in text)


@dataclass(frozen=True, eq=False)
class Spot:
    """Where a label might stand, and the thin lines that would go with it there."""

    at: Array
    angle: float = 0
    guides: tuple[Array, ...] = ()


@dataclass(frozen=True, eq=False)
class Callout:
    """A label that is still to be placed."""

    kind: str
    value: float
    text: str
    anchor: Array  # what a leader would point at
    spots: Sequence[Spot]  # the best first
    leg: Array | None = None  # no other leg may be nearer to the label than this one


@dataclass
class Figure:
    bar: list[Array]
    guides: list[Array] = field(default_factory=list)
    callouts: list[Callout] = field(default_factory=list)


def left_of(direction: Array) -> Array:
    return np.array([-direction[1], direction[0]])


def heading(radians: float) -> Array:
    return np.array([math.cos(radians), math.sin(radians)])


def outline(text: str, spot: Spot, margin: float = MARGIN) -> Array:
    along = heading(math.radians(spot.angle))
    half = np.array([along * (text_width(text) / 2 + margin), left_of(along) * (0.5 + margin)])
    return spot.at + np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) @ half


def beside(start: Array, end: Array, away_from: Array) -> list[Spot]:
    """Along a leg, readable from below or from the right; first on the side that faces away from a point."""
    along = unit(end - start)
    angle = 90 - (90.01 - math.degrees(math.atan2(along[1], along[0]))) % 180 + 0.01
    normal = left_of(heading(math.radians(angle)))
    if (away_from - start) @ normal > 1e-6:
        normal = -normal
    return [
        Spot(start + (end - start) * share + side * STAND_OFF * normal, round(angle, 2))
        for shares in ((0.5, 0.6, 0.4), (0.7, 0.3, 0.85, 0.15))
        for side in (1, -1)
        for share in shares
    ]


def around(point: Array, towards: Array, text: str, gaps: Sequence[float]) -> Iterator[Spot]:
    """Level text near a point, as close to one direction as may be."""
    bearing = math.atan2(towards[1], towards[0])
    for gap in gaps:
        for swing in (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6):
            way = heading(bearing + swing * math.pi / 6)
            reach = min(text_width(text) / 2 / (abs(way[0]) + 1e-9), 0.5 / (abs(way[1]) + 1e-9))
            yield Spot(point + way * (reach + gap))


def place(figure: Figure, leaders: bool) -> list[Spot] | None:
    """A spot for each callout in turn, clear of all lines and of the others; None if one has no room."""
    bar = MultiLineString(figure.bar)
    lines = [bar, *map(LineString, figure.guides)]
    boxes: list[Polygon] = []
    chosen = []
    for callout in figure.callouts:
        for spot in chain(_own_spots(callout, bar), _on_leaders(callout) if leaders else ()):
            box = Polygon(outline(callout.text, spot))
            guides = [LineString(guide) for guide in spot.guides]
            if not box.intersects(lines + boxes + guides).any() and not any(
                guide.intersects(other) for guide in guides for other in boxes
            ):
                chosen.append(spot)
                boxes.append(box)
                lines += guides
                break
        else:
            return None
    return chosen


def _own_spots(callout: Callout, bar: MultiLineString) -> Iterator[Spot]:
    leg = None if callout.leg is None else LineString(callout.leg)
    for spot in callout.spots:
        if leg is None or (at := Point(spot.at)).distance(leg) <= at.distance(bar) + 1e-6:
            yield spot


def _on_leaders(callout: Callout) -> Iterator[Spot]:
    for spot in around(callout.anchor, np.array([0.5, 0.87]), callout.text, (1.5, 2.5, 4, 6)):
        line = LineString([callout.anchor, spot.at])
        length = line.difference(Polygon(outline(callout.text, spot, 1.2 * MARGIN))).length
        leader = np.array([callout.anchor, callout.anchor + unit(spot.at - callout.anchor) * length])
        yield Spot(spot.at, 0, (leader,))
