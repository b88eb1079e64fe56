"""SR EN 1992-1-1 6.4 and 9.4.3: punching, with upright links. N and mm."""

import math

import numpy as np

from detailer.codes.en1992 import Mm, least_shear_ratio
from detailer.codes.rules import Rules
from detailer.codes.shear import concrete_resistance

# In effective depths, from the column's faces or between links.
CONTROL, BEYOND_LINKS, EDGE_FACES, STEEL_WIDTH = 2.0, 1.5, 1.5, 3.0
FIRST_PERIMETER, RADIAL = (0.3, 0.5), 0.75
THINNEST_WITH_LINKS = 200  # mm (9.3.2(1))
SIMPLE_BETAS = (1.15, 1.4, 1.5)  # at an inner, an edge and a corner column (figure 6.21N)


def concrete_stress(depth: Mm, ratio: float, rules: Rules) -> float:
    """vRd,c (eq. 6.47), with no axial force."""
    return concrete_resistance(1, depth, ratio * depth, rules) / depth


def strut_stress(rules: Rules) -> float:
    """vRd,max at the column's face (eq. 6.53)."""
    return rules["punching_strut"] * rules.concrete.strut_factor * rules.fcd


def link_strength(depth: Mm, rules: Rules) -> float:
    """fywd,ef (6.4.5(1))."""
    return min(250 + 0.25 * depth, rules.fyd)


def linked_stress(plain: float, area: float, spacing: Mm, perimeter: Mm, depth: Mm, rules: Rules) -> float:
    """vRd,cs (eq. 6.52), for the `area` of one perimeter of links."""
    return 0.75 * plain + 1.5 * area * link_strength(depth, rules) / (spacing * perimeter)


def link_area(stress: float, plain: float, spacing: Mm, perimeter: Mm, depth: Mm, rules: Rules) -> float:
    """Asw on each perimeter; none where the concrete suffices."""
    if stress <= plain:
        return 0.0
    return (stress - 0.75 * plain) * spacing * perimeter / (1.5 * link_strength(depth, rules))


def perimeter_count(outer: Mm, first: Mm, spacing: Mm, depth: Mm) -> int:
    """The last lies at most 1.5·d inside uout, which is `outer` from the faces (6.4.5(4), 9.4.3(1))."""
    return max(2, 1 + math.ceil((outer - BEYOND_LINKS * depth - first) / spacing - 1e-9))


def tangential_limit(distance: Mm, depth: Mm) -> Mm:
    """Between the legs of a perimeter at a distance from the faces (9.4.3(1))."""
    return (1.5 if distance <= CONTROL * depth else 2.0) * depth


def least_leg_area(radial: Mm, tangential: Mm, rules: Rules) -> float:
    """Asw,min of one leg (eq. 9.11)."""
    return least_shear_ratio(rules) * radial * tangential / 1.5


def shear_share(along: Mm, across: Mm) -> float:
    """k (table 6.1): of a moment whose eccentricity lies `along` that side of the column."""
    return float(np.interp(along / across, (0.5, 1, 2, 3), (0.45, 0.6, 0.7, 0.8)))


def circular_beta(eccentricity: Mm, diameter: Mm, depth: Mm) -> float:
    """At an inner column (eq. 6.42)."""
    return 1 + 0.6 * math.pi * eccentricity / (diameter + 4 * depth)


def biaxial_beta(eccentricities: tuple[Mm, Mm], sides: tuple[Mm, Mm], depth: Mm) -> float:
    """At an inner rectangular column (eq. 6.43). Each eccentricity lies along the side of its index."""
    widths = [side + 4 * depth for side in sides]
    return 1 + 1.8 * math.hypot(eccentricities[0] / widths[1], eccentricities[1] / widths[0])


def drift_limit(load_share: float, rules: Rules) -> float:
    """Without links. `load_share` is the seismic combination's shear over VRd,c (ACI 318 18.14.5)."""
    return max(rules["punching_drift"] - 0.05 * load_share, 0.005)


def drift_links(depth: Mm, faces: Mm, thickness: Mm, rules: Rules) -> tuple[float, Mm]:
    """Beyond that drift: Asw/sr at least, and how far from the faces they go. `faces` is u0."""
    stress = rules["punching_drift_links"] * math.sqrt(rules.concrete.fck)
    return stress * (faces + math.pi * depth) / rules.fyd, 4 * thickness


def edge_moment_limit(width: Mm, depth: Mm, rules: Rules) -> float:
    """What a slab can pass into an edge or corner column, over the width be (annex I.1.2(5))."""
    return 0.17 * width * depth**2 * rules.concrete.fck
