"""Threads one deck's beam bars and column ends, again with more care in the joints that go wrong."""

from dataclasses import dataclass

from detailer.layout.beams.bars import thread_beams
from detailer.layout.beams.cage import Cage
from detailer.layout.beams.sides import Row, fix_side_bars
from detailer.layout.columns.bars import OpenEnd
from detailer.layout.columns.hoops import joint_excess
from detailer.layout.columns.stack import Stack
from detailer.layout.columns.tops import Top, anchor_tops
from detailer.layout.deck import Deck
from detailer.layout.precautions import Precautions
from detailer.layout.site import Site

_ROUNDS = 4


@dataclass(frozen=True, eq=False)
class Threaded:
    site: Site
    cages: dict[str, Cage]
    side_rows: dict[str, list[Row]]
    tops: dict[Stack, Top]
    crowded: dict[str, float]  # by column: how far its joint's ties would exceed their spacing

    @property
    def trouble(self) -> tuple[int, int, float]:
        return (
            sum(f.severity == "error" for f in self.site.findings),
            len(self.crowded),
            sum(self.crowded.values()),
        )


def thread_deck(site: Site, deck: Deck, open_ends: dict[Stack, list[OpenEnd]]) -> Threaded:
    """Leaves `site` as it was; the result holds a copy with the new bars."""
    tries, precautions = [], Precautions()
    for _ in range(_ROUNDS):
        tries.append(latest := _threaded(site.copy(), deck, open_ends, precautions))
        stuck = [end for top in latest.tops.values() for end in top.stuck]
        if not (stuck or latest.crowded):
            break
        precautions = precautions.more(latest.crowded, stuck)
    return min(tries, key=lambda threaded: threaded.trouble)


def _threaded(
    site: Site, deck: Deck, open_ends: dict[Stack, list[OpenEnd]], precautions: Precautions
) -> Threaded:
    cages, kept_ties = thread_beams(site, deck, precautions)
    handles = [site.steel.add(bar.points, bar.shape.diameter) for bar in kept_ties]
    tops = {stack: anchor_tops(site, ends, deck, cages) for stack, ends in open_ends.items()}
    side_rows = {key: fix_side_bars(site, deck, cage) for key, cage in cages.items()}
    for handle in handles:
        site.steel.remove(handle)
    excess = {key: joint_excess(site, deck, own, tops.get(own.stack)) for key, own in deck.reserves.items()}
    return Threaded(site, cages, side_rows, tops, {key: mm for key, mm in excess.items() if mm > 0})
