"""SR EN 1992-1-1 6.1, 5.8.9: columns under axial force and bending both ways. N and mm; compression is +."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from detailer.codes.bending import STEEL_MODULUS
from detailer.codes.en1992 import Mm
from detailer.codes.rules import Rules

Array = NDArray[np.float64]
Load = tuple[float, float, float]  # N, and the direction of Mx and My
_SIGNS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])
_FIBRES = 32  # along each side
_ANGLES = np.linspace(0, math.tau, 96, endpoint=False)
_AXIS_DEPTHS = np.concatenate(
    [np.geomspace(0.01, 0.2, 20)[:-1], np.linspace(0.2, 1, 41), [1.05, 1.1, 1.25, 1.5, 2, 4, 1e3]]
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

    @cached_property
    def steel(self) -> float:
        return sum(area for _, _, area in self.bars)

    def depth(self, axis: int) -> Mm:
        """d for a shear along x (0) or y (1)."""
        reach = max(abs(bar[axis]) for bar in self.bars)
        return (self.b, self.h)[axis] / 2 + reach * (2 / math.pi if self.circular else 1)


@dataclass(frozen=True, eq=False)
class Surface:
    """N, Mx and My at failure: (direction of the neutral axis, its depth, 3)."""

    points: Array

    @cached_property
    def axial_range(self) -> tuple[float, float]:
        return float(self.points[:, 0, 0].max()), float(self.points[:, -1, 0].min())

    def contour(self, axial: float) -> Array:
        """Mx and My all round, at one axial force."""
        if axial not in self._contours:
            after = (self.points[..., 0] < axial).sum(axis=1).clip(1, self.points.shape[1] - 1)
            low, high = (self.points[np.arange(len(after)), own] for own in (after - 1, after))
            share = ((axial - low[:, :1]) / np.maximum(high - low, 1e-9)[:, :1]).clip(0, 1)
            self._contours[axial] = (low + share * (high - low))[:, 1:]
        return self._contours[axial]

    # Like columns ask the same again and again.
    @cached_property
    def _contours(self) -> dict[float, Array]:
        return {}

    @cached_property
    def _known(self) -> dict[Load, float]:
        return {}

    def resistances(self, loads: Sequence[Load]) -> list[float]:
        """MRd in the direction of each (Mx, My), with whichever signs are worst."""
        if new := [own for own in loads if own not in self._known]:
            self._known.update(zip(new, self._reaches(np.array(new, float)).tolist(), strict=True))
        return [self._known[own] for own in loads]

    def _reaches(self, loads: Array) -> Array:
        """Arrays are (load, pair of signs, side of the contour)."""
        axials, way = loads[:, 0], loads[:, 1:] + 1e-9
        start = np.array([self.contour(own) for own in axials.tolist()])[:, None]
        (x, y), (dx, dy) = np.moveaxis(start, -1, 0), np.moveaxis(np.roll(start, -1, axis=2) - start, -1, 0)
        rays = (way / np.hypot(*way.T)[:, None])[:, None] * _SIGNS
        turn = rays[..., :1] * dy - rays[..., 1:] * dx
        with np.errstate(divide="ignore", invalid="ignore"):
            reach, share = (x * dy - y * dx) / turn, (x * rays[..., 1:] - y * rays[..., :1]) / turn
        hit = (share > -1e-9) & (share < 1 + 1e-9) & (reach > 0)
        within = (self.axial_range[0] < axials) & (axials < self.axial_range[1])
        return np.where(hit, reach, 0).max(axis=2).min(axis=1) * within

    def resistance(self, axial: float, moments: tuple[float, float]) -> float:
        return self.resistances([(axial, *moments)])[0]

    def about(self, axis: int, axial: float) -> float:
        """MRd about x (0) or y (1) alone."""
        return self.resistance(axial, (1 - axis, axis))


@dataclass(frozen=True)
class _Law:
    """The parabola-rectangle (3.1.7(1)), with the strain limits of figure 6.1."""

    peak: float
    crushing: float
    power: float

    @classmethod
    def of(cls, rules: Rules) -> "_Law":
        excess = max(rules.concrete.fck - 50, 0)
        power = 1.4 + 23.4 * ((40 - excess) / 100) ** 4 if excess else 2
        return cls(0.002 + 0.000085 * excess**0.53, rules.concrete.crushing_strain, power)

    def strains(self, places: Array, circular: bool) -> Array:
        """(direction, depth, place) at failure, in a section scaled to a width and a depth of 1."""
        normals = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
        across = 1 if circular else np.abs(normals).sum(axis=1, keepdims=True)
        below_top = 0.5 - normals @ places[:, :2].T / across
        past_pivot = np.maximum(_AXIS_DEPTHS, 1) - 1 + self.peak / self.crushing
        slopes = np.where(_AXIS_DEPTHS <= 1, self.crushing / _AXIS_DEPTHS, self.peak / past_pivot)
        return slopes[:, None] * (_AXIS_DEPTHS[:, None] - below_top[:, None])

    def stress(self, strain: Array) -> Array:
        """As a share of fcd."""
        return 1 - (1 - np.clip(strain / self.peak, 0, 1)) ** self.power


def _unit_fibres(circular: bool) -> Array:
    """Of a section whose sides and area are 1."""
    steps = (np.arange(_FIBRES) + 0.5) / _FIBRES
    if circular:
        radii, angles = np.meshgrid(steps / 2, _ANGLES[::2])
        x, y, areas = radii * np.cos(angles), radii * np.sin(angles), radii
    else:
        x, y = np.meshgrid(steps - 0.5, steps - 0.5)
        areas = np.ones(x.shape)
    return np.column_stack([x.ravel(), y.ravel(), areas.ravel() / areas.sum()])


def _resultants(stress: Array, places: Array) -> Array:
    x, y, area = places.T
    return stress @ np.column_stack([area, area * y, area * x])


@cache
def _unit_concrete(law: _Law, circular: bool) -> Array:
    fibres = _unit_fibres(circular)
    return _resultants(law.stress(law.strains(fibres, circular)), fibres)


@lru_cache(maxsize=256)
def surface(section: Section, rules: Rules) -> Surface:
    """By strain compatibility, less the concrete that the bars displace.

    The section is scaled to a square, so that a long one has its points as evenly spread.
    """
    law, bars = _Law.of(rules), np.array(section.bars, float)
    strains = law.strains(bars / (section.b, section.h, 1), section.circular)
    steel = np.clip(STEEL_MODULUS * strains, -rules.fyd, rules.fyd) - rules.fcd * law.stress(strains)
    concrete = _unit_concrete(law, section.circular) * rules.fcd * section.gross * (1, section.h, section.b)
    pulled = np.broadcast_to(_resultants(np.full(len(bars), -rules.fyd), bars), (len(_ANGLES), 1, 3))
    points = np.concatenate([pulled, concrete + _resultants(steel, bars)], axis=1)
    points[..., 0] = np.maximum.accumulate(points[..., 0], axis=1)
    return Surface(points)


def biaxial_exponent(section: Section, axial: float, rules: Rules) -> float:
    """a of eq. 5.39."""
    if section.circular:
        return 2
    return float(np.interp(axial / squash_load(section, rules), (0.1, 0.7, 1), (1, 1.5, 2)))


def squash_load(section: Section, rules: Rules) -> float:
    """NRd as eq. 5.39 takes it."""
    return section.gross * rules.fcd + section.steel * rules.fyd


def exponent_sum(section: Section, axial: float, moments: tuple[float, float], rules: Rules) -> float:
    """Σ(MEd/MRd)^a: the simple rule for bending both ways (eq. 5.39)."""
    resistances = [surface(section, rules).about(axis, axial) for axis in (0, 1)]
    if not all(resistances):
        return math.inf
    power = biaxial_exponent(section, axial, rules)
    return sum((abs(own) / most) ** power for own, most in zip(moments, resistances, strict=True))
