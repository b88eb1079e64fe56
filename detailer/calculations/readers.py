"""Readers of the values that only calculations take."""

from collections.abc import Callable
from dataclasses import dataclass

from detailer.codes.materials import CONCRETE_CLASSES, STEELS, Concrete
from detailer.codes.rules import Rules
from detailer.inputs.faults import Fault
from detailer.inputs.project import TRADE_NAMES
from detailer.inputs.values import Choice, read_number

MATERIALS: dict[str, Callable[[object], object]] = {
    "concrete": Choice("concrete class", CONCRETE_CLASSES),
    "steel": Choice("steel", STEELS, TRADE_NAMES),
}


def rules_for(concrete: str, steel: str) -> Rules:
    return Rules("DCM", Concrete(concrete), STEELS[steel])  # no calculation depends on the ductility class


@dataclass(frozen=True)
class Factor:
    """Reads a number that has no unit."""

    least: float
    most: float

    def __call__(self, value: object) -> float:
        if not self.least <= (factor := read_number(value)) <= self.most:
            raise Fault(f"{factor:g} is out of range", f"Give {self.least:g} to {self.most:g}")
        return factor


@dataclass(frozen=True)
class OrNone:
    """Reads a value that may be left out."""

    reader: Callable[[object], object]

    def __call__(self, value: object) -> object:
        return None if value is None else self.reader(value)
