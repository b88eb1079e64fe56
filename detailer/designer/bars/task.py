"""What the choosers share."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from detailer.codes.rules import Rules
from detailer.designer.bars.nominal import NominalSteel
from detailer.inputs.design import Design
from detailer.model.building import Model
from detailer.model.members import Member
from detailer.resistance.proof import Remedy
from detailer.resistance.setting import Setting

M = TypeVar("M", bound=Member)
Chosen = dict[str, dict[str, Any]]  # by entry, such as beams[0], then by key, as the file gives them


@dataclass(frozen=True)
class Shortfall:
    """No bars will do: a section must grow."""

    member: str
    remedy: Remedy
    reason: str
    breaks_rule: bool = True  # if not, the bars are only likely to be hard to thread


def kind_of(source: str) -> str:
    return source.partition("[")[0]


def margin_of(source: str, margins: Mapping[str, float]) -> float:
    return margins.get(source) or margins.get(kind_of(source), 1.0)


@dataclass(frozen=True, eq=False)
class Task:
    design: Design
    rules: Rules
    margins: Mapping[str, float]  # by entry or by list of entries: a factor on its demands
    shortfalls: list[Shortfall] = field(default_factory=list)

    @cached_property
    def steel(self) -> NominalSteel:
        return NominalSteel(self.rules)

    def setting(self, model: Model) -> Setting:
        """One for all the choosers of a stage."""
        return self._settings.setdefault(model, Setting(model))

    @cached_property
    def _settings(self) -> dict[Model, Setting]:
        return {}

    def margin(self, source: str) -> float:
        return margin_of(source, self.margins)

    def open_members(self, model: Model, kind: type[M], *keys: str) -> dict[str, list[M]]:
        """By entry: those that lack any of `keys`."""
        entries, found = self.design.entries, dict[str, list[M]]()
        for member in model.all(kind):
            if entries[member.source].open_keys.intersection(keys):
                found.setdefault(member.source, []).append(member)
        return found
