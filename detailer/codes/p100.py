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
