"""Readers of the values that only calculations take."""

from dataclasses import dataclass

from detailer.inputs.faults import Fault
from detailer.inputs.values import read_number


@dataclass(frozen=True)
class Factor:
    """Reads a number that has no unit."""

    least: float
    most: float

    def __call__(self, value: object) -> float:
        if not self.least <= (factor := read_number(value)) <= self.most:
            raise Fault(f"{factor:g} is out of range", f"Give {self.least:g} to {self.most:g}")
        return factor
