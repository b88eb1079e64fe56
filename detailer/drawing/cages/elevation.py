"""A cage in elevation: its bars in place and pulled out, with their ends and laps dimensioned."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from detailer.drawing.annotation import laid_flat, on_page, pulled_out
from detailer.drawing.cages.runs import Cage, Run, TieZone, zone_limits
from detailer.drawing.lettering import SMALL, text_width
from detailer.drawing.primitives import Layer
from detailer.drawing.view import View
from detailer.model.bars import Note, Role
from detailer.model.geometry import Array

# On paper: the room that a pulled-out bar needs on the side of its label, and on that of its dimensions.
_LABEL_ROOM, _FIGURE_ROOM = 9, 10
_END_ROOM = 6

Datum = Callable[[Run, float], float | None]  # the station from which an end of a run is measured


@dataclass(frozen=True, eq=False)
class Elevation:
    """`across` is the page's other coordinate: y for a beam, x for a column."""

    view: View
    cage: Cage

    @property
    def angle(self) -> float:
        return 90 * self.cage.axis

    @property
    def over(self) -> int:
        """The way across that is above lettering which runs along the member."""
        return -1 if self.cage.axis else 1

    def at(self, station: float, across: float) -> Array:
        return np.array([across, station] if self.cage.axis else [station, across], float)

    def chain(self, stations: Sequence[float], across: float) -> None:
        points = [self.at(station, across) for station in stations]
        self.view.chain(points, self.at(0, across), self.angle)

    def chain_zones(self, limits: Sequence[float], across: float) -> None:
        """The tie zones, chained from the faces or floors at `limits`. A stretch with no ties is left out."""
        stretches: dict[int, list[TieZone]] = {}
        for zone in self.cage.zones:
            stretches.setdefault(int(np.searchsorted(limits, (zone.start + zone.end) / 2)), []).append(zone)
        for index, zones in stretches.items():
            self.chain([*limits[max(index - 1, 0) : index + 1], *zone_limits(zones)], across)

    def zone_labels(self, zone: TieZone) -> list[tuple[str, str]]:
        """Mark and text. Inner ties that come several to a hoop read 2×7Ø8/10."""
        style, labels = self.view.style, []
        for bars, count in zone.counts:
            each, odd = divmod(count, len(zone.hoops))
            times = f"{each}×" if each > 1 and not odd else ""
            text = style.callout(bars, len(zone.hoops) if times else count, length=False, prefix=False)
            labels.append((style.mark(bars.shape), times + text))
        return labels

    def draw_bars(self) -> None:
        """Bars that hide one another are drawn once."""
        seen = set()
        for bar in (bar for run in self.cage.runs for bar in run.bars):
            line = shapely.LineString(self.cage.plane.project(bar.points)).simplify(self.view.paper(0.04))
            if (key := shapely.get_coordinates(line).round().astype(int).tobytes()) not in seen:
                seen.add(key)
                self.view.outline(line, Layer.BAR)
        for bar in (bar for bar in self.cage.ties if bar.of.role is Role.HOOP):
            across = self.cage.plane.project(bar.points)[:, 1 - self.cage.axis]
            self.view.line(
                [self.at(bar.station, across.min()), self.at(bar.station, across.max())], Layer.TIE
            )

    def pull_out(self, runs: Sequence[Run], edge: float, way: int, datum: Datum) -> float:
        """Draws the runs in rows from `edge` outwards, each in line with its place. Returns the new edge."""
        view = self.view
        laid = {run: self._laid(run) for run in runs}
        lines: dict[Run, float] = {}
        for row in self._rows(runs):
            reach = np.concatenate([self._reach(run, laid[run]) for run in row]) * self.over
            above = max(reach.max() + view.paper(2), view.paper(_LABEL_ROOM))
            below = max(-reach.min() + view.paper(2), view.paper(_FIGURE_ROOM))
            line = edge + way * (below if way == self.over else above)
            edge += way * (above + below)
            for run in row:
                lines[run] = line
                shift = self.at(0, line - laid[run][3, 1 - self.cage.axis])
                pulled_out(view, run.first.shape, laid[run], shift, self._callout(run))
                self._locate(run, line, datum)
        self._dimension_laps(lines)
        return edge

    def _laid(self, run: Run) -> Array:
        """The bar of the run that shows its shape best."""
        normal = self.cage.plane.frame[:3, 2]
        bar = max(run.bars, key=lambda b: round(abs(float(b.of.placements[b.index, :3, 2] @ normal)), 3))
        return laid_flat(bar.of, bar.index, self.cage.plane)

    def _reach(self, run: Run, laid: Array) -> Array:
        return (on_page(run.first.shape.corners, laid) - laid[3])[:, 1 - self.cage.axis]

    def _callout(self, run: Run) -> str:
        style = self.view.style
        text = style.callout(run.first.of, len(run.bars))
        second = sum(Note.SECOND_LAYER in bar.of.notes for bar in run.bars)
        word = {Role.SIDE: "beams.side_bars", Role.STARTER: "columns.starters"}.get(run.first.of.role)
        if second:
            word = "beams.second_layer" if second == len(run.bars) else "beams.some_in_second_layer"
        return f"{text}\n{style.say(word, count=second)}" if word else text

    def _rows(self, runs: Sequence[Run]) -> list[list[Run]]:
        rows: list[list[Run]] = []
        for run in runs:
            start, end = self._extent(run)
            clear = (row for row in rows if all(b < start or a > end for a, b in map(self._extent, row)))
            if (row := next(clear, None)) is None:
                rows.append([run])
            else:
                row.append(run)
        return rows

    def _extent(self, run: Run) -> tuple[float, float]:
        bar = run.first
        half = max(
            (bar.end - bar.start) / 2,
            self.view.paper(max(map(text_width, self._callout(run).splitlines())) / 2 + 3),
        )
        half += self.view.paper(_END_ROOM / 2)
        return bar.station - half, bar.station + half

    def _locate(self, run: Run, line: float, datum: Datum) -> None:
        through = self.at(0, line - self.over * self.view.paper(_FIGURE_ROOM - 2))
        for end in (run.first.start, run.first.end):
            if (station := datum(run, end)) is not None:
                ends = self.at(station, line), self.at(end, line)
                self.view.dimension(*ends, through, angle=self.angle, height=SMALL)

    def _dimension_laps(self, lines: dict[Run, float]) -> None:
        done = set()
        for lap in self.cage.laps:
            if lap.before not in lines or lap.after not in lines:
                continue
            if (key := (round(lap.start), round(lap.end))) in done:
                continue
            done.add(key)
            outer = self.over * max(self.over * lines[lap.before], self.over * lines[lap.after])
            self.view.dimension(
                self.at(lap.start, lines[lap.after]),
                self.at(lap.end, lines[lap.before]),
                self.at(0, outer + self.over * self.view.paper(3)),
                angle=self.angle,
                template=self.view.style.say("sheet.lap"),
                extend=True,
                height=SMALL,
            )
