"""All the bars of a model as arrays: bars, their straights and bends, and the chords of those."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from detailer.checks.space import Boxes, Index, dot
from detailer.model.bars import BarSet
from detailer.model.building import Model
from detailer.model.geometry import Array
from detailer.model.members import Member
from detailer.model.shape import Arc, Shape


@dataclass(frozen=True, eq=False)
class Steel:
    """A chord with its bar's radius round it stands for the bar. A piece is one straight or one bend."""

    sets: list[tuple[Member, BarSet]]
    set_of: Index  # for each bar
    radius: Array
    pieces: Index  # where each bar's pieces begin, and the last one's end
    chords: Index  # the same for each piece's chords
    bulge: Array  # how far each piece strays from the line between its ends
    starts: Array  # of the chords
    ends: Array

    @classmethod
    def of(cls, model: Model) -> "Steel":
        sets = [(member, bars) for member in model.members for bars in member.sets if bars.count]
        starts, ends, chords, bulges, pieces = [], [], [], [], []
        for _, bars in sets:
            local, counts, bulge = _outline(bars.shape)
            points = local @ bars.placements[:, :3, :3].transpose(0, 2, 1) + bars.placements[:, None, :3, 3]
            starts.append(points[:, :-1].reshape(-1, 3))
            ends.append(points[:, 1:].reshape(-1, 3))
            chords += counts * bars.count
            bulges += bulge * bars.count
            pieces += [len(counts)] * bars.count
        set_of = np.repeat(np.arange(len(sets)), [bars.count for _, bars in sets])
        radius = np.array([bars.shape.diameter / 2 for _, bars in sets])[set_of]
        firsts = np.cumsum([0, *pieces]), np.cumsum([0, *chords])
        return cls(sets, set_of, radius, *firsts, np.array(bulges), np.vstack(starts), np.vstack(ends))

    @cached_property
    def bar_of(self) -> Index:
        """For each piece."""
        return np.repeat(np.arange(len(self.radius)), np.diff(self.pieces))

    @cached_property
    def piece_boxes(self) -> Boxes:
        """Round the centre lines."""
        return Boxes.around(self.starts, self.ends).merged(self.chords[:-1])

    @cached_property
    def bar_boxes(self) -> Boxes:
        return self.piece_boxes.merged(self.pieces[:-1])

    def piece_ends(self, pieces: Index) -> tuple[Array, Array]:
        return self.starts[self.chords[pieces]], self.ends[self.chords[pieces + 1] - 1]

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
