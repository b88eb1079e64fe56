"""A run of beam bars in its lane and at its level."""

from dataclasses import dataclass

import numpy as np

from detailer.layout.beams.runs import Run
from detailer.layout.cranks import CLEARANCE, crank_run
from detailer.model.geometry import Array, X, round_down, round_up, to_world
from detailer.model.members import Beam, Bearing


@dataclass(frozen=True, eq=False)
class Strand:
    beam: Beam
    run: Run
    y: float
    z: float
    crank: tuple[
        float, float
    ]  # the unit direction, in y and z, in which every second bar steps aside at a lap
    layer: int = 0

    def point(self, station: float) -> Array:
        return np.array([station, self.y, self.z])

    def corners(self, piece: int, start: float, end: float) -> list[Array]:
        """Of one bar in the beam's frame. `start` and `end` stand in for ends that are anchored."""
        run = self.run
        first, last = run.extent(piece)
        corners = [
            self.point(first if np.isfinite(first) else start),
            self.point(last if np.isfinite(last) else end),
        ]
        if piece % 2:
            corners[:1] = self._cranked_end(piece, piece - 1)[::-1]
            if piece < len(run.laps):
                corners[-1:] = self._cranked_end(piece, piece + 1)
        return corners

    def _cranked_end(self, piece: int, partner: int) -> list[Array]:
        """From where the bar leaves its lane to its tip."""
        sense = partner - piece
        near, far = self.run.laps[min(piece, partner)][::sense]
        diameter = self.run.diameters[piece]
        offset = (diameter + self.run.diameters[partner]) / 2
        length, gain = crank_run(offset, diameter)
        leaves = (round_down if sense > 0 else round_up)(
            near - sense * (length + CLEARANCE), 10
        ) - sense * gain
        knee = self.point(leaves + sense * length) + offset * np.array([0, *self.crank])
        return [self.point(leaves), knee, knee + sense * (round_up(abs(far - knee[0]) + gain, 10) - gain) * X]

    def lines(self, start: float, end: float) -> Array:
        """All its straight pieces in the world, for threading."""
        pieces = [self.corners(piece, start, end) for piece in range(len(self.run.diameters))]
        return to_world(self.beam.frame, [pair for own in pieces for pair in zip(own, own[1:], strict=False)])

    def body(self) -> Array:
        """Without its anchorages."""
        return self.lines(*face_stations(self.beam))

    def whole(self, shares: tuple[float, float]) -> Array:
        return self.lines(*furthest_stations(self.beam, shares))

    @property
    def heights(self) -> tuple[float, float]:
        """Of its lowest and highest steel, in the beam's frame."""
        step = self.run.diameter * self.crank[1] if self.run.laps else 0
        return self.z + min(step, 0) - self.run.diameter / 2, self.z + max(step, 0) + self.run.diameter / 2


def furthest_stations(beam: Beam, shares: tuple[float, float]) -> Array:
    """A share of the way from the face of each end support to its far side."""
    faces = np.array(face_stations(beam))
    return faces + shares * (
        (beam.supports[0].start + beam.cover, beam.supports[-1].end - beam.cover) - faces
    )


def face_stations(beam: Beam) -> tuple[float, float]:
    """Where the search for an anchorage begins; at a free tip, a little before it."""
    first, last = beam.spans[0], beam.spans[-1]
    start = first.start + (min(first.clear, 500) if beam.supports[0].bearing is Bearing.FREE else 0)
    return start, last.end - (min(last.clear, 500) if beam.supports[-1].bearing is Bearing.FREE else 0)
