"""Rounds what a steel fixer sets out with a tape: to whole centimetres."""

import math

from detailer.drawing.primitives import TAPE

_NOISE = 0.05  # mm


def taped(datum: float, station: float, way: float = -1, step: float = TAPE) -> float:
    """The nearest station that is a whole number of steps from `datum`. A half goes `way`."""
    return datum + step * round((station - datum + math.copysign(_NOISE, way)) / step)


def taped_lap(length: float) -> float:
    """Rounded down, so that a lap never reads longer than it is."""
    return (length + _NOISE) // TAPE * TAPE
