"""Draws a slab's runs on its plan, and words them."""

from collections.abc import Mapping, Sequence

from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import along, range_line
from detailer.drawing.drawn_out import laid_flat, on_page
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.arranging import Board, Choice
from detailer.drawing.plans.floors import Floor
from detailer.drawing.plans.leaders import Labeller
from detailer.drawing.plans.locating import (
    adrift,
    head_under,
    locate_across,
    locate_ends,
    locate_from_head,
    locate_laps,
    locate_trimmers,
    room_under,
)
from detailer.drawing.plans.runs import BOTTOM_ROLES, Bar, Run, layer_of
from detailer.drawing.primitives import Layer, axes, reading_angle
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array
from detailer.model.members import Slab


def layer_tag(style: Style, slab: Slab, bars: BarSet) -> str:
    layer = layer_of(slab, bars)
    face = "bottom" if bars.role in BOTTOM_ROLES else "top"
    return style.say(f"plans.layer_{face}", layer=layer) if layer else ""


def draw_runs(
    view: View,
    floor: Floor,
    slab: Slab,
    runs: Sequence[Run],
    names: Mapping[Run, str],
    solid: Sequence[BaseGeometry],
) -> None:
    """`names` are those of the stepped runs. Bars keep off what is `solid`. Draw any guides afterwards."""
    board = Board(view.scale, floor, solid)
    for run in runs:
        for bar, layer in _always_drawn(view, run):
            board.add_bar(bar.ends)
            _draw_bar(view, bar, layer)
    locate_trimmers(view, board, floor, [run for run in runs if run.first.role is Role.TRIMMER])
    ranged = sorted((run for run in runs if run.has_range), key=lambda run: run.bars[0].length)
    ranges = {run: board.place_range(run) for run in ranged}
    heads = {run: head for run in runs if (head := head_under(slab, run))}
    for run, end in adrift(floor, [run for run in runs if run not in heads]).items():
        locate_across(view, board, floor, run, ranges[run][end] if run in ranges else run.bars[end].at(0.5))
    choices = {}
    # Those with the least choice of place go first.
    for run in sorted(runs, key=lambda run: (run.has_range, round(sum(bar.length for bar in run.bars)))):
        texts, under = _texts(view.style, slab, run, names.get(run)), room_under(view, run.first)
        choices[run] = choice = board.place_bar(_candidates(run), texts, under, known=not run.has_range)
        if run.has_range:
            _draw_bar(view, choice.bar, Layer.BAR)
            range_line(view, ranges[run][0], ranges[run][1], _crossing(ranges[run], choice.bar))
        if run in heads:
            locate_from_head(view, board, heads[run], choice.bar, ranges.get(run))
        else:
            locate_ends(view, board, floor, choice.bar)
    locate_laps(view, board, {run: choice.bar for run, choice in choices.items()})
    _label(view, floor, slab, choices, names)


def _always_drawn(view: View, run: Run) -> list[tuple[Bar, Layer]]:
    """The outer bars of a stepped run, and those without a range line that can be told apart."""
    if run.stepped:
        return [(run.bars[0], Layer.TIE), (run.bars[-1], Layer.TIE)]
    if run.has_range:
        return []
    apart = [run.bars[0]]
    for bar in run.bars:
        if bar.across - apart[-1].across > view.paper(1.5):
            apart.append(bar)
    return [(bar, Layer.BAR) for bar in apart]


def _candidates(run: Run) -> Sequence[Bar]:
    """The bars that may stand for a run."""
    if run.stepped:
        outer = max(1, len(run.bars) // 4)
        inner = run.bars[outer:-outer]
        return [bar for bar in inner if bar.length > 0.75 * max(own.length for own in inner)]
    return run.bars if run.has_range else run.bars[:1]


def _crossing(ends: Array, bar: Bar) -> Array:
    first, last = ends @ axes(bar.angle)[1]
    return ends[0] + (ends[1] - ends[0]) * (bar.across - first) / (last - first or 1)


def _texts(style: Style, slab: Slab, run: Run, name: str | None) -> list[str]:
    """In one row, and in two."""
    bars, count = run.first, len(run.bars)
    lengths = sorted({bar.bars.shape.length for bar in run.bars})
    first = style.callout(bars, count, length=False) if run.has_range else f"{count}Ø{bars.shape.diameter}"
    second = "L=" + "…".join(dict.fromkeys(map(style.length, (lengths[0], lengths[-1]))))
    if name:
        first = f"{name}: {first}"
    if bars.role is Role.TRIMMER:
        upper = sum(own.height > slab.top - slab.thickness / 2 for own in run.bars)
        faces = (("bottom", count - upper), ("top", upper))
        where = " + ".join(style.say(f"plans.at_{face}", count=number) for face, number in faces if number)
        return [f"{first} {second} ({where})", f"{first} {second}\n{where}"]
    if bars.role is Role.U_BAR and not name:
        return [f"{first} {second}\nU {'+'.join(map(style.size, bars.shape.legs))}"]
    second = f"{second} {layer_tag(style, slab, bars)}".strip()
    return [f"{first} {second}", f"{first}\n{second}"]


def _draw_bar(view: View, bar: Bar, layer: Layer) -> None:
    view.line(on_page(bar.bars.shape.points, laid_flat(bar.bars, bar.index, Plane.plan(0))), layer)


def _label(
    view: View, floor: Floor, slab: Slab, choices: Mapping[Run, Choice], names: Mapping[Run, str]
) -> None:
    """Where each was meant to go; then elsewhere on its bar; then on a leader."""
    labeller, style = Labeller(view, floor.edges), view.style
    marks = {run: None if run.stepped else style.mark(run.first.shape) for run in choices}
    waiting = [
        run
        for run, own in choices.items()
        if not labeller.beside(own.bar.ends, own.text, marks[run], own.anchor[None], [own.side])
    ]
    for run in waiting:
        ends, texts = choices[run].bar.ends, _texts(style, slab, run, names.get(run))
        if not any(labeller.beside(ends, text, marks[run], along(*ends), (1, -1)) for text in texts):
            labeller.lead(ends, texts, marks[run])
    for run, choice in choices.items():
        if run.first.shape.turns and not run.stepped and run.first.role is not Role.U_BAR:
            _figure_legs(view, choice.bar)


def _figure_legs(view: View, bar: Bar) -> None:
    shape = bar.bars.shape
    corners = on_page(shape.corners, laid_flat(bar.bars, bar.index, Plane.plan(0)))
    for leg, start, end in zip(shape.legs, corners, corners[1:], strict=False):
        angle = reading_angle(end - start)
        outward = ((start + end) / 2 - corners.mean(axis=0)) @ axes(angle)[1]
        side = 1 if outward > 0 else -1
        view.label(view.style.size(leg), along(start, end), angle=angle, side=side, height=SMALL)
