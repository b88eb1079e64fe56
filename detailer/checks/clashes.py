"""No bar passes through another."""

import numpy as np

from detailer.checks.log import PLAY, Log
from detailer.checks.places import bar_name, coordinates, place_of
from detailer.checks.space import Boxes, Index, nearest, spans
from detailer.checks.steel import Steel
from detailer.model.geometry import Array

_BATCH = 5000  # pairs of bars at a time: their arrays stay in the processor's cache


def check_clashes(steel: Steel, log: Log) -> None:
    """Narrows the search from bars to pieces to chords."""
    cores = steel.radius - PLAY / 2
    bars, pieces = steel.bar_boxes.grown(cores), steel.piece_boxes.grown(cores[steel.bar_of])
    first, second = bars.pairs()
    first, second = np.minimum(first, second), np.maximum(first, second)
    batches = (slice(start, start + _BATCH) for start in range(0, len(first), _BATCH))
    found = [_overlaps(steel, *_near_pieces(steel, bars, pieces, first[own], second[own])) for own in batches]
    if found:
        _report(steel, log, *map(np.concatenate, zip(*found, strict=True)))


def _near_pieces(
    steel: Steel, bars: Boxes, pieces: Boxes, first: Index, second: Index
) -> tuple[Index, Index]:
    pair, own = spans(steel.pieces[first], steel.pieces[first + 1])
    kept = pieces.meeting(own, bars, second[pair])
    own, second = own[kept], second[pair[kept]]
    pair, other = spans(steel.pieces[second], steel.pieces[second + 1])
    kept = pieces.meeting(own[pair], pieces, other)
    own, other = own[pair[kept]], other[kept]
    distance, _ = nearest(*steel.piece_ends(own), *steel.piece_ends(other))
    near = distance - steel.bulge(own) - steel.bulge(other) < _contact(steel, own, other) - PLAY
    return own[near], other[near]


def _contact(steel: Steel, own: Index, other: Index) -> Array:
    return steel.radius[steel.bar_of[own]] + steel.radius[steel.bar_of[other]]


def _overlaps(steel: Steel, own: Index, other: Index) -> tuple[Index, Index, Array, Array]:
    """The two bars, the depth and the point of each overlap."""
    pair, starts, ends = steel.chords(own)
    row, other_starts, other_ends = steel.chords(other[pair])
    own, other = own[pair[row]], other[pair[row]]
    distance, point = nearest(starts.take(row, 0), ends.take(row, 0), other_starts, other_ends)
    depth = _contact(steel, own, other) - distance
    hit = np.flatnonzero(depth > PLAY)
    hit = hit[np.argsort(-depth[hit].round(2), kind="stable")]
    return steel.bar_of[own[hit]], steel.bar_of[other[hit]], depth[hit], point[hit]


def _report(steel: Steel, log: Log, first: Index, second: Index, depths: Array, points: Array) -> None:
    _, deepest = np.unique(first * len(steel.radius) + second, return_index=True)
    for index in deepest:
        (member, bars), (other, other_bars) = steel.owner(first[index]), steel.owner(second[index])
        whose = "" if other is member else f" of {other.name} at {other.place}"
        text = (
            f"a {bar_name(bars)} runs {depths[index]:.1f} mm into a {bar_name(other_bars)}{whose}, at "
            f"{coordinates(points[index])}. Use larger sections here, or fewer and thicker bars"
        )
        spot = log.at(member, place_of(member, points[index]))
        spot.say("bar.clash", text, found=-float(depths[index]), required=0)
