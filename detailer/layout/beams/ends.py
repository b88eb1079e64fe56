"""Anchors a beam's bars in one of its end supports."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

import numpy as np
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.layout.anchorage import Anchorage, End, Pocket
from detailer.layout.beams.cage import Cage
from detailer.layout.beams.runs import Face
from detailer.layout.beams.strand import Strand, face_stations
from detailer.layout.columns.reserve import Reserve
from detailer.layout.deck import Deck
from detailer.layout.site import bent, figures
from detailer.layout.threading.obstacles import Obstacles, Probe
from detailer.memory import recall
from detailer.model.geometry import Array, X, Z, plan_frame, round_down, steadily_rounded, to_local, to_world
from detailer.model.members import Bearing, Support
from detailer.model.plan import chords, grown

_TOGETHER = 80  # mm by which bars may stop further from the far side, to stay one mark
_FURTHEST_RETURN = 1000
_TOUCHING = 60  # a leg that touches a parallel bar is as bad as one this much further from it


@dataclass
class BeamEnd:
    """`sense` is -1 at the beam's first point and 1 at its last."""

    cage: Cage
    sense: int
    deck: Deck
    steel: Obstacles
    bodies: dict[Strand, int]  # handles of the strands between their end supports
    solved: dict[Hashable, Any]
    share: float = 1  # of the support's depth that its hooks may use
    corners: dict[Strand, Array] = field(default_factory=dict)  # from the first bend on, in the beam's frame
    faults: list[str] = field(default_factory=list)
    turned_out: int = 0  # how many hooks point away from the joint
    shallow: int = 0  # how many hooks stop short of the column's middle
    _handles: list[int] = field(default_factory=list)
    _known_stations: dict[Strand, tuple[float, float, bool]] = field(default_factory=dict)
    _hooks: list[tuple[Array, int]] = field(default_factory=list)  # centre lines and diameters

    @property
    def support(self) -> Support:
        return self.cage.beam.supports[-1 if self.sense > 0 else 0]

    @property
    def reserve(self) -> Reserve | None:
        return self.deck.reserves.get(str(self.support.on))

    @property
    def strands(self) -> list[Strand]:
        return [s for s in self.cage.strands if math.isinf(s.run.end if self.sense > 0 else s.run.start)]

    @property
    def trouble(self) -> tuple[int, int]:
        return len(self.faults), self.turned_out

    def anchor(self) -> None:
        station = face_stations(self.cage.beam)[self.sense > 0] - 40 * self.sense
        stand_ins = [self.steel.add(*own) for own in self.deck.stand_ins(self.cage.beam, station)]
        if self.reserve:
            self._anchor_as_its_like(self.reserve)
        else:
            self._anchor_either_way()
        for handle in stand_ins:
            self.steel.remove(handle)

    def _anchor_as_its_like(self, reserve: Reserve) -> None:
        station = self.support.station
        frame, along = self.cage.beam.frame @ plan_frame((station, 0, 0), 0), station * X
        if (key := self._fingerprint(reserve, frame)) not in self.solved:
            reads = BeamEnd, self.deck.rules, self.cage.beam, reserve.stack.column, key
            self.solved[key] = recall(reads, lambda: self._solution(frame, along))
        corners, hooks, self.faults, self.turned_out, self.shallow = self.solved[key]
        self.corners = {strand: own + along for strand, own in zip(self.strands, corners, strict=True)}
        for points, diameter in hooks:
            self.steel.add(to_world(frame, points), diameter, self.cage.beam.key)

    def _solution(self, frame: Array, along: Array) -> tuple[object, ...]:
        """From the support's middle. It is rounded, so that it does not tell which joint was the first."""
        self._anchor_either_way()
        for handle in self._handles:
            self.steel.remove(handle)
        corners = [steadily_rounded(self.corners[strand] - along, 8) for strand in self.strands]
        hooks = [(steadily_rounded(to_local(frame, points), 8), diameter) for points, diameter in self._hooks]
        return corners, hooks, self.faults, self.turned_out, self.shallow

    def _fingerprint(self, reserve: Reserve, frame: Array) -> Hashable:
        beam, section, at = self.cage.beam, self.cage.section, self.sense * self.support.station
        reach = self.support.end - self.support.start + _FURTHEST_RETURN
        across = max(beam.b, *np.ptp(reserve.cage.positions, axis=0))
        bars = [
            (s.y, s.z, s.run.top, s.layer, self._diameter(s), *np.subtract(self._stations(s), (at, at, 0)))
            for s in self.strands
        ]
        levels = [(section.level(top), section.bar(top)) for top in (True, False)]
        return (
            self.steel.fingerprint(frame, (-reach, -across, -2500), (reach, across, 500)),
            reserve.fingerprint(frame, self.deck.balcony_band(str(self.support.on))),
            figures(bars, levels, (self.sense, self.share, beam.h, beam.cover, section.link, at % 10)),
        )

    def _anchor_either_way(self) -> None:
        """Top hooks go outermost, but on another beam the bottom bars matter more."""
        top_first = self.support.bearing is not Bearing.BEAM
        self._anchor_all(top_first)
        if any(trouble := self.trouble):
            self._anchor_all(not top_first)
            if self.trouble >= trouble:
                self._anchor_all(top_first)

    def _anchor_all(self, top_first: bool) -> None:
        for handle in self._handles:
            self.steel.remove(handle)
        self._handles, self._hooks, self.faults = [], [], []
        self.turned_out = self.shallow = 0
        groups: dict[tuple[bool, int, int], list[Strand]] = {}
        for strand in self.strands:
            groups.setdefault(
                (strand.run.top != top_first, strand.layer, -self._diameter(strand)), []
            ).append(strand)
        for _, group in sorted(groups.items()):
            for strand in group:
                self.steel.remove(self.bodies[strand])
            self._anchor_group(group)
            for strand in group:
                self.bodies[strand] = self.steel.add(strand.body(), strand.run.diameter, self.cage.beam.key)

    def _anchor_group(self, group: list[Strand]) -> None:
        """As one mark, unless some bar would do much better on its own."""
        together = self._search(group) if len(group) > 1 else None
        first = None if together and together[1].cost <= _TOGETHER else self._search(group[:1])
        if together:
            singly = chain([first], (self._search([strand]) for strand in group[1:]))
            if not first or all(one and together[1].cost <= one[1].cost + _TOGETHER for one in singly):
                self._keep(group, *together)
                return
        self._keep(group[:1], *(first or self._failed(group[0])))
        for strand in group[1:]:
            self._keep([strand], *(self._search([strand]) or self._failed(strand)))

    def _diameter(self, strand: Strand) -> int:
        return strand.run.diameters[-1 if self.sense > 0 else 0]

    def _needed(self, strand: Strand) -> float:
        face = Face(self.cage.beam, strand.run.top, self.cage.section.rules)
        return face.anchorage(self._diameter(strand), in_column=self.reserve is not None)

    def _search(self, group: list[Strand]) -> tuple[Pocket, End] | None:
        """Clear of parallel bars if that costs little. A beam or a free tip takes as much as fits."""
        pocket, diameter, rules = self._pocket(group), self._diameter(group[0]), self.cage.section.rules
        needed, is_free = self._needed(group[0]), self.support.bearing is Bearing.FREE
        balcony = self.deck.balcony_band(str(self.support.on))
        strain = self.reserve.strain(self.steel, diameter, self.deck.top, balcony) if self.reserve else None
        apart = Anchorage(
            pocket, diameter, rules, self._probe(diameter, en1992.clear_gap(diameter, rules) - 1), strain
        )
        touching = replace(apart, probe=self._probe(diameter, 0))
        end = None
        if not is_free:
            end = apart.full(needed)
            if not end or end.cost > _TOUCHING:
                other = touching.full(needed, to_beat=end.cost - _TOUCHING if end else math.inf)
                end = replace(other, penalty=other.penalty + _TOUCHING) if other else end
        if not (end or self.reserve):
            straight = is_free and not group[0].run.top
            found = [own.straight(0) if straight else own.longest(needed) for own in (apart, touching)]
            costs = {
                own: own.cost + penalty + (0 if is_free else max(needed - own.length, 0))
                for own, penalty in zip(found, (0, _TOUCHING), strict=True)
                if own
            }
            end = min(costs, key=costs.__getitem__, default=None)
        return (pocket, end) if end else None

    def _probe(self, diameter: int, clear: float) -> Probe:
        return (
            self.reserve.probe(self.steel, diameter, clear)
            if self.reserve
            else self.steel.probe(diameter, clear)
        )

    def _failed(self, strand: Strand) -> tuple[Pocket, End]:
        diameter, face = self._diameter(strand), "top" if strand.run.top else "bottom"
        if found := self._turned_out(strand):
            self.turned_out += 1
            return found
        self.faults.append(
            f"no room to anchor a Ø{diameter} {face} bar over {self._needed(strand):.0f} mm among the "
            "other bars. "
            "Use a larger support, or thinner or fewer bars."
        )
        pocket = self._pocket([strand])
        search = Anchorage(pocket, diameter, self.cage.section.rules, self._probe(diameter, 0))
        return pocket, search.longest(self._needed(strand)) or End(pocket.along[None], 0, 0, 0)

    def _turned_out(self, strand: Strand) -> tuple[Pocket, End] | None:
        """The last resort in a column: a bottom bar's leg goes down, or a top bar's up."""
        if not (self.reserve and self._stations(strand)[2]):
            return None
        beam, diameter, pocket = self.cage.beam, self._diameter(strand), self._pocket([strand])
        below = beam.top + strand.z - self.reserve.cage.lift.bottom - 100
        room = self.reserve.room_above(beam.top) - strand.z if strand.run.top else below
        if strand.run.top and not self.reserve.room_above(beam.top):
            return None
        pocket = replace(pocket, turn=-pocket.turn, leg_room=room, return_room=0)
        end = Anchorage(pocket, diameter, self.cage.section.rules, self._probe(diameter, 0)).full(
            self._needed(strand)
        )
        return (pocket, end) if end else None

    def _keep(self, group: list[Strand], pocket: Pocket, end: End) -> None:
        beam, diameter = self.cage.beam, self._diameter(group[0])
        for strand, face in zip(group, pocket.faces, strict=True):
            self.corners[strand] = to_local(beam.frame, face + end.corners)
            points = [face - pocket.along * 2 * diameter, *(face + end.corners)]
            hook = bent(points, diameter, self.cage.section.rules)
            self._handles.append(self.steel.add(hook.points, diameter, beam.key))
            self._hooks.append((hook.points, diameter))
        if self.reserve and len(end.corners) > 1:
            reach = end.corners[0] @ pocket.along
            self.shallow += len(group) * (reach < pocket.deepest / 2)

    def _pocket(self, group: list[Strand]) -> Pocket:
        beam, section, first = self.cage.beam, self.cage.section, group[0]
        diameter, along = self._diameter(first), self.sense * beam.frame[:3, 0]
        stations = [self._stations(strand) for strand in group]
        face = max(own[0] for own in stations)
        far = face + self.share * (min(own[1] for own in stations) - face)
        deepest = round_down(far, 10) - face - diameter / 2
        bend = (en1992.mandrel(diameter, section.rules) + diameter) / 2
        opposite = section.level(not first.run.top)
        across = (
            abs(opposite - first.z)
            - section.bar(not first.run.top) / 2
            - en1992.clear_gap(diameter, section.rules)
        )
        if not first.run.top:
            above = (
                self.reserve.room_above(beam.top) if self.reserve and all(own[2] for own in stations) else 0
            )
            leg_room = (above or section.level(True)) - first.z
        elif self.reserve and all(own[2] for own in stations):
            leg_room = beam.top + first.z - self.reserve.cage.lift.bottom - 100
        else:
            carrier = self.deck.by_key.get(str(self.support.on), beam)
            leg_room = first.z + max(
                beam.h - beam.cover - section.link, carrier.h - carrier.cover - 2 * section.link
            )
        may_return = self.reserve is not None or (first.run.top and self.support.bearing is Bearing.BEAM)
        faces = to_world(beam.frame, [strand.point(self.sense * face) for strand in group])
        turn = -Z if first.run.top else Z
        return Pocket(
            faces, along, turn, min(bend + 30, deepest), deepest, leg_room, across if may_return else 0
        )

    def _stations(self, strand: Strand) -> tuple[float, float, bool]:
        """Outwards: where a lane enters the support, how far steel may go, and if that is in a cage."""
        if strand not in self._known_stations:
            self._known_stations[strand] = self._measured(strand)
        return self._known_stations[strand]

    def _measured(self, strand: Strand) -> tuple[float, float, bool]:
        beam, radius = self.cage.beam, self._diameter(strand) / 2
        along = self.sense * beam.frame[:3, 0]

        def stretch(area: BaseGeometry, aside: float = 0) -> list[tuple[float, float]]:
            return chords(area, to_world(beam.frame, (0, strand.y + aside, 0)), along)

        face = self.sense * face_stations(beam)[self.sense > 0]
        room = grown(beam.plan, -beam.cover - 0.01 * radius)
        if self.reserve:
            face = max([face, *(low for low, _ in stretch(self.reserve.cage.lift.plan))])
            for cage in (self.reserve.cages[-1], self.reserve.cage):
                sides = [stretch(cage.inside, aside) for aside in (0.5 - radius, radius - 0.5)]
                if all(sides):
                    covered = stretch(grown(cage.lift.plan, -beam.cover))  # a beam may ask for more cover
                    return face, min(side[-1][1] for side in (*sides, covered) if side), True
        elif carrier := self.deck.by_key.get(str(self.support.on)):
            face = max([face, *(low for low, _ in stretch(carrier.plan))])
            room = grown(
                beam.plan.union(carrier.plan), -max(beam.cover, carrier.cover) - self.cage.section.link
            )
        sides = [stretch(room, aside) for aside in (-radius / 2, radius / 2)]
        return (
            face,
            min((side[-1][1] if side else np.float64(face)) for side in sides) - radius * self._skew(),
            False,
        )

    def _skew(self) -> float:
        """How much sooner a bar's side than its axis nears a slanting face, in radii."""
        carrier = self.deck.by_key.get(str(self.support.on))
        cosine = abs(self.cage.beam.frame[:3, 0] @ carrier.frame[:3, 1]) if carrier else 1
        return float(math.sqrt(max(0, 1 - cosine**2)) / cosine)
