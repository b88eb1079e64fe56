"""A column's ties: in zones, through its joints and closer along its laps."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np
import shapely

from detailer.codes import p100
from detailer.codes.rules import Rules
from detailer.crew import Crew
from detailer.layout.columns.bars import Top, starter_depth
from detailer.layout.columns.reserve import Reserve
from detailer.layout.columns.spirals import wind_column
from detailer.layout.columns.stack import Crank, Stack, clear_stretches, critical_lengths
from detailer.layout.laps import lap_hoops
from detailer.layout.site import Site
from detailer.layout.steps import Pending, start_step
from detailer.layout.threading.blocked import Blocked
from detailer.layout.ties import Tie, in_turn
from detailer.layout.zones import Stretch, TieRun, layered
from detailer.model.bars import Role, Zone
from detailer.model.geometry import Z, round_down, round_up
from detailer.model.members import Lift

_LOCATING_TIES = 3
_CRANK_STEP = 10  # mm between two sizes of a tie round cranked bars
_CRANK_PLAY = 6
_INTO_JOINT = 100  # mm under its floor that the first hoop of a storey may lie
_IN_HAND = 10


def start_ties(
    crew: Crew,
    site: Site,
    stack: Stack,
    foundation_depth: float | None,
    bands: dict[float, Blocked],
    tops: dict[float, Top],
) -> Pending[None]:
    """By the height of a floor: `bands` that its slab's bars take, and `tops` where column bars end."""
    column = stack.column
    left, near, right, far = shapely.total_bounds([lift.plan for lift in column.lifts])
    part = site.part(site.steel.within((left, near, -np.inf), (right, far, np.inf)))
    given = foundation_depth, bands, tops
    return start_step(crew, part, (column, given), _tie_column, stack, *given)


def _tie_column(
    site: Site,
    stack: Stack,
    foundation_depth: float | None,
    bands: dict[float, Blocked],
    tops: dict[float, Top],
) -> None:
    _locating_ties(site, stack, foundation_depth)
    lifts = stack.column.lifts
    runs = [_run(site, stack, number, bands, tops.get(lift.top)) for number, lift in enumerate(lifts)]
    # Spirals are wound where hoops would lie, so those are only drafted.
    draft = Site(site.rules, findings=site.findings) if any(lift.spiral for lift in lifts) else None
    runs = [replace(run, site=draft) for run in runs] if draft else runs
    onward, stretches = None, {}
    # Downwards, so that the ties of each joint lead up to the first hoop of the storey above.
    for number, lift in reversed(list(enumerate(lifts))):
        first = _first_hoop(stack, number, runs[number - 1])
        last = min(runs[number].high, lift.top - site.rules["first_hoop"])
        zones = [
            *_zones(stack, number, first, site.storeys, site.rules),
            *_past_legs(stack, number, runs[number]),
        ]
        stretches[number] = layered(Stretch(first, last, lift.ties.other, Zone.OTHER), zones)
        onward = min(runs[number].fix(stretches[number], onward), default=None)
    if draft:
        wind_column(site, stack, draft.sets_of(stack.column), runs, stretches)


def joint_excess(site: Site, reserve: Reserve, height: float, band: Blocked, top: Top | None) -> float:
    """By how much the ties of a column's joint at this height would exceed their widest gap."""
    stack, number, asked = reserve.stack, reserve.lift, reserve.cage.joint_ties
    margin = site.rules["first_hoop"]
    low, high = reserve.soffit(height) - margin, height + margin
    if not (top or stack.passages[number].crank):
        widest = reserve.blocked(site.steel, reserve.level(), low, high, band).widest(low, high)
        if widest < asked.spacing - 20:
            return 0
    bands = {height: band}
    run, onward = _run(site, stack, number, bands, top), None
    if height == reserve.cage.lift.top and not reserve.is_roof(height):
        above = _run(site, stack, number + 1, bands, None)
        ties = stack.column.lifts[number + 1].ties.critical
        onward = above.first_free(_first_hoop(stack, number + 1, run), ties.diameter)
    return run.excess(Stretch(low, min(run.high, high), asked, Zone.JOINT), onward)


def _first_hoop(stack: Stack, number: int, below: TieRun) -> float:
    """Lower than usual where the hoops below must stop short of the floor."""
    first = stack.column.lifts[number].bottom + below.site.rules["first_hoop"]
    asked = stack.cages[number - 1].joint_ties
    if number and (highest := below.highest_hoop(asked.diameter)) is not None:
        return min(first, round_down(highest + asked.spacing - _IN_HAND, 10))
    return first


def _run(site: Site, stack: Stack, number: int, bands: dict[float, Blocked], top: Top | None) -> TieRun:
    """Ties end under a roof's beam bars, and keep their cover where the column steps back."""
    column, cage, passage = stack.column, stack.cages[number], stack.passages[number]
    lift, above = cage.lift, column.lifts[number + 1 : number + 2]
    if above and ((passage.crank and not top) or above[0].plan.equals(lift.plan)):
        high = lift.top + site.rules["first_hoop"]
    else:
        high = top.under_beams if top and not above else lift.top - column.cover
    low = lift.bottom - (_INTO_JOINT if number else 0)
    left, bottom, right, far = lift.plan.bounds
    return TieRun(
        site,
        column,
        number,
        f"{column.place}, {lift.foot} to {lift.head}",
        Z,
        site.steel.within((left, bottom, low), (right, far, high + 100)),
        cache(partial(_following, stack, number, passage.crank)) if passage.crank else cage.ties,
        low,
        high,
        keep_out=Blocked.by_any(bands[height] for height in (lift.bottom, lift.top) if height in bands),
        inner_end=min(top.bend or np.inf, lift.top if above else high) if top else None,
    )


def _zones(stack: Stack, number: int, first: float, storeys: int, rules: Rules) -> Iterator[Stretch]:
    lift = stack.column.lifts[number]
    critical, margin = lift.ties.critical, rules["first_hoop"]
    foot, head = critical_lengths(lift, rules)
    if p100.close_hoops_continue(number, storeys, rules):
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
        yield Stretch(soffit - margin, lift.top, stack.cages[number].joint_ties, Zone.JOINT)
    for lap, lapped in _laps_in(stack, number):
        yield Stretch(*lap, lap_hoops(lift.ties.other, min(lift.b, lift.h), lapped, rules), Zone.LAP)


def _past_legs(stack: Stack, number: int, run: TieRun) -> Iterator[Stretch]:
    """Beam bars' legs keep clear of the joint's ties only, so those replace thinner ones that a leg stops."""
    lift, joint = stack.column.lifts[number], stack.cages[number].joint_ties
    if (
        lift.spiral
        or joint.diameter == lift.ties.critical.diameter
        or not (stretches := clear_stretches(lift))
    ):
        return
    clear = stretches[0][0], stretches[-1][1] - run.site.rules["first_hoop"]
    jams = run.jams(lift.ties.critical, *clear)
    for start, end in zip(jams.starts.tolist(), jams.ends.tolist(), strict=True):
        if not len(run.jams(joint, start, end).starts):
            top = min(round_up(end, 10), clear[1])
            yield Stretch(top - round_up(top - start, joint.spacing), top, joint, Zone.JOINT)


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


def _following(stack: Stack, number: int, crank: Crank, diameter: int) -> list[Tie]:
    """Ties that shrink step by step with the cranked bars that they hold."""
    lower = stack.cages[number]
    start, end, offset = crank.start, crank.end, float(np.abs(crank.shifts).max())
    shares = np.linspace(0, 1, math.ceil(offset / _CRANK_STEP) + 1)
    heights = (start + shares * (end - start)).tolist()
    # A size serves until the next one is clear of the sloping bars.
    slack = 3 * diameter + (end - start) / offset * _CRANK_PLAY
    ceiling = lower.lift.top - stack.column.cover - diameter
    ranges = list(
        zip([-np.inf, *heights[1:]], [*(min(z + slack, ceiling) for z in heights[1:]), np.inf], strict=True)
    )
    levels = [lower.cranked(share * crank.shifts).ties(diameter) for share in shares]
    return [in_turn(sizes, ranges) for sizes in zip(*levels, strict=True)]


def _locating_ties(site: Site, stack: Stack, foundation_depth: float | None) -> None:
    cage = stack.cages[0]
    depth, _ = starter_depth(site, stack, foundation_depth)
    spacing = max(50, round_down((depth - 100 - 6 * cage.held) / (_LOCATING_TIES - 1), 50))
    hoop = cage.ties(cage.lift.ties.critical.diameter)[0]
    heights = [cage.lift.bottom - 50 - spacing * step for step in range(_LOCATING_TIES)]
    bars = [hoop.ways[turn][0].moved(z * Z) for turn, z in enumerate(reversed(heights))]
    site.fix(stack.column, bars, Role.HOOP, spacing=spacing, zone=Zone.FOUNDATION)
