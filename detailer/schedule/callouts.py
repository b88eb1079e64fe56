"""The labels that a sketch carries: legs, bends and offsets, each with the places that it may take."""

import math

import numpy as np

from detailer.model.geometry import Array, unit
from detailer.schedule.lettering import STAND_OFF, Callout, Spot, around, beside, heading, text_width

ARC_RADIUS = 1.1
SLASH = np.array([[-0.25, -0.25], [0.25, 0.25]])


def length_text(millimetres: float, units: str) -> str:
    return f"{round(millimetres) / (10 if units == 'cm' else 1):g}"


def angle_text(turn: float) -> str:
    return f"{round(abs(turn), 1):g}°"


def leg_callout(length: int, leg: Array, inside: Array, units: str) -> Callout:
    spots = beside(leg[0], leg[1], inside)
    return Callout("leg", length, length_text(length, units), leg.mean(axis=0), spots, leg)


def bend_callout(turn: float, corners: Array) -> Callout:
    """The change of direction at the middle of three corners, on an arc from one leg's prolongation."""
    before, corner, after = corners
    text = angle_text(turn)
    options = []
    for first, second in ((before, after), (after, before)):
        straight_on, onward = unit(corner - first), unit(second - corner)
        start = math.atan2(straight_on[1], straight_on[0])
        sweep = (math.atan2(onward[1], onward[0]) - start + math.pi) % math.tau - math.pi
        arc = np.array([corner + ARC_RADIUS * heading(start + sweep * step / 8) for step in range(9)])
        guides = (np.array([corner, corner + straight_on * (ARC_RADIUS + 0.4)]), arc)
        spots = around(arc[4], arc[4] - corner, text, (0.45, 0.8, 1.2))
        options.append([Spot(spot.at, 0, guides) for spot in spots])
    spots_in_turn = [spot for pair in zip(*options, strict=True) for spot in pair]
    return Callout("angle", abs(turn), text, corner, spots_in_turn)


def offset_callout(offset: int, leg: Array, units: str) -> Callout:
    """An upright dimension between the levels of a leg's two ends."""
    text = length_text(offset, units)
    spots = []
    for gap in (0.4, 2.0):
        for near, far in (leg[::-1], leg):
            side = math.copysign(1, near[0] - far[0] or near[1] - far[1])
            x = near[0] + side * gap
            foot, head = np.array([x, far[1]]), np.array([x, near[1]])
            guides = (np.array([far, foot, head, near]), foot + SLASH, head + SLASH)
            # Clear of the bar that runs on from the near end, however long the text is.
            clear = near[1] + math.copysign(text_width(text) / 2 + 0.35, far[1] - near[1])
            levels = ((near[1] + far[1]) / 2, clear)
            spots += [Spot(np.array([x + side * STAND_OFF * 1.15, y]), 90, guides) for y in levels]
    return Callout("offset", offset, text, leg.mean(axis=0), spots)
