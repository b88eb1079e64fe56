"""Each member name, with its diagrams and its governing proofs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from detailer.checks.placed import PlacedSteel, placed_steel
from detailer.designer.entries import floors_of
from detailer.designer.grid import Grid
from detailer.designer.statics import Statics
from detailer.model.bars import Spaced
from detailer.model.building import Model
from detailer.model.members import Beam, Column, Links, Member, Slab, Stair
from detailer.report import diagrams
from detailer.report.document import Document, name_order, sides
from detailer.report.proofs import hardest, member_place, write_proofs
from detailer.resistance.beams import loaded_spans
from detailer.resistance.columns import loaded_lifts
from detailer.resistance.proof import Proof
from detailer.schedule.heading import term


def write_members(document: Document, model: Model, statics: Statics) -> None:
    writer = _Writer(document, model, statics.skeleton.grid, placed_steel(model))
    document.heading("slabs", 1)
    document.text("slabs_text")
    for floor in floors_of(statics):
        permanent, variable, _ = floor.loads
        name = document.say("roof" if floor.level == floor.grid.storeys else "floor")
        document.title(name, f"γG·g = {permanent:.2f} kN/m²; γQ·q = {variable:.2f} kN/m²")
        for top in (False, True):
            document.charts(*(diagrams.slab_map(document, floor, top, axis) for axis in (0, 1)))
    for slabs in model.alike(Slab).values():
        writer.slabs(slabs)
    for stairs in model.alike(Stair).values():
        writer.stairs(stairs)
    document.heading("beams", 1)
    document.text("beams_text")
    for _, beams in sorted(model.alike(Beam).items(), key=lambda own: name_order(own[0])):
        writer.beams(beams)
    document.heading("columns", 1)
    document.text("columns_text")
    for columns in model.alike(Column).values():
        writer.columns(columns)


def _spaced(bars: Iterable[Spaced]) -> str:
    return ", ".join(dict.fromkeys(f"Ø{own.diameter}/{own.spacing:g}" for own in bars))


def _links(links: Iterable[Links]) -> str:
    return _spaced(bars for own in links for bars in (own.critical, own.other))


@dataclass(frozen=True)
class _Writer:
    document: Document
    model: Model
    grid: Grid
    steel: PlacedSteel

    def slabs(self, slabs: Sequence[Slab]) -> None:
        panels = slabs[0].panels
        bars = self.document.say(
            "slab_bars",
            bottom=_spaced(own.bottom.along(axis) for own in panels for axis in (0, 1)),
            top=_spaced(own.top.along(axis) for own in panels for axis in (0, 1)),
            edge=_spaced(own.edge for own in panels),
        )
        self._title(slabs, f"h = {slabs[0].thickness:g}", bars)
        self._table(slabs)

    def stairs(self, stairs: Sequence[Stair]) -> None:
        own = stairs[0]
        bars = self.document.say("stair_bars", bottom=_spaced([own.bottom]), top=_spaced([own.top]))
        self._title(stairs, f"h = {own.waist:g}", bars)
        self._table(stairs)

    def beams(self, beams: Sequence[Beam]) -> None:
        bent = [own for own in self._proofs(beams) if own.rule == "beam.bending"]
        beam = next(own for own in beams if own.key == hardest(bent).member)
        bars = self.document.say(
            "beam_bars",
            place=member_place(beam),
            top=" | ".join(str(own.top) for own in beam.supports),
            bottom=" | ".join(str(own.bottom) for own in beam.spans),
            links=_links(own.stirrups for own in beam.spans),
        )
        self._title(beams, sides((beam.b, beam.h)), bars)
        spans = loaded_spans(beam, self.steel.setting, self.steel)
        self.document.charts(
            diagrams.moment_chart(self.document, spans), diagrams.shear_chart(self.document, spans), keep=True
        )
        self._table(beams)

    def columns(self, columns: Sequence[Column]) -> None:
        first = columns[0].lifts
        runs = [
            (steel, list(own))
            for steel, own in groupby(first, lambda own: f"{own.bars}, {_links([own.ties])}")
        ]
        bars = " | ".join(f"{own[0].foot}–{own[-1].head}: {steel}" for steel, own in runs)
        self._title(
            columns, sides((first[0].b, first[0].h)), f"{', '.join(own.place for own in columns)}. {bars}"
        )
        bent = [own for own in self._proofs(columns) if own.rule == "column.bending"]
        storeys = [own for own in bent if not own.part], [own for own in bent if own.part]
        by_key, drawn = {own.key: own for own in columns}, []
        for proof in [*map(hardest, filter(None, storeys)), hardest(bent)]:
            lifts = loaded_lifts(by_key[proof.member], self.steel.setting, self.steel)
            drawn.append((next(own for own in lifts if own.number == proof.part), proof))
        self.document.charts(
            *(diagrams.interaction_chart(self.document, *own) for own in drawn[:-1]),
            diagrams.contour_chart(self.document, *drawn[-1]),
            keep=True,
        )
        self._table(columns)

    def _proofs(self, members: Sequence[Member]) -> list[Proof]:
        keys = {own.key for own in members}
        return [own for own in self.steel.proofs if own.member in keys]

    def _title(self, members: Sequence[Member], size: str, remark: str) -> None:
        kind, name = term(self.model.project, members[0].kind), members[0].name
        self.document.title(
            self.document.say("member", kind=kind, name=name, size=size, count=len(members)), remark
        )

    def _table(self, members: Sequence[Member]) -> None:
        write_proofs(self.document, self._proofs(members), self.model, self.grid)
