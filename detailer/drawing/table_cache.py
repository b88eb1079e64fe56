"""The strips of schedules and notes, made once: many sheets are tried for each that is drawn."""

from collections.abc import Sequence
from functools import cache, partial

from detailer.drawing import bar_table, notes
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.flowing import Strip
from detailer.drawing.style import Style
from detailer.drawing.subject import Steel
from detailer.model.building import Finding
from detailer.schedule.rows import Row


class TableCache:
    def __init__(self, style: Style, findings: Sequence[Finding]) -> None:
        self.style = style
        self.errors = [finding for finding in findings if finding.severity == "error"]
        self.size = cache(lambda view: view.size)
        self.head = cache(partial(bar_table.table_head, style))
        self.note_height = cache(notes.note_height)
        self.errors_box = cache(partial(notes.errors_box, style))
        self.rows = cache(lambda steels: bar_table.rows_of(steels, style))
        self.entries = cache(lambda steels: kept(Reads(), bar_table.member_entries, style, self.rows(steels)))
        self.strips = cache(self._strips)
        self._totals: dict[int, float] = {}

    def _strips(self, steels: tuple[Steel, ...]) -> list[Strip]:
        return [Strip(e.view.size[1], steels, e.name.size[1]) for e in self.entries(steels)]

    def totals_height(self, rows: Sequence[Row]) -> float:
        if (sizes := len({(row.shape.steel, row.shape.diameter) for row in rows})) not in self._totals:
            self._totals[sizes] = bar_table.totals_table(rows, self.style).size[1]
        return self._totals[sizes] + bar_table.TOTALS_GAP
