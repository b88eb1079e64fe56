"""One wall from outside: its starters by runs, and its horizontal bars drawn out above it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from detailer.drawing.annotation import along, axis, level_mark, title
from detailer.drawing.drawn_out import laid_flat, pulled_out
from detailer.drawing.lettering import SMALL
from detailer.drawing.parapets.walls import beams_under, scale_for, sets_of, tips
from detailer.drawing.plans.floors import floor_at, in_plan, square_axis
from detailer.drawing.plans.grid import axes_for, chain
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import Role
from detailer.model.members import Parapet

_COLUMN_SHOWN = 3  # on paper, under the beam


def draw_elevation(style: Style, walls: Sequence[Parapet], sections: Sequence[str]) -> View:
    """x and y on the page are x and z of the wall's frame."""
    wall, say = walls[0], style.say
    view = View(style, scale_for(style, (wall.length, wall.height), 50))
    plane = Plane.upright(wall.frame[:3, 3], wall.frame[:3, 0])
    left, _, right, _ = plane.silhouette(wall.solids).bounds
    view.line([(left, 0), (right, 0), (right, wall.height), (left, wall.height)], Layer.CUT, closed=True)
    bottom = _frame_under(view, plane, wall)
    for z in (0, wall.height):
        level_mark(view, (left - view.paper(18), z), wall.foot + z)
        view.guide([(left - view.paper(21), z), (left, z)], Layer.DIMENSION)
    for bars in wall.sets:
        layer = Layer.BAR if bars.role in (Role.STARTER, Role.CORNER, Role.U_BAR) else Layer.TIE
        for corners in plane.project(bars.corners):
            view.line(_seen(corners, bars.role), layer)
    _label_bent_bars(view, plane, wall)
    _horizontal_bars(view, plane, wall, (left, right))
    _starter_runs(view, wall, (left, right), bottom - view.paper(6))
    _axes(view, plane, wall, (left, right), bottom - view.paper(22))
    places = "; ".join(style.place(own.place) for own in walls)
    lines = [say("parapets.where", places=places)] + [say("parapets.drawn")] * (len(walls) > 1)
    names = ", ".join(f"{name}–{name}" for name in sections)
    lines.append(say("parapets.see_plan", sections=names, level=style.level(wall.foot)))
    title(view, say("sheet.pieces", name=say("parapets.title", name=wall.name), count=len(walls)), lines)
    return view


def _seen(corners: np.ndarray, role: Role) -> np.ndarray:
    """A starter without its foot, which would run into the next one's."""
    low, high = corners.min(axis=0), corners.max(axis=0)
    if role is Role.STARTER:
        low[0] = high[0] = corners[corners[:, 1].argmax(), 0]
    return np.array([low, high])


def _frame_under(view: View, plane: Plane, wall: Parapet) -> float:
    """Its beams and the heads of their columns. Returns how low they are drawn."""
    beams = beams_under(view.style, wall)
    bottom = -max(beam.h for beam in beams) - view.paper(_COLUMN_SHOWN)
    lifts = floor_at(view.style.model, wall.level).lifts
    heads = [
        column.solids[column.lifts.index(lift)] for column, lift in lifts if lift.plan.intersects(wall.plan)
    ]
    concrete = plane.silhouette([*heads, *(solid for beam in beams for solid in beam.solids)])
    window = shapely.box(-view.paper(12), bottom, wall.length + view.paper(12), 1)
    view.outline(concrete.boundary & window, Layer.CONCRETE)
    return bottom


def _label_bent_bars(view: View, plane: Plane, wall: Parapet) -> None:
    style = view.style
    for bars in sets_of(wall, Role.MAIN):
        tops = tips(wall, bars)[:, ::2]
        anchors = tops[(len(tops) * np.array([0.35, 0.45, 0.25, 0.55])).astype(int)]
        text = style.say("parapets.hairpins", bars=style.callout(bars))
        raised = anchors + (0, wall.cover + view.paper(3))
        view.label(text, raised, mark=style.mark(bars.shape), targets=anchors, arrow=True)
    closing = [bars for bars in wall.sets if bars.role in (Role.CORNER, Role.U_BAR)]
    for end in sorted({bars.part for bars in closing}):
        own = [bars for bars in closing if bars.part == end]
        text = f"{len(own)}×{style.callout(own[0])}".removeprefix("1×")
        corners = plane.project(own[0].corners[-1])
        tip = np.array([corners[:, 0].mean(), corners[0, 1]])
        raised = [(tip[0] + view.paper(aside), wall.height + view.paper(3)) for aside in (0, 8, -8)]
        view.label(text, raised, mark=style.mark(own[0].shape), targets=tip, arrow=True)


def _horizontal_bars(view: View, plane: Plane, wall: Parapet, ends: tuple[float, float]) -> None:
    """Under them, their distances from the wall's ends and their laps."""
    style, spans = view.style, []
    line = wall.height + view.paper(15)
    for number, bars in enumerate(sets_of(wall, Role.DISTRIBUTION)):
        own = plane.project(bars.corners[0])
        rise = line + view.paper(7 + 2 * (number % 2)) - own[0, 1]
        text = f"2×{style.callout(bars, bars.count // 2)}"
        pulled_out(view, bars.shape, laid_flat(bars, 0, plane), (0, rise), text)
        spans.append((own[:, 0].min(), own[:, 0].max()))
        for x in spans[-1]:
            view.guide([(x, line), (x, own[0, 1] + rise - view.paper(1))], Layer.DIMENSION)
    if not spans:
        return
    for end, x in zip(ends, (spans[0][0], spans[-1][1]), strict=True):
        chain(view, 0, (end, x), line)
        view.guide([(end, wall.height + view.paper(1)), (end, line)], Layer.DIMENSION)
    for (_, end), (start, _) in pairwise(spans):
        view.dimension((start, line), (end, line), (0, line), template=style.say("sheet.lap"), height=SMALL)


def _starter_runs(view: View, wall: Parapet, ends: tuple[float, float], line: float) -> None:
    """From the first pair of each run to its last."""
    style, stations = view.style, list(ends)
    for bars in sets_of(wall, Role.STARTER):
        pairs = np.sort(tips(wall, bars)[:, 0]).reshape(-1, 2).mean(axis=1)
        stations += [pairs[0], pairs[-1]]
        text = style.say("parapets.starters", bars=f"2×{style.callout(bars, len(pairs))}")
        anchors = along((pairs[0], line - view.paper(0.5)), (pairs[-1], line - view.paper(0.5)))
        view.label(text, anchors, mark=style.mark(bars.shape), side=-1)
    chain(view, 0, [round((x - ends[0]) / 10) * 10 + ends[0] for x in stations[2:]] + stations[:2], line)


def _axes(view: View, plane: Plane, wall: Parapet, ends: tuple[float, float], line: float) -> None:
    grid: dict[str, float] = {}
    if (k := square_axis(wall.frame[:2, 0])) is not None:
        low, high = sorted(in_plan(wall, x)[k] for x in ends)
        for name, value in axes_for(view.style.model, k, low, high).items():
            grid[name] = (value - plane.frame[k, 3]) * plane.frame[k, 0]
        chain(view, 0, [*ends, *grid.values()], line)
    line -= view.paper(8)
    view.dimension((ends[0], line), (ends[1], line), (0, line))
    for name, x in grid.items():
        view.guide([(x, wall.height + view.paper(2)), (x, line)])
        axis(view, name, (x, line), (x, line - view.paper(3)))
