"""register.json: the marks, names and plate numbers given out, and what the last builds held."""

import json
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError, field_validator

from detailer.errors import InputError, Problem
from detailer.inputs.faults import place_of
from detailer.inputs.files import parse_json, read_file, refuse_later_version, value_of
from detailer.model.mesh import MeshShape
from detailer.model.numbering import Name, Numbering
from detailer.model.shape import Shape
from detailer.model.spiral import Spiral

REGISTER = "register.json"
_FORMAT = "detailer-register/1"
_FIX = "Put back a sound copy, or give --fresh to number everything anew"


class _Entry(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Mark(_Entry):
    mark: int = Field(ge=1)
    shape: Shape

    @field_validator("shape", mode="before")
    @classmethod
    def _wound(cls, shape: object) -> object:
        is_spiral = isinstance(shape, dict) and "windings" in shape
        return TypeAdapter(Spiral).validate_python(shape) if is_spiral else shape


class MeshMark(_Entry):
    mark: int = Field(ge=1)
    shape: MeshShape


class PlateState(_Entry):
    title: str
    content: str  # a digest of all that it shows but the revision and the date


class Issue(_Entry):
    """What one build held."""

    revision: str
    counts: dict[int, int]  # bars by mark
    plates: dict[str, PlateState] = {}  # by number
    meshes: dict[int, int] = {}  # sheets by mark


class Register(_Entry):
    format: Literal["detailer-register/1"] = "detailer-register/1"
    marks: list[Mark] = []
    names: list[Name] = []
    meshes: list[MeshMark] = []
    arrangement: Any = None  # of the drawings on the plates, which only the plates read
    latest: Issue | None = None
    issued: Issue | None = None  # the last build of the revision before

    @property
    def numbering(self) -> Numbering:
        meshes = {own.shape: own.mark for own in self.meshes}
        return Numbering({own.shape: own.mark for own in self.marks}, tuple(self.names), meshes)


def read_register(folder: Path) -> Register:
    """An empty one where there is none."""
    path = folder / REGISTER
    if not path.is_file():
        return Register()
    try:
        return _validated(*parse_json(read_file(path)))
    except InputError as error:
        problems = (
            Problem(own.place, own.cause, own.fix if own.place == "format" else _FIX)
            for own in error.problems
        )
        raise InputError(*problems, file=str(path)) from None


def _validated(data: object, problems: list[Problem]) -> Register:
    refuse_later_version(data, [_FORMAT])
    if value_of(data, "format") != _FORMAT:
        raise InputError(Problem("", "this is not a register of marks", _FIX))
    try:
        register = Register.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(Problem(place_of(first["loc"]), first["msg"].lower(), _FIX)) from None
    if problems := problems + _contradictions(register):
        raise InputError(*problems)
    return register


def _contradictions(register: Register) -> list[Problem]:
    marks, names = Counter(own.mark for own in register.marks), Counter(map(str, register.names))
    names += Counter(f"P{own.mark}" for own in register.meshes)
    counted = {mark for own in (register.latest, register.issued) if own for mark in own.counts}
    sheets = {mark for own in (register.latest, register.issued) if own for mark in own.meshes}
    shapeless = (own.mark for own in register.marks if len(own.shape.corners) < 2 or own.shape.diameter < 1)
    return [
        *(
            Problem("marks", f"mark {mark} is given twice", _FIX)
            for mark, times in marks.items()
            if times > 1
        ),
        *(Problem("names", f"{name} is given twice", _FIX) for name, times in names.items() if times > 1),
        *(
            Problem("marks", f"mark {mark} has no shape", _FIX)
            for mark in sorted({*shapeless, *(counted - set(marks))})
        ),
        *(
            Problem("meshes", f"mark P{mark} has no shape", _FIX)
            for mark in sorted(sheets.difference(own.mark for own in register.meshes))
        ),
    ]


def register_bytes(register: Register) -> bytes:
    """One line for each mark and name, so that version control shows what changed."""

    def dumped(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    def listed(entries: list[dict[str, Any]]) -> str:
        return "[\n  " + ",\n  ".join(map(dumped, entries)) + "\n ]"

    left_out: dict[str, Any] = dict.fromkeys(("marks", "names", "meshes"), True)
    if not register.meshes:
        left_out |= {"latest": {"meshes"}, "issued": {"meshes"}}
    parts = {key: dumped(value) for key, value in register.model_dump(mode="json", exclude=left_out).items()}
    parts["marks"] = listed([{"mark": own.mark, "shape": _shape(own.shape)} for own in register.marks])
    parts["names"] = listed([asdict(name) for name in register.names])
    if register.meshes:
        parts["meshes"] = listed([own.model_dump(mode="json") for own in register.meshes])
    return ("{\n" + ",\n".join(f' "{key}": {text}' for key, text in parts.items()) + "\n}\n").encode()


def _shape(shape: Shape) -> dict[str, Any]:
    fields = asdict(shape) | {"lift": float(shape.lift), "ring": float(shape.ring)}
    if isinstance(shape, Spiral):
        fields["windings"] = [{"turns": float(own.turns), "pitch": own.pitch} for own in shape.windings]
    return fields
