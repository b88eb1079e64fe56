"""P100-1/2013: seismic detailing of frames."""

from detailer.codes.en1992 import Mm
from detailer.codes.rules import Rules


def beam_critical_length(depth: Mm, rules: Rules) -> Mm:
    """From the column's face (5.4.4.1, 5.3.4.1)."""
    return rules["beam_critical_depths"] * depth


def column_critical_length(larger_side: Mm, clear_height: Mm, rules: Rules, *, foot: bool) -> Mm:
    """At the foot or the head of a storey (eq. 5.22, 5.23, 5.41). A short column is critical throughout."""
    if clear_height < 3 * larger_side:
        return clear_height
    sides = rules["column_foot_critical_sides"] if foot else 1.0
    return max(sides * larger_side, clear_height / 6, rules["column_critical_length"])


def close_hoops_continue(storey: int, storeys: int, rules: Rules) -> bool:
    """Whether close hoops go on for half a critical length more at a storey's foot (5.3.4.2.2(11)).

    The lowest storey is 0.
    """
    return rules.ductility == "DCH" and storey < (2 if storeys > 5 else 1)


def seismic_anchorage(design_length: Mm, diameter: Mm, rules: Rules) -> Mm:
    """Length past the support's face for a bar that comes from a critical region (5.7.1(4))."""
    return rules["yield_penetration"] * diameter + rules["anchorage_factor"] * design_length


def lap_hoop_spacing_limit(smaller_side: Mm, rules: Rules) -> Mm:
    """Largest hoop spacing along a lap (5.7.3(5))."""
    return min(smaller_side / 4, rules["lap_hoop_spacing"])


def lap_hoop_leg_area(spacing: Mm, lapped_bar: Mm) -> float:
    """Least area of one hoop leg along a lap, hoops and bars being of one steel (eq. 5.49)."""
    return spacing * lapped_bar / 50


def least_tension_ratio(rules: Rules) -> float:
    """As,min / (b·d) of a beam (eq. 5.20)."""
    return rules["beam_tension_factor"] * rules.concrete.fctm / rules.steel.fyk


def beam_hoop_spacing_limit(depth: Mm, smallest_bar: Mm, rules: Rules) -> Mm:
    """Largest hoop spacing in a beam's critical region (eq. 5.21, 5.40)."""
    return min(depth / 4, rules["beam_hoop_spacing"], 8 * smallest_bar)


def column_hoop_spacing_limit(core: Mm, smallest_bar: Mm, rules: Rules, *, base: bool) -> Mm:
    """Largest hoop spacing in a column's critical region (eq. 5.25, 5.42). `core` is its smaller side."""
    bars = rules["column_base_hoop_bars" if base else "column_hoop_bars"]
    return min(core / rules["column_hoop_core_parts"], rules["column_hoop_spacing"], bars * smallest_bar)


def confinement(hoop_volume: float, core_volume: float, rules: Rules) -> float:
    """ωwd (eq. 5.24)."""
    return hoop_volume / core_volume * rules.fyd / rules.fcd


def joint_bar_limit(column_side: Mm, axial_ratio: float, steel_ratio: float, rules: Rules) -> Mm:
    """Thickest beam bar in a joint (eq. 5.46). `steel_ratio` is As2/As1; at an end joint 0 (eq. 5.47)."""
    bond = rules.concrete.fctm / rules.fyd
    return 10 * (1 + 0.8 * axial_ratio) / (1 + 0.75 * steel_ratio) * bond * column_side


def joint_hoop_area(beam_steel: float, axial_ratio: float, *, exterior: bool) -> float:
    """Ash of a DCH joint, hoops and bars being of one steel (5.3.4.2.3).

    `beam_steel` is As1 + As2, or As2 alone at an end joint.
    """
    return 0.8 * beam_steel * (1 - 0.8 * axial_ratio) * (1.2 if exterior else 1.0)
