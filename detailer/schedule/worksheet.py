"""A table on a worksheet: title, frozen headings and print set-up, filled a line at a time."""

import io
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from detailer.model.shape import Shape
from detailer.schedule.heading import term
from detailer.schedule.pictures import SKETCH_WIDTH, picture_of
from detailer.schedule.schedule import Schedule
from detailer.schedule.tables import Record

HEAD_ROW = 2  # from 0, under the title and the warnings
PIXELS_PER_MM = 96 / 25.4
LINE = 20  # pixels
LETTER = 1.9  # mm, on average
A4 = 9
UPRIGHT_WIDTH = 230  # mm of columns that still read well on an upright page

WIDTHS = {"sketch": SKETCH_WIDTH, "cuts": 150, "used_in": 48, "storey": 42, "kind": 22, "stock_mm": 22}  # mm
WIDTHS |= dict.fromkeys(("mass_kg", "order_kg", "total_length_m", "steel"), 24)
NUMBER_FORMATS = {"total_length_m": "0.00", "kg_per_m": "0.000", "mass_kg": "0.00", "least_bars": "0.00"}
NUMBER_FORMATS |= dict.fromkeys(("order_kg", "offcut_kg", "offcut_percent"), "0.0")
NUMBER_KEYS = ("mark", "diameter_mm", "stock_mm")
CELL = {"border": 1, "align": "center", "valign": "vcenter", "text_wrap": True}


class Table:
    def __init__(
        self, book: Workbook, schedule: Schedule, name: str, title: str, columns: Sequence[str]
    ) -> None:
        self.project = project = schedule.project
        self.columns, self.line, self.last = columns, -1, HEAD_ROW + 1
        self.widths = [WIDTHS.get(column, 12 if len(column) == 1 else 19) for column in columns]
        self.style: Any = cache(lambda **properties: book.add_format(properties))
        self.letters = {column: xl_col_to_name(index) for index, column in enumerate(columns)}
        formats = [NUMBER_FORMATS.get(column, "General") for column in columns]
        self._styles = cache(lambda bold: [self.style(**CELL, bold=bold, num_format=own) for own in formats])
        self.sheet = sheet = book.add_worksheet(term(project, name))
        for index, width in enumerate(self.widths):
            sheet.set_column_pixels(index, index, round(width * PIXELS_PER_MM) + 4)
        revision = project.revision and f"{term(project, 'revision')} {project.revision}"
        heads = term(project, title), project.name, project.number, revision
        self.add_text(" · ".join(filter(None, heads)), bold=True, font_size=13)
        self.add_text(" ".join(schedule.warnings), bold=True, font_color="red")
        self._add_headings()
        sheet.freeze_panes(HEAD_ROW + 1, 2 if "sketch" in columns else 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})  # shape codes and names
        sheet.set_paper(A4)
        if sum(self.widths) > UPRIGHT_WIDTH:
            sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0, HEAD_ROW)
        sheet.set_footer(f"&L&A&R{term(project, 'page')} &P / &N")

    def _add_headings(self) -> None:
        self.line += 1
        style = self.style(**CELL, bold=True, bg_color="#EBEBEB")
        for index, column in enumerate(self.columns):
            self.sheet.write_string(self.line, index, term(self.project, column), style)
        self.sheet.set_row(self.line, 48)

    def add(self, record: Record, formulas: Mapping[str, str], shape: Shape | None = None) -> None:
        """A formula names the cells of its own line by their columns, in braces."""
        if mark := record.get("mark"):  # as a number, so that 10 sorts after 9
            record = {**record, "mark": int(mark)}
        self._write(record, formulas, bold=False)
        self.last = self.line
        height = self._height(record)
        if shape:
            height = max(height, round(picture_of(shape).height * PIXELS_PER_MM) + 4)
            options = {
                "image_data": io.BytesIO(picture_of(shape).png),
                "description": " + ".join(map(str, shape.legs)),
                "object_position": 1,  # hidden with its row by a filter
                "x_offset": 2,
                "y_offset": 2,
            }
            self.sheet.insert_image(self.line, self.columns.index("sketch"), "sketch.png", options)
        self.sheet.set_row_pixels(self.line, height)

    def add_total(self, record: Record, formulas: Mapping[str, str]) -> None:
        self._write(record, formulas if self.line > HEAD_ROW else {}, bold=True)
        self.sheet.set_row_pixels(self.line, self._height(record))

    def add_filter(self, records: Sequence[Record], summed: Sequence[str]) -> None:
        """With totals of the lines that it shows. An empty line keeps them out of the filter."""
        self.sheet.autofilter(HEAD_ROW, 0, self.last, len(self.columns) - 1)
        self.line = self.last + 1
        sums: Record = {column: sum(float(record[column] or 0) for record in records) for column in summed}
        formulas = {column: f"=SUBTOTAL(109,{self.span(column)})" for column in summed}
        self.add_total({self.columns[0]: term(self.project, "shown_total"), **sums}, formulas)

    def add_text(self, text: str, **look: object) -> None:
        """Across the table's width."""
        self.line += 1
        style = self.style(text_wrap=True, valign="top", **look)
        self.sheet.merge_range(self.line, 0, self.line, len(self.columns) - 1, "", style)
        if text:
            self.sheet.write_string(self.line, 0, _plain(text), style)
        scale = 1.25 if look else 1
        self.sheet.set_row_pixels(self.line, round(LINE * scale * _lines(text, sum(self.widths) / scale)))

    def span(self, column: str) -> str:
        """A column's cells in the lines added so far."""
        letter = self.letters[column]
        return f"${letter}${HEAD_ROW + 2}:${letter}${self.last + 1}"

    def sum_of(self, column: str, *same: str) -> str:
        """For another sheet: the sum of a column where others match that sheet's line.

        SUMIFS would read a `*` or `>` in a user's text as a pattern.
        LibreOffice's EXACT matches no numbers, so those are compared with `=`.
        """
        sheet = quote_sheetname(self.sheet.name)
        matches = ""
        for key in same:
            cells, wanted = f"{sheet}!{self.span(key)}", f"{{{key}}}"
            matches += f"--({cells}={wanted})," if key in NUMBER_KEYS else f"--EXACT({cells},{wanted}),"
        return f"=SUMPRODUCT({matches}{sheet}!{self.span(column)})"

    def _height(self, record: Record) -> int:
        cells = zip(map(record.get, self.columns), self.widths, strict=True)
        return LINE * max((_lines(text, width) for text, width in cells if isinstance(text, str)), default=1)

    def _write(self, record: Record, formulas: Mapping[str, str], bold: bool) -> None:
        self.line += 1
        cells = {column: f"{letter}{self.line + 1}" for column, letter in self.letters.items()}
        for index, (column, style) in enumerate(zip(self.columns, self._styles(bold), strict=True)):
            value = record.get(column)
            if column in formulas:
                self.sheet.write_formula(self.line, index, formulas[column].format(**cells), style, value)
            elif isinstance(value, str) and value:
                self.sheet.write_string(self.line, index, _plain(value), style)
            else:
                self.sheet.write(self.line, index, value, style)


def _lines(text: str, width: float) -> int:
    return 1 + int(len(text) * LETTER // width)


def _plain(text: str) -> str:
    """XlsxWriter takes text between these tags for its own markup."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
