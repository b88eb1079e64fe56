"""One column's drawing: its elevation, and beside it the sections and ties."""

from collections.abc import Sequence

from detailer.drawing.annotation import title
from detailer.drawing.cages.details import ties_apart
from detailer.drawing.columns.elevation import column_cage, draw_elevation
from detailer.drawing.columns.sections import choose_sections, draw_section, section_at, turn_line
from detailer.drawing.freedoms import freedom_lines
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject
from detailer.drawing.view import View
from detailer.model.members import Column, Lift

_GAP = 5  # mm on paper


def column_subjects(style: Style) -> list[Subject]:
    drawings = [_drawing(style, columns) for columns in style.model.alike(Column).values()]
    notes = [style.say(f"columns.note_{key}") for key in ("zones", "hooks", "foundation")]
    return [Subject("columns", style.say("columns.plate"), drawings, [*notes, style.say("sheet.note_crank")])]


def _drawing(style: Style, columns: Sequence[Column]) -> Drawing:
    column = columns[0]
    cage = column_cage(column)
    sections, cuts = choose_sections(column, cage)
    view = draw_elevation(style, column, cage, cuts)
    details = [draw_section(style, column, section, name) for name, section in reversed(sections.items())]
    _beside(view, [*details, *ties_apart(style, cage, section_at(column, cage, 0).plane)])
    sizes = " / ".join(dict.fromkeys(_size(style, lift) for lift in column.lifts))
    name = style.say("columns.title", name=column.name, section=sizes)
    lines = [style.say("columns.where", places=", ".join(_place(style, one) for one in columns))]
    if len(columns) > 1:
        lines.append(style.say("columns.drawn", place=column.place))
    lines += freedom_lines(style, column.sets)
    title(view, style.say("sheet.pieces", name=name, count=len(columns)), lines)
    return Drawing(column.name, [view], columns, [Steel.of(columns)])


def _place(style: Style, column: Column) -> str:
    turned = turn_line(style, column.lifts[0])
    return f"{column.place} ({turned})" if turned else column.place


def _size(style: Style, lift: Lift) -> str:
    return f"Ø{style.size(lift.b)}" if lift.circular else style.section(lift.b, lift.h)


def _beside(view: View, details: Sequence[View]) -> None:
    """Down the right of the elevation, in as many files as they need."""
    _, bottom, right, top = view.bounds
    x, y = right + view.paper(_GAP), top
    for detail in details:
        if y < top and y - view.paper(detail.size[1]) < bottom - view.paper(2 * _GAP):
            x, y = view.bounds[2] + view.paper(_GAP), top
        view.inset(detail, (x, y))
        y -= view.paper(detail.size[1] + _GAP)
