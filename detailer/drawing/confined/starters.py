"""The starters of the tie-columns, for whoever casts the foundation."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from detailer.drawing.annotation import bar_dots, level_mark, title
from detailer.drawing.cages.details import DETAIL_SCALE
from detailer.drawing.confined.cages import side_plane, together
from detailer.drawing.confined.plans import name_tie, tie_faces
from detailer.drawing.confined.ties import tie_section
from detailer.drawing.drawn_out import laid_flat, on_page, pulled_out
from detailer.drawing.masonry.walls import dimension_walls, masonry_in
from detailer.drawing.primitives import TAPE, Layer
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role, Zone
from detailer.model.confined import TieColumn


def starter_subjects(style: Style) -> list[Subject]:
    if not (columns := style.model.all(TieColumn)):
        return []
    view, kinds = View(style), dict[object, list[TieColumn]]()
    view.outline(
        masonry_in(style.model.walls, None) - shapely.union_all([own.plan for own in columns]), Layer.CONCRETE
    )
    for column in columns:
        view.outline(column.plan, Layer.CUT)
        for own in _starters(column):
            for corners in own.corners:
                view.line(corners[:, :2], Layer.TIE)
                bar_dots(view, corners[1:2, :2], own.shape.diameter)
        name_tie(view, column)
        shapes = Counter(own.shape for own in (*_starters(column), *_holders(column)) for _ in own.placements)
        kinds.setdefault((column.b, column.h, column.bars, frozenset(shapes.items())), []).append(column)
    dimension_walls(view, lambda wall: tie_faces(style.model, wall))
    title(
        view,
        style.say("confined.starters"),
        [style.say("confined.starters_key", level=style.level(columns[0].storeys[0][0]))],
    )
    details = [_detail(style, alike) for alike in kinds.values()]
    bent = dict.fromkeys(own.shape for column in columns for own in (*_starters(column), *_holders(column)))
    drawing = Drawing("", [view, *details], columns, bent=list(bent))
    return [Subject("base", style.say("confined.starters"), [drawing], [style.say("confined.note_starters")])]


def _starters(column: TieColumn) -> list[BarSet]:
    return [own for own in column.sets if own.role is Role.STARTER]


def _holders(column: TieColumn) -> list[BarSet]:
    return [own for own in column.sets if own.zone is Zone.FOUNDATION]


def _detail(style: Style, columns: Sequence[TieColumn]) -> View:
    column, view = columns[0], View(style, DETAIL_SCALE)
    base, plane, x = column.storeys[0][0], side_plane(column), column.b + view.paper(22)
    names = ", ".join(sorted({own.name for own in columns}, key=lambda own: (len(own), own)))
    for own in _starters(column):
        for points in plane.project(own.points):
            view.line(points, Layer.BAR)
    heights = [base]
    for own in _holders(column):
        for points in plane.project(own.points):
            heights.append(float(points[:, 1].mean()))
            view.line([(at, heights[-1]) for at in (points[:, 0].min(), points[:, 0].max())], Layer.TIE)
        text = f"{own.count}Ø{own.shape.diameter}"
        view.label(
            text,
            (column.b / 2 + view.paper(11), float(np.mean(heights[1:]))),
            mark=style.mark(own.shape),
            side=0,
            targets=[(0, z) for z in heights[1:]],
            arrow=True,
        )
    for shape, own in {own.shape: own for own in _starters(column)}.items():
        laid = laid_flat(own, 0, plane)
        count = sum(one.count for one in _starters(column) if one.shape == shape)
        xs = on_page(shape.corners, laid)[:, 0]
        pulled_out(view, shape, laid, (x - xs.min(), 0), style.callout(own, count))
        x += np.ptp(xs) + view.paper(12)
    zs = np.concatenate([own.corners[..., 2].ravel() for own in _starters(column)])
    left = -column.b - view.paper(8)
    view.line([(left - view.paper(20), base), (column.b, base)], Layer.CONCRETE)
    level_mark(view, (left - view.paper(18), base), base)
    view.chain(
        [(left, z) for z in (zs.min() - max(column.bars.diameters) / 2, *heights, zs.max())],
        (left, base),
        90,
        step=TAPE,
    )
    cut, _ = tie_section(style, column, base - 20)
    title(view, style.say("confined.starters_of"), [names], width=60)
    return together(view, [cut], beside=False)
