"""Bars for slabs and stairs."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from detailer.codes import bending, service
from detailer.codes.rules import Rules
from detailer.designer.bars.nominal import flat_depth, stair_depth
from detailer.designer.bars.task import Chosen, Shortfall, Task
from detailer.inputs.design import SlabEntry, SlabZone, StairEntry
from detailer.layout.formwork.slabs import BETWEEN_MESHES
from detailer.model.bars import Spaced
from detailer.model.building import Model
from detailer.model.members import Slab, Stair
from detailer.resistance.slab_bars import CLOSEST, distribution_bars, main_bars, slab_depth
from detailer.resistance.slabs import stair_span

_CLOSEST_IN_FLAT = 150  # mm: added bars and links go between those of its meshes


def choose_slabs(task: Task, model: Model) -> Chosen:
    chosen: Chosen = {}
    for source, (slab, *_) in task.open_members(model, Slab, "bottom", "top", "edge", "distribution").items():
        entry = task.design.entries[source]
        assert isinstance(entry, SlabEntry)
        chosen[source] = _slab_bars(task, slab, entry)
        for number, zone in enumerate(entry.zones):
            if zone.forces or zone.areas:
                bars = _slab_bars(task, slab, zone)
                chosen[f"{source}.zones[{number}]"] = {
                    key: bars[key] for key in entry.open_keys - zone.model_fields_set
                }
    return chosen


def _flat_depth(slab: Slab, diameter: int) -> float:
    return flat_depth(slab, outer=False)


def _slab_bars(task: Task, slab: Slab, entry: SlabEntry | SlabZone) -> dict[str, Any]:
    thickest = min(slab.thickness / 11, (slab.thickness - 2 * slab.cover - BETWEEN_MESHES) / 4)

    is_flat = any(panel.heads for panel in slab.panels)

    def layers(face: str) -> Iterator[Spaced]:
        moments, areas = (getattr(given, face) if given else 0 for given in (entry.forces, entry.areas))
        for axis in (0,) if face == "edge" else (0, 1):
            moment, area = (own[axis] if isinstance(own, tuple) else own for own in (moments, areas))
            share, depth = (
                entry.forces.service_share if entry.forces else None,
                partial(slab_depth, slab.thickness, slab.cover),
            )
            if is_flat:
                depth = partial(_flat_depth, slab)
            diameters = [d for d in (8, 10, 12, 14, 16) if d <= max(thickest, 8)]
            if not (
                bars := main_bars(
                    task.margin(slab.source) * moment,
                    area,
                    share,
                    slab.thickness,
                    depth,
                    diameters,
                    task.rules,
                    _CLOSEST_IN_FLAT * is_flat,
                )
            ):
                task.shortfalls.append(
                    Shortfall(slab.key, "slab", f"no bars resist {moment:.0f} kNm/m in the slab")
                )
            yield bars or Spaced(diameters[-1], CLOSEST)

    bottom, top, edge = (list(layers(face)) for face in ("bottom", "top", "edge"))
    distribution = distribution_bars([*top, *edge], slab.thickness, (6, 8, 10), task.rules)
    meshes = {
        face: dict(zip("xy", map(str, bars), strict=True))
        for face, bars in (("bottom", bottom), ("top", top))
    }
    return meshes | {"edge": str(edge[0]), "distribution": str(distribution)}


def _against_sag(stair: Stair, moment: float, rules: Rules) -> float:
    """Spare steel, where that alone keeps a flight stiff enough: it costs less than a thicker waist."""
    depth = stair_depth(stair, 16)
    needed = bending.required_area(moment * 1e6, 1000, depth, rules)
    if math.isinf(needed):
        return 0
    limit = service.span_depth_limit(stair_span(stair), 1, 1.04 * needed / 1000 / depth, 1, rules)
    spare = 1.04 * stair_span(stair) / depth / limit
    return spare * needed if spare <= 1.5 else 0


def choose_stairs(task: Task, model: Model) -> Chosen:
    chosen: Chosen = {}
    for source, (stair, *_) in task.open_members(model, Stair, "bottom", "top", "distribution").items():
        entry, forces, main = task.design.entries[source], stair.forces, {}
        assert isinstance(entry, StairEntry)
        # Top bars have spare area, as a beam is too narrow to anchor them fully.
        moments = (
            {"bottom": forces.sagging, "top": 1.5 * forces.hogging} if forces else {"bottom": 0, "top": 0}
        )
        for face, moment in moments.items():
            area, share = getattr(entry.areas, face, 0), forces.service_share if forces else None
            depth = partial(stair_depth, stair)
            area = max(area, _against_sag(stair, moment, task.rules) if face == "bottom" and forces else 0)
            if not (
                bars := main_bars(
                    task.margin(source) * moment,
                    area,
                    share,
                    stair.waist,
                    depth,
                    (10, 12, 14, 16),
                    task.rules,
                )
            ):
                task.shortfalls.append(
                    Shortfall(stair.key, "waist", f"no bars resist {moment:.0f} kNm/m in the stair")
                )
            main[face] = bars or Spaced(16, CLOSEST)
        main["distribution"] = distribution_bars(list(main.values()), stair.waist, (8, 10), task.rules)
        chosen[source] = {key: str(bars) for key, bars in main.items()}
    return chosen
