"""Threads one deck's beam bars and column ends, again with more care in the joints that go wrong."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

from detailer.layout.beams.bars import thread_beams
from detailer.layout.beams.cage import Cage
from detailer.layout.beams.sides import Row, fix_side_bars
from detailer.layout.column_tops import anchor_tops
from detailer.layout.columns.bars import OpenEnd, Top
from detailer.layout.columns.hoops import joint_excess
from detailer.layout.columns.stack import Stack
from detailer.layout.deck import Deck
from detailer.layout.precautions import Precautions
from detailer.layout.site import Site
from detailer.layout.steps import Done, content_of
from detailer.layout.threading.blocked import Blocked
from detailer.memory import recall

_ROUNDS = 4
_BELOW, _ABOVE = 1600, 2000  # mm beyond a deck's beams in which steel can matter to them
_LEAST_DEPTH = 900


@dataclass(frozen=True, eq=False)
class Threaded:
    """What the ties and stirrups need to know, by member key."""

    cages: dict[str, Cage]
    side_rows: dict[str, list[Row]]
    tops: dict[str, Top]
    bands: dict[str, Blocked]  # the heights at which a slab's bars run through a column


@dataclass(frozen=True, eq=False)
class _Try:
    site: Site
    threaded: Threaded
    crowded: dict[str, float]  # by column: how far its joint's ties would exceed their spacing

    @property
    def trouble(self) -> tuple[int, int, float]:
        return (
            sum(f.severity == "error" for f in self.site.findings),
            len(self.crowded),
            sum(self.crowded.values()),
        )


def thread_deck(site: Site, deck: Deck, open_ends: dict[Stack, list[OpenEnd]]) -> Threaded:
    ends = [end for own in open_ends.values() for end in own]
    for end in ends:
        site.steel.remove(end.handle)
    depth = max([_LEAST_DEPTH, *(beam.h for beam in deck.beams)])
    part = site.part(site.steel.between(deck.top - depth - _BELOW, deck.top + _ABOVE))
    key = _best, deck.content, [(end.stack.column.key, end.index, end.bar) for end in ends], content_of(part)

    def thread() -> tuple[Done[Threaded], dict[Hashable, Any]]:
        """With the joints that it solves, for a later deck that has to be threaded again."""
        part.solved = dict(site.solved)
        best = _best(part, deck, open_ends)
        return best, {joint: own for joint, own in part.solved.items() if joint not in site.solved}

    best, solved = recall(key, thread, deck.beams)
    site.solved = solved | site.solved
    return best.add_to(site)


def _best(site: Site, deck: Deck, open_ends: dict[Stack, list[OpenEnd]]) -> Done[Threaded]:
    open_ends = {stack: [end.stood_in(site) for end in ends] for stack, ends in open_ends.items()}
    tries, precautions = [], Precautions()
    for _ in range(_ROUNDS):
        tries.append(latest := _try(site.copy(), deck, open_ends, precautions))
        stuck = [end for top in latest.threaded.tops.values() for end in top.stuck]
        if not (stuck or latest.crowded):
            break
        precautions = precautions.more(latest.crowded, stuck)
    best = min(tries, key=lambda own: own.trouble)
    tops = {key: replace(top, stuck=[]) for key, top in best.threaded.tops.items()}
    return Done(best.site.newly_fixed, best.site.findings, replace(best.threaded, tops=tops))


def _try(site: Site, deck: Deck, open_ends: dict[Stack, list[OpenEnd]], precautions: Precautions) -> _Try:
    cages, kept_ties = thread_beams(site, deck, precautions)
    handles = [site.steel.add(bar.points, bar.shape.diameter) for bar in kept_ties]
    tops = {stack.column.key: anchor_tops(site, ends, deck, cages) for stack, ends in open_ends.items()}
    side_rows = {key: fix_side_bars(site, deck, cage) for key, cage in cages.items()}
    for handle in handles:
        site.steel.remove(handle)
    bands = {key: deck.balcony_band(key) for key in deck.reserves}
    excess = {
        key: joint_excess(site, own, deck.top, bands[key], tops.get(key))
        for key, own in deck.reserves.items()
    }
    crowded = {key: mm for key, mm in excess.items() if mm > 0}
    return _Try(site, Threaded(cages, side_rows, tops, bands), crowded)
