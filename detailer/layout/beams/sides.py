"""Side bars of deep beams, and the ties across them."""

import math
from dataclasses import replace

import numpy as np

from detailer.codes import en1992
from detailer.layout import ties
from detailer.layout.beams.cage import Cage
from detailer.layout.beams.section import ACROSS
from detailer.layout.deck import Deck
from detailer.layout.laps import in_stock_lengths
from detailer.layout.site import Bar, Site, bent
from detailer.layout.threading.spacing import spread
from detailer.layout.ties import Tie
from detailer.model.bars import Role
from detailer.model.geometry import Z, round_down, round_up
from detailer.model.members import Bearing

_TIE = 6  # diameter
_TIE_SPACING = 400
_BELOW_TAILS = 100  # mm from the main bars, where the stirrups' hooks end

Row = tuple[int, float, bool]  # span, height in the beam's frame, and whether its bars are lapped


def fix_side_bars(site: Site, deck: Deck, cage: Cage) -> list[Row]:
    beam, rules = cage.beam, site.rules
    if beam.h < rules["side_bar_depth"]:
        return []
    low = max(s.heights[1] for s in cage.strands if not s.run.top)
    high = min(s.heights[0] for s in cage.strands if s.run.top)
    ceiling = min([high - _BELOW_TAILS, *(low - 20 for low, _ in deck.layers_in(beam))])
    count = max(1, math.ceil((high - low) / rules["side_bar_spacing"]) - 1)
    rows = []
    for index in range(len(beam.spans)):
        for wanted in np.linspace(low, high, count + 2)[1:-1]:
            row = _fix_row(
                site,
                cage,
                index,
                float(wanted),
                max(low + _BELOW_TAILS, wanted - 100),
                min(ceiling, wanted + 100),
            )
            if row:
                rows.append(row)
            else:
                place = f"span {beam.supports[index].place}–{beam.supports[index + 1].place} at {beam.level}"
                site.report(
                    beam,
                    "side_bars",
                    place,
                    "other bars leave no level free for a pair of side bars. Make the beams that meet it "
                    "shallower.",
                )
    return rows


def _lanes(cage: Cage) -> tuple[float, float]:
    """Those of the stirrups' corners."""
    section = cage.section
    play = [0 if side in section.hollow_sides else own for side, own in enumerate(section.play)]
    return replace(section, play=(play[0], play[1])).corner_lanes(section.top_bar <= section.bottom_bar)


def _fix_row(site: Site, cage: Cage, index: int, wanted: float, low: float, high: float) -> Row | None:
    beam, diameter = cage.beam, int(site.rules["side_bar_diameter"])
    span, supports = beam.spans[index], beam.supports[index : index + 2]
    for depth in (
        round_up(en1992.least_anchorage(diameter, site.rules, good=False), 10),
        10 * diameter,
        20,
        -100,
    ):
        past = [
            -beam.cover - 80 if s.bearing is Bearing.FREE else min(depth, (s.end - s.start) / 2 - 10)
            for s in supports
        ]
        start = span.start - past[0]
        pieces = in_stock_lengths(
            start, start + round_down(span.end + past[1] - start, 10), diameter, site.rules
        )
        bars = [
            bent([(station, y, (number % 2) * diameter) for station in piece], diameter, site.rules).within(
                beam.frame
            )
            for number, piece in enumerate(pieces)
            for y in _lanes(cage)
        ]
        blocked = site.steel.blocked([bar.points for bar in bars], diameter, Z, low, high)
        if low <= high and (height := blocked.nearest_free(round(wanted), low, high)) is not None:
            site.fix(beam, [bar.moved(height * Z) for bar in bars], Role.SIDE, part=index)
            return index, height, len(pieces) > 1
    return None


def fix_side_ties(site: Site, cage: Cage, rows: list[Row]) -> None:
    beam, diameter = cage.beam, int(site.rules["side_bar_diameter"])
    for index, height, lapped in rows:
        ends = np.array([(y, height + lapped * diameter / 2) for y in _lanes(cage)])
        held = diameter * (2 if lapped else 1)
        ways: list[tuple[Bar, ...]] = [
            (ties.crosstie(ends, side, _TIE, held, site.rules),) for side in (1, -1)
        ]
        span = beam.spans[index]
        low, high = span.start + min(200, span.clear / 2), span.end - min(200, span.clear / 2)
        sliding = (
            Tie(tuple(ways), 2)
            .within(beam.frame @ ACROSS)
            .sliding(site.steel, beam.frame[:3, 0], span.start, span.end)
        )
        first, last = (sliding.blocked.nearest_free(at, low - 50, high + 50) for at in (low, high))
        if first is not None and last is not None:
            run = spread(first, last, _TIE_SPACING, _TIE_SPACING / 2, 50, sliding.blocked)
            bars = [bar for turn, at in enumerate(run.positions) for bar in sliding.at(at, turn)]
            site.fix(beam, bars, Role.SIDE_TIE, spacing=_TIE_SPACING, part=index)
