"""Tie-columns: the whole height, the bars drawn out, a section and the hoop."""

from collections.abc import Sequence

import numpy as np
import shapely

from detailer.drawing.annotation import level_mark, title
from detailer.drawing.confined.cages import (
    bars_of,
    bars_seen,
    draw_zones,
    links_apart,
    links_of,
    places,
    section,
    side_plane,
    together,
)
from detailer.drawing.confined.heads import head_details
from detailer.drawing.drawn_out import laid_flat, on_page, pulled_out
from detailer.drawing.lettering import SMALL
from detailer.drawing.masonry.walls import masonry_in
from detailer.drawing.plans.grid import chain
from detailer.drawing.primitives import TAPE, Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject, by_name
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role, Zone
from detailer.model.confined import TieColumn
from detailer.model.plan import grown, unmapped

_WING = 6  # on paper, of the ring beams and the foundation beside it
_MASONRY = 100  # mm of wall shown in a section


def tie_subjects(style: Style) -> list[Subject]:
    drawings = [_drawing(style, own) for own in by_name(style.model.alike(TieColumn))]
    notes = [style.say(f"confined.note_{own}") for own in ("cranks", "heads", "links", "toothing")]
    return [Subject("ties", style.say("confined.ties"), drawings, notes)] if drawings else []


def _drawing(style: Style, columns: Sequence[TieColumn]) -> Drawing:
    column, view = columns[0], View(style)
    plane = side_plane(column)
    _elevation(view, column, plane)
    _pull_bars(view, column, plane)
    name = f"{column.name} {style.section(column.b, column.h)}"
    title(view, style.say("sheet.pieces", name=name, count=len(columns)), [places(style, columns)])
    cut, level = tie_section(style, column, column.storeys[0][1] - 150)
    title(cut, style.say("confined.section_of", name=column.name), width=40)
    details = [cut, *links_apart(style, column, level), *head_details(style, columns)]
    return Drawing(column.name, [together(view, details, beside=True)], columns, [Steel.of(columns)])


def tie_section(style: Style, column: TieColumn, height: float) -> tuple[View, Plane]:
    """In its own frame, with the walls that it stands in."""
    frame = column.frame.copy()
    frame[2, 3] = height
    walls = (masonry_in(style.model.walls, None) & grown(column.plan, _MASONRY)) - column.plan
    plane = Plane(frame)
    return section(style, column, plane, unmapped(column.plan, frame), unmapped(walls, frame)), plane


def _elevation(view: View, column: TieColumn, plane: Plane) -> None:
    half, wing, base = column.b / 2, column.b / 2 + view.paper(_WING), column.storeys[0][0]
    lowest = min(float(own.corners[..., 2].min()) - own.shape.diameter / 2 for own in column.sets)
    bands = [shapely.box(-wing, soffit, wing, top) for _, soffit, top in column.storeys]
    view.outline(
        shapely.union_all([shapely.box(-half, base, half, column.storeys[-1][2]), *bands]), Layer.CONCRETE
    )
    view.line([(-wing, base), (wing, base)], Layer.CONCRETE)
    view.line([(-wing, base), (-wing, lowest - 100), (wing, lowest - 100), (wing, base)], Layer.HIDDEN)
    for own in links_of(column):
        for points in plane.project(own.points):
            view.line([(x, points[:, 1].mean()) for x in (points[:, 0].min(), points[:, 0].max())], Layer.TIE)
    within = shapely.box(-wing, -1e6, wing, 1e6)
    for corners in bars_seen(column, plane):
        view.outline(shapely.clip_by_rect(shapely.LineString(corners), *within.bounds), Layer.BAR)
    left, right = -wing - view.paper(5), wing + view.paper(6)
    chain(view, 1, [at for own in column.storeys for at in own], left)
    for height in (base, *(top for _, _, top in column.storeys)):
        level_mark(view, (left - view.paper(17), height), height)
        view.guide([(left - view.paper(20), height), (-wing, height)], Layer.DIMENSION)
    draw_zones(
        view,
        column,
        [own for own in links_of(column) if own.zone is Zone.FOUNDATION],
        (lowest, base),
        1,
        right,
    )
    for part, (floor, soffit, top) in enumerate(column.storeys):
        lift = [links for links in links_of(column) if links.part == part]
        draw_zones(
            view,
            column,
            [links for links in lift if links.zone in (Zone.LAP, Zone.OTHER)],
            (floor, soffit),
            1,
            right,
        )
        for joint in (links for links in lift if links.zone is Zone.JOINT):
            text, tip = f"{joint.count}Ø{joint.shape.diameter}", (half, joint.corners[0, 0, 2])
            view.label(
                text,
                (right + view.paper(6), (soffit + top) / 2),
                mark=view.style.mark(joint.shape),
                side=0,
                targets=tip,
                arrow=True,
            )


def _pull_bars(view: View, column: TieColumn, plane: Plane) -> None:
    """Each at its height. Those of one storey stand side by side, and the storeys take turns."""
    lifts: dict[int, dict[object, list[BarSet]]] = {}
    for own in bars_of(column):
        lifts.setdefault(-1 if own.role is Role.STARTER else own.part, {}).setdefault(own.shape, []).append(
            own
        )
    edges, reached = [view.bounds[2] + view.paper(10)] * 2, 0.0
    for turn in (0, 1):
        for number, shapes in ((n, own) for n, own in lifts.items() if n % 2 != turn):
            x = edges[turn]
            for alike in shapes.values():
                first = alike[0]
                laid = laid_flat(first, 0, plane)
                xs, zs = on_page(first.shape.corners, laid).T
                pulled_out(
                    view,
                    first.shape,
                    laid,
                    (x - xs.min(), 0),
                    view.style.callout(first, sum(own.count for own in alike)),
                )
                if number < 0:
                    _dimension_depth(view, column, first, x - view.paper(8))
                x += np.ptp(xs) + view.paper(15)
            reached = max(reached, x)
            _dimension_lap(view, column, number, next(iter(shapes.values()))[0], edges[turn] - view.paper(8))
        edges[1] = reached + view.paper(6)


def _dimension_lap(view: View, column: TieColumn, number: int, bars: BarSet, x: float) -> None:
    """How far it stands over the next floor. All the bars of a storey have one lap."""
    if number + 1 < len(column.storeys):
        floor, high = column.storeys[number + 1][0], float(bars.corners[..., 2].max())
        template = view.style.say("confined.lap", size="<>")
        view.dimension((x, floor), (x, high), (x, floor), template=template, height=SMALL, step=TAPE)


def _dimension_depth(view: View, column: TieColumn, starters: BarSet, x: float) -> None:
    """For each mark, as feet that would meet lie at several depths."""
    base, low = column.storeys[0][0], float(starters.corners[..., 2].min()) - starters.shape.diameter / 2
    view.dimension((x, low), (x, base), (x, base), height=SMALL, step=TAPE)
