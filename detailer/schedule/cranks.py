"""Finds a bar's cranks, which are given by their offset and drawn enlarged."""

from collections.abc import Callable, Collection, Mapping
from functools import lru_cache

import numpy as np

from detailer.model.geometry import Array
from detailer.model.shape import Shape

STEEPEST_CRANK = 20  # degrees; a steeper leg is dimensioned by its angles


@lru_cache(maxsize=4096)
def crank_offsets(shape: Shape) -> Mapping[int, Array]:
    """By leg: the step, centre to centre, that a gently sloping leg makes between two parallel ones."""
    legs = np.diff(shape.corners, axis=0)
    ways = legs / np.linalg.norm(legs, axis=1, keepdims=True)
    return {
        leg: legs[leg] - (legs[leg] @ ways[leg - 1]) * ways[leg - 1]
        for leg in range(1, len(legs) - 1)
        if ways[leg - 1] @ ways[leg + 1] > 0.9999 and abs(shape.turns[leg]) < STEEPEST_CRANK
    }


def crank_angles(marks: Mapping[Shape, str], named: Callable[[Collection[str]], str]) -> str:
    """The usual angle, then any other with its marks: `5.8°; 1.9° (Mark 12)`. Empty with no cranks."""
    found: dict[float, set[str]] = {}
    for shape, mark in marks.items():
        for leg in crank_offsets(shape):
            found.setdefault(round(abs(shape.turns[leg]), 1), set()).add(mark)
    angles = sorted(found, key=lambda angle: (-len(found[angle]), angle))
    return "; ".join(f"{a:g}° ({named(found[a])})" if n else f"{a:g}°" for n, a in enumerate(angles))
