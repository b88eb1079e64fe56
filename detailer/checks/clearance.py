"""Parallel main bars, and hoops, leave room for the aggregate."""

from dataclasses import dataclass

import numpy as np
from shapely import Point

from detailer.checks.log import PLAY, Log
from detailer.checks.places import bar_name, coordinates, place_of
from detailer.checks.space import Boxes, Index, dot, nearest
from detailer.codes import en1992
from detailer.model.bars import BarSet, Role
from detailer.model.building import Model
from detailer.model.geometry import Array, to_local
from detailer.model.members import Beam, Column, Member

_MAIN = (Role.MAIN, Role.STARTER, Role.TOP, Role.BOTTOM, Role.SIDE, Role.CARRIER, Role.EDGE)
_MAIN_IN_FLAT_SLABS = (Role.MESH, Role.EXTRA, Role.EXTRA_BOTTOM, Role.INTEGRITY)
_PARALLEL = 0.9994  # cosine: within 2°
_SHORTEST = 100  # mm side by side; concrete flows round less
_SIDE_BY_SIDE = 0.75  # of the longer bar; slab and stair bars that share less are lapped or crossed


@dataclass(frozen=True, eq=False)
class _Leg:
    member: Member
    bars: BarSet
    bar: int
    start: Array
    end: Array

    def extent(self, heading: Array) -> tuple[float, float]:
        """Of the whole bar."""
        stations = self.bars.corners[self.bar] @ heading
        return stations.min(), stations.max()


def check_clearance(model: Model, log: Log) -> None:
    _check_main_bars(model, log)
    for member in model.members:
        for hoops in (bars for bars in member.sets if bars.role is Role.HOOP and bars.count):
            _check_hoops(member, hoops, log)


def _check_hoops(member: Member, hoops: BarSet, log: Log) -> None:
    """By their nominal spacing, as single ones may be shifted against each other."""
    diameter = hoops.shape.diameter
    if hoops.spacing and (clear := hoops.spacing - diameter) < (gap := en1992.clear_gap(diameter, log.rules)):
        spot = log.at(member, place_of(member, hoops.placements[0, :3, 3]))
        what, advice = f"the clear distance between Ø{diameter} hoops", "Use thicker ones, further apart"
        spot.at_least("bar.clear_distance", what, clear, gap, advice)


def _check_main_bars(model: Model, log: Log) -> None:
    main = {*_MAIN, *_MAIN_IN_FLAT_SLABS}
    groups = [(m, bars, *_main_legs(m, bars)) for m in model.members for bars in m.sets if bars.role in main]
    if not groups:
        return
    starts, ends, bar = (np.concatenate([group[n] for group in groups]) for n in (2, 3, 4))
    group = np.repeat(np.arange(len(groups)), [len(group[4]) for group in groups])
    diameter = np.array([group[1].shape.diameter for group in groups])[group]
    gap = np.maximum(diameter, en1992.clear_gap(0, model.rules))
    first, second = Boxes.around(starts, ends).grown(gap + diameter / 2).pairs()

    lengths = np.linalg.norm(ends - starts, axis=1)
    headings = (ends - starts) / lengths[:, None]
    parallel = np.abs(dot(headings[first], headings[second])) > _PARALLEL
    first, second = first[parallel], second[parallel]
    stations = np.array([dot(own[second] - starts[first], headings[first]) for own in (starts, ends)])
    low, high = np.maximum(stations.min(axis=0), 0), np.minimum(stations.max(axis=0), lengths[first])
    distance, _ = nearest(starts[first], ends[first], starts[second], ends[second])
    clear = distance - (diameter[first] + diameter[second]) / 2
    needed = np.maximum(gap[first], gap[second])

    for pair in np.flatnonzero((clear < needed - PLAY) & (clear >= -PLAY) & (high - low > _SHORTEST)):
        own, other = (
            _Leg(groups[group[i]][0], groups[group[i]][1], bar[i], starts[i], ends[i])
            for i in (first[pair], second[pair])
        )
        heading = headings[first[pair]]
        shared = own.start + np.outer([low[pair], high[pair]], heading)
        if not _may_touch(model, own, other, heading, shared, clear[pair]):
            middle = shared.mean(axis=0)
            whose = "" if other.member is own.member else f" of {other.member.name}"
            what = f"the clear distance from a {bar_name(own.bars)} to a {bar_name(other.bars)}{whose}"
            log.at(own.member, place_of(own.member, middle)).at_least(
                "bar.clear_distance",
                f"{what} at {coordinates(middle)}",
                clear[pair],
                needed[pair],
                "Use fewer and thicker bars, a larger section or a smaller aggregate",
            )


def _main_legs(member: Member, bars: BarSet) -> tuple[Array, Array, Index]:
    """The starts, ends and bars of the legs that run along a member: not hooks, nor what is bent back."""
    legs = bars.corners[:, 1:] - bars.corners[:, :-1]
    lengths = np.sqrt((legs * legs).sum(axis=2))
    if isinstance(member, Beam | Column):
        advance = legs @ member.frame[:3, 0 if isinstance(member, Beam) else 2]
        longest = advance[np.arange(bars.count), np.abs(advance).argmax(axis=1), None]
        along = advance * np.sign(longest) > _PARALLEL * lengths
    else:
        along = lengths == lengths.max(axis=1, keepdims=True)
    return bars.corners[:, :-1][along], bars.corners[:, 1:][along], np.nonzero(along)[0]


def _may_touch(model: Model, own: _Leg, other: _Leg, heading: Array, shared: Array, clear: float) -> bool:
    if own.bars is other.bars and own.bar == other.bar:
        return True
    kinds = {own.member.kind, other.member.kind}
    (start, end), (other_start, other_end) = own.extent(heading), other.extent(heading)
    if {own.bars.role, other.bars.role} in ({Role.EXTRA, Role.MESH}, {Role.EXTRA_BOTTOM, Role.BOTTOM}):
        return False
    if kinds & {"slab", "stair", "parapet"}:
        longer = max(np.linalg.norm(leg.end - leg.start) for leg in (own, other))
        one_layer = own.member is other.member and own.bars.role is other.bars.role
        return not (one_layer and np.linalg.norm(shared[1] - shared[0]) > _SIDE_BY_SIDE * longer)
    if own.member is not other.member:
        return all(_in_support(model, leg.member, shared.mean(axis=0)) for leg in (own, other))
    staggered = (other_start - start) * (other_end - end) > 0 and (
        min(abs(other_start - start), abs(other_end - end)) > _SHORTEST
    )
    return staggered and (clear <= 2 * PLAY or kinds == {"column"} and _is_starter(own, other))


def _is_starter(*legs: _Leg) -> bool:
    """The starters of a smaller column lap with the bars below at whatever distance they stand."""
    return any(leg.bars.role is Role.STARTER for leg in legs)


def _in_support(model: Model, member: Member, point: Array) -> bool:
    if not isinstance(member, Beam):
        return False
    station = to_local(member.frame, point)[0]
    in_span = any(span.start < station < span.end for span in member.spans)
    carriers = (model.by_key.get(str(support.on)) for support in member.supports)
    return not in_span or any(
        solid.profile.contains(Point(point[:2])) for own in carriers if own for solid in own.solids
    )
