"""Entities as the text of ISO 10303-21. IfcOpenShell takes several times as long, and far more memory."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from detailer.ifc.schema import ATTRIBUTES, DERIVED, ENUMERATIONS

Entity = Any  # a _Record, whose attributes depend on its class

# No clock: the same input gives the same bytes.
_HEAD = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [ReferenceView_V1.2]'),'2;1');
FILE_NAME('model.ifc','2000-01-01T00:00:00',(''),(''),'detailer','detailer','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
"""
_FOOT = "ENDSEC;\nEND-ISO-10303-21;\n"
_NOT_PRINTABLE_ASCII = re.compile("([\U00010000-\U0010ffff]+)|[^ -~\U00010000-\U0010ffff]+")


@dataclass(frozen=True)
class Typed:
    """A value where the schema allows several types."""

    ifc_type: str
    value: object


@dataclass(frozen=True)
class Written:
    """Entities that are text already, and so cannot be read or changed."""

    numbers: range


class _Record:
    def __init__(self, number: int, ifc_class: str) -> None:
        self.number, self.ifc_class = number, ifc_class

    def __str__(self) -> str:
        given, enumerations = vars(self), ENUMERATIONS[self.ifc_class]
        fields = []
        for name in ATTRIBUTES[self.ifc_class]:
            if (value := given.get(name)) is None:
                fields.append(DERIVED if name == DERIVED else "$")
            else:
                fields.append(f".{value}." if name in enumerations else spelt(value))
        return f"#{self.number}={self.ifc_class.upper()}({','.join(fields)});\n"


class StepFile:
    def __init__(self) -> None:
        self._lines: list[_Record | str] = []
        self._count = 0

    def add(self, ifc_class: str, *in_order: object, **by_name: object) -> Entity:
        """A real must be given as a float. Attributes may be set until the file is finished."""
        names = ATTRIBUTES[ifc_class]
        assert len(in_order) <= len(names) and not by_name.keys() - names
        self._count += 1
        record = _Record(self._count, ifc_class)
        vars(record).update(zip(names, in_order, strict=False), **by_name)
        self._lines.append(record)
        return record

    def add_mapped_items(self, source: Entity, targets: Sequence[Entity]) -> Written:
        """There is one for every bar."""
        numbers = range(self._count + 1, self._count + 1 + len(targets))
        self._count += len(targets)
        head = f"=IFCMAPPEDITEM(#{source.number},#"
        lines = [f"#{number}{head}{own.number});\n" for number, own in zip(numbers, targets, strict=True)]
        self._lines.append("".join(lines))
        return Written(numbers)

    def as_bytes(self) -> bytes:
        return "".join([_HEAD, *map(str, self._lines), _FOOT]).encode("ascii")


def spelt(value: object) -> str:
    match value:
        case _Record():
            return f"#{value.number}"
        case float():
            return _real(value)
        case str():
            doubled = value.replace("\\", "\\\\").replace("'", "''")
            return f"'{_NOT_PRINTABLE_ASCII.sub(_escaped, doubled)}'"
        case list() | tuple():
            return f"({','.join(map(spelt, value))})"
        case Written():
            return f"(#{',#'.join(map(str, value.numbers))})"
        case Typed():
            return f"{value.ifc_type.upper()}({spelt(value.value)})"
        case bool():
            return ".T." if value else ".F."
    return f"{value:d}"


def _real(value: float) -> str:
    """It always has a point."""
    if not math.isfinite(value):
        raise ValueError(f"{value} cannot be written in IFC")
    digits, mark, exponent = repr(float(value)).upper().partition("E")
    return (digits.rstrip("0") if "." in digits else f"{digits}.") + mark + exponent


def _escaped(letters: re.Match[str]) -> str:
    width, encoding = (4, "utf-32-be") if letters[1] else (2, "utf-16-be")
    return f"\\X{width}\\{letters[0].encode(encoding, 'replace').hex().upper()}\\X0\\"
