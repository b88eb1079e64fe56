"""What a proof's formula needs besides the proof's own figures."""

import math

from detailer.checks.placed import PlacedSteel
from detailer.codes import bending, service, shear
from detailer.codes.rules import Rules
from detailer.model.forces import read_at
from detailer.model.members import Beam, Column, Parapet, Slab, Stair
from detailer.resistance.proof import Proof

Figures = dict[str, float]


def givens(proof: Proof, steel: PlacedSteel) -> tuple[Figures, Figures]:
    """The constants by symbol, and the figures of this place by "symbol, unit"."""
    rules, member = steel.model.rules, steel.model.by_key.get(proof.member)
    constants, own = materials(rules), Figures()
    if isinstance(member, Beam):
        own = _of_beam(proof, member, steel)
    elif isinstance(member, Column):
        own = _of_column(proof, member, steel)
    elif isinstance(member, Slab | Stair):
        constants |= {"b": 1000, "kT": 1, "As": proof.figures.get("as, mm²/m", 0)}
        own = _of_strip(proof, member, steel)
    elif isinstance(member, Parapet):
        constants["b"] = 1000
    if depth := proof.figures.get("d, mm"):
        own |= {"z, mm": shear.LEVER * depth, "xlim, mm": bending.balanced_depth(depth, rules)}
        own |= {"l, mm": proof.demand * depth} if proof.rule.endswith(".deflection") else {}
    if "Mqp, kNm" in own and depth:
        area, width = proof.figures.get("As, mm²") or constants["As"], own.get("b, mm", 1000)
        most = proof.figures.get("Mk, kNm")
        creeping = abs(own["Mqp, kNm"]) / most if most else 1
        own["xII, mm"], _ = service.cracked_section(0, area, width, depth, rules, creeping)
    if "Ø, mm" in own and depth:
        own["c, mm"] = own["h, mm"] - depth - own["Ø, mm"] / 2
    return constants, own


def materials(rules: Rules) -> Figures:
    share, stress = bending.block(rules)
    return {
        "fck": rules.concrete.fck,
        "fcd": rules.fcd,
        "fctm": rules.concrete.fctm,
        "fctd": rules.fctd,
        "fyk": rules.steel.fyk,
        "fyd": rules.fyd,
        "λ": share,
        "λ/2": share / 2,
        "ηc·fcd": stress,
        "ν": rules.concrete.strut_factor,
        "αe": bending.STEEL_MODULUS / rules.concrete.ecm,
        "CRd,c": 0.18 / rules["gamma_c"],
        "kv": rules["punching_strut"],
        "smax": rules["beam_hoop_spacing"],
    }


def _for_deflection(ratio: float, used: float, rules: Rules) -> Figures:
    return {"MEd/MRd": max(used, 0.1), "ρ0/ρ": math.sqrt(rules.concrete.fck) / 1000 / max(ratio, 1e-4)}


def _of_beam(proof: Proof, beam: Beam, steel: PlacedSteel) -> Figures:
    if proof.along is None:
        return {}
    span, figures = beam.spans[proof.part], proof.figures
    station = min(span.start + max(proof.along, 0.5), span.end - 0.5)
    share, size = proof.along / span.clear, {"b, mm": beam.b, "h, mm": beam.h}
    breadth, thickness = steel.setting.flange(beam, proof.part)
    if proof.rule == "beam.bending":
        return {"bw, mm": beam.b, "hf, mm": thickness}
    if proof.rule == "beam.shear" and span.forces and span.forces.gravity_shear:
        return {"V0, kN": float(read_at(span.forces.gravity_shear, share))}
    if proof.rule == "beam.compatibility_torsion":
        return size | {"Asw/s, mm²/m": 10 * proof.capacity * beam.b}
    if proof.rule.startswith("service.") and span.forces and span.forces.gravity_moment:
        lasting = float(read_at(span.forces.gravity_moment, share))
        axis, _ = service.cracked_section(0, figures["As, mm²"], beam.b, figures["d, mm"], steel.model.rules)
        return {
            "Mqp, kNm": lasting,
            "b, mm": beam.b + (lasting >= 0) * (breadth - beam.b) * min(thickness / axis, 1),
        }
    if proof.rule == "beam.crack_width":
        bars = steel.face(beam, figures["Mqp, kNm"] < 0, station)
        return size | {"Ø, mm": max(bars.diameters, default=0), "Mqp, kNm": figures["Mqp, kNm"]}
    if proof.rule == "beam.deflection":
        cantilever, ratio = figures["K"] == service.CANTILEVER_FACTOR, figures["ρ, %"] / 100
        used = ratio * beam.b * figures["d, mm"] / max(steel.face(beam, cantilever, station).area, 1)
        flanged = not cantilever and breadth > 3 * beam.b
        return _for_deflection(ratio, used, steel.model.rules) | {"kT": 0.8 if flanged else 1}
    return size


def _of_column(proof: Proof, column: Column, steel: PlacedSteel) -> Figures:
    rules = steel.model.rules
    if proof.rule == "column.axial":
        squashed = min(rules.fyd, 0.002 * bending.STEEL_MODULUS)
        return {"Ac, mm²": steel.section(column, proof.part).gross, "σsc, MPa": squashed}
    if proof.rule == "joint.strong_columns":
        return {"ΣMRb, kNm": proof.demand / rules["strong_column_factor"]}
    return {"γRd": rules["joint_overstrength"]} if proof.rule == "joint.strut" else {}


def _of_strip(proof: Proof, member: Slab | Stair, steel: PlacedSteel) -> Figures:
    if proof.layer is None:
        return {}
    rules, (face, axis) = steel.model.rules, proof.layer
    if isinstance(member, Stair):
        assert member.forces
        flight, top = member.forces, face == "top"
        bars, moment = (member.top, flight.hogging) if top else (member.bottom, flight.sagging)
        thickness, share = member.waist, flight.service_share
    else:
        panel = member.panels[proof.part]
        assert panel.forces
        bars, _ = steel.slab_bars(member, panel, face, axis)
        moment = panel.forces.edge if face == "edge" else getattr(panel.forces, face)[axis]
        thickness, share = member.thickness, panel.forces.service_share
    lasting = (share or 0) * moment
    if proof.rule.startswith("service."):
        return {"Mqp, kNm": lasting}
    if proof.rule.endswith(".crack_width"):
        most, cracking = (
            service.characteristic(moment, lasting, rules),
            rules.concrete.fctm * thickness**2 / 6000,
        )
        return {
            "Mqp, kNm": lasting,
            "Mk, kNm": most,
            "Mcr, kNm": cracking,
            "h, mm": thickness,
            "Ø, mm": bars.diameter,
        }
    if proof.rule.endswith(".deflection"):
        area, depth = bars.area_per_metre, proof.figures["d, mm"]
        used = min(1e6 * moment / bending.resistance(area, 1000, depth, rules), 1)
        return _for_deflection(used * area / (1000 * depth), used, rules)
    return {}
