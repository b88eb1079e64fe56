"""A column's resistance and its second order, by the functions that design buildings."""

import math

import numpy as np

from detailer.calculations.readers import MATERIALS, Factor, OrNone, rules_for
from detailer.calculations.working import Kind, Step, Working, figure
from detailer.codes.interaction import Section, surface
from detailer.codes.slenderness import (
    METHODS,
    USUAL_FACTORS,
    Strut,
    least_eccentricity,
    limit_factors,
    slenderness_limit,
)
from detailer.errors import InputError, Problem
from detailer.inputs.notation import read_bars
from detailer.inputs.values import Length, Quantity
from detailer.model.bars import Bars
from detailer.model.shape import bar_area

# One step to a line reads as the printed working does.
# ruff: noqa: E501

_USUAL_CREEP = (1 / USUAL_FACTORS[0] - 1) / 0.2  # the φef that gives the usual A


def _column(
    concrete: str,
    steel: str,
    b: float | None,
    h: float | None,
    diameter: float | None,
    bars: Bars,
    axis_distance: float,
    axial: float,
    l0: float | None,
    moment: float | None,
    creep: float | None,
    omega: float | None,
    rm: float | None,
) -> Working:
    rules, force = rules_for(concrete, steel), 1000 * axial
    section = _section(b, h, diameter, bars, axis_distance)
    failure = surface(section, rules)
    most, squash = failure.about(0, force) / 1e6, failure.axial_range[1] / 1000
    steps = [
        Step("", "As", "", section.steel, "mm²", "as_mm2"),
        Step("6.1", "NRd, with no moment", "", squash, "kN", "nrd_kn"),
        Step("6.1", "MRd at NEd, by strain compatibility", "", most, "kNm", "mrd_knm"),
    ]
    notes = [
        _arrangement(section),
        "Parabola-rectangle law; the concrete that the bars displace is left out.",
    ]
    demand = None if moment is None else max(moment, axial * least_eccentricity(section.h) / 1000)
    if l0:
        strut, factors = (
            Strut(section, 1, l0, rules, ratio=1 if rm is None else rm),
            limit_factors(creep, omega, rm),
        )
        limit = slenderness_limit(ratio := strut.axial_ratio(force), factors)
        steps += [
            Step("eq. 5.14", "λ = l0/i", f"{l0:g}/{figure(strut.gyration)}", strut.slenderness, "", "slenderness"),
            Step("5.8.3.1", "n = NEd/(Ac·fcd)", f"{axial:g}·10³/({figure(section.gross)}·{figure(rules.fcd)})", ratio),
            Step("5.8.3.1", "ω = As·fyd/(Ac·fcd)", "", strut.steel_ratio),
            Step("eq. 5.13N", "λlim = 20·A·B·C/√n", f"20·{'·'.join(map(figure, factors))}/√{figure(ratio)}", limit, "", "slenderness_limit"),
        ]  # fmt: skip
        is_slender = strut.slenderness > limit
        notes.append(
            "λ > λlim: second order counts." if is_slender else "λ ≤ λlim: second order may be ignored."
        )
        if moment is not None:
            steps += _moments(strut, force, moment, _USUAL_CREEP if creep is None else creep, is_slender)
            demand = steps[-1].value
    reason = ""
    if axial >= squash:
        reason = f"NEd = {axial:g} kN is more than NRd = {figure(squash)} kN. Enlarge the column."
    elif demand is not None and demand > most:
        reason = f"MEd = {figure(demand)} kNm > MRd = {figure(most)} kNm. Add bars, or enlarge the column."
    size = f"Ø{section.b:g}" if section.circular else f"b × h = {section.b:g} × {section.h:g}"
    title = f"Column to EN 1992-1-1: {size} mm, {bars}, {concrete}, {steel}, NEd = {axial:g} kN"
    return Working(title, tuple(steps), tuple(notes), reason)


def _moments(strut: Strut, force: float, moment: float, creep: float, is_slender: bool) -> list[Step]:
    """The last is MEd."""
    first, least = 1e6 * moment + force * strut.imperfection, force * least_eccentricity(strut.depth)
    steps = [Step("5.2(7)", "M0Ed = M + NEd·l0/400", f"{moment:g} + {force / 1000:g}·{strut.imperfection / 1000:g}", first / 1e6, "kNm", "m0ed_knm")]  # fmt: skip
    if is_slender:
        curvature, stiffness = (strut.second_order(own, first, force, creep) for own in METHODS)
        steps += [
            Step("5.8.4", "φef", "", creep),
            Step("eq. 5.22", "Kc = k1·k2/(1 + φef)", "", strut.concrete_factor(force, creep)),
            Step("eq. 5.21", "EI = Kc·Ecd·Ic + Es·Is", "", strut.stiffness(force, creep) / 1e9, "kNm²"),
            Step("5.8.7.3", "NB = π²·EI/l0²", "", strut.buckling_load(force, creep) / 1000, "kN", "nb_kn"),
            Step("eq. 5.28", "By stiffness, M0e·(1 + π²/8/(NB/NEd − 1))", "", stiffness / 1e6, "kNm", "stiffness_knm"),
            Step("eq. 5.36", "Kr", "", strut.load_factor(force)),
            Step("eq. 5.37", "Kφ", "", strut.creep_factor(creep)),
            Step("eq. 5.33", "e2 = Kr·Kφ·εyd/(0.45·d)·l0²/10", "", strut.deflection(force, creep), "mm", "e2_mm"),
            Step("eq. 5.31", "By curvature, M0e + NEd·e2", "", curvature / 1e6, "kNm", "curvature_knm"),
        ]  # fmt: skip
        first = curvature
    return [*steps, Step("6.1(4)", "MEd, at least NEd·e0", "", max(first, least) / 1e6, "kNm", "med_knm")]


def _section(b: float | None, h: float | None, diameter: float | None, bars: Bars, inset: float) -> Section:
    if diameter and {b, h} - {None, diameter}:
        raise InputError(
            Problem("diameter", "the column is given other sides too", "Give the diameter, or b and h")
        )
    b, h, count = b or diameter, h or diameter, len(bars.diameters)
    if not (b and h):
        raise InputError(Problem("h" if b else "b", "this value is missing", "Give b and h, or the diameter"))
    if len(set(bars.diameters)) > 1 or count < (6 if diameter else 4) or (count % 2 and not diameter):
        fix = (
            "Give six or more of one diameter"
            if diameter
            else "Give an even number of one diameter, from four"
        )
        raise InputError(Problem("bars", f"{bars} cannot be set out evenly", fix))
    reach = np.array([b, h]) / 2 - inset
    if inset < bars.diameters[0] or reach.min() < bars.diameters[0]:
        cause = f"{inset:g} mm leaves the bars no cover, or no room"
        raise InputError(Problem("axis_distance", cause, "Give the distance from a face to a bar's centre"))
    places = _ring(count) * reach if diameter else _rectangle(count, reach)
    if np.hypot(*(places[:, None] - places).T)[np.triu_indices(count, 1)].min() < bars.diameters[0]:
        raise InputError(Problem("bars", f"{bars} do not fit the section", "Give fewer, or enlarge it"))
    return Section(
        b, h, tuple((x, y, bar_area(bars.diameters[0])) for x, y in places.tolist()), bool(diameter)
    )


def _ring(count: int) -> np.ndarray:
    angles = np.arange(count) * math.tau / count
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _rectangle(count: int, reach: np.ndarray) -> np.ndarray:
    """Gaps as even as can be. Where two ways are as even, the faces of width b get more bars."""
    half = count // 2
    gaps = min(range(half - 1, 0, -1), key=lambda own: max(reach / (own, half - own)))
    rows = [(x, y) for x in np.linspace(-1, 1, gaps + 1) for y in (-1, 1)]
    sides = [(x, y) for y in np.linspace(-1, 1, half - gaps + 1)[1:-1] for x in (-1, 1)]
    return np.array(rows + sides) * reach


def _arrangement(section: Section) -> str:
    if section.circular:
        return "The bars lie evenly on a circle."
    top, side = (sum(bar[axis] == section.bars[0][axis] for bar in section.bars) for axis in (1, 0))
    return f"{top} bars lie on each face of width b and {side} on each of depth h, corners included."


_SIDE = OrNone(Length(150, 5000))
COLUMN = Kind(
    _column,
    {
        **MATERIALS,
        "b": _SIDE,
        "h": _SIDE,
        "diameter": _SIDE,
        "bars": read_bars,
        "axis_distance": Length(15, 300),
        "axial": Quantity(0, 500_000, "kN"),
        "l0": OrNone(Length(500, 60_000)),
        "moment": OrNone(Quantity(0, 500_000, "kNm")),
        "creep": OrNone(Factor(0, 10)),
        "omega": OrNone(Factor(0, 3)),
        "rm": OrNone(Factor(-1, 1)),
    },
    {"steel": "B500"} | dict.fromkeys(("b", "h", "diameter", "l0", "moment", "creep", "omega", "rm")),
)
