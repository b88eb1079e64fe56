"""The checks' geometry: which boxes meet, how near segments come, and the outlines of areas."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from detailer.checks.once import measured_once
from detailer.model.geometry import Array

Index = NDArray[np.intp]

_CELL = 600  # mm in plan
_BATCH = 10_000  # boxes at a time: all the candidates of a large building would take half a gigabyte


@dataclass(frozen=True, eq=False)
class Boxes:
    """Each array is (3, boxes)."""

    low: Array
    high: Array

    @classmethod
    def around(cls, starts: Array, ends: Array) -> "Boxes":
        return cls(np.minimum(starts, ends).T.copy(), np.maximum(starts, ends).T.copy())

    def __len__(self) -> int:
        return self.low.shape[1]

    def grown(self, margin: Array | float) -> "Boxes":
        return Boxes(self.low - margin, self.high + margin)

    def merged(self, firsts: Index) -> "Boxes":
        """One box round each run of boxes, given where the runs begin."""
        return Boxes(np.minimum.reduceat(self.low, firsts, 1), np.maximum.reduceat(self.high, firsts, 1))

    def meeting(self, own: Index, others: "Boxes", theirs: Index) -> Index:
        """Which of the given pairs overlap."""
        kept = np.arange(len(own))
        for axis in range(3):
            meet = np.flatnonzero(
                (self.low[axis].take(own) <= others.high[axis].take(theirs))
                & (self.high[axis].take(own) >= others.low[axis].take(theirs))
            )
            kept, own, theirs = kept.take(meet), own.take(meet), theirs.take(meet)
        return kept

    def pairs(self) -> tuple[Index, Index]:
        """Every two that overlap, once."""
        box, cell, low, high = self._in_cells(self)
        stops, found = np.searchsorted(low, high, "right"), []
        for first in range(0, max(len(box), 1), _BATCH):
            own = stops[first : first + _BATCH]
            entry, other = spans(first + 1 + np.arange(len(own)), own)
            found.append(self._true_pairs(box[first + entry], self, box[other], cell[:, first + entry]))
        return np.concatenate([own for own, _ in found]), np.concatenate([theirs for _, theirs in found])

    def pairs_with(self, others: "Boxes") -> tuple[Index, Index]:
        """Every one of these with every one of `others` that it overlaps."""
        both = Boxes(np.hstack([self.low, others.low]), np.hstack([self.high, others.high]))
        box, cell, low, high = self._in_cells(both)
        their_box, _, their_low, their_high = others._in_cells(both)
        below, theirs = spans(np.searchsorted(their_low, low), np.searchsorted(their_low, high, "right"))
        under, above = spans(*(np.searchsorted(low, own, "right") for own in (their_low, their_high)))
        entry, other = np.r_[below, above], np.r_[theirs, under]
        return self._true_pairs(box[entry], others, their_box[other], cell[:, entry])

    def _in_cells(self, world: "Boxes") -> tuple[Index, Index, Array, Array]:
        """Each box in each plan cell that it touches, with heights that sort by cell and then upwards."""
        first, last = _cell_of(self.low[:2]), _cell_of(self.high[:2])
        counts = last - first + 1
        box, nth = spans(np.zeros(len(self), np.intp), counts[0] * counts[1])
        cell = first[:, box] + np.divmod(nth, counts[1][box])
        least, most = world.low.min(axis=1, initial=np.inf), world.high.max(axis=1, initial=-np.inf)
        column, row = cell - np.floor(least[:2, None] / _CELL)
        offset = (column * (np.ceil((most[1] - least[1]) / _CELL) + 2) + row) * (most[2] - least[2] + 1)
        order = np.argsort(offset + self.low[2][box], kind="stable")
        box, offset = box[order], offset[order]
        return box, cell[:, order], offset + self.low[2][box], offset + self.high[2][box]

    def _true_pairs(self, own: Index, others: "Boxes", theirs: Index, cell: Index) -> tuple[Index, Index]:
        """A pair counts only in the cell that holds the lowest corner of its overlap."""
        kept = self.meeting(own, others, theirs)
        own, theirs = own[kept], theirs[kept]
        home = (_cell_of(np.maximum(self.low[:2, own], others.low[:2, theirs])) == cell[:, kept]).all(axis=0)
        return own[home], theirs[home]


def _cell_of(coordinates: Array) -> Index:
    return np.floor(coordinates / _CELL).astype(np.intp)


def spans(starts: Index, stops: Index) -> tuple[Index, Index]:
    """Every index in each range from start to stop, and first the number of its range."""
    counts = np.maximum(stops - starts, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(counts) + counts)[owner]


def groups(labels: Index) -> Iterator[tuple[int, Index]]:
    """Each label, in ascending order, with the places that have it."""
    order = np.argsort(labels, kind="stable")
    names, firsts = np.unique(labels[order], return_index=True)
    return zip(names.tolist(), np.split(order, firsts)[1:], strict=True)


@measured_once
def sides_of(region: BaseGeometry) -> Array:
    """(sides, 2, 2), of all its rings."""
    parts = shapely.get_parts(region)
    points, ring = shapely.get_coordinates(shapely.get_rings(parts), return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[ring[:-1] == ring[1:]]


@measured_once
def chord_through(area: BaseGeometry, ends: Array) -> Array:
    """The points at which a line enters and leaves it."""
    return shapely.get_coordinates(shapely.LineString(ends).intersection(area))


def dot(first: Array, second: Array) -> Array:
    return np.einsum("...i,...i->...", first, second)


def nearest(start: Array, end: Array, other_start: Array, other_end: Array) -> tuple[Array, Array]:
    """The distance between each two segments, and the point of the first where it is least."""
    own, other, offset = end - start, other_end - other_start, start - other_start
    own_square, other_square, mixed = dot(own, own) + 1e-12, dot(other, other) + 1e-12, dot(own, other)
    own_lead, other_lead = dot(own, offset), dot(other, offset)
    skewness = np.maximum(own_square * other_square - mixed**2, 1e-12)
    along = ((mixed * other_lead - other_square * own_lead) / skewness).clip(0, 1)
    across = ((mixed * along + other_lead) / other_square).clip(0, 1)
    along = ((mixed * across - own_lead) / own_square).clip(0, 1)
    point = start + along[..., None] * own
    between = point - other_start - across[..., None] * other
    return np.sqrt(dot(between, between)), point
