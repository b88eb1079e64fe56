"""Takes a stair's bars into its beams and its foundation."""

from dataclasses import dataclass

import numpy as np

from detailer.codes import en1992
from detailer.layout.anchorage import Anchorage, Pocket
from detailer.layout.site import Site
from detailer.layout.stairs.profile import Line, good_bond
from detailer.model.geometry import Array, Y, Z, round_up, to_local, to_world
from detailer.model.members import Beam, Stair

_FURTHEST_SHIFT = 60  # mm that a layer may move inwards
_INSIDE_STIRRUP = 8  # mm


@dataclass(frozen=True)
class Entry:
    """Where the bars between two lanes of a stair go into a beam. `sense` is along the stair's x."""

    site: Site
    stair: Stair
    beam: Beam
    sense: int
    lanes: tuple[float, float]

    @property
    def _box(self) -> tuple[float, float, float, float]:
        """The near face, and the far side, bottom and top of the room within its stirrups."""
        beam, inset = self.beam, self.beam.cover + _INSIDE_STIRRUP
        middle, _, top = to_local(self.stair.frame, beam.frame[:3, 3])
        return (
            middle - self.sense * beam.b / 2,
            middle + self.sense * (beam.b / 2 - inset),
            top - beam.h + inset,
            top - self.stair.cover,
        )

    def _across(self, point: Array) -> Array:
        lanes = np.linspace(*self.lanes, 2 + int((self.lanes[1] - self.lanes[0]) / 150))
        return to_world(self.stair.frame, point + np.outer(lanes, Y))

    def _world(self, direction: Array) -> Array:
        return self.stair.frame[:3, :3] @ direction

    def shift(self, line: Line, diameter: int, inward: Array) -> float | None:
        """How far a layer must move to get well into the beam, between its bars and above its soffit."""
        face, far, bottom, _ = self._box
        start, end = line.at_x(face), line.at_x(face + 0.6 * (far - face))
        lines = np.stack([self._across(start), self._across(end)], axis=1)
        blocked = self.site.long_bars(self.beam).blocked(
            lines, diameter, self._world(inward), 0, _FURTHEST_SHIFT
        )
        shifts = np.arange(0.0, _FURTHEST_SHIFT + 1, 2)
        return blocked.first_free(shifts[start[2] + shifts / inward[2] >= bottom + diameter / 2])

    def passes_under(self, line: Line, diameter: int) -> bool:
        face, _, bottom, _ = self._box
        return bool(line.at_x(face)[2] < bottom + diameter / 2)

    def anchor(self, line: Line, diameter: int, *, top: bool) -> list[Array]:
        """Corners from the first bend to the tip. The legs of top bars go down if they can, the others up."""
        face, far, bottom, ceiling = self._box
        start, along = line.at_x(face), self.sense * line.heading
        deepest = (abs(far - face) - diameter / 2) / abs(along[0])
        if along[2]:
            deepest = min(
                deepest, ((ceiling - diameter if along[2] > 0 else bottom + diameter) - start[2]) / along[2]
            )
        needed = en1992.anchorage(diameter, self.site.rules, good=good_bond(self.stair, top))
        searches = []
        for turn in (-Z, Z) if top else (Z, -Z):
            room = start[2] - bottom if turn[2] < 0 else ceiling - start[2]
            pocket = Pocket(
                self._across(start),
                self._world(along),
                turn,
                min(8 * diameter, deepest),
                round(deepest),
                room,
                0,
            )
            searches.append(
                Anchorage(pocket, diameter, self.site.rules, self.site.long_bars(self.beam).probe(diameter))
            )
        ends = [end for search in searches if (end := search.full(needed))][:1]
        ends = ends or [end for search in searches if (end := search.longest(needed))]
        if not ends:
            face_name = "top" if top else "bottom"
            message = f"its {face_name} bars find no way into the beam {self.beam.place}. Make it deeper."
            self.site.report(self.stair, "anchorage", f"{self.stair.place} from {self.stair.level}", message)
            return [start - 30 * along]
        return list(start + max(ends, key=lambda end: end.length).corners @ self.stair.frame[:3, :3])


def into_foundation(site: Site, line: Line, diameter: int) -> list[Array]:
    """On down the slope until it is well under the surface, then upright."""
    knee = line.at_z(-100)
    return [knee, knee - Z * round_up(en1992.anchorage(diameter, site.rules) - 100, 50)]
