"""The schedule for print, on A4."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from detailer.model.building import Project
from detailer.printing import FONT_FAMILY, print_pdf
from detailer.schedule.heading import notes, project_fields, term
from detailer.schedule.pictures import SKETCH_WIDTH, cell_sketch, svg
from detailer.schedule.rows import Row
from detailer.schedule.tables import TOTAL_COLUMNS, printed, row_record, total_records

DECIMALS = {"total_length_m": 2, "kg_per_m": 3, "mass_kg": 2}
HEADINGS = (
    *("mark", "steel", "diameter_mm", "sketch", "shape_and_mandrel", "length_and_cut"),
    *("members", "bars_per_member", "count", "total_length_m", "mass_kg", "sheet"),
)


def schedule_pdf(project: Project, rows: Sequence[Row], warning: str) -> bytes:
    totals = total_records(rows, term(project, "total"))
    data = {
        "font": FONT_FAMILY,
        "language": project.language,
        "sketch_width": SKETCH_WIDTH,
        "words": {key: term(project, key) for key in ("title", "totals", "total", "notes", "page")},
        "running_head": " · ".join(filter(None, (project.name, project.number))),
        "issue": [pair for pair in project_fields(project)[-2:] if pair[1]],
        "warning": warning,
        "fields": project_fields(project),
        "notes": notes(project, rows),
        "total_headings": [term(project, column) for column in TOTAL_COLUMNS],
        "totals": [[printed(record, column, DECIMALS) for column in TOTAL_COLUMNS] for record in totals],
        "headings": [term(project, column) for column in HEADINGS],
        "members": [_member(project, list(own)) for _, own in groupby(rows, lambda row: row.member)],
    }
    shapes = {row.mark: row.shape for row in rows}
    pictures = {f"{mark}.svg": svg(cell_sketch(shape)) for mark, shape in shapes.items()}
    return print_pdf(Path(__file__).with_name("schedule.typ").read_text(encoding="utf-8"), data, pictures)


def _member(project: Project, rows: list[Row]) -> dict[str, object]:
    return {
        "title": f"{term(project, rows[0].kind)} {rows[0].member}",
        "mass": f"{sum(row.mass_kg for row in rows):.2f}",
        "rows": [_cells(row) for row in rows],
    }


def _cells(row: Row) -> dict[str, str]:
    record = row_record(row)
    cells = {column: printed(record, column, DECIMALS) for column in record}
    return cells | {"shape": str(row.code), "mandrel": f"D={row.shape.mandrel}" if row.shape.turns else ""}
