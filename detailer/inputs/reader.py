"""Reads an input of any format, and reports all that is wrong with it at once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar, get_args

from pydantic import TypeAdapter, ValidationError

from detailer.errors import InputError, Problem, errors_in
from detailer.inputs.brief import FORMAT as BRIEF_FORMAT
from detailer.inputs.brief import Brief
from detailer.inputs.design import FORMAT as DESIGN_FORMAT
from detailer.inputs.design import Design
from detailer.inputs.faults import problems_of
from detailer.inputs.fields import Axes, Levels
from detailer.inputs.files import parse_text, read_file, refuse_later_version, value_of
from detailer.inputs.limits import check_count, check_size
from detailer.inputs.masonry.building import FORMAT as MASONRY_FORMAT
from detailer.inputs.masonry.building import Masonry
from detailer.inputs.plan import Spans, x_axes, y_axes
from detailer.inputs.setting_out import SettingOut
from detailer.inputs.values import tidy

_Format = TypeVar("_Format", Design, Brief, Masonry)
_FORMATS = BRIEF_FORMAT, DESIGN_FORMAT, MASONRY_FORMAT
_AXES: TypeAdapter[dict[str, float]] = TypeAdapter(Axes)
_LEVELS: TypeAdapter[dict[str, float]] = TypeAdapter(Levels)
_SPANS: TypeAdapter[list[float]] = TypeAdapter(Spans)


def read_input(path: Path) -> Design | Brief | Masonry:
    """Any format, by its "format" key, from TOML or JSON."""
    with errors_in(path):
        data, problems = parse_text(read_file(path), path.suffix)
        refuse_later_version(data, _FORMATS)
        if _is_masonry(data):
            return _validated(Masonry, data, SettingOut({}, {}, {}), problems)
        if _is_brief(data):
            return _brief(data, problems)
        if not _is_design(data):
            fix = f'Give a file whose "format" is {", ".join(_FORMATS[:-1])} or {_FORMATS[-1]}'
            raise InputError(Problem("", "this is no brief, design results or masonry building", fix))
        return _design(data, problems)


def parse_design(data: object) -> Design:
    """From data such as json.load gives."""
    return _design(data, [])


def parse_brief(data: object) -> Brief:
    """From data such as tomllib.load gives."""
    return _brief(data, [])


def parse_masonry(data: object) -> Masonry:
    """From data such as tomllib.load gives."""
    return _validated(Masonry, data, SettingOut({}, {}, {}), [])


def _is_masonry(data: object) -> bool:
    named = str(value_of(data, "format")).strip().casefold()
    return "masonry" in named or (
        named not in (BRIEF_FORMAT, DESIGN_FORMAT) and bool(value_of(data, "masonry"))
    )


def _is_brief(data: object) -> bool:
    """Where "format" is missing or misspelt, the other keys tell, so that the mistake gets one message."""
    named = str(value_of(data, "format")).strip().casefold()
    if named in (BRIEF_FORMAT, DESIGN_FORMAT):
        return named == BRIEF_FORMAT
    return value_of(data, "grid") is None and ("building" in named or value_of(data, "plan") is not None)


def _is_design(data: object) -> bool:
    named = str(value_of(data, "format")).casefold()
    return "design" in named or any(
        value_of(data, key) is not None for key in ("structure", "grid", "levels")
    )


def _design(data: object, problems: list[Problem]) -> Design:
    check_count(data)
    grid = value_of(data, "grid")
    setting_out = SettingOut(
        x=_datums(_AXES, value_of(grid, "x")),
        y=_datums(_AXES, value_of(grid, "y")),
        levels=_datums(_LEVELS, value_of(data, "levels")),
    )
    return _validated(Design, data, setting_out, problems)


def _brief(data: object, problems: list[Problem]) -> Brief:
    plan = value_of(data, "plan")
    setting_out = SettingOut(
        _axes(x_axes, value_of(plan, "x")), _axes(y_axes, value_of(plan, "y")), levels={}
    )
    return _validated(Brief, data, setting_out, problems)


def _validated(
    kind: type[_Format], data: object, setting_out: SettingOut, problems: list[Problem]
) -> _Format:
    try:
        entry = kind.model_validate(data, context=setting_out)
    except ValidationError as error:
        (name,) = get_args(kind.model_fields["format"].annotation)
        found = (
            replace(own, fix=f'Give "{name}" as the format') if own.place == "format" else own
            for own in problems_of(error)
        )
        raise InputError(*problems, *found) from None
    if problems:
        raise InputError(*problems)
    check_size(entry)
    return entry


def _axes(named: Callable[[Sequence[float]], dict[str, float]], spans: object) -> dict[str, float]:
    try:
        return named(_SPANS.validate_python(spans))
    except ValidationError:
        return {}


def _datums(kind: TypeAdapter[dict[str, float]], table: object) -> dict[str, float]:
    """Read ahead of the members, whose references are then checked whatever else is wrong."""
    try:
        return kind.validate_python(table)
    except ValidationError:
        return {tidy(str(name)): math.nan for name in table} if isinstance(table, dict) else {}
