"""Numbers members after their prefix: identical ones share a name, and any difference makes another."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from detailer.layout.plan import unmapped
from detailer.model.bars import BarSet
from detailer.model.geometry import Array, to_local
from detailer.model.members import Beam, Column, Member, Slab, Stair


def named(members: list[Member]) -> list[Member]:
    numbers: dict[str, dict[Hashable, int]] = {}
    result = []
    for member in members:
        known = numbers.setdefault(member.name, {})
        steel = frozenset(Counter(_steel(member, bars) for bars in member.sets).items())
        number = known.setdefault((member.kind, member.cover, _concrete(member), steel), len(known) + 1)
        separator = "." if member.name[-1:].isdigit() or member.name.endswith(".") else ""
        result.append(replace(member, name=f"{member.name}{separator}{number}"))
    return result


def _rounded(values: Array | tuple[float, ...]) -> tuple[float, ...]:
    return tuple((np.round(np.ravel(values) + 1e-3) + 0.0).tolist())


def _concrete(member: Member) -> Hashable:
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
    if isinstance(member, Column):
        # The way that a hook points at the roof is the joint's affair.
        return what, _rounded((corners[..., 2].min(), corners[..., 2].max()))
    return what, frozenset(_rounded((*own.min(axis=0), *own.max(axis=0))) for own in corners)
