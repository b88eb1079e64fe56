"""Threads the ties of a crowded stretch one kind at a time, where a whole level is too thick to pass."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from detailer.layout.site import Bar
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.layout.threading.spacing import Spread
from detailer.layout.ties import SlidingTie, Tie, stacked
from detailer.model.geometry import Array

# Tie diameters that each tie leaves free before and after the bars in its way, try by try, if it can.
_ROOM_LEFT = ((0, 0), (0, 0), (0, 0), (0, 2), (2, 0), (1, 1), (0, 1), (1, 0), (0, 3), (3, 0), (2, 2))


@dataclass(frozen=True, eq=False)
class Strand:
    """One tie of the level, and where its run starts and ends."""

    kind: int  # 0 is the hoop
    tie: Tie
    first: float
    last: float
    open_end: bool  # the last one may lie anywhere near `last`


@dataclass(frozen=True, eq=False)
class Woven:
    kind: int
    run: Spread
    levels: list[list[Bar]]  # at each position
    end: float | None = None  # of a run with no last level: what its last tie must come near

    @property
    def open_end(self) -> bool:
        return self.end is not None

    @property
    def whole(self) -> Spread:
        """With the gap to an open end."""
        if self.end is None or self.end - self.run.positions[-1] <= self.run.limit:
            return self.run
        return replace(self.run, positions=np.append(self.run.positions, self.end))

    @property
    def excess(self) -> float:
        return round(self.whole.excess, 3)


@dataclass(frozen=True, eq=False)
class Loom:
    """Whole levels lie at `first` and at `last`, but a kind with an end of its own stops there."""

    steel: Obstacles
    keep_out: Blocked  # to any steel of a tie
    direction: Array
    first: float
    last: float
    hoop_end: float | None
    inner_end: float | None
    turn: int
    spread: Callable[[float, float, float, Blocked], Spread]  # first, last, closest, blocked

    def weave(self, ties: list[Tie]) -> list[Woven]:
        """Parallel crossties stay at one level if they can. What fails goes first in the next try."""
        tries = []
        for singly in (False, True)[: 1 + any(tie.singles for tie in ties)]:
            order = self._strands(ties, singly=singly)
            slid = {s: s.tie.sliding(self.steel, self.direction, self.first, self._furthest) for s in order}
            for room in _ROOM_LEFT:
                woven = self._in_order(order, slid, ties, room)
                tries.append(sorted(woven, key=lambda own: own.kind))
                failed = [strand for strand, own in zip(order, woven, strict=True) if own.excess > 0]
                if not failed:
                    return tries[-1]
                if order[0] in failed:
                    break
                order = [*failed, *(strand for strand in order if strand not in failed)]
        return min(tries, key=lambda woven: max(own.excess for own in woven))

    def _strands(self, ties: list[Tie], *, singly: bool) -> list[Strand]:
        strands = []
        for kind, (tie, offset) in enumerate(zip(ties, stacked(ties), strict=True)):
            end = self.inner_end if kind else self.hoop_end
            last = self.last + offset if end is None else end
            for own in tie.singles if singly and tie.singles else [tie]:
                strands.append(Strand(kind, own, self.first + offset, last, end is not None))
        return strands

    def _in_order(
        self, order: list[Strand], slid: dict[Strand, SlidingTie], level: list[Tie], room: tuple[int, int]
    ) -> list[Woven]:
        placed, woven = Obstacles(), []
        ends = np.array([self.first] if self.hoop_end is not None else [self.first, self.last])
        bottoms = ends - level[0].thickness / 2
        taken = self.keep_out | Blocked.of(bottoms, bottoms + sum(tie.thickness for tie in level))
        for strand in order:
            sliding = slid[strand].also_past(placed, self.first, self._furthest)
            blocked = sliding.blocked | taken.widened(strand.tie.thickness / 2)
            before, after = np.multiply(room, strand.tie.diameter + 1)
            polite = Blocked.of(slid[strand].blocked.starts - before, slid[strand].blocked.ends + after)
            if not (run := self._run(strand, blocked | polite)).fits and any(room):
                run = self._run(strand, blocked)
            levels = [sliding.at(position, turn) for turn, position in enumerate(run.positions, self.turn)]
            for bar in (bar for own in levels[1 : None if strand.open_end else -1] for bar in own):
                placed.add(bar.points, bar.shape.diameter)
            woven.append(Woven(strand.kind, run, levels, strand.last if strand.open_end else None))
        return woven

    def _run(self, strand: Strand, blocked: Blocked) -> Spread:
        """An open end is the highest free place, or the next below if the gap under that one is too wide."""
        closest = strand.tie.thickness + 4
        if not strand.open_end:
            return self.spread(strand.first, strand.last, closest, blocked)
        last = blocked.nearest_free(round(strand.last), strand.first, strand.last + 20)
        run = self.spread(strand.first, strand.first if last is None else last, closest, blocked)
        if run.fits:
            return run
        lower = blocked.nearest_free(np.ceil(strand.last - run.limit), strand.last - run.limit, strand.last)
        other = run if lower is None else self.spread(strand.first, lower, closest, blocked)
        return other if other.fits else run

    @property
    def _furthest(self) -> float:
        return max(self.last, self.hoop_end or -np.inf) + 100
