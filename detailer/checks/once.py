"""Like members ask for the same measures. Only equal figures share an answer, never a member's name."""

from collections.abc import Callable, Hashable
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np
from shapely import Geometry, to_wkb

from detailer.model.shape import Shape

P = ParamSpec("P")
T = TypeVar("T")

_MOST_KEPT = 4096  # answers of one function


def measured_once(measure: Callable[P, T]) -> Callable[P, T]:
    """A cache for a pure function of arrays, areas and plain values. Callers must not change its answers."""
    known: dict[Hashable, T] = {}

    @wraps(measure)
    def recalled(*arguments: P.args, **named: P.kwargs) -> T:
        key = figures_of(arguments), *named.items()
        try:
            return known[key]
        except KeyError:
            if len(known) >= _MOST_KEPT:
                known.clear()
        return known.setdefault(key, measure(*arguments, **named))

    return recalled


def figures_of(value: object) -> Hashable:
    """Equal only for values that hold the same, bit for bit."""
    if isinstance(value, (float, int, str, bytes)) or value is None:
        return value
    if isinstance(value, np.ndarray):
        assert not value.dtype.hasobject
        return value.dtype, value.shape, value.tobytes()
    if isinstance(value, (list, tuple)):
        return tuple(map(figures_of, value))
    if isinstance(value, Geometry):
        return to_wkb(value)
    if is_dataclass(value) and not isinstance(value, Shape):  # a shape is plain figures already
        public = (own.name for own in fields(value) if not own.name.startswith("_"))  # the rest are caches
        return type(value).__qualname__, *(figures_of(getattr(value, name)) for name in public)
    return value
