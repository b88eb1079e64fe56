"""Thin bars in the corners of stirrups whose main bars must keep well inside, to pass the column bars."""

from collections.abc import Iterator

from detailer.layout.beams.runs import CARRIER_BAR, Run
from detailer.layout.beams.section import Section
from detailer.layout.beams.strand import Strand
from detailer.layout.deck import Deck
from detailer.model.geometry import round_down, to_world
from detailer.model.members import Beam, Bearing, Support
from detailer.model.plan import chords

_EMBEDDED = 15  # mm: they end in the support's cover


def carriers(beam: Beam, section: Section, deck: Deck) -> Iterator[Strand]:
    """One bar a span, in each corner that has no main bar."""
    inset = section.inset_of(CARRIER_BAR)
    for side in section.hollow_sides:
        lane = (section.right + inset, section.left - inset)[side]
        for span, before, after in zip(beam.spans, beam.supports, beam.supports[1:], strict=False):
            start, end = (
                _end(beam, before, span.start, -1, lane, deck),
                _end(beam, after, span.end, 1, lane, deck),
            )
            for top, level in ((True, section.top - inset), (False, section.bottom + inset)):
                run = Run(top, start, start + round_down(end - start, 10), (CARRIER_BAR,))
                yield Strand(beam, run, lane, level, (0, 0))


def _end(beam: Beam, support: Support, face: float, sense: int, lane: float, deck: Deck) -> float:
    """A turned or round column may reach this lane sooner than the centre line."""
    if support.bearing is Bearing.FREE:
        return face - sense * beam.cover
    faces = [sense * face]
    if reserve := deck.reserves.get(str(support.on)):
        origin = to_world(beam.frame, (0, lane, 0))
        faces += [low for low, _ in chords(reserve.cage.lift.plan, origin, sense * beam.frame[:3, 0])]
    return sense * (min(faces) + _EMBEDDED)
