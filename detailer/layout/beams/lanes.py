"""Finds lanes for a beam's inner bars, and further layers for those that do not fit the first."""

from dataclasses import dataclass, field, replace

import numpy as np

from detailer.codes import en1992
from detailer.layout.beams.cage import Cage
from detailer.layout.beams.runs import Run, crank_length
from detailer.layout.beams.strand import Strand
from detailer.layout.beams.surroundings import Surroundings
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles

_LAYER_SEARCH = np.arange(0.0, 120, 4)
_MOST_LAYERS = 3


@dataclass
class _Layer:
    cage: Cage
    around: Surroundings
    top: bool
    z: float
    number: int
    tails: Obstacles
    _outside: dict[Run, Blocked] = field(default_factory=dict)

    def strand(self, run: Run, y: float) -> Strand:
        return self.cage.strand(run, y, self.z, self.number)

    def taken(self, run: Run, beside: list[Strand]) -> Blocked:
        if run not in self._outside:
            self._outside[run] = self._in_the_way(run)
        return Blocked.by_any([self._outside[run], *(self._too_near(run, other) for other in beside)])

    def _in_the_way(self, run: Run) -> Blocked:
        strand = self.strand(run, 0)
        if not self.around.clears_slab(strand):
            return Blocked.of([-np.inf], [np.inf])
        return self.around.lanes(strand) | self.cage.tails_meet(strand, self.tails)

    def _too_near(self, run: Run, other: Strand) -> Blocked:
        if not run.overlaps(other.run):
            return Blocked.of()
        thicker = max(run.diameter, other.run.diameter)
        apart = (
            (run.diameter + other.run.diameter) / 2
            + en1992.clear_gap(thicker, self.cage.section.rules)
            - 1e-3
        )
        mine, theirs = _sway(self.strand(run, 0), other.run), _sway(other, run)
        return Blocked.of(
            [other.y + min(theirs, 0) - max(mine, 0) - apart],
            [other.y + max(theirs, 0) - min(mine, 0) + apart],
        )

    def filled(self, runs: list[Run]) -> tuple[list[Strand], list[Run]]:
        """Evenly if they go so, else packed from one side; and the runs that are left over."""
        placed, left = self._placed(runs, packed=False)
        if left and len((packed := self._placed(runs, packed=True))[1]) < len(left):
            placed, left = packed
        if left:
            even, stuck = self._placed([strand.run for strand in placed], packed=False)
            placed = placed if stuck else even
        return placed, left

    def _placed(self, runs: list[Run], *, packed: bool) -> tuple[list[Strand], list[Run]]:
        fixed = [s for s in self.cage.strands if s.run.top == self.top and s.layer == self.number]
        low, high = self.cage.section.corner_lanes(self.top)
        placed: list[Strand] = []
        left = []
        for run in runs:
            sway = _sway(self.strand(run, 0), run)  # a sideways crank must stay within the stirrups
            wanted = low if packed else self._wanted(run, runs, [*fixed, *placed])
            lane = self.taken(run, [*fixed, *placed]).nearest_free(wanted, low, high - sway)
            if lane is None:
                left.append(run)
            else:
                placed.append(self.strand(run, lane))
        return placed, left

    def _wanted(self, run: Run, runs: list[Run], beside: list[Strand]) -> float:
        """In the first layer, the even lane furthest from the others; deeper, under an outer bar."""
        used = [strand.y for strand in beside if strand.run.overlaps(run)]
        low, high = self.cage.section.corner_lanes(self.top)
        middle = (low + high) / 2
        if self.number:
            lanes = [
                s.y
                for s in self.cage.strands
                if s.run.top == self.top and not s.layer and s.run.overlaps(run)
            ]
        else:
            alongside = [
                other for other in [*runs, *(s.run for s in beside if s.run.holds_leg)] if other.overlaps(run)
            ]
            count = max(sum(other.start <= one.start < other.end for other in alongside) for one in alongside)
            lanes = np.linspace(low, high, count + 2)[1:-1].tolist()
            if (
                runs.count(run) % 2
                and count % 2
                and all(abs(y - middle) > (high - low) / (count + 1) / 2 for y in used)
            ):
                return middle
        pitch = (high - low) / (len(lanes) + 1)
        return max(
            lanes,
            key=lambda y: (
                round(min([pitch, *(abs(y - other) for other in used)]) / pitch, 1),
                round(abs(y - middle)),
            ),
        )


def _sway(strand: Strand, past: Run) -> float:
    """How far its cranks step sideways, if they do so beside another run."""
    margin = crank_length(strand.run)
    meets = any(low - margin < past.end and past.start < high + margin for low, high in strand.run.laps)
    return strand.crank[0] * strand.run.diameter if meets else 0


def fill_first_layers(cage: Cage, around: Surroundings) -> None:
    _hold_inner_legs(cage, around)
    tails = cage.section.tails(at_bottom=cage.hooks_go_down)
    for top in (True, False):
        placed, cage.runs[top] = _Layer(cage, around, top, cage.section.level(top), 0, tails).filled(
            cage.runs[top]
        )
        cage.strands += placed


def _hold_inner_legs(cage: Cage, around: Surroundings) -> None:
    """Each inner leg needs a top and a bottom bar in one lane."""
    holders = {top: [run for run in cage.runs[top] if run.holds_leg] for top in (True, False)}
    low, high = cage.section.corner_lanes(True)
    lanes = np.linspace(low, high, len(holders[True]) + 2)[1:-1]
    for wanted, pair in zip(lanes, zip(holders[True], holders[False], strict=True), strict=True):
        tails = cage.section.tails(at_bottom=True)
        layers = [_Layer(cage, around, run.top, cage.section.level(run.top), 0, tails) for run in pair]
        taken = Blocked.by_any(
            layer.taken(run, [s for s in cage.strands if s.run.top == run.top])
            for layer, run in zip(layers, pair, strict=True)
        )
        lane = taken.nearest_free(float(wanted), low, high)
        if lane is None:
            cage.faults.append("no lane is free for an inner stirrup leg. Widen the beam, or use fewer legs.")
            continue
        cage.section = replace(cage.section, legs=(*cage.section.legs, lane))
        for layer, run in zip(layers, pair, strict=True):
            cage.runs[run.top].remove(run)
            cage.strands.append(layer.strand(run, lane))


def fill_deeper_layers(cage: Cage, around: Surroundings, keep_clear: dict[bool, float]) -> list[Strand]:
    """`keep_clear` is, by face, the height beyond which a deeper layer leaves room for the joints' ties."""
    before = len(cage.strands)
    for top in (True, False):
        for number in range(1, _MOST_LAYERS):
            if cage.runs[top]:
                placed, cage.runs[top] = _next_layer(cage, around, top, number, keep_clear[top])
                cage.strands += placed
        if cage.runs[top]:
            face = "top" if top else "bottom"
            cage.faults.append(
                f"{len(cage.runs[top])} of its {face} bars find no lane between the column bars in "
                f"{_MOST_LAYERS} layers, and are drawn where they clash. Widen the beam, or use fewer and "
                "thicker bars."
            )
            level = cage.section.level(top) + (-1 if top else 1) * 2.5 * cage.section.bar(top)
            lanes = np.linspace(*cage.section.corner_lanes(top), len(cage.runs[top]) + 2)[1:-1]
            cage.strands += [
                cage.strand(run, y, level, 1) for run, y in zip(cage.runs[top], lanes, strict=True)
            ]
    return cage.strands[before:]


def _next_layer(
    cage: Cage, around: Surroundings, top: bool, number: int, keep_clear: float
) -> tuple[list[Strand], list[Run]]:
    """The nearest level that takes all the runs, or else the most."""
    runs, sense = cage.runs[top], (-1 if top else 1)
    diameter = max(run.diameter for run in runs)
    gap = en1992.clear_gap(cage.section.bar(top), cage.section.rules)
    reached = max(sense * _innermost(s, runs) for s in cage.strands if s.run.top == top)
    opposite = min(sense * s.heights[1 if top else 0] for s in cage.strands if s.run.top != top)
    depths = max(reached + gap, sense * keep_clear) + diameter / 2 + _LAYER_SEARCH
    tails = cage.section.tails(at_bottom=cage.hooks_go_down)
    best: tuple[list[Strand], list[Run]] = ([], runs)
    for depth in depths[depths + 1.5 * diameter + gap <= opposite]:
        found = _Layer(cage, around, top, sense * float(depth), number, tails).filled(runs)
        if len(found[1]) < len(best[1]):
            best = found
        if not best[1]:
            break
    return best


def _innermost(strand: Strand, runs: list[Run]) -> float:
    """The height of its steel nearest the middle of the beam, counting cranks only where they meet `runs`."""
    margin = crank_length(strand.run)
    meets = any(
        low - margin < run.end and run.start < high + margin for low, high in strand.run.laps for run in runs
    )
    heights = (
        strand.heights if meets else (strand.z - strand.run.diameter / 2, strand.z + strand.run.diameter / 2)
    )
    return heights[0 if strand.run.top else 1]
