"""The steel as it really lies, for the proofs of resistance."""

from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache

import numpy as np
import shapely

from detailer.checks import legs as straight
from detailer.checks.beams.cage import Cage, Layer
from detailer.checks.beams.stirrups import placed_legs
from detailer.checks.columns.confinement import lightest_legs, rows_in
from detailer.checks.columns.joints import tie_ceiling
from detailer.checks.columns.stack import Stack, Storey
from detailer.checks.columns.ties import Kind, kinds_of, sides_of
from detailer.checks.log import PLAY
from detailer.checks.parapets.starters import working_bars
from detailer.checks.rows import Row
from detailer.checks.slabs.floor import in_axes
from detailer.checks.stairs.waist import waists
from detailer.codes.interaction import Section
from detailer.model.bars import Role, Spaced
from detailer.model.building import Model
from detailer.model.geometry import Array, X, Y, frame
from detailer.model.members import Beam, Column, Panel, Parapet, Slab, Stair
from detailer.resistance.building import proofs_of
from detailer.resistance.proof import Proof
from detailer.resistance.setting import Setting
from detailer.resistance.steel import FaceBars, Legs

_ROLES = {"bottom": Role.BOTTOM, "top": Role.TOP, "edge": Role.EDGE}


@dataclass(frozen=True, eq=False)
class _Stretches:
    """A layer, cut wherever a bar begins or ceases to work, or is cranked."""

    layer: Layer
    known: dict[int, FaceBars] = field(default_factory=dict)

    @cached_property
    def cuts(self) -> list[float]:
        spans, kinks = self.layer.beam.spans, [rod.straights[:, 0] for rod in self.layer.rods]
        cuts = np.concatenate([[-np.inf, np.inf], *self.layer.working.values(), *kinks])
        return np.unique(cuts.clip(spans[0].start, spans[-1].end)).tolist()

    def at(self, station: float) -> FaceBars:
        index = min(max(bisect_right(self.cuts, station), 1), len(self.cuts) - 1)
        if index not in self.known:
            self.known[index] = self._between(*self.cuts[index - 1 : index + 1])
        return self.known[index]

    def _between(self, start: float, end: float) -> FaceBars:
        beam, rods = self.layer.beam, self.layer.at((start + end) / 2)
        if not rods:
            return FaceBars((), 0, beam.h - beam.cover, beam.h - beam.cover)
        area = sum(rod.area for rod in rods)
        heights = np.array([np.interp((start, end), *rod.straights[:, ::2].T) for rod in rods])
        below_top = -(np.array([rod.area for rod in rods]) @ heights) / area
        depths = (beam.h - below_top if self.layer.top else below_top).round(3).tolist()
        return FaceBars(tuple(sorted(rod.diameter for rod in rods)), area, min(depths), max(depths))


class PlacedSteel:
    """Each measure is taken once. Slab and stair bars are as asked: other rules prove that they are there."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.setting = Setting(model)
        self.cages = {beam.key: Cage.of(beam, model.rules) for beam in model.all(Beam)}
        self.stacks = {
            column.key: Stack(column, model.rules, len(model.levels) - 1) for column in model.all(Column)
        }
        self._stretches = {
            (key, layer.top): _Stretches(layer) for key, cage in self.cages.items() for layer in cage.layers
        }
        self.neighbours, self.ties_in = cache(self._neighbours), cache(self._ties_in)
        self._stirrups = cache(lambda beam: placed_legs(self.cages[beam.key], self.neighbours(beam)))
        self._ties = cache(lambda storey: [lightest_legs(storey, *own) for own in self.ties_in(storey)])
        self._section, self._mesh = cache(self._measure_section), cache(self._measure_mesh)
        self._slab_depth, self._yielding = cache(self._measure_slab_depth), cache(Layer.yielding)

    @cached_property
    def proofs(self) -> list[Proof]:
        return proofs_of(self.setting, self)

    def face(self, beam: Beam, top: bool, station: float) -> FaceBars:
        return self._stretches[beam.key, top].at(station)

    def yielding(self, beam: Beam, top: bool, station: float) -> float:
        return self._yielding(self._stretches[beam.key, top].layer, station)

    def stirrups(self, beam: Beam, span: int, critical: bool) -> Legs:
        return self._stirrups(beam)[span, critical]

    def section(self, column: Column, lift: int) -> Section:
        return self._section(self.stacks[column.key].storeys[lift])

    def ties(self, column: Column, lift: int, axis: int) -> Legs:
        sides = self._ties(self.stacks[column.key].storeys[lift])
        return min((own[axis] for own in sides), key=lambda legs: legs.area_per_mm)

    def slab_bars(self, slab: Slab, panel: Panel, face: str, axis: int) -> tuple[Spaced, float]:
        """The least depth of any such bar in the panel. Where it has none, the cover sets it."""
        bars = panel.edge if face == "edge" else (panel.top if face == "top" else panel.bottom).along(axis)
        roles = (Role.MESH, Role.EXTRA) if panel.heads and face == "top" else (_ROLES[face],)
        depth = min(
            filter(None, (self._slab_depth(slab, panel.plan, own, axis) for own in roles)), default=None
        )
        return bars, slab.thickness - slab.cover - bars.diameter / 2 if depth is None else depth

    def stair_bars(self, stair: Stair, top: bool) -> tuple[Spaced, float]:
        """In the middle of each flight and at the landing's beam, whichever is least."""
        bars, legs, depths = stair.top if top else stair.bottom, straight.Legs.of(stair.sets), []
        for waist, x in zip(waists(stair), (stair.run / 2, stair.run / 2, stair.length - PLAY), strict=True):
            runs = waist.layer(legs, top=top)
            met = runs.crossing(waist.station(0, x, runs.height))
            if len(
                heights := runs.height[met & (runs.across > waist.lanes[0]) & (runs.across < waist.lanes[1])]
            ):
                depths.append(round(float(stair.waist + heights.mean() if top else -heights.mean()), 3))
        return bars, min(depths, default=stair.waist - stair.cover - bars.diameter / 2)

    def parapet_bars(self, wall: Parapet, inner: bool) -> tuple[Spaced, float]:
        return working_bars(wall, inner)

    def _neighbours(self, beam: Beam) -> list[Cage]:
        """The other beams that share some of its concrete."""
        level = [own for own in self.cages.values() if own.beam.top == beam.top and own.beam is not beam]
        meeting = shapely.intersects([other.beam.plan for other in level], beam.plan)
        return [other for other, meets in zip(level, meeting, strict=True) if meets]

    def _ties_in(self, storey: Storey) -> list[tuple[dict[str, Kind], dict[str, Row]]]:
        """For each side of the column on which they differ."""
        stack, ceiling = self.stacks[storey.column.key], tie_ceiling(storey.column, self.cages)
        sides = (kinds_of(storey, side) for side in sides_of(storey))
        return [(kinds, rows_in(stack, storey, kinds, ceiling)) for kinds in sides]

    def _measure_section(self, storey: Storey) -> Section:
        """The bars of its weakest height, where they stand at the end of the storey that they serve."""
        lift, (height, rods) = storey.lift, self.stacks[storey.column.key].weakest(storey)
        end = height if height == lift.bottom else storey.soffit
        places = storey.local(np.reshape([rod.across(end) for rod in rods], (-1, 2))).round().tolist()
        bars = sorted((x, y, rod.area) for (x, y), rod in zip(places, rods, strict=True))
        return Section(lift.b, lift.h, tuple(bars) or ((0, 0, 0),), lift.circular)

    def _measure_mesh(self, top: float, role: Role, axis: int) -> tuple[Array, shapely.STRtree]:
        """The heights of a floor's bars of one kind, and their lines in plan."""
        sets = (bars for slab in self.model.all(Slab) if slab.top == top for bars in slab.sets)
        legs = straight.Legs.of(bars for bars in sets if bars.role is role)
        runs = legs.along(frame((0, 0, top), *((Y, X) if axis else (X, Y))))
        ends = np.stack([np.column_stack([own, runs.across]) for own in (runs.start, runs.end)], axis=1)
        return -np.abs(runs.height), shapely.STRtree(np.asarray(shapely.linestrings(in_axes(ends, axis))))

    def _measure_slab_depth(self, slab: Slab, plan: shapely.Polygon, role: Role, axis: int) -> float | None:
        heights, lines = self._mesh(slab.top, role, axis)
        own = heights[lines.query(plan, "intersects")]
        depths = -own if role is Role.BOTTOM else slab.thickness + own
        # The rest are the returns of hooks, in the other face.
        depths = depths[(depths > slab.thickness / 2) & (depths < slab.thickness)]
        return round(float(depths.min()), 3) if len(depths) else None


@lru_cache(maxsize=1)
def placed_steel(model: Model) -> PlacedSteel:
    return PlacedSteel(model)


def placed_proofs(model: Model) -> list[Proof]:
    """Of every member that has forces, whether they hold or not."""
    return list(placed_steel(model).proofs)


def has_forces(model: Model) -> bool:
    """Whether any member is proved against forces."""
    return any(own.member for own in placed_proofs(model))
