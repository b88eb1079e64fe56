"""Where a stair's main bars end: in beams and the foundation, on starters, and past the folds."""

import numpy as np

from detailer.checks.bond import check_bond_in_beam
from detailer.checks.log import PLAY, Log, Spot
from detailer.checks.places import bar_name, coordinates, place_of
from detailer.checks.slabs.sections import Demand, Section
from detailer.checks.stairs.waist import share_of_depth
from detailer.codes import en1992
from detailer.model.geometry import Array, to_local
from detailer.model.members import Stair


def check_anchored(
    spot: Spot, section: Section, demand: Demand, found: Array, where: str, *, in_beam: bool = False
) -> None:
    """The force in a bar at a beam is unknown; everywhere else it needs its whole lbd."""
    rules, diameters = spot.log.rules, section.runs.diameter
    for length in (en1992.least_anchorage, en1992.anchorage) if in_beam else (en1992.anchorage,):
        needed = np.array([length(diameter, rules) for diameter in diameters])
        if (bar := section.lacking(demand, found, needed)) is not None:
            what = f"the anchorage of the Ø{diameters[bar]:g} {demand.name} {where}"
            if in_beam:
                check_bond_in_beam(spot, "stair.anchorage", what, found[bar], int(diameters[bar]))
            else:
                spot.at_least("stair.anchorage", what, found[bar], needed[bar], "Use thinner bars")
            return


def check_folds(stair: Stair, log: Log) -> None:
    """A bent bar that is pulled presses towards the inside of its bend, where there must be concrete."""
    for bars in (bars for bars in stair.sets if len(bars.shape.corners) > 2):
        legs = np.diff(bars.corners, axis=1)
        legs /= np.linalg.norm(legs, axis=2, keepdims=True)
        presses, bends = np.diff(legs, axis=1)[..., 2], bars.corners[:, 1:-1]
        x, _, z = np.moveaxis(to_local(stair.frame, bends), -1, 0)
        share = share_of_depth(stair, bends)
        in_waist = (x > 0) & (x < stair.length) & ((z > PLAY) | (stair.foot_beam is not None))
        bursts = in_waist & (np.abs(presses) > 0.01) & ((presses > 0) == (share < 0.5))
        for point in bends[bursts][:1]:
            text = (
                f"a {bar_name(bars)} bends round the re-entrant corner at {coordinates(point)}, and would burst "
                "the cover when pulled. Let two bars cross there, each anchored at the other face"
            )
            log.at(stair, place_of(stair, point)).say("stair.re_entrant_corner", text)
