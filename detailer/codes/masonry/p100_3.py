"""P100-3/2019 annex D: existing masonry, and its jackets. N and mm."""

import math
from dataclasses import dataclass
from typing import Literal

from detailer.codes.masonry.cr6 import BLOCK, bonded_length, shape_factor
from detailer.codes.rules import Rules

Mode = Literal["rocking", "sliding", "diagonal", "jacket_shear", "jacket_bending"]
CLASSES = "I", "II", "III", "IV"
MEAN_STRENGTH = 1.3  # fm over fk


def confidence_factor(knowledge: str, rules: Rules) -> float:
    return rules[f"confidence_{knowledge.lower()}"]


def age_rule(built: float) -> str:
    return "gamma_from_1950" if built >= 1950 else "gamma_from_1900" if built >= 1900 else "gamma_older"


def age_factor(built: float, rules: Rules) -> float:
    """γM"""
    return rules[age_rule(built)]


def class_limits(indicator: str, rules: Rules) -> list[float]:
    """The least r1, r2 or r3 of classes II, III and IV."""
    return [rules[f"{indicator}_class_{number}"] for number in (2, 3, 4)]


def risk_class(indicator: str, value: float, rules: Rules) -> str:
    return CLASSES[sum(value >= limit for limit in class_limits(indicator, rules))]


def period(height: float) -> float:
    return 0.045 * (height / 1000) ** 0.75


@dataclass(frozen=True)
class OldMasonry:
    fk: float
    fvk0: float
    confidence: float
    gamma: float

    @property
    def fd(self) -> float:
        return MEAN_STRENGTH * self.fk / self.confidence

    @property
    def ftd(self) -> float:
        return 0.04 * self.fd / self.gamma

    def moment(self, thickness: float, length: float, axial: float) -> float:
        """MRd in rocking."""
        return max(axial * length / 2 * (1 - 1.15 * axial / (thickness * length * self.fd)), 0)

    def capacities(
        self, thickness: float, length: float, height: float, lever: float, axial: float
    ) -> dict[Mode, float]:
        """Vf1, Vf21 and Vf22, with the shear acting `lever` above the pier's foot."""
        moment, area = self.moment(thickness, length, axial), thickness * length
        bond = 1.33 * self.fvk0 * thickness * bonded_length(length, axial, moment)
        return {
            "rocking": moment / lever,
            "sliding": (bond + 0.53 * axial) / (self.confidence * self.gamma),
            "diagonal": area
            * self.ftd
            / shape_factor(length, height)
            * math.sqrt(1 + axial / area / self.ftd),
        }


def jacket_shear(steel: float, thickness: float, length: float, height: float, rules: Rules) -> float:
    """Of a mesh alike both ways, `steel` mm²/mm on both faces together, in jackets that thick together.

    Only the mesh counts, and no more than the jackets' struts can hold at 45°.
    """
    struts = 0.8 * thickness * rules.concrete.strut_factor / 2 * rules.fcd
    return min(steel * rules["mesh_strength"], struts) * min(length, height)


def jacket_moment(pull: float, thickness: float, length: float, axial: float, rules: Rules) -> float:
    """MRd with upright steel that yields at `pull` N/mm, and only the jackets in compression."""
    push, pull = BLOCK * rules.fcd * thickness, rules["jacket_yield_share"] * pull
    depth = min((axial + pull * length) / (push + pull), length)
    return (push + pull) * depth * (length - depth) / 2
