"""The plate that opens the set: the list of plates and the summary of quantities."""

from collections import Counter
from collections.abc import Sequence

from detailer.drawing.bar_table import totals_table
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.lettering import SMALL
from detailer.drawing.mesh_table import mesh_table
from detailer.drawing.primitives import CENTRE, LEFT, RIGHT
from detailer.drawing.sheets import Plate
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.tables import WIDTH, heading, stacked, strip
from detailer.drawing.takeoff import Quantity, quantities
from detailer.drawing.view import View
from detailer.schedule.meshes import mesh_rows
from detailer.schedule.parts import by_storey, storey_name
from detailer.schedule.rows import Row, schedule_rows

_REVISION = 15  # the width of its column
_PLATE_COLUMNS = (14, CENTRE), (80, LEFT), (38, CENTRE), (17, CENTRE), (16, RIGHT), (_REVISION, CENTRE)
_QUANTITY_COLUMNS = (52, LEFT), (16, RIGHT), (30, RIGHT), (30, RIGHT), (30, RIGHT), (22, RIGHT)
_STOREY_COLUMNS = (36, LEFT), (32, CENTRE), *_QUANTITY_COLUMNS[2:]
_FIGURES = "concrete", "formwork", "steel_mass", "ratio"
_PLATES_IN_COLUMN = 24


def contents_subject(style: Style, plates: Sequence[Plate]) -> Subject:
    rows = schedule_rows(style.model, {})
    lists = [plates[first : first + _PLATES_IN_COLUMN] for first in range(0, len(plates), _PLATES_IN_COLUMN)]
    steel = stacked([heading(style, style.say("sheet.steel_summary")), totals_table(rows, style)])
    found = kept(Reads(concrete=style.model.members), _quantities, style)
    views = [_plate_list(style, part) for part in lists]
    views += [_by_kind(style, found, rows), _by_storey(style, found, rows), steel]
    if meshes := mesh_rows(style.model):
        views.append(mesh_table(style, meshes, wide=True))
    topic = "jackets" if style.model.jacketing else "sheet"
    drawing, notes = Drawing("", views, style.model.members), [style.say(f"{topic}.note_quantities")]
    return Subject("contents", style.say("sheet.contents"), [drawing], notes, scale=1)


def _quantities(style: Style) -> list[Quantity]:
    return quantities(style.model) if style.model.members else []


def _plate_list(style: Style, plates: Sequence[Plate]) -> View:
    say = style.say
    keys = "plate_number", "plate_title", "scale", "paper", "column_steel_mass", "revision"
    heads = [say(f"sheet.{key}") for key in keys]
    strips = [heading(style, say("sheet.plate_list")), strip(style, _PLATE_COLUMNS, heads, 6, SMALL)]
    for plate in plates:
        title = f"{plate.title} – {say('sheet.has_errors')}" if plate.errors else plate.title
        mass = f"{sum(row.mass_kg for row in plate.rows):.0f}" if plate.rows else "–"
        row = strip(style, _PLATE_COLUMNS, [plate.number, title, plate.scales, plate.paper, mass, ""])
        revision = style.model.project.revision.strip() or "–"
        row.stamp(revision, (WIDTH - _REVISION / 2, -row.size[1] / 2), _REVISION)
        strips.append(row)
    return stacked(strips)


def _by_kind(style: Style, found: Sequence[Quantity], rows: Sequence[Row]) -> View:
    say, members = style.say, style.model.members
    heads = [say(f"sheet.column_{key}") for key in ("members", "pieces", *_FIGURES)]
    strips = [heading(style, say("sheet.quantities")), strip(style, _QUANTITY_COLUMNS, heads, 6, SMALL)]
    for kind, count in Counter(member.kind for member in members).items():
        cells = _figures(
            [own for own in found if own.kind == kind], [row for row in rows if row.kind == kind]
        )
        name = say(f"sheet.kind_{kind}").capitalize()
        strips.append(strip(style, _QUANTITY_COLUMNS, [name, str(count), *cells]))
    total = say("sheet.total"), str(len(members)), *_figures(found, rows)
    return stacked([*strips, strip(style, _QUANTITY_COLUMNS, total, 7, 3)])


def _by_storey(style: Style, found: Sequence[Quantity], rows: Sequence[Row]) -> View:
    """The storeys are those of the schedule, under its names."""
    say, steel = style.say, {part.name: part.rows for part in by_storey(style.model)}
    heads = [say(f"sheet.column_{key}") for key in ("storey", "heights", *_FIGURES)]
    strips = [heading(style, say("sheet.by_storey")), strip(style, _STOREY_COLUMNS, heads, 6, SMALL)]
    for storey in range(len(style.model.levels) + 1 if found else 0):
        name, own = storey_name(style.model, storey), [own for own in found if own.storey == storey]
        if own or name in steel:
            cells = [name, _heights(style, storey), *_figures(own, steel.get(name, ()))]
            strips.append(strip(style, _STOREY_COLUMNS, cells))
    return stacked(
        [*strips, strip(style, _STOREY_COLUMNS, [say("sheet.total"), "", *_figures(found, rows)], 7, 3)]
    )


def _heights(style: Style, storey: int) -> str:
    """The other plates know a floor by its level, not by its name."""
    levels = ["", *map(style.level, style.model.levels.values()), ""]
    return " … ".join(levels[storey : storey + 2]).strip()


def _figures(found: Sequence[Quantity], rows: Sequence[Row]) -> list[str]:
    volume, area = sum(own.concrete for own in found), sum(own.formwork for own in found)
    mass = sum(row.mass_kg for row in rows) + sum(own.meshes for own in found)
    if not volume:
        return ["–", "–", f"{mass:.0f}", "–"]
    return [f"{volume:.2f}", f"{area:.1f}", f"{mass:.0f}", f"{mass / volume:.0f}"]
