"""Concrete classes and steel grades."""

import math
from dataclasses import dataclass
from functools import cached_property

CONCRETE_CLASSES = (
    *("C12/15", "C16/20", "C20/25", "C25/30", "C28/35", "C30/37", "C32/40"),
    *("C35/45", "C40/50", "C45/55", "C50/60", "C55/67", "C60/75"),
)
POISSON = 0.2  # of concrete
BAR_DIAMETERS = (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 40)


@dataclass(frozen=True)
class Concrete:
    name: str

    @cached_property
    def fck(self) -> float:
        return float(self.name[1:].split("/")[0])

    @cached_property
    def fctm(self) -> float:
        """EN 1992-1-1 table 3.1."""
        return 0.3 * self.fck ** (2 / 3) if self.fck <= 50 else 2.12 * math.log(1 + (self.fck + 8) / 10)

    @cached_property
    def ecm(self) -> float:
        """EN 1992-1-1 table 3.1."""
        return 22_000 * ((self.fck + 8) / 10) ** 0.3

    @property
    def crushing_strain(self) -> float:
        """εcu2 (EN 1992-1-1 table 3.1)."""
        return 0.0026 + 0.035 * ((90 - self.fck) / 100) ** 4 if self.fck > 50 else 0.0035

    @property
    def block(self) -> tuple[float, float]:
        """λ and η of the rectangular block (EN 1992-1-1 3.1.7(3))."""
        excess = max(self.fck - 50, 0)
        return 0.8 - excess / 400, 1 - excess / 200

    @property
    def strut_factor(self) -> float:
        """ν, on the strength of concrete that is cracked in shear (EN 1992-1-1 eq. 6.6N)."""
        return 0.6 * (1 - self.fck / 250)


@dataclass(frozen=True)
class Steel:
    name: str
    fyk: float
    ductility: str  # class A, B or C of EN 1992-1-1 annex C
    is_ribbed: bool = True

    @property
    def bond(self) -> float:
        """fbd over fctd, in good bond."""
        return 2.25 if self.is_ribbed else 1.0


STEELS = {
    steel.name: steel
    for steel in (
        *(Steel(f"B500{own}", 500, own) for own in "ABC"),
        Steel("PC52", 345, "C"),
        Steel("OB37", 235, "C", is_ribbed=False),
    )
}
