"""Bottom bars through a column, from which a slab hangs if it punches (EN 1992-1-1 9.4.1(3))."""

import numpy as np
import shapely

from detailer.codes import en1992, punching
from detailer.layout.site import Bar, Site, bent
from detailer.layout.slabs.fields import Field
from detailer.layout.slabs.floor import Floor
from detailer.layout.threading.blocked import Blocked
from detailer.model.bars import Bars, Role
from detailer.model.geometry import round_down, round_up
from detailer.model.heads import Head
from detailer.model.plan import chords, grown

_CAGE = 40  # mm past a column's cover: its ties and its corner bars
_BEHIND_TIES = 16


def lay_integrity(site: Site, floor: Floor, field: Field) -> None:
    for head in field.panel.heads:
        for axis in (0, 1) if head.integrity else ():
            assert head.integrity
            _lay(site, floor, field, head, head.integrity, axis)


def _lay(site: Site, floor: Floor, field: Field, head: Head, asked: Bars, axis: int) -> None:
    diameter, count, across = asked.diameters[0], len(asked.diameters), np.eye(3)[1 - axis]
    core = grown(head.plan, -floor.column_cover - _CAGE)
    half = max((high for _, high in chords(core, head.perimeters.centre, across)), default=0)
    bar, lanes = _bar(site, floor, field, head, diameter, axis), list[float]()
    blocked = site.steel.blocked(bar.points, diameter, across, -half, half)
    apart = diameter + en1992.clear_gap(diameter, site.rules)
    for wanted in np.round(half * ((2 * np.arange(count) + 1) / count - 1)):
        taken = Blocked.of(np.subtract(lanes, apart), np.add(lanes, apart))
        if (lane := (blocked | taken).nearest_free(wanted, -half, half)) is not None:
            lanes.append(lane)
    if len(lanes) < count:
        message = (
            f"only {len(lanes)} of the integrity bars {asked} along {'xy'[axis]} pass between the column's "
            "bars. Use fewer and thicker ones, or a larger column."
        )
        site.report(field.slab, "lanes", f"column {head.place}", message)
    moved = [bar.moved(lane * across) for lane in sorted(lanes)]
    site.fix(field.slab, moved, Role.INTEGRITY, spacing=round(2 * half / count, -1), part=field.index)


def _bar(site: Site, floor: Floor, field: Field, head: Head, diameter: int, axis: int) -> Bar:
    """Through the column's centre, and anchored past the control perimeter. It turns up at a free edge."""
    slab, along, centre = field.slab, np.eye(3)[axis], np.array([*head.perimeters.centre, 0])
    centre[2] = slab.top + field.over_mesh(axis)[0] + diameter / 2
    side = np.ptp(np.reshape(head.plan.bounds, (2, 2)), axis=0)[axis]
    past = punching.CONTROL * slab.thickness + en1992.anchorage(diameter, site.rules)
    reach = round_up(side / 2 + past, 50)
    inside = grown(field.over_heads, -floor.column_cover - _BEHIND_TIES)
    lines = [centre + offset * np.eye(3)[1 - axis] for offset in (-side / 4, 0, side / 4)]
    room = np.abs(
        [
            next((own for own in chords(inside, at, along) if own[0] < 0 < own[1]), (side / 4,) * 2)
            for at in lines
        ]
    ).min(axis=0)
    rise = round_down(slab.top + floor.underside - centre[2] + diameter / 2, 10) - diameter / 2
    can_bend = rise >= en1992.mandrel(diameter, site.rules) / 2 + 5.5 * diameter
    ends = []
    for sense, own in zip((-1, 1), room, strict=True):
        tip = centre + sense * min(reach, round_down(own, 10)) * along
        if (
            own < reach
            and can_bend
            and not shapely.intersects(floor.beam_plans, shapely.Point(tip).buffer(99))
        ):
            corner = tip - sense * diameter / 2 * along
            ends.append([corner, corner + (0, 0, rise)])
        else:
            ends.append([tip])
    return bent([*ends[0][::-1], *ends[1]], diameter, site.rules)
