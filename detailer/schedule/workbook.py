"""The schedule as a workbook. Counts and totals are formulas, stored with their values."""

import io
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import cache
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name

from detailer.model.building import Project
from detailer.model.shape import STEEL_DENSITY
from detailer.schedule import tables
from detailer.schedule.heading import notes, project_fields, term
from detailer.schedule.pictures import SKETCH_WIDTH, cell_sketch, png
from detailer.schedule.rows import Row
from detailer.schedule.tables import TOTAL_COLUMNS, Record

COLUMNS = (*tables.COLUMNS[:4], "sketch", *tables.COLUMNS[4:])
CREATED = datetime(2000, 1, 1)  # a fixed date keeps the bytes the same from run to run
HEAD_ROW = 2  # from 0, under the title
PIXELS_PER_MM = 96 / 25.4
A4 = 9

KG_PER_M = f"ROUND(PI()*{{diameter_mm}}^2/4*{STEEL_DENSITY * 1000:g},3)"
ROW_FORMULAS = {
    "count": "={members}*{bars_per_member}",
    "total_length_m": "={count}*{length_mm}/1000",
    "mass_kg": "={total_length_m}*" + KG_PER_M,
}
NUMBER_FORMATS = {"total_length_m": "0.00", "kg_per_m": "0.000", "mass_kg": "0.00"}
CELL = {"border": 1, "align": "center", "valign": "vcenter"}


def schedule_workbook(project: Project, rows: Sequence[Row], warning: str) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": term(project, "title"), "created": CREATED})
        _bars_sheet(_Table(book, project, "bars_sheet", COLUMNS), rows)
        _totals_sheet(_Table(book, project, "totals_sheet", TOTAL_COLUMNS), rows)
        for sheet in book.worksheets() if warning else ():
            sheet.write_string(1, 0, warning, book.add_format({"bold": True, "font_color": "red"}))
    return file.getvalue()


class _Table:
    """A worksheet with a title, frozen headings and its print set-up, filled a line at a time."""

    def __init__(self, book: Workbook, project: Project, name: str, columns: Sequence[str]) -> None:
        self.project, self.columns, self.line = project, columns, HEAD_ROW
        self.style: Any = cache(lambda **properties: book.add_format(properties))
        self.sheet = sheet = book.add_worksheet(term(project, name))
        title = " · ".join(filter(None, (term(project, "title"), project.name, project.number)))
        sheet.write_string(0, 0, title, self.style(bold=True, font_size=14))
        heading = self.style(**CELL, bold=True, text_wrap=True, bg_color="#EBEBEB")
        for index, column in enumerate(columns):
            sheet.write_string(HEAD_ROW, index, term(project, column), heading)
        sheet.set_row(HEAD_ROW, 48)
        sheet.set_paper(A4)
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0, HEAD_ROW)
        sheet.set_footer(f"&R{term(project, 'page')} &P / &N")

    def add(self, record: Record, formulas: Mapping[str, str], bold: bool = False) -> None:
        """A formula names the cells of its own line by their columns, in braces."""
        self.line += 1
        cells = {column: f"{xl_col_to_name(i)}{self.line + 1}" for i, column in enumerate(self.columns)}
        for index, column in enumerate(self.columns):
            value = record.get(column)
            style = self.style(**CELL, bold=bold, num_format=NUMBER_FORMATS.get(column, "General"))
            if column in formulas:
                self.sheet.write_formula(self.line, index, formulas[column].format(**cells), style, value)
            elif isinstance(value, str) and value:
                self.sheet.write_string(self.line, index, _plain(value), style)
            else:
                self.sheet.write(self.line, index, value, style)

    def add_text(self, text: str) -> None:
        """Across the table's width."""
        self.line += 1
        style = self.style(text_wrap=True, valign="top")
        self.sheet.merge_range(self.line, 0, self.line, len(self.columns) - 1, "", style)
        self.sheet.write_string(self.line, 0, text, style)
        self.sheet.set_row(self.line, 15 * (1 + len(text) // 90))


def _plain(text: str) -> str:
    """XlsxWriter takes text between these tags for its own markup."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _span(columns: Sequence[str], column: str, lines: int) -> str:
    """The cells of a column in the first `lines` under the headings."""
    letter = xl_col_to_name(columns.index(column))
    return f"${letter}${HEAD_ROW + 2}:${letter}${HEAD_ROW + 1 + lines}"


def _bars_sheet(table: _Table, rows: Sequence[Row]) -> None:
    sheet, sketch_column = table.sheet, COLUMNS.index("sketch")
    sheet.set_landscape()
    sheet.freeze_panes(HEAD_ROW + 1, 2)
    for index, column in enumerate(COLUMNS):
        width = SKETCH_WIDTH if column == "sketch" else 12 if len(column) == 1 else 19
        sheet.set_column_pixels(index, index, round(width * PIXELS_PER_MM) + 4)
    picture = cache(png)
    for row in rows:
        table.add(tables.row_record(row), ROW_FORMULAS)
        drawn = cell_sketch(row.shape)
        sheet.set_row_pixels(table.line, round(drawn.height * PIXELS_PER_MM) + 4)
        options = {
            "image_data": io.BytesIO(picture(drawn)),
            "description": " + ".join(map(str, row.shape.legs)),
            "object_position": 1,  # hidden with its row by a filter
            "x_offset": 2,
            "y_offset": 2,
        }
        sheet.insert_image(table.line, sketch_column, f"{row.mark}.png", options)
    sheet.autofilter(HEAD_ROW, 0, table.line, len(COLUMNS) - 1)


def _totals_sheet(table: _Table, rows: Sequence[Row]) -> None:
    project = table.project
    table.sheet.freeze_panes(HEAD_ROW + 1, 0)
    table.sheet.set_column(0, len(TOTAL_COLUMNS) - 1, 15)

    def bars(column: str) -> str:
        return f"'{term(project, 'bars_sheet')}'!{_span(COLUMNS, column, len(rows))}"

    of_size = f"{bars('steel')},{{steel}},{bars('diameter_mm')},{{diameter_mm}}"
    formulas = {column: f"=SUMIFS({bars(column)},{of_size})" for column in ("count", "total_length_m")}
    formulas |= {"kg_per_m": f"={KG_PER_M}", "mass_kg": "={total_length_m}*{kg_per_m}"}
    *sizes, grand_total = tables.total_records(rows, term(project, "total"))
    for size in sizes:
        table.add(size, formulas)
    sums = {column: f"=SUM({_span(TOTAL_COLUMNS, column, len(sizes))})" for column in ROW_FORMULAS if sizes}
    table.add(grand_total, sums, bold=True)
    fields = [f"{label}: {value}" for label, value in project_fields(project) if value]
    for text in ("", *fields, "", *notes(project, rows)):
        table.add_text(text)
