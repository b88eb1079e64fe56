"""Numbers members after their prefix: identical ones share a name, and any difference makes another."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import astuple, replace
from functools import lru_cache
from hashlib import blake2b

import numpy as np

from detailer.model.bars import BarSet
from detailer.model.geometry import Array, to_local
from detailer.model.masonry import Cast
from detailer.model.members import Beam, Column, Member, Parapet, Slab, Stair
from detailer.model.numbering import Name
from detailer.model.plan import unmapped
from detailer.model.shape import Shape


def named(members: list[Member], earlier: tuple[Name, ...] = ()) -> tuple[list[Member], tuple[Name, ...]]:
    """Also returns every name given so far, with what it now stands for."""
    groups: dict[tuple[str, str], list[str]] = {}
    for member in members:
        groups.setdefault((member.name, _likeness(member)), []).append(member.key)
    numbers = _inherited(groups, earlier)
    names = {(own.prefix, own.number): replace(own, members=()) for own in earlier}
    highest = Counter(dict(sorted(names)))
    for (prefix, likeness), keys in groups.items():
        highest[prefix] += (prefix, likeness) not in numbers
        number = numbers.get((prefix, likeness), highest[prefix])
        names[prefix, number] = Name(prefix, number, likeness, tuple(keys))
    by_key = {key: str(name) for name in names.values() for key in name.members}
    return [replace(member, name=by_key[member.key]) for member in members], tuple(names.values())


def _inherited(
    groups: dict[tuple[str, str], list[str]], earlier: tuple[Name, ...]
) -> dict[tuple[str, str], int]:
    """A name stays with members that are as they were. Else it goes to most of those that had it."""
    numbers = {
        (own.prefix, own.likeness): own.number for own in earlier if (own.prefix, own.likeness) in groups
    }
    taken = {(prefix, number) for (prefix, _), number in numbers.items()}
    had = {key: (own.prefix, own.number) for own in earlier for key in own.members}
    claims = Counter((group, had[key]) for group, keys in groups.items() for key in keys if key in had)
    for (group, name), _ in claims.most_common():
        if group not in numbers and name not in taken and name[0] == group[0]:
            numbers[group] = name[1]
            taken.add(name)
    return numbers


def _likeness(member: Member) -> str:
    steel = sorted(_text(_steel(member, bars)) for bars in member.sets)
    return blake2b(
        _text((member.kind, member.cover, _concrete(member), *steel)).encode(), digest_size=12
    ).hexdigest()


def _text(value: object) -> str:
    """The same for equal values, whatever their types and the order of their sets."""
    if isinstance(value, Shape):
        return _shape_text(value)
    if isinstance(value, frozenset):
        return f"{{{' '.join(sorted(map(_text, value)))}}}"
    if isinstance(value, tuple):
        return f"({' '.join(map(_text, value))})"
    return f"{round(float(value), 4) + 0.0}" if isinstance(value, int | float | np.number) else str(value)


@lru_cache(maxsize=8192)
def _shape_text(shape: Shape) -> str:
    return _text(astuple(shape))


def _rounded(values: Array | tuple[float, ...]) -> tuple[float, ...]:
    return tuple((np.round(np.ravel(values) + 1e-3) + 0.0).tolist())


def _concrete(member: Member) -> Hashable:
    if isinstance(member, Cast):
        return member.likeness
    if isinstance(member, Beam):
        supports = tuple((s.bearing, _rounded((s.station, s.start, s.end))) for s in member.supports)
        return member.b, member.h, supports, tuple(_rounded((c.start, c.end)) for c in member.carried)
    if isinstance(member, Column):
        turn = member.lifts[0].angle
        return tuple(
            (
                f.bottom,
                f.top,
                f.b,
                f.h,
                f.circular,
                f.angle - turn,
                tuple((j.bottom, j.top) for j in f.joints),
            )
            for f in member.lifts
        )
    if isinstance(member, Slab):
        return member.thickness, tuple(
            _rounded(np.array(unmapped(p.plan, member.frame).boundary.envelope.bounds))
            + (round(p.plan.area),)
            for p in member.panels
        )
    if isinstance(member, Parapet):
        turns = tuple(own and round(own.turn, 4) for own in member.corners)
        sizes = member.thickness, member.height, member.length
        return _rounded(sizes), turns, tuple(map(_rounded, member.stretches))
    assert isinstance(member, Stair)
    return (
        member.risers,
        member.riser,
        member.going,
        member.width,
        member.well,
        member.waist,
        round(member.length),
        bool(member.foot_beam),
    )


def _steel(member: Member, bars: BarSet) -> Hashable:
    """A spaced bar that is shifted a little is still the bar that the plate shows; a counted one is not."""
    what = bars.shape, bars.role, bars.count, bars.spacing, bars.zone, bars.part, bars.notes
    if bars.spacing:
        return what
    corners = to_local(member.frame, bars.corners)
    if member.kind.endswith("column"):
        # The way that a hook points at the roof is the joint's affair.
        return what, _rounded((corners[..., 2].min(), corners[..., 2].max()))
    return what, frozenset(_rounded((*own.min(axis=0), *own.max(axis=0))) for own in corners)
