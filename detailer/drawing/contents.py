"""The plate that opens the set: the list of plates and the summary of quantities."""

from collections.abc import Sequence

from detailer.drawing.bar_table import totals_table
from detailer.drawing.lettering import SMALL
from detailer.drawing.primitives import CENTRE, LEFT, RIGHT
from detailer.drawing.sheets import Plate
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.tables import heading, stacked, strip
from detailer.drawing.view import View
from detailer.model.members import Member
from detailer.schedule.rows import Row, schedule_rows

_PLATE_COLUMNS = (16, CENTRE), (118, LEFT), (24, CENTRE), (22, RIGHT)
_QUANTITY_COLUMNS = (52, LEFT), (24, RIGHT), (36, RIGHT), (36, RIGHT), (32, RIGHT)
_PLATES_IN_COLUMN = 40


def contents_subject(style: Style, plates: Sequence[Plate]) -> Subject:
    rows = schedule_rows(style.model, {})
    lists = [plates[first : first + _PLATES_IN_COLUMN] for first in range(0, len(plates), _PLATES_IN_COLUMN)]
    steel = stacked([heading(style, style.say("sheet.steel_summary")), totals_table(rows, style)])
    views = [*(_plate_list(style, part) for part in lists), _quantities(style, rows), steel]
    return Subject(
        "contents", style.say("sheet.contents"), [Drawing("", views, style.model.members)], scale=1
    )


def _plate_list(style: Style, plates: Sequence[Plate]) -> View:
    say = style.say
    heads = [say(f"sheet.{key}") for key in ("plate_number", "plate_title", "paper", "column_steel_mass")]
    strips = [heading(style, say("sheet.plate_list")), strip(style, _PLATE_COLUMNS, heads, 6, SMALL)]
    for plate in plates:
        title = f"{plate.title} – {say('sheet.has_errors')}" if plate.errors else plate.title
        mass = f"{sum(row.mass_kg for row in plate.rows):.0f}" if plate.rows else "–"
        strips.append(strip(style, _PLATE_COLUMNS, [plate.number, title, plate.paper, mass]))
    return stacked(strips)


def _quantities(style: Style, rows: Sequence[Row]) -> View:
    say, members = style.say, style.model.members
    heads = [say(f"sheet.column_{key}") for key in ("members", "pieces", "concrete", "steel_mass", "ratio")]
    strips = [heading(style, say("sheet.quantities")), strip(style, _QUANTITY_COLUMNS, heads, 6, SMALL)]
    for kind in dict.fromkeys(member.kind for member in members):
        own = [member for member in members if member.kind == kind]
        cells = _figures(own, [row for row in rows if row.kind == kind])
        strips.append(strip(style, _QUANTITY_COLUMNS, [say(f"sheet.kind_{kind}").capitalize(), *cells]))
    strips.append(strip(style, _QUANTITY_COLUMNS, [say("sheet.total"), *_figures(members, rows)], 7, 3))
    return stacked(strips)


def _figures(members: Sequence[Member], rows: Sequence[Row]) -> list[str]:
    volume, mass = sum(member.volume for member in members) / 1e9, sum(row.mass_kg for row in rows)
    return [str(len(members)), f"{volume:.2f}", f"{mass:.0f}", f"{mass / volume:.0f}" if volume else "–"]
