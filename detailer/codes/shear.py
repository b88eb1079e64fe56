"""SR EN 1992-1-1 6.2 and 6.3: shear and torsion, with upright links. N and mm."""

import math

from detailer.codes.en1992 import Mm
from detailer.codes.rules import Rules

LEVER = 0.9  # z / d
FLATTEST_STRUT = 2.0  # cot θ outside critical regions; the code allows 2.5, at the price of longer bars


def concrete_resistance(width: Mm, depth: Mm, tension_steel: float, rules: Rules) -> float:
    """VRd,c with no axial force (eq. 6.2)."""
    size, fck = min(1 + math.sqrt(200 / depth), 2), rules.concrete.fck
    ratio = min(tension_steel / (width * depth), 0.02)
    stress = 0.18 / rules["gamma_c"] * size * (100 * ratio * fck) ** (1 / 3)
    return max(stress, 0.035 * size**1.5 * math.sqrt(fck)) * width * depth


def strut_resistance(width: Mm, depth: Mm, cot: float, rules: Rules) -> float:
    """VRd,max (eq. 6.9)."""
    return width * LEVER * depth * rules.concrete.strut_factor * rules.fcd / (cot + 1 / cot)


def link_resistance(area_per_mm: float, depth: Mm, cot: float, rules: Rules) -> float:
    """VRd,s (eq. 6.8)."""
    return area_per_mm * LEVER * depth * rules.fyd * cot


def flattest_strut(shear: float, width: Mm, depth: Mm, rules: Rules, most: float = FLATTEST_STRUT) -> float:
    """The largest cot θ, from 1 to `most`, at which the struts hold."""
    half = strut_resistance(width, depth, 1, rules) / max(shear, 1)
    return min(most, half + math.sqrt(half**2 - 1)) if half > 1 else 1.0


def tension_shift(depth: Mm) -> Mm:
    """al (eq. 9.2), at the flattest strut that is used."""
    return LEVER * depth * FLATTEST_STRUT / 2


def thin_wall(width: Mm, height: Mm, inset: Mm) -> tuple[Mm, float, Mm]:
    """tef, Ak and uk of a rectangle in torsion whose bars lie `inset` from its faces (6.3.2(1))."""
    wall = min(max(width * height / (2 * (width + height)), 2 * inset), min(width, height) / 2)
    return wall, (width - wall) * (height - wall), 2 * (width + height - 2 * wall)


def torsion_link_spacing(width: Mm, height: Mm) -> Mm:
    """9.2.3(3)."""
    return min((width + height) / 4, width, height)
