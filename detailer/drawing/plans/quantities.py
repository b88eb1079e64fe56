"""Concrete and formwork of a floor, with the columns under it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely
from shapely import Polygon

from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.floors import SEAM, Floor, joined
from detailer.drawing.primitives import CENTRE, LEFT, RIGHT
from detailer.drawing.style import Style
from detailer.drawing.tables import heading, stacked, strip
from detailer.drawing.view import View
from detailer.memory import recall

_KINDS = "column", "beam", "slab"
_COLUMNS = (28, LEFT), *[(19, RIGHT)] * 8


@dataclass(frozen=True)
class _Prism:
    kind: str
    plan: Polygon
    bottom: float
    top: float


def _prisms(floor: Floor) -> list[_Prism]:
    prisms = [_Prism("column", f.plan, f.bottom, f.top) for _, f in floor.lifts if f.top == floor.top]
    for member in (*floor.beams, *floor.slabs):
        prisms += [_Prism(member.kind, s.profile, s.frame[2, 3], floor.top) for s in member.solids]
    return prisms


def concrete_volumes(floor: Floor) -> dict[str, float]:
    """m³ by kind of member."""
    volumes = dict.fromkeys(_KINDS, 0.0)
    for prism in _prisms(floor):
        volumes[prism.kind] += prism.plan.area * (prism.top - prism.bottom) / 1e9
    return volumes


def formwork_areas(floor: Floor) -> dict[str, float]:
    """m² by kind of member: soffits, and the sides that touch no other concrete of the floor."""
    prisms = _prisms(floor)
    return recall((_formed, prisms), lambda: _formed(prisms))


def _formed(prisms: Sequence[_Prism]) -> dict[str, float]:
    areas = dict.fromkeys(_KINDS, 0.0)
    for prism in (prism for prism in prisms if prism.kind != "column"):
        areas[prism.kind] += prism.plan.area / 1e6
    for low, high in pairwise(sorted({z for prism in prisms for z in (prism.bottom, prism.top)})):
        here = [prism for prism in prisms if prism.bottom < (low + high) / 2 < prism.top]
        sides = shapely.boundary(joined(prism.plan for prism in here))
        for kind in _KINDS:
            own = shapely.union_all([p.plan.buffer(SEAM, join_style="mitre") for p in here if p.kind == kind])
            if sides and own:
                areas[kind] += (sides & own).length * (high - low) / 1e6
                sides -= own
    return areas


def quantities_table(style: Style, floors: Sequence[Floor]) -> View:
    say = style.say
    heads = [*(say(f"sheet.kind_{kind}") for kind in _KINDS), say("sheet.total").lower()]
    groups = say("plans.level"), say("plans.concrete"), say("plans.formwork_area")
    strips = [
        heading(style, say("plans.quantities")),
        strip(style, [(28, LEFT), (76, CENTRE), (76, CENTRE)], groups),
        strip(style, _COLUMNS, ["", *heads, *heads], 0, SMALL),
    ]
    for floor in floors:
        cells = [style.level(floor.top)]
        for values, places in ((concrete_volumes(floor), 2), (formwork_areas(floor), 1)):
            cells += [f"{value:.{places}f}" for value in (*values.values(), sum(values.values()))]
        strips.append(strip(style, _COLUMNS, cells))
    return stacked(strips)
