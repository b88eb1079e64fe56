"""Anchors bars in a support: straight if that is enough, else bent once, else bent back."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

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
_STRAINED_TRIES = 6
_STRAIN_COST = 300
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
    def strained(self) -> bool:
        """It pushes the joint's ties too far apart."""
        return self.penalty >= _STRAIN_COST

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
    strain: Callable[[Array], float] | None = None  # how far lines would force the joint's ties apart
    # A return's, by the leg that sets its level; a first bend's, by minus its reach.
    strains: dict[float, float] = field(default_factory=dict)

    def full(self, needed: float, *, straight: bool = True, to_beat: float = math.inf) -> End | None:
        """The end that anchors `needed` and lies nearest the far side. It costs under `to_beat`."""
        if straight and (end := self.straight(needed)):
            return end
        best: End | None = None

        def dearest() -> float:
            return min(to_beat, best.cost if best else math.inf)

        for leg, back, reaches, penalty in self._forms(needed, dearest):
            known = self.strains.get(leg, 0) if back else 0
            if not len(reaches := reaches[self._least_costs(reaches) + penalty + known < dearest()]):
                continue
            if (end := self._slid(self._tail(leg, back), reaches, penalty)) and back:
                if leg not in self.strains:
                    lines = self._lines(end.corners - end.corners[0]) + end.corners[0]
                    self.strains[leg] = self._strain_cost(lines)
                end = replace(end, penalty=end.penalty + self.strains[leg])
            best = min(filter(None, (best, end)), key=lambda own: own.cost, default=None)
        return best

    def _least_costs(self, reaches: Array) -> Array:
        """Of a first bend at each reach, as far as is known."""
        return self.pocket.deepest - reaches + [self.strains.get(-reach, 0) for reach in reaches.tolist()]

    def longest(self, needed: float) -> End | None:
        """For a support too small for `needed`: the most that one bend can anchor there."""
        reaches, ends = self._turning, []
        room = self._room(self.pocket.leg_room, reaches)
        for leg in np.arange(
            round_down(min(room.max(initial=0), needed), _STEP), self._shortest_leg - 1, -2 * _STEP
        ):
            if end := self._slid(self._tail(leg), reaches[room >= leg], 0):
                ends.append(end)
                if end.corners[0] @ self.pocket.along >= reaches[0] - 6 * _STEP:
                    break
        return max(ends, key=lambda end: end.length, default=None) or self.straight(0)

    def straight(self, needed: float) -> End | None:
        """Straight, as deep as it goes, if that is at least `needed`."""
        tips = self._reaches() + self._gain
        if not len(tips := tips[tips >= needed]):
            return None
        lines = self.pocket.faces[:, None] + np.outer([-tips[0] - 1, 0], self.pocket.along)
        return self._end(lines, np.zeros((1, 3)), tips, 0, 0)

    @cached_property
    def _mandrel(self) -> int:
        return en1992.mandrel(self.diameter, self.rules)

    @cached_property
    def _angle(self) -> float:
        return math.acos(self.pocket.along @ self.pocket.turn)

    @cached_property
    def _gain(self) -> float:
        return outside_gain(self._angle, self.diameter, self._mandrel)

    @cached_property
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

    @cached_property
    def _turning(self) -> Array:
        """The reaches at which even the shortest leg is free: no longer one can be free elsewhere."""
        if not len(reaches := self._reaches()):
            return reaches
        lines = self._lines(self._tail(self._shortest_leg))
        return reaches[self.probe(lines, self.pocket.along, reaches[-1], reaches[0]).free(reaches)]

    def _forms(
        self, needed: float, to_beat: Callable[[], float]
    ) -> Iterator[tuple[float, float, Array, float]]:
        """Each leg and return worth trying, the reaches that it suits, and its penalty."""
        reaches = self._turning
        legs = self._rounded(needed - reaches - self._length(self._tail(1000)) + 1000)
        room = self._room(self.pocket.leg_room, reaches)
        for leg in np.unique(legs[room >= legs]):
            yield leg, 0, reaches[(legs == leg) & (room >= leg)], 0
        if not self.pocket.return_room:
            return
        room = self._room(self.pocket.return_room, reaches)
        narrowest = self._mandrel + 2 * self.diameter + _STEP
        for tried, leg in enumerate(
            np.arange(round_down(room.max(initial=0), _STEP), narrowest, -2 * _STEP)[:14]
        ):
            penalty, own = _RETURN_COST + 5 * tried, reaches[room >= leg]
            own = own[self._least_costs(own) + penalty + self.strains.get(leg, 0) < to_beat()]
            if not len(own):
                continue
            backs = self._rounded(needed - own - self._length(self._tail(leg, 1000)) + 1000)
            if len(np.unique(backs)) > 2:
                # Where the shortest return is blocked, so are the longer ones.
                lines = self._lines(self._tail(leg, backs.min()))
                free = self.probe(lines, self.pocket.along, own[-1], own[0]).free(own)
                own, backs = own[free], backs[free]
            for back in np.unique(backs):
                yield leg, back, own[backs == back], penalty

    def _rounded(self, legs: Array) -> Array:
        return np.ceil(np.maximum(legs, self._shortest_leg) / _LEG_STEP - 1e-9) * _LEG_STEP

    def _lines(self, tail: Array) -> Array:
        """The run is probed with the hook, for it grows through the support as the hook moves on."""
        run = -self.pocket.along * round_up(self.pocket.deepest + 10 * self.diameter, 100)
        return self.pocket.faces[:, None] + bent(np.vstack([run, tail]), self.diameter, self.rules).points

    def _slid(self, tail: Array, reaches: Array, penalty: float) -> End | None:
        return self._end(self._lines(tail), tail, reaches, self._length(tail), penalty)

    def _strain_cost(self, lines: Array) -> float:
        strain = self.strain(lines) if self.strain else 0
        return _STRAIN_COST + 5 * strain if strain else 0

    def _bend_strain(self, reach: float) -> float:
        if self.strain and -reach not in self.strains:
            lines = self._lines(self._tail(self._shortest_leg)) + reach * self.pocket.along
            self.strains[-reach] = self._strain_cost(lines)
        return self.strains.get(-reach, 0)

    def _end(self, lines: Array, tail: Array, reaches: Array, beyond: float, penalty: float) -> End | None:
        """At the deepest free reach, unless a shallower one leaves the joint's ties more room."""
        along = self.pocket.along
        ends: list[End] = []
        for reach in reaches[self.probe(lines, along, reaches[-1], reaches[0]).free(reaches)].tolist():
            if ends and self.pocket.deepest - reach - ends[-1].drop < 2 * _STEP:
                continue
            strain = self._bend_strain(reach) if len(tail) > 1 else 0
            ends.append(
                End(
                    reach * along + tail,
                    reach + beyond,
                    max(self.pocket.deepest - reach, 0),
                    penalty + strain,
                )
            )
            if not strain or len(ends) == _STRAINED_TRIES:
                break
        return min(ends, key=lambda end: end.cost, default=None)
