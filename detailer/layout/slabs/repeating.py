"""Lays the slabs of like floors once."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from detailer.crew import Crew
from detailer.layout.site import Site
from detailer.layout.slabs.bars import reinforce_floor
from detailer.layout.slabs.floor import Floor
from detailer.layout.steps import Done, content_of, done
from detailer.memory import recall, recall_or_start
from detailer.model.bars import BarSet
from detailer.model.geometry import frame

_AROUND = 50  # mm beyond the concrete
_Laid = Done[tuple[float, list[str]]]  # with the height and the keys of the slabs that it was laid for


def reinforce_floors(crew: Crew, site: Site, floors: Sequence[Floor]) -> None:
    """Floors with the same concrete and the same other steel get the same bars."""
    slabs = [slab for floor in floors for slab in floor.slabs]
    started: dict[Hashable, Callable[[], _Laid]] = {}
    pending = {}
    for floor in (own for own in floors if own.slabs):
        part = _part(site, floor)
        likeness = recall((_likeness, floor, content_of(part)), partial(_likeness, part, floor))
        sources = tuple(slab.source for slab in floor.slabs)
        if (likeness, sources) not in started:
            # A likeness leaves bars and forces to the slabs' entries, which the next build may change.
            entries = [[own for own in slabs if own.source == source] for source in sources]
            key = _lay, site.rules, floor.column_cover, likeness, entries
            started[likeness, sources] = cache(
                recall_or_start(key, partial(crew.start, done, part, _lay, floor))
            )
        pending[floor] = started[likeness, sources]
    for floor, wait in pending.items():
        laid = wait()
        if laid.findings and laid.result[0] != floor.slabs[0].top:  # each floor must name its own faults
            laid = done(_part(site, floor), _lay, floor)
        _moved(laid, floor).add_to(site)


def _part(site: Site, floor: Floor) -> Site:
    top = floor.slabs[0].top
    return site.part(site.steel.between(top - _depth(floor) - _AROUND, top + _AROUND), floor.beams)


def _lay(site: Site, floor: Floor) -> tuple[float, list[str]]:
    reinforce_floor(site, floor)
    return floor.slabs[0].top, [slab.key for slab in floor.slabs]


def _depth(floor: Floor) -> float:
    return max([*(slab.thickness for slab in floor.slabs), *(beam.h for beam in floor.beams)])


def _likeness(site: Site, floor: Floor) -> Hashable:
    left, near, right, far = floor.concrete.bounds
    box = (left - _AROUND, near - _AROUND, -_depth(floor) - _AROUND), (right + _AROUND, far + _AROUND, 0)
    return (
        tuple((slab.cover, *(panel.plan for panel in slab.panels)) for slab in floor.slabs),
        tuple((beam.place, beam.plan, beam.h, beam.cover) for beam in floor.beams),
        tuple(floor.column_plans),
        site.steel.fingerprint(frame((0, 0, floor.slabs[0].top)), *box),
    )


def _moved(laid: _Laid, floor: Floor) -> _Laid:
    top, first_keys = laid.result
    keys = {key: slab.key for key, slab in zip(first_keys, floor.slabs, strict=True)}
    return replace(
        laid, sets=[(keys[key], _raised(bars, floor.slabs[0].top - top)) for key, bars in laid.sets]
    )


def _raised(bars: BarSet, rise: float) -> BarSet:
    """Rounded, so that the heights do not tell which floor was laid first."""
    placements = bars.placements.copy()
    placements[:, 2, 3] = np.round(placements[:, 2, 3] + rise, 6)
    return replace(bars, placements=placements)
