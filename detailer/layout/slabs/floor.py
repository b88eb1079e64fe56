"""All the slabs at one height, and the order of their layers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.codes.rules import Rules
from detailer.layout.slabs.fields import BAR_FRAMES, Field, crossing_axis, fields_of
from detailer.layout.slabs.strips import Strip, top_strips
from detailer.model.bars import Spaced
from detailer.model.geometry import Point2
from detailer.model.heads import Head, PunchingLinks, flat_axis
from detailer.model.members import Beam, Slab
from detailer.model.plan import fused, grown, mapped, unmapped


@dataclass(frozen=True, eq=False)
class Floor:
    """Heights are from the floor's top. Every top bar along one axis lies in one layer."""

    slabs: list[Slab]
    beams: list[Beam]
    column_plans: list[Polygon]
    column_cover: float
    rules: Rules
    peaks: Sequence[Point2] = ()  # where a support ends inside a panel, and top bars spread both ways

    @cached_property
    def fields(self) -> list[Field]:
        around = self.beams, self.column_plans, self._flat_axis
        return [field for slab in self.slabs for field in fields_of(slab, *around)]

    @cached_property
    def heads(self) -> list[Head]:
        return [head for slab in self.slabs for panel in slab.panels for head in panel.heads]

    @cached_property
    def _flat_axis(self) -> int:
        return flat_axis(self.heads)

    def flat_over(self, column: Polygon) -> Field | None:
        """The flat slab whose meshes pass through a column."""
        flat = (field for field in self.fields if field.panel.heads)
        return next((field for field in flat if field.over_heads.contains(column.centroid)), None)

    @cached_property
    def beam_plans(self) -> BaseGeometry:
        return shapely.union_all([beam.plan for beam in self.beams])

    @cached_property
    def columns(self) -> BaseGeometry:
        return shapely.union_all(self.column_plans)

    @cached_property
    def concrete(self) -> BaseGeometry:
        parts = [
            *self.column_plans,
            *(beam.plan for beam in self.beams),
            *(field.plan for field in self.fields),
        ]
        return fused(parts)

    @property
    def cover(self) -> float:
        return max(slab.cover for slab in self.slabs)

    @cached_property
    def covered(self) -> BaseGeometry:
        """Where slab steel has its cover in plan."""
        return grown(self.concrete, -self.cover).simplify(0.01)

    @cached_property
    def strips(self) -> list[Strip]:
        return top_strips(self.fields, self.beams, self.columns, self.concrete, self.rules, self.peaks)

    @cached_property
    def upper_axis(self) -> int:
        """A cantilever's bars lie uppermost; failing one, the heavier."""

        def claim(axis: int) -> tuple[float, float]:
            own = [strip for strip in self.strips if strip.axis == axis]
            balconies = sum(strip.high - strip.low for strip in own if strip.cantilever)
            return round(balconies), round(sum((s.high - s.low) * s.bars.area_per_metre for s in own))

        return self._flat_axis if self.heads else max((0, 1), key=claim)

    @cached_property
    def _thickness(self) -> list[int]:
        panels = [field.panel for field in self.fields]

        def in_layer(axis: int) -> Iterator[Spaced | PunchingLinks | None]:
            for panel in panels:
                yield from (panel.top.along(axis), panel.edge, panel.distribution)
                yield from (panel.added_by(patch, axis, top=True) for patch in panel.patches)
            for head in self.heads:
                yield from (head.top[axis], head.links if axis == self._flat_axis else None)

        return [max(own.diameter for own in in_layer(axis) if own) for axis in (0, 1)]

    def top_layer(self, axis: int) -> tuple[float, float]:
        high = -self.cover - (0 if axis == self.upper_axis else self._thickness[self.upper_axis])
        return high - self._thickness[axis], high

    def top_height(self, axis: int, bars: Spaced) -> float:
        """Of their axis, in the world."""
        return self.slabs[0].top + self.top_layer(axis)[1] - bars.diameter / 2

    @property
    def underside(self) -> float:
        """Of both top layers."""
        return self.top_layer(1 - self.upper_axis)[0]

    def bottom_plan(self, field: Field, axis: int) -> BaseGeometry:
        """Bottom bars pass straight through a wall that ends inside their panel."""
        crossed = [edge.beam for edge in field.edges if edge.beam and edge.axis == axis]
        if not (self.peaks and crossed):
            return field.over_heads
        half = max(beam.b for beam in crossed) / 2 + 1
        between = grown(grown(field.plan, half), -half) & shapely.union_all([beam.plan for beam in crossed])
        return fused([field.plan | between]).simplify(0.1)

    def fields_on(self, beam: Beam) -> list[Field]:
        return [field for field in self.fields if any(edge.beam is beam for edge in field.edges)]

    def bottom_layers_in(self, beam: Beam) -> list[tuple[float, float]]:
        """Both layers come into a skew beam."""
        is_square = abs(beam.frame[0, 0] * beam.frame[1, 0]) < 1e-6
        axes = [crossing_axis(beam.frame[:3, 0])] if is_square else [0, 1]
        return [field.bottom_layer(axis) for field in self.fields_on(beam) for axis in axes]

    def headroom(self, beam: Beam) -> tuple[float, float]:
        """The highest that a beam's bars may be, and its stirrups, for the slab's top bars to pass over."""
        bars = stirrups = 0.0
        inside = grown(beam.plan, -beam.cover / 2).difference(self.columns)
        for strip, plan in zip(self.strips, self._strip_plans, strict=True):
            hooked = beam in (strip.start.hooked_in, strip.end.hooked_in)
            if hooked or (plan.intersects(inside) and plan.intersection(inside).area > 100):
                bars = min(bars, self.top_layer(strip.axis)[0])
                if abs(beam.frame[strip.axis, 0]) > 1e-6:
                    stirrups = min(stirrups, bars)
        return bars, stirrups

    @cached_property
    def _strip_plans(self) -> list[BaseGeometry]:
        return [strip.plan for strip in self.strips]

    def crosses(self, column: Polygon) -> bool:
        """Whether the top bars of a cantilever or a flat slab run through a column."""
        if self.flat_over(column):
            return True
        pairs = zip(self.strips, self._strip_plans, strict=True)
        return any(strip.cantilever and plan.intersects(grown(column, -10)) for strip, plan in pairs)

    def under_strips(self, axis: int) -> BaseGeometry:
        """Where there are top bars along an axis."""
        return self._under_strips[axis]

    @cached_property
    def _under_strips(self) -> list[BaseGeometry]:
        return [
            shapely.union_all([self._reached(s) for s in self.strips if s.axis == axis]) for axis in (0, 1)
        ]

    def _reached(self, strip: Strip) -> BaseGeometry:
        if not any(field.free_edges and field.plan.intersects(strip.plan) for field in self.fields):
            return strip.plan
        frame = BAR_FRAMES[strip.axis]
        parts = [grown(part.plan, 0.6) for part in strip.parts_in(unmapped(self.concrete, frame))]
        return mapped(shapely.union_all(parts), frame).intersection(strip.plan).simplify(0.1)
