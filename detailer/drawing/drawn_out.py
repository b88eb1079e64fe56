"""A bar drawn out beside its member: laid flat, with its legs and its bends figured."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from detailer.drawing.annotation import along
from detailer.drawing.lettering import SMALL
from detailer.drawing.primitives import Layer, axes, reading_angle
from detailer.drawing.projection import Plane
from detailer.drawing.view import View
from detailer.model.bars import BarSet
from detailer.model.geometry import Array, unit
from detailer.model.shape import Shape
from detailer.schedule.cranks import crank_offsets

_SMALLEST_CRANK = 1.2  # on paper
_OBLIQUE = np.array([[1, 0], [0, 1], [0.35, 0.6]])  # how a bar bent in two planes is laid on the page


def laid_flat(bars: BarSet, index: int, plane: Plane) -> Array:
    """(4, 2): takes a bar's own x, y, z and 1 to the page, in true shape, its longest leg in its place.

    A bar whose bends point at the viewer or away is turned about that leg: away goes down or to the right.
    """
    placement = bars.placements[index]
    x, y = placement[:3, :2].T @ plane.frame[:3, :3]
    way = unit(x[:2]) if np.hypot(*x[:2]) > 1e-6 else np.array([1.0, 0.0])
    up = axes(reading_angle(way))[1]
    lean = y[:2] @ up if abs(y[:2] @ up) > 0.2 else y[2]
    return np.vstack([_OBLIQUE @ [way, up if lean >= 0 else -up], plane.project(placement[:3, 3])])


def on_page(points: ArrayLike, laid: Array, shift: ArrayLike = (0, 0)) -> Array:
    """Points of a bar's own frame, where `laid_flat` puts them."""
    return np.asarray(points, float) @ laid[:3] + laid[3] + np.asarray(shift, float)


def pulled_out(
    view: View, shape: Shape, laid: Array, shift: ArrayLike = (0, 0), text: str = "", layer: Layer = Layer.BAR
) -> None:
    """A bar in true shape with each outside leg beside its leg and, if there is `text`, its mark and that."""
    cranks = crank_offsets(shape)
    corners = _with_cranks_enlarged(shape, laid, view.paper(_SMALLEST_CRANK)) + np.asarray(shift, float)
    view.line(corners if cranks else on_page(shape.points * (1, 1, not shape.is_flat), laid, shift), layer)
    legs = list(zip(corners, corners[1:], strict=False))
    if shape.ring:
        legs = [legs[0], legs[len(legs) // 3], legs[-1]]
    longest = int(np.argmax(shape.legs))
    reading = reading_angle(legs[longest][1] - legs[longest][0])
    if text:
        anchors = along(*legs[longest])
        if cranks:
            anchors = np.vstack([anchors, _past_cranks(corners, cranks, reading)])
        view.label(text, anchors, mark=view.style.mark(shape), angle=reading)
    if text and len(legs) == 1:
        return
    twin_hooks = bool(shape.lift) and shape.legs[0] == shape.legs[-1]  # side by side, on a closed tie
    figured = range(twin_hooks, len(legs) - twin_hooks)
    for index in sorted(figured, key=lambda index: (index not in cranks, -shape.legs[index])):
        start, end = legs[index]
        angle, figure, anchors = (
            reading_angle(end - start),
            view.style.size(shape.legs[index]),
            along(start, end),
        )
        outward = ((start + end) / 2 - corners.mean(axis=0)) @ axes(angle)[1]
        side = -1 if outward < -1e-6 else 1
        if text and (index == longest or index - 1 in cranks or index + 1 in cranks):
            side = -1 if index == longest else 1
        if index in cranks:
            figure += f" (e={view.style.size(float(np.linalg.norm(cranks[index])) + shape.diameter)})"
            angle, side = reading, -1 if text else 1
            anchors = anchors[:1] + axes(angle)[1] * side * view.paper(_SMALLEST_CRANK / 2)
        view.label(figure, anchors, angle=angle, side=side, height=SMALL)
    if twin_hooks:
        _figure_hooks(view, shape, corners)


def bend_angles(view: View, shape: Shape, laid: Array, shift: ArrayLike = (0, 0)) -> None:
    """The angle between the legs, inside each bend of a flat bar that is not square."""
    corners = on_page(shape.corners, laid, shift)
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        back, on = unit(before - corner), unit(after - corner)
        angle = round(math.degrees(math.acos(np.clip(back @ on, -1, 1))))
        if angle not in (90, 180):
            inwards = unit(back + on) * view.scale
            anchors = [corner + inwards * reach for reach in (2.6, 3.5, 5, 6.5, 8, -3, -4.5)]
            view.label(f"{angle}°", anchors, side=0, height=SMALL, targets=corner)


def _figure_hooks(view: View, shape: Shape, corners: Array) -> None:
    """One level figure for both, inside the tie by their tips, where no leg's figure stands."""
    tip, middle = (corners[0] + corners[-1]) / 2, (corners.min(axis=0) + corners.max(axis=0)) / 2
    inward = np.sign(middle - tip) * view.scale
    anchors = [tip + inward * (4, 2), (middle[0], tip[1] + inward[1] * 3), middle]
    view.label(f"2×{view.style.size(shape.legs[0])}", anchors, side=0, height=SMALL, targets=tip)


def _past_cranks(corners: Array, cranks: Mapping[int, Array], angle: float) -> Array:
    """Anchors along the whole of a cranked bar, for a label that is longer than any one leg."""
    turned = corners[min(cranks) - 1 : max(cranks) + 3] @ axes(angle).T
    (left, _), (right, top) = turned.min(axis=0), turned.max(axis=0)
    return along((left, top), (right, top)) @ axes(angle)


def _with_cranks_enlarged(shape: Shape, laid: Array, least: float) -> Array:
    """The corners on the page, with the longest leg left in its place."""
    corners = on_page(shape.corners, laid)
    longest = int(np.argmax(shape.legs))
    for index, offset in crank_offsets(shape).items():
        # Seen obliquely, the two parts of a slanting crank could cancel out.
        step = (offset * (1, 1, 0) if np.hypot(*offset[:2]) > 1 else offset) @ laid[:3]
        more = step * max(1, least / max(float(np.linalg.norm(step)), 1e-6)) - offset @ laid[:3]
        if index < longest:
            corners[: index + 1] -= more
        else:
            corners[index + 1 :] += more
    return corners
