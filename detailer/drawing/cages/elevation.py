"""A cage in elevation: its bars in place and pulled out, with their ends and laps dimensioned."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from detailer.drawing.annotation import laid_flat, on_page, pulled_out
from detailer.drawing.cages.runs import Bar, Cage, Run, TieZone, zone_limits
from detailer.drawing.lettering import SMALL, text_width
from detailer.drawing.primitives import Layer
from detailer.drawing.view import View
from detailer.model.bars import Note, Role
from detailer.model.geometry import Array
from detailer.schedule.cranks import crank_offsets

# On paper: the room that a pulled-out bar needs on the side of its label, and on that of its dimensions.
_LABEL_ROOM, _FIGURE_ROOM = 9, 10
_END_ROOM = 6
_LEAST_LEFT_OVER = 130  # mm
_ROLE_WORDS = {Role.SIDE: "beams.side_bars", Role.CARRIER: "beams.carriers", Role.STARTER: "columns.starters"}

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
        """The tie zones, chained from the faces or floors at `limits`. A stretch with no ties is left out.

        A column's chain runs up from each floor, and the little that is left under the next goes unsaid.
        """
        stretches: dict[int, list[TieZone]] = {}
        for zone in self.cage.zones:
            stretches.setdefault(int(np.searchsorted(limits, (zone.start + zone.end) / 2)), []).append(zone)
        for index, zones in stretches.items():
            faces = list(limits[max(index - 1, 0) : index + 1])
            if self.cage.axis and len(faces) == 2 and faces[1] - zones[-1].end < _LEAST_LEFT_OVER:
                faces.pop()
            self.chain([*faces, *zone_limits(zones)], across)

    def zone_labels(self, zone: TieZone) -> list[tuple[str, str]]:
        """Mark and text. Two inner ties to a hoop read 2×7Ø8/10; a stray few have no spacing."""
        style, labels = self.view.style, []
        for bars, count in zone.counts:
            each, odd = divmod(count, len(zone.hoops))
            times = f"{each}×" if each > 1 and not odd else ""
            text = style.callout(bars, len(zone.hoops) if times else count, length=False, prefix=False)
            if 2 * count <= len(zone.hoops):
                text = text.partition("/")[0]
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
        for run in runs:
            self._locate(run, lines, datum)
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
        word = _ROLE_WORDS.get(run.first.of.role)
        if second:
            word = "beams.second_layer" if second == len(run.bars) else "beams.some_in_second_layer"
        remarks = [style.say(word, count=second)] if word else []
        if sideways := sum(map(self._cranked_sideways, run.bars)):
            remarks.append(style.say("beams.cranked_sideways", count=sideways))
        return f"{text}\n{', '.join(remarks)}".strip()

    def _cranked_sideways(self, bar: Bar) -> bool:
        """A crank is drawn in the page, so a beam's bar must say when it does not lie there."""
        normal = self.cage.plane.frame[:3, 2] @ bar.of.placements[bar.index, :3, :3]
        offsets = crank_offsets(bar.shape).values()
        return not self.cage.axis and any(abs(offset @ normal) > 1 for offset in offsets)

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

    def _locate(self, run: Run, lines: Mapping[Run, float], datum: Datum) -> None:
        """Each end from its datum. Where the next bar laps on, the chain gives the lap first."""
        line = lines[run]
        row = line - self.over * self.view.paper(_FIGURE_ROOM - 2)
        start, end = run.first.start, run.first.end
        stretches = [(datum(run, start), start, "<>"), (datum(run, end), end, "<>")]
        laps = [lap for lap in self.cage.laps if lap.before is run and lap.after in lines]
        if lap := max(laps, key=lambda lap: lap.start, default=None):
            face = stretches.pop()[0]
            stretches.append((lap.start, end, self.view.style.say("sheet.lap")))
            if face is not None and face < lap.start:
                stretches.append((face, lap.start, "<>"))
            self.view.guide([self.at(lap.start, row), self.at(lap.start, lines[lap.after])], Layer.DIMENSION)
        for first, last, template in stretches:
            if first is not None:
                ends = self.at(first, line), self.at(last, line)
                self.view.dimension(*ends, self.at(0, row), angle=self.angle, template=template, height=SMALL)
