"""The kinds of value that input formats are made of, as pydantic types."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from functools import cache
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

from detailer.inputs import setting_out
from detailer.inputs.faults import Fault, StrayValue, quoted
from detailer.inputs.notation import read_bars, read_size, read_spaced, write_bars, write_spaced
from detailer.inputs.setting_out import SettingOut
from detailer.inputs.values import Choice, Length, Quantity, read_mm, read_name, read_number, read_text, tidy
from detailer.model.bars import Bars, Spaced


class Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _sort_keys(cls, data: object) -> object:
        """A null is a key left out."""
        if not isinstance(data, dict):
            return data
        keys, given = _keys_of(cls), {key: value for key, value in data.items() if value is not None}
        if unknown := given.keys() - keys:
            given |= dict.fromkeys(unknown, StrayValue(keys, tuple(key for key in keys if key not in data)))
        return given


@cache
def _keys_of(kind: type[BaseModel]) -> tuple[str, ...]:
    return tuple(field.alias or name for name, field in kind.model_fields.items())


def setting_out_of(info: ValidationInfo) -> SettingOut:
    return info.context if isinstance(info.context, SettingOut) else SettingOut({}, {}, {})


def _set_out(read: Callable[[SettingOut, Any], Any]) -> Callable[[Any, ValidationInfo], Any]:
    return lambda value, info: read(setting_out_of(info), value)


def length(least: float, most: float, kind: type[Length] = Length) -> PlainValidator:
    schema = Annotated[float, Field(ge=least, le=most, description="mm")]
    return PlainValidator(lambda value: kind(least, most)(value), json_schema_input_type=schema)


def quantity(least: float, most: float, unit: str) -> PlainValidator:
    schema = Annotated[float, Field(ge=least, le=most, description=unit)]
    return PlainValidator(lambda value: Quantity(least, most, unit)(value), json_schema_input_type=schema)


def choice(what: str, names: Collection[str], aliases: Mapping[str, str] | None = None) -> PlainValidator:
    read = Choice(what, names, aliases or {})
    schema = Annotated[str, WithJsonSchema({"type": "string", "enum": [*names, *read.aliases]})]
    return PlainValidator(lambda value: read(value), json_schema_input_type=schema)


def as_list(value: object) -> object:
    """A single value stands for all."""
    return value if isinstance(value, list | tuple) else [value]


def _yes_or_no(value: object) -> object:
    if not isinstance(value, bool):
        raise Fault(f"expected true or false, found {quoted(value)}", "Write one of them, without quotes")
    return value


def _distinct_names(table: object) -> object:
    """Names that differ only in spaces or in Unicode form would silently become one."""
    if isinstance(table, dict):
        _listed_once([tidy(str(name)) for name in table])
    return table


def _listed_once(names: list[str]) -> list[str]:
    for name, count in Counter(names).items():
        if count > 1:
            raise Fault(f"{quoted(name)} is given {count} times", "Give it once")
    return names


def _axes(axes: dict[str, float]) -> dict[str, float]:
    if not axes:
        raise Fault("there is no axis", 'Give each its position in mm, such as {"1": 0, "2": 5600}')
    for name in axes:
        if "/" in name:
            raise Fault(
                f'the axis name {quoted(name)} holds "/", which parts the axes of a point', "Rename it"
            )
    return setting_out.check_datums(axes, "axes", setting_out.LONGEST_RUN)


def _levels(levels: dict[str, float]) -> dict[str, float]:
    if len(levels) < 2:
        raise Fault(
            "a building needs at least two levels",
            'Give the top of the foundation and of each slab in mm, such as {"base": 0, "L1": 3000}',
        )
    return setting_out.check_datums(levels, "levels", setting_out.TALLEST_STOREY)


def _pair(value: object) -> object:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise Fault("expected two opposite corners", 'Write them as a list, such as ["2/C", "3/D"]')
    return value


Flag = Annotated[bool, BeforeValidator(_yes_or_no)]
Text = Annotated[str, BeforeValidator(read_text)]
Name = Annotated[str, BeforeValidator(read_name)]
Number = Annotated[float, BeforeValidator(read_number)]
Diameter = Annotated[int, BeforeValidator(read_size)]
BarsText = Annotated[Bars, PlainValidator(read_bars, json_schema_input_type=str), PlainSerializer(write_bars)]
SpacedText = Annotated[
    Spaced, PlainValidator(read_spaced, json_schema_input_type=str), PlainSerializer(write_spaced)
]

_Datums = Annotated[dict[Name, Annotated[float, BeforeValidator(read_mm)]], BeforeValidator(_distinct_names)]
Axes = Annotated[_Datums, AfterValidator(_axes)]
Levels = Annotated[_Datums, AfterValidator(_levels)]
Level = Annotated[str, BeforeValidator(_set_out(SettingOut.level))]
Floor = Annotated[str, BeforeValidator(_set_out(SettingOut.floor))]
Floors = Annotated[list[Floor], Field(min_length=1), AfterValidator(_listed_once)]

Point = Annotated[setting_out.Point, BeforeValidator(_set_out(SettingOut.point))]
Line = Annotated[list[Point], AfterValidator(_set_out(SettingOut.line))]
Outline = Annotated[list[Point], AfterValidator(_set_out(SettingOut.polygon))]
Corners = Annotated[tuple[Point, Point], BeforeValidator(_pair), AfterValidator(_set_out(SettingOut.corners))]


class File(Entry):
    """The top level of a format."""

    editor_schema: Text = Field("", alias="$schema")
