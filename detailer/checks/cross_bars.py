"""Whether a bar lies inside another's bend, where it spreads the bearing."""

from collections.abc import Iterable

import numpy as np

from detailer.checks.log import PLAY
from detailer.checks.rods import Rod
from detailer.model.geometry import Array
from detailer.model.members import Member

_SQUARE = 0.95  # cosine: a cross bar runs this nearly across the plane of a bend
_BEARS = 5  # mm of concrete, at most, between a cross bar and the inside of the bend


def has_cross_bar(rod: Rod, start: Array, along: Array, turn: Array, members: Iterable[Member]) -> bool:
    """In the world: the bend begins at `start`, and goes from the heading `along` to the heading `turn`."""
    centre, normal = start + turn * (rod.mandrel + rod.diameter) / 2, np.cross(along, turn)
    for bars in (own for member in members for own in member.sets if own.shape.diameter >= rod.diameter):
        near, far = (own.reshape(-1, 3) - centre for own in (bars.corners[:, :-1], bars.corners[:, 1:]))
        first, second = near @ normal, far @ normal
        crossing = (first * second < 0) & (
            np.abs(second - first) > _SQUARE * np.linalg.norm(far - near, axis=1)
        )
        shares = first[crossing] / (first - second)[crossing]
        places = near[crossing] + shares[:, None] * (far - near)[crossing]
        gaps = (rod.mandrel - bars.shape.diameter) / 2 - np.linalg.norm(places, axis=1)
        if ((np.abs(gaps) <= _BEARS) & (places @ along > PLAY) & (places @ turn < -PLAY)).any():
            return True
    return False
