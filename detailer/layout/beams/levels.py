"""Sizes a beam's cage, for the whole line at once, so that its corner bars pass all that is in their way."""

from dataclasses import replace

import numpy as np

from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.layout.beams.cage import DIAGONAL, LEVEL, UPRIGHT, Cage
from detailer.layout.beams.runs import Face, crank_length
from detailer.layout.beams.section import OUT_OF_CORNER, inner_legs, widest_section
from detailer.layout.beams.surroundings import Surroundings
from detailer.layout.threading.blocked import Blocked
from detailer.layout.ties import tie_mandrel

_STEPS = np.arange(0.0, 205, 5)  # by which a face of the cage may move in; stirrups stay round
_MUCH_NARROWER = 60  # mm
_SHORT_REACH = 0.7


def size_cage(around: Surroundings, rules: Rules) -> tuple[Cage, Surroundings]:
    """Hooks may stop short of an end column's far bars, if passing those would narrow the cage much."""
    cage = _sized(around, rules)
    if (
        cage.faults
        or around.beam.b - 2 * (around.beam.cover + cage.section.inset(True)) - cage.spread > _MUCH_NARROWER
    ):
        nearer = replace(around, reach=_SHORT_REACH)
        other = _sized(nearer, rules)
        if (len(other.faults), _MUCH_NARROWER / 2 - other.spread) < (len(cage.faults), -cage.spread):
            cage, around = other, nearer
    if cage.faults and len((narrow := _sized(around, rules, carriers=False)).faults) < len(cage.faults):
        cage = narrow
    if _cranks_meet(cage) and not (upright := _sized(around, rules, sideways=False)).faults:
        cage = upright
    return cage, around


def _cranks_meet(cage: Cage) -> bool:
    held, rules = cage.section.held, cage.section.rules
    sway = max(cage.cranks[s.run.top][0] * s.run.diameter * bool(s.run.laps) for s in cage.strands)
    return cage.spread - 2 * sway < held + en1992.clear_gap(held, rules)


def _sized(around: Surroundings, rules: Rules, *, carriers: bool = True, sideways: bool = True) -> Cage:
    beam = around.beam
    runs = {True: Face(beam, True, rules).runs(inner_legs(beam, rules))}
    top_laps = tuple(lap for run in runs[True] for lap in run.laps)
    runs[False] = Face(beam, False, rules, top_laps).runs(inner_legs(beam, rules))
    top_bar, bottom_bar = (max(run.diameter for run in runs[top]) for top in (True, False))
    widest = widest_section(beam, top_bar, bottom_bar, rules)
    cage = Cage(beam, widest, runs, {True: UPRIGHT, False: UPRIGHT}, [], [])
    for top in (True, False):
        if not _find_level(cage, around, top, _crank_options(cage, top) if sideways else [UPRIGHT]):
            cage.faults.append(
                f"no level is free for its {'top' if top else 'bottom'} bars to cross the other beams. "
                "Make it deeper than they are."
            )
    for side in (0, 1):
        if not _find_side(cage, around, side, carriers):
            cage.faults.append(
                "no lane is free for its corner bars between the column bars. Widen the beam or the "
                "columns, or use fewer column bars."
            )
    if len(cage.section.hollow_sides) == 2:
        _crank_upright(cage, around)
    cage.strands = [strand for top in (True, False) for strand in cage.corner_strands(top)]
    cage.runs = {top: own[2:] for top, own in runs.items()}
    cage.narrowed = any(
        getattr(cage.section, side) != getattr(widest, side) for side in ("top", "bottom", "left", "right")
    )
    return cage


def _crank_upright(cage: Cage, around: Surroundings) -> None:
    """With the stirrups' corners left free, cranked ends need not close in on each other."""
    tails = cage.section.tails(at_bottom=cage.hooks_go_down)
    for top, before in list(cage.cranks.items()):
        cage.cranks[top] = UPRIGHT
        if not all(
            around.clears_slab(s)
            and around.crossed(s, 0, 0).free(0.0)
            and cage.tails_meet(s, tails).free(s.y)
            for s in cage.corner_strands(top)
        ):
            cage.cranks[top] = before


def _crank_options(cage: Cage, top: bool) -> list[tuple[float, float]]:
    """Where top and bottom laps meet, only a diagonal step leaves a corner for the stirrups' hooks."""
    if top or cage.cranks[True] == DIAGONAL:
        return [UPRIGHT, DIAGONAL, LEVEL]
    meets = any(
        low < other_high + 2 * crank_length(run) and other_low < high + 2 * crank_length(run)
        for run in cage.runs[False]
        for low, high in run.laps
        for other in cage.runs[True]
        for other_low, other_high in other.laps
    )
    return [DIAGONAL] if meets else [UPRIGHT, DIAGONAL]


def _find_level(cage: Cage, around: Surroundings, top: bool, options: list[tuple[float, float]]) -> bool:
    start, sense = cage.section, (-1 if top else 1)
    thickest = replace(cage.runs[top][0], diameters=(start.bar(top),), laps=(), corner=False)
    straight = [cage.strand(thickest, y, start.level(top)) for y in np.linspace(*start.corner_lanes(top), 3)]
    crossed = Blocked.by_any(around.crossed(strand, -_STEPS[-1], _STEPS[-1]) for strand in straight)
    room = start.top - start.bottom - 2 * start.inset(top) - 3 * start.held - 4 * start.link
    lapped = [run for run in cage.runs[top] if run.laps]
    for step in _STEPS[(room >= _STEPS) & crossed.free(sense * _STEPS)]:
        cage.section = (
            replace(start, top=start.top - step) if top else replace(start, bottom=start.bottom + step)
        )
        level = cage.section.level(top)
        if not (around.clears_slab(replace(straight[0], z=level)) and _within_limits(cage, around, top)):
            continue
        for cage.cranks[top] in options:
            strands = [cage.strand(run, y, level) for run in lapped for y in start.corner_lanes(top)]
            if all(around.clears_slab(s) and around.crossed(s, 0, 0).free(0.0) for s in strands):
                return True
    cage.section, cage.cranks[top] = start, options[0]
    return False


def _within_limits(cage: Cage, around: Surroundings, top: bool) -> bool:
    """Top bars lie under the slab's. Bottom bars rest on those of the beams that carry them."""
    beam, section = cage.beam, cage.section
    if top:
        bars, stirrups = around.deck.headroom(beam)
        return section.level(top) + section.bar(top) / 2 <= bars and section.top <= stirrups
    carriers = [around.cages[s.on] for s in beam.supports if s.on in around.cages and s.on]
    return all(
        section.level(top) > carrier.section.level(top) for carrier in carriers if carrier.beam.h >= beam.h
    )


def _find_side(cage: Cage, around: Surroundings, side: int, carriers: bool) -> bool:
    """Moves both corner bars of one side in until they pass. The stirrups follow them, if it is not far."""
    start, sense = cage.section, (-1 if side else 1)
    right, left = start.corner_lanes(start.top_bar > start.bottom_bar)
    shifts = np.arange(0.0, left - right - start.held - en1992.clear_gap(start.held, start.rules))
    # A bar that fills the stirrup's bend has no play in it.
    nested = shifts % 5 <= (tie_mandrel(start.link, start.held, start.rules) - start.held) / 2
    tails = start.tails(at_bottom=cage.hooks_go_down)
    passing, past_tails = np.ones(len(shifts), bool), shifts >= OUT_OF_CORNER
    for top in (True, False):
        strand = cage.corner_strands(top)[side]
        lanes = strand.y + sense * shifts
        low, high = around.inside_columns(strand.run.diameter)
        passing &= around.lanes(strand).free(lanes) & (lanes <= high if side else lanes >= low)
        past_tails &= cage.tails_meet(strand, tails).free(lanes)
    past_tails &= passing & all(span.clear < start.rules["stock_length"] - 100 for span in cage.beam.spans)
    narrowing = passing & nested
    if carriers and past_tails.any() and not narrowing[:OUT_OF_CORNER].any():
        step, play = 0.0, float(shifts[past_tails][0])
    elif narrowing.any():
        step, play = divmod(float(shifts[narrowing][0]), 5)
    else:
        return False
    if side:
        cage.section = replace(start, left=start.left - 5 * step, play=(start.play[0], play))
    else:
        cage.section = replace(start, right=start.right + 5 * step, play=(play, start.play[1]))
    return True
