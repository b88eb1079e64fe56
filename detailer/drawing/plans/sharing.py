"""Shares a slab's bars out between the parts of its plan, each bar to one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress, groupby

import numpy as np
import shapely

from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.outlines import roomy_places
from detailer.drawing.plans.parts import Part
from detailer.drawing.plans.runs import Run, unless_few_steps
from detailer.drawing.view import View
from detailer.model.bars import BarSet

_LEAST_REFERRED = 0.6e6  # mm² of a part that has another part's bars
_PAST = 3000  # mm past a match line that a run may go on and still be kept whole


def share_of(runs: Sequence[Run], part: Part) -> list[Run]:
    """A run goes whole to the part that holds its middle. One that goes far into another is parted."""
    if part.whole:
        return list(runs)
    own = []
    for run in runs:
        middles = np.array([bar.at(0.5) for bar in run.bars])
        home = part.holder(middles.mean(axis=0).round())
        if (
            home is not None
            and shapely.dwithin(shapely.box(*part.cores[home]), shapely.points(middles), _PAST).all()
        ):
            own += [run] * (home == part.index)
        else:
            own += _pieces(run, part.holds(middles))
    return own


def _pieces(run: Run, held: np.ndarray) -> list[Run]:
    """The table of a stepped run lists bars that follow each other, so it must have no gap."""
    if not run.stepped:
        return [Run(tuple(compress(run.bars, held)))] if held.any() else []
    stretches = groupby(zip(run.bars, held, strict=True), key=lambda pair: pair[1])
    return [
        own for is_held, pairs in stretches if is_held for own in unless_few_steps([bar for bar, _ in pairs])
    ]


def refer_to_parts(view: View, part: Part, shares: Sequence[Sequence[Run]]) -> None:
    """Where another part's runs reach into this one, which would else seem to have no bars there."""
    for index, runs in enumerate(shares):
        near = [run.area for run in runs if index != part.index and run.area.intersects(part.core)]
        for area in shapely.get_parts(shapely.union_all(near) & part.core):
            if area.area > _LEAST_REFERRED:
                text = view.style.say("plans.bars_in_part", part=index + 1)
                view.label(text, roomy_places(view, area, part.core.boundary), side=0, height=SMALL)


def sets_of(runs: Iterable[Run]) -> list[BarSet]:
    """The bars of these runs and no others, to schedule."""
    indices: dict[BarSet, list[int]] = {}
    for bar in (bar for run in runs for bar in run.bars):
        indices.setdefault(bar.bars, []).append(bar.index)
    return [
        bars if len(own) == bars.count else replace(bars, placements=bars.placements[sorted(own)])
        for bars, own in indices.items()
    ]
