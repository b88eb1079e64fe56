"""A hash of a value's content, the same in any process."""

from collections.abc import Callable, Mapping, Set
from dataclasses import fields, is_dataclass
from datetime import date
from enum import Enum
from functools import cache
from hashlib import blake2b
from pathlib import PurePath
from types import FunctionType
from typing import Any

import numpy as np
from pydantic import BaseModel
from shapely.geometry.base import BaseGeometry

# Their frozen dataclasses are frozen all the way down, and so are hashed once.
_UNCHANGING = ("detailer.model.", "detailer.codes.", "detailer.layout.threading.obstacles")
_KNOWN = "_digest"


def digest(value: object) -> bytes:
    """Raises TypeError for what it cannot see into: a hash that missed something would pass off old work."""
    return blake2b(_spelled(value), digest_size=20).digest()


def _spelled(value: object) -> bytes:
    kind: Any = type(value)
    return _speller(kind)(value)


@cache
def _speller(kind: type) -> Callable[[Any], bytes]:
    if issubclass(kind, float):
        return lambda value: b"%a," % float(value)
    if issubclass(kind, Enum | str | int | np.generic | PurePath | date | range | None):
        return lambda value: b"%a," % (value,)
    if issubclass(kind, bytes):
        return _counted
    if issubclass(kind, np.ndarray):
        return _array
    if issubclass(kind, BaseGeometry):
        return lambda value: b"g" + _counted(value.wkb)
    if issubclass(kind, type | FunctionType):
        return _named
    if is_dataclass(kind):
        return _record(kind, [own.name for own in fields(kind) if not own.metadata.get("only_cited")])
    if issubclass(kind, BaseModel):
        return _record(kind, list(kind.model_fields))
    if issubclass(kind, tuple | list):
        return lambda value: b"(%b)" % b"".join(map(_spelled, value))
    if issubclass(kind, Mapping):
        return lambda value: b"{%b}" % b"".join(map(_spelled, value.items()))
    if issubclass(kind, Set):
        return lambda value: b"<%b>" % b"".join(sorted(map(_spelled, value)))
    raise TypeError(f"the content of a {kind.__qualname__} cannot be hashed")


def _counted(content: bytes) -> bytes:
    return b"%d:%b" % (len(content), content)


def _array(value: np.ndarray) -> bytes:
    if value.dtype.hasobject:
        return _spelled(value.tolist())
    return b"%b%a%b" % (value.dtype.str.encode(), value.shape, value.tobytes())


def _named(value: type | FunctionType) -> bytes:
    if "<" in value.__qualname__:
        raise TypeError(f"{value.__qualname__} may hold values that cannot be hashed")
    return f"{value.__module__}.{value.__qualname__};".encode()


def _record(kind: type, names: list[str]) -> Callable[[Any], bytes]:
    title = kind.__qualname__.encode()

    def whole(value: Any) -> bytes:
        return b"%b[%b]" % (title, b"".join([_spelled(getattr(value, name)) for name in names]))

    def once(value: Any) -> bytes:
        if _KNOWN not in (known := vars(value)):
            known[_KNOWN] = b"#" + blake2b(whole(value), digest_size=20).digest()
        return known[_KNOWN]

    is_frozen = getattr(getattr(kind, "__dataclass_params__", None), "frozen", False)
    return once if is_frozen and kind.__module__.startswith(_UNCHANGING) else whole
