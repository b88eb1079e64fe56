"""The concrete that every plan shows."""

import math

import numpy as np
import shapely
from shapely import Polygon

from detailer.drawing.lettering import LINE_PITCH, NORMAL, text_width
from detailer.drawing.primitives import Layer
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.members import Lift

_QUARTERS = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1)])


def column_size(style: Style, lift: Lift) -> str:
    return f"Ø{style.size(lift.b)}" if lift.circular else style.section(lift.b, lift.h)


def is_turned(lift: Lift) -> bool:
    return not lift.circular and abs(math.sin(lift.angle)) > 1e-6


def cut_column(view: View, lift: Lift, layer: Layer = Layer.CUT) -> None:
    view.fill(lift.plan)
    view.outline(lift.plan, layer)


def name_column(view: View, name: str, lift: Lift) -> None:
    """Off one of its corners, clear of the beams that meet it."""
    style = view.style
    rows = [name, column_size(style, lift)]
    if is_turned(lift):
        rows.append(style.say("plans.turned", angle=f"{round(math.degrees(lift.angle), 1):g}"))
    size = np.array([max(map(text_width, rows)), NORMAL * (1 + LINE_PITCH * (len(rows) - 1))])
    low, high = np.reshape(lift.plan.bounds, (2, 2))
    reaches = [(high - low + size * view.scale) / 2 + view.paper(gap) for gap in (1, 3)]
    anchors = np.vstack([(low + high) / 2 + _QUARTERS * reach for reach in reaches])
    view.label("\n".join(rows), anchors, side=0, targets=shapely.get_coordinates(lift.plan))


def cross_out(view: View, hole: Polygon) -> None:
    corners = shapely.get_coordinates(shapely.oriented_envelope(hole))
    for diagonal in (corners[[0, 2]], corners[[1, 3]]):
        for part in shapely.get_parts(hole & shapely.LineString(diagonal)):
            if part.length:
                view.guide(shapely.get_coordinates(part), Layer.HATCH)
