"""The schedule of a plate's own bars."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from detailer.drawing.lettering import SMALL, SMALLEST
from detailer.drawing.primitives import CENTRE, LEFT, RIGHT, Layer, axes
from detailer.drawing.style import Style
from detailer.drawing.subject import Steel
from detailer.drawing.tables import WIDTH, heading, stacked, strip
from detailer.drawing.view import View
from detailer.model.shape import Shape
from detailer.schedule.rows import Row, totals
from detailer.schedule.sketch import sketch

TOTALS_GAP = 2
_MARK, _DIAMETER, _SKETCH = 12, 10, 70
_COLUMNS = (
    *((_MARK, CENTRE), (_DIAMETER, CENTRE), (_SKETCH, CENTRE)),
    *((18, RIGHT), (15, RIGHT), (17, RIGHT), (19, RIGHT), (19, RIGHT)),
)
_HEADS = "mark", "diameter", "sketch", "per_member", "count", "length", "total_length", "mass"
_TOTAL_COLUMNS = (36, LEFT), (24, CENTRE), (40, RIGHT), (40, RIGHT), (40, RIGHT)


def rows_of(steels: Sequence[Steel], style: Style) -> list[Row]:
    """All are of the same members."""
    counts: Counter[Shape] = Counter()
    for bars in (bars for steel in steels for bars in steel.sets):
        counts[bars.shape] += bars.count
    first, alike = steels[0].members[0], len(steels[0].members)
    rows = [Row(first.name, first.kind, style.mark(s), s, alike, n) for s, n in counts.items() if n]
    return sorted(rows, key=lambda row: (len(row.mark), row.mark))


def table_head(style: Style, part: int) -> View:
    """`part` numbers the columns of a long schedule; 0 if there is only one."""
    unit = "m" if style.in_cm else "mm"
    heads = [style.say(f"sheet.column_{key}", unit=unit, legs=style.model.project.units) for key in _HEADS]
    name = style.say("sheet.schedule") + (f" ({part})" if part else "")
    return stacked(
        [heading(style, name), strip(style, [(w, CENTRE) for w, _ in _COLUMNS], heads, 0, SMALLEST)]
    )


@dataclass(frozen=True, eq=False)
class Entry:
    """A strip of the schedule, under the name of its member."""

    view: View
    name: View


def member_entries(style: Style, rows: Sequence[Row]) -> list[Entry]:
    if not rows:
        return []
    name = strip(
        style, [(WIDTH, LEFT)], [style.say("sheet.pieces", name=rows[0].member, count=rows[0].members)], 6
    )
    return [Entry(_row(row, style), name) for row in rows]


def with_totals(entries: Sequence[Entry], totals: View) -> list[Entry]:
    """The totals keep the last row with them, so that they never stand alone under the columns' heads."""
    return [*entries[:-1], Entry(stacked([entries[-1].view, totals], gap=TOTALS_GAP), entries[-1].name)]


def column_of(entries: Sequence[Entry], head: View) -> list[View]:
    strips, name = [head], None
    for entry in entries:
        strips += [entry.view] if entry.name is name else [entry.name, entry.view]
        name = entry.name
    return strips


def _row(row: Row, style: Style) -> View:
    drawn = sketch(row.shape, _SKETCH - 2, 6, SMALL, style.model.project.units)
    figures = str(row.bars_per_member), str(row.count), style.length(row.shape.length)
    cells = "", str(row.shape.diameter), "", *figures, f"{row.total_length_m:.2f}", f"{row.mass_kg:.1f}"
    height = drawn.height + 1
    view = strip(style, _COLUMNS, cells, height)
    view.symbol("bar_mark", (_MARK / 2, -height / 2), {"MARK": row.mark})
    corner = np.array([_MARK + _DIAMETER + 1, 0.5 - height])
    for lines, layer in ((drawn.bar, Layer.BAR), (drawn.guides, Layer.DIMENSION)):
        for line in lines:
            view.line(corner + line, layer)
    for label in drawn.labels:
        base = corner + label.at - axes(label.angle)[1] * drawn.text_height / 2
        view.text(label.text, base, drawn.text_height, angle=label.angle, align=CENTRE)
    return view


def totals_table(rows: Sequence[Row], style: Style) -> View:
    keys = "steel", "diameter", "total_length", "mass_per_metre", "mass"
    heads = [style.say(f"sheet.column_{key}") for key in keys]
    strips = [strip(style, _TOTAL_COLUMNS, heads, 6, SMALL)]
    for t in totals(rows):
        cells = t.steel, str(t.diameter), f"{t.total_length_m:.2f}", f"{t.kg_per_m:.3f}", f"{t.mass_kg:.1f}"
        strips.append(strip(style, _TOTAL_COLUMNS, cells))
    mass = sum(row.mass_kg for row in rows)
    strips.append(
        strip(style, [(140, LEFT), (40, RIGHT)], [style.say("sheet.total_mass"), f"{mass:.1f}"], 7, 3)
    )
    return stacked(strips)
