"""All the steel of one storey of a stair."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from detailer.codes import en1992
from detailer.crew import ALONE
from detailer.layout.site import Bar, Site, bent
from detailer.layout.stairs.ends import Entry, into_foundation
from detailer.layout.stairs.profile import Line, Waist, crossed_over, good_bond, waists
from detailer.layout.steps import start_step
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.spacing import spread
from detailer.model.bars import Note, Role, Spaced
from detailer.model.geometry import Array, X, Y, round_down, round_up, to_local
from detailer.model.members import Beam, Stair

_FIRST, _SECOND, _LANDING = range(3)
_OFF_JOINT = 40  # mm from the construction joint at a flight's foot to its own bars
_AROUND = 200  # mm beyond a stair and its beams in which steel can matter to it


@dataclass(frozen=True)
class _Fixer:
    site: Site
    stair: Stair
    beams: Mapping[str, Beam]

    def bars(self, top: bool) -> Spaced:
        return self.stair.top if top else self.stair.bottom

    def lanes(self, part: int) -> tuple[float, float]:
        """Between which the axes of a flight's bars lie."""
        stair = self.stair
        margin = stair.cover + 15 + max(stair.top.diameter, stair.bottom.diameter) / 2
        inner, outer = stair.well / 2 + margin, stair.well / 2 + stair.width - margin
        return {_FIRST: (-outer, -inner), _SECOND: (inner, outer), _LANDING: (-inner, inner)}[part]

    def entry(self, key: str, sense: int, part: int) -> Entry:
        return Entry(self.site, self.stair, self.beams[key], sense, self.lanes(part))

    def shifted(self, waist: Waist, entry: Entry) -> Waist:
        shifts = []
        for top in (True, False):
            line = waist.main(top)
            shift = entry.shift(line, self.bars(top).diameter, -line.up if top else line.up)
            if shift is None and not top and entry.passes_under(line, self.bars(top).diameter):
                message = f"a flight's bottom bars pass under the beam {entry.beam.place}. Make it deeper."
                self.site.report(self.stair, "anchorage", self.place, message)
            shifts.append(shift or 0)
        if max(shifts) > 10:
            message = (
                f"a layer of a flight lies {max(shifts):.0f} mm further in than its cover asks, to pass the "
                f"bars of the beam {entry.beam.place}. Check the flight with that depth."
            )
            self.site.report(self.stair, "effective_depth", self.place, message, "warning")
        return replace(waist, top_shift=shifts[0], bottom_shift=shifts[1])

    @property
    def place(self) -> str:
        return f"{self.stair.place} from {self.stair.level}"

    def spread(
        self,
        bars: list[tuple[list[Array], Role]],
        asked: Spaced,
        direction: Array,
        low: float,
        high: float,
        part: int,
        notes: tuple[Note, ...] = (),
        *,
        between: bool = False,
    ) -> None:
        """Bars that go together, such as a starter and the bar that it laps, are moved as one.

        With `between`, there are bars at `low` and `high` already.
        """
        site, stair = self.site, self.stair
        placed: list[Bar] = [
            bent(corners, asked.diameter, site.rules).within(stair.frame) for corners, _ in bars
        ]
        step = stair.frame[:3, :3] @ direction
        blocked = Blocked.by_any(
            site.steel.blocked(bar.points, asked.diameter, step, low, high) for bar in placed
        )
        first, last = (at if between else blocked.nearest_free(at, low, high) for at in (low, high))
        what = f"the {bars[0][1]} bars {asked}"
        if first is None or last is None:
            site.report(
                stair,
                "spacing",
                self.place,
                f"other bars leave no room for {what}. Use a thicker waist, or wider spacings.",
            )
            return
        closest = len(bars) * asked.diameter + en1992.clear_gap(asked.diameter, site.rules)
        run = spread(first, last, asked.spacing, site.rules["gap_tolerance"], closest, blocked, even=True)
        site.report_gap(stair, run, what, self.place, "Use thicker bars at wider spacings")
        for bar, (_, role) in zip(placed, bars, strict=True):
            site.fix(
                stair,
                [bar.moved(at * step) for at in (run.positions[1:-1] if between else run.positions)],
                role,
                spacing=asked.spacing,
                part=part,
                notes=notes,
            )

    def main(
        self,
        corners: list[Array],
        top: bool,
        flight: int,
        part: int,
        waist: Waist,
        starter: list[Array] | None = None,
    ) -> None:
        bars, (low, high) = [(corners, Role.TOP if top else Role.BOTTOM)], self.lanes(flight)
        if starter:
            bars.append(([corner + self.bars(top).diameter * Y for corner in starter], Role.STARTER))
            high -= self.bars(top).diameter
        notes = (Note.EXTRA_COVER,) if (waist.top_shift if top else waist.bottom_shift) else ()
        self.spread(bars, self.bars(top), Y, low, high, part, notes)

    def landing_end(self, landing: Waist, top: bool, lanes: int) -> list[Array]:
        return self.entry(self.stair.landing_beam, 1, lanes).anchor(
            landing.main(top), self.bars(top).diameter, top=top
        )

    def foot(self, flight: Waist, top: bool) -> tuple[Array, list[Array]]:
        """Where the first flight's own bar starts, and the starter that it laps."""
        stair, line, diameter = self.stair, flight.main(top), self.bars(top).diameter
        if stair.foot_beam:
            start, tail = (
                line.at_x(_OFF_JOINT),
                self.entry(stair.foot_beam, -1, _FIRST).anchor(line, diameter, top=top),
            )
        else:
            start, tail = line.at_z(_OFF_JOINT), into_foundation(self.site, line, diameter)
        lap = en1992.lap(diameter, self.site.rules, good=good_bond(stair, top))
        needed = float(np.linalg.norm(start - tail[0])) + round_up(lap, 50) + 10
        return start, [*tail[::-1], tail[0] + round_up(needed, 10) * line.heading]

    def first_flight(self, flight: Waist, landing: Waist) -> None:
        """Its soffit meets the landing's in a re-entrant corner, so the bottom bars cross there."""
        diameter = self.stair.bottom.diameter
        crossing = flight.main(False).meeting(landing.main(False))
        start, starter = self.foot(flight, False)
        knee = flight.main(False).meeting(landing.layer(True, diameter))
        self.main(
            [start, *self._short_of_edge(self._crossed_over(crossing, knee, X, diameter))],
            False,
            _FIRST,
            _FIRST,
            flight,
            starter,
        )
        start, starter = self.foot(flight, True)
        corners = [
            start,
            flight.main(True).meeting(landing.main(True)),
            *self.landing_end(landing, True, _FIRST),
        ]
        self.main(corners, True, _FIRST, _FIRST, flight, starter)
        knee = flight.layer(True, diameter).meeting(landing.main(False))
        tail = self._crossed_over(crossing, knee, -flight.surface.heading, diameter)
        self.main([*tail[::-1], *self.landing_end(landing, False, _FIRST)], False, _FIRST, _LANDING, landing)

    def second_flight(self, flight: Waist, landing: Waist) -> None:
        """Its top meets the landing's in a re-entrant corner, so the top bars cross there."""
        diameter = self.stair.top.diameter
        head = self.entry(self.stair.head_beam, -1, _SECOND)
        anchored = head.anchor(flight.main(False), self.stair.bottom.diameter, top=False)[::-1]
        corners = [
            *anchored,
            flight.main(False).meeting(landing.main(False)),
            *self.landing_end(landing, False, _SECOND),
        ]
        self.main(corners, False, _SECOND, _SECOND, flight)
        crossing = flight.main(True).meeting(landing.main(True))
        knee = flight.main(True).meeting(landing.layer(False, diameter))
        tail = self._crossed_over(crossing, knee, X, diameter)
        self.main(
            [*head.anchor(flight.main(True), diameter, top=True)[::-1], *self._short_of_edge(tail)],
            True,
            _SECOND,
            _SECOND,
            flight,
        )
        knee = flight.layer(False, diameter).meeting(landing.main(True))
        tail = self._crossed_over(crossing, knee, -flight.surface.heading, diameter)
        self.main([*tail[::-1], *self.landing_end(landing, True, _SECOND)], True, _SECOND, _LANDING, landing)

    def _crossed_over(self, crossing: Array, knee: Array, onward: Array, diameter: int) -> list[Array]:
        """Each of these bars passes through the top of the waist, and has the bond that holds there."""
        return crossed_over(crossing, knee, onward, diameter, self.site.rules, good_bond(self.stair, True))

    def _short_of_edge(self, tail: list[Array]) -> list[Array]:
        beam = self.beams[self.stair.landing_beam]
        over = tail[1][0] - (self.stair.length + beam.b - beam.cover)
        return [tail[0], tail[1] - X * round_up(max(over, 0), 10)]

    def beside_well(self, landing: Waist) -> None:
        """Between the innermost bars of the two flights, wherever those came to lie."""
        stair = self.stair
        for top, role in ((False, Role.BOTTOM), (True, Role.TOP)):
            asked = self.bars(top)
            sets = [
                to_local(stair.frame, own.corners) for own in self.site.sets_of(stair) if own.role is role
            ]
            lanes = [y for own in sets if own[..., 0].max() > stair.length for y in own[:, 0, 1].tolist()]
            low = max((y for y in lanes if y < 0), default=self.lanes(_LANDING)[0])
            high = min((y for y in lanes if y > 0), default=self.lanes(_LANDING)[1])
            if high - low > asked.spacing:
                start = landing.main(top).at_x(stair.run + stair.cover + 5)
                end = self.landing_end(landing, top, _LANDING)
                start += X * ((end[0][0] - start[0] + asked.diameter / 2 * (len(end) > 1)) % 10)
                self.spread([([start, *end], role)], asked, Y, low, high, _LANDING, between=True)

    def distribution(self, waist: Waist, part: int, landing: Waist) -> None:
        stair, asked = self.stair, self.stair.distribution
        width = 2 * stair.width + stair.well if part == _LANDING else stair.width
        middle, half = sum(self.lanes(part)) / 2, round_down(width - 2 * stair.cover, 10) / 2
        for top in (False, True):
            # Main bars that have moved far inwards leave the room on their outer side.
            outside = (waist.top_shift if top else waist.bottom_shift) >= 3 * asked.diameter
            inside = -asked.diameter if outside else max(stair.top.diameter, stair.bottom.diameter)
            line = waist.layer(top, asked.diameter, inside=inside)
            start, end = self._extent(line, part, top, landing)
            corners = [start + Y * (middle - half), start + Y * (middle + half)]
            self.spread(
                [(corners, Role.DISTRIBUTION)],
                asked,
                line.heading,
                0,
                float(np.linalg.norm(end - start)),
                part,
            )

    def _extent(self, line: Line, part: int, top: bool, landing: Waist) -> tuple[Array, Array]:
        stair = self.stair
        if part == _LANDING:
            return line.at_x(stair.run + 50), line.at_x(stair.length - 50)
        start = line.at_z(60) if part == _FIRST and not stair.foot_beam else line.at_x(60)
        corner = line.meeting(landing.main(top))
        return start, line.at_x(
            corner[0] - 100 if part == _FIRST and not top else min(corner[0], stair.run) - 60
        )


def reinforce_stair(site: Site, stair: Stair, beams: Mapping[str, Beam]) -> None:
    """In turn and not by the crew, since each storey's bars must miss those of the one below."""
    own = {key: beams[key] for key in (stair.foot_beam, stair.landing_beam, stair.head_beam) if key}
    corners = np.vstack([solid.box for solid in stair.solids])
    reach = max(max(beam.b, beam.h) for beam in own.values()) + _AROUND
    low, high = corners.min(axis=0) - reach, corners.max(axis=0) + reach
    if not stair.foot_beam:
        low[2] = -np.inf
    part = site.part(site.steel.within(low, high), own.values())
    start_step(ALONE, part, (stair, own), _fix_bars, stair, own)().add_to(site)


def _fix_bars(site: Site, stair: Stair, beams: Mapping[str, Beam]) -> None:
    fixer = _Fixer(site, stair, beams)
    first, second, landing = waists(stair)
    if stair.foot_beam:
        first = fixer.shifted(first, fixer.entry(stair.foot_beam, -1, _FIRST))
    second = fixer.shifted(second, fixer.entry(stair.head_beam, -1, _SECOND))
    fixer.first_flight(first, landing)
    fixer.second_flight(second, landing)
    fixer.beside_well(landing)
    for part, waist in ((_LANDING, landing), (_FIRST, first), (_SECOND, second)):
        fixer.distribution(waist, part, landing)
