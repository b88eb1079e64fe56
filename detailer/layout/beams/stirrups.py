"""A beam's stirrups: in zones, closer along laps, and as hangers beside the beams that it carries."""

from collections.abc import Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes import p100
from detailer.codes.rules import Rules
from detailer.layout.beams.cage import Cage
from detailer.layout.deck import Deck
from detailer.layout.laps import lap_hoops
from detailer.layout.site import Site
from detailer.layout.ties import Tie
from detailer.layout.zones import Stretch, TieRun, layered
from detailer.model.bars import Note, Spaced, Zone
from detailer.model.geometry import round_up
from detailer.model.members import Beam, Bearing
from detailer.model.plan import chords, rectangle

_HANGER_SPACING = 50


def fix_stirrups(site: Site, deck: Deck, cage: Cage) -> None:
    beam = cage.beam
    left, bottom, right, far = beam.plan.bounds
    steel = site.steel.within((left, bottom, beam.top - beam.h), (right, far, beam.top))
    made: dict[int, list[Tie]] = {}

    def ties_for(diameter: int) -> list[Tie]:
        if diameter not in made:
            made[diameter] = [tie.within(beam.frame) for tie in cage.section.ties(diameter)]
        return made[diameter]

    for index, span in enumerate(beam.spans):
        place = f"span {beam.supports[index].place}–{beam.supports[index + 1].place} at {beam.level}"
        zones = list(_zones(cage, index, site.rules))
        for low, high in _open_stretches(deck, beam, index):
            margin = min(site.rules["first_hoop"], (high - low) / 2)
            # At a free tip the cover is already taken off.
            first = low + (margin if low <= span.start or index or beam.supports[0].on else 10)
            last = high - (margin if high >= span.end or beam.supports[index + 1].on else 10)
            notes = (Note.EXTRA_COVER,) if cage.narrowed else ()
            run = TieRun(site, beam, index, place, beam.frame[:3, 0], steel, ties_for, low, high, notes)
            run.fix(layered(Stretch(first, last, span.stirrups.other, Zone.OTHER), zones))


def _open_stretches(deck: Deck, beam: Beam, index: int) -> Iterator[tuple[float, float]]:
    """A span, less the width of the beams that cross it and whose own stirrups go on."""
    span, order = beam.spans[index], deck.in_order
    low = span.start + (beam.cover if beam.supports[index].bearing is Bearing.FREE else 0)
    high = span.end - (beam.cover if beam.supports[index + 1].bearing is Bearing.FREE else 0)
    carried = {own.beam for own in beam.carried}
    earlier = (
        o
        for o in deck.overlapping(beam, square=True)
        if order.index(o) < order.index(beam) and o.key not in carried
    )
    for start, end in sorted(
        c for other in earlier for c in chords(_between_supports(other), beam.frame[:3, 3], beam.frame[:3, 0])
    ):
        if low < end and start < high:
            if start - low > 50:
                yield low, start
            low = end
    if high - low > 30:
        yield low, high


def _between_supports(beam: Beam) -> BaseGeometry:
    return shapely.union_all(
        [rectangle(beam.frame, s.start, -beam.b / 2, s.end, beam.b / 2) for s in beam.spans]
    )


def _zones(cage: Cage, index: int, rules: Rules) -> Iterator[Stretch]:
    beam = cage.beam
    span, margin = beam.spans[index], rules["first_hoop"]
    critical, other = span.stirrups.critical, span.stirrups.other
    for support, face, sense in (
        (beam.supports[index], span.start, 1),
        (beam.supports[index + 1], span.end, -1),
    ):
        on_column = support.bearing is Bearing.COLUMN
        if on_column or (support.bearing is Bearing.BEAM and critical != other):
            length = p100.beam_critical_length(beam.h, rules) if on_column else beam.h
            reach = face + sense * (margin + round_up(length - margin, critical.spacing))
            yield Stretch(min(face, reach), max(face, reach), critical, Zone.CRITICAL)
    for strand in cage.strands if beam.seismic else []:
        along = lap_hoops(other, min(beam.b, beam.h), strand.run.diameter, rules)
        yield from (Stretch(*lap, along, Zone.LAP) for lap in strand.run.laps)
    hangers = Spaced(critical.diameter, min(_HANGER_SPACING, critical.spacing))
    width = (rules["hanger_stirrups"] - 1) * hangers.spacing
    for carried in beam.carried:
        before, after = carried.start - _HANGER_SPACING / 2, carried.end + _HANGER_SPACING / 2
        yield Stretch(before - width, before, hangers, Zone.HANGER)
        yield Stretch(after, after + width, hangers, Zone.HANGER)
