"""Draws a slab's runs on its plan, and words them."""

from collections.abc import Mapping, Sequence
from itertools import compress, groupby

import numpy as np
import shapely

from detailer.drawing.annotation import along, laid_flat, on_page, pulled_out, range_line
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.arranging import Board, Choice
from detailer.drawing.plans.floors import Floor, segments
from detailer.drawing.plans.runs import TOP_ROLES, Bar, Run, layer_of
from detailer.drawing.primitives import CENTRE, LEFT, Layer, axes
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.tables import heading, stacked, strip
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.members import Slab

DETAIL_SCALE = 20
_UNDER_STRAIGHT, _UNDER_BENT = 4.5, 8.0  # on paper, from a bar to its dimensions
_LEAST_PAST = 100  # mm
_TABLE = (16, CENTRE), (34, LEFT), (130, LEFT)


def layer_tag(style: Style, slab: Slab, bars: BarSet) -> str:
    layer = layer_of(slab, bars)
    face = "bottom" if bars.role is Role.BOTTOM else "top"
    return style.say(f"plans.layer_{face}", layer=layer) if layer else ""


def draw_runs(
    view: View, board: Board, floor: Floor, slab: Slab, runs: Sequence[Run], names: Mapping[Run, str]
) -> int:
    """Returns how many labels found no room by their bars. `names` are those of the stepped runs."""
    crowded = 0
    fixed = {run: bars for run in runs if (bars := _fixed_bars(run))}
    for bar in (bar for bars in fixed.values() for bar in bars):
        board.add_line(bar.ends)
    ranged = sorted((run for run in runs if run.has_range), key=lambda run: run.bars[0].length)
    shares = {run: board.place_range(run) for run in ranged}
    # Those with the least choice of place go first.
    for run in sorted(runs, key=lambda run: (run not in fixed, len(run.bars))):
        drawn = []
        for bars in [[bar] for bar in fixed[run]] if run in fixed else [list(run.bars)]:
            texts = _texts(view.style, slab, run, bars[0], names.get(run))
            choice = board.place_bar(bars, texts, _room_under(view, bars[0].bars), known=run in fixed)
            _draw_bar(view, choice)
            _locate_ends(view, floor, choice.bar)
            drawn.append(choice.bar)
            crowded += not choice.free
        if run.first.role is Role.TRIMMER:
            _trimmers(view, floor, run, drawn[0])
        if run in shares:
            start, end = (bar.at(shares[run]) for bar in (run.bars[0], run.bars[-1]))
            range_line(view, start, end, drawn[0].at(shares[run]))
            if run.stepped:
                view.symbol("range_bar", end)
    return crowded


def _fixed_bars(run: Run) -> list[Bar]:
    if run.stepped:
        return [run.bars[0], run.bars[-1]]
    return [] if run.has_range else [run.bars[len(run.bars) // 2]]


def _texts(style: Style, slab: Slab, run: Run, bar: Bar, name: str | None) -> list[str]:
    """In one row, and in two."""
    bars = bar.bars
    length = f"L={style.length(bars.shape.length)}"
    if name and bar is max(run.bars[0], run.bars[-1], key=lambda own: own.length):
        whole = f"{name}: {style.callout(bars, len(run.bars), length=False)} {layer_tag(style, slab, bars)}"
        return [f"{length} ({whole})", f"{length}\n({whole})"]
    if name:
        return [f"{length} ({name})", f"({name})"]
    count = f"{len(run.bars)}Ø{bars.shape.diameter}"
    if bars.role is Role.TRIMMER:
        upper = sum(own.height > slab.top - slab.thickness / 2 for own in run.bars)
        faces = (("bottom", len(run.bars) - upper), ("top", upper))
        where = " + ".join(style.say(f"plans.at_{face}", count=count) for face, count in faces if count)
        return [f"{count} {length} ({where})", f"{count} {length}\n{where}"]
    first = style.callout(bars, len(run.bars), length=False) if run.has_range else count
    second = f"{length} {layer_tag(style, slab, bars)}".strip()
    return [f"{first} {second}", f"{first}\n{second}"]


def _room_under(view: View, bars: BarSet) -> float:
    if bars.role is Role.U_BAR:
        return min(bars.shape.legs) / view.scale + (1 if view.scale > DETAIL_SCALE else 3.5)
    if bars.role in TOP_ROLES:
        return _UNDER_BENT if bars.shape.turns else _UNDER_STRAIGHT
    return 0


def _draw_bar(view: View, choice: Choice) -> None:
    bar, shape = choice.bar, choice.bar.bars.shape
    on_bar, mark = along(*bar.ends), view.style.mark(shape)
    anchors = np.vstack([choice.anchor, on_bar]) if choice.free else on_bar
    view.label(choice.text, anchors, mark=mark, angle=bar.angle, side=choice.side, targets=on_bar)
    laid = laid_flat(bar.bars, bar.index, Plane.plan(0))
    if bar.bars.role is Role.U_BAR and view.scale > DETAIL_SCALE:
        # Too small at this scale for the figures of its legs, which the schedule gives.
        view.line(on_page(shape.points, laid), Layer.BAR)
    elif shape.turns:
        pulled_out(view, shape, laid)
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
        pairs = list(compress(pairs, bar.straight_ends))
        pairs = [pair for pair in pairs if not shapely.contains_xy(floor.framing, *pair[0])] or pairs[:1]
        drop = _room_under(view, bar.bars)
    for end, face in pairs:
        view.dimension(face, end, end - up * view.paper(drop), angle=bar.angle, extend=True, height=SMALL)


def _trimmers(view: View, floor: Floor, run: Run, drawn: Bar) -> None:
    """The others beside the one drawn, and how far they pass a corner of their edge."""
    for bar in {round(bar.across / view.paper(1)): bar for bar in run.bars}.values():
        if abs(bar.across - drawn.across) > view.paper(1):
            view.line(bar.ends, Layer.BAR)
    way, up = axes(drawn.angle)
    edges = segments(floor.free_edges)
    edges = edges[np.abs((edges[:, 1] - edges[:, 0]) @ up) < 1]
    if len(edges):
        edge = edges[np.argmin(shapely.distance(shapely.linestrings(edges), shapely.Point(drawn.at(0.5))))]
        corners = edge[np.argsort(edge @ way)]
        past = (drawn.ends - corners) @ way * (-1, 1)
        if past[end := int(np.argmax(past.round()))] > _LEAST_PAST:
            side = np.sign((corners[end] - drawn.ends[end]) @ up)
            through = corners[end] + side * up * view.paper(6)
            view.dimension(
                corners[end], drawn.ends[end], through, angle=drawn.angle, extend=True, height=SMALL
            )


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
