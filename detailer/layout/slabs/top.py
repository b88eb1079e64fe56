"""Top bars over supports and in cantilevers, and the distribution bars across them."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.layout.anchorage import Anchorage, Pocket
from detailer.layout.site import Site
from detailer.layout.slabs.bottom import Room, with_fewest_offcuts
from detailer.layout.slabs.cells import OVERSHOOT, Reach, cells_of, trapezoids
from detailer.layout.slabs.fields import BAR_FRAMES, Field
from detailer.layout.slabs.floor import Floor
from detailer.layout.slabs.laying import FIRST_BAR, Layer
from detailer.layout.slabs.strips import Strip, StripEnd
from detailer.model.bars import Role
from detailer.model.geometry import Array, Z, round_down, to_world
from detailer.model.plan import grown, polygons

_DISTRIBUTION_LAP = 300
_SKEW_PLAY = 150  # mm, about half a beam: a skew face is shifted against the run by this times the slope
_SLIVER = 1.0  # mm along the bars


def lay_strip(site: Site, floor: Floor, strip: Strip) -> None:
    room = Room(floor, strip.axis, strip.plan, through_columns=strip.cantilever)
    height = floor.top_height(strip.axis, strip.bars)
    # In line with a free edge beside the run, a bar would end at the beam that it should cross.
    margin = room.margin + 0.5 + abs(strip.slope) * _SKEW_PLAY
    cells = [
        cell
        for cell in cells_of(
            strip.parts_in(room.area, room.columns), _StripEnds(site, room, strip, height).reach
        )
        if min(cell.high - strip.low, strip.high - cell.low) > margin
    ]
    # Skew runs are laid last, and in a sharp corner they lie among the bars from its other beam.
    slabs = {slab.key for slab in floor.slabs}
    among = site.steel.between(height - 1, height + 1, slabs.__contains__) if strip.slope else None
    role = Role.TOP if strip.inner else Role.EDGE
    Layer(site, strip.field, strip.axis, height, strip.bars, role, among).lay(
        with_fewest_offcuts(cells, strip.low, strip.high, strip.bars.spacing), strip.low, strip.high
    )


@dataclass(frozen=True)
class _StripEnds:
    site: Site
    room: Room
    strip: Strip
    height: float

    def reach(self, point: Array, sense: int, slope: float) -> Reach:
        end = self.strip.end if sense > 0 else self.strip.start
        if abs(point[0] - end.at - self.strip.slope * point[1]) > 1:
            return self.room.stopped(point, sense, slope)
        if end.hooked_in:
            hook, ahead = self._hooks[sense > 0], self.room.ahead_in_beam(point, sense)
            # Beside a column there is no room for the hook, and the bar goes straight up to the ties.
            return (
                hook
                if ahead >= hook.most - 1
                else Reach(max(ahead - OVERSHOOT, min(ahead, 5)), ahead, at_column=True)
            )
        return Reach(0, min(self.room.ahead(point, sense), OVERSHOOT))

    @cached_property
    def _hooks(self) -> list[Reach]:
        return [self._hook(end, sense) for end, sense in ((self.strip.start, -1), (self.strip.end, 1))]

    def _hook(self, end: StripEnd, sense: int) -> Reach:
        """Down into an edge beam, between its bars."""
        if not (beam := end.hooked_in):
            return Reach(0, 0)
        strip, rules = self.strip, self.site.rules
        diameter, frame = strip.bars.diameter, BAR_FRAMES[strip.axis]
        across = np.linspace(strip.low, strip.high, 2 + int((strip.high - strip.low) / 150))
        faces = to_world(frame, [(end.at + strip.slope * y, y, self.height) for y in across])
        stretch = math.hypot(1, strip.slope)
        deepest = round_down(stretch * (beam.b - beam.cover - diameter / 2) + diameter / 2, 5) - diameter / 2
        room = self.height - (beam.top - beam.h + beam.cover)
        pocket = Pocket(
            faces, sense * frame[:3, 0], -Z, 8 * diameter, deepest, room, room if strip.cantilever else 0
        )
        search = Anchorage(pocket, diameter, rules, self.site.long_bars(beam).probe(diameter))
        needed = en1992.anchorage(diameter, rules, good=strip.field.top_in_good_bond)
        found = search.full(needed) or search.longest(needed)
        if not found or found.length < needed:
            message = (
                f"the top bars {strip.bars} anchor only {found.length if found else 0:.0f} mm of "
                f"{needed:.0f} mm in the beam {beam.place}. Use thinner bars or a larger beam."
            )
            self.site.report(
                strip.field.slab,
                "anchorage",
                strip.field.place,
                message,
                "error" if strip.cantilever or not found else "warning",
            )
        if not found:
            return Reach(0, 0)
        reach = float(found.corners[0] @ pocket.along)
        if len(found.corners) == 1:
            return Reach(min(needed, reach), reach)
        return Reach(reach + diameter / 2, reach + diameter / 2, found.corners - found.corners[0])


def lay_distribution(site: Site, floor: Floor, field: Field) -> None:
    """Across the top bars, wherever the top bars of the other way do not serve; they lap with those."""
    bars = field.panel.distribution
    for axis in () if field.panel.heads else (0, 1):
        room = Room(floor, axis, field.plan)
        across, along = (
            room.local(floor.under_strips(own).intersection(field.plan)) for own in (1 - axis, axis)
        )
        inside = room.local(field.plan).intersection(room.area)
        low, high = floor.top_layer(axis)
        height = low + bars.diameter / 2 if axis == floor.upper_axis else high - bars.diameter / 2
        layer = Layer(site, field, axis, field.slab.top + height, bars, Role.DISTRIBUTION)
        for piece in polygons(_without_slivers(across.difference(along))):
            lapped = _with_laps(piece).intersection(inside)
            parts = [part for part in trapezoids(lapped.simplify(0.5), []) if part.plan.intersects(piece)]
            cells = cells_of(parts, partial(_distribution_end, inside))
            long_enough = [cell for cell in cells if cell.end - cell.start >= _DISTRIBUTION_LAP]
            layer.lay([long_enough], piece.bounds[1], piece.bounds[3])


def _with_laps(piece: Polygon) -> BaseGeometry:
    """It goes on sideways too, up to the first of the top bars beside it."""
    box = np.array([(x * _DISTRIBUTION_LAP, y * FIRST_BAR) for x in (-1, 1) for y in (-1, 1)])
    rings = (shapely.get_coordinates(ring) for ring in (piece.exterior, *piece.interiors))
    sides = (np.vstack([start + box, end + box]) for ring in rings for start, end in pairwise(ring))
    return shapely.union_all([piece, *(shapely.MultiPoint(side).convex_hull for side in sides)])


def _without_slivers(area: BaseGeometry) -> BaseGeometry:
    """A narrow strip along the bars is left to the bars beside it; one across them still needs its own."""
    squeeze = _SLIVER / FIRST_BAR
    squeezed = affinity.scale(area, 1, squeeze, origin=(0, 0))
    return affinity.scale(
        grown(grown(squeezed, -_SLIVER), _SLIVER), 1, 1 / squeeze, origin=(0, 0)
    ).intersection(area)


def _distribution_end(inside: BaseGeometry, point: Array, sense: int, slope: float) -> Reach:
    if shapely.dwithin(inside, shapely.Point(point + (sense * OVERSHOOT, 0)), 0.01):
        return Reach(-OVERSHOOT * bool(slope), OVERSHOOT)
    return Reach(-OVERSHOOT * (1 + bool(slope)), 0)
