"""Anchorage, bending and shear to EN 1992-1-1. The results come from the functions that design buildings."""

import math
from collections.abc import Callable

from detailer.calculations.readers import MATERIALS, Factor, rules_for
from detailer.calculations.working import Kind, Step, Working, figure
from detailer.codes import bending, en1992
from detailer.codes.rules import Rules
from detailer.codes.shear import LEVER, concrete_resistance, link_resistance, strut_resistance
from detailer.errors import InputError, Problem
from detailer.inputs.notation import read_size
from detailer.inputs.values import Choice, Gap, Length, Quantity

# One step to a line reads as the printed working does.
# ruff: noqa: E501


def _fcd(rules: Rules) -> Step:
    return Step("eq. 3.15", "fcd = fck/γc", f"{rules.concrete.fck:g}/{rules['gamma_c']:g}", rules.fcd, "MPa")


def _fyd(rules: Rules) -> Step:
    return Step("3.2.7", "fyd = fyk/γs", f"{rules.steel.fyk:g}/{rules['gamma_s']:g}", rules.fyd, "MPa")


def _anchorage(concrete: str, steel: str, bar: int, cd: float, bond: str) -> Working:
    rules, good = rules_for(concrete, steel), bond == "good"
    basic, cover = en1992.basic_anchorage(bar, rules, good=good), en1992.cover_factor(bar, cd)
    stress, least = bar / 4 * rules.fyd / basic, en1992.least_anchorage(bar, rules, good=good)
    length, lap = (own(bar, rules, good=good, cd=cd) for own in (en1992.anchorage, en1992.lap))
    fctm, fctd, fyd, fbd, lb, a2 = map(
        figure, (rules.concrete.fctm, rules.fctd, rules.fyd, stress, basic, cover)
    )
    etas = f"{1 if good else 0.7}·{min(1, (132 - bar) / 100):g}"
    steps = (
        _fyd(rules),
        Step("eq. 3.16", "fctd = 0.7·fctm/γc", f"0.7·{fctm}/{rules['gamma_c']:g}", rules.fctd, "MPa"),
        Step("eq. 8.2", f"fbd = {rules.steel.bond:g}·η1·η2·fctd", f"{rules.steel.bond:g}·{etas}·{fctd}", stress, "MPa", "fbd_mpa"),
        Step("eq. 8.3", "lb,rqd = Ø/4·fyd/fbd", f"{bar}/4·{fyd}/{fbd}", basic, "mm", "lb_rqd_mm"),
        Step("table 8.2", "α2 = min(max(1 − 0.15·(cd − Ø)/Ø; 0.7); 1)", f"min(max(1 − 0.15·({cd:g} − {bar})/{bar}; 0.7); 1)", cover),
        Step("eq. 8.6", "lb,min = max(0.3·lb,rqd; 10·Ø; 100)", f"max(0.3·{lb}; {10 * bar}; 100)", least, "mm"),
        Step("eq. 8.4", "lbd = max(α2·lb,rqd; lb,min)", f"max({a2}·{lb}; {figure(least)})", length, "mm", "anchorage_mm"),
        Step("eq. 8.10, 8.11", "l0 = max(α2·α6·lb,rqd; 15·Ø; 200)", f"max({a2}·1.5·{lb}; {15 * bar}; 200)", lap, "mm", "lap_mm"),
    )  # fmt: skip
    notes = (
        "Straight, at fyd in tension, all lapped at one section. No credit for links or pressure.",
        "The additions of P100-1 5.7 for critical regions are not included.",
    )
    return Working(f"Anchorage to EN 1992-1-1: Ø{bar} {steel} in {concrete}, {bond} bond", steps, notes)


def _bending(concrete: str, steel: str, b: float, d: float, moment: float) -> Working:
    rules = rules_for(concrete, steel)
    area, most = (
        bending.required_area(moment * 1e6, b, d, rules),
        bending.resistance(b * d, b, d, rules) / 1e6,
    )
    if math.isinf(area):
        cause = f"{moment:g} kNm is too large for tension steel alone, which carries {figure(most)} kNm here"
        raise InputError(Problem("moment", cause, "Enlarge the section, or use a stronger concrete"))
    share, stress = bending.block(rules)
    ratio, axis = moment * 1e6 / (b * d**2 * stress), area * rules.fyd / (share * b * stress)
    least = en1992.least_tension_ratio(rules) * b * d
    fcd, fyd, fctm, block, mu, x = map(
        figure, (rules.fcd, rules.fyd, rules.concrete.fctm, stress, ratio, axis)
    )
    steps = (
        _fcd(rules),
        _fyd(rules),
        Step("3.1.7(3)", "η·fcd", f"{stress / rules.fcd:g}·{fcd}", stress, "MPa"),
        Step("6.1", "μ = MEd/(b·d²·η·fcd)", f"{moment:g}·10⁶/({b:g}·{d:g}²·{block})", ratio),
        Step("6.1", "x = d·(1 − √(1 − 2·μ))/λ", f"{d:g}·(1 − √(1 − 2·{mu}))/{share:g}", axis, "mm", "x_mm"),
        Step("6.1", "As,req = λ·x·b·η·fcd/fyd", f"{share:g}·{x}·{b:g}·{block}/{fyd}", area, "mm²", "as_required_mm2"),
        Step("eq. 9.1N", "As,min = max(0.26·fctm/fyk; 0.0013)·b·d", f"max(0.26·{fctm}/{rules.steel.fyk:g}; 0.0013)·{b:g}·{d:g}", least, "mm²", "as_min_mm2"),
    )  # fmt: skip
    notes = [f"x/d = {axis / d:.3f}. Tension steel alone carries up to {figure(most)} kNm."]
    if area < least:
        notes.append("As,min governs.")
    if axis > (limit := rules["beam_neutral_axis"]) * d:
        notes.append(
            f"In a beam's critical region, P100-1 limits x/d to {limit:g}, counting compression steel."
        )
    return Working(
        f"Bending to EN 1992-1-1: b × d = {b:g} × {d:g} mm, {concrete}, {steel}", steps, tuple(notes)
    )


def _shear(
    concrete: str, steel: str, b: float, d: float, asl: float, shear: float, cot_theta: float
) -> Working:
    rules, cot = rules_for(concrete, steel), cot_theta
    fck, lever = rules.concrete.fck, LEVER * d
    size, ratio, cracked = min(1 + math.sqrt(200 / d), 2), min(asl / (b * d), 0.02), 0.6 * (1 - fck / 250)
    plain, struts = concrete_resistance(b, d, asl, rules) / 1000, strut_resistance(b, d, cot, rules) / 1000
    links, least = shear * 1e6 / link_resistance(1, d, cot, rules), en1992.least_shear_ratio(rules) * b * 1000
    floor = 0.035 * size**1.5 * math.sqrt(fck)
    fcd, fyd, k, rho, vmin, z = map(figure, (rules.fcd, rules.fyd, size, ratio, floor, lever))
    steps = (
        _fcd(rules),
        _fyd(rules),
        Step("6.2.2(1)", "k = min(1 + √(200/d); 2)", f"min(1 + √(200/{d:g}); 2)", size),
        Step("6.2.2(1)", "ρl = min(Asl/(b·d); 0.02)", f"min({asl:g}/({b:g}·{d:g}); 0.02)", ratio),
        Step("eq. 6.3N", "vmin = 0.035·k^1.5·√fck", f"0.035·{k}^1.5·√{fck:g}", floor, "MPa"),
        Step("eq. 6.2", "VRd,c = max(0.18/γc·k·∛(100·ρl·fck); vmin)·b·d", f"max(0.18/{rules['gamma_c']:g}·{k}·∛(100·{rho}·{fck:g}); {vmin})·{b:g}·{d:g}/10³", plain, "kN", "vrdc_kn"),
        Step("6.2.3(1)", f"z = {LEVER}·d", f"{LEVER}·{d:g}", lever, "mm"),
        Step("eq. 6.6N", "ν = 0.6·(1 − fck/250)", f"0.6·(1 − {fck:g}/250)", cracked),
        Step("eq. 6.9", "VRd,max = b·z·ν·fcd/(cot θ + tan θ)", f"{b:g}·{z}·{figure(cracked)}·{fcd}/({cot:g} + {figure(1 / cot)})/10³", struts, "kN", "vrdmax_kn"),
        Step("eq. 6.9", "VEd/VRd,max", f"{shear:g}/{figure(struts)}", shear / struts, "", "strut_utilisation"),
        Step("eq. 6.8", "Asw/s = VEd/(z·fyd·cot θ)", f"{shear:g}·10⁶/({z}·{fyd}·{cot:g})", links, "mm²/m", "asw_mm2_per_m"),
        Step("eq. 9.5N", "(Asw/s)min = 0.08·√fck/fyk·b", f"0.08·√{fck:g}/{rules.steel.fyk:g}·{b:g}·10³", least, "mm²/m", "asw_min_mm2_per_m"),
    )  # fmt: skip
    notes = ["Upright links, all legs together; no axial force."]
    if shear <= plain:
        notes.append(
            "VEd ≤ VRd,c: outside critical regions, a beam needs only the least links, and a slab none."
        )
    elif links < least:
        notes.append("(Asw/s)min governs.")
    failure = ""
    if shear > struts:
        steeper = shear * 1000 <= strut_resistance(b, d, 1, rules)
        fix = (
            "Lower cot θ, or enlarge the section"
            if steeper
            else "Enlarge the section, or use a stronger concrete"
        )
        failure = f"The struts crush: VEd = {shear:g} kN > VRd,max = {figure(struts)} kN. {fix}."
    title = f"Shear to EN 1992-1-1: b × d = {b:g} × {d:g} mm, {concrete}, {steel}"
    return Working(title, steps, tuple(notes), failure)


_SECTION: dict[str, Callable[[object], object]] = {
    **MATERIALS,
    "b": Length(50, 10_000),
    "d": Length(30, 5000),
}

ANCHORAGE = Kind(
    _anchorage,
    {
        **MATERIALS,
        "bar": read_size,
        "cd": Gap(0, 1000),
        "bond": Choice("bond condition", ("good", "poor")),
    },
    {"steel": "B500", "bond": "good"},
)
BENDING = Kind(_bending, {**_SECTION, "moment": Quantity(0, 100_000, "kNm")}, {"steel": "B500"})
SHEAR = Kind(
    _shear,
    {
        **_SECTION,
        "asl": Quantity(0, 100_000, "mm²"),
        "shear": Quantity(0, 20_000, "kN"),
        "cot_theta": Factor(1, 2.5),
    },
    {"steel": "B500", "cot_theta": 1},
)
