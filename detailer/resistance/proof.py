"""One comparison of a demand with a resistance, with its working."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Remedy = Literal[
    "bars", "links", "column", "beam_depth", "beam_width", "slab", "waist", "parapet", "perimeters"
]
Layer = tuple[str, int]  # "bottom", "top" or "edge", and the axis that its bars run along


@dataclass(frozen=True)
class Rule:
    clause: str
    formula: str  # demand ≤ capacity, in symbols
    unit: str
    remedy: Remedy  # what to change first
    what: str  # names the demand in a message
    severity: Literal["error", "warning"] = "error"


_CAPACITY = "P100-1 5.3.3.2"
RULES = {
    "beam.bending": Rule(
        "EN 1992-1-1 6.1, 9.2.1.3", "MEd ≤ MRd = As·fyd·(d − 0.4·x)", "kNm", "bars", "the moment"
    ),
    "beam.shear": Rule(
        f"EN 1992-1-1 6.2.3; {_CAPACITY}", "VEd ≤ VRd,s = Asw/s·z·fyd·cot θ", "kN", "links", "the shear"
    ),
    "beam.struts": Rule(
        "EN 1992-1-1 eq. 6.9",
        "VEd ≤ VRd,max = b·z·ν·fcd/(cot θ + tan θ)",
        "kN",
        "beam_width",
        "the shear on the struts",
    ),
    "beam.shear_reversal": Rule(
        "P100-1 eq. 5.15 to 5.19",
        "VEd ≤ (2 + ζ)·b·d·fctd",
        "kN",
        "beam_width",
        "the reversing shear, with no diagonal bars,",
    ),
    "beam.span_hinge": Rule(
        "P100-1 5.4.4.1, 5.3.4.1",
        "s ≤ min(h/4; smax; 8·Ø)",
        "mm",
        "links",
        "the stirrups' spacing at a hinge in the span",
    ),
    "beam.torsion": Rule(
        "EN 1992-1-1 eq. 6.29",
        "TEd/TRd,max + VEd/VRd,max ≤ 1",
        "",
        "beam_width",
        "the struts' share in torsion and shear",
    ),
    "beam.torsion_links": Rule(
        "EN 1992-1-1 9.2.3(3)", "s ≤ min(u/8; b; h)", "mm", "links", "the stirrups' spacing in torsion"
    ),
    "beam.compatibility_torsion": Rule(
        "EN 1992-1-1 6.3.1(2), 9.2.2(5)",
        "ρw,min ≤ ρw",
        "%",
        "links",
        "the least stirrups for compatibility torsion",
    ),
    "beam.axial_ratio": Rule(
        "P100-1 5.1.2", "νd = NEd/(Ac·fcd) ≤ νmax", "", "beam_depth", "the axial ratio νd"
    ),
    "beam.crack_width": Rule(
        "EN 1992-1-1 7.3.4", "wk = sr,max·(εsm − εcm) ≤ wmax", "mm", "bars", "the crack width"
    ),
    "beam.deflection": Rule(
        "EN 1992-1-1 7.4.2", "l/d ≤ (l/d)lim", "", "beam_depth", "the ratio of span to depth"
    ),
    "column.bending": Rule(
        "EN 1992-1-1 6.1, 5.8.9", "√(Mx² + My²) ≤ MRd(NEd)", "kNm", "bars", "the moment about both axes"
    ),
    "column.axial": Rule("EN 1992-1-1 6.1", "|NEd| ≤ NRd", "kN", "bars", "the axial force"),
    "column.buckling": Rule(
        "EN 1992-1-1 5.8.7.3", "NEd ≤ NB = π²·EI/l0²", "kN", "column", "the axial force, against buckling,"
    ),
    "column.least_steel": Rule("EN 1992-1-1 9.5.2(2)", "0.1·NEd/fyd ≤ As", "mm²", "bars", "the least steel"),
    "column.axial_ratio": Rule(
        "P100-1 5.4.4.2.2, 5.3.4.2.2", "νd = NEd/(Ac·fcd) ≤ νmax", "", "column", "the axial ratio νd"
    ),
    "column.shear": Rule(
        "EN 1992-1-1 6.2.3; P100-1 5.3.3.3", "VEd ≤ VRd,s = Asw/s·z·fyd", "kN", "links", "the shear"
    ),
    "column.struts": Rule(
        "EN 1992-1-1 eq. 6.9", "VEd ≤ VRd,max = b·z·ν·fcd/2", "kN", "column", "the shear on the struts"
    ),
    "joint.strong_columns": Rule(
        "P100-1 eq. 5.4", "γRd·ΣMRb ≤ ΣMRc", "kNm", "bars", "the beams' resistance, with its factor,"
    ),
    "joint.strut": Rule(
        "P100-1 5.3.3.4, 5.3.4.2.3",
        "Vjhd = γRd·ΣAs·fyd − Vc ≤ k·bj·hc·fcd",
        "kN",
        "column",
        "the joint's shear",
    ),
    "joint.upright_steel": Rule(
        "P100-1 5.3.4.2.3", "2/3·Ash·hjc/hjw ≤ Asv", "mm²", "bars", "the upright steel that the joint needs"
    ),
    "slab.bending": Rule("EN 1992-1-1 6.1", "mEd ≤ mRd = as·fyd·(d − 0.4·x)", "kNm/m", "bars", "the moment"),
    "slab.beyond_top": Rule(
        "EN 1992-1-1 12.3.1", "mEd ≤ 0.8·fctd·h²/6", "kNm/m", "slab", "the hogging past the top bars"
    ),
    "slab.shear": Rule("EN 1992-1-1 6.2.2", "vEd ≤ vRd,c", "kN/m", "slab", "the shear"),
    "slab.crack_width": Rule(
        "EN 1992-1-1 7.3.4", "wk = sr,max·(εsm − εcm) ≤ wmax", "mm", "bars", "the crack width"
    ),
    "slab.deflection": Rule("EN 1992-1-1 7.4.2", "l/d ≤ (l/d)lim", "", "slab", "the ratio of span to depth"),
    "punching.struts": Rule(
        "EN 1992-1-1 eq. 6.53", "vEd,0 = β·VEd/(u0·d) ≤ vRd,max", "MPa", "slab", "the stress at the faces"
    ),
    "punching.concrete": Rule(
        "EN 1992-1-1 6.4.4", "vEd = β·VEd/(u1·d) ≤ vRd,c", "MPa", "perimeters", "the punching stress"
    ),
    "punching.links": Rule(
        "EN 1992-1-1 eq. 6.52", "vEd = β·VEd/(u1·d) ≤ vRd,cs", "MPa", "perimeters", "the punching stress"
    ),
    "punching.outer": Rule(
        "EN 1992-1-1 eq. 6.54",
        "uout = β·VEd/(vRd,c·d) ≤ uout,ef",
        "mm",
        "perimeters",
        "the perimeter that needs no links",
    ),
    "punching.gain": Rule(
        "EN 1992-1-1/A1 6.4.5(1)", "vEd ≤ kmax·vRd,c", "MPa", "slab", "the punching stress", "warning"
    ),
    "punching.edge_moment": Rule(
        "EN 1992-1-1 I.1.2(5)", "MEd ≤ 0.17·be·d²·fck", "kNm", "slab", "the moment passed to the column"
    ),
    "punching.drift": Rule(
        "ACI 318 18.14.5", "dr/h ≤ max(3.5 − 5·VEd/VRd,c; 0.5)", "%", "perimeters", "the drift with no links"
    ),
    "punching.drift_links": Rule(
        "ACI 318 18.14.5",
        "0.29·√fck·(u0 + π·d)·sr/fyd ≤ Asw",
        "mm²",
        "perimeters",
        "the steel that the drift needs on each perimeter",
    ),
    "punching.drift_reach": Rule(
        "ACI 318 18.14.5", "4·h ≤ r", "mm", "perimeters", "the reach of links that the drift needs"
    ),
    "stair.bending": Rule("EN 1992-1-1 6.1", "mEd ≤ mRd = as·fyd·(d − 0.4·x)", "kNm/m", "bars", "the moment"),
    "stair.shear": Rule("EN 1992-1-1 6.2.2", "vEd ≤ vRd,c", "kN/m", "waist", "the shear"),
    "stair.crack_width": Rule(
        "EN 1992-1-1 7.3.4", "wk = sr,max·(εsm − εcm) ≤ wmax", "mm", "bars", "the crack width"
    ),
    "stair.deflection": Rule(
        "EN 1992-1-1 7.4.2", "l/d ≤ (l/d)lim", "", "waist", "the ratio of span to depth"
    ),
    "parapet.bending": Rule(
        "EN 1992-1-1 6.1", "mEd ≤ mRd = as·fyd·(d − 0.4·x)", "kNm/m", "bars", "the moment"
    ),
    "parapet.shear": Rule("EN 1992-1-1 6.2.2", "vEd ≤ vRd,c", "kN/m", "parapet", "the shear"),
    "service.steel_stress": Rule(
        "EN 1992-1-1 7.2(5)", "σs ≤ 0.8·fyk", "MPa", "bars", "the steel's stress in service"
    ),
    "service.concrete_stress": Rule(
        "EN 1992-1-1 7.2(2)", "σc ≤ 0.6·fck", "MPa", "bars", "the concrete's stress in service"
    ),
    "service.creep_stress": Rule(
        "EN 1992-1-1 7.2(3)",
        "σc ≤ 0.45·fck",
        "MPa",
        "bars",
        "the concrete's lasting stress, for linear creep,",
        "warning",
    ),
    "sway.service_drift": Rule("P100-1 annex E", "ν·q·dre/h ≤ limit", "%", "column", "the drift in service"),
    "sway.ultimate_drift": Rule("P100-1 annex E", "c·q·dre/h ≤ limit", "%", "column", "the ultimate drift"),
    "sway.second_order": Rule(
        "P100-1 4.6.2.2", "θ = Ptot·dr/(Vtot·h) ≤ θmax", "", "column", "the second-order ratio θ"
    ),
}


@dataclass(frozen=True)
class Proof:
    rule: str
    member: str  # its key; empty for the whole building
    place: str
    demand: float  # in the rule's unit
    capacity: float
    figures: Mapping[str, float] = field(default_factory=dict)  # by "symbol, unit", or by symbol alone
    part: int = 0  # the span, lift or panel
    along: int | None = None  # mm from the first face of a beam's span
    layer: Layer | None = None  # of a panel's own bars, or of a stair's

    @property
    def utilisation(self) -> float:
        return severity(self.demand, self.capacity)[0]

    @property
    def holds(self) -> bool:
        return self.demand <= self.capacity * (1 + 1e-9)


def severity(demand: float, capacity: float) -> tuple[float, float]:
    """The utilisation, and then the demand to tell equal ones apart."""
    return demand / capacity if capacity > 0 else math.inf if demand > 0 else 0.0, demand


def worst(proofs: list[Proof]) -> list[Proof]:
    return [max(proofs, key=lambda proof: severity(proof.demand, proof.capacity))] if proofs else []


def worst_of_each(proofs: list[Proof]) -> list[Proof]:
    """One for each rule."""
    rules = dict.fromkeys(own.rule for own in proofs)
    return [proof for rule in rules for proof in worst([own for own in proofs if own.rule == rule])]
