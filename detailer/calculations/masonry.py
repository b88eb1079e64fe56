"""Single walls, piers and infill panels, by the functions that design and assess masonry buildings."""

import re

from detailer.calculations.readers import Factor, OrNone
from detailer.calculations.working import Kind, Step, Working, figure
from detailer.codes.masonry import cr6, sharing
from detailer.codes.masonry.cr6 import Units, WallSection
from detailer.codes.masonry.p100_3 import OldMasonry
from detailer.codes.rules import rule_values
from detailer.errors import InputError, Problem
from detailer.inputs.notation import read_bars
from detailer.inputs.values import Choice, Length, Quantity, read_sides
from detailer.model.bars import Bars

# One step to a line reads as the printed working does.
# ruff: noqa: E501

Sides = tuple[float, float]
_USUAL = {name: float(entry["value"]) for name, entry in rule_values().items() if "value" in entry}


def _wall(
    t: float, length: float, height: float, fk: float, fb: float, fvk0: float, units: Units, gamma: float, axial: float,
    moment: float, shear: float, flange1: Sides | None, flange2: Sides | None, ties: Bars | None, fyd: float, fcd: float | None,
) -> Working:  # fmt: skip
    side, force, fd = _USUAL["tie_side"], 1000 * axial, fk / gamma
    first, last = (own or (t, side if ties else 0) for own in (flange1, flange2))
    if first[1] + last[1] >= length or min(first[0], last[0]) < t:
        raise InputError(Problem("length", "the ends leave no web, or a flange is narrower than it", "Give the overall length, and each flange as width x thickness"))  # fmt: skip
    section = WallSection((first, (t, length - first[1] - last[1]), last))
    acting = section.with_concrete(t, fcd / fd) if ties and fcd else section
    apart = length - (first[1] + last[1]) / 2
    steel, dowels = (ties.area * fyd * own if ties else 0 for own in (apart, _USUAL["tie_dowel_share"]))
    web, steps = force * t * length / section.area, [
        Step("4.1", "fd = fk/γM", f"{fk:g}/{gamma:g}", fd, "MPa", "fd_mpa"),
        Step("", "A", "", section.area, "mm²", "area_mm2"),
        Step("", "yG, from end 1", "", acting.centroid, "mm", "centroid_mm"),
        Step("eq. 6.22", "Azc = N/(0.85·fd)", f"{axial:g}·10³/(0.85·{figure(fd)})", force / (cr6.BLOCK * fd), "mm²"),
        *[Step("6.6.3.3", "Ms = As·fyd·ls", f"{figure(ties.area if ties else 0)}·{fyd:g}·{apart:g}", steel / 1e6, "kNm")] * bool(ties),
    ]  # fmt: skip
    moments = [(own.resistance(force, fd) + steel) / 1e6 for own in (acting, acting.reversed())]
    for end, own in enumerate((section, section.reversed()), 1):
        steps += [
            Step("eq. 6.23", f"MRd = N·e{' + Ms' * bool(ties)}, end {end} compressed", "", moments[end - 1], "kNm", f"mrd{end}_knm"),
            Step("eq. 6.26", f"In service, 1.2·N·W{end}/A", "", own.service_moment(force) / 1e6, "kNm", f"service{end}_knm"),
        ]  # fmt: skip
    bonded, strength = (
        cr6.bonded_length(length, force, 1e6 * moment),
        cr6.diagonal_strength(fb, force / section.area, units),
    )
    slid = (cr6.sliding(t, length, web, 1e6 * moment * web / force, fvk0, gamma) + dowels) / 1000
    cracked, more = (
        (cr6.diagonal(t, length, height, strength, gamma) + dowels) / 1000,
        " + 0.2·As·fyd" * bool(ties),
    )
    steps += [
        Step("", "MRd, the lesser", "", min(moments), "kNm", "mrd_knm"),
        Step("6.6.4.1", "lad = 2·lc − lw", "", bonded, "mm", "lad_mm"),
        Step("6.6.4.1", f"VRd,l = (fvk0·t·lad + 0.4·Nweb)/γM{more}", "", slid, "kN", "sliding_kn"),
        Step("eq. 4.5", "fvk,i", "", strength, "MPa"),
        Step("eq. 6.36", f"VRd,i = t·lw·fvk,i/(γM·b){more}", "", cracked, "kN", "diagonal_kn"),
    ]  # fmt: skip
    failures = [f"MEd = {moment:g} kNm > MRd = {figure(min(moments))} kNm."] * (moment > min(moments))
    failures += [f"VEd = {shear:g} kN > VRd = {figure(min(slid, cracked))} kN."] * (
        shear > min(slid, cracked)
    )
    failures += ["The axial force crushes the wall."] * (force > cr6.BLOCK * fd * acting.area)
    return Working(
        f"Wall to CR 6: {t:g} × {length:g} mm, NEd = {axial:g} kN", tuple(steps), (), " ".join(failures)
    )


def _stiffness(
    t: float, length: float, height: float, fk: float, piers: list[float] | None, band: float | None
) -> Working:
    modulus = 1000 * fk
    free, fixed = (
        modulus * sharing.geometric_stiffness(t, length, height, cantilever=own) for own in (True, False)
    )
    steps = [
        Step("4.1.2", "E = 1000·fk", f"1000·{fk:g}", modulus, "MPa"),
        Step("", "λ = h/lw", f"{height:g}/{length:g}", height / length),
        Step("C.8.6", "Solid, with a free top: E·t/[λ·(3 + 4·λ²)]", "", free, "N/mm", "cantilever_n_per_mm"),
        Step("C.8.7", "Solid, with both ends fixed: E·t/[λ·(3 + λ²)]", "", fixed, "N/mm", "fixed_n_per_mm"),
    ]  # fmt: skip
    if piers or band:
        if not (piers and band and band <= height and sum(piers) < length):
            raise InputError(Problem("piers", "the openings are half given, or do not fit the wall", "Give the piers' lengths and the openings' height, as --band"))  # fmt: skip
        summed = modulus * sum(sharing.geometric_stiffness(t, own, band) for own in piers)
        steps += [
            Step("C.8.7", "The piers alone, each fixed at both ends", "", summed, "N/mm", "piers_n_per_mm"),
            Step("C.8.8", "The cantilever, with the piers in place of its band", "", modulus * sharing.pierced_stiffness(t, length, height, piers, band), "N/mm", "pierced_n_per_mm"),
        ]  # fmt: skip
    return Working(
        f"Stiffness of a wall: {t:g} × {length:g} mm, {height:g} mm high", tuple(steps), ("G = 0.4·E.",)
    )


def _face(t: float, length: float, height: float, width: float | None, weight: float, ag: float, level: float, importance: float, q: float, fxd1: float, stress: float) -> Working:  # fmt: skip
    pressure, width = cr6.face_pressure(weight, ag, importance, level, q), width or length
    demand, most = pressure * width * height**2 / 8e9, cr6.face_resistance(t, length, fxd1, stress) / 1e6
    steps = (
        Step("P100-1 10.1", "w = γI·ag/g·(1 + 2·z/H)·g/q", f"{importance:g}·{ag:g}·(1 + 2·{level:g})·{weight:g}/{q:g}", pressure, "kN/m²", "pressure_kpa"),
        Step("6.4", "MEd = w·b·h²/8", f"{figure(pressure)}·{width / 1000:g}·{height / 1000:g}²/8", demand, "kNm", "med_knm"),
        Step("6.6.5", "MRd = lw·t²/6·(fxd1 + σ)", f"{length:g}·{t:g}²/6·({fxd1:g} + {stress:g})", most, "kNm", "mrd_knm"),
    )  # fmt: skip
    failure = f"MEd = {figure(demand)} kNm > MRd = {figure(most)} kNm. Thicken the wall, or confine it." * (
        demand > most
    )
    return Working(f"A pier across its plane, to CR 6: {t:g} × {length:g} mm", steps, (), failure)


def _infill(t: float, length: float, fd: float, fvd0: float, fdh: float, column1: float, column2: float, k1: float, k2: float, k3: float, k4: float, k5: float) -> Working:  # fmt: skip
    area, side = t * length, cr6.equivalent_column(column1, column2)
    modes = (
        Step("eq. 6.45", "Sliding: fvd0·A·k1", f"{fvd0:g}·{area:.0f}·{k1:g}", fvd0 * area * k1 / 1000, "kN", "sliding_kn"),
        Step("eq. 6.46", "Diagonal cracking: fvd0·A·k2", f"{fvd0:g}·{area:.0f}·{k2:g}", fvd0 * area * k2 / 1000, "kN", "diagonal_kn"),
        Step("6.6.6", "Crushing at a corner: fd·b·t·k3·k4", f"{fd:g}·{figure(side)}·{t:g}·{k3:g}·{k4:g}", fd * side * t * k3 * k4 / 1000, "kN", "corner_kn"),
        Step("6.6.6", "Crushing of the strut: fdh·A·k5", f"{fdh:g}·{area:.0f}·{k5:g}", fdh * area * k5 / 1000, "kN", "strut_kn"),
    )  # fmt: skip
    steps = (
        Step("eq. 6.48", "b = [6·(I1 + I2)]^¼", "", side, "mm", "column_mm"),
        *modes,
        Step("", "FRd, the least", "", min(own.value for own in modes), "kN", "frd_kn"),
    )
    return Working(f"Infill panel to CR 6: {t:g} × {length:g} mm", steps, ("The factors k are as given: read them in tables 6.3 and 6.4 for this panel.",))  # fmt: skip


def _pier(t: float, length: float, height: float, lever: float | None, fk: float, fvk0: float, cf: float, gamma: float, axial: float) -> Working:  # fmt: skip
    masonry, force, lever = OldMasonry(fk, fvk0, cf, gamma), 1000 * axial, lever or height
    forces = {mode: own / 1000 for mode, own in masonry.capacities(t, length, height, lever, force).items()}
    steps = (
        Step("annex D", "fd = 1.3·fk/CF", f"1.3·{fk:g}/{cf:g}", masonry.fd, "MPa", "fd_mpa"),
        Step("annex D", "ftd = 0.04·fd/γM", f"0.04·{figure(masonry.fd)}/{gamma:g}", masonry.ftd, "MPa", "ftd_mpa"),
        Step("annex D", "MRd = N·lw/2·(1 − 1.15·σ/fd)", "", masonry.moment(t, length, force) / 1e6, "kNm", "mrd_knm"),
        Step("annex D", "Vf1 = MRd/z", "", forces["rocking"], "kN", "rocking_kn"),
        Step("annex D", "Vf21 = (1.33·fvk0·t·lad + 0.53·N)/(CF·γM)", "", forces["sliding"], "kN", "sliding_kn"),
        Step("annex D", "Vf22 = t·lw·ftd/b·√(1 + σ/ftd)", "", forces["diagonal"], "kN", "diagonal_kn"),
        Step("", "The capacity", "", min(forces.values()), "kN", "capacity_kn"),
    )  # fmt: skip
    note = (
        "It rocks: the failure is ductile."
        if forces["rocking"] == min(forces.values())
        else "It shears: the failure is brittle."
    )
    return Working(f"An existing pier to P100-3: {t:g} × {length:g} mm, N = {axial:g} kN", steps, (note,))


def _flange(value: object) -> Sides:
    sides = read_sides(value)
    assert isinstance(sides, list | tuple)
    return Length(100, 20_000)(sides[0]), Length(100, 1500)(sides[1])


def _lengths(value: object) -> list[float]:
    parts = (
        re.split(r"\s*[+;]\s*", value)
        if isinstance(value, str)
        else value
        if isinstance(value, list | tuple)
        else [value]
    )
    return [Length(100, 50_000)(own) for own in parts]


_STRESS, _BOND, _HEIGHT = Quantity(0.01, 50, "MPa"), Quantity(0, 5, "MPa"), Length(500, 50_000)
_PANEL = {"t": Length(60, 1500), "length": Length(200, 50_000)}
_AXIAL = Quantity(0.1, 100_000, "kN")
WALL = Kind(
    _wall,
    _PANEL | {
        "height": _HEIGHT, "fk": _STRESS, "fb": _STRESS, "fvk0": _BOND, "units": Choice("kind of unit", cr6.UNIT_WEIGHTS),
        "gamma": Factor(1, 4), "axial": _AXIAL, "moment": Quantity(0, 1e6, "kNm"), "shear": Quantity(0, 1e5, "kN"),
        "flange1": OrNone(_flange), "flange2": OrNone(_flange), "ties": OrNone(read_bars),
        "fyd": Quantity(150, 600, "MPa"), "fcd": OrNone(_STRESS),
    },
    {"units": "solid", "gamma": _USUAL["gamma_masonry"], "moment": 0, "shear": 0, "fyd": 434.78,
     **dict.fromkeys(("flange1", "flange2", "ties", "fcd"))},
)  # fmt: skip
WALL_STIFFNESS = Kind(
    _stiffness,
    _PANEL
    | {"height": _HEIGHT, "fk": _STRESS, "piers": OrNone(_lengths), "band": OrNone(Length(300, 10_000))},
    {"piers": None, "band": None},
)
WALL_FACE = Kind(
    _face,
    _PANEL | {
        "height": _HEIGHT, "width": OrNone(Length(200, 50_000)), "weight": Quantity(0.3, 40, "kN/m²"), "ag": Quantity(0.05, 0.6, "g"),
        "level": Factor(0, 1), "importance": Factor(0.8, 2), "q": Factor(1, 4), "fxd1": _BOND, "stress": _BOND,
    },
    {"width": None, "level": 1, "importance": 1, "q": _USUAL["face_q"], "stress": 0},
)  # fmt: skip
INFILL = Kind(
    _infill,
    _PANEL | dict.fromkeys(("fd", "fvd0", "fdh"), _STRESS) | dict.fromkeys(("column1", "column2"), Length(150, 2000))
    | dict.fromkeys(("k1", "k2", "k3", "k4", "k5"), Factor(0.001, 20)),
)  # fmt: skip
PIER = Kind(
    _pier,
    _PANEL | {"height": _HEIGHT, "lever": OrNone(_HEIGHT), "fk": _STRESS, "fvk0": _BOND, "cf": Factor(1, 2), "gamma": Factor(1, 4), "axial": _AXIAL},
    {"lever": None, "fvk0": _USUAL["old_bond"]},
)  # fmt: skip
