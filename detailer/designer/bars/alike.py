"""Spares the work on spans and floors that repeat, while their steel is still as asked."""

from collections.abc import Iterable, Iterator

from detailer.designer.bars.nominal import NominalSteel
from detailer.model.building import Model
from detailer.model.members import Beam, Slab
from detailer.resistance.beams import LoadedSpan, loaded_spans
from detailer.resistance.building import member_proofs
from detailer.resistance.proof import Proof
from detailer.resistance.setting import Setting


def unlike_spans(spans: Iterable[LoadedSpan], *, hinged: bool = True) -> list[LoadedSpan]:
    """The first of each kind. Within an entry, only the concrete round them tells spans apart.

    Without `hinged`, the strength of their hinges is not yet known, and does not count.
    """
    kinds: dict[object, LoadedSpan] = {}
    for own in spans:
        beam, ends = own.beam, own.beam.supports[own.index : own.index + 2]
        reaches = [(end.bearing, round(end.station - own.span.start, 3)) for end in ends]
        shape = len(beam.spans), round(own.span.clear, 3), *reaches, own.setting.flange(beam, own.index)
        kinds.setdefault((beam.source, own.index, beam.cover, shape, hinged and own.hinges.tobytes()), own)
    return list(kinds.values())


def nominal_proofs(model: Model) -> Iterator[Proof]:
    """Of the members of a brief's frame, whose floors are alike within an entry."""
    setting, steel = Setting(model), NominalSteel(model.rules)
    floors = {slab.source: slab for slab in reversed(model.all(Slab))}
    spans = (span for beam in model.all(Beam) for span in loaded_spans(beam, setting, steel))
    proved = {(own.beam, own.index): own for own in unlike_spans(spans)}
    for member in model.members:
        if isinstance(member, Beam):
            firsts = (proved.get((member, index)) for index in range(len(member.spans)))
            yield from (proof for span in firsts if span for proof in span.proofs())
        elif floors.get(member.source, member) is member:
            yield from member_proofs(member, setting, steel)
