"""Finished primitives as one run of bytes, which is quick to send to another process and to compare."""

import pickle
from dataclasses import dataclass

from detailer.digest import digest
from detailer.drawing.primitives import Primitive


@dataclass(frozen=True)
class Sealed:
    content: bytes  # a digest: equal primitives do not always pickle alike
    _packed: bytes

    @classmethod
    def of(cls, items: list[Primitive]) -> "Sealed":
        return cls(digest(items), pickle.dumps(items, pickle.HIGHEST_PROTOCOL))

    def opened(self) -> list[Primitive]:
        return pickle.loads(self._packed)
