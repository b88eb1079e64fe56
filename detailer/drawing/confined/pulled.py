"""The bars of a ring beam or a lintel, drawn out under its elevation as they are seen from above."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_lowercase

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import label_width
from detailer.drawing.confined.cages import bars_of
from detailer.drawing.drawn_out import laid_flat, pulled_out
from detailer.drawing.lettering import SMALL
from detailer.drawing.primitives import TAPE
from detailer.drawing.projection import Plane
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.confined import Lintel, RingBeam
from detailer.model.geometry import Array, to_local

_ROOM = 6.5  # on paper, round a bar, for its lettering
_BESIDE = 60  # mm between the axes of bars that lap


@dataclass(frozen=True, eq=False)
class _Bar:
    of: BarSet
    index: int
    corners: Array  # in the member's frame

    @property
    def lane(self) -> float:
        """Of its longest leg."""
        longest = int(np.linalg.norm(np.diff(self.corners, axis=0), axis=1).argmax())
        return round(float(self.corners[longest, 1]))

    @property
    def ends(self) -> tuple[float, float]:
        """Outside, along the member."""
        x, radius = self.corners[:, 0], self.of.shape.diameter / 2
        low, high = (np.isclose(x, own, atol=0.1) for own in (x.min(), x.max()))
        return float(x.min() - radius * low[1:-1].any()), float(x.max() + radius * high[1:-1].any())


def _bars(member: RingBeam | Lintel) -> list[_Bar]:
    return [
        _Bar(own, index, corners)
        for own in bars_of(member)
        for index, corners in enumerate(to_local(member.frame, own.corners))
    ]


def _runs_through(bar: _Bar) -> bool:
    return bar.of.role is not Role.CORNER and bar.of.part == 0


def lanes_of(ring: RingBeam) -> dict[float, str]:
    """The letters of its long bars, by their y in its frame."""
    return dict(
        zip(sorted({own.lane for own in _bars(ring) if _runs_through(own)}), ascii_lowercase, strict=False)
    )


def pull_bars(view: View, member: RingBeam | Lintel, faces: Sequence[float], top: float) -> None:
    """Downwards from `top`. Each is dimensioned from the nearest of `faces`."""
    bars, groups = _bars(member), dict[object, list[_Bar]]()
    for bar in sorted(
        bars, key=lambda own: (not _runs_through(own), -round(own.corners[0, 2]), -own.lane, own.ends)
    ):
        plan = (bar.corners[:, :2] - (0, bar.lane)).round()
        face = bar.of.role if isinstance(member, Lintel) else None
        groups.setdefault((bar.of.shape, frozenset(map(tuple, plan)), face), []).append(bar)
    taken: BaseGeometry = shapely.box(-1e7, top, 1e7, top + 1e7)
    for alike in groups.values():
        first, text = alike[0], _callout(view, member, alike)
        (start, end), half = first.ends, view.paper(label_width(text)) / 2
        lettering = shapely.LineString([((start + end) / 2 + own, first.lane) for own in (-half, half)])
        room = (shapely.LineString(first.corners[:, :2]) | lettering).buffer(view.paper(_ROOM), quad_segs=2)
        room = room.buffer(view.paper(3) * (first.of.role is Role.CORNER))
        shift = top - room.bounds[3]
        while affinity.translate(room, 0, shift).intersects(taken):
            shift -= view.paper(2)
        taken |= affinity.translate(room, 0, shift)
        pulled_out(
            view, first.of.shape, laid_flat(first.of, first.index, Plane(member.frame)), (0, shift), text
        )
        _locate(view, first, bars, faces, first.lane + shift)


def _callout(view: View, member: RingBeam | Lintel, alike: Sequence[_Bar]) -> str:
    style, first = view.style, alike[0]
    text = style.callout(first.of, len(alike))
    if first.of.role is Role.CORNER:
        depths = "; ".join(style.size(-own.corners[0, 2]) for own in alike)
        return f"{text}, {style.say('confined.under_top', size=depths)}"
    if first.of.part:
        return f"{text}, {style.say('confined.in_lintel')}"
    where = "+".join(dict.fromkeys(style.say(f"confined.{own.of.role}") for own in alike))
    if isinstance(member, RingBeam):
        where += f" ({', '.join(sorted({lanes_of(member)[own.lane] for own in alike}))})"
    return f"{text}, {where}"


def _locate(view: View, bar: _Bar, others: Sequence[_Bar], faces: Sequence[float], row: float) -> None:
    """Its start, or the lap with the bar before it, and its end."""
    (start, end), under = bar.ends, row - view.paper(4)
    before = [
        own.ends[1]
        for own in others
        if _runs_through(own)
        and own.of.role is bar.of.role
        and abs(own.lane - bar.lane) < _BESIDE
        and own.ends[0] + _BESIDE < start < own.ends[1] < end - _BESIDE
    ]
    if before and _runs_through(bar):
        template = view.style.say("confined.lap", size="<>")
        view.dimension(
            (start, row),
            (before[0], row),
            (start, under - view.paper(1)),
            template=template,
            height=SMALL,
            step=TAPE,
        )
    tips = [end] if before else [start, end]
    if bar.of.role is Role.CORNER:  # by its crown alone
        tips = [min(tips, key=lambda own: abs(own - bar.corners[1, 0]))]
    for tip in tips:
        face = min(faces, key=lambda own: abs(own - tip))
        view.dimension((face, row), (tip, row), (tip, under), height=SMALL, step=5)
