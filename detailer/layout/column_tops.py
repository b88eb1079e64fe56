"""Anchors the bars that end at a roof, or where a column loses bars."""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from shapely import Point

from detailer.codes import durability, en1992, p100
from detailer.layout.anchorage import Anchorage, End, Pocket
from detailer.layout.beams.cage import Cage
from detailer.layout.columns.bars import OpenEnd, Top
from detailer.layout.columns.reserve import Reserve
from detailer.layout.deck import Deck
from detailer.layout.site import Site, bent, figures
from detailer.layout.threading.obstacles import Obstacles
from detailer.model.bars import Note
from detailer.model.geometry import Array, Z, plan_frame, round_down, to_local
from detailer.model.plan import chords, grown

_FAN = (0, 30, -30, 15, -15, 45, -45, 60, -60, 75, -75, 90, -90)  # degrees from straight inwards
_FINE_FAN = tuple(sign * degrees for degrees in range(5, 90, 10) for sign in (1, -1))
_TIDY_DROP = 40  # mm under the beams' top bars: hairpins that need more make a tangle
_REORDERINGS = 3


@dataclass(frozen=True, eq=False)
class _Exit:
    """A beam that a leg may run into, among its top bars."""

    cage: Cage
    heading: Array
    face: float  # stations
    reach: float


@dataclass(frozen=True, eq=False)
class _Joint:
    site: Site
    deck: Deck
    reserve: Reserve
    cages: list[Cage]

    @cached_property
    def ceiling(self) -> float:
        column = self.reserve.stack.column
        cover = durability.nominal_cover(max(self.reserve.cage.diameters), self.site.rules, slab=False)
        return min(self.deck.top - max(column.cover, cover), self.deck.under_balcony(column.key))

    @cached_property
    def under_beams(self) -> float:
        return min(self.ceiling, min(self._undersides, default=math.inf))

    @cached_property
    def under_highest(self) -> float:
        return min(self.ceiling, max(self._undersides, default=math.inf))

    @cached_property
    def _undersides(self) -> list[float]:
        return [self.deck.top + cage.section.level(True) - cage.section.top_bar / 2 for cage in self.cages]

    @cached_property
    def soffit(self) -> float:
        lift = self.reserve.cage.lift
        return next((j.bottom for j in lift.joints if j.top == lift.top), lift.top - max(lift.b, lift.h))

    @cached_property
    def exits(self) -> list[_Exit]:
        exits = []
        for cage in self.cages:
            beam = cage.beam
            for index, span in enumerate(beam.spans):
                for support, sense, face in ((index, 1, span.start), (index + 1, -1, span.end)):
                    if beam.supports[support].on == self.reserve.stack.column.key:
                        exits.append(
                            _Exit(cage, sense * beam.frame[:3, 0], face, face + sense * (span.clear - 150))
                        )
        return exits

    def fingerprint(self, ends: list[OpenEnd]) -> Hashable:
        stack, top = self.reserve.stack, self.deck.top
        frame = plan_frame((*stack.column.centre, top), 0)
        above = [
            cage.positions - (*stack.column.centre, 0) for cage in stack.cages[self.reserve.lift + 1 :][:1]
        ]
        exits = [
            (
                *own.heading,
                *own.cage.section.corner_lanes(True),
                own.cage.section.level(True),
                own.cage.beam.h,
                min(abs(own.reach - own.face), 1500),
                *to_local(own.cage.beam.frame, frame[:3, 3])[1:],
                own.cage.section.top_bar,
            )
            for own in self.exits
        ]
        return (
            self.steel().fingerprint(frame, (-1800, -1800, -2500), (1800, 1800, 1500)),
            self.reserve.fingerprint(frame, self.deck.balcony_band(stack.column.key)),
            tuple((end.index, end.bar.diameter, *figures((top - end.bar.datum) % 10)) for end in ends),
            figures(
                exits,
                *above,
                (
                    top - self.ceiling,
                    top - self.under_beams,
                    stack.column.cover,
                    self.reserve.cage.lift.bond_factor,
                ),
            ),
        )

    def steel(self) -> Obstacles:
        """With stand-ins for what comes into its beams later: stirrups, and the slabs' bottom bars."""
        left, bottom, right, far = grown(self.reserve.cage.lift.plan, 1500).bounds
        steel = self.site.steel.within((left, bottom, self.soffit - 1500), (right, far, self.deck.top + 2000))
        for way_out in self.exits:
            beam, section = way_out.cage.beam, way_out.cage.section
            station = way_out.face + math.copysign(60, way_out.reach - way_out.face)
            for bar in section.reserved(at_bottom=False):
                steel.add(bar.moved((station, 0, 0)).within(beam.frame).points, section.link)
            for line, diameter in self.deck.stand_ins(beam, station):
                steel.add(line, diameter)
        return steel


@dataclass(frozen=True)
class _BarTop:
    joint: _Joint
    end: OpenEnd
    steel: Obstacles

    @property
    def diameter(self) -> int:
        return self.end.bar.diameter

    @property
    def face(self) -> Array:
        return self.end.bar.above(self.joint.soffit)

    def needed(self, *, bent: bool) -> float:
        cage, rules = self.joint.reserve.cage, self.joint.site.rules
        side = self.end.stack.column.cover + cage.lift.ties.critical.diameter
        cd = 0 if bent else min(side, (cage.pitch - cage.held) / 2)
        return p100.seismic_anchorage(
            cage.lift.bond_factor * en1992.anchorage(self.diameter, rules, cd=cd), self.diameter, rules
        )

    def best(self, *, into_beams: bool) -> End | None:
        return (
            self._straight()
            or (_least_drop(self._into_beams()) if into_beams else None)
            or _least_drop(self._hooks(_FAN, compact=True))
            or (_least_drop(self._hooks(_FAN + _FINE_FAN, compact=False)) if into_beams else None)
        )

    def _search(self, turn: Array, ceiling: float, leg_room: float, return_room: float) -> Anchorage:
        """A bend stays in the upper half of the joint."""
        bar, face = self.end.bar, self.face
        deepest = bar.datum + round_down(ceiling - bar.datum, 10) - face[2] - self.diameter / 2
        pocket = Pocket(
            face[None],
            Z,
            turn,
            min(deepest, max(deepest / 2, 5 * self.diameter)),
            deepest,
            leg_room,
            return_room,
        )
        probe = self.joint.reserve.probe(self.steel, self.diameter, 0)
        return Anchorage(pocket, self.diameter, self.joint.site.rules, probe, self._strain)

    @cached_property
    def _strain(self) -> Callable[[Array], float]:
        deck = self.joint.deck
        balcony = deck.balcony_band(self.end.stack.column.key)
        return self.joint.reserve.strain(self.steel, self.diameter, deck.top, balcony, hoop_only=True)

    def _straight(self) -> End | None:
        inward, needed = self.joint.reserve.cage.crank_directions[self.end.index], self.needed(bent=False)
        ceiling = self.joint.ceiling
        if self.face[2] + needed > ceiling and self._may_enter_next_lift():
            ceiling = self.face[2] + needed + 10
        return self._search(inward, ceiling, 0, 0).straight(needed)

    def _may_enter_next_lift(self) -> bool:
        stack, above = self.end.stack, self.end.lift + 1
        if above == len(stack.cages):
            return False
        inside = grown(stack.cages[above].inside, 0.5 - self.diameter / 2).contains(Point(self.face[:2]))
        stub = self.face * (1, 1, 0) + np.outer([-50, 50], Z)
        return inside and Reserve(stack, above, np.zeros(3)).plan.is_free(stub, self.diameter)

    def _into_beams(self) -> Iterator[End]:
        """The nearest beam first, so that a bar does not cross the core needlessly."""
        for way_out in sorted(
            self.joint.exits,
            key=lambda own: -round(float(own.heading @ (self.face - self.joint.reserve.cage.frame[:3, 3]))),
        ):
            beam, section = way_out.cage.beam, way_out.cage.section
            station, lane, _ = to_local(beam.frame, self.face)
            right, left = section.corner_lanes(True)
            if right <= lane <= left:
                ceiling = min(self.joint.ceiling, beam.top + section.level(True) + section.top_bar / 2)
                search = self._search(way_out.heading, ceiling, abs(way_out.reach - station), 0)
                end = search.full(self.needed(bent=True), straight=False)
                if end and not end.penalty and self.face[2] + end.corners[0, 2] > beam.top - beam.h / 2:
                    yield end

    def _hooks(self, fan: tuple[int, ...], *, compact: bool) -> Iterator[End]:
        """Compact hooks keep to the bar's own side of the core, which leaves room for the others."""
        cage = self.joint.reserve.cage
        inside = grown(cage.inside, 0.5 - self.diameter / 2)
        hairpin = en1992.mandrel(self.diameter, cage.rules) + 2 * self.diameter + 20
        to_middle = math.dist(self.face[:2], cage.frame[:2, 3]) - self.diameter
        for degrees in fan:
            turn = (
                plan_frame((0, 0, 0), math.radians(degrees))[:3, :3] @ cage.crank_directions[self.end.index]
            )
            room = next((high for _, high in chords(inside, self.face, turn)), 0)
            rooms = (min(room, to_middle), min(room, hairpin)) if compact else (room, room)
            if end := self._search(turn, self.joint.under_beams, *rooms).full(
                self.needed(bent=True), straight=False
            ):
                yield end


def _least_drop(ends: Iterator[End]) -> End | None:
    best = None
    for end in ends:
        if end.drop == 0 and not end.strained:
            return end
        best = end if best is None or end.cost < best.cost else best
    return best


Outcome = list[tuple[_BarTop, End | None]]


def _try(joint: _Joint, ends: list[OpenEnd], *, into_beams: bool) -> Outcome:
    steel, outcome = joint.steel(), []
    waiting = [
        steel.add([end.bar.corners[-1], end.bar.above(joint.under_beams - 60)], end.bar.diameter)
        for end in ends
    ]
    for end, handle in zip(ends, waiting, strict=True):
        steel.remove(handle)
        top = _BarTop(joint, end, steel)
        outcome.append((top, found := top.best(into_beams=into_beams)))
        corners = top.face + found.corners if found else [end.bar.above(joint.under_beams - 60)]
        steel.add(bent([end.bar.corners[-1], *corners], top.diameter, joint.site.rules).points, top.diameter)
        if not into_beams and (found is None or found.drop > _TIDY_DROP or found.strained):
            return []
    return outcome


def _failures(outcome: Outcome) -> list[OpenEnd]:
    return [top.end for top, found in outcome if found is None]


def anchor_tops(site: Site, ends: list[OpenEnd], deck: Deck, cages: dict[str, Cage]) -> Top:
    """Where nothing meets the column, its bars just end."""
    column = ends[0].stack.column
    joint = _Joint(
        site, deck, deck.reserves[column.key], [cages[beam.key] for beam in deck.beams_at(column.key)]
    )
    for end in ends:
        site.steel.remove(end.handle)
    if not any(own.top == deck.top for own in joint.reserve.cage.lift.joints):
        for end in ends:
            end.bar.end_at(site, end.stack, joint.ceiling - 10)
        return Top(joint.ceiling, None, [])
    if (key := joint.fingerprint(ends)) not in site.solved:
        site.solved[key] = _solved(joint, ends)
    bends, stuck = [], []
    for end in ends:
        top, bar, found = _BarTop(joint, end, site.steel), end.bar, site.solved[key][end.index]
        if not found:
            message = (
                f"no room in the joint to anchor a Ø{bar.diameter} column bar over "
                f"{top.needed(bent=True):.0f} mm. Use thinner column bars, a larger column or deeper beams."
            )
            site.report(column, "anchorage", f"{column.place} at {joint.reserve.cage.lift.head}", message)
            bar.end_at(site, end.stack, joint.under_beams - 70)
            stuck.append(end)
            continue
        bar = replace(bar, notes=bar.notes + (Note.RETURNED,) * found.returned)
        bar.fix(site, end.stack, list(top.face + found.corners))
        if len(found.corners) > 1:
            radius = (en1992.mandrel(bar.diameter, site.rules) + bar.diameter) / 2
            bends.append(top.face[2] + found.corners[0, 2] - radius)
    return Top(joint.under_highest, min(bends, default=None), stuck)


def _solved(joint: _Joint, ends: list[OpenEnd]) -> dict[int, End | None]:
    """Hairpins in the core if they all fit neatly; else legs into the beams, and hairpins for the rest."""
    outcomes = [_try(joint, ends, into_beams=False)]
    if not outcomes[0]:
        # Bars far from the beams go first, for their legs must pass over those of the near ones.
        towards = sum((way_out.heading for way_out in joint.exits), np.zeros(3))
        order = sorted(ends, key=lambda end: (end.index < 4, round(float(end.bar.corners[-1] @ towards))))
        outcomes = [_try(joint, order, into_beams=True)]
        while (failed := _failures(outcomes[-1])) and len(outcomes) <= _REORDERINGS:
            order = [*failed, *(end for end in order if end not in failed)]
            outcomes.append(_try(joint, order, into_beams=True))
    return {top.end.index: found for top, found in min(outcomes, key=lambda own: len(_failures(own)))}
