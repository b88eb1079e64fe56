"""A flat slab's whole top mesh, and the bars that are added to its meshes over columns and in zones."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.layout.site import Site
from detailer.layout.slabs.bottom import Room, with_fewest_offcuts
from detailer.layout.slabs.cells import OVERSHOOT, Cell, Reach, cells_of, trapezoids
from detailer.layout.slabs.fields import BAR_FRAMES, Field
from detailer.layout.slabs.floor import Floor
from detailer.layout.slabs.laying import Layer
from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.model.bars import Role, Spaced
from detailer.model.geometry import Array, Z, round_down, round_up, to_world
from detailer.model.heads import Head
from detailer.model.plan import grown

_SHORT_OF_BEAM = 30  # mm: the bars over the beam lap with the mesh
_INSIDE_TIES = 16  # mm past a column's cover
_SETBACKS = (0, 20, 40, 60, 80)  # mm more, for a bend at a free edge to miss the bars along it
_PROUD = 250
_SHORTEST = 400


def lay_top_mesh(site: Site, floor: Floor, field: Field) -> None:
    """It is lapped in the middle of spans."""
    for axis in (floor.upper_axis, 1 - floor.upper_axis):
        bars, room = field.panel.top.along(axis), Room(floor, axis, field.plan)
        plan = room.local(field.over_heads)
        cells = cells_of(list(trapezoids(plan & room.area, room.cuts)), partial(_mesh_end, room))
        cells = _evened(cells)
        _, low, _, high = plan.bounds
        height = floor.top_height(axis, bars)
        layer = Layer(
            site,
            field,
            axis,
            height,
            bars,
            Role.MESH,
            None,
            field.stations(axis, 0.5),
            field.link_lanes(axis, bars.diameter),
        )
        layer.lay(with_fewest_offcuts(cells, low, high, bars.spacing), low, high)


def _evened(cells: list[Cell]) -> list[Cell]:
    """Where columns stand a little proud of the beams, all bars stop in line with them, and share a mark."""
    square = [cell for cell in cells if not cell.drift and not cell.stepped]
    stops = [[(c.start, c.end)[end] for c in square if c.reaches[end].at_column] for end in (0, 1)]
    evened: list[Cell] = []
    for cell in cells:
        if cell in square:
            start = max((at for at in stops[0] if 0 < at - cell.start < _PROUD), default=cell.start)
            end = min((at for at in stops[1] if 0 < cell.end - at < _PROUD), default=cell.end)
            start, end = (
                new if own.most < 0 or own.at_column else old
                for new, old, own in zip((start, end), (cell.start, cell.end), cell.reaches, strict=True)
            )
            cell = replace(cell, start=start, end=start + round_down(end - start + 0.01, 10))
        before = next((own for own in evened if own.high == cell.low and _in_line(own, cell)), None)
        if before:
            evened.remove(before)
        evened.append(replace(before, high=cell.high) if before else cell)
    return evened


def _in_line(first: Cell, second: Cell) -> bool:
    alike = first.drift == second.drift and first.stepped is second.stepped
    return alike and abs(first.start - second.start) + abs(first.end - second.end) < 0.1


def _mesh_end(room: Room, point: Array, sense: int, slope: float) -> Reach:
    if room.ahead(point, sense) > OVERSHOOT:
        return Reach(-_SHORT_OF_BEAM - (OVERSHOOT if slope else 50), -_SHORT_OF_BEAM)
    return room.stopped(point, sense, slope)


def lay_extras(site: Site, floor: Floor, field: Field) -> None:
    for axis in (0, 1):
        for head in field.panel.heads:
            if bars := head.top[axis]:
                _Extra(site, floor, field, axis, bars, head.strips[axis], head).lay()
        for patch in field.panel.patches:
            for top in (False, True):
                if bars := field.panel.added_by(patch, axis, top=top):
                    good = field.top_in_good_bond or not top
                    past = round_up(en1992.anchorage(bars.diameter, site.rules, good=good), 50)
                    box = np.reshape(patch.plan.bounds, (2, 2)) + np.outer((-past, past), np.eye(2)[axis])
                    _Extra(site, floor, field, axis, bars, shapely.box(*box.ravel()), top=top).lay()


@dataclass(frozen=True)
class _Extra:
    site: Site
    floor: Floor
    field: Field
    axis: int
    bars: Spaced
    area: BaseGeometry
    head: Head | None = None
    top: bool = True

    @cached_property
    def room(self) -> Room:
        return Room(self.floor, self.axis, self.area)

    @cached_property
    def height(self) -> float:
        if self.top:
            return self.floor.top_height(self.axis, self.bars)
        return self.field.bottom_height(self.axis, self.bars)

    @cached_property
    def _ends(self) -> tuple[float, ...]:
        return self.room.local(self.area).bounds[::2]

    def lay(self) -> None:
        region = self.room.local(self.area & self.field.over_heads) & self.room.area
        parts = list(trapezoids(region, self.room.cuts))
        if self.head:
            # A bar that an opening or a beam cuts off before it passes the column would hold nothing.
            station = self.head.perimeters.centre[self.axis]
            parts = [part for part in parts if max(part.starts) < station < min(part.ends)]

        def cut(back: float) -> list[Cell]:
            return [
                own for own in cells_of(parts, partial(self._reach, back)) if own.end - own.start >= _SHORTEST
            ]

        if cells := cut(0):
            slabs = {slab.key for slab in self.floor.slabs}
            among = self.site.steel.between(self.height - 1, self.height + 1, slabs.__contains__)
            role = Role.EXTRA if self.top else Role.EXTRA_BOTTOM
            layer = Layer(
                self.site,
                self.field,
                self.axis,
                self.height,
                self.bars,
                role,
                among,
                wishes=self._wishes(among),
            )
            is_hooked = any(reach.hook is not None for cell in cells for reach in cell.reaches)
            layer.lay(
                map(cut, _SETBACKS if is_hooked else (0,)),
                min(cell.low for cell in cells),
                max(cell.high for cell in cells),
            )

    def _wishes(self, among: Obstacles) -> tuple[Blocked, ...]:
        """Off the straight sides of the links' perimeters; better still, well between the mesh's bars."""
        if not self.head:
            return ()
        links, frame = (
            self.field.link_lanes(self.axis, self.bars.diameter, lapped=False),
            BAR_FRAMES[self.axis],
        )
        station, (_, right, _, left) = (
            self.head.perimeters.centre[self.axis],
            self.room.local(self.area).bounds,
        )
        stub = to_world(frame, [(station + own, 0, self.height) for own in (-50, 50)])
        mesh = among.blocked(stub, self.bars.diameter, frame[:3, 1], right, left, self.bars.spacing / 5)
        return Blocked.by_any([*links[:1], mesh]), *links

    def _reach(self, setback: float, point: Array, sense: int, slope: float) -> Reach:
        ahead = self.room.ahead(point, sense)
        if abs(point[0] - self._ends[sense > 0]) < 1:
            return Reach(0, min(ahead, OVERSHOOT))
        if self.head and ahead < 1 and not slope and not self.room.at_column(point, sense):
            faces = self.room.local(self.head.plan).bounds[::2]
            back = setback + self.floor.column_cover + _INSIDE_TIES - self.floor.cover
            if (
                sense * (point[0] - faces[sense < 0]) < self._anchorage + 20
                and self._returns[sense > 0] is not None
            ):
                return Reach(-back, -back, self._returns[sense > 0])
        return self.room.stopped(point, sense, slope)

    @cached_property
    def _anchorage(self) -> float:
        return en1992.anchorage(self.bars.diameter, self.site.rules, good=self.field.top_in_good_bond)

    @cached_property
    def _returns(self) -> list[Array | None]:
        """Down a free edge, and back on the bottom mesh. None where the slab is too thin to bend that."""
        assert self.head
        diameter, slab = self.bars.diameter, self.field.slab
        drop = self.height - (slab.top + self.field.over_mesh(self.axis)[0] + diameter / 2)
        if drop < en1992.mandrel(diameter, self.site.rules) + diameter + 2:
            return [None, None]
        side = np.ptp(np.reshape(grown(self.head.plan, -self.floor.column_cover).bounds, (2, 2)), axis=0)
        leg = round_up(
            max(self._anchorage - side[self.axis] + 6 * diameter + _SETBACKS[-1] - drop, 2 * slab.thickness),
            50,
        )
        along = BAR_FRAMES[self.axis][:3, 0] * (leg - diameter / 2)
        return [np.array([0 * Z, -drop * Z, -drop * Z - sense * along]) for sense in (-1, 1)]
