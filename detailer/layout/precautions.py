"""Room that is kept in a joint ahead of the hooks, once threading without it has failed there."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from detailer.layout.columns.bars import OpenEnd
from detailer.layout.columns.reserve import Reserve
from detailer.layout.deck import Deck
from detailer.layout.site import Bar
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.model.geometry import Array, Z

_EXIT_LENGTH = 10  # diameters
_EXIT_DEPTH = 180  # mm under the floor
_IN_HAND = 3  # mm of the ties' tolerance that is left unused
_PHASE = 25  # mm by which the kept ties move at each further try


@dataclass(frozen=True)
class Precautions:
    tied: Counter[str] = field(default_factory=Counter)  # by column: how often its ties found no room
    stuck: tuple[OpenEnd, ...] = ()  # column bars that found no way to bend

    def more(self, crowded: Iterable[str], stuck: Iterable[OpenEnd]) -> "Precautions":
        return Precautions(self.tied + Counter(list(crowded)), (*self.stuck, *stuck))

    def exits(self, deck: Deck) -> Iterator[tuple[Array, int]]:
        """Stand-ins, with their diameters, that keep hooks from fencing those bars in."""
        for end in self.stuck:
            start, inward = end.bar.above(deck.top - _EXIT_DEPTH), end.stack.cages[end.lift].crank_directions
            yield (
                np.array([start, start + _EXIT_LENGTH * end.bar.diameter * inward[end.index]]),
                end.bar.diameter,
            )

    def ties(self, deck: Deck, steel: Obstacles) -> list[Bar]:
        """Ties for those joints, between the bars that are in `steel` so far."""
        return [
            bar for key, times in self.tied.items() for bar in _ties(deck, deck.reserves[key], steel, times)
        ]


def _ties(deck: Deck, reserve: Reserve, steel: Obstacles, times: int) -> Iterator[Bar]:
    """From the top down, each as far from the last as it may be, which leaves the hooks the most room."""
    asked, low = reserve.cage.joint_ties, reserve.soffit(deck.top) - 100
    level = reserve.level(hoop_only=reserve.bars_end(deck.top))
    blocked = reserve.blocked(steel, level, low, deck.top + 100, deck.balcony_band(reserve.stack.column.key))
    thickness = np.ptp(np.concatenate([bar.points[:, 2] for bar in level])) + asked.diameter
    limit = asked.spacing + reserve.cage.rules["critical_gap_tolerance"] - _IN_HAND
    height = _highest(blocked, deck.top, reserve) - (times - 1) * _PHASE * reserve.is_roof(deck.top)
    height = blocked.nearest_free(height, low, height) or height
    while height > low:
        if blocked.free(height):
            yield from (bar.moved(height * Z) for bar in level)
        wanted = height - asked.spacing + (times - 1) * _PHASE / 2
        found = blocked.nearest_free(wanted, height - limit, height - thickness)
        height = wanted if found is None else found


def _highest(blocked: Blocked, top: float, reserve: Reserve) -> float:
    """Just over the top bars; at a roof, under them."""
    if reserve.is_roof(top):
        return top - reserve.stack.column.cover - 60
    pile = blocked.ends[(blocked.ends > top - 100) & (blocked.ends < top + 50)]
    return float(np.ceil(pile.max())) if len(pile) else top
