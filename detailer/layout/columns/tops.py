"""Anchors the bars that end at a roof, or where a column loses bars."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from shapely import Point

from detailer.codes import en1992, p100
from detailer.layout.anchorage import Anchorage, End, Pocket
from detailer.layout.beams.levels import Cage
from detailer.layout.columns.bars import OpenEnd
from detailer.layout.columns.reserve import Reserve
from detailer.layout.deck import Deck
from detailer.layout.plan import chords, grown
from detailer.layout.site import Site
from detailer.layout.threading.obstacles import Obstacles
from detailer.model.bars import Note
from detailer.model.geometry import Array, Z, plan_frame, round_down

_FAN = (0, 30, -30, 15, -15, 45, -45, 60, -60, 75, -75, 90, -90)  # degrees from straight inwards


@dataclass(frozen=True)
class _Top:
    site: Site
    end: OpenEnd
    reserve: Reserve
    steel: Obstacles
    ceiling: float  # for straight bars
    under_beams: float  # for hooks

    @property
    def diameter(self) -> int:
        return self.end.bar.diameter

    @property
    def face(self) -> Array:
        lift = self.reserve.cage.lift
        joint = next((joint for joint in lift.joints if joint.top == lift.top), None)
        return self.end.bar.above(joint.bottom if joint else lift.top - max(lift.b, lift.h))

    def needed(self, *, bent: bool) -> float:
        cage, rules = self.reserve.cage, self.site.rules
        side = self.end.stack.column.cover + cage.lift.ties.critical.diameter
        cd = 0 if bent else min(side, (cage.pitch - cage.held) / 2)
        return p100.seismic_anchorage(en1992.anchorage(self.diameter, rules, cd=cd), self.diameter, rules)

    def search(self, turn: Array, ceiling: float, leg_room: float, return_room: float) -> Anchorage:
        bar, face = self.end.bar, self.face
        deepest = bar.datum + round_down(ceiling - bar.datum, 10) - face[2] - self.diameter / 2
        shallowest = max(deepest - 300, min(deepest, 5 * self.diameter))
        pocket = Pocket(face[None], Z, turn, shallowest, deepest, leg_room, return_room)
        return Anchorage(
            pocket, self.diameter, self.site.rules, self.reserve.probe(self.steel, self.diameter, 0)
        )

    def straight(self) -> End | None:
        inward, needed = self.reserve.cage.crank_directions[self.end.index], self.needed(bent=False)
        if self.face[2] + needed > self.ceiling and self._may_enter_next_lift():
            return self.search(inward, self.face[2] + needed + 10, 0, 0).straight(needed)
        return self.search(inward, self.ceiling, 0, 0).straight(needed)

    def _may_enter_next_lift(self) -> bool:
        stack, above = self.end.stack, self.end.lift + 1
        if above == len(stack.cages):
            return False
        inside = grown(stack.cages[above].inside, 0.5 - self.diameter / 2).contains(Point(self.face[:2]))
        stub = self.face * (1, 1, 0) + np.outer([-50, 50], Z)
        return inside and Reserve(stack, above, np.zeros(3)).plan.is_free(stub, self.diameter)

    def hooks(self, *, compact: bool) -> Iterator[End]:
        """Compact hooks keep to the bar's own side of the core, which leaves room for the others."""
        cage = self.reserve.cage
        inward = cage.crank_directions[self.end.index]
        hairpin = en1992.mandrel(self.diameter, self.site.rules) + 2 * self.diameter + 20
        for degrees in _FAN:
            turn = plan_frame((0, 0, 0), math.radians(degrees))[:3, :3] @ inward
            across = chords(grown(cage.inside, 0.5 - self.diameter / 2), self.face, turn)
            room = across[0][1] if across else 0
            leg_room = (
                min(room, math.dist(self.face[:2], cage.frame[:2, 3]) - self.diameter) if compact else room
            )
            return_room = min(room, hairpin) if compact else room
            if end := self.search(turn, self.under_beams, leg_room, return_room).full(
                self.needed(bent=True), straight=False
            ):
                yield end


def anchor_top(site: Site, end: OpenEnd, deck: Deck, cages: dict[str, Cage]) -> None:
    column = end.stack.column
    reserve = deck.reserves[column.key]
    lift, under_slab = reserve.cage.lift, deck.under_balcony(column.key)
    sections = [cages[beam.key].section for beam in deck.beams_at(column.key)]
    under_beams = deck.top + min((own.level(True) - own.top_bar / 2 for own in sections), default=0)
    site.steel.remove(end.handle)
    left, bottom, right, far = lift.plan.bounds
    steel = site.steel.within((left, bottom, lift.bottom), (right, far, lift.top + 2000))
    ceiling = min(lift.top - column.cover, under_slab)
    top = _Top(site, end, reserve, steel, ceiling, min(ceiling, under_beams))
    found = top.straight() or _best(top.hooks(compact=True)) or _best(top.hooks(compact=False))
    if not found:
        message = f"no room in the joint to anchor a Ø{top.diameter} column bar over {top.needed(bent=True):.0f} mm. Use thinner column bars, a larger column or deeper beams."
        site.report(column, "anchorage", f"{column.place} at {lift.head}", message)
        end.bar.end_at(site, end.stack, ceiling - 10)
        return
    if found.returned:
        end.bar.notes += (Note.RETURNED,)
    end.bar.fix(site, end.stack, list(top.face + found.corners))


def _best(ends: Iterator[End]) -> End | None:
    """The first hook that need not drop at all, or else the one that drops least."""
    best = None
    for end in ends:
        if end.drop == 0:
            return end
        best = end if best is None or end.cost < best.cost else best
    return best
