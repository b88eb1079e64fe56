"""Modes of a building whose mass lies in its rigid floors, and their combination."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from detailer.model.geometry import Array

_DAMPING = 0.05


@dataclass(frozen=True, eq=False)
class Modes:
    """Three freedoms a floor: x, y and the turn. Masses are in tonnes, which is N·s²/mm."""

    masses: Array  # (freedoms,)
    periods: Array  # longest first
    shapes: Array  # (modes, freedoms), each with a modal mass of 1

    @classmethod
    def of(cls, flexibility: Array, masses: Array) -> "Modes":
        roots = np.sqrt(masses)
        values, vectors = np.linalg.eigh(roots[:, None] * (flexibility + flexibility.T) / 2 * roots)
        shapes = (vectors / roots[:, None]).T[::-1]
        largest = np.abs(shapes * roots).argmax(axis=1)
        signs = np.sign(shapes[np.arange(len(shapes)), largest])
        return cls(masses, 2 * np.pi * np.sqrt(values[::-1]), shapes * signs[:, None])

    def participation(self, freedom: int) -> Array:
        return self.shapes[:, freedom::3] @ self.masses[freedom::3]

    def mass_shares(self, freedom: int) -> Array:
        """Of each mode, along x (0), along y (1) or in the turn (2)."""
        return self.participation(freedom) ** 2 / self.masses[freedom::3].sum()

    def period_along(self, axis: int) -> float:
        return float(self.periods[self.mass_shares(axis).argmax()])

    def forces(self, axis: int, accelerations: Array) -> Array:
        """(modes, freedoms), for each mode's spectral acceleration in mm/s²."""
        return (self.participation(axis) * accelerations)[:, None] * self.shapes * self.masses

    def combined(self, by_mode: Array) -> Array:
        """The complete quadratic combination over the first axis."""
        weighted = np.tensordot(self._correlation, by_mode, axes=1)
        return np.sqrt(np.maximum((by_mode * weighted).sum(axis=0), 0))

    @cached_property
    def _correlation(self) -> Array:
        ratio = self.periods[:, None] / self.periods
        damped = 4 * _DAMPING**2 * ratio * (1 + ratio) ** 2
        return 8 * _DAMPING**2 * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + damped)
