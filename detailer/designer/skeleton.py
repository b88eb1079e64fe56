"""The frame of a brief as centre lines: columns, beams and landing beams."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from detailer.analysis.frame import Frame, RigidFloor
from detailer.codes.materials import POISSON
from detailer.codes.rules import Rules
from detailer.designer.grid import Edge, Grid, Spot
from detailer.designer.sizes import Pair, Sizes
from detailer.model.geometry import Array

_CRACKED_TORSION = 0.1  # so that no equilibrium relies on a member's torsion
_PINNED = 1e-5  # of its stiffness: a column under a flat slab is no part of the frame


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Heights are counted in levels, so a half landing lies at k + 0.5."""

    grid: Grid
    sizes: Sizes
    rules: Rules

    @cached_property
    def beams(self) -> dict[tuple[Edge, float], int]:
        """Each span's number among the members."""
        floors = [
            (edge, float(level)) for level in range(1, self.grid.storeys + 1) for edge in self.grid.edges
        ]
        landings = {
            (own.far, storey + 0.5) for own in self.grid.flights for storey in range(self.grid.storeys - 1)
        }
        return {span: number for number, span in enumerate([*floors, *sorted(landings)])}

    @cached_property
    def nodes(self) -> dict[tuple[Spot, float], int]:
        ends = {(spot, level) for edge, level in self.beams for spot in (edge.start, edge.end)}
        ends |= {(spot, float(level)) for spot in self.grid.columns for level in range(self.grid.storeys + 1)}
        return {node: number for number, node in enumerate(sorted(ends))}

    @cached_property
    def columns(self) -> dict[tuple[Spot, int], list[int]]:
        """By storey: one member, or two where a landing beam meets it."""
        lifts, number = {}, len(self.beams)
        for spot in self.grid.columns:
            for storey in range(self.grid.storeys):
                count = 1 + ((spot, storey + 0.5) in self.nodes)
                lifts[spot, storey] = list(range(number, number := number + count))
        return lifts

    def section(self, edge: Edge, level: float) -> Pair:
        return self.sizes.landing if level % 1 else self.sizes.beams[edge.axis]

    def column_at(self, spot: Spot) -> Sizes:
        return self.sizes.at(spot in self.grid.bare)

    def frame(self, centres: Array, cracked: float) -> Frame:
        """With rigid floors about `centres`, and `cracked` times the gross stiffness in bending."""
        grid, nodes = self.grid, self.nodes
        places = [
            (*grid.at(spot), np.interp(level, range(len(grid.heights)), grid.heights))
            for spot, level in nodes
        ]
        ends = [(nodes[edge.start, level], nodes[edge.end, level]) for edge, level in self.beams]
        sections = [self.section(*span) for span in self.beams]
        bare = []
        for (spot, storey), members in self.columns.items():
            levels = np.linspace(storey, storey + 1, len(members) + 1).tolist()
            ends += [
                (nodes[spot, low], nodes[spot, high]) for low, high in zip(levels, levels[1:], strict=False)
            ]
            sections += [self.column_at(spot).column] * len(members)
            bare += members * (spot in grid.bare)
        b, h = np.array(sections, float).T
        short, long = np.minimum(b, h), np.maximum(b, h)
        torsion = _CRACKED_TORSION * long * short**3 * (1 / 3 - 0.21 * short / long) / (2 + 2 * POISSON)
        shape = np.column_stack([b * h, torsion, cracked * b * h**3 / 12, cracked * h * b**3 / 12])
        if self.sizes.circular:
            areas = np.pi * b[len(self.beams) :, None] ** 2 / 4
            shares = _CRACKED_TORSION / (1 + POISSON), cracked, cracked
            shape[len(self.beams) :] = np.hstack([areas, areas**2 / (4 * np.pi) * shares])
        shape[bare, 1:] *= _PINNED
        levels = [
            np.array([nodes[spot, level] for spot in grid.columns]) for level in range(grid.storeys + 1)
        ]
        floors = tuple(RigidFloor(own, (x, y)) for own, (x, y) in zip(levels[1:], centres, strict=True))
        return Frame(np.array(places), np.array(ends), self.rules.concrete.ecm * shape, levels[0], floors)
