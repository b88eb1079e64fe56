"""What the proofs need to know of the steel. The design estimates it, and the checker measures it."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from detailer.codes.interaction import Section
from detailer.model.bars import Spaced
from detailer.model.members import Beam, Column, Panel, Parapet, Slab, Stair


class FaceBars(NamedTuple):
    """A beam's top or bottom bars that are fully anchored at one station."""

    diameters: tuple[int, ...]
    area: float
    depth: float  # d
    greatest_depth: float  # the same, unless the level is still unknown: it sets the overstrength


@dataclass(frozen=True)
class Legs:
    """Stirrups or ties: the area of all legs along the shear, for each mm of the member."""

    area_per_mm: float
    spacing: float


class Steel(Protocol):
    def face(self, beam: Beam, top: bool, station: float) -> FaceBars: ...

    def yielding(self, beam: Beam, top: bool, station: float) -> float:
        """The area that a hinge there pulls: a bar that is partly anchored counts in part."""
        ...

    def stirrups(self, beam: Beam, span: int, critical: bool) -> Legs: ...

    def section(self, column: Column, lift: int) -> Section:
        """In the lift's own axes, where it has the least steel."""
        ...

    def ties(self, column: Column, lift: int, axis: int) -> Legs:
        """Where they are lightest."""
        ...

    def slab_bars(self, slab: Slab, panel: Panel, face: str, axis: int) -> tuple[Spaced, float]:
        """With their d. `face` is "bottom", "top" or "edge"."""
        ...

    def stair_bars(self, stair: Stair, top: bool) -> tuple[Spaced, float]: ...

    def parapet_bars(self, wall: Parapet, inner: bool) -> tuple[Spaced, float]:
        """One face's starters where they are fewest, with their d."""
        ...
