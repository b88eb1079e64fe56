"""Draws the whole set of plates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from detailer.drawing.arrangement import CONTENTS, Arrangement, arrangement_of
from detailer.drawing.contents import contents_subject
from detailer.drawing.kinds import KINDS, Kind
from detailer.drawing.office import Office
from detailer.drawing.parting import arranged, items_of
from detailer.drawing.sheetful import Item, Sheetful
from detailer.drawing.sheets import Plate, plates_for
from detailer.drawing.style import Style
from detailer.drawing.subject import Subject
from detailer.drawing.table_cache import TableCache
from detailer.model.building import Finding, Model


@dataclass(frozen=True, eq=False)
class PlateSet:
    plates: tuple[Plate, ...]  # by number
    highest: int  # of the numbers given, now or earlier

    @property
    def sheets(self) -> Mapping[tuple[str, str], str]:
        """The first plate that schedules each (member name, mark)."""
        return {(row.member, row.mark): plate.number for plate in self.plates[::-1] for row in plate.rows}

    @property
    def arrangement(self) -> dict[str, Any]:
        """Plain data for JSON, to give the next build as `earlier`."""
        return Arrangement(self.highest, tuple(plate.slot for plate in self.plates[1:])).as_data()


def draw_plates(
    model: Model,
    findings: Sequence[Finding],
    earlier: object = None,
    office: Office | None = None,
    kinds: Sequence[Kind] = KINDS,
) -> PlateSet:
    """`earlier` is the `arrangement` of the last build, whose drawings then stay on their plates."""
    style = Style(model, office or Office())
    return plate_set([subject for kind in kinds for subject in kind(style)], style, findings, earlier)


def plate_set(
    subjects: Sequence[Subject], style: Style, findings: Sequence[Finding] = (), earlier: object = None
) -> PlateSet:
    tables, before = TableCache(style, findings), arrangement_of(earlier)
    plates = plates_for(arranged(items_of(subjects, tables), tables, before))
    subject = contents_subject(style, plates)
    opening = plates_for([(CONTENTS, Sheetful(tables, [Item(subject.kind, subject, subject.drawings[0])]))])
    return PlateSet((*opening, *plates), max([before.highest, *(plate.slot.number for plate in plates)]))
