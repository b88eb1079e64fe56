"""All the slabs at one height: their concrete, their supports and their meshes."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from detailer.checks.bond import check_lap
from detailer.checks.legs import Legs, Runs
from detailer.checks.log import PLAY, Log, Spot
from detailer.checks.once import figures_of, measured_once
from detailer.checks.places import panel_place
from detailer.checks.slabs.panels import Bay, Bearer, Edge
from detailer.codes import en1992
from detailer.model.bars import Role
from detailer.model.building import Model
from detailer.model.geometry import Array, X, Y, frame
from detailer.model.members import Beam, Column, Slab

STEP_BACK = 100  # mm by which bars of stepped lengths may stop short of their cover at a slanting edge
_TRIMMED = 50  # mm along a free edge, where its trimmers serve
_BY_COLUMN = 30  # mm by which a bar may stop short of a column's round or slanting face
_LONG = 0.85  # of the stock length: two top bars that make a shorter line are not a lapped one
_FAR = 1e5  # mm
# A lap joins bars of one of these.
_LAPPING = (
    (Role.BOTTOM, Role.TOP, Role.EDGE),
    (Role.DISTRIBUTION,),
    (Role.MESH,),
    (Role.EXTRA, Role.EXTRA_BOTTOM),
    (Role.INTEGRITY,),
)


def in_axes(points: Array, axis: int) -> Array:
    """Plan coordinates to those along and across the bars of an axis, or back."""
    return points[..., ::-1] if axis else points


@dataclass(frozen=True, eq=False)
class Floor:
    slabs: list[Slab]
    beams: list[Bearer]
    columns: BaseGeometry
    log: Log

    @classmethod
    def at(cls, top: float, model: Model, log: Log) -> "Floor":
        lifts = [lift for column in model.all(Column) for lift in column.lifts]
        columns = shapely.union_all([lift.plan for lift in lifts if lift.bottom < top <= lift.top])
        shapely.prepare(columns)
        slabs = [slab for slab in model.all(Slab) if slab.top == top]
        return cls(slabs, [Bearer.of(beam) for beam in model.all(Beam) if beam.top == top], columns, log)

    @property
    def figures(self) -> Hashable:
        """Equal for two floors only if all their concrete, steel and demands are, but for their height."""
        return figures_of([self.beams, self.columns, [_at_height_zero(slab) for slab in self.slabs]])

    @cached_property
    def bays(self) -> list[Bay]:
        return [Bay.of(slab, panel, self.beams, self.columns) for slab in self.slabs for panel in slab.panels]

    @cached_property
    def _resting(self) -> dict[Bearer | None, list[tuple[Bay, Edge]]]:
        resting: dict[Bearer | None, list[tuple[Bay, Edge]]] = {}
        for bay in self.bays:
            for edge in bay.supports:
                resting.setdefault(edge.beam, []).append((bay, edge))
        return resting

    def resting_on(self, edge: Edge) -> list[tuple[Bay, Edge]]:
        """All the edges on the same beam."""
        return self._resting[edge.beam]

    def spot(self, bay: Bay, part: str = "") -> Spot:
        return self.log.at(bay.slab, ", ".join(filter(None, (panel_place(bay.panel), part))))

    @cached_property
    def panels(self) -> BaseGeometry:
        return shapely.union_all([bay.plan for bay in self.bays])

    @cached_property
    def concrete(self) -> BaseGeometry:
        parts = [self.panels, self.columns, *(beam.plan for beam in self.beams)]
        return shapely.union_all(shapely.buffer(parts, PLAY / 10, join_style="mitre"))

    @cached_property
    def meshed(self) -> list[BaseGeometry]:
        """By axis: where bars must lie, which is all but a margin along free edges."""
        cover = max(slab.cover for slab in self.slabs)
        inner = self.concrete.buffer(-max(_TRIMMED, cover + 20), join_style="mitre")
        return [shortened(inner, axis, STEP_BACK) for axis in (0, 1)]

    @cached_property
    def _known(self) -> dict[tuple[tuple[Role, ...], int, bool], Runs]:
        return {}

    def runs(self, roles: Role | tuple[Role, ...], axis: int, *, top: bool) -> Runs:
        """With lapped bars joined; their laps are checked on the way."""
        roles = roles if isinstance(roles, tuple) else (roles,)
        if (roles, axis, top) not in self._known:
            groups = [own for group in _LAPPING if (own := [role for role in roles if role in group])]
            parts = [self._runs(slab, own, axis, top) for slab, own in product(self.slabs, groups)]
            self._known[roles, axis, top] = Runs.chained(parts)
        return self._known[roles, axis, top]

    def _runs(self, slab: Slab, roles: list[Role], axis: int, top: bool) -> Runs:
        legs = Legs.of(bars for bars in slab.sets if bars.role in roles)
        runs = legs.along(frame((0, 0, slab.top), *((Y, X) if axis else (X, Y))))
        depth = np.abs(runs.height)
        own = runs[(depth < slab.thickness) & ((depth < slab.thickness / 2) == top)]
        return self._lapped(slab, own, top, axis)

    def mesh(self, axis: int, *, top: bool) -> Runs:
        return self.runs((*_LAPPING[0], Role.DISTRIBUTION), axis, top=top)

    def _lapped(self, slab: Slab, runs: Runs, top: bool, axis: int) -> Runs:
        """Top bars that merely touch are no lap if one bar would have done; nor are bottom bars in a beam."""
        first, second = runs.laps()
        middles = in_axes(
            np.column_stack([(runs.end[first] + runs.start[second]) / 2, runs.across[first]]), axis
        )
        if top:
            true = runs.end[second] - runs.start[first] > self.log.rules["stock_length"] * _LONG
        else:
            true = np.asarray(shapely.contains_xy(self.panels, middles[:, 0], middles[:, 1]))
        for one, other, middle in zip(first[true], second[true], middles[true], strict=True):
            bay = min(self.bays, key=lambda own: own.plan.distance(shapely.Point(middle)))
            good = en1992.good_bond(slab.thickness - abs(runs.height[one]), slab.thickness)
            check_lap(self.spot(bay), "slab", runs, one, other, good=good)
        return runs.joined(first[true], second[true])

    def room(self, point: Array, heading: Array) -> float:
        """How far over slab a bar must be able to go from a point, before a column or an edge stops it."""
        start = shapely.Point(point + PLAY * heading)
        meshed = self.meshed[int(abs(heading[1]))]
        if not meshed.contains(start) or self.near_columns.contains(start):
            return 0
        ray = shapely.LineString([point + PLAY * heading, point + _FAR * heading])
        stops = [meshed.boundary, self.near_columns]
        clear = float(np.nanmin(shapely.distance(shapely.intersection(stops, ray), start), initial=_FAR))
        over = self.panels.intersection(shapely.LineString([point, point + (clear + PLAY) * heading]))
        return float(((shapely.get_coordinates(over) - point) @ heading).max(initial=0))

    @cached_property
    def column_corners(self) -> BaseGeometry:
        """Where distribution bars give way to a column."""
        return self.columns.buffer(STEP_BACK, join_style="mitre")

    @cached_property
    def near_columns(self) -> BaseGeometry:
        return self.columns.buffer(_BY_COLUMN, join_style="mitre")


def _at_height_zero(slab: Slab) -> Slab:
    """And with no names or group numbers. To a millionth of a mm, as the sums of heights leave noise."""

    def lowered(frames: Array) -> Array:
        frames = frames + 0.0  # a copy, with no negative zeros
        frames[..., 2, 3] = (frames[..., 2, 3] - slab.top).round(6) + 0.0
        return frames

    sets = tuple(replace(bars, placements=lowered(bars.placements), group=None) for bars in slab.sets)
    solids = tuple(replace(solid, frame=lowered(solid.frame)) for solid in slab.solids)
    names: dict[str, Any] = dict.fromkeys(("key", "name", "level", "source"), "")
    return replace(slab, **names, frame=lowered(slab.frame), solids=solids, sets=sets)


@measured_once
def shortened(region: BaseGeometry, axis: int, by: float) -> BaseGeometry:
    """Less a length at both ends of every line along an axis."""
    step = by * np.eye(2)[axis]
    moved = [affinity.translate(region, *own) for own in (-step, step)]
    return shapely.intersection_all([region, *moved])
