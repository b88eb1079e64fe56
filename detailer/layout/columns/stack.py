"""Decides, for a whole column, where its bars are lapped and how they pass from lift to lift."""

from dataclasses import dataclass

import numpy as np
from shapely import Point

from detailer.codes import en1992, p100
from detailer.codes.rules import Rules
from detailer.errors import InputError, Problem
from detailer.layout.columns.cage import Cage, cages_of
from detailer.layout.cranks import CLEARANCE, crank_run
from detailer.model.geometry import Array, round_down, round_up, to_local
from detailer.model.members import Column, Lift
from detailer.model.plan import grown

_JOINT_MARGIN = 50  # mm between a crank and each face of the joint that holds it
_UNDER_TOP_STEEL = 150
_ROUNDING = 10  # by which a cranked end may overshoot its lap, to measure a round figure
_IN_LINE = 0.5
_BESIDE_LAP = 10
_ANCHORED = 90  # diameters, at most, in the foundation with the foot, or bent into a roof
_IN_CRANKS = 100  # mm that a bar's cranks and rounding may add to its length
_OFF_FACE = 50  # mm from a lap to a floor or a beam


@dataclass(frozen=True, eq=False)
class Crank:
    start: float  # heights between which bars slope
    end: float
    shifts: Array  # of each bar of the lower cage, in its frame


@dataclass(frozen=True)
class Passage:
    """How bars go on through the floor above a lift."""

    continues: dict[int, int]  # bar of the upper cage to bar of the lower
    crank: Crank | None = None
    dowel_depth: float = 0  # how far below the floor the other bars of the upper cage start


@dataclass(frozen=True, eq=False)
class Stack:
    column: Column
    cages: list[Cage]
    passages: list[Passage]  # one for each lift; nothing continues above the last
    laps: list[tuple[float, float] | None]  # heights; None where the bars pass the whole storey


def plan_stack(column: Column, rules: Rules) -> Stack:
    """Where bars pass a storey with no lap, the thickest of the column may turn up in any lift."""
    stack = _planned(column, cages_of(column, rules), rules)
    return stack if all(stack.laps) else _planned(column, cages_of(column, rules, len(column.lifts)), rules)


def _planned(column: Column, cages: list[Cage], rules: Rules) -> Stack:
    passages = []
    for index in range(len(cages) - 1):
        cages[index + 1], passage = _passage(cages[index], cages[index + 1], column, rules)
        passages.append(passage)
    return Stack(column, cages, [*passages, Passage({})], _laps(cages, column, rules))


def _laps(cages: list[Cage], column: Column, rules: Rules) -> list[tuple[float, float] | None]:
    """Bars that would outgrow the stock by passing one more storey are lapped past its landing beam."""
    laps = [_lap(cage, column, index, rules) for index, cage in enumerate(cages)]
    start = column.lifts[0].bottom - _ANCHORED * cages[0].held
    for index, cage in enumerate(cages):
        if not laps[index]:
            later = zip(cages[index + 1 : index + 2], laps[index + 1 :], strict=False)
            ends = [lap or _past_landing(own, column, rules) or (0, own.lift.top) for own, lap in later]
            end = ends[0][1] if ends else cage.lift.top + _ANCHORED * cage.held
            if end - start > rules["stock_length"] - _IN_CRANKS:
                laps[index] = _past_landing(cage, column, rules)
        start = (laps[index] or (start, 0))[0]
    return laps


def _past_landing(cage: Cage, column: Column, rules: Rules) -> tuple[float, float] | None:
    """As low as it may lie, with its crank clear of the landing beam's bars."""
    lift, stretches = cage.lift, clear_stretches(cage.lift)
    if len(stretches) < 2:
        return None
    hinge = critical_lengths(lift, rules)[0] if lift is column.lifts[0] else 0
    start = lift.bottom + round_up(max(hinge, _OFF_FACE + _crank_length(cage)), 50)
    end = start + lap_length(cage, column, rules)
    return (start, end) if start <= stretches[0][1] and end + _OFF_FACE <= stretches[-1][1] else None


def _crank_length(cage: Cage) -> float:
    return crank_run(cage.held, cage.held)[0] + CLEARANCE + 10


def clear_stretches(lift: Lift) -> list[tuple[float, float]]:
    """Its heights between joints."""
    faces = [lift.bottom, *(z for joint in lift.joints for z in (joint.bottom, joint.top)), lift.top]
    return [(low, high) for low, high in zip(faces[::2], faces[1::2], strict=True) if high > low]


def critical_lengths(lift: Lift, rules: Rules) -> tuple[float, float]:
    """At the foot and at the head, taken over the storey's whole clear height."""
    stretches = clear_stretches(lift)
    clear = stretches[-1][1] - lift.bottom if stretches else 0
    foot, head = (
        p100.column_critical_length(max(lift.b, lift.h), clear, rules, foot=f) for f in (True, False)
    )
    return foot, head


def lap_length(cage: Cage, column: Column, rules: Rules) -> float:
    side = column.cover + min(cage.lift.ties.critical.diameter, cage.lift.ties.other.diameter)
    return round_up(
        cage.lift.bond_factor * en1992.lap(cage.held, rules, cd=min(side, (cage.pitch - 2 * cage.held) / 2)),
        50,
    )


def _lap(cage: Cage, column: Column, index: int, rules: Rules) -> tuple[float, float] | None:
    """Between the critical regions; else in one, as eq. 5.48 allows, but never in the base hinge."""
    lift, length = cage.lift, lap_length(cage, column, rules)
    foot, head = critical_lengths(lift, rules)
    stretches = clear_stretches(lift)
    crank = _crank_length(cage)
    if index == len(column.lifts) - 1 and lift.top - lift.bottom < 1.5 * length + crank:
        return None  # a stub is its starters
    hinge = lift.bottom + foot
    windows = [
        (max(low + _OFF_FACE, hinge), min(high - _OFF_FACE, stretches[-1][1] - head))
        for low, high in stretches
    ]
    if index:
        windows += [(low + _OFF_FACE, high - _OFF_FACE) for low, high in stretches]
    elif len(stretches) > 1:
        windows += [(max(low + _OFF_FACE, hinge), high - _OFF_FACE) for low, high in stretches]
    for low, high in windows:
        earliest = round_up(low - lift.bottom, 10)
        start = min(round_up(earliest + crank, 50), round_down(high - length - lift.bottom - _ROUNDING, 10))
        if start >= earliest:
            return lift.bottom + start, lift.bottom + start + length
    return None


def _passage(lower: Cage, upper: Cage, column: Column, rules: Rules) -> tuple[Cage, Passage]:
    """Bars go straight on where they can, are cranked if all have a partner near enough, or else end."""
    within = grown(lower.inside, 0.5 - min(upper.diameters) / 2)
    if not all(within.contains(Point(position[:2])) for position in upper.positions):
        cause = (
            f"above {lower.lift.head} the bars of the column at {column.place} stand outside the ties of "
            "the storey below"
        )
        raise InputError(
            Problem(f"{upper.lift.source}.section", cause, "Let the lower section contain the upper")
        )
    apart = np.linalg.norm(upper.positions[:, None] - lower.positions, axis=2)
    same_pattern = upper.inward.shape == lower.inward.shape and np.allclose(
        upper.crank_directions, lower.crank_directions
    )
    furthest = _crank_room(lower.lift) / rules["crank_slope"]
    if same_pattern and apart.diagonal().max() <= max(furthest, _IN_LINE):
        continues = {index: index for index in range(len(apart))}
    else:
        upper, continues = _partners(lower, upper, furthest)
    crank = _crank(lower, upper, continues)
    if len(continues) == len(apart):
        return upper, Passage(continues, crank)
    # Dowels lap at a distance with bars that end under the beams' top steel (EN 1992-1-1 8.7.2(3)).
    depth = lap_length(upper, column, rules) + apart.min(axis=1).max() + _UNDER_TOP_STEEL
    return upper, Passage(continues, crank, round_up(depth, 50))


def _partners(lower: Cage, upper: Cage, furthest: float) -> tuple[Cage, dict[int, int]]:
    """A bar goes on where a dowel would have no room beside it, or beside its lapped end."""
    continues: dict[int, int] = {}
    for index, position in enumerate(upper.positions):
        shifts = lower.positions - position
        nearest = int(np.linalg.norm(shifts, axis=1).argmin())
        apart = float(np.linalg.norm(shifts[nearest]))
        if nearest in continues.values() or apart >= 2 * lower.held + _BESIDE_LAP:
            continue
        along_face = abs(shifts[nearest] @ upper.crank_directions[index]) < _IN_LINE
        if apart <= _IN_LINE or (along_face and index >= 4 and not upper.lift.circular):
            upper = upper.moved_to(index, lower.positions[nearest])
        elif apart > furthest:
            continue
        continues[index] = nearest
    return upper, continues


def _crank_room(lift: Lift) -> float:
    joints = [joint for joint in lift.joints if joint.top == lift.top]
    return max((joint.top - joint.bottom - 2 * _JOINT_MARGIN for joint in joints), default=0)


def _crank(lower: Cage, upper: Cage, continues: dict[int, int]) -> Crank | None:
    shifts = np.zeros_like(lower.bars)
    for index, partner in continues.items():
        shifts[partner] = to_local(lower.frame, upper.positions[index])[:2] - lower.bars[partner]
    if (offset := np.linalg.norm(shifts, axis=1).max()) <= _IN_LINE:
        return None
    joint, rise = lower.lift.joints[-1], min(_crank_room(lower.lift), round_up(10 * offset, 10))
    start = joint.bottom + round_down((joint.top - joint.bottom - rise) / 2, 10)
    return Crank(start, start + rise, shifts)
