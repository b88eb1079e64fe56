"""The loose bars and connectors that lie in a jacket, as its elevation shows them."""

from collections.abc import Iterator

import numpy as np

from detailer.drawing.annotation import along, range_line
from detailer.drawing.jackets.signs import bar_words
from detailer.drawing.lettering import SMALL
from detailer.drawing.primitives import Layer
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array, to_local
from detailer.model.jackets import Jacket

Lying = tuple[Jacket, BarSet, Array]
_SHARES = 0.5, 0.3, 0.7, 0.4, 0.6  # of a run, at which its bar is drawn: neighbours take turns


def page_x(jacket: Jacket, at: float) -> float:
    return float(to_local(jacket.frame, jacket.face.spot(at, 0, 0))[0])


def pier_ends(jacket: Jacket) -> list[float]:
    return [page_x(jacket, at) for pier in jacket.face.piers_in(jacket.storey) for at in pier]


def lying_in(style: Style, jacket: Jacket) -> Iterator[Lying]:
    """Each set that lies in the jacket, whoever's it is, with the ends of its bars' legs there."""
    length, high = jacket.face.end - jacket.face.start, jacket.top - jacket.foot
    near = [
        own for own in style.model.all(Jacket) if own is not jacket and 0 <= jacket.storey - own.storey <= 1
    ]
    for owner in (jacket, *near):
        for bars in owner.sets:
            if owner.storey != jacket.storey and bars.role is not Role.FLOOR_DOWEL:
                continue
            local = to_local(jacket.frame, bars.corners)
            within = (local[0, :, 2] > 0) & (local[0, :, 2] < jacket.thickness)
            flat = within[:-1] & within[1:] & (np.abs(np.diff(local[0, :, 2])) < 0.1)
            for leg in np.flatnonzero(flat):
                legs = local[:, leg : leg + 2, :2]
                if bars.role is Role.CONNECTOR and legs[0, 0, 1] > legs[0, 1, 1]:
                    legs = legs[:, ::-1]
                low, top = legs.min(axis=1), legs.max(axis=1)
                if (
                    kept := (top[:, 0] > 0) & (low[:, 0] < length) & (top[:, 1] > 0) & (low[:, 1] < high)
                ).any():
                    yield owner, bars, legs[kept]


def draw_connectors(view: View, bars: BarSet, holes: Array, guest: str) -> list[float]:
    for own in holes:
        view.circle(own, view.paper(0.6), Layer.BAR, filled=True)
    middle = holes[np.argsort(np.abs(holes - holes.mean(axis=0)).sum(axis=1).round(), kind="stable")[:12]]
    text = bar_words(view.style, bars, len(holes)) + guest
    view.label(text, middle, mark=view.style.mark(bars.shape), height=SMALL, leader=True)
    return holes[:, 1].tolist()


def draw_runs(view: View, jacket: Jacket, bars: BarSet, legs: Array, guest: str, turn: int) -> None:
    """One bar stands for each unbroken run of spaced ones."""
    style, across = view.style, int(np.ptp(legs[0, :, 0]) > np.ptp(legs[0, :, 1]))
    legs = legs[np.argsort(legs[:, 0, across], kind="stable")]
    gaps = np.diff(legs[:, 0, across]) > (bars.spacing * (1.5 if across else 2.2) if bars.spacing else 320)
    for run in np.split(legs, np.flatnonzero(gaps) + 1):
        drawn = run[int((len(run) - 1) * _SHARES[turn % len(_SHARES)])]
        for own in [drawn] if bars.spacing else run:
            view.line(own, Layer.BAR)
        anchors, angle = along(*drawn), 0 if across else 90
        if bars.spacing and len(run) > 1:
            share = 0.5 if across else 0.75 if drawn[:, 1].mean() < 1000 else 0.2
            ends = np.sort(run[[0, -1]], axis=1).transpose(0, 2, 1) @ (1 - share, share)
            ring = np.sort(drawn, axis=0).T @ (1 - share, share)
            range_line(view, ends[0], ends[1], ring)
            anchors, angle = along(*ends), 90 if across else 0
        text = bar_words(style, bars, len(run)) + guest
        view.label(text, anchors, mark=style.mark(bars.shape), angle=angle, height=SMALL)
        if bars.role in (Role.JUNCTION, Role.SPLICE) and not bars.shape.turns:
            _locate(view, jacket, drawn)


def _locate(view: View, jacket: Jacket, bar: Array) -> None:
    """A straight bar has no corner to be set by: from its end to the nearest edge that it passes."""
    (left, right), y, edges = np.sort(bar[:, 0]), bar[0, 1], pier_ends(jacket)
    tip = left if left > 0 else right
    edge = min([own for own in edges if left < own < right] or edges, key=lambda own: abs(own - tip))
    view.dimension((tip, y), (edge, y), (tip, y - view.paper(4)), height=SMALL, step=10)
