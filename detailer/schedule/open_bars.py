"""Unscaled figures of open bars, flat or bent in space. Lengths are in heights of a capital letter."""

import math

import numpy as np
from shapely import LineString

from detailer.model.geometry import Array, X, cross, unit
from detailer.model.shape import Shape
from detailer.schedule.callouts import bend_callout, leg_callout, offset_callout
from detailer.schedule.cranks import crank_offsets
from detailer.schedule.iso3766 import is_right_angle, outside_offset
from detailer.schedule.lettering import Callout, Figure, Spot, heading

SHORTEST_LEG = 2.8
TALLEST_LEG = 3.7
CRANK_LEG = 3.4
NEGLIGIBLE = 0.5  # mm
VIEW_GAP = 3.6
TICK = np.array([[0, -0.4], [0, 0.4]])
OBLIQUE = np.array([[1, 0], [0, 1], [-0.8, -0.55]])  # z comes towards the reader


def open_figure(shape: Shape, width: float, growth: float, units: str) -> Figure:
    """`growth` enlarges the short legs, which makes room for labels at the cost of height."""
    axes = _drawing_axes(shape)
    legs = np.diff(shape.corners, axis=0) @ axes.T
    legs[np.abs(legs) < NEGLIGIBLE] = 0
    cranks = _cranks(shape)
    if shape.is_flat:
        corners = _unscaled(legs, cranks, width * (0.6 if shape.hooked else 1), growth)
        return _dimensioned(shape, legs, axes, [corners[:, :2]], units)
    if (np.count_nonzero(legs, axis=1) == 1).all():
        corners = _unscaled(legs, cranks, width * 0.55, growth * 1.2)
        return _dimensioned(shape, legs, axes, [corners @ OBLIQUE], units)
    corners = _unscaled(legs, cranks, width - 1.5, growth)
    front, above = corners[:, :2], corners[:, [0, 2]] * (1, -1)
    above[:, 1] += front[:, 1].min() - above[:, 1].max() - VIEW_GAP - 2 * (growth - 1)
    figure = _dimensioned(shape, legs, axes, [front, above], units)
    _name_lower_view(figure, front, above)
    return figure


def _drawing_axes(shape: Shape) -> Array:
    """Turned about the longest leg, so that the leg that stands furthest from it lies in the paper."""
    if shape.is_flat:
        return np.eye(3)
    legs = np.diff(shape.corners, axis=0)
    if (np.count_nonzero(np.abs(legs) >= NEGLIGIBLE, axis=1) == 1).all():
        return np.diag([1.0, -1, -1])  # a chair stands on its feet
    across = legs * (0, 1, 1)
    up = unit(across[np.argmax(np.linalg.norm(across, axis=1).round())])
    return np.array([X, up, cross(X, up)])


def _cranks(shape: Shape) -> list[int]:
    """The shallow legs that join two legs parallel to the longest."""
    along = np.abs(np.diff(shape.corners, axis=0)[:, 1:]).max(axis=1) < NEGLIGIBLE
    return [leg for leg in crank_offsets(shape) if along[leg - 1] and along[leg + 1]]


def _unscaled(legs: Array, cranks: list[int], width: float, growth: float) -> Array:
    """Corners with long legs compressed, and short legs and slight slopes exaggerated."""
    lengths = np.linalg.norm(legs, axis=1)
    ways = legs / lengths[:, None]
    ways = np.where(np.abs(ways) < 0.5, np.sign(ways) * 0.35 + ways * 0.3, ways)
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    level = np.abs(ways[:, 0]) == 1
    upright = ~level
    upright[cranks] = False
    tallest = TALLEST_LEG / np.maximum(np.linalg.norm(ways[:, 1:], axis=1), 0.7)
    drawn = np.full(len(legs), SHORTEST_LEG)
    drawn += upright * (tallest - SHORTEST_LEG) * lengths / lengths[upright].max(initial=1)
    drawn[cranks] = CRANK_LEG
    drawn[~level] *= growth
    # Compression must not make returning legs cross: if it does, keep nearer to their true proportions.
    for power in (0.5, 1, 2):
        corners = _stretched(ways, drawn, level * (lengths / lengths.max()) ** power, width)
        if LineString(corners @ OBLIQUE).is_simple:
            break
    return corners


def _stretched(ways: Array, drawn: Array, shares: Array, width: float) -> Array:
    def corners(extra: float) -> Array:
        return np.vstack([np.zeros(3), np.cumsum(ways * (drawn + extra * shares)[:, None], axis=0)])

    low, high = 0.0, width
    for _ in range(10):
        middle = (low + high) / 2
        low, high = (middle, high) if np.ptp(corners(middle)[:, 0]) <= width else (low, middle)
    return corners(low)


def _dimensioned(shape: Shape, legs: Array, axes: Array, views: list[Array], units: str) -> Figure:
    cranks = _cranks(shape)
    offsets, lengths, bends = [], [], []
    for leg, length in enumerate(shape.legs):
        view = max(views, key=lambda view: _clarity(view, leg))
        lengths.append(leg_callout(length, view[leg : leg + 2], view.mean(axis=0), units))
        if leg in cranks or (len(views) == 2 and np.count_nonzero(legs[leg]) > 1):
            offsets += [
                offset_callout(outside_offset(shape, leg, axes[axis]), view[leg : leg + 2], units)
                for axis, view in enumerate(views, 1)
                if legs[leg, axis]
            ]
    for bend, turn in enumerate(shape.turns):
        corners = max((view[bend : bend + 3] for view in views), key=_openness)
        looks_square = not shape.is_flat or abs(np.prod(np.diff(corners, axis=0), axis=0).sum()) < 0.3
        if not ({bend, bend + 1} & {*cranks} or (is_right_angle(turn) and looks_square)) and _openness(
            corners
        ):
            bends.append(bend_callout(turn, corners))
    lengths.sort(key=lambda callout: math.dist(*callout.leg) if callout.leg is not None else 0)
    return Figure(views, [tick for view in views for tick in _ticks(view)], offsets + lengths + bends)


def _clarity(view: Array, leg: int) -> tuple[float, int]:
    """How long a leg looks in a view, then how many of its bends show there."""
    bends = (view[bend : bend + 3] for bend in (leg - 1, leg) if 0 <= bend < len(view) - 2)
    return round(math.dist(view[leg], view[leg + 1]), 6), sum(_openness(bend) > 0 for bend in bends)


def _ticks(view: Array) -> list[Array]:
    """Marks the bends that a view shows edge on."""
    hidden = (view[bend + 1] for bend in range(len(view) - 2) if not _openness(view[bend : bend + 3]))
    return [corner + TICK for corner in hidden]


def _openness(corners: Array) -> float:
    """Nothing where a view shows a bend edge on."""
    (ax, ay), (bx, by) = np.diff(corners, axis=0)
    return round(abs(ax * by - ay * bx), 6)


def _name_lower_view(figure: Figure, front: Array, above: Array) -> None:
    """An arrow A looks down on the upper view, and the lower view bears its letter."""
    x = front[:, 0].max() + 3.2
    tip = np.array([x, front[:, 1].min()])
    barbs = [tip + 0.7 * heading(math.radians(angle)) for angle in (70, 110)]
    figure.guides += [np.array([tip + (0, 1.8), tip]), np.array([barbs[0], tip, barbs[1]])]
    for at in (tip + (0, 2.7), np.array([x, above[:, 1].mean()])):
        figure.callouts.append(Callout("view", 0, "A", at, [Spot(at), Spot(at + (0.8, 0))]))
