"""SR EN 1992-1-1 5.2 and 5.8: imperfections and second order in columns. N and mm; compression is +."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from detailer.codes.bending import STEEL_MODULUS
from detailer.codes.en1992 import Mm
from detailer.codes.interaction import Section
from detailer.codes.rules import Rules

Method = Literal["curvature", "stiffness"]
METHODS: tuple[Method, Method] = "curvature", "stiffness"
LEAST_FLEXIBILITY = 0.1  # no restraint is rigid (5.8.3.2(3))
USUAL_FACTORS = 0.7, 1.1, 0.7  # A, B and C where creep, steel and end moments are not known
GAMMA_CE = 1.2  # 5.8.6(3)
CURVATURE_SHAPE, MOMENT_SHAPE = 10, 8  # c for a sine, and c0 for a constant or an equivalent moment
_BALANCED = 0.4  # n at the greatest moment


def inclination(height: Mm, columns: int) -> float:
    """θi of a whole frame, or of one column (eq. 5.1)."""
    return min(max(2 / math.sqrt(height / 1000), 2 / 3), 1) * math.sqrt((1 + 1 / columns) / 2) / 200


def least_eccentricity(depth: Mm) -> Mm:
    """e0 (6.1(4))."""
    return max(depth / 30, 20)


def effective_length(clear: Mm, k1: float, k2: float, *, braced: bool) -> Mm:
    """l0 (eq. 5.15, 5.16). The flexibility k of a pin is infinite."""
    first, second = (1 / max(k, LEAST_FLEXIBILITY) for k in (k1, k2))
    if braced:
        return clear / 2 * math.sqrt((1 + 1 / (0.45 * first + 1)) * (1 + 1 / (0.45 * second + 1)))
    if not first + second:
        return math.inf
    return clear * max(math.sqrt(1 + 10 / (first + second)), (1 + 1 / (first + 1)) * (1 + 1 / (second + 1)))


def effective_creep(final: float, lasting: float, design: float) -> float:
    """φef from the quasi-permanent and the design moment (eq. 5.19)."""
    return final * min(lasting / design, 1) if design else final


def limit_factors(
    creep: float | None = None, steel: float | None = None, ratio: float | None = None
) -> tuple[float, float, float]:
    """A, B and C from φef, ω and rm (5.8.3.1(1))."""
    a, b, c = USUAL_FACTORS
    return (
        a if creep is None else 1 / (1 + 0.2 * creep),
        b if steel is None else math.sqrt(1 + 2 * steel),
        c if ratio is None else 1.7 - ratio,
    )


def slenderness_limit(axial_ratio: float, factors: tuple[float, float, float] = USUAL_FACTORS) -> float:
    """λlim (eq. 5.13N). What is not compressed cannot buckle."""
    return 20 * math.prod(factors) / math.sqrt(axial_ratio) if axial_ratio > 0 else math.inf


def equivalent_moment(greater: float, ratio: float) -> float:
    """M0e from M02 and rm = M01/M02 (eq. 5.32)."""
    return greater * max(0.6 + 0.4 * ratio, 0.4)


def negligible_sway_load(storeys: int, height: Mm, inertia: float, rules: Rules) -> float:
    """The FV,Ed up to which a building's second order may be ignored, for cracked bracing (eq. 5.18)."""
    return 0.31 * storeys / (storeys + 1.6) * rules.concrete.ecm / GAMMA_CE * inertia / height**2


@dataclass(frozen=True)
class Strut:
    """A column that deflects along x (0) or y (1) of its section."""

    section: Section
    axis: int
    length: Mm  # l0
    rules: Rules
    swaying: Mm | None = None  # its own length, if it is not braced
    ratio: float = 1  # rm

    @cached_property
    def depth(self) -> Mm:
        return (self.section.b, self.section.h)[self.axis]

    @cached_property
    def gyration(self) -> Mm:
        return self.depth / (4 if self.section.circular else math.sqrt(12))

    @cached_property
    def slenderness(self) -> float:
        """λ (eq. 5.14)."""
        return self.length / self.gyration

    @cached_property
    def imperfection(self) -> Mm:
        """ei (5.2(7))."""
        return inclination(self.swaying, 1) * self.length / 2 if self.swaying else self.length / 400

    @cached_property
    def steel_inertia(self) -> float:
        return sum(bar[2] * bar[self.axis] ** 2 for bar in self.section.bars)

    @cached_property
    def effective_depth(self) -> Mm:
        """h/2 + is (eq. 5.35)."""
        return self.depth / 2 + math.sqrt(self.steel_inertia / self.section.steel)

    @cached_property
    def _squash(self) -> float:
        return self.section.gross * self.rules.fcd

    @cached_property
    def steel_ratio(self) -> float:
        """ω"""
        return self.section.steel * self.rules.fyd / self._squash

    def axial_ratio(self, axial: float) -> float:
        """n"""
        return axial / self._squash

    def limit(self, axial: float, creep: float) -> float:
        return slenderness_limit(self.axial_ratio(axial), limit_factors(creep, self.steel_ratio, self.ratio))

    def load_factor(self, axial: float) -> float:
        """Kr (eq. 5.36)."""
        most = 1 + self.steel_ratio
        return min(max((most - self.axial_ratio(axial)) / (most - _BALANCED), 0), 1)

    def creep_factor(self, creep: float) -> float:
        """Kφ (eq. 5.37)."""
        return max(1 + (0.35 + self.rules.concrete.fck / 200 - self.slenderness / 150) * creep, 1)

    def deflection(self, axial: float, creep: float) -> Mm:
        """e2 by nominal curvature (eq. 5.33, 5.34)."""
        at_yield = self.rules.fyd / STEEL_MODULUS / (0.45 * self.effective_depth)
        curvature = self.load_factor(axial) * self.creep_factor(creep) * at_yield
        return curvature * self.length**2 / CURVATURE_SHAPE

    def concrete_factor(self, axial: float, creep: float) -> float:
        """Kc (eq. 5.22 to 5.24)."""
        k2 = min(max(self.axial_ratio(axial), 0) * self.slenderness / 170, 0.2)
        return math.sqrt(self.rules.concrete.fck / 20) * k2 / (1 + creep)

    def stiffness(self, axial: float, creep: float) -> float:
        """The nominal EI (eq. 5.21)."""
        concrete = self.rules.concrete.ecm / GAMMA_CE * self.section.gross * self.gyration**2
        return self.concrete_factor(axial, creep) * concrete + STEEL_MODULUS * self.steel_inertia

    def buckling_load(self, axial: float, creep: float) -> float:
        """NB"""
        return math.pi**2 * self.stiffness(axial, creep) / self.length**2

    def second_order(self, method: Method, first_order: float, axial: float, creep: float) -> float:
        """MEd from M02, imperfection included (eq. 5.28, 5.31). It is infinite from NB on."""
        if axial <= 0:
            return first_order
        leaning = min(axial * self.imperfection, first_order)
        middle = equivalent_moment(first_order - leaning, self.ratio) + leaning
        if method == "curvature":
            return max(first_order, middle + axial * self.deflection(axial, creep))
        if (spare := self.buckling_load(axial, creep) / axial - 1) <= 0:
            return math.inf
        return max(first_order, middle * (1 + math.pi**2 / MOMENT_SHAPE / spare))

    def design_moment(self, method: Method, first_order: float, axial: float, creep: float) -> float:
        """From M0Ed: with second order if the column is slender, and no less than NEd·e0."""
        if self.slenderness > self.limit(axial, creep):
            first_order = self.second_order(method, first_order, axial, creep)
        return max(first_order, axial * least_eccentricity(self.depth))
