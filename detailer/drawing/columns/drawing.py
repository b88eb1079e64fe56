"""One column's drawing: its elevation, and beside it the sections and ties."""

from collections.abc import Sequence

import numpy as np
import shapely

from detailer.drawing.annotation import title
from detailer.drawing.cages.details import ties_apart
from detailer.drawing.columns.elevation import column_cage, draw_elevation
from detailer.drawing.columns.heads import head_views
from detailer.drawing.columns.sections import choose_sections, draw_section, section_at, turn_line
from detailer.drawing.freedoms import freedom_lines
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject, by_name
from detailer.drawing.view import View
from detailer.model.bars import Note
from detailer.model.members import Beam, Column, Lift

_GAP = 5  # mm on paper


def column_subjects(style: Style) -> list[Subject]:
    drawings = [_drawing(style, columns) for columns in by_name(style.model.alike(Column))]
    notes = [
        style.say(f"columns.note_{key}") for key in ("zones", "hooks", "sections", "heads", "foundation")
    ]
    return [Subject("columns", style.say("columns.plate"), drawings, notes)]


def _drawing(style: Style, columns: Sequence[Column]) -> Drawing:
    column = columns[0]
    cage = column_cage(column)
    sections, cuts = choose_sections(column, cage)
    view = draw_elevation(style, column, cage, cuts)
    details = [draw_section(style, column, section, name) for name, section in reversed(sections.items())]
    heads = head_views(style, columns)
    _beside(view, [*heads, *details, *ties_apart(style, cage, section_at(column, cage, 0).plane)])
    sizes = " / ".join(dict.fromkeys(_size(style, lift) for lift in column.lifts))
    name = style.say("columns.title", name=column.name, section=sizes)
    lines = [style.say("columns.where", places=", ".join(_place(style, one) for one in columns))]
    if len(columns) > 1:
        lines.append(style.say("columns.drawn", place=style.place(column.place)))
    lines += freedom_lines(style, column.sets)
    lines += _legs_cast_in(style, columns)
    title(view, style.say("sheet.pieces", name=name, count=len(columns)), lines)
    return Drawing(column.name, [view], columns, [Steel.of(columns)])


def _legs_cast_in(style: Style, columns: Sequence[Column]) -> list[str]:
    """Whoever casts a column must know of the beams' bars that reach down into it."""
    found = {column: names for column in columns if (names := _beams_reaching_down(style, column))}
    if not found:
        return []
    beams = ", ".join(dict.fromkeys(name for names in found.values() for name in names))
    places = ", ".join(style.place(column.place) for column in found)
    only = f" {style.say('columns.only_at', places=places)}" if len(found) < len(columns) else ""
    return [style.say("columns.legs_cast_in", beams=beams) + only]


def _beams_reaching_down(style: Style, column: Column) -> list[str]:
    names = []
    for lift in column.lifts:
        for joint in lift.joints:
            for beam in (style.model.by_key[key] for key in joint.beams):
                legs = [bars.corners.reshape(-1, 3) for bars in beam.sets if Note.BELOW_SOFFIT in bars.notes]
                x, y, z = np.vstack([np.empty((0, 3)), *legs]).T
                if (
                    isinstance(beam, Beam)
                    and shapely.contains_xy(lift.plan, x, y)[z < beam.top - beam.h].any()
                ):
                    names.append(beam.name)
    return names


def _place(style: Style, column: Column) -> str:
    turned = turn_line(style, column.lifts[0])
    return style.place(column.place) + (f" ({turned})" if turned else "")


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
