"""Slab entries to panels between the beams."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.errors import InputError, Problem
from detailer.inputs.design import SlabEntry, SlabZone
from detailer.layout.formwork.columns import lift_at
from detailer.layout.formwork.heads import with_heads
from detailer.layout.formwork.lines import Line
from detailer.layout.formwork.setting import Setting
from detailer.model.forces import PanelForces
from detailer.model.geometry import Solid, frame
from detailer.model.members import Beam, BothWays, Column, Panel, Slab
from detailer.model.plan import grown, polygons, rectangle

_SLIVER = 5  # mm: a strip of slab half as wide is only rounding
BETWEEN_MESHES = 10  # mm


def set_out_slabs(
    setting: Setting, columns: list[Column], beams: list[Beam], lines: list[Line]
) -> list[Slab]:
    slabs: list[Slab] = []
    for index, entry in enumerate(setting.design.slabs):
        for level in entry.levels:
            top = setting.levels[level]
            framing = [beam.plan for beam in beams if beam.top == top]
            framing += [lift.plan for column in columns if (lift := lift_at(column, top))]
            deck = [line for line in lines if line.top == top]
            slab = _slab(entry, f"slabs[{index}]", level, shapely.union_all(framing), deck, setting)
            if problems := list(_faults(slab, slabs, [beam for beam in beams if beam.top == top], framing)):
                raise InputError(*problems)
            slabs.append(slab)
    slabs = with_heads(slabs, columns, beams, setting.design, setting.rules)
    return [_with_patches(slab, setting) for slab in slabs]


def _with_patches(slab: Slab, setting: Setting) -> Slab:
    """A flat slab is one panel however large, so its zones add bars within their own areas."""
    entry, panels = setting.design.slabs[int(slab.source[6:-1])], []
    for panel in slab.panels:
        if panel.heads:
            panel = replace(_panel(panel.plan, entry, []), heads=panel.heads)
            areas = [Polygon([setting.design.point(at) for at in zone.area]) for zone in entry.zones]
            patches = (
                replace(_panel(part, entry, [(area, zone)]), zone=number)
                for number, (area, zone) in enumerate(zip(areas, entry.zones, strict=True))
                for part in solid_parts(area & panel.plan)
            )
            panel = replace(panel, patches=tuple(patches))
        panels.append(panel)
    return replace(slab, panels=tuple(panels))


def _slab(
    entry: SlabEntry, source: str, level: str, framing: BaseGeometry, deck: list[Line], setting: Setting
) -> Slab:
    def polygon(points: list) -> Polygon:
        return Polygon([setting.design.point(point) for point in points])

    outline = polygon(entry.outline)
    holes = [_up_to_beams(polygon(points), deck) for points in entry.openings]
    floor = _up_to_beams(outline, deck).difference(framing)
    plans = solid_parts(floor.difference(shapely.union_all(holes)))
    zones = [(polygon(zone.area), zone) for zone in entry.zones]
    panels = tuple(_panel(plan, entry, zones) for plan in plans)
    diameters = tuple(b.diameter for p in panels for b in (p.bottom.x, p.bottom.y, p.top.x, p.top.y, p.edge))
    diameters += tuple(bars.diameter for head in entry.heads for bars in (head.top.x, head.top.y) if bars)
    top = setting.levels[level]
    left, bottom, right, far = outline.bounds
    place = f"{setting.place((left, bottom))}–{setting.place((right, far))}"
    corner = min(outline.exterior.coords)
    return Slab(
        key=f"slab {level} {place} {corner[1]:.0f}",
        name=entry.name,
        place=place,
        level=level,
        source=source,
        frame=frame((0, 0, top)),
        cover=setting.cover("slab", entry.thickness, diameters or (0,)),
        solids=tuple(Solid.upright(plan, top - entry.thickness, top) for plan in plans),
        thickness=entry.thickness,
        panels=panels,
        openings=tuple(part for hole in holes for part in solid_parts(hole.intersection(floor))),
    )


def solid_parts(area: BaseGeometry) -> list[Polygon]:
    parts = [part for part in polygons(area) if not grown(part, -_SLIVER).is_empty]
    return [polygons(part.simplify(1e-3).normalize())[0] for part in parts]


def _up_to_beams(polygon: Polygon, deck: list[Line]) -> BaseGeometry:
    """An edge along the line of an offset beam moves with the beam."""
    area: BaseGeometry = polygon
    corners = list(polygon.exterior.coords)
    for line in (line for line in deck if abs(line.offset) > line.b / 2):
        for start, end in zip(corners, corners[1:], strict=False):
            ends = np.array([line.local((x, y)) for x, y, *_ in (start, end)])
            low, high = max(ends[:, 0].min(), 0), min(ends[:, 0].max(), line.length)
            if low < high and np.allclose(ends[:, 1], -line.offset, atol=1):
                area = area.symmetric_difference(rectangle(line.frame, low, -line.offset, high, 0))
    return area


def _panel(plan: Polygon, entry: SlabEntry, zones: list[tuple[Polygon, SlabZone]]) -> Panel:
    """A panel is within a zone that holds more than half of it. Later zones override earlier ones."""
    bottom, top = BothWays(entry.bottom.x, entry.bottom.y), BothWays(entry.top.x, entry.top.y)
    panel = Panel(plan, bottom, top, entry.edge, entry.distribution, _forces(entry))
    for number, (area, zone) in enumerate(zones):
        if area.intersection(plan).area > plan.area / 2:
            panel = replace(
                panel,
                bottom=BothWays(zone.bottom.x or panel.bottom.x, zone.bottom.y or panel.bottom.y),
                top=BothWays(zone.top.x or panel.top.x, zone.top.y or panel.top.y),
                edge=zone.edge or panel.edge,
                distribution=zone.distribution or panel.distribution,
                forces=_forces(zone) or panel.forces,
                zone=number,
            )
    return panel


def _forces(entry: SlabEntry | SlabZone) -> PanelForces | None:
    return PanelForces(**dict(entry.forces)) if entry.forces else None


def _faults(slab: Slab, earlier: list[Slab], beams: list[Beam], framing: list[Polygon]) -> Iterator[Problem]:
    if not slab.panels:
        yield Problem(
            f"{slab.source}.outline",
            f"at {slab.level} no slab is left between beams and openings",
            "Check the outline",
        )
    for panel in slab.panels:
        x, y = panel.plan.representative_point().coords[0]
        where = f"at {slab.level} the panel around ({x:.0f}, {y:.0f})"
        if not any(plan.distance(panel.plan) < 1 for plan in framing):
            yield Problem(
                f"{slab.source}.outline",
                f"{where} touches no beam or column",
                "Add its beams at that level, or move the outline",
            )
        for beam in beams:
            if beam.h < slab.thickness and beam.plan.distance(panel.plan) < 1:
                cause = f"the slab is thicker than the beam {beam.place} is deep"
                yield Problem(
                    f"{slab.source}.thickness",
                    cause,
                    f"Make {beam.source} at least {slab.thickness:g} mm deep",
                )
        for other in (other for other in earlier if other.level == slab.level):
            if any(panel.plan.intersection(theirs.plan).area > 100 for theirs in other.panels):
                yield Problem(
                    f"{slab.source}.outline",
                    f"{where} is also in {other.source}",
                    "Let the two outlines meet along a beam",
                )
        layers = sum(bars.diameter for bars in (panel.bottom.x, panel.bottom.y, panel.top.x, panel.top.y))
        if (needed := 2 * slab.cover + layers + BETWEEN_MESHES) > slab.thickness:
            cause = (
                f"four layers of bars and their cover need {needed:g} mm, and the slab is "
                f"{slab.thickness:g} mm thick"
            )
            yield Problem(f"{slab.source}.thickness", cause, "Thicken the slab, or use thinner bars")
