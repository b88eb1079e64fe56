"""One column's drawing: its elevation, and beside it the sections and ties."""

from collections.abc import Sequence

import numpy as np
import shapely

from detailer.drawing.annotation import title
from detailer.drawing.cages.details import ties_apart
from detailer.drawing.cages.parts import attach, part_lines, parts_of, tuck
from detailer.drawing.cages.runs import TIES
from detailer.drawing.columns.elevation import column_cage, draw_elevation, floors_of
from detailer.drawing.columns.heads import head_views
from detailer.drawing.columns.sections import choose_sections, draw_section, section_at, turn_line
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.freedoms import freedom_lines
from detailer.drawing.plans.outlines import column_size
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject, by_name
from detailer.drawing.view import View
from detailer.model.bars import Note
from detailer.model.members import Beam, Column

_MARGINS = 80  # mm on paper that the heading and the axis take


def column_subjects(style: Style) -> list[Subject]:
    drawings = [_kept_drawing(style, columns) for columns in by_name(style.model.alike(Column))]
    notes = [
        style.say(f"columns.note_{key}") for key in ("zones", "hooks", "sections", "heads", "foundation")
    ]
    return [Subject("columns", style.say("columns.plate"), drawings, notes)]


def _kept_drawing(style: Style, columns: Sequence[Column]) -> Drawing:
    keys = [
        key for column in columns for lift in column.lifts for joint in lift.joints for key in joint.beams
    ]
    uprights = [bars for column in columns for bars in column.sets if bars.role not in TIES]
    beams = [style.model.by_key[key] for key in keys]
    reads = Reads(columns, concrete=beams, only=[*columns[0].sets, *uprights])
    return kept(reads, _drawing, style, columns, _legs_cast_in(style, columns))


def _drawing(style: Style, columns: Sequence[Column], warnings: Sequence[str]) -> Drawing:
    column = columns[0]
    cage = column_cage(column)
    sections, cuts = choose_sections(column, cage)
    sizes = " / ".join(dict.fromkeys(column_size(style, lift) for lift in column.lifts))
    name = style.say("columns.title", name=column.name, section=sizes)
    lines = [style.say("columns.where", places=", ".join(_place(style, one) for one in columns))]
    if len(columns) > 1:
        lines[-1] += " " + style.say("columns.drawn", place=style.place(column.place))
    lines += [*freedom_lines(style, column.sets), *warnings]
    room = View(style).paper(style.largest_view[1] - _MARGINS)
    parts, views = parts_of(cage, floors_of(column), room), []
    for part in parts:
        own = {height: cut for height, cut in cuts.items() if part.holds(height)}
        view, corner = draw_elevation(style, column, cage, own, part)
        details = head_views(style, columns, part)
        downwards = dict.fromkeys(reversed(own.values()))
        details += [draw_section(style, column, sections[cut], cut) for cut in downwards]
        details += ties_apart(style, cage, section_at(column, cage, 0).plane, part)
        heading = style.say("sheet.pieces", name=name, count=len(columns))
        title(view, heading, [*part_lines(view, parts, part), *lines])
        attach(view, tuck(view, details, corner), under=False)
        views.append(view)
    return Drawing(column.name, views, columns, [Steel.of(columns)])


def _legs_cast_in(style: Style, columns: Sequence[Column]) -> list[str]:
    """Whoever casts a column must know of the beams' bars that reach down into it.

    They are given by level, as the beams' names change when a beam's other bars do.
    """
    places: dict[str, list[str]] = {}
    for column in columns:
        if levels := ", ".join(map(style.level, _beams_reaching_down(style, column))):
            places.setdefault(levels, []).append(style.place(column.place))
    if not places:
        return []
    where = [
        levels if len(own) == len(columns) else f"{levels} ({', '.join(own)})"
        for levels, own in places.items()
    ]
    return [style.say("columns.legs_cast_in", levels="; ".join(where))]


def _beams_reaching_down(style: Style, column: Column) -> list[float]:
    """Their levels."""
    levels = set()
    for lift in column.lifts:
        for joint in lift.joints:
            for beam in (style.model.by_key[key] for key in joint.beams):
                legs = [bars.corners.reshape(-1, 3) for bars in beam.sets if Note.BELOW_SOFFIT in bars.notes]
                x, y, z = np.vstack([np.empty((0, 3)), *legs]).T
                if (
                    isinstance(beam, Beam)
                    and shapely.contains_xy(lift.plan, x, y)[z < beam.top - beam.h].any()
                ):
                    levels.add(beam.top)
    return sorted(levels)


def _place(style: Style, column: Column) -> str:
    turned = turn_line(style, column)
    return style.place(column.place) + (f" ({turned})" if turned else "")
