"""All the bars of a model as arrays: bars, their straights and bends, and the chords of those."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from detailer.checks.space import Boxes, Index, dot, spans
from detailer.model.bars import BarSet
from detailer.model.building import Model
from detailer.model.geometry import Array
from detailer.model.members import Member
from detailer.model.shape import Arc, Shape


@dataclass(frozen=True, eq=False)
class _Poses:
    """Each shape in each way that it is turned, about its own origin. A building has a few hundred."""

    pieces: Index  # where each one's pieces begin, and the last one's end
    chords: Index  # the same for each piece's chords
    bulge: Array  # how far each piece strays from the line between its ends
    starts: Array  # of the chords
    ends: Array

    @classmethod
    def of(cls, shapes: list[Shape], turns: Array) -> "_Poses":
        outlines, counts, bulges = zip(*map(_outline, shapes), strict=True)
        points = [outline @ turn.T for outline, turn in zip(outlines, turns, strict=True)]
        return cls(
            np.cumsum([0, *map(len, counts)]),
            np.cumsum(np.concatenate([[0], *counts])),
            np.concatenate(bulges),
            np.vstack([own[:-1] for own in points]),
            np.vstack([own[1:] for own in points]),
        )


class Steel:
    """A chord with its bar's radius round it stands for the bar. A piece is one straight or one bend."""

    def __init__(self, model: Model) -> None:
        self.sets = [(member, bars) for member in model.members for bars in member.sets if bars.count]
        self.set_of = np.repeat(np.arange(len(self.sets)), [bars.count for _, bars in self.sets])
        self.radius = np.array([bars.shape.diameter / 2 for _, bars in self.sets])[self.set_of]
        placements = np.vstack([bars.placements for _, bars in self.sets])
        self._origins, turns = placements[:, :3, 3].copy(), placements[:, :3, :3]
        numbers: dict[Shape, int] = {}
        shapes = np.array([numbers.setdefault(bars.shape, len(numbers)) for _, bars in self.sets])
        rows = np.column_stack([shapes[self.set_of], turns.reshape(-1, 9)])
        _, first, pose = np.unique(rows.view(f"V{rows[0].nbytes}")[:, 0], True, True)
        self._poses = _Poses.of([self.owner(bar)[1].shape for bar in first.tolist()], turns[first])
        # For each piece: its bar, and its number among those of the poses.
        self.bar_of, self._posed = spans(self._poses.pieces[pose], self._poses.pieces[pose + 1])
        self.pieces = np.cumsum(np.r_[0, np.diff(self._poses.pieces)[pose]])  # where each bar's begin

    @cached_property
    def piece_boxes(self) -> Boxes:
        """Round the centre lines."""
        boxes = Boxes.around(self._poses.starts, self._poses.ends).merged(self._poses.chords[:-1])
        origins = self._origins.T.take(self.bar_of, 1)
        return Boxes(boxes.low.take(self._posed, 1) + origins, boxes.high.take(self._posed, 1) + origins)

    @cached_property
    def bar_boxes(self) -> Boxes:
        return self.piece_boxes.merged(self.pieces[:-1])

    def bulge(self, pieces: Index) -> Array:
        return self._poses.bulge[self._posed[pieces]]

    def piece_ends(self, pieces: Index) -> tuple[Array, Array]:
        posed = self._posed[pieces]
        return self._placed(pieces, self._poses.chords[posed], self._poses.chords[posed + 1] - 1)

    def chords(self, pieces: Index) -> tuple[Index, Array, Array]:
        """For each chord of these pieces: which of them it is of, its start and its end."""
        posed = self._posed[pieces]
        row, chord = spans(self._poses.chords[posed], self._poses.chords[posed + 1])
        return row, *self._placed(pieces[row], chord, chord)

    def _placed(self, pieces: Index, first: Index, last: Index) -> tuple[Array, Array]:
        origins = self._origins.take(self.bar_of[pieces], 0)
        return self._poses.starts.take(first, 0) + origins, self._poses.ends.take(last, 0) + origins

    def owner(self, bar: int) -> tuple[Member, BarSet]:
        return self.sets[self.set_of[bar]]


@lru_cache(maxsize=8192)
def _outline(shape: Shape) -> tuple[Array, list[int], list[float]]:
    """The centre line, and each piece's chords and bulge.

    The ends are drawn in by a radius, so that the rounded end of a chord does not pass the cut face.
    """
    points = shape.points.copy()
    for tip, next_point in ((0, 1), (-1, -2)):
        inward = points[next_point] - points[tip]
        points[tip] += inward * min(shape.diameter / 2 / math.sqrt(dot(inward, inward)), 0.45)
    arcs = [piece if isinstance(piece, Arc) else None for piece in shape.path]
    counts = [len(arc.points()) - 1 if arc else 1 for arc in arcs]
    bulges = [math.dist(arc.start, arc.centre) * (1 - math.cos(arc.turn / 2)) if arc else 0 for arc in arcs]
    return points, counts, bulges
