"""No bar that can be pulled is bent round a re-entrant corner."""

import numpy as np

from detailer.checks.log import PLAY, Log
from detailer.checks.places import bar_name, coordinates, place_of
from detailer.checks.stairs.waist import share_of_depth
from detailer.model.geometry import to_local
from detailer.model.members import Stair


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
                f"a {bar_name(bars)} bends round the re-entrant corner at {coordinates(point)}, and would "
                "burst the cover when pulled. Let two bars cross there, each anchored at the other face"
            )
            log.at(stair, place_of(stair, point)).say("stair.re_entrant_corner", text)
