"""The project and its materials, which a brief and design results give alike."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, ValidationError
from pydantic_core import InitErrorDetails

from detailer.codes.materials import CONCRETE_CLASSES, STEELS
from detailer.inputs.faults import Fault
from detailer.inputs.fields import Entry, Number, Text, choice, length
from detailer.inputs.values import read_fire_rating, read_rule, read_rule_name

EXPOSURES = (
    *("X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3"),
    *("XF1", "XF2", "XF3", "XF4", "XA1", "XA2", "XA3"),
)
MOST_RULES = 500
TRADE_NAMES = dict.fromkeys(("B500", "BST500", "BST500S", "BST500C", "S500C"), "B500C")

Ductility = Annotated[Literal["DCM", "DCH"], choice("ductility class", ("DCM", "DCH"))]
ConcreteClass = Annotated[str, choice("concrete class", CONCRETE_CLASSES)]
Minutes = Annotated[int, BeforeValidator(read_fire_rating)]
Cover = Annotated[float, length(10, 150)]


def _not_too_many(rules: object) -> object:
    if isinstance(rules, dict) and len(rules) > MOST_RULES:
        raise Fault(
            f"{len(rules):,} rules are given", f"Give only those that you change, {MOST_RULES} at most"
        )
    return rules


def _near_national_values(rules: dict[str, float]) -> dict[str, float]:
    read, faults = {}, list[InitErrorDetails]()
    for name, figure in rules.items():
        try:
            read[name] = read_rule(name, figure)
        except Fault as fault:
            faults.append({"type": "value_error", "loc": (name,), "input": figure, "ctx": {"error": fault}})
    if faults:
        raise ValidationError.from_exception_data("rules", faults)
    return read


OwnRules = Annotated[
    dict[Annotated[str, BeforeValidator(read_rule_name)], Number],
    BeforeValidator(_not_too_many),
    AfterValidator(_near_national_values),
]


class ProjectEntry(Entry):
    """What the title blocks say."""

    name: Text = ""
    locality: Text = ""
    number: Text = ""
    phase: Text = ""
    client: Text = ""
    firm: Text = ""
    designer: Text = ""
    checker: Text = ""
    lead: Text = ""
    date: Text = ""
    revision: Text = ""
    language: Annotated[Literal["ro", "en"], choice("language", ("ro", "en"))] = "ro"
    units: Annotated[Literal["cm", "mm"], choice("unit for plates", ("cm", "mm"))] | None = None


class Fire(Entry):
    """Fire resistance in minutes."""

    slab: Minutes | None = None
    beam: Minutes | None = None
    column: Minutes | None = None
    stair: Minutes | None = None


class Covers(Entry):
    """The least cover to the outermost bar. Left out, it follows from exposure, bond and fire."""

    slab: Cover | None = None
    beam: Cover | None = None
    column: Cover | None = None
    stair: Cover | None = None
    parapet: Cover | None = None


class Structure(Entry):
    ductility: Ductility
    concrete: ConcreteClass
    steel: Annotated[str, choice("steel", STEELS, TRADE_NAMES)] = "B500C"
    exposure: Annotated[str, choice("exposure class", EXPOSURES)] = "XC1"
    aggregate: Annotated[float, length(4, 63)] = 16
    fire: Fire = Fire()
    cover: Covers = Covers()
    foundation_depth: Annotated[float, length(200, 20_000)] | None = None
