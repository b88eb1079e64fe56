"""A stair's bars in side view: x and z of its frame, as 3D points with y = 0."""

import math
from dataclasses import dataclass

import numpy as np

from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.model.geometry import Array, X, round_up, unit
from detailer.model.members import Stair
from detailer.model.shape import outside_gain


@dataclass(frozen=True, eq=False)
class Line:
    """`heading` is towards the landing beam."""

    point: Array
    heading: Array

    @property
    def up(self) -> Array:
        return np.array([-self.heading[2], 0, self.heading[0]])

    def lowered(self, depth: float) -> "Line":
        return Line(self.point - depth * self.up, self.heading)

    def at_x(self, x: float) -> Array:
        return self.point + self.heading * (x - self.point[0]) / self.heading[0]

    def at_z(self, z: float) -> Array:
        return self.point + self.heading * (z - self.point[2]) / self.heading[2]

    def meeting(self, level: "Line") -> Array:
        """Where a flight's line meets one of the landing."""
        return self.at_z(level.point[2])


@dataclass(frozen=True)
class Waist:
    """A flight or the landing. Shifts move a layer inwards, to miss the bars of a beam."""

    stair: Stair
    surface: Line  # through the inner corners of the steps, or the landing's top
    top_shift: float = 0
    bottom_shift: float = 0

    def layer(self, top: bool, diameter: float, inside: float = 0) -> Line:
        """The axis of bars in the top or bottom layer, or `inside` it."""
        depth = self.stair.cover + inside + diameter / 2 + (self.top_shift if top else self.bottom_shift)
        return self.surface.lowered(depth if top else self.stair.waist - depth)

    def main(self, top: bool) -> Line:
        return self.layer(top, (self.stair.top if top else self.stair.bottom).diameter)


def waists(stair: Stair) -> list[Waist]:
    """The first flight, the second flight and the landing."""
    at_landing = np.array([stair.run, 0, stair.rise])
    return [
        Waist(stair, Line(np.zeros(3), unit((stair.going, 0, stair.riser)))),
        Waist(stair, Line(at_landing, unit((stair.going, 0, -stair.riser)))),
        Waist(stair, Line(at_landing, X)),
    ]


def good_bond(stair: Stair, top: bool) -> bool:
    return not top or en1992.good_bond(stair.waist - stair.cover, stair.waist)


def crossed_over(
    crossing: Array, knee: Array, onward: Array, diameter: int, rules: Rules, good: bool
) -> list[Array]:
    """At a re-entrant corner a bar goes straight on to the other face, turns along it and is anchored.

    Bent round the corner, it would burst the cover as soon as it was pulled.
    """
    turn = math.acos(unit(knee - crossing) @ onward)
    leg = round_up(
        max(
            en1992.anchorage(diameter, rules, good=good) - math.dist(crossing, knee) + diameter, 15 * diameter
        ),
        50,
    )
    return [knee, knee + onward * (leg - outside_gain(turn, diameter, en1992.mandrel(diameter, rules)))]
