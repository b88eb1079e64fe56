"""Tables of the governing proofs, in the note's language."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from detailer.designer.grid import Grid
from detailer.model.building import Model
from detailer.model.members import Member
from detailer.report.document import Cell, Document, figure, utilisation
from detailer.resistance.proof import RULES, Proof

_PANEL = re.compile(r"around \((-?\d+), (-?\d+)\)")
_FROM_FACE = re.compile(r"(\d+) mm from the first face")


def hardest(proofs: Iterable[Proof]) -> Proof:
    """The first of those that are equal but for noise."""
    return max(proofs, key=lambda own: (not own.holds, round(own.utilisation, 6)))


def governing(proofs: Sequence[Proof]) -> list[Proof]:
    """The hardest of each rule, in the order of RULES."""
    by_rule = ([own for own in proofs if own.rule == rule] for rule in RULES)
    return [hardest(own) for own in by_rule if own]


def rule_name(document: Document, rule: str) -> str:
    if name := document.wording.rule(rule):
        return name
    what = RULES[rule].what.removeprefix("the ").rstrip(",") if rule in RULES else rule
    return what[:1].upper() + what[1:]


def member_place(member: Member) -> str:
    return member.place if member.kind == "column" else f"{member.level} {member.place}".strip()


def place_name(document: Document, place: str, grid: Grid) -> str:
    """Proofs word their places in English, and name a panel by a point in it."""

    def by_axes(point: re.Match[str]) -> str:
        i, j = (int(np.searchsorted(grid.axes[axis][1:-1], float(point[axis + 1]))) for axis in (0, 1))
        return "–".join(grid.corners((i, j)))

    place = _FROM_FACE.sub(r"at \1 mm", _PANEL.sub(by_axes, place))
    english = document.in_english().listed("place_words")
    words = dict(zip(english, document.listed("place_words"), strict=True))
    return re.sub(rf"\b({'|'.join(english)})\b", lambda own: words[own[0]], place)


def with_unit(value: float, unit: str) -> str:
    return _unbroken(f"{figure(value)} {unit}".strip())


def _unbroken(text: str) -> str:
    return text.replace(" ", "\u00a0").replace("/", "/\u2060")


def write_proofs(document: Document, proofs: Sequence[Proof], model: Model, grid: Grid) -> None:
    rows = []
    for proof in governing(proofs):
        rule, member = RULES[proof.rule], model.by_key.get(proof.member)
        named = ((*name.partition(", "), value) for name, value in proof.figures.items())
        working = "; ".join(
            _unbroken(f"{symbol} = ") + with_unit(value, unit) for symbol, _, unit, value in named
        )
        place = place_name(document, proof.place, grid)
        rows.append(
            [
                Cell(rule_name(document, proof.rule), clause_name(document, rule.clause)),
                Cell(rule.formula, working),
                Cell(member_place(member), place) if member else place,
                Cell(with_unit(proof.demand, rule.unit)),
                Cell(with_unit(proof.capacity, rule.unit)),
                utilisation(proof.utilisation, proof.holds),
            ]
        )
    document.table(document.listed("proof_columns"), rows, (43, 58, 38, 17, 17, 7.5), left=3)


def clause_name(document: Document, clause: str) -> str:
    pairs = zip(document.in_english().listed("clause_words"), document.listed("clause_words"), strict=True)
    for english, own in pairs:
        clause = re.sub(rf"(?<!\S){re.escape(english)}(?!\S)", own, clause)
    return clause
