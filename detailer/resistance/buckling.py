"""How a column can buckle: its length between restraints, and how stiffly they hold its ends."""

import math
from dataclasses import dataclass

from detailer.codes.slenderness import LEAST_FLEXIBILITY, effective_length
from detailer.model.geometry import Point2
from detailer.model.members import Bearing, Column, Joint, Lift, Slab
from detailer.resistance.setting import BeamEnd, Setting, axes_of

_CRACKED_BEAM = 2  # times EI/l: half of what an uncracked beam gives with its far end fixed


@dataclass(frozen=True)
class Restraint:
    """Along one axis of a lift's section."""

    clear: float
    flexibilities: tuple[float, float]  # k at the foot and at the head
    is_free: bool = False  # nothing holds its head, so it sways even in a braced building

    def length(self, *, braced: bool) -> float:
        """l0"""
        return effective_length(self.clear, *self.flexibilities, braced=braced and not self.is_free)


def restraints_of(column: Column, number: int, setting: Setting) -> tuple[Restraint, Restraint]:
    """Along the lift's own x and y. They are those of the column in the model, whatever bars are on trial."""
    x, y = (setting.once(_restraint, column.key, number, axis, setting) for axis in (0, 1))
    return x, y


def _restraint(key: str, number: int, axis: int, setting: Setting) -> Restraint:
    """A landing beam is not counted on. A floor that does not hold the column makes it longer."""
    column = setting.model.by_key[key]
    assert isinstance(column, Column)
    lifts, own = column.lifts, column.lifts[number]
    ends, depths = setting.once(_floors, column, axes_of(own)[axis], setting)
    held = [n for n, depth in enumerate(depths) if depth]
    foot = max((n for n in held if n < number), default=-1)
    head = min((n for n in held if n >= number), default=len(lifts) - 1)

    def flexibility(under: int) -> float:
        beams = sum(cosine**2 * _beam_stiffness(end) for end, cosine in ends[under])
        columns = sum(
            _inertia(lift, own, axis) / (lift.top - lift.bottom) for lift in lifts[under : under + 2]
        )
        return max(columns / beams, LEAST_FLEXIBILITY) if beams else math.inf

    return Restraint(
        max(lifts[head].top - depths[head] - lifts[foot + 1].bottom, 1),
        (flexibility(foot) if foot >= 0 else LEAST_FLEXIBILITY, flexibility(head)),
        is_free=head not in held,
    )


def _floors(
    column: Column, heading: Point2, setting: Setting
) -> tuple[list[list[tuple[BeamEnd, float]]], list[float]]:
    """At the head of each lift: the beams that hold it along `heading`, and the depth that is held."""
    ends = [
        [
            pair
            for joint in _floor_joints(lift)
            for pair in setting.ends_along(column, joint, heading)
            if _is_carried(pair[0])
        ]
        for lift in column.lifts
    ]
    return ends, [_held_depth(lift, beams, setting) for lift, beams in zip(column.lifts, ends, strict=True)]


def _floor_joints(lift: Lift) -> list[Joint]:
    return [joint for joint in lift.joints if joint.top == lift.top]


def _is_carried(end: BeamEnd) -> bool:
    """A cantilever turns with the column."""
    return end.beam.supports[end.span + 1 - end.side].bearing is not Bearing.FREE


def _held_depth(lift: Lift, ends: list[tuple[BeamEnd, float]], setting: Setting) -> float:
    """Of the shallowest beam at its head, or of the slab there; 0 with neither."""
    if ends:
        return min(end.beam.h for end, _ in ends)
    reach = max(lift.b, lift.h)  # a beam may lie between the column and the panel
    slabs = (slab for slab in setting.model.all(Slab) if slab.top == lift.top)
    near = (own for own in slabs if any(panel.plan.distance(lift.plan) < reach for panel in own.panels))
    return next((slab.thickness for slab in near), 0) if _floor_joints(lift) else 0


def _beam_stiffness(end: BeamEnd) -> float:
    beam = end.beam
    span = beam.supports[end.span + 1].station - beam.supports[end.span].station
    return _CRACKED_BEAM * beam.b * beam.h**3 / 12 / span


def _inertia(lift: Lift, of: Lift, axis: int) -> float:
    """For bending along an axis of another lift, which may be turned."""
    if lift.circular:
        return math.pi * lift.b**4 / 64
    along_x = math.cos(of.angle + axis * math.pi / 2 - lift.angle) ** 2
    return lift.b * lift.h * (along_x * lift.b**2 + (1 - along_x) * lift.h**2) / 12
