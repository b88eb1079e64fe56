"""Draws a dimension's lines, and places its figure clear of what is drawn. Lengths are mm on paper."""

from dataclasses import replace

import numpy as np

from detailer.drawing.canvas import Canvas
from detailer.drawing.lettering import text_width
from detailer.drawing.placing import CLEARANCE, LIFT
from detailer.drawing.primitives import OVERSHOOT, TICK, Dimension, Layer, Line, axes, point
from detailer.model.geometry import Array


def dimension_lines(ends: Array, through: Array, angle: float, *, extend: bool) -> tuple[Line, ...]:
    """The dimension line, then the extension line and the slash at each end."""
    along, up = axes(angle)
    rises = (through - ends) @ up
    feet = ends + rises[:, None] * up
    strokes = [feet]
    for foot, rise in zip(feet, rises, strict=True):
        back = max(abs(rise) - 1, OVERSHOOT) if extend else OVERSHOOT
        outward = up if rise >= 0 else -up
        strokes.append(np.array([foot - outward * back, foot + outward * OVERSHOOT]))
        strokes.append(np.array([foot - (along + up) * TICK, foot + (along + up) * TICK]))
    return tuple(Line(stroke, Layer.DIMENSION) for stroke in strokes)


def place_figure(canvas: Canvas, dimension: Dimension) -> None:
    """Adds the dimension, with its text moved to where there is room."""
    lines, figure, feet = dimension.lines, dimension.text, dimension.lines[0].points
    turn, middle = axes(figure.angle), feet.mean(axis=0)
    size = np.array([text_width(figure.text, figure.height), figure.height])
    steps = _steps(float(np.linalg.norm(feet[1] - feet[0])) / 2, size)
    spot = canvas.room.find(size, figure.angle, middle + steps @ turn, middle[None])
    if spot.leader is not None:
        lines += (Line(spot.leader, Layer.DIMENSION),)
        canvas.obstruct(lines[-1])
    figure = replace(figure, at=point(spot.centre - turn[1] * figure.height / 2))
    canvas.occupy(figure.corners)
    canvas.items.append(replace(dimension, lines=lines, text=figure))


def _steps(half: float, size: Array) -> Array:
    """From the line's middle: over it if the figure fits; else past an end, under it, or in a second row."""
    near, far = size[1] / 2 + LIFT, size[1] / 2 + OVERSHOOT + 2 * CLEARANCE
    slack, past = half - size[0] / 2 - 1, half + size[0] / 2 + 1.4
    if slack > 0:
        shifts = [0, *(way * slack * share for share in (0.3, 0.6, 0.9) for way in (1, -1))]
        steps = [(shift, rise) for rise in (near, -near) for shift in shifts]
    else:
        steps = [(0, near), (0, far), (0, -far)]
    if slack < size[1]:
        steps += [(shift, rise) for rise in (near, -near) for shift in (past, -past)]
    return np.array(steps)
