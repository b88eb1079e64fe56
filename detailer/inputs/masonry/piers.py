"""Reads a table of piers, with its headings in Romanian or English."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from detailer.errors import InputError, Problem, errors_in
from detailer.inputs.faults import Fault, quoted
from detailer.inputs.masonry.sheets import Cell, decimal_mark, number_in, read_sheets
from detailer.inputs.values import MM_PER_UNIT, Choice
from detailer.wording import plain

_HEADINGS = {
    "id": "id|name|pier|nume|spalet|montant|element|perete",
    "direction": "direction|dir|directia|directie",
    "thickness": "thickness|t|grosime|grosimea",
    "length": "length|l|lw|lungime|lungimea",
    "x": "x",
    "y": "y",
    "area": "tributary area|area|aria aferenta|arie aferenta|aria",
    "axial": "axial force|axial|n|ned|forta axiala",
}
_REQUIRED = "direction", "thickness", "length"
_UNITS: dict[str, Mapping[str, float]] = {
    **dict.fromkeys(("thickness", "length", "x", "y"), MM_PER_UNIT),
    "area": {"m2": 1e6, "mp": 1e6},
    "axial": {"kn": 1e3, "n": 1, "dan": 10, "t": 1e4, "tf": 1e4},
}
_RANGES = {
    "thickness": (100, 2000),
    "length": (200, 100_000),
    "x": (-1e6, 1e6),
    "y": (-1e6, 1e6),
    "area": (0, 1e9),
    "axial": (100, 1e8),
}
_DIRECTION = Choice(
    "direction", ("x", "y"), {"L": "x", "T": "y", "longitudinal": "x", "transversal": "y", "transverse": "y"}
)


@dataclass(frozen=True)
class PierRow:
    """N and mm."""

    name: str
    axis: int
    thickness: float
    length: float
    place: tuple[float | None, float | None]  # the one across its axis is known
    area: float | None
    axial: float | None


@dataclass(frozen=True)
class _Column:
    index: int
    unit: str


def read_piers(path: Path) -> list[PierRow]:
    with errors_in(path):
        rows, start, columns = _table(read_sheets(path))
        body = [
            (number, {key: row[own.index] if own.index < len(row) else "" for key, own in columns.items()})
            for number, row in enumerate(rows[start + 1 :], start + 2)
        ]
        body = [(number, _bare(own, columns)) for number, own in body if _is_pier(own)]
        mark = decimal_mark(own[key] for _, own in body for key in own if key in _UNITS)
        factors = _factors(columns, [own["thickness"] for _, own in body], mark)
        piers, problems = [], list[Problem]()
        for number, cells in body:
            if pier := _pier(number, cells, factors, mark, problems):
                piers.append(pier)
        if problems := problems or list(_of_table(piers)):
            raise InputError(*problems)
        return piers


def _table(readings: Sequence[list[list[Cell]]]) -> tuple[list[list[Cell]], int, dict[str, _Column]]:
    """The first row that has the headings, with whatever stands above it left out."""
    found = [(rows, n, _columns(row)) for rows in readings for n, row in enumerate(rows[:50])]
    rows, start, columns = max(found, key=lambda own: len(own[2]), default=([], 0, {}))
    missing = [key for key in _REQUIRED if key not in columns]
    missing += ["axial force or tributary area"] * (not {"axial", "area"} & set(columns))
    if missing:
        fix = "Use the headings id, direction, thickness_m, length_m, x_m, y_m, area_m2 and axial_force_kN"
        raise InputError(Problem("", f"no column is headed {', '.join(missing)}", fix))
    rows = _with_units(rows, start)
    columns = _columns(rows[start])
    for cell in () if "axial" in columns else rows[start]:
        if _letters(cell).startswith(("axial", "fortaaxiala")):
            cause = f"the heading {quoted(cell)} is not understood"
            raise InputError(Problem(f"row {start + 1}", cause, 'Write "axial force (kN)", or another name'))
    for key, own in columns.items():
        if others := [
            n
            for n, cell in enumerate(rows[start])
            if n > own.index and key != "id" and key in _columns([cell])
        ]:
            cause = f"columns {own.index + 1} and {others[0] + 1} both give the {key}"
            raise InputError(Problem(f"row {start + 1}", cause, "Rename or remove one"))
    return rows, start, columns


def _columns(row: Sequence[Cell]) -> dict[str, _Column]:
    columns: dict[str, _Column] = {}
    for index, cell in enumerate(row):
        words = _letters(cell)
        for key, names in _HEADINGS.items():
            if found := re.fullmatch(
                f"(?:{names.replace(' ', '')})({'|'.join(_UNITS.get(key, ['']))})?", words
            ):
                columns.setdefault(key, _Column(index, found[1] or ""))
    return columns


def _letters(cell: Cell) -> str:
    return re.sub(r"[^a-z0-9]", "", plain(str(cell)).lower())


def _with_units(rows: list[list[Cell]], start: int) -> list[list[Cell]]:
    """A row of units under the headings joins them."""
    units = {unit for own in _UNITS.values() for unit in own}
    below = [_letters(cell) for row in rows[start + 1 : start + 2] for cell in row]
    if not (units & set(below) and set(below) <= {"", *units}):
        return rows
    headings = [
        f"{cell} {unit}" if _columns([f"{cell} {unit}"]) else cell
        for cell, unit in zip_longest(rows[start], below, fillvalue="")
    ]
    return [*rows[:start], headings, [], *rows[start + 2 :]]


def _is_pier(cells: dict[str, Cell]) -> bool:
    """Not a blank row, a caption or a total."""
    is_total = re.match(r"total|sum|Σ", str(cells.get("id", "")), re.IGNORECASE)
    return bool(cells["direction"] != "" or (cells["thickness"] != "" and not is_total))


def _bare(cells: dict[str, Cell], columns: dict[str, _Column]) -> dict[str, Cell]:
    """Without the column's own unit after a number."""
    return {
        key: re.sub(rf"(?<=\d) ?{columns[key].unit}$", "", own.replace("²", "2"), flags=re.IGNORECASE)
        if isinstance(own, str) and columns[key].unit
        else own
        for key, own in cells.items()
    }


def _factors(columns: dict[str, _Column], thicknesses: Sequence[Cell], mark: str) -> dict[str, float]:
    """Lengths with no unit are in metres if no wall is 2 thick, and in mm if none is under 100."""
    usual = {"area": "m2", "axial": "kn"}
    if bare := [key for key in _UNITS if key in columns and key not in usual and not columns[key].unit]:
        sizes = [own for own in (_size(cell, mark) for cell in thicknesses) if own]
        unit = "m" if max(sizes, default=0) < 2 else "mm" if min(sizes) >= 100 else ""
        if not unit or columns["thickness"].unit:
            fix = 'Add it to each heading, as in "length (m)"'
            raise InputError(Problem("", f"the unit of {', '.join(bare)} is not given", fix))
        usual |= dict.fromkeys(bare, unit)
    return {key: _UNITS[key][own.unit or usual[key]] for key, own in columns.items() if key in _UNITS}


def _size(cell: Cell, mark: str) -> float:
    try:
        return number_in(cell, mark)
    except Fault:
        return 0  # its own row reports it


def _pier(
    number: int, cells: dict[str, Cell], factors: dict[str, float], mark: str, problems: list[Problem]
) -> PierRow | None:
    values, before = dict[str, float](), len(problems)
    for key, cell in cells.items():
        try:
            if key == "direction":
                values[key] = "xy".index(_DIRECTION(str(cell)))
            elif key in factors and cell not in ("", "-", "–"):
                values[key] = _within(key, number_in(cell, mark), factors[key])
        except Fault as fault:
            problems.append(Problem(f"row {number}, {key}", fault.cause, fault.fix))
    if len(problems) > before:
        return None
    axis = int(values["direction"])
    lacking = [key for key in ("thickness", "length", "yx"[axis]) if key not in values]
    if lacking := lacking + ["axial force or tributary area"] * (not {"axial", "area"} & set(values)):
        fix = "Fill it in. A formula counts only if the workbook was saved with its value"
        problems.append(Problem(f"row {number}", f"the pier has no {' and no '.join(lacking)}", fix))
        return None
    name = cells.get("id", "")
    return PierRow(
        f"{name:g}" if isinstance(name, float) else name or str(number),
        axis,
        values["thickness"],
        values["length"],
        (values.get("x"), values.get("y")),
        values.get("area"),
        values.get("axial"),
    )


def _within(key: str, figure: float, factor: float) -> float:
    least, most = _RANGES[key]
    if not least <= figure * factor <= most:
        raise Fault(
            f"{figure:g} is out of range",
            f"Give {least / factor:g} to {most / factor:g}, or correct the heading's unit",
        )
    return round(figure * factor, 6)


def _of_table(piers: Sequence[PierRow]) -> Iterator[Problem]:
    if not piers:
        yield Problem("", "the table has headings and no pier", "Give a row for each pier")
        return
    for name, count in Counter(own.name for own in piers).items():
        if count > 1:
            yield Problem("id", f"{count} piers are named {quoted(name)}", "Give each a name of its own")
    lines = [{own.place[1 - axis] for own in piers if own.axis == axis} for axis in (0, 1)]
    for axis in (axis for axis in (0, 1) if not lines[axis]):
        yield Problem("direction", f"no pier runs along {'xy'[axis]}", "Give the piers of both directions")
    if list(map(len, lines)) == [1, 1]:
        yield Problem("", "the piers lie on two lines, which cannot stop the floor turning", "Check x and y")
