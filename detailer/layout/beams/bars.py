"""Threads the top and bottom bars of all the beams at one height."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from detailer.layout.beams.cage import Cage
from detailer.layout.beams.carriers import carriers
from detailer.layout.beams.ends import BeamEnd
from detailer.layout.beams.lanes import fill_deeper_layers, fill_first_layers
from detailer.layout.beams.levels import size_cage
from detailer.layout.beams.strand import Strand, face_stations, furthest_stations
from detailer.layout.beams.surroundings import Surroundings
from detailer.layout.deck import Deck
from detailer.layout.precautions import Precautions
from detailer.layout.site import Bar, Site, bent
from detailer.layout.threading.obstacles import Obstacles
from detailer.model.bars import Note, Role
from detailer.model.geometry import to_world
from detailer.model.members import Beam

_ATTEMPTS = 6
_GAP_STEP = 10  # mm more between crossing layers at each attempt


@dataclass(frozen=True)
class _Way:
    spaced: Counter[str] = field(default_factory=Counter)  # by beam: steps between crossing layers
    first: frozenset[str] = frozenset()  # beams whose hooks go in before the others'
    halved: frozenset[str] = frozenset()


@dataclass
class _Attempt:
    """Levels and lanes for every beam first, so that no hook takes the place of a bar that must pass."""

    site: Site
    deck: Deck
    steel: Obstacles
    way: _Way
    precautions: Precautions
    kept_ties: list[Bar] = field(default_factory=list)
    cages: dict[str, Cage] = field(default_factory=dict)
    ends: list[BeamEnd] = field(default_factory=list)
    _reaches: dict[str, float] = field(default_factory=dict)
    _bodies: dict[Strand, int] = field(default_factory=dict)
    _reserved: dict[tuple[str, int], list[int]] = field(default_factory=lambda: defaultdict(list))

    def thread(self) -> "_Attempt":
        for beam in self.deck.in_order:
            cage, around = size_cage(self._around(beam), self.site.rules)
            self.cages[beam.key], self._reaches[beam.key] = cage, around.reach
            fill_first_layers(cage, around)
            self._reserve([*cage.strands, *carriers(beam, cage.section, self.deck)])
        self.kept_ties = self.precautions.ties(self.deck, self.steel)
        for bar in self.kept_ties:
            self.steel.add(bar.points, bar.shape.diameter)
        for cage in self.cages.values():
            if any(cage.runs.values()):
                keep_clear = {top: self._tie_slot(cage, top) for top in (True, False)}
                self._reserve(fill_deeper_layers(cage, self._around(cage.beam), keep_clear))
        for line, diameter in self.precautions.exits(self.deck):
            self.steel.add(line, diameter)
        for cage in sorted(self.cages.values(), key=lambda cage: cage.beam.key not in self.way.first):
            for sense, share in zip((-1, 1), self._around(cage.beam).shares(), strict=True):
                for handle in self._reserved[cage.beam.key, sense]:
                    self.steel.remove(handle)
                self.ends.append(
                    BeamEnd(cage, sense, self.deck, self.steel, self._bodies, self.site.solved, share)
                )
                self.ends[-1].anchor()
        return self

    @property
    def trouble(self) -> tuple[int, int, int]:
        faults = sum(len(cage.faults) for cage in self.cages.values()) + sum(len(e.faults) for e in self.ends)
        return faults, sum(end.turned_out for end in self.ends), sum(end.shallow for end in self.ends)

    def _around(self, beam: Beam) -> Surroundings:
        gap, reach = self.way.spaced[beam.key] * _GAP_STEP, self._reaches.get(beam.key, 1)
        return Surroundings(beam, self.deck, self.steel, self.cages, gap, self.way.halved, reach)

    def _reserve(self, strands: list[Strand]) -> None:
        """Until a bar is anchored, its lane is kept to the far side of the support."""
        for strand in strands:
            beam, run = strand.beam, strand.run
            faces, furthest = face_stations(beam), furthest_stations(beam, self._around(beam).shares())
            self._bodies[strand] = self.steel.add(strand.body(), run.diameter, beam.key)
            for side, (sense, reaches) in enumerate(((-1, run.start), (1, run.end))):
                if np.isinf(reaches):
                    line = to_world(beam.frame, [strand.point(faces[side]), strand.point(furthest[side])])
                    self._reserved[beam.key, sense].append(self.steel.add(line, run.diameter, beam.key))

    def _tie_slot(self, cage: Cage, top: bool) -> float:
        """Where a joint's layers would pile up thicker than its ties can span, a slot is left."""
        sense, rules = (-1 if top else 1), self.site.rules
        own, limit = sense * cage.section.level(top), -np.inf
        for support in cage.beam.supports:
            if not (reserve := self.deck.reserves.get(str(support.on))):
                continue
            ties = reserve.cage.joint_ties
            slot = sum(tie.thickness for tie in reserve.cage.ties(ties.diameter)) + 4
            sections = [self.cages[beam.key].section for beam in self.deck.beams_at(support.on)]
            layers = [
                (sense * s.level(top), s.bar(top) / 2)
                for s in sections
                if abs(sense * s.level(top) - own) < 80
            ]
            outer, inner = min(z - r for z, r in layers), max(z + r for z, r in layers)
            deeper = sum(bool(self.cages[beam.key].runs[top]) for beam in self.deck.beams_at(support.on))
            pile = max(inner, own + 40) + max(deeper, 1) * (cage.section.bar(top) + 4) - outer
            if pile + slot > ties.spacing + rules["critical_gap_tolerance"]:
                limit = max(limit, inner + slot)
        return sense * limit


def thread_beams(site: Site, deck: Deck, precautions: Precautions) -> tuple[dict[str, Cage], list[Bar]]:
    """Where hooks cannot reach well into a joint, its beams are threaded again in another way.

    Also returns the ties for which room was kept.
    """
    attempts: list[_Attempt] = []
    way: _Way | None = _Way(_tie_gaps(deck, precautions))
    while way and len(attempts) < _ATTEMPTS:
        steel = site.steel.between(deck.top - 3000, deck.top + 500)
        attempts.append(_Attempt(site, deck, steel, way, precautions).thread())
        way = None if len(attempts) > 1 and not any(attempts[-1].trouble[:2]) else _next_way(attempts)
    best = min(attempts, key=lambda attempt: attempt.trouble)
    for start, end in zip(best.ends[::2], best.ends[1::2], strict=True):
        _fix(site, start, end)
    return best.cages, best.kept_ties


def _tie_gaps(deck: Deck, precautions: Precautions) -> Counter[str]:
    """Where a hoop has twice found no way round the crossing layers, it passes between them."""
    steps: Counter[str] = Counter()
    for column in (column for column, times in precautions.tied.items() if times > 1):
        hoop = deck.reserves[column].level(hoop_only=True)[0].shape
        needed = math.ceil((hoop.diameter + hoop.lift + 2) / _GAP_STEP)
        steps |= Counter({beam.key: needed for beam in deck.beams_at(column)})
    return steps


def _next_way(attempts: list[_Attempt]) -> _Way | None:
    """In turn: hooks that lost go first, or layers move apart. Last, facing beams halve a column."""
    last, deck, way = attempts[-1], attempts[-1].deck, attempts[-1].way
    failed = [end for end in last.ends if end.cage.faults or (end.faults and len(attempts) > 2)]
    if shared := {str(e.support.on) for e in failed if any(deck.facing(e.cage.beam, e.support))} - way.halved:
        return replace(attempts[0].way, halved=way.halved | shared)
    losers = {end.cage.beam.key for end in last.ends if any(end.trouble)} - way.first
    if losers and len(attempts) % 2:
        return replace(way, first=frozenset(losers))
    crowded = {
        end.support.on for end in last.ends if any(end.trouble) or (end.shallow and not last.precautions.tied)
    }
    beams = {beam.key for support in crowded if support for beam in deck.beams_at(support)}
    return replace(way, spaced=way.spaced + Counter(beams)) if beams else None


def _fix(site: Site, start: BeamEnd, end: BeamEnd) -> None:
    cage, beam = start.cage, start.cage.beam
    for fault in cage.faults:
        site.report(beam, "lanes", f"{beam.place} at {beam.level}", fault)
    for own in (start, end):
        place = f"joint {own.support.place} at {beam.level}"
        for fault in own.faults:
            site.report(beam, "anchorage", place, fault)
        if own.turned_out:
            message = (
                f"the hooks of {own.turned_out} of its bars find no room in the joint, and point away from "
                "it along the column. Check the joint, or use a larger column or fewer bars."
            )
            site.report(beam, "anchorage", place, message, "warning")
        if own.share < 1:
            message = (
                "its bars cannot pass those of the beam opposite, so the hooks of both stand at the column's "
                "middle and not at its far side. Check the joint, or make the two one continuous beam."
            )
            site.report(beam, "anchorage", place, message, "warning")
    for strand in carriers(beam, cage.section, start.deck):
        bar = bent(strand.corners(0, 0, 0), strand.run.diameter, site.rules).within(beam.frame)
        site.fix(beam, [bar], Role.CARRIER, part=sum(span.end < strand.run.start + 50 for span in beam.spans))
    for strand in cage.strands:
        for piece, diameter in enumerate(strand.run.diameters):
            corners = strand.corners(piece, 0, 0)
            anchors = []
            if piece == 0 and strand in start.corners:
                anchors.append(start.corners[strand])
                corners[:1] = list(anchors[-1][::-1])
            if piece == len(strand.run.laps) and strand in end.corners:
                anchors.append(end.corners[strand])
                corners[-1:] = list(anchors[-1])
            notes = {
                Note.BELOW_SOFFIT: any(anchor[:, 2].min() < -beam.h for anchor in anchors),
                Note.RETURNED: any(len(anchor) == 3 for anchor in anchors),
                Note.SECOND_LAYER: strand.layer > 0,
            }
            middle = (corners[0][0] + corners[-1][0]) / 2
            site.fix(
                beam,
                [bent(corners, diameter, site.rules).within(beam.frame)],
                Role.TOP if strand.run.top else Role.BOTTOM,
                part=sum(span.end < middle for span in beam.spans[:-1]),
                notes=tuple(note for note, applies in notes.items() if applies),
            )
