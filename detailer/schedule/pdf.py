"""The schedule for print, on A4. Each mark is sketched once, and the other lists refer to it."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from itertools import groupby
from pathlib import Path

from detailer.model.building import Project
from detailer.printing import FONT_FAMILY, print_pdf
from detailer.schedule.cutting.plan import CuttingPlan
from detailer.schedule.cutting.tables import ORDER_COLUMNS, order_records
from detailer.schedule.heading import from_coil, kind_name, notes, project_fields, term, too_long
from detailer.schedule.parts import Part
from detailer.schedule.pictures import SKETCH_WIDTH, picture_of
from detailer.schedule.rows import Row, totals
from detailer.schedule.schedule import Schedule
from detailer.schedule.tables import TOTAL_COLUMNS, Record, printed, total_records
from detailer.wording import Wording

DECIMALS = {"total_length_m": 2, "kg_per_m": 3, "mass_kg": 2, "least_bars": 2}
DECIMALS |= {"order_kg": 1, "offcut_kg": 1, "offcut_percent": 1}
WORDS = (
    *("title", "totals", "total", "notes", "page", "contents", "order", "storey_masses", "storey", "sheet"),
    *("by_mark", "by_storey", "by_plate", "by_member", "cutting", "note_storeys", "note_cutting"),
    *("mark", "steel", "diameter_mm", "sketch", "shape_and_mandrel", "length_and_cut", "length_mm", "count"),
    *("total_length_m", "mass_kg", "used_in", "pattern", "bars", "drawn_cuts", "offcut_mm"),
)
MOST_NAMES = 12  # of members beside a mark

Data = dict[str, object]


def schedule_pdf(schedule: Schedule) -> bytes:
    project, rows, marks = schedule.project, schedule.rows, schedule.marks
    data = {
        "font": FONT_FAMILY,
        "language": project.language,
        "sketch_width": SKETCH_WIDTH,
        "words": {key: term(project, key) for key in WORDS},
        "running_head": " · ".join(filter(None, (project.name, project.number))),
        "issue": [pair for pair in project_fields(project)[-2:] if pair[1]],
        "warnings": schedule.warnings,
        "fields": project_fields(project),
        "notes": notes(project, rows),
        "totals": _table(project, TOTAL_COLUMNS, total_records(rows, term(project, "total"))),
        "order": _table(project, ORDER_COLUMNS, order_records(schedule.cutting, term(project, "total"))),
        "storey_masses": _storey_masses(schedule),
        "marks": [_mark(row, record) for row, record in marks],
        "storeys": _storeys(project, schedule.storeys),
        "drawn": bool(schedule.plates),
        "plates": [
            _part(part, lambda row: _member(project, row))
            for part in schedule.plates or [Part(term(project, "whole_building").capitalize(), tuple(rows))]
        ],
        "cutting": [_cutting(project, plan) for plan in schedule.cutting],
    }
    pictures = {f"{row.mark}.svg": picture_of(row.shape).svg for row, _ in marks}
    template = Path(__file__).with_name("schedule.typ").read_text(encoding="utf-8")
    return print_pdf(template, data, pictures, tagged=False)


def _table(project: Project, columns: Sequence[str], records: Sequence[Record]) -> list[list[str]]:
    """Headings, lines, total."""
    lines = ([printed(record, column, DECIMALS) for column in columns] for record in records)
    return [[term(project, column) for column in columns], *lines]


def _storey_masses(schedule: Schedule) -> list[list[str]]:
    diameters = sorted({row.shape.diameter for row in schedule.rows})
    total = term(schedule.project, "total")
    lines = [[term(schedule.project, "storey"), *(f"Ø{diameter}" for diameter in diameters), total]]
    for part in (*schedule.storeys, Part(total, tuple(schedule.rows))):
        masses = [sum(row.mass_kg for row in part.rows if row.shape.diameter == d) for d in diameters]
        lines.append([part.name, *(f"{mass:.1f}" if mass else "–" for mass in (*masses, part.mass_kg))])
    return lines


def _mark(row: Row, record: Record) -> dict[str, str]:
    cells = {column: printed(record, column, DECIMALS) for column in record}
    if len(names := cells["used_in"].split(", ")) > MOST_NAMES:
        cells["used_in"] = ", ".join([*names[:MOST_NAMES], "…"])
    return cells | {"shape": str(row.code), "mandrel": f"D={row.shape.mandrel}" if row.shape.turns else ""}


def _member(project: Project, row: Row) -> str:
    name = f"{kind_name(project, row.kind)} {row.member}"
    return Wording(project.language)("schedule.pieces", name=name, count=row.members)


def _storeys(project: Project, storeys: Sequence[Part]) -> list[Data]:
    """A storey that repeats a lower one refers to it."""
    first: dict[object, Part] = {}
    parts = []
    for storey in storeys:
        lower = first.setdefault(tuple((row.kind, row.mark, row.count) for row in storey.rows), storey)
        part = _part(storey, lambda row: kind_name(project, row.kind))
        if lower is not storey:
            part |= {"title": Wording(project.language)("schedule.same_as", name=lower.name), "groups": []}
        parts.append(part)
    return parts


def _part(part: Part, group_of: Callable[[Row], str]) -> Data:
    groups = []
    for name, members in groupby(part.rows, group_of):
        rows = list(members)
        lines = [
            [row.mark, *map(str, (row.shape.diameter, row.shape.length, row.count)), f"{row.mass_kg:.1f}"]
            for row in rows
        ]
        groups.append({"name": name, "mass": f"{sum(row.mass_kg for row in rows):.1f}", "lines": lines})
    return {
        "name": part.name,
        "title": part.title,
        "mass": f"{part.mass_kg:.1f}",
        "sizes": [[f"{size.steel} Ø{size.diameter}", f"{size.mass_kg:.1f}"] for size in totals(part.rows)],
        "groups": groups,
    }


def _cutting(project: Project, plan: CuttingPlan) -> Data:
    say = Wording(project.language)
    bars = say("schedule.plan_title", stock=f"{plan.stock / 1000:g}", bars=plan.bars)
    return {
        "title": f"Ø{plan.diameter} {plan.steel} · {bars}",
        "figures": say("schedule.plan_figures", order=f"{plan.order_kg:.1f}", offcut=f"{plan.offcut_kg:.1f}"),
        "stock": plan.stock,
        "too_long": too_long(project, [plan]),
        "coil": from_coil(project, plan),
        "patterns": [{**asdict(pattern), "offcut": plan.stock - pattern.used} for pattern in plan.patterns],
    }
