"""A column's ties: in zones, through its joints and closer along its laps."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from detailer.codes import p100
from detailer.codes.rules import Rules
from detailer.layout.columns.bars import starter_depth
from detailer.layout.columns.stack import Stack, clear_stretches, critical_lengths
from detailer.layout.deck import Deck
from detailer.layout.laps import lap_hoops
from detailer.layout.site import Bar, Site
from detailer.layout.zones import Stretch, TieRun, layered
from detailer.model.bars import Role, Spaced, Zone
from detailer.model.geometry import Z, round_down, round_up
from detailer.model.members import Lift

_LOCATING_TIES = 3


def tie_column(
    site: Site,
    stack: Stack,
    foundation_depth: float | None,
    decks: list[Deck],
    bends: dict[float, float | None],
) -> None:
    """`bends` gives, by floor, the height at which the bars that end there begin to bend."""
    balconies = {deck.top: deck.under_balcony(stack.column.key) for deck in decks}
    deck_covers = {deck.top: deck.floor.cover for deck in decks if deck.slabs}
    _locating_ties(site, stack, foundation_depth)
    column, previous = stack.column, None
    for number, cage in enumerate(stack.cages):
        lift = cage.lift
        first, low = lift.bottom + site.rules["first_hoop"], lift.bottom
        if previous is not None:
            first = min(first, previous + _joint_hoops(stack, number - 1).spacing)
            below = stack.cages[number - 1].ties(_joint_hoops(stack, number - 1).diameter)
            low = previous + sum(tie.thickness for tie in below)
        goes_on = number + 1 < len(stack.cages) and stack.cages[number + 1].lift.plan.equals(lift.plan)
        high = min(lift.top - (0 if goes_on else column.cover), balconies.get(lift.top, np.inf))
        left, bottom, right, far = lift.plan.bounds
        cranked = stack.passages[number].crank
        # Ties follow cranked bars, so those bars are not in their way.
        owned = (lambda owner: owner != column.key) if cranked else None
        steel = site.steel.within((left, bottom, low), (right, far, high), owned)
        if (under := balconies.get(lift.bottom, np.inf)) < lift.bottom:
            # One thick bar across the column keeps the balcony's layers free.
            depth = lift.bottom - deck_covers[lift.bottom] - under
            steel.add(
                np.add((*column.centre, under + depth / 2), np.outer([-1, 1], [right - left, 0, 0])), depth
            )
        refit = partial(_following, site, stack, number) if cranked else None
        place = f"{column.place}, {lift.foot} to {lift.head}"
        run = TieRun(
            site,
            column,
            number,
            place,
            Z,
            steel,
            cage.ties,
            low,
            high,
            refit=refit,
            inner_end=bends.get(lift.top),
        )
        base = Stretch(first, min(high, lift.top - site.rules["first_hoop"]), lift.ties.other, Zone.OTHER)
        positions = run.fix(layered(base, list(_zones(stack, number, first, site.rules))))
        previous = max(positions, default=None)


def _joint_hoops(stack: Stack, number: int) -> Spaced:
    """At least those of the critical regions on both sides (P100-1 5.4.4.3)."""
    lifts = stack.column.lifts[number : number + 2]
    return Spaced(lifts[0].ties.critical.diameter, _equal_to(lifts[0].ties.critical, lifts[-1].ties.critical))


def _equal_to(own: Spaced, other: Spaced) -> float:
    """The spacing at which hoops of `own` diameter match both."""
    return min(
        own.spacing, other.spacing, round_down(own.spacing * own.area_per_metre / other.area_per_metre, 5)
    )


def _zones(stack: Stack, number: int, first: float, rules: Rules) -> Iterator[Stretch]:
    lift = stack.column.lifts[number]
    critical, margin = lift.ties.critical, rules["first_hoop"]
    foot, head = critical_lengths(lift, rules)
    if p100.close_hoops_continue(number, len(stack.column.lifts), rules):
        foot *= 1.5
    stretches = clear_stretches(lift)
    soffit = stretches[-1][1] if stretches else lift.bottom
    if _is_short(lift):
        foot = soffit - lift.bottom
    yield Stretch(
        first,
        min(first + round_up(lift.bottom + foot - first, critical.spacing), soffit - margin),
        critical,
        Zone.CRITICAL,
    )
    last = soffit - margin if soffit < lift.top else lift.top
    yield Stretch(soffit - margin - round_up(head - margin, critical.spacing), last, critical, Zone.CRITICAL)
    if soffit < lift.top:
        yield Stretch(soffit - margin, lift.top, _joint_hoops(stack, number), Zone.JOINT)
    for lap, lapped in _laps_in(stack, number):
        yield Stretch(*lap, lap_hoops(lift.ties.other, min(lift.b, lift.h), lapped, rules), Zone.LAP)


def _is_short(lift: Lift) -> bool:
    """A landing beam makes two short columns of a storey, so close ties go all the way."""
    return any(joint.top < lift.top for joint in lift.joints)


def _laps_in(stack: Stack, number: int) -> Iterator[tuple[tuple[float, float], int]]:
    """The heights of each lap, with its thickest bar."""
    if lap := stack.laps[number]:
        yield lap, stack.cages[number].held
    if depth := stack.passages[number].dowel_depth:
        lift = stack.column.lifts[number]
        soffit = clear_stretches(lift)[-1][1]
        yield (lift.top - depth, soffit - 50), stack.cages[number + 1].held


def _following(
    site: Site, stack: Stack, number: int, level: list[Bar], kind: int, height: float
) -> list[Bar]:
    """The usual ties if they clear the cranked bars; else ties bent to those bars at this height."""
    start, end = stack.passages[number].crank or (0, 0)
    diameter = level[0].shape.diameter
    share = float(np.clip((height - start) / (end - start), 0, 1))
    lower, upper = stack.cages[number : number + 2]
    usual = [] if share == 1 else [level]
    for cage in (lower, lower.towards(upper, share)):
        tie = cage.ties(diameter)[min(kind, len(cage.ties(diameter)) - 1)]
        ways = [[bar.moved(height * Z) for bar in way] for way in tie.ways]
        for bars in [*usual, *ways] if share < 1 or cage is not lower else []:
            if site.steel.is_free([bar.points for bar in bars], diameter):
                return bars
    place = f"{stack.column.place} at {lower.lift.head}"
    site.report(
        stack.column,
        "spacing",
        place,
        "a tie cannot pass the cranked column bars. Change the section by less at this floor.",
    )
    return []


def _locating_ties(site: Site, stack: Stack, foundation_depth: float | None) -> None:
    cage = stack.cages[0]
    depth, _ = starter_depth(site, stack, foundation_depth)
    spacing = max(50, round_down((depth - 100 - 6 * cage.held) / (_LOCATING_TIES - 1), 50))
    hoop = cage.ties(cage.lift.ties.critical.diameter)[0]
    heights = [cage.lift.bottom - 50 - spacing * step for step in range(_LOCATING_TIES)]
    bars = [hoop.ways[turn][0].moved(z * Z) for turn, z in enumerate(reversed(heights))]
    site.fix(stack.column, bars, Role.HOOP, spacing=spacing, zone=Zone.FOUNDATION)
