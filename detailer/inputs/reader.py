"""Reads design results, and reports all that is wrong with them at once."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from detailer.errors import InputError, Problem
from detailer.inputs.design import FORMAT, Design
from detailer.inputs.faults import problems_of
from detailer.inputs.fields import Axes, Levels
from detailer.inputs.files import parse_json, read_file
from detailer.inputs.setting_out import SettingOut
from detailer.inputs.values import tidy

_AXES: TypeAdapter[dict[str, float]] = TypeAdapter(Axes)
_LEVELS: TypeAdapter[dict[str, float]] = TypeAdapter(Levels)
_BRIEF = Problem(
    "", "building briefs are not supported yet", f'Give design results: a JSON file of format "{FORMAT}"'
)


def read_design(path: Path) -> Design:
    with errors_in(path):
        text = read_file(path)
        if path.suffix.lower() == ".toml":
            raise InputError(_BRIEF)
        return _validated(*parse_json(text))


def parse_design(data: object) -> Design:
    """From data such as json.load gives."""
    return _validated(data, [])


@contextmanager
def errors_in(path: Path) -> Iterator[None]:
    """Names the file in an InputError."""
    try:
        yield
    except InputError as error:
        error.file = error.file or str(path)
        raise


def _validated(data: object, problems: list[Problem]) -> Design:
    if _entry(data, "format") == "detailer-building/1":
        raise InputError(_BRIEF)
    grid = _entry(data, "grid")
    setting_out = SettingOut(
        x=_datums(_AXES, _entry(grid, "x")),
        y=_datums(_AXES, _entry(grid, "y")),
        levels=_datums(_LEVELS, _entry(data, "levels")),
    )
    try:
        design = Design.model_validate(data, context=setting_out)
    except ValidationError as error:
        raise InputError(*problems, *problems_of(error)) from None
    if problems:
        raise InputError(*problems)
    return design


def _entry(data: object, key: str) -> object:
    return data.get(key) if isinstance(data, dict) else None


def _datums(kind: TypeAdapter[dict[str, float]], table: object) -> dict[str, float]:
    """Read ahead of the members, whose references are then checked whatever else is wrong."""
    try:
        return kind.validate_python(table)
    except ValidationError:
        return {tidy(str(name)): math.nan for name in table} if isinstance(table, dict) else {}
