"""SR EN 1992-1-1 6.1 and 5.8: columns under axial force and bending both ways. N and mm; compression is +."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from detailer.codes.bending import STEEL_MODULUS, crushing_strain
from detailer.codes.en1992 import Mm
from detailer.codes.rules import Rules

Array = NDArray[np.float64]
_FIBRES = 24  # along each side
_ANGLES = np.linspace(0, math.tau, 48, endpoint=False)
_AXIS_DEPTHS = np.concatenate(
    [np.geomspace(0.01, 0.1, 6)[:-1], np.linspace(0.1, 1, 37), [1.1, 1.25, 1.5, 2, 4, 1e3]]
)


@dataclass(frozen=True)
class Section:
    """b lies along x and h along y; both are the diameter of a circle. Each bar is x, y and its area."""

    b: Mm
    h: Mm
    bars: tuple[tuple[float, float, float], ...]
    circular: bool = False

    @property
    def gross(self) -> float:
        return self.b * self.h * (math.pi / 4 if self.circular else 1)

    @property
    def steel(self) -> float:
        return sum(area for _, _, area in self.bars)

    def depth(self, axis: int) -> Mm:
        """d for a shear along x (0) or y (1)."""
        reach = max(abs(bar[axis]) for bar in self.bars)
        return (self.b, self.h)[axis] / 2 + reach * (2 / math.pi if self.circular else 1)

    def fibres(self) -> Array:
        """x, y and area of each piece of concrete."""
        steps = (np.arange(_FIBRES) + 0.5) / _FIBRES
        if self.circular:
            radii, angles = np.meshgrid(steps * self.b / 2, np.linspace(0, math.tau, 48, endpoint=False))
            x, y, areas = radii * np.cos(angles), radii * np.sin(angles), radii / radii.sum() * self.gross
        else:
            x, y = np.meshgrid((steps - 0.5) * self.b, (steps - 0.5) * self.h)
            areas = np.full(x.shape, self.gross / x.size)
        return np.column_stack([x.ravel(), y.ravel(), areas.ravel()])


@dataclass(frozen=True, eq=False)
class Surface:
    """N, Mx and My at failure: (direction of the neutral axis, its depth, 3)."""

    points: Array

    @cached_property
    def axial_range(self) -> tuple[float, float]:
        return float(self.points[:, 0, 0].max()), float(self.points[:, -1, 0].min())

    def contour(self, axial: float) -> Array:
        """Mx and My all round, at one axial force."""
        return np.array([[np.interp(axial, own[:, 0], own[:, k]) for k in (1, 2)] for own in self.points])

    def resistance(self, axial: float, moments: ArrayLike) -> float:
        """MRd in the direction of (Mx, My), with whichever signs are worst."""
        if not self.axial_range[0] < axial < self.axial_range[1]:
            return 0.0
        start = self.contour(axial)
        side = np.roll(start, -1, axis=0) - start
        way = np.asarray(moments, float) + (1e-9, 1e-9)
        rays = way / np.hypot(*way) * np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])
        turn = rays[:, :1] * side[:, 1] - rays[:, 1:] * side[:, 0]
        with np.errstate(divide="ignore", invalid="ignore"):
            reach = (start[:, 0] * side[:, 1] - start[:, 1] * side[:, 0]) / turn
            share = (start[:, 0] * rays[:, 1:] - start[:, 1] * rays[:, :1]) / turn
        hit = (share > -1e-9) & (share < 1 + 1e-9) & (reach > 0)
        return float(np.where(hit, reach, 0).max(axis=1).min())

    def about(self, axis: int, axial: float) -> float:
        """MRd about x (0) or y (1) alone."""
        return self.resistance(axial, np.eye(2)[axis])


@lru_cache(maxsize=256)
def surface(section: Section, rules: Rules) -> Surface:
    """By strain compatibility, with the parabola-rectangle (3.1.7(1)) and the strain limits of figure 6.1."""
    concrete, bars = section.fibres(), np.array(section.bars)
    normals = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
    half = (
        np.full(len(normals), section.b / 2)
        if section.circular
        else np.abs(normals) @ (section.b, section.h) / 2
    )
    excess = max(rules.concrete.fck - 50, 0)
    peak, power = 0.002 + 0.000085 * excess**0.53, 1.4 + 23.4 * ((40 - excess) / 100) ** 4 if excess else 2
    pivot = 1 - peak / crushing_strain(rules)
    slopes = np.where(
        _AXIS_DEPTHS <= 1,
        crushing_strain(rules) / _AXIS_DEPTHS,
        peak / np.maximum(_AXIS_DEPTHS - pivot, 1e-9),
    )

    def strains(places: Array) -> Array:
        below_top = (half[:, None] - normals @ places[:, :2].T) / (2 * half[:, None])
        return slopes[:, None] * (_AXIS_DEPTHS[:, None] - below_top[:, None])

    def concrete_stress(strain: Array) -> Array:
        return rules.fcd * (1 - (1 - np.clip(strain / peak, 0, 1)) ** power)

    def resultants(stress: Array, places: Array) -> Array:
        x, y, area = places.T
        return stress @ np.column_stack([area, area * y, area * x])

    at_bars = strains(bars)
    steel = np.clip(STEEL_MODULUS * at_bars, -rules.fyd, rules.fyd) - concrete_stress(at_bars)
    points = resultants(concrete_stress(strains(concrete)), concrete) + resultants(steel, bars)
    pulled = np.broadcast_to(resultants(np.full(len(bars), -rules.fyd), bars), (len(normals), 1, 3))
    points = np.concatenate([pulled, points], axis=1)
    points[..., 0] = np.maximum.accumulate(points[..., 0], axis=1)
    return Surface(points)


def slenderness_limit(axial_ratio: ArrayLike) -> Array:
    """λlim with A, B and C at 0.7, 1.1 and 0.7 (eq. 5.13N)."""
    return 20 * 0.7 * 1.1 * 0.7 / np.sqrt(np.maximum(axial_ratio, 1e-6))


def design_moment(
    first_order: Array, axial: Array, length: Mm, depth: Mm, gross: float, rules: Rules
) -> Array:
    """With the imperfection (5.2(7)), second order by nominal curvature (5.8.8) and the least eccentricity.

    For a rectangle. Kr is taken as 1, which is on the safe side.
    """
    pressed, slenderness = np.maximum(axial, 0), length * math.sqrt(12) / depth
    creep = max(1, 1 + (0.35 + rules.concrete.fck / 200 - slenderness / 150) * rules["creep"] / 2)
    curvature = creep * rules.fyd / STEEL_MODULUS / (0.45 * 0.85 * depth)
    slender = slenderness > slenderness_limit(pressed / (gross * rules.fcd))
    eccentricity = length / 400 + slender * curvature * length**2 / 10
    return np.maximum(np.abs(first_order) + pressed * eccentricity, pressed * max(depth / 30, 20))
