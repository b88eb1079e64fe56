"""Reads an office's folder: its settings and its title block."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError

from detailer.drawing import library
from detailer.drawing.library import Pen
from detailer.drawing.office import Office
from detailer.drawing.primitives import Layer
from detailer.drawing.title_fields import FIELDS
from detailer.errors import InputError, Problem, errors_in
from detailer.inputs.faults import Fault, one_of, problems_of, quoted
from detailer.inputs.fields import Entry, Name, choice, length, quantity
from detailer.inputs.files import parse_toml, read_file
from detailer.inputs.values import read_name, read_number, read_sides, read_text
from detailer.model.geometry import Point2

SETTINGS, TITLE_DRAWING = "office.toml", "title_block.dxf"
_WEIGHTS = (5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211)
_MOST_NOTES = 40
_FRAME = 30, 20  # what a sheet's margins take of its width and height


def _layer_name(value: object) -> str:
    name = read_name(value)
    if bad := re.search(r'[<>/\\":;?*|=,`^]', name):
        raise Fault(f"CAD does not allow {bad[0]} in a layer's name", "Leave it out")
    if name.casefold() == "defpoints":
        raise Fault("CAD never prints the layer Defpoints", "Choose another name")
    return name


def _weight(value: object) -> float:
    weight = read_number(value)
    if round(weight * 100, 6) not in _WEIGHTS:
        steps = one_of([step / 100 for step in _WEIGHTS if step >= 13])
        raise Fault(f"CAD has no line weight of {weight:g} mm", steps)
    return weight


def _colour(value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, int) or not 1 <= value <= 255:
        raise Fault(f"{quoted(value)} is not a colour", "Give its number in AutoCAD's index, 1 to 255")
    return value


def _dashes(steps: tuple[float, ...]) -> tuple[float, ...]:
    if len(steps) % 2:
        raise Fault("the last dash has no gap", "Give dash, gap, dash, gap in mm, such as [3, 1]")
    return steps


def _sheet(sides: tuple[float, float]) -> Point2:
    if max(sides) < 297:
        raise Fault("the sheet is smaller than A4", "Give its sides in mm, such as [420, 297]")
    return max(sides), min(sides)


class _PenEntry(Entry):
    name: Annotated[str, BeforeValidator(_layer_name)] | None = None
    weight: Annotated[float, BeforeValidator(_weight)] | None = None
    colour: Annotated[int, BeforeValidator(_colour)] | None = None
    dashes: (
        Annotated[list[Annotated[float, length(0.1, 50)]], Field(max_length=12), AfterValidator(_dashes)]
        | None
    ) = None
    grey: Annotated[float, quantity(0, 1, "shares of white")] | None = None


_Notes = Annotated[list[Annotated[str, BeforeValidator(read_text)]], Field(max_length=_MOST_NOTES)]
_Side = Annotated[float, length(210, 5000)]
_Sheet = Annotated[tuple[_Side, _Side], BeforeValidator(read_sides), AfterValidator(_sheet)]


class _NotesEntry(Entry):
    replace: bool = False
    ro: _Notes | None = None
    en: _Notes | None = None


class _TitleEntry(Entry):
    block: Name | None = None
    width: Annotated[float, length(50, 1200)] | None = None
    fields: dict[Name, Annotated[str, choice("field", [*map(str.lower, FIELDS), "none"])]] = {}


class _Settings(Entry):
    diacritics: bool = True
    layers: dict[Annotated[str, choice("layer", [*map(str, Layer)])], _PenEntry] = {}
    sheets: Annotated[dict[Name, _Sheet], Field(max_length=20)] = {}
    notes: _NotesEntry = Field(default_factory=_NotesEntry)
    title_block: _TitleEntry = Field(default_factory=_TitleEntry)


def read_office(folder: Path | None) -> Office:
    """From office.toml and title_block.dxf, of which one may be missing. Raises InputError."""
    if folder is None:
        return Office()
    files = _files(Path(folder))
    with errors_in(files.get(SETTINGS, folder)):
        settings = _settings(files.get(SETTINGS))
        office = _office(settings)
        if TITLE_DRAWING not in files and settings.title_block.model_fields_set:
            raise InputError(Problem("title_block", f"the folder has no {TITLE_DRAWING}", "Put it there"))
    if TITLE_DRAWING in files:
        from detailer.drawing.title_dxf import read_title_block

        own = settings.title_block
        with errors_in(files[TITLE_DRAWING]):
            block = read_title_block(files[TITLE_DRAWING], own.block, own.width, own.fields)
            office = replace(office, title_block=block)
            _check_room(office)
    return office


def _files(folder: Path) -> dict[str, Path]:
    """By their names in lower case, as Windows finds them."""
    fix = f"Name a folder that holds {SETTINGS}, {TITLE_DRAWING} or both"
    try:
        paths = {path.name.lower(): path for path in sorted(folder.iterdir())}
    except OSError as error:
        cause = "this is a file" if folder.is_file() else f"the folder cannot be read ({error.strerror})"
        raise InputError(Problem("", cause, fix), file=str(folder)) from None
    if TITLE_DRAWING not in paths and (drawing := paths.get("title_block.dwg")):
        raise InputError(Problem("", "DWG cannot be read", f"Save it as {TITLE_DRAWING}"), file=str(drawing))
    if not (files := {name: paths[name] for name in (SETTINGS, TITLE_DRAWING) if name in paths}):
        raise InputError(Problem("", "the folder has neither of an office's files", fix), file=str(folder))
    return files


def _settings(path: Path | None) -> _Settings:
    try:
        return _Settings.model_validate(parse_toml(read_file(path)) if path else {})
    except ValidationError as error:
        raise InputError(*problems_of(error)) from None


def _office(settings: _Settings) -> Office:
    pens = dict(Office().pens)
    for key, entry in settings.layers.items():
        changed = replace(pens[Layer(key)], **entry.model_dump(exclude_none=True))
        pens[Layer(key)] = replace(changed, dashes=tuple(changed.dashes))
    if problems := list(_shared_names(pens)):
        raise InputError(*problems)
    sheets = dict(sorted(settings.sheets.items(), key=lambda item: math.prod(item[1])))
    notes = {"ro": settings.notes.ro, "en": settings.notes.en}
    return Office(
        pens,
        sheets or library.sheet_sizes(),
        notes={language: tuple(own) for language, own in notes.items() if own is not None},
        replaces_notes=settings.notes.replace,
        diacritics=settings.diacritics,
    )


def _shared_names(pens: Mapping[Layer, Pen]) -> Iterator[Problem]:
    """One layer in CAD has one pen, and the PDF must print the same."""
    first: dict[str, Layer] = {}
    for layer, pen in pens.items():
        other = first.setdefault(pen.name.casefold(), layer)
        if (pen.weight, pen.colour, pen.dashes) != (
            pens[other].weight,
            pens[other].colour,
            pens[other].dashes,
        ):
            cause = f"{quoted(pen.name)} is also the name of the layer {other}, which has another pen"
            yield Problem(f"layers.{layer}", cause, "Give both one weight, colour and dashes, or two names")


def _check_room(office: Office) -> None:
    (width, height), (long, short) = office.title_block.size, office.largest_sheet
    if width > long - _FRAME[0] or height > (short - _FRAME[1]) / 2:
        cause = (
            f"the title block is {width:.0f} × {height:.0f} mm, too large for a {long:g} × {short:g} sheet"
        )
        raise InputError(Problem("", cause, f"Give its width in mm as title_block.width in {SETTINGS}"))
