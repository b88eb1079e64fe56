"""The heads of tie-columns, where their bars turn into the top ring beams."""

from collections.abc import Sequence

import shapely

from detailer.drawing.annotation import along, bar_dots, title
from detailer.drawing.cages.details import DETAIL_SCALE
from detailer.drawing.confined.cages import places
from detailer.drawing.primitives import Layer
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.confined import RingBeam, TieColumn
from detailer.model.plan import grown


def head_details(style: Style, columns: Sequence[TieColumn]) -> list[View]:
    """From above and as the plan lies: one for each way in which the legs point."""
    arrangements: dict[object, list[TieColumn]] = {}
    for column in columns:
        legs = (
            (own.shape, frozenset(map(tuple, (corners - column.frame[:3, 3]).round().tolist())))
            for own in _topmost(column)
            for corners in own.corners
        )
        arrangements.setdefault(frozenset(legs), []).append(column)
    return [_head(style, own) for own in arrangements.values()]


def _topmost(column: TieColumn) -> list[BarSet]:
    return [own for own in column.sets if own.role is Role.MAIN and own.part == len(column.storeys) - 1]


def _head(style: Style, columns: Sequence[TieColumn]) -> View:
    column, view = columns[0], View(style, DETAIL_SCALE)
    top, legs, depths = column.storeys[-1][2], [], set()
    for own in _topmost(column):
        for corners in own.corners:
            leg = (corners if corners[0, 2] < corners[-1, 2] else corners[::-1])[-2:]
            legs.append((own, leg[:, :2], round(top - leg[1, 2] - own.shape.diameter / 2)))
            depths.add(legs[-1][2])
    window = grown(
        shapely.union_all([column.plan, *(shapely.LineString(leg) for _, leg, _ in legs)]).envelope, 60
    )
    rings = shapely.union_all([own.plan for own in style.model.all(RingBeam) if own.top == top])
    view.outline(rings.boundary & window, Layer.CONCRETE)
    view.outline(column.plan, Layer.HIDDEN)
    for own, leg, depth in legs:
        view.line(leg, Layer.BAR)
        bar_dots(view, leg[:1], own.shape.diameter)
        text = style.size(depth) if len(depths) > 1 else ""
        view.label(
            text, along(*leg), mark=style.mark(own.shape), leader=True, targets=along(*leg)[[3, 4, 6, 8]]
        )
    listed = "; ".join(map(style.size, sorted(depths)))
    lines = [places(style, columns), style.say("confined.legs_at", size=listed)]
    title(view, style.say("confined.head_of", name=column.name), lines, width=50)
    return view
