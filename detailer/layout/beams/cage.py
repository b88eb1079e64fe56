"""A beam's steel while it is being threaded."""

import math
from dataclasses import dataclass

import numpy as np

from detailer.layout.beams.runs import Run
from detailer.layout.beams.section import Section
from detailer.layout.beams.strand import Strand
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.model.geometry import X, Y
from detailer.model.members import Beam

# The ways in which a lapped end may be cranked: sideways, and towards the middle of the section.
UPRIGHT, DIAGONAL, LEVEL = (0.0, 1.0), (math.sqrt(0.5), math.sqrt(0.5)), (1.0, 0.0)


@dataclass(eq=False)
class Cage:
    beam: Beam
    section: Section
    runs: dict[bool, list[Run]]  # not yet placed, by whether they are top bars
    cranks: dict[bool, tuple[float, float]]  # towards the middle of the section, by face
    strands: list[Strand]
    faults: list[str]
    narrowed: bool = False

    def strand(self, run: Run, y: float, z: float, layer: int = 0) -> Strand:
        aside, deeper = self.cranks[run.top]
        if not run.corner and deeper:
            aside, deeper = UPRIGHT
        inward = -1 if run.corner and y > (self.section.left + self.section.right) / 2 else 1
        return Strand(self.beam, run, y, z, (aside * inward, -deeper if run.top else deeper), layer)

    def corner_strands(self, top: bool) -> list[Strand]:
        return [
            self.strand(self.runs[top][0], y, self.section.level(top)) for y in self.section.corner_lanes(top)
        ]

    def tails_meet(self, strand: Strand, tails: Obstacles) -> Blocked:
        """The lanes in which a strand, or its cranked ends, would be in the way of the stirrups' hooks."""
        run, points = strand.run, [np.array([0, 0, strand.z])]
        if run.laps and (run.corner or all(self.cranks[run.top])):
            points.append(points[0] + run.diameter * np.array([0, *strand.crank]))
        stubs = np.array(points)[:, None] + np.outer([-60, 60], X)
        return tails.blocked(stubs, run.diameter, Y, -self.beam.b / 2, self.beam.b / 2)

    @property
    def spread(self) -> float:
        """Between the corner bars."""
        right, left = self.section.corner_lanes(True)
        return left - right

    @property
    def hooks_go_down(self) -> bool:
        """Along a top lap the cranked bar lies where a stirrup's tail would, unless it steps diagonally."""
        return any(run.laps for run in [*self.runs[True], *(s.run for s in self.strands if s.run.top)])
