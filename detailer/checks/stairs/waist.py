"""The flights and the landing of a stair as thin slabs, each with its own frame."""

import math
from dataclasses import dataclass

import numpy as np

from detailer.checks.legs import Legs, Runs
from detailer.checks.places import STAIR_PARTS
from detailer.codes import en1992
from detailer.model.geometry import Array, Y, frame, to_local, unit
from detailer.model.members import Stair


@dataclass(frozen=True, eq=False)
class Waist:
    """Its frame has x towards the landing beam, the stair's y, and z = 0 on its top, under the steps."""

    stair: Stair
    name: str
    in_stair: Array  # its frame in the stair's
    lanes: tuple[float, float]  # its sides

    @property
    def frame(self) -> Array:
        return self.stair.frame @ self.in_stair

    def layer(self, legs: Legs, *, top: bool, crosswise: bool = False) -> Runs:
        """The legs in one half of its depth. Crosswise, their stations are y, and x is across them."""
        own = self.frame
        runs = legs.along(own[:, [1, 0, 2, 3]] if crosswise else own)
        share = -runs.height / self.stair.waist
        return runs[(share > 0) & (share < 1) & ((share < 0.5) == top)]

    def station(self, axis: int, value: float, height: Array | float) -> Array:
        """Where a line at a height in this frame has `value` as the stair's x (axis 0) or z (axis 2)."""
        along, _, up, origin = self.in_stair[axis]
        return np.asarray((value - origin - up * height) / along)

    def good_bond(self, height: float) -> bool:
        return en1992.good_bond(self.stair.waist + height, self.stair.waist)

    def x_at(self, station: Array | float, height: Array | float) -> Array:
        along, _, up, origin = self.in_stair[0]
        return np.asarray(origin + along * station + up * height)


def waists(stair: Stair) -> list[Waist]:
    """The first flight, the second flight and the landing."""
    half, top = stair.well / 2 + stair.width, (stair.run, 0, stair.rise)
    frames = (
        frame((0, 0, 0), unit((stair.going, 0, stair.riser)), Y),
        frame(top, unit((stair.going, 0, -stair.riser)), Y),
        frame(top),
    )
    lanes = (-half, -stair.well / 2), (stair.well / 2, half), (-half, half)
    return [Waist(stair, *own) for own in zip(STAIR_PARTS, frames, lanes, strict=True)]


def share_of_depth(stair: Stair, points: Array) -> Array:
    """For points of the world: 0 on the upper face of the folded waist, and 1 on the soffit."""
    x, y, z = np.moveaxis(to_local(stair.frame, points), -1, 0)
    slope = stair.riser / stair.going
    drop, level = stair.waist * math.hypot(1, slope), stair.rise
    sloping = np.where(y < 0, slope * x, level + slope * (stair.run - x))
    upper, lower = (
        np.where(y < 0, np.minimum(flight, landing), np.maximum(flight, landing))
        for flight, landing in ((sloping, level), (sloping - drop, level - stair.waist))
    )
    return (upper - z) / (upper - lower)
