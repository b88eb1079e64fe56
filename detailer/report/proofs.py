"""Tables of the governing proofs, in the note's language."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from detailer.checks.placed import PlacedSteel
from detailer.model.building import Model
from detailer.model.members import Beam, Column, Member
from detailer.report.document import Cell, Document, figure, utilisation
from detailer.report.working import working
from detailer.resistance.proof import RULES, Proof

_FROM_FACE = re.compile(r"(\d+) mm from the first face")
_PANEL = re.compile(r"around \((-?\d+), (-?\d+)\)")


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


def member_place(document: Document, member: Member) -> str:
    if member.kind == "column":
        return member.place
    level = document.level(member.level)
    if isinstance(member, Beam) and member.landing:
        level = document.say("landing_above", level=level)
    return f"{level}, {member.place}".strip(", ")


def place_name(document: Document, place: str, model: Model) -> str:
    """Proofs word their places in English, and name a panel by a point in it."""

    def by_axes(point: re.Match[str]) -> str:
        pairs = []
        for axes, at in zip((model.grid_x, model.grid_y), map(float, point.groups()), strict=True):
            after = int(np.searchsorted(list(axes.values()), at))
            if not 0 < after < len(axes):
                return f"({point[1]}, {point[2]})"
            pairs.append(list(axes)[after - 1 : after + 1])
        return "–".join(map("/".join, zip(*pairs, strict=True)))

    place = _FROM_FACE.sub(r"at \1 mm", _PANEL.sub(by_axes, place))
    english = document.in_english().listed("place_words")
    words = dict(zip(english, document.listed("place_words"), strict=True))
    words |= {own: document.level(own) for own in model.levels}
    either = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
    return re.sub(rf"(?<!\w)({either})(?!\w)", lambda own: words[own[0]], place)


def with_unit(value: float, unit: str) -> str:
    return _unbroken(f"{figure(value)} {unit}".strip())


def _unbroken(text: str) -> str:
    return text.replace(" ", "\u00a0").replace("/", "/\u2060")


def write_proofs(document: Document, proofs: Sequence[Proof], steel: PlacedSteel) -> None:
    rows = []
    for proof in governing(proofs):
        rule, member = RULES[proof.rule], steel.model.by_key.get(proof.member)
        places = [member_place(document, member)] if member else []
        place = ("; " if isinstance(member, Column) else "\n").join(
            [*places, place_name(document, proof.place, steel.model)]
        )
        rows.append(
            [
                Cell(rule_name(document, proof.rule), f"{clause_name(document, rule.clause)}\n{place}"),
                Cell(clause_name(document, rule.formula), "\n".join(_lines(document, proof, steel))),
                Cell(with_unit(proof.demand, rule.unit)),
                Cell(with_unit(proof.capacity, rule.unit)),
                utilisation(proof.utilisation, proof.holds),
            ]
        )
    document.table(document.listed("proof_columns"), rows, (49, 90.5, 16.5, 16.5, 7.5), left=2)


def _lines(document: Document, proof: Proof, steel: PlacedSteel) -> Iterator[str]:
    """The figures, then each step. A step is in symbols too the first time that it is used."""
    own = working(proof, steel)
    named = ((*name.partition(", "), value) for name, value in own.figures.items())
    if own.figures:
        yield "; ".join(
            _unbroken(f"{clause_name(document, symbol)} = ") + with_unit(value, unit)
            for symbol, _, unit, value in named
        )
    for step in (*own.demand, *own.capacity):
        known = step.formula in document.explained or step.formula in RULES[proof.rule].formula
        document.explained.add(step.formula)
        parts = step.symbol, "" if known else step.formula, step.numbers
        yield (
            " = ".join(filter(None, parts)).replace("10^6", "10⁶").replace("/", "/\u2060")
            + _unbroken(" = ")
            + with_unit(step.value, step.unit)
        )


def clause_name(document: Document, clause: str) -> str:
    """Clauses and formulas hold a few English words."""
    pairs = zip(document.in_english().listed("clause_words"), document.listed("clause_words"), strict=True)
    for english, own in pairs:
        clause = re.sub(rf"(?<!\S){re.escape(english)}(?!\S)", own, clause)
    return clause
