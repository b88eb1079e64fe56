"""Floors, roofs and walls as layers, or as one load. Loads are kN/m², unit weights kN/m³."""

from dataclasses import dataclass
from functools import cache
from typing import Annotated, Self

from pydantic import Field, PlainSerializer, PlainValidator, TypeAdapter, model_validator

from detailer.inputs.faults import Fault
from detailer.inputs.fields import Entry, Text, length, quantity
from detailer.inputs.values import Quantity

HEAVIEST_BUILDUP = 30
MOST_LAYERS = 100


class Layer(Entry):
    """A thickness and a unit weight, or a load."""

    name: Text = ""
    thickness: Annotated[float, length(0, 3000)] = 0
    weight: Annotated[float, quantity(0, 120, "kN/m³")] | None = None
    stated_load: Annotated[float, quantity(0, HEAVIEST_BUILDUP, "kN/m²")] | None = Field(None, alias="load")
    below: bool = False

    @model_validator(mode="after")
    def _has_one_load(self) -> Self:
        if (self.weight is None) == (self.stated_load is None):
            given = 'neither "weight" nor "load"' if self.weight is None else 'both "weight" and "load"'
            raise Fault(f"the layer gives {given}", 'Give "weight" in kN/m³, or "load" in kN/m²')
        if self.weight is not None and not self.thickness:
            raise Fault('the layer has a unit weight and no "thickness"', "Add it, in mm")
        # Films and foils are light; what is as dense as screed and this thin was given in metres.
        if (self.weight or 0) >= 15 and self.thickness < 0.4:
            raise Fault(
                f"a thickness of {self.thickness:g} mm looks like metres",
                f'Lengths are in mm: write {self.thickness * 1000:g}, or give a foil\'s "load"',
            )
        return self

    @property
    def load(self) -> float:
        return self.stated_load or (self.weight or 0) * self.thickness / 1000


@dataclass(frozen=True)
class Buildup:
    load: float = 0
    layers: tuple[Layer, ...] = ()


@cache
def _layers() -> TypeAdapter[list[Layer]]:
    return TypeAdapter(Annotated[list[Layer], Field(min_length=1, max_length=MOST_LAYERS)])


def _read_buildup(value: object) -> Buildup:
    if isinstance(value, dict):
        raise Fault("expected a load or a list of layers", "Write one number, or put the layers inside [ ]")
    if not isinstance(value, list):
        return Buildup(Quantity(0, HEAVIEST_BUILDUP, "kN/m²")(value))
    layers = tuple(_layers().validate_python(value))
    load = sum(layer.load for layer in layers)
    if load > HEAVIEST_BUILDUP:
        raise Fault(f"the layers weigh {load:g} kN/m²", "Give thicknesses in mm and unit weights in kN/m³")
    # A membrane may be a fraction of a millimetre thick, but not every layer is a membrane.
    weighed = [layer.thickness for layer in layers if layer.weight]
    if weighed and max(layer.thickness for layer in layers) < 1:
        raise Fault(
            f"the thickest layer is {max(weighed):g} mm, which looks like metres",
            'Give thicknesses in mm, or a thin layer\'s "load" in place of its "weight"',
        )
    return Buildup(load, layers)


def _as_given(buildup: Buildup) -> object:
    return [layer.model_dump(by_alias=True, exclude_unset=True) for layer in buildup.layers] or buildup.load


_Buildup = Annotated[
    Buildup,
    PlainValidator(_read_buildup, json_schema_input_type=float | list[Layer]),
    PlainSerializer(_as_given),
]


class Buildups(Entry):
    """Floor and roof exclude the structural slab. A wall's load is on its own face."""

    floor: _Buildup = Field(default_factory=Buildup)
    roof: _Buildup = Field(default_factory=Buildup)
    facade: _Buildup = Field(default_factory=Buildup)
    partition: _Buildup = Field(default_factory=Buildup)
    parapet: _Buildup = Field(default_factory=Buildup)

    @property
    def left_out(self) -> tuple[str, ...]:
        """These weigh nothing, which the engineer may not have meant."""
        return tuple(name for name in Buildups.model_fields if name not in self.model_fields_set)
