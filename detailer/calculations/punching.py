"""Punching at an inner rectangular column, by the functions that design flat slabs."""

import math

from detailer.calculations.readers import MATERIALS, Factor, rules_for
from detailer.calculations.working import Kind, Step, Working, figure
from detailer.codes import punching
from detailer.errors import InputError, Problem
from detailer.inputs.faults import Fault
from detailer.inputs.values import Gap, Length, Quantity, read_number

# One step to a line reads as the printed working does.
# ruff: noqa: E501


def _punching(
    concrete: str,
    steel: str,
    c1: float,
    c2: float,
    d: float,
    rho: float,
    shear: float,
    beta: float,
    sr: float,
    first: float,
) -> Working:
    rules, force = rules_for(concrete, steel), 1000 * beta * shear
    sr, first = _placed(d, sr, first)
    fck, faces, size = rules.concrete.fck, 2 * (c1 + c2), min(1 + math.sqrt(200 / d), 2)
    control, most = faces + 2 * math.pi * punching.CONTROL * d, punching.strut_stress(rules)
    stress, plain = force / (control * d), punching.concrete_stress(d, rho, rules)
    outer, area = force / (plain * d), punching.link_area(stress, plain, sr, control, d, rules)
    radius, strength = max(outer - faces, 0) / (2 * math.pi), punching.link_strength(d, rules)
    count = punching.perimeter_count(radius, first, sr, d) if area else 0
    u1, k, ved, vrdc, load = (
        figure(control),
        figure(size),
        figure(stress),
        figure(plain),
        f"{beta:g}·{shear:g}·10³",
    )
    steps = (
        Step("6.4.5(3)", "u0 = 2·(c1 + c2)", f"2·({c1:g} + {c2:g})", faces, "mm", "u0_mm"),
        Step("eq. 6.53", "vEd,0 = β·VEd/(u0·d)", f"{load}/({faces:g}·{d:g})", force / (faces * d), "MPa", "ved0_mpa"),
        Step("eq. 6.53", f"vRd,max = {rules['punching_strut']:g}·0.6·(1 − fck/250)·fcd", f"{rules['punching_strut']:g}·0.6·(1 − {fck:g}/250)·{figure(rules.fcd)}", most, "MPa", "vrdmax_mpa"),
        Step("6.4.2", "u1 = u0 + 4·π·d", f"{faces:g} + 4·π·{d:g}", control, "mm", "u1_mm"),
        Step("eq. 6.38", "vEd = β·VEd/(u1·d)", f"{load}/({u1}·{d:g})", stress, "MPa", "ved_mpa"),
        Step("6.4.4(1)", "k = min(1 + √(200/d); 2)", f"min(1 + √(200/{d:g}); 2)", size),
        Step("eq. 6.47", "vRd,c = max(0.18/γc·k·∛(100·ρl·fck); 0.035·k^1.5·√fck)", f"max(0.18/{rules['gamma_c']:g}·{k}·∛(100·{min(rho, 0.02):g}·{fck:g}); 0.035·{k}^1.5·√{fck:g})", plain, "MPa", "vrdc_mpa"),
        Step("eq. 6.54", "uout = β·VEd/(vRd,c·d)", f"{load}/({vrdc}·{d:g})", outer, "mm", "uout_mm"),
        Step("6.4.5(4)", "rout = (uout − u0)/(2·π)", f"({figure(outer)} − {faces:g})/(2·π)", radius, "mm", "rout_mm"),
        Step("6.4.5(1)", "fywd,ef = min(250 + 0.25·d; fywd)", f"min(250 + 0.25·{d:g}; {figure(rules.fyd)})", strength, "MPa"),
        Step("eq. 6.52", "Asw = (vEd − 0.75·vRd,c)·u1·sr/(1.5·fywd,ef)", f"({ved} − 0.75·{vrdc})·{u1}·{sr:g}/(1.5·{figure(strength)})" * bool(area), area, "mm²", "asw_mm2"),
        Step("6.4.5(4)", "n = 1 + ⌈(rout − 1.5·d − s0)/sr⌉ ≥ 2", f"1 + ⌈({figure(radius)} − 1.5·{d:g} − {first:g})/{sr:g}⌉" * bool(area), count, "", "perimeters"),
    )  # fmt: skip
    places = ", ".join(f"{first + number * sr:g}" for number in range(count))
    notes = [f"Upright links on perimeters at {places} mm from the faces." if area else "vEd ≤ vRd,c: no links are needed."]  # fmt: skip
    if stress > (gain := rules["punching_gain"]) * plain:
        notes.append(f"vEd is {stress / plain:.2f}·vRd,c. Amendment A1 recommends {gain:g} at most, with links too.")  # fmt: skip
    failure = ""
    if force > most * faces * d:
        failure = f"The struts crush: vEd,0 = {figure(force / (faces * d))} MPa > vRd,max = {figure(most)} MPa. Enlarge the column, or thicken the slab."  # fmt: skip
    title = f"Punching to EN 1992-1-1: an inner column {c1:g} × {c2:g} mm, d = {d:g} mm, {concrete}, {steel}"
    return Working(title, steps, tuple(notes), failure)


def _placed(d: float, sr: float, first: float) -> tuple[float, float]:
    """0 stands for a value left out."""
    low, high = (share * d for share in punching.FIRST_PERIMETER)
    if sr > punching.RADIAL * d:
        cause = f"{sr:g} mm is more than 0.75·d (EN 1992-1-1 9.4.3(1))"
        raise InputError(Problem("sr", cause, f"Give {math.floor(punching.RADIAL * d)} or less"))
    if first and not low <= first <= high:
        cause = f"{first:g} mm is not between 0.3·d and 0.5·d (EN 1992-1-1 9.4.3)"
        raise InputError(Problem("first", cause, f"Give {math.ceil(low)} to {math.floor(high)}"))
    sr = sr or math.floor(punching.RADIAL * d)
    return sr, first or max(sr / 2, math.ceil(low))


def _ratio(value: object) -> float:
    if not 0 <= (ratio := read_number(value)) <= 0.04:
        raise Fault(
            f"{ratio:g} is no likely ratio of steel", "Give a share, not a percentage: 0.45 % is 0.0045"
        )
    return ratio


PUNCHING = Kind(
    _punching,
    {
        **MATERIALS,
        "c1": Length(100, 5000),
        "c2": Length(100, 5000),
        "d": Length(50, 2000),
        "rho": _ratio,
        "shear": Quantity(0, 50_000, "kN"),
        "beta": Factor(1, 5),
        "sr": Gap(0, 1500),
        "first": Gap(0, 1000),
    },
    {"steel": "B500", "beta": punching.SIMPLE_BETAS[0], "sr": 0, "first": 0},
)
