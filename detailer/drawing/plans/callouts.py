"""Draws a slab's runs on its plan, and words them."""

from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np
import shapely

from detailer.drawing.annotation import along, laid_flat, pulled_out, range_line
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.arranging import Board, Choice
from detailer.drawing.plans.floors import Floor
from detailer.drawing.plans.runs import TOP_ROLES, Bar, Run, layer_of
from detailer.drawing.primitives import CENTRE, LEFT, Layer, axes, reading_angle
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.tables import heading, stacked, strip
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array
from detailer.model.members import Slab

_UNDER_STRAIGHT, _UNDER_BENT = 4.5, 8.0  # on paper, from a bar to its dimensions
_TABLE = (16, CENTRE), (34, LEFT), (130, LEFT)


def layer_tag(style: Style, slab: Slab, bars: BarSet) -> str:
    layer = layer_of(slab, bars)
    face = "bottom" if bars.role is Role.BOTTOM else "top"
    return style.say(f"plans.layer_{face}", layer=layer) if layer else ""


def draw_runs(
    view: View, board: Board, floor: Floor, slab: Slab, runs: Sequence[Run], names: Mapping[Run, str]
) -> None:
    """`names` are those of the stepped runs. Bars with no choice of place go first."""
    fixed = {run: bars for run in runs if (bars := _fixed_bars(run))}
    for bar in (bar for bars in fixed.values() for bar in bars):
        board.add_line(bar.ends)
    ranged = sorted((run for run in runs if run.has_range), key=lambda run: run.bars[0].length)
    shares = {run: board.place_range(run) for run in ranged}
    for run in sorted(runs, key=lambda run: (run not in fixed, len(run.bars))):
        drawn = []
        for bars in [[bar] for bar in fixed[run]] if run in fixed else [list(run.bars)]:
            texts = _texts(view.style, slab, run, bars[0], names.get(run))
            choice = board.place_bar(bars, texts, _room_under(view, bars[0].bars), known=run in fixed)
            _draw_bar(view, choice)
            _locate_ends(view, floor, choice.bar)
            drawn.append(choice.bar)
        if run in shares:
            start, end = (bar.at(shares[run]) for bar in (run.bars[0], run.bars[-1]))
            range_line(view, start, end, drawn[0].at(shares[run]))
            if run.stepped:
                view.symbol("range_bar", end)
                _name_range(view, slab, run, names[run], np.array([start, end]))


def _fixed_bars(run: Run) -> list[Bar]:
    if run.stepped:
        return [run.bars[0], run.bars[-1]]
    return [] if run.has_range else [run.bars[len(run.bars) // 2]]


def _texts(style: Style, slab: Slab, run: Run, bar: Bar, name: str | None) -> list[str]:
    """In one row, and in two."""
    bars = bar.bars
    length = f"L={style.length(bars.shape.length)}"
    if name:
        return [f"{length} ({name})"]
    count = f"{len(run.bars)}Ø{bars.shape.diameter}"
    if bars.role is Role.TRIMMER:
        upper = sum(own.height > slab.top - slab.thickness / 2 for own in run.bars)
        faces = (("bottom", len(run.bars) - upper), ("top", upper))
        where = " + ".join(style.say(f"plans.at_{face}", count=count) for face, count in faces if count)
        return [f"{count} {length} ({where})", f"{count} {length}\n({where})"]
    first = style.callout(bars, len(run.bars), length=False) if run.has_range else count
    second = f"{length} {layer_tag(style, slab, bars)}".strip()
    return [f"{first} {second}", f"{first}\n{second}"]


def _room_under(view: View, bars: BarSet) -> float:
    if bars.role is Role.U_BAR:
        return min(bars.shape.legs) / view.scale + 3.5
    if bars.role in TOP_ROLES:
        return _UNDER_BENT if bars.shape.turns else _UNDER_STRAIGHT
    return 0


def _draw_bar(view: View, choice: Choice) -> None:
    bar, shape = choice.bar, choice.bar.bars.shape
    anchors = np.vstack([choice.anchor, *along(*bar.ends)]) if choice.free else along(*bar.ends)
    view.label(choice.text, anchors, mark=view.style.mark(shape), angle=bar.angle, side=choice.side)
    if shape.turns:
        pulled_out(view, shape, laid_flat(bar.bars, bar.index, Plane.plan(0)))
    else:
        view.line(bar.ends, Layer.BAR)


def _locate_ends(view: View, floor: Floor, bar: Bar) -> None:
    """A top bar's straight ends from the face of their support, and how far a bottom bar enters its own."""
    role, (way, up) = bar.bars.role, axes(bar.angle)
    if role not in (*TOP_ROLES, Role.BOTTOM):
        return
    faces = shapely.get_coordinates(shapely.LineString(bar.ends) & shapely.boundary(floor.beam_plan))
    if not len(faces):
        return
    faces = faces[np.argsort(faces @ way)]
    pairs = [(bar.ends[0], faces[0]), (bar.ends[1], faces[-1])]
    if role is Role.BOTTOM:
        inside = [pair for pair in pairs if shapely.contains_xy(floor.beam_plan, *pair[0])]
        pairs, drop = inside[:1], 3.0
    else:
        tips = bar.bars.corners[bar.index, [0, -1]]
        straight = tips[np.abs(tips[:, 2] - bar.height) < 1, :2]
        pairs = [pair for pair in pairs if any(np.allclose(pair[0], tip, atol=1) for tip in straight)]
        drop = _room_under(view, bar.bars)
    for end, face in pairs:
        view.dimension(face, end, end - up * view.paper(drop), angle=bar.angle, extend=True, height=SMALL)


def _name_range(view: View, slab: Slab, run: Run, name: str, ends: Array) -> None:
    style = view.style
    callout = f"{style.callout(run.first, len(run.bars), length=False)} {layer_tag(style, slab, run.first)}"
    view.label(f"{name}: {callout}", along(*ends), angle=reading_angle(ends[1] - ends[0]))


def stepped_table(style: Style, names: Mapping[Run, str]) -> View:
    """The marks of each stepped run, in the order in which they are laid."""
    heads = [style.say(f"plans.column_{key}") for key in ("run", "bars", "order")]
    strips = [heading(style, style.say("plans.stepped")), strip(style, _TABLE, heads, 0, SMALL)]
    for run, name in names.items():
        steps = groupby(run.bars, key=lambda bar: bar.bars.shape)
        order = ", ".join(f"{len([*own])}×({style.mark(shape)})" for shape, own in steps)
        strips.append(
            strip(style, _TABLE, [name, style.callout(run.first, len(run.bars), length=False), order])
        )
    return stacked(strips)
