"""Details in plan of the bars that carry a mesh round a corner, an end or a jamb, or through a wall."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from detailer.drawing.annotation import title
from detailer.drawing.jackets.cuts import PAST, Cut, Owned, cut_at
from detailer.drawing.lettering import SMALL
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array, unit
from detailer.model.jackets import Jacket

_ROUND = Role.CORNER, Role.U_BAR, Role.JUNCTION, Role.SPLICE


def turn_details(style: Style, owned: Sequence[Owned]) -> Iterator[tuple[View, Cut]]:
    masonry = shapely.union_all([own.box(*own.reach) for own in style.model.walls])
    kinds: dict[tuple[str, int], list[Owned]] = {}
    for jacket, bars in (own for own in owned if own[1].role in _ROUND):
        kinds.setdefault((_kind(jacket, bars, masonry), len(bars.shape.turns)), []).append((jacket, bars))
    for (kind, _), alike in sorted(kinds.items()):
        jacket, bars = alike[0]
        corners = bars.corners[bars.count // 2]
        wall = max(own.thickness for own in jacket.face.walls) + 2 * jacket.thickness
        low, high = corners[:, :2].min(axis=0) - PAST, corners[:, :2].max(axis=0) + PAST
        if len(corners) < 4:  # the wall's other face belongs in the picture
            behind = corners[:, :2] - jacket.face.normal[:2] * wall
            low, high = np.minimum(low, behind.min(axis=0)), np.maximum(high, behind.max(axis=0))
        plane, view = Plane.plan(corners[0, 2]), View(style, 10)
        cut = Cut(style.model, plane, shapely.box(*low, *high), 4.5 * bars.shape.diameter)
        cut.draw(view)
        for tip, inner in (corners[:2, :2], corners[:-3:-1, :2]):
            _dimension_lap(view, cut, tip, inner)
        marks = style.marks({style.mark(own.shape) for _, own in alike})
        title(
            view,
            style.say(f"jackets.detail_{kind}"),
            [cut_at(style, jacket), style.say("jackets.holds_for", marks=marks)],
        )
        yield view, cut


def _kind(jacket: Jacket, bars: BarSet, masonry: shapely.Geometry) -> str:
    corners = bars.corners[0, :, :2]
    if bars.role is Role.JUNCTION:
        return "drilled" if shapely.contains_xy(masonry, *corners[[0, -1]].T).any() else "junction"
    if bars.role is Role.U_BAR and np.abs(np.sum(bars.shape.turns)) > 200:
        return "pier"
    if bars.role is Role.U_BAR:
        return "jamb" if shapely.contains_xy(masonry, *corners[1:-1].mean(axis=0)) else "end"
    if bars.role is Role.SPLICE or len(corners) > 3:
        return "splice" if bars.role is Role.SPLICE else "step"
    within = corners[1] + (unit(corners[0] - corners[1]) + unit(corners[2] - corners[1])) * jacket.thickness
    return "corner" if shapely.contains_xy(masonry, *within) else "nook"


def _dimension_lap(view: View, cut: Cut, tip: Array, inner: Array) -> None:
    """Of a bar's end leg with the wire beside it, on the side away from the wall."""
    way, shared = unit(inner - tip), []
    aside = np.array([-way[1], way[0]])
    for line in (
        one for own in cut.steel if own.bars.role in (Role.WIRE, Role.HORIZONTAL) for one in own.lines
    ):
        reach = (line - tip) @ way
        if np.abs((line - tip) @ aside).max() < 1 and reach.min() < 1:
            shared.append(min(reach.max(), float(np.linalg.norm(inner - tip))))
    if shared and max(shared) > 0:
        middle = tip + way * max(shared) / 2
        aside *= (
            1
            if cut.masonry.distance(shapely.Point(middle + aside))
            > cut.masonry.distance(shapely.Point(middle))
            else -1
        )
        through = middle + aside * (50 + view.paper(4))
        view.dimension(
            tip, tip + way * max(shared), through, template=view.style.say("sheet.lap"), height=SMALL
        )
