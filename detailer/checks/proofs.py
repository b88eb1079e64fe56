"""A proof of resistance that does not hold is a finding."""

from detailer.checks.log import Log
from detailer.checks.placed import PlacedSteel
from detailer.model.building import Model
from detailer.resistance.proof import RULES, Proof, Remedy

_ADVICE: dict[Remedy, str] = {
    "bars": "Give more steel there, or a larger section",
    "links": "Ask for thicker or closer stirrups or ties, or for more legs",
    "column": "Use larger columns",
    "beam_depth": "Deepen the beam",
    "beam_width": "Widen the beam, or use a stronger concrete",
    "slab": "Thicken the slab",
    "waist": "Thicken the waist",
    "parapet": "Thicken the parapet",
    "perimeters": "Give more punching links under heads, or leave them out to have them chosen",
}


def check_proofs(placed: PlacedSteel, log: Log) -> None:
    report_proofs(placed.model, placed.proofs, log)


def report_proofs(model: Model, proofs: list[Proof], log: Log) -> None:
    for proof in (proof for proof in proofs if not proof.holds):
        rule = RULES[proof.rule]
        demand, capacity = (f"{own:.4g} {rule.unit}".strip() for own in (proof.demand, proof.capacity))
        working = "".join(f"; {_named(name, value)}" for name, value in proof.figures.items())
        text = f"{rule.what} is {demand}, over the {capacity} allowed ({rule.formula}{working})"
        spot = log.at(model.by_key.get(proof.member), proof.place)
        spot.say(proof.rule, f"{text}. {_ADVICE[rule.remedy]}", rule.severity, proof.demand, proof.capacity)


def _named(name: str, value: float) -> str:
    symbol, _, unit = name.partition(", ")
    digits = f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return f"{symbol} = {digits} {unit}".strip()
