"""Fixes hoops and ties along a member, zone by zone."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np

from detailer.layout.site import Site
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.layout.threading.spacing import Spread, spread
from detailer.layout.ties import SlidingTie, Tie, stacked
from detailer.layout.weaving import Loom, Woven
from detailer.model.bars import Note, Role, Spaced, Zone
from detailer.model.geometry import Array
from detailer.model.members import Member

_SEARCH = 150  # mm that the end of a zone may move to find room


@dataclass(frozen=True)
class Stretch:
    start: float
    end: float
    bars: Spaced
    zone: Zone

    @property
    def weight(self) -> tuple[float, int]:
        """The heavier of two stretches wins where they overlap, and owns the bar between them."""
        rank = (Zone.OTHER, Zone.LAP, Zone.JOINT, Zone.CRITICAL, Zone.HANGER).index(self.zone)
        return self.bars.area_per_metre, rank


def heavier(first: Spaced, second: Spaced) -> Spaced:
    """Bars that meet both demands."""
    return Spaced(max(first.diameter, second.diameter), min(first.spacing, second.spacing))


def layered(base: Stretch, overlays: list[Stretch]) -> list[Stretch]:
    """Consecutive stretches over `base`, each with the heaviest bars asked for there, and no slivers."""
    cuts = sorted({min(max(at, base.start), base.end) for s in (base, *overlays) for at in (s.start, s.end)})
    stretches: list[Stretch] = []
    for start, end in zip(cuts, cuts[1:], strict=False):
        here = [s for s in overlays if s.start <= start and end <= s.end] or [base]
        bars = reduce(heavier, (s.bars for s in here))
        stretches.append(Stretch(start, end, bars, max(here, key=lambda s: s.weight).zone))
    while len(stretches := _joined(stretches)) > 1:
        slivers = [i for i in range(len(stretches)) if _is_sliver(stretches, i)]
        if not slivers:
            break
        index = min(slivers, key=lambda i: stretches[i].weight)
        own, beside = stretches[index], _neighbours(stretches, index)
        heir = max(beside, key=lambda s: s.weight)
        stretches[index] = replace(heir, start=own.start, end=own.end)
    return stretches or [base]


def _neighbours(stretches: list[Stretch], index: int) -> list[Stretch]:
    return [stretches[i] for i in (index - 1, index + 1) if 0 <= i < len(stretches)]


def _is_sliver(stretches: list[Stretch], index: int) -> bool:
    own = stretches[index]
    if own.zone is Zone.JOINT:
        return False
    beside = _neighbours(stretches, index)
    # Hangers stand beside a carried beam. Between its bars there is no room for their spacing.
    is_crossing = [s.zone for s in beside] == [Zone.HANGER] * 2
    outweighed = max(s.weight for s in beside) > own.weight and not is_crossing
    return own.end - own.start < (1.5 * own.bars.spacing if outweighed else 45)


def _joined(stretches: list[Stretch]) -> list[Stretch]:
    joined: list[Stretch] = []
    for stretch in stretches:
        if joined and (joined[-1].bars, joined[-1].zone) == (stretch.bars, stretch.zone):
            stretch = replace(stretch, start=joined.pop().start)
        joined.append(stretch)
    return joined


@dataclass
class TieRun:
    """The hoops of one span or lift. Positions are travels along `direction`."""

    site: Site
    member: Member
    part: int
    place: str
    direction: Array
    steel: Obstacles  # a copy of what is in the way
    ties_for: Callable[[int], list[Tie]]  # by diameter: the hoop, then the inner ties that go with it
    low: float  # no steel beyond these
    high: float
    notes: tuple[Note, ...] = ()
    keep_out: Blocked = Blocked.of()
    inner_end: float | None = None  # in the last joint, inner ties stop here with the bars that they hold

    def __post_init__(self) -> None:
        self._sliding: dict[int, list[SlidingTie]] = {}
        self._levels: dict[int, Blocked] = {}
        self._turn = 0

    def highest_hoop(self, diameter: int) -> float | None:
        return self._bounded(self._slid(diameter)[0]).nearest_free(self.high, self.low, self.high)

    def first_free(self, wanted: float, diameter: int) -> float | None:
        return self._together(diameter).nearest_free(wanted, self.low, wanted + 2 * _SEARCH)

    def jams(self, bars: Spaced, low: float, high: float) -> Blocked:
        """The lengths over which one of the ties has no place for more than its spacing."""
        each = [(own.blocked.starts, own.blocked.ends) for own in self._slid(bars.diameter)]
        starts, ends = np.hstack(each).clip(low, high)
        return Blocked.of(starts[ends - starts > bars.spacing], ends[ends - starts > bars.spacing])

    def excess(self, stretch: Stretch, onward: float | None) -> float:
        """By how much the ties of a last stretch would exceed their widest gap."""
        first, last = self._limits([stretch])
        if first is None or (last := last if onward is None else onward) is None:
            return stretch.end - stretch.start
        ends = self._open_ends(stretch, onward)
        return max(own.excess for own in self._woven(stretch, first, last, ends))

    def fix(self, stretches: list[Stretch], onward: float | None = None) -> list[float]:
        """Returns where the hoops went. `onward` is the first hoop of a run that goes on from this one."""
        limits = self._limits(stretches)
        if onward is not None:
            limits[-1] = onward
        positions: list[float] = []
        for index, stretch in enumerate(stretches):
            first, last = limits[index], limits[index + 1]
            keep_first = index == 0 or stretch.weight > stretches[index - 1].weight
            is_last = index == len(stretches) - 1
            keep_last = onward is None if is_last else stretch.weight >= stretches[index + 1].weight
            if first is not None and last is not None and first <= last:
                ends = self._open_ends(stretch, onward) if is_last else (None, None)
                self._turn = len(positions) - (not keep_first)
                positions += self._fix_stretch(
                    stretch, self._woven(stretch, first, last, ends), keep_first, keep_last
                )
            else:
                self.site.report(
                    self.member,
                    "spacing",
                    self.place,
                    f"other bars leave no room for the {stretch.zone} hoops. Use a larger section, or "
                    "fewer and thicker bars.",
                )
        return positions

    def _open_ends(self, stretch: Stretch, onward: float | None) -> tuple[float | None, float | None]:
        """Where the hoops and the inner ties stop, if not at one level with the next run's."""
        if stretch.zone is not Zone.JOINT or self.inner_end is None:
            return None, None
        return self.high if onward is None else None, self.inner_end

    def _slid(self, diameter: int) -> list[SlidingTie]:
        if diameter not in self._sliding:
            ties = self.ties_for(diameter)
            self._sliding[diameter] = [
                t.sliding(self.steel, self.direction, self.low, self.high) for t in ties
            ]
        return self._sliding[diameter]

    def _together(self, diameter: int) -> Blocked:
        """Where a whole level of ties may not go."""
        if diameter not in self._levels:
            sliding = self._slid(diameter)
            pairs = zip(sliding, stacked([own.tie for own in sliding]), strict=True)
            self._levels[diameter] = Blocked.by_any(
                self._bounded(own).shifted(-offset) for own, offset in pairs
            )
        return self._levels[diameter]

    def _bounded(self, sliding: SlidingTie) -> Blocked:
        return sliding.blocked | self._outside.widened(sliding.tie.thickness / 2)

    @property
    def _outside(self) -> Blocked:
        return self.keep_out | Blocked.of([-np.inf, self.high], [self.low, np.inf])

    def _limits(self, stretches: list[Stretch]) -> list[float | None]:
        """The first hoop, those between zones, and the last. A heavy zone may grow, and never shrinks."""
        first, last = stretches[0], stretches[-1]
        limits = [self._together(first.bars.diameter).nearest_free(first.start, self.low, first.end)]
        for before, after in zip(stretches, stretches[1:], strict=False):
            owner, at = (before if before.weight >= after.weight else after), before.end
            blocked = self._together(owner.bars.diameter)
            low, high = (at, at + _SEARCH) if owner is before else (at - _SEARCH, at)
            found = blocked.nearest_free(at, max(low, before.start), min(high, after.end))
            limits.append(blocked.nearest_free(at, before.start, after.end) if found is None else found)
        return [*limits, self._together(last.bars.diameter).nearest_free(last.end, last.start, self.high)]

    def _fix_stretch(
        self, stretch: Stretch, woven: list[Woven], keep_first: bool, keep_last: bool
    ) -> list[float]:
        kept = slice(0 if keep_first else 1, None if keep_last else -1)
        place = f"{self.place}, joint" if stretch.zone is Zone.JOINT else self.place
        advice = "Use wider beams or a larger column, or fewer and thicker bars"
        for own in woven:
            self.site.report_gap(self.member, own.whole, "inner ties" if own.kind else "hoops", place, advice)
            self.site.fix(
                self.member,
                [
                    bar
                    for level in own.levels[slice(kept.start, None) if own.open_end else kept]
                    for bar in level
                ],
                Role.INNER_TIE if own.kind else Role.HOOP,
                spacing=stretch.bars.spacing,
                zone=stretch.zone,
                part=self.part,
                notes=self.notes,
            )
        return woven[0].run.positions[kept].tolist()

    def _woven(
        self, stretch: Stretch, first: float, last: float, ends: tuple[float | None, float | None]
    ) -> list[Woven]:
        """Level by level where that fits."""
        sliding = self._slid(stretch.bars.diameter)
        ties = [own.tie for own in sliding]
        closest = sum(tie.thickness for tie in ties) + 4
        run = self._spread(stretch, first, last, closest, self._together(stretch.bars.diameter))
        if (len(ties) > 1 and not run.fits) or ends != (None, None):
            spaced = partial(self._spread, stretch)
            loom = Loom(self.steel, self._outside, self.direction, first, last, *ends, self._turn, spaced)
            return loom.weave(ties)
        return [
            Woven(kind, run, [own.at(at + offset, turn) for turn, at in enumerate(run.positions, self._turn)])
            for kind, (own, offset) in enumerate(zip(sliding, stacked(ties), strict=True))
        ]

    def _spread(
        self, stretch: Stretch, first: float, last: float, closest: float, blocked: Blocked
    ) -> Spread:
        tolerance = "gap_tolerance" if stretch.zone is Zone.OTHER else "critical_gap_tolerance"
        return spread(
            first, last, stretch.bars.spacing, self.site.rules[tolerance], closest, blocked, even=True
        )
