"""The slab of each floor: its panels, their forces and their bars."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import shapely

from detailer.codes import bending
from detailer.errors import InputError, Problem
from detailer.layout.confined.setting import Setting
from detailer.layout.confined.slab_forces import RoomStatics
from detailer.layout.confined.solids import Pour
from detailer.layout.formwork.slabs import BETWEEN_MESHES, solid_parts
from detailer.layout.slabs.floor import Floor
from detailer.model.bars import Spaced
from detailer.model.confined import RingBeam, RoomForces, peaks_in
from detailer.model.geometry import frame
from detailer.model.members import BothWays, Panel, Slab
from detailer.resistance.slab_bars import (
    CLOSEST,
    TOP_REACHES,
    bare_hogging,
    distribution_bars,
    main_bars,
    slab_depth,
)

_DIAMETERS = (8, 10, 12, 14, 16)
_LEAST = Spaced(8, 200)
_MARGIN = 1.03  # on moments, for a layer that lies under a neighbour's thicker bars


def floor_of(setting: Setting, slab: Slab, rings: Sequence[RingBeam]) -> Floor:
    """Tie-columns are no part of it: the slab's bars are threaded between theirs."""
    peaks = [peak for panel in slab.panels for peak in peaks_in(panel.plan, rings)]
    return Floor([slab], list(rings), [], 0, setting.rules, peaks)


def design_slab(setting: Setting, storey: int, rings: Sequence[RingBeam], pour: Pour) -> Slab | None:
    """None where voids leave no floor."""
    is_roof, thickness = storey == setting.storeys[-1], setting.slab
    top, level = setting.heights[storey + 1], setting.levels[storey + 1]
    voids = shapely.union_all(() if is_roof else setting.plan.voids)
    clear = shapely.union_all(setting.plan.rooms) - shapely.union_all([own.plan for own in rings])
    if not (plans := solid_parts(clear - voids)):
        return None
    cover = setting.cover("slab", thickness, (8, 10))
    thickest = min(thickness / 11, (thickness - 2 * cover - BETWEEN_MESHES) / 4)
    if (needed := 2 * cover + 4 * _LEAST.diameter + BETWEEN_MESHES) > thickness:
        cause = (
            f"four layers of bars and their cover need {needed:g} mm, and the slab is {thickness:g} mm thick"
        )
        raise InputError(Problem("plan.slab", cause, "Thicken the slab"))
    mesh, (left, bottom, right, far) = BothWays(_LEAST, _LEAST), shapely.total_bounds(setting.plan.rooms)
    slab = Slab(
        key=f"slab {level}",
        name="P",
        place=f"{setting.plan.place((left, bottom))}–{setting.plan.place((right, far))}",
        level=level,
        source="plan.slab",
        frame=frame((0, 0, top)),
        cover=cover,
        solids=tuple(solid for plan in plans for solid in pour.take(plan, top - thickness, top)),
        thickness=thickness,
        panels=tuple(Panel(plan, mesh, mesh, _LEAST, _LEAST) for plan in plans),
        openings=tuple(solid_parts(clear & voids)),
    )
    rooms = tuple(own - voids for own in setting.plan.rooms if not (own - voids).is_empty)
    slab = _with_forces(slab, RoomStatics(setting, rooms, is_roof), rings)
    diameters = [own for own in _DIAMETERS if own <= max(thickest, _LEAST.diameter)]
    panels = tuple(_with_bars(setting, slab, own, diameters) for own in slab.panels)
    used = tuple(bars.diameter for p in panels for bars in (p.bottom.x, p.bottom.y, p.top.x, p.top.y, p.edge))
    return replace(slab, panels=panels, cover=max(cover, setting.cover("slab", thickness, used)))


def _with_forces(slab: Slab, statics: RoomStatics, rings: Sequence[RingBeam]) -> Slab:
    """Top bars go on until the concrete alone holds what hogging is left beyond them."""
    plain = bare_hogging(slab.thickness, statics.setting.rules)
    for further in (*TOP_REACHES[1:], None):
        floor = floor_of(statics.setting, slab, rings)
        forces = [statics.forces(floor, field) for field in floor.fields]
        grown = [
            replace(own, top_reach=further) if further and own.beyond_top > plain else own for own in forces
        ]
        slab = replace(
            slab, panels=tuple(replace(p, forces=own) for p, own in zip(slab.panels, grown, strict=True))
        )
        if grown == forces:
            break
    return slab


def _with_bars(setting: Setting, slab: Slab, panel: Panel, diameters: Sequence[int]) -> Panel:
    """Where no bars will do, the heaviest are laid, and the checks say by how much they miss."""
    forces, depth = panel.forces, partial(slab_depth, slab.thickness, slab.cover)
    assert isinstance(forces, RoomForces)

    def bars(moment: float) -> Spaced:
        section = slab.thickness, depth, diameters, setting.rules
        return main_bars(_MARGIN * moment, 0, forces.service_share, *section) or Spaced(
            diameters[-1], CLOSEST
        )

    bottom, top, edge = (
        BothWays(*map(bars, forces.bottom)),
        BothWays(*map(bars, forces.top)),
        bars(forces.edge),
    )
    across = distribution_bars([top.x, top.y, edge], slab.thickness, (6, 8, 10), setting.rules)
    if (
        bending.resistance(across.area_per_metre, 1000, depth(across.diameter), setting.rules)
        < 1e6 * _MARGIN * forces.across
    ):
        across = max(across, bars(forces.across), key=lambda own: own.area_per_metre)
    return replace(panel, bottom=bottom, top=top, edge=edge, distribution=across)
