"""U bars that close free edges and openings (EN 1992-1-1 9.3.1.4)."""

import math
from collections.abc import Iterator

import numpy as np

from detailer.codes import en1992
from detailer.codes.materials import BAR_DIAMETERS
from detailer.layout.site import Bar, Site, bent
from detailer.layout.slabs.fields import Edge, Field
from detailer.layout.slabs.floor import Floor
from detailer.layout.slabs.laying import FIRST_BAR
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.spacing import spread
from detailer.model.bars import Role
from detailer.model.geometry import round_down, round_up
from detailer.model.plan import chords, grown

SHORTEST_EDGE = 250  # mm; a shorter free edge is a nick, or a facet of a round hole


def close_edges(site: Site, floor: Floor, field: Field) -> None:
    for edge in field.free_edges:
        if edge.length >= SHORTEST_EDGE:
            _u_bars(site, floor, field, edge)


def _u_bars(site: Site, floor: Floor, field: Field, edge: Edge) -> None:
    """Of the edge bars' diameter, or thinner where that cannot be bent or does not pass the meshes."""
    slab, rules, square = field.slab, site.rules, abs(edge.inward[edge.axis])
    spacing = min(field.panel.edge.spacing, en1992.slab_spacing_limit(slab.thickness, rules, main=False))
    trials = []
    for diameter, heights in _sizes(floor, field, edge.axis):
        trials.append(_spread(site, floor, field, edge, diameter, heights, spacing / square))
        if trials[-1][0]:
            break
    if not trials:
        message = "the slab is too thin for U bars at its free edges. Thicken it."
        site.report(slab, "u_bars", field.place, message, "warning")
        return
    fits, runs = max(trials, key=lambda trial: (trial[0], sum(map(len, trial[1]))))
    if not fits:
        message = "other bars leave no room for some U bars at its free edges. Thicken the slab."
        site.report(slab, "u_bars", field.place, message, "warning")
    for bars in runs:
        site.fix(slab, bars, Role.U_BAR, spacing=spacing, part=field.index)


def _sizes(floor: Floor, field: Field, axis: int) -> Iterator[tuple[int, tuple[float, float]]]:
    """Diameters, each with the heights of its legs' axes in the world."""
    top, (low, high) = floor.top_layer(axis)[1], field.bottom_layer(axis)
    for diameter in (own for own in BAR_DIAMETERS[::-1] if own <= field.panel.edge.diameter):
        # Too thick for the lowest layer, the leg lies on the layer above it.
        raised = axis == field.lower_axis and diameter > high - low
        height = round_down(top - (field.bottom_layer(1 - axis)[1] if raised else low), 1)
        if height >= en1992.mandrel(diameter, floor.rules) + 2 * diameter + 2:
            upper = field.slab.top + top - diameter / 2
            yield diameter, (upper, upper - height + diameter)


def _spread(
    site: Site,
    floor: Floor,
    field: Field,
    edge: Edge,
    diameter: int,
    heights: tuple[float, float],
    pitch: float,
) -> tuple[bool, list[list[Bar]]]:
    """Whether they all find room, and the bars of each stretch between columns."""
    square = abs(edge.inward[edge.axis])
    inward = np.eye(2)[edge.axis] * math.copysign(1, edge.inward[edge.axis])
    crown = edge.start + inward * (floor.cover + diameter / 2) / square
    tip = crown + inward * (round_up(2 * field.slab.thickness + diameter, 50) - diameter / 2)
    corners = [(*tip, heights[0]), (*crown, heights[0]), (*crown, heights[1]), (*tip, heights[1])]
    bar, along = bent(corners, diameter, site.rules), np.array([*edge.heading, 0])
    inside = grown(floor.covered, -diameter / 2 + 0.1).difference(floor.columns)
    has_room = [
        Blocked.of(*zip(*chords(inside, at, edge.heading), strict=True))
        for at in (crown, (crown + tip) / 2, tip)
    ]
    usable = Blocked.by_all([*has_room, Blocked.of([FIRST_BAR], [edge.length - FIRST_BAR])])
    fits, runs = True, []
    for low, high in zip(usable.starts, usable.ends, strict=True):
        blocked = site.steel.blocked(bar.points, diameter, along, low, high)
        first, last = (blocked.nearest_free(at, low, high) for at in (low, high))
        if first is None or last is None:
            fits &= bool(high - low < pitch)
            continue
        run = spread(first, last, pitch, site.rules["gap_tolerance"] / square, 30, blocked)
        fits &= bool(run.fits and max(first - low, high - last) < pitch)
        runs.append([bar.moved(at * along) for at in run.positions])
    return fits, runs
