"""Anchors bars in a support: straight if that is enough, else bent once, else bent back."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.layout.site import bent
from detailer.layout.threading.obstacles import Probe
from detailer.model.geometry import Array, round_down, round_up, unit
from detailer.model.shape import outside_gain

_STEP = 10  # mm between trial positions, which keeps the legs round
_LEG_STEP = 50
_TAIL = 5  # diameters, straight past a bend (EN 1992-1-1 figure 8.1)
_RETURN_COST = 150  # a second bend is as bad as a hook this many mm further from the far side


@dataclass(frozen=True, eq=False)
class Pocket:
    """The room in a support. Distances run along the bars from the face, to the end or the first corner."""

    faces: Array  # (bars, 3): where each bar's axis enters
    along: Array
    turn: Array  # the way that a leg goes
    shallowest: float
    deepest: float  # for a corner
    leg_room: float  # from the bars' axis at the face, in the direction of `turn`, to the furthest steel
    return_room: float  # the same, for a leg that is bent back; 0 if none may be


@dataclass(frozen=True, eq=False)
class End:
    corners: Array  # from the face point, which is left out, to the tip
    length: float  # anchored, along the bar's axis
    drop: float  # how far short of the far side it lies
    penalty: float

    @property
    def cost(self) -> float:
        return self.drop + self.penalty

    @property
    def returned(self) -> bool:
        return len(self.corners) == 3


@dataclass(frozen=True)
class Anchorage:
    """Searches one pocket. `probe(lines, direction, low, high)` says where moving lines are blocked."""

    pocket: Pocket
    diameter: int
    rules: Rules
    probe: Probe

    def full(self, needed: float, *, straight: bool = True) -> End | None:
        """The end that anchors `needed` and lies nearest the far side."""
        if straight and (end := self.straight(needed)):
            return end
        best = None
        for tail, reaches, penalty in self._forms(needed):
            if best:
                reaches = reaches[self.pocket.deepest - reaches + penalty < best.cost]
            best = self._slid(tail, reaches, penalty) or best
        return best

    def longest(self, needed: float) -> End | None:
        """For a support too small for `needed`: the most that one bend can anchor there."""
        reaches = self._reaches()
        ends = []
        longest = round_down(min(self._room(self.pocket.leg_room, reaches).max(initial=0), needed), _STEP)
        for leg in np.arange(longest, self._shortest_leg - 1, -2 * _STEP):
            usable = reaches[self._room(self.pocket.leg_room, reaches) >= leg]
            if end := self._slid(self._tail(leg), usable, 0):
                ends.append(end)
                if end.cost <= 6 * _STEP:
                    break
        return max(ends, key=lambda end: end.length, default=None) or self.straight(0)

    def straight(self, needed: float) -> End | None:
        """Straight, as deep as it goes, if that is at least `needed`."""
        tips = self._reaches() + self._gain
        if not len(tips := tips[tips >= needed]):
            return None
        lines = self.pocket.faces[:, None] + np.outer([-tips[0] - 1, 0], self.pocket.along)
        return self._end(lines, np.zeros((1, 3)), tips, 0, 0)

    @property
    def _mandrel(self) -> int:
        return en1992.mandrel(self.diameter, self.rules)

    @property
    def _angle(self) -> float:
        return math.acos(self.pocket.along @ self.pocket.turn)

    @property
    def _gain(self) -> float:
        return outside_gain(self._angle, self.diameter, self._mandrel)

    @property
    def _shortest_leg(self) -> float:
        return round_up(self._mandrel / 2 + (1 + _TAIL) * self.diameter, _STEP)

    def _saving(self, angle: float) -> float:
        """How much shorter a bend is than the corner that it cuts."""
        return (self._mandrel + self.diameter) * (math.tan(angle / 2) - angle / 2)

    def _reaches(self) -> Array:
        return np.arange(self.pocket.deepest, self.pocket.shallowest - 1e-6, -_STEP)

    def _room(self, room: float, reaches: Array) -> Array:
        """The longest leg, measured outside, from a corner at each reach."""
        return room - reaches * (self.pocket.along @ self.pocket.turn) + self._gain

    def _tail(self, leg: float, back: float = 0) -> Array:
        """Corners from the first bend on, for outside dimensions."""
        along, turn = self.pocket.along, self.pocket.turn
        if not back:
            return np.outer([0, leg - self._gain], turn)
        knee = (leg - self._gain - self.diameter / 2) * turn
        return np.array(
            [0 * turn, knee, knee - (back - self.diameter / 2) * unit(along - (along @ turn) * turn)]
        )

    def _length(self, tail: Array) -> float:
        savings = self._saving(self._angle) + (len(tail) - 2) * self._saving(math.pi / 2)
        return float(np.linalg.norm(np.diff(tail, axis=0), axis=1).sum()) - savings

    def _forms(self, needed: float) -> Iterator[tuple[Array, Array, float]]:
        """Each tail worth trying, with the reaches at which it is the shortest that will do."""
        reaches = self._reaches()
        legs = self._rounded(needed - reaches - self._length(self._tail(1000)) + 1000)
        room = self._room(self.pocket.leg_room, reaches)
        for leg in np.unique(legs):
            yield self._tail(leg), reaches[(legs == leg) & (room >= leg)], 0
        room = self._room(self.pocket.return_room, reaches)
        narrowest = self._mandrel + 2 * self.diameter + _STEP
        widths = np.arange(round_down(room.max(initial=0), _STEP), narrowest, -2 * _STEP)
        for tried, leg in enumerate(widths[:12]):
            backs = self._rounded(needed - reaches - self._length(self._tail(leg, 1000)) + 1000)
            for back in np.unique(backs):
                usable = reaches[(backs == back) & (room >= leg)]
                yield self._tail(leg, back), usable, _RETURN_COST + 5 * tried

    def _rounded(self, legs: Array) -> Array:
        return np.ceil(np.maximum(legs, self._shortest_leg) / _LEG_STEP - 1e-9) * _LEG_STEP

    def _slid(self, tail: Array, reaches: Array, penalty: float) -> End | None:
        if not len(reaches):
            return None
        # The run is probed with the hook, for it grows through the support as the hook moves on.
        run = -self.pocket.along * round_up(self.pocket.deepest + 10 * self.diameter, 100)
        lines = self.pocket.faces[:, None] + bent(np.vstack([run, tail]), self.diameter, self.rules).points
        return self._end(lines, tail, reaches, self._length(tail), penalty)

    def _end(self, lines: Array, tail: Array, reaches: Array, beyond: float, penalty: float) -> End | None:
        reach = self.probe(lines, self.pocket.along, reaches[-1], reaches[0]).first_free(reaches)
        if reach is None:
            return None
        return End(
            reach * self.pocket.along + tail, reach + beyond, max(self.pocket.deepest - reach, 0), penalty
        )
