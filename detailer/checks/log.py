"""Collects findings: one for each rule and place, and the worst of them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from detailer.checks.clauses import CLAUSES
from detailer.codes.rules import Rules
from detailer.model.building import Finding
from detailer.model.members import Member

Severity = Literal["error", "warning", "unchecked"]

PLAY = 1.0  # mm by which a measured length may miss its limit
_NOISE = 1e-6  # the same for areas and ratios, as a share
_WEIGHTS = {"unchecked": 0, "warning": 1, "error": 2}


@dataclass
class Log:
    rules: Rules
    clauses: Mapping[str, str] = field(default_factory=dict)  # of rules that are not a frame's
    _worst: dict[tuple[str, str, str, str], Finding] = field(default_factory=dict)
    _members: dict[str, Member] = field(default_factory=dict)

    def at(self, member: Member | None = None, place: str = "") -> "Spot":
        """With no member, the whole building."""
        if member:
            self._members[member.key] = member
        return Spot(self, member.key if member else "", place)

    def add(self, finding: Finding, alike: str = "") -> None:
        key = finding.rule, finding.member, finding.place, alike
        self._worst[key] = max(self._worst.get(key, finding), finding, key=_gravity)

    def copy_from(self, other: "Log", members: Mapping[str, Member]) -> None:
        """Its findings, each for the member that stands in for its key."""
        for (*_, alike), finding in other._worst.items():
            self.add(replace(finding, member=self.at(members.get(finding.member)).member), alike)

    def findings(self) -> list[Finding]:
        """Every error; of the rest, the worst for each rule and member name, or for all that are alike."""
        groups: dict[tuple[str, ...], list[Finding]] = {}
        for key, finding in self._worst.items():
            member, alike = self._members.get(finding.member), key[-1]
            name = (member.kind if alike else member.name) if member else ""
            shared = finding.severity, finding.rule, name, alike
            groups.setdefault(key if finding.severity == "error" else shared, []).append(finding)
        return [self._standing_for(group, key[-1]) for key, group in groups.items()]

    def _standing_for(self, group: list[Finding], alike: str) -> Finding:
        worst = max(group, key=_gravity)
        if len(group) == 1:
            return worst
        names = dict.fromkeys(self._members[own.member].name for own in group if own.member)
        where = f"{alike} of {', '.join(names)}" if alike else "members of this name"
        return replace(
            worst, message=f"{worst.message} This is the worst of {len(group)} such places in {where}."
        )


def _gravity(finding: Finding) -> tuple[int, float]:
    found, required = finding.found or 0, finding.required or 0
    return _WEIGHTS[finding.severity], round(abs(found - required) / (abs(required) or 1), 4)


@dataclass(frozen=True)
class Spot:
    """A place in a member. `what` names a measure, and `advice` is a sentence without its full stop."""

    log: Log
    member: str
    place: str
    alike: str = ""  # names what one warning stands for in all members of a kind, such as "the Ø16 bars"

    def say(
        self,
        rule: str,
        text: str,
        severity: Severity = "error",
        found: float | None = None,
        required: float | None = None,
    ) -> None:
        message = f"{self.place}: {text}." if self.place else f"{text}."
        clause = self.log.clauses.get(rule) or CLAUSES[rule]
        self.log.add(
            Finding(severity, rule, self.member, message, clause, self.place, found, required), self.alike
        )

    def at_least(
        self,
        rule: str,
        what: str,
        found: float,
        required: float,
        advice: str,
        unit: str = "mm",
        severity: Severity = "error",
    ) -> bool:
        if found >= required - _allowance(required, unit):
            return True
        text = f"{what} is {_figure(found, unit)}, under the {_figure(required, unit)} required. {advice}"
        self.say(rule, text, severity, float(found), float(required))
        return False

    def at_most(
        self,
        rule: str,
        what: str,
        found: float,
        allowed: float,
        advice: str,
        unit: str = "mm",
        severity: Severity = "error",
    ) -> bool:
        if found <= allowed + _allowance(allowed, unit):
            return True
        text = f"{what} is {_figure(found, unit)}, over the {_figure(allowed, unit)} allowed. {advice}"
        self.say(rule, text, severity, float(found), float(allowed))
        return False


def _allowance(limit: float, unit: str) -> float:
    return PLAY if unit == "mm" else abs(limit) * _NOISE


def _figure(value: float, unit: str) -> str:
    """The unit Ø is for diameters, which get no play."""
    if unit == "Ø":
        return f"Ø{math.floor(10 * value + 1e-6) / 10:g}"  # a limit of 15.96 must not read as 16
    digits = f"{round(value)}" if unit.startswith("mm") else f"{value:.3g}"
    return f"{digits} {unit}".strip()
