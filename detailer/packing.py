"""Pickles a value without the objects that its reader has already, and which must keep their identity."""

import io
import pickle
from collections.abc import Sequence
from typing import Any


class Shared:
    def __init__(self, objects: Sequence[object] = ()) -> None:
        self._objects = objects
        self._numbers = {id(own): number for number, own in enumerate(objects)}

    def pack(self, value: object) -> bytes:
        if not self._objects:
            return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        number_of = self._numbers.get

        class Packer(pickle.Pickler):
            def persistent_id(self, own: object) -> int | None:
                return number_of(id(own))

        Packer(stream := io.BytesIO(), pickle.HIGHEST_PROTOCOL).dump(value)
        return stream.getvalue()

    def unpack(self, content: bytes) -> Any:
        objects = self._objects

        class Unpacker(pickle.Unpickler):
            def persistent_load(self, number: int) -> object:
                return objects[number]

        return Unpacker(io.BytesIO(content)).load()
