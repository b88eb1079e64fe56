"""Frames, solids and rounding."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from shapely import Polygon, get_coordinates

Array = NDArray[np.float64]
Point2 = tuple[float, float]
Point3 = tuple[float, float, float]

X, Y, Z = np.eye(3)
_NOISE = 1e-6


def round_up(value: float, step: float) -> float:
    return math.ceil(value / step - _NOISE) * step


def round_down(value: float, step: float) -> float:
    return math.floor(value / step + _NOISE) * step


def steadily_rounded(values: ArrayLike, decimals: int) -> Array:
    """The bias keeps round figures off the boundary, where noise would change a digit."""
    return (np.asarray(values, float) + 0.013 * 10.0**-decimals).round(decimals) + 0.0


def unit(vector: ArrayLike) -> Array:
    array = np.asarray(vector, float)
    return array / math.sqrt(array @ array)


def cross(a: Array, b: Array) -> Array:
    """For single vectors, several times quicker than numpy's."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def frame(origin: ArrayLike, x: ArrayLike = X, y: ArrayLike = Y) -> Array:
    """The right-handed 4 × 4 matrix that takes local coordinates to the world's."""
    matrix = np.eye(4)
    matrix[:3, 0], matrix[:3, 1], matrix[:3, 3] = x, y, origin
    matrix[:3, 2] = cross(matrix[:3, 0], matrix[:3, 1])
    return matrix


def plan_frame(origin: ArrayLike, angle: float) -> Array:
    """An upright frame whose x axis is `angle` radians anticlockwise from the world's."""
    cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)
    return frame(origin, (cos, sin, 0), (-sin, cos, 0))


def to_world(matrix: Array, points: ArrayLike) -> Array:
    return np.asarray(points, float) @ matrix[:3, :3].T + matrix[:3, 3]


def to_local(matrix: Array, points: ArrayLike) -> Array:
    return (np.asarray(points, float) - matrix[:3, 3]) @ matrix[:3, :3]


@dataclass(frozen=True, eq=False)
class Solid:
    """A profile in the xy plane of `frame`, extruded along its z axis.

    Columns, beams, slabs and landings have their profile in world plan coordinates and rise from it.
    A flight's profile is its side view, extruded across its width.
    """

    profile: Polygon
    frame: Array
    depth: float

    @classmethod
    def upright(cls, plan: Polygon, bottom: float, top: float) -> "Solid":
        return cls(plan, frame((0, 0, bottom)), top - bottom)

    @property
    def is_upright(self) -> bool:
        return bool(self.frame[2, 2] == 1)

    @cached_property
    def box(self) -> Array:
        """Its low corner and its high one."""
        ring = get_coordinates(self.profile)
        corners = to_world(self.frame, np.vstack([np.insert(ring, 2, z, axis=1) for z in (0, self.depth)]))
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    @property
    def volume(self) -> float:
        return self.profile.area * self.depth
