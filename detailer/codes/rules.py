"""The materials and national values that one building is detailed to."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Literal

from detailer.codes.materials import Concrete, Steel


@cache
def national_values() -> Mapping[str, Mapping[str, Any]]:
    return tomllib.loads(Path(__file__).with_name("national.toml").read_text(encoding="utf-8"))


@cache
def rule_values() -> Mapping[str, Mapping[str, Any]]:
    """The national values, and those of masonry."""
    files = sorted(Path(__file__).with_name("masonry").glob("*.toml"))
    tables = national_values(), *(tomllib.loads(own.read_text(encoding="utf-8")) for own in files)
    return {name: entry for table in tables for name, entry in table.items()}


@cache
def _usual(name: str, ductility: str) -> float:
    entry = rule_values()[name]
    return float(entry[ductility if ductility in entry else "value"])


@dataclass(frozen=True)
class Rules:
    ductility: Literal["DCM", "DCH"]
    concrete: Concrete
    steel: Steel
    exposure: str = "XC1"
    aggregate: float = 16
    overrides: Mapping[str, float] = field(default_factory=dict, hash=False)

    def __getitem__(self, name: str) -> float:
        """One of `rule_values`, unless the engineer has overridden it."""
        return float(self.overrides[name]) if name in self.overrides else _usual(name, self.ductility)

    @cached_property
    def fcd(self) -> float:
        return self.concrete.fck / self["gamma_c"]

    @cached_property
    def fctd(self) -> float:
        return 0.7 * self.concrete.fctm / self["gamma_c"]

    @cached_property
    def fyd(self) -> float:
        return self.steel.fyk / self["gamma_s"]
