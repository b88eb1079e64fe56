"""A thin floor of any rectilinear plan on rigid walls, by the bicubic elements of plate.py."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu
from shapely.geometry.base import BaseGeometry

from detailer.analysis.plate import bending_stiffness, cubics
from detailer.model.geometry import Array, Point2

_ELEMENT = 300  # mm, at most
_SAME_LINE = 200  # mm: an edge this near to a wall's centre line is on it
_GAUSS = (1 + np.array([-1, 1]) / math.sqrt(3)) / 2  # where an element's curvature is right
_BED = 1e-7  # a spring under the floor, so that a part that nothing holds has huge moments and not none


@dataclass(frozen=True, eq=False)
class FloorMoments:
    """Under a unit load on each room in turn. Sagging is positive; times N/mm², they are in N·mm/mm."""

    places: tuple[Array, Array]  # the x and the y at which results are given
    room: np.ndarray  # (x, y): its index, or -1 where there is no floor
    moments: Array  # (mx, my or mxy; loaded room; x; y)


def floor_moments(
    rooms: Sequence[BaseGeometry], walls: Sequence[tuple[Point2, Point2]], poisson: float
) -> FloorMoments:
    """Walls hold the floor up and let it turn. Every other edge is free."""
    ends, corners = np.reshape(walls, (-1, 2)), shapely.get_coordinates(rooms)
    nodes = [_nodes([*sorted(ends[:, k]), *sorted(corners[:, k])]) for k in (0, 1)]
    middles = np.meshgrid(*((own[:-1] + own[1:]) / 2 for own in nodes), indexing="ij")
    room = np.full(middles[0].shape, -1)
    for number, own in enumerate(rooms):
        room[shapely.intersects_xy(own, *middles)] = number
    i, j = np.nonzero(room >= 0)
    sizes, counts = [np.diff(own) / 1000 for own in nodes], [2 * len(own) for own in nodes]  # in metres
    local = np.arange(4)
    freedoms = (2 * i[:, None, None] + local[:, None]) * counts[1] + 2 * j[:, None, None] + local
    freedoms = freedoms.reshape(-1, 16)
    (x, load_x), (y, load_y) = map(_integrals, sizes)
    x, y = np.moveaxis(x[i], 0, 2), np.moveaxis(y[j], 0, 2)
    bed = np.einsum("nab,ncd->nacbd", x[0, 0], y[0, 0]).reshape(-1, 16, 16)
    stiffness = bending_stiffness(x, y, poisson) + _BED * bed
    places = np.repeat(freedoms, 16, axis=1).ravel(), np.tile(freedoms, 16).ravel()
    matrix = sparse.csc_array((stiffness.ravel(), places), shape=(math.prod(counts),) * 2)
    loads = np.zeros((math.prod(counts), len(rooms)))
    np.add.at(
        loads, (freedoms, room[i, j, None]), np.einsum("na,nc->nac", load_x[i], load_y[j]).reshape(-1, 16)
    )
    free = np.flatnonzero(~_held(nodes, walls).ravel() & (matrix.diagonal() > 0))
    deflections = np.zeros_like(loads)
    deflections[free] = splu(matrix[free][:, free]).solve(loads[free])
    grid = deflections.T.reshape(len(rooms), *counts)
    xx, yy, xy = (-1e6 * _sampled(sizes[0], a) @ grid @ _sampled(sizes[1], 2 - a).T for a in (2, 0, 1))
    at_x, at_y = ((own[:-1, None] + np.outer(np.diff(own), _GAUSS)).ravel() for own in nodes)
    moments = np.array([xx + poisson * yy, yy + poisson * xx, (1 - poisson) * xy])
    return FloorMoments((at_x, at_y), room.repeat(2, 0).repeat(2, 1), moments)


def _nodes(lines: Iterable[float]) -> Array:
    """Of lines that are close together, the first stands for all."""
    kept: list[float] = []
    for line in lines:
        if all(abs(line - own) >= _SAME_LINE for own in kept):
            kept.append(line)
    spans = (np.linspace(a, b, math.ceil((b - a) / _ELEMENT) + 1)[1:] for a, b in pairwise(sorted(kept)))
    return np.concatenate([[min(kept)], *spans])


def _held(nodes: Sequence[Array], walls: Sequence[tuple[Point2, Point2]]) -> np.ndarray:
    """A wall holds its nodes, and their slopes along it."""
    held = np.zeros([2 * len(own) for own in nodes], bool)
    for wall in walls:
        ends = (sorted(2 * int(np.abs(nodes[k] - end[k]).argmin()) for end in wall) for k in (0, 1))
        held[tuple(slice(low, high + 1 + (high > low)) for low, high in ends)] = True
    return held


def _integrals(sizes: Array) -> tuple[Array, Array]:
    """By element: the products of derivatives, [order, order, freedom, freedom], and the functions."""
    points, weights = np.polynomial.legendre.leggauss(4)
    values = np.array([[cubics((points + 1) / 2, size, order) for order in range(3)] for size in sizes])
    weights = np.outer(sizes, weights) / 2
    return np.einsum("napf,np,nbpg->nabfg", values, weights, values), np.einsum(
        "np,npf->nf", weights, values[:, 0]
    )


def _sampled(sizes: Array, order: int) -> Array:
    """(places, freedoms) along one axis."""
    rows = np.zeros((2 * len(sizes), 2 * len(sizes) + 2))
    for number, size in enumerate(sizes):
        rows[2 * number : 2 * number + 2, 2 * number : 2 * number + 4] = cubics(_GAUSS, size, order)
    return rows
