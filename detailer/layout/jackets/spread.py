"""Sets bars out at even spaces, or each in the nearest place that the steel before it leaves."""

import math
from collections.abc import Sequence

import numpy as np

from detailer.layout.site import Bar, Site
from detailer.model.jackets import Face
from detailer.model.masonry import Stretch

_CLEAR = 20  # mm between two bars of one run


def evenly(stretches: Sequence[Stretch], count: int) -> list[tuple[float, Stretch]]:
    """At least `count` places, each with the stretch that it lies in."""
    whole, places = sum(end - start for start, end in stretches), []
    for start, end in stretches:
        own = math.ceil(count * (end - start) / whole - 1e-6)
        places += [(float(at), (start, end)) for at in start + (np.arange(own) + 0.5) * (end - start) / own]
    return places


def end_to_end(low: float, high: float, spacing: float) -> list[float]:
    """With one at each end."""
    return np.linspace(low, high, math.ceil((high - low) / spacing) + 1).tolist()


def threaded(
    site: Site, face: Face, bar: Bar, places: Sequence[tuple[float, Stretch]], play: float
) -> list[Bar]:
    """`bar` stands at 0 along the face. One that finds no room within `play` of its place is left out."""
    if not places:
        return []
    diameter, last, bars = bar.shape.diameter, -math.inf, []
    blocked = site.steel.blocked(
        bar.points, diameter, face.heading, places[0][0] - play, places[-1][0] + play
    )
    blocked = blocked.widened(1)
    for wanted, (start, end) in places:
        low, high = max(wanted - play, start, last + diameter + _CLEAR), min(wanted + play, end)
        if (at := blocked.nearest_free(round(wanted), low, high)) is not None:
            bars.append(bar.moved(face.heading * at))
            last = at
    return bars
