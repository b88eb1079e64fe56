"""A cage's bars drawn out in rows beside its elevation, with their ends and laps dimensioned."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from detailer.drawing.annotation import label_width
from detailer.drawing.cages.bars import Bar
from detailer.drawing.cages.elevation import Elevation
from detailer.drawing.cages.runs import Cage, Run
from detailer.drawing.cages.tape import taped, taped_lap
from detailer.drawing.drawn_out import laid_flat, on_page, pulled_out
from detailer.drawing.lettering import SMALL
from detailer.drawing.primitives import Layer
from detailer.model.bars import Role
from detailer.model.geometry import Array
from detailer.schedule.cranks import crank_offsets

# All on paper.
_LABEL_ROOM, _SECOND_LINE = 7.5, 1.8
_TO_CHAIN = 5, 7.2, 8.2  # from a straight bar, a bent one and a cranked one to its dimensions
_PAST_CHAIN = 2
_OFF_BAR = 1
_PAST_RETURN = 7.2  # from a returned leg, past its figure, to the dimensions
_END_ROOM = 1.5, 3  # past a straight bar, and a bent one
_BESIDE_LEG = 5
_LEAST_RETURN = 80  # true mm from the bar; a crank stays closer
_ROLE_WORDS = {Role.SIDE: "beams.side_bars", Role.CARRIER: "beams.carriers", Role.STARTER: "columns.starters"}

Datum = Callable[[Run, float], float | None]  # the station from which an end of a run is measured


@dataclass(frozen=True, eq=False)
class _Pulled:
    elevation: Elevation
    run: Run

    @cached_property
    def laid(self) -> Array:
        """The bar of the run that shows its shape best."""
        plane = self.elevation.cage.plane
        normal = plane.frame[:3, 2]
        bar = max(self.run.bars, key=lambda b: round(abs(float(b.of.placements[b.index, :3, 2] @ normal)), 3))
        return laid_flat(bar.of, bar.index, plane)

    @cached_property
    def callout(self) -> str:
        """Remarks go in a second line where the bar is too short for one."""
        view, bars = self.elevation.view, self.run.bars
        say, text = view.style.say, view.style.callout(bars[0].of, len(bars))
        remarks = [say(word)] if (word := _ROLE_WORDS.get(bars[0].of.role)) else []
        for layer, count in sorted(Counter(map(self.elevation.cage.layer_of, bars)).items()):
            if layer > 1:
                word = "beams.in_layer" if count == len(bars) else "beams.some_in_layer"
                remarks.append(say(word, count=count, layer=layer))
        if sideways := sum(map(self._cranked_sideways, bars)):
            remarks.append(say("beams.cranked_sideways", count=sideways))
        if not remarks:
            return text
        fits = view.paper(label_width(", ".join([text, *remarks])) + 8) < max(bars[0].shape.legs)
        return (", " if fits else "\n").join([text, ", ".join(remarks)])

    def _cranked_sideways(self, bar: Bar) -> bool:
        """A crank is drawn in the page, so a beam's bar must say when it does not lie there."""
        cage = self.elevation.cage
        normal = cage.plane.frame[:3, 2] @ bar.of.placements[bar.index, :3, :3]
        return not cage.axis and any(abs(offset @ normal) > 1 for offset in crank_offsets(bar.shape).values())

    @cached_property
    def _half_label(self) -> float:
        return self.elevation.view.paper(max(map(label_width, self.callout.splitlines())) / 2)

    @cached_property
    def extent(self) -> tuple[float, float]:
        bar = self.run.first
        room = self.elevation.view.paper(_END_ROOM[len(bar.shape.legs) > 1])
        half = max((bar.end - bar.start) / 2, self._half_label) + room
        return bar.station - half, bar.station + half

    @property
    def to_chain(self) -> float:
        """Beyond a returned leg, whose figure would be taken for a dimension."""
        shape, paper = self.run.first.shape, self.elevation.view.paper
        usual = paper(_TO_CHAIN[(len(shape.legs) > 1) + bool(crank_offsets(shape))])
        heights = self._corners[:, 1]
        returns = heights[1:][(np.abs(np.diff(heights)) < 1) & (heights[1:] < -_LEAST_RETURN)]
        if self.elevation.cage.axis or not len(returns):
            return usual
        return paper(_PAST_RETURN) - float(returns.min())

    @cached_property
    def _corners(self) -> Array:
        """Stations, and heights over its line."""
        axis, corners = self.elevation.cage.axis, on_page(self.run.first.shape.corners, self.laid)
        return np.column_stack(
            [corners[:, axis], (corners - self.laid[3])[:, 1 - axis] * self.elevation.over]
        )

    def footprint(self, to_chain: float) -> list[tuple[float, float, float, float]]:
        """Boxes round its dimensions, label and legs: two stations, and two heights over its line."""
        paper, bar = self.elevation.view.paper, self.run.first
        half = max((bar.end - bar.start) / 2 - paper(2 * _BESIDE_LEG), self._half_label)
        label = paper(_LABEL_ROOM + _SECOND_LINE * ("\n" in self.callout))
        boxes = [(*self.extent, -to_chain - paper(_PAST_CHAIN), paper(1))]
        boxes.append((bar.station - half, bar.station + half, 0, label))
        for index in range(len(self._corners) - 1):
            (start, low), (end, high) = np.sort(self._corners[index : index + 2], axis=0)
            figure = paper(4 if end - start > high - low else 1.5)
            if index != np.argmax(bar.shape.legs):
                boxes.append(
                    (start - paper(_BESIDE_LEG), end + paper(_BESIDE_LEG), low - figure, high + figure)
                )
        return boxes


@dataclass(frozen=True, eq=False)
class Rows:
    """The room that bars take, drawn out `way` from `edge`."""

    edge: float
    way: int
    taken: Array  # as footprints, with heights outwards from the edge

    def reach(self, before: float = np.inf) -> float:
        """The new edge, of all the rows or only of what starts before a station."""
        return self.edge + self.way * float(self.taken[self.taken[:, 0] < before, 3].max())


def pull_out(elevation: Elevation, runs: Sequence[Run], edge: float, way: int, datum: Datum) -> Rows:
    """Draws the part's runs in rows outside `edge`, in line with their places."""
    own = [_Pulled(elevation, run) for run in runs if elevation.part.holds(run.first.station)]
    taken = np.array([(-np.inf, np.inf, 0, 0)])
    lines: dict[Run, float] = {}
    chains: dict[Run, float] = {}
    for row in _rows(own):
        to_chain = max(pulled.to_chain for pulled in row)
        boxes = np.array([box for pulled in row for box in pulled.footprint(to_chain)])
        boxes[:, 2:] = np.sort(boxes[:, 2:] * way * elevation.over)
        meet = (boxes[:, None, 0] < taken[:, 1]) & (taken[:, 0] < boxes[:, None, 1])
        out = float((taken[:, 3] - boxes[:, None, 2])[meet].max())
        taken = np.vstack([taken, boxes + (0, 0, out, out)])
        for pulled in row:
            line = lines[pulled.run] = edge + way * out
            chains[pulled.run] = line - elevation.over * to_chain
            shift = elevation.at(0, line - pulled.laid[3, 1 - elevation.cage.axis])
            pulled_out(elevation.view, pulled.run.first.shape, pulled.laid, shift, pulled.callout)
    for run, chain in chains.items():
        _locate(elevation, run, lines, chain, datum)
    return Rows(edge, way, taken)


def _rows(bars: Sequence[_Pulled]) -> list[list[_Pulled]]:
    rows: list[list[_Pulled]] = []
    for pulled in bars:
        start, end = pulled.extent
        clear = (row for row in rows if all(o.extent[1] < start or o.extent[0] > end for o in row))
        if (row := next(clear, None)) is None:
            rows.append([pulled])
        else:
            row.append(pulled)
    return rows


def _locate(elevation: Elevation, run: Run, lines: Mapping[Run, float], chain: float, datum: Datum) -> None:
    """Each end from its datum. Where the next bar laps on, the chain gives where it starts, and the lap."""
    view, bar = elevation.view, run.first
    lap = max(
        (lap for lap in elevation.cage.laps if lap.before is run), key=lambda lap: lap.start, default=None
    )
    # Both ends round the same way, so that they add up to the leg, and away from a hook where they can.
    way = -1 if lap or _is_straight(elevation.cage, bar, bar.start) else 1
    stretches = []
    for end in (bar.start,) if lap else (bar.start, bar.end):
        if (face := datum(run, end)) is not None:
            stretches.append((face, taped(face, end, way), "<>"))
    if lap:
        face, lapped = datum(run, bar.end), lap.start
        if face is not None and face < lapped:
            lapped = taped(face, lapped)
            stretches.append((face, lapped, "<>"))
        stretches.append((lapped, lapped + taped_lap(lap.end - lap.start), view.style.say("sheet.lap")))
        if lap.after in lines:
            view.guide([elevation.at(lapped, chain), elevation.at(lapped, lines[lap.after])], Layer.DIMENSION)
    for first, last, template in stretches:
        ends = elevation.at(first, lines[run]), elevation.at(last, lines[run])
        view.dimension(*ends, elevation.at(0, chain), angle=elevation.angle, template=template, height=SMALL)
    for end in (bar.start, bar.end):
        if (datum(run, end) is not None or (lap and end == bar.end)) and _is_straight(
            elevation.cage, bar, end
        ):
            clear = lines[run] - elevation.over * view.paper(_OFF_BAR)
            view.guide([elevation.at(end, clear), elevation.at(end, chain)], Layer.DIMENSION)


def _is_straight(cage: Cage, bar: Bar, end: float) -> bool:
    """A hook reaches further along the member than its tip does."""
    return bool(np.abs(cage.stations(bar.points[[0, -1]]) - end).min() < 1)
