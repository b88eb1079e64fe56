"""Cranks that set a lapped bar beside its partner."""

import math

from detailer.model.geometry import round_up

_SLOPE = 10
CLEARANCE = 20  # mm from the partner's tip to where the slope ends


def crank_run(offset: float, diameter: int, longest: float = math.inf) -> tuple[float, float]:
    """How far along the bar a crank goes, and what each of its bends adds to an outside dimension.

    The sloping leg measures a round figure.
    """
    leg = min(round_up(_SLOPE * offset, 10), longest)
    gain = diameter / 2 * math.tan(math.asin(offset / leg) / 2)
    return math.sqrt((leg - 2 * gain) ** 2 - offset**2), gain
