"""A column's upright bars, from the starters to the last lap."""

import math
from dataclasses import dataclass, replace

import numpy as np

from detailer.codes import en1992, p100
from detailer.layout.columns.cage import Cage
from detailer.layout.columns.stack import Stack
from detailer.layout.cranks import CLEARANCE, crank_run
from detailer.layout.site import Site, bent
from detailer.model.bars import Note, Role
from detailer.model.geometry import Array, Z, round_down, round_up
from detailer.model.shape import outside_gain

_FOOT = 15  # diameters


@dataclass
class Rising:
    """A bar that is still on its way up."""

    diameter: int
    corners: list[Array]
    role: Role
    part: int
    datum: float  # the height from which its last leg is measured, outside
    notes: tuple[Note, ...] = ()

    def above(self, height: float) -> Array:
        return np.array([*self.corners[-1][:2], height])

    def crank(self, start: float, run: float, shift: Array, gain: float) -> None:
        """Slopes aside by `shift`, from `start` or just under it, where its leg measures a round figure."""
        knee = self.above(self.datum + round_down(start - self.datum, 10) - gain)
        self.corners += [knee, knee + shift + run * Z]
        self.datum = knee[2] + run - gain

    def fix(self, site: Site, stack: Stack, ending: list[Array]) -> None:
        bar = bent([*self.corners, *ending], self.diameter, site.rules)
        site.fix(stack.column, [bar], self.role, part=self.part, notes=self.notes)

    def end_at(self, site: Site, stack: Stack, height: float) -> None:
        self.fix(site, stack, [self.above(self.datum + round_up(height - self.datum, 10))])


@dataclass(frozen=True, eq=False)
class OpenEnd:
    """A bar that ends at a floor. It is anchored once that floor's beam bars are in."""

    stack: Stack
    lift: int
    index: int
    bar: Rising
    handle: int = -1  # of its stand-in within the joint

    def stood_in(self, site: Site) -> "OpenEnd":
        """With a stand-in on that site."""
        column = self.stack.column
        line = [self.bar.corners[-1], self.bar.above(column.lifts[self.lift].top)]
        return replace(self, handle=site.steel.add(line, self.bar.diameter, column.key))


@dataclass(frozen=True)
class Top:
    """Heights at a floor where bars end, which the ties need."""

    under_beams: float  # the underside of the highest beam bars
    bend: float | None  # where the lowest bend of a column bar begins
    stuck: list[OpenEnd]  # the bars that found no anchorage


def raise_bars(site: Site, stack: Stack, foundation_depth: float | None) -> list[OpenEnd]:
    rising = _starters(site, stack, foundation_depth)
    open_ends = []
    for number, (cage, lap, passage) in enumerate(zip(stack.cages, stack.laps, stack.passages, strict=True)):
        if lap:
            rising = [_lapped(site, stack, bar, cage, index, number) for index, bar in enumerate(rising)]
        else:
            _pass_storey(site, stack, rising, cage)
        for index, bar in enumerate(rising):
            if index not in passage.continues.values():
                open_ends.append(OpenEnd(stack, number, index, bar).stood_in(site))
        if number + 1 < len(stack.cages):
            rising = _into_next_lift(stack, rising, number)
    return open_ends


def starter_depth(site: Site, stack: Stack, foundation_depth: float | None) -> tuple[float, float]:
    """How far the starters reach into the foundation, and how far they should."""
    thickest = max(_starter_diameters(stack))
    needed = round_up(
        p100.seismic_anchorage(
            stack.cages[0].lift.bond_factor * en1992.anchorage(thickest, site.rules), thickest, site.rules
        ),
        50,
    )
    return min(needed, round_down(foundation_depth or needed, 10)), needed


def _starters(site: Site, stack: Stack, foundation_depth: float | None) -> list[Rising]:
    """The whole anchorage is straight, as a bend does not count in compression; the foot is to stand on."""
    cage = stack.cages[0]
    depth, needed = starter_depth(site, stack, foundation_depth)
    if depth < needed:
        message = (
            f"starters go {depth:.0f} mm into the foundation and their feet make up the {needed:.0f} mm "
            "that tension needs. A bend does not count in compression: check that, or deepen the "
            "foundation."
        )
        site.report(stack.column, "starter_depth", stack.column.place, message, "warning")
    sole = cage.lift.bottom - depth
    starters = []
    for position, inward, diameter in zip(
        cage.positions, cage.crank_directions, _starter_diameters(stack), strict=True
    ):
        foot = round_up(max(_FOOT * diameter, needed - depth + 4 * diameter), 50)
        heel = position + (sole + diameter / 2) * Z
        starters.append(
            Rising(diameter, [heel - inward * (foot - diameter / 2), heel], Role.STARTER, 0, sole)
        )
    return starters


def _thickest_onward(stack: Stack, number: int, index: int) -> int:
    """A bar that goes on through a floor is also the steel of the next lift, up to its lap."""
    diameters = [stack.cages[number].diameters[index]]
    for upper in (upper for upper, lower in stack.passages[number].continues.items() if lower == index):
        lapped = stack.laps[number + 1] is not None
        diameters.append(
            stack.cages[number + 1].diameters[upper] if lapped else _thickest_onward(stack, number + 1, upper)
        )
    return max(diameters)


def _starter_diameters(stack: Stack) -> list[int]:
    own = stack.cages[0].diameters
    return list(own) if stack.laps[0] else [_thickest_onward(stack, 0, index) for index in range(len(own))]


def _lapped(site: Site, stack: Stack, below: Rising, cage: Cage, index: int, number: int) -> Rising:
    """The bar from below is cranked inwards, so that the new one stands in the ties."""
    start, end = stack.laps[number] or (0, 0)
    diameter = _thickest_onward(stack, number, index)
    offset = (diameter + below.diameter) / 2
    run, gain = crank_run(offset, below.diameter)
    below.crank(start - CLEARANCE - run, run, offset * cage.crank_directions[index], gain)
    below.end_at(site, stack, end)
    return Rising(diameter, [cage.positions[index] + start * Z], Role.MAIN, number, start)


def _pass_storey(site: Site, stack: Stack, rising: list[Rising], cage: Cage) -> None:
    for bar, wanted in zip(rising, cage.diameters, strict=True):
        bar.role, bar.notes = Role.MAIN, (Note.PASSES_STOREY,)
        if bar.diameter < wanted:
            place = f"{stack.column.place}, {cage.lift.foot} to {cage.lift.head}"
            message = (
                f"no lap fits this storey, so the Ø{bar.diameter} bars from below cannot change to "
                f"Ø{wanted}. Use Ø{wanted} in the storey below too."
            )
            site.report(stack.column, "lap", place, message)


def _into_next_lift(stack: Stack, rising: list[Rising], number: int) -> list[Rising]:
    lower, upper, passage = stack.cages[number], stack.cages[number + 1], stack.passages[number]
    bars = []
    for index, (position, diameter) in enumerate(zip(upper.positions, upper.diameters, strict=True)):
        if index in passage.continues:
            bar = rising[passage.continues[index]]
            shift = position - lower.positions[passage.continues[index]]
            if passage.crank and math.hypot(*shift) > 0.01:
                start, end = passage.crank.start, passage.crank.end
                turn = math.atan2(math.hypot(*shift), end - start)
                bar.crank(start, end - start, shift, outside_gain(turn, bar.diameter, 0))
        else:
            start = upper.lift.bottom - passage.dowel_depth
            bar = Rising(diameter, [position + start * Z], Role.STARTER, number + 1, start)
        bars.append(bar)
    return bars
