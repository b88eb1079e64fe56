"""The shapes of the bars that are cast into the foundation, which are wanted before any column's plate."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from detailer.drawing.annotation import title
from detailer.drawing.drawn_out import bend_angles, laid_flat, pulled_out
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Zone
from detailer.model.shape import Shape
from detailer.schedule.cranks import crank_offsets

_ROW = 180  # on paper, as is the gap
_GAP = 6
_LONGEST_ENLARGED = 3600  # mm


def bent_shapes(style: Style, sets: Sequence[BarSet]) -> View:
    """Each shape once, with its legs and its number in all these sets."""
    counts: Counter[Shape] = Counter()
    for bars in sets:
        counts[bars.shape] += bars.count
    view = View(style, 20 if max(max(shape.legs) for shape in counts) <= _LONGEST_ENLARGED else 50)
    x = y = 0.0
    for bars in {bars.shape: bars for bars in sets}.values():
        sketch = _sketch(View(style, view.scale), bars, counts[bars.shape])
        if x and x + sketch.size[0] > _ROW:
            x, y = 0, view.bounds[1] - view.paper(_GAP)
        view.inset(sketch, (view.paper(x), y))
        x += sketch.size[0] + _GAP
    title(view, style.say("plans.shapes"), [style.say("plans.shapes_key")])
    return view


def _sketch(view: View, bars: BarSet, count: int) -> View:
    style, shape, laid = view.style, bars.shape, laid_flat(bars, 0, Plane(bars.placements[0]))
    tie = bars.zone is Zone.FOUNDATION
    pulled_out(view, shape, laid, layer=Layer.TIE if tie else Layer.BAR)
    if not tie and not crank_offsets(shape):
        bend_angles(view, shape, laid)
    text = f"{style.prefix(bars)} {style.sized(shape, count)}".strip()
    if shape.ring:
        text += "\n" + style.say("plans.ring", size=style.size(shape.ring))
    left, bottom, right, _ = view.bounds
    view.label(text, np.array([(left + right) / 2, bottom]), mark=style.mark(shape), side=-1)
    return view
