"""New concrete beside and under the old footings, bay by bay, with its bars."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.codes.materials import Concrete
from detailer.errors import InputError, Problem
from detailer.inputs.faults import quoted
from detailer.inputs.masonry.strengthening import UnderpinningEntry
from detailer.layout.jackets.bays import corner_zones, joints, stages
from detailer.layout.jackets.dowels import Ground
from detailer.layout.jackets.existing import Footings
from detailer.layout.jackets.faces import rings_of
from detailer.layout.jackets.inner_bays import inner_runs, inner_solids, reinforce_inner
from detailer.layout.jackets.paths import Ring, eased, level_bar, senses
from detailer.layout.jackets.section import Section
from detailer.layout.jackets.spread import end_to_end
from detailer.layout.site import Site, bent
from detailer.model.bars import Role
from detailer.model.geometry import Array, Solid, Z, frame, round_down, round_up, unit
from detailer.model.jackets import Bay
from detailer.model.masonry import Stretch, Wall
from detailer.model.plan import grown, polygons

_SOURCE = "strengthening.underpinning"


@dataclass(frozen=True, eq=False)
class Underpinning:
    given: UnderpinningEntry
    footings: Footings
    section: Section  # of the jackets

    @property
    def cover(self) -> float:
        return self.section.rules["underpinning_cover"]

    @property
    def bottom(self) -> float:
        return -self.footings.depth - self.given.depth

    @property
    def longest(self) -> float:
        return self.given.bay or self.section.rules["underpinning_bay"]

    @cached_property
    def bays(self) -> list[Bay]:
        """With no bars yet."""
        if not (bays := [*self._outer, *(bay for run in self._inner for bay in run)]):
            cause = "the crossing footings leave no length of these walls to underpin"
            raise InputError(Problem(f"{_SOURCE}.walls", cause, "Name the walls round them"))
        return bays

    @cached_property
    def _walls(self) -> list[Wall]:
        """Those that are named."""
        walls = {own.name: own for own in self.footings.plan.walls}
        for name in (own for own in self.given.walls or () if own not in walls):
            cause, fix = f"no wall is named {quoted(name)}", f"Choose from {', '.join(walls)}"
            raise InputError(Problem(f"{_SOURCE}.walls", cause, fix))
        return [own for name, own in walls.items() if name in (self.given.walls or ())]

    @cached_property
    def _outer(self) -> list[Bay]:
        given, outline, half = self.given, self.footings.plan.outline, self.footings.outer_width / 2
        ring, bays = Ring(_outer_ring(grown(outline, -half))), list[Bay]()
        zones, runs = corner_zones(ring, half, half + given.width), self._runs(ring)
        closed = runs == [(0, ring.length)]
        pieces = [pair for run in runs for pair in pairwise(joints(run, zones, self.longest, closed=closed))]
        # Ends that nearly meet are not open together, as the bays are staged as if they closed a ring.
        is_ring = bool(runs) and (runs[0][0] + ring.length - runs[-1][1] < self._rest * self.longest)
        order = stages(len(pieces), self._rest, closed=is_ring)
        left = grown(outline, given.width) - grown(outline, -2 * half)
        for piece, stage in zip(pieces, order, strict=True):
            points = ring.between(*piece)
            plan = (_beside(points, half, half + given.width) & left).simplify(0)
            left -= plan
            solids = (
                *(Solid.upright(own, self.bottom, -self.footings.depth) for own in polygons(plan)),
                *(Solid.upright(own, -self.footings.depth, 0) for own in polygons(plan - outline)),
            )
            bays += [self._bay(len(bays) + 1, stage, points, solids)] if solids else []
        return bays

    @cached_property
    def _inner(self) -> list[list[Bay]]:
        """After the outer walls, first along x and then along y, so that no junction is open all round."""
        runs, number, footings = [], len(self._outer), self.footings
        done = max((own.stage for own in self._outer), default=0)
        for axis in (0, 1):
            walls = (own for own in self._walls if own.axis == axis)
            found = [
                (own, run)
                for own in walls
                for run in inner_runs(own, footings, self.given.width, self.longest)
            ]
            order = stages(sum(len(run) for _, run in found), self._rest, closed=False)
            waiting = iter(sorted(set(order)).index(own) + 1 + done for own in order)
            for wall, lines in found:
                sizes = (
                    max(footings.least_width, wall.thickness) / 2,
                    self.given.width,
                    footings.depth,
                    self.bottom,
                )
                runs.append(
                    [
                        self._bay(n, next(waiting), own, inner_solids(own, *sizes))
                        for n, own in enumerate(lines, number + 1)
                    ]
                )
                number += len(lines)
            done += len(set(order))
        return runs

    @property
    def _rest(self) -> int:
        return round(self.section.rules["underpinning_rest"])

    def _bay(self, number: int, stage: int, points: Array, solids: tuple[Solid, ...]) -> Bay:
        heading = np.append(unit(points[1] - points[0]), 0).round()
        return Bay(
            key=f"bay {number}",
            name="SZ",
            place=f"#{number}",
            level="base",
            source=_SOURCE,
            frame=frame((*points[0], 0), heading, np.cross(Z, heading)),
            cover=self.cover,
            solids=solids,
            number=number,
            stage=stage,
            line=LineString(points),
            concrete=self.given.concrete,
            transverse=self.given.transverse,
            longitudinal=self.given.longitudinal,
            longest=self.longest,
        )

    def _runs(self, ring: Ring) -> list[Stretch]:
        if not self._walls:
            return [(0, ring.length)]
        half, strips = self.footings.outer_width / 2, []
        for wall in self._walls:
            strip = shapely.box(*wall.point(wall.reach[0], -half), *wall.point(wall.reach[1], half))
            edges = (pair for pair in pairwise(ring.points) if abs(pair[1] - pair[0])[wall.axis] > 0.1)
            strips += [strip] * any((LineString(own) & strip).length > 2 * half + 1 for own in edges)
        runs = ring.stretches_in(shapely.union_all(strips)) if strips else []
        runs = [own for own in runs if own[1] - own[0] > 2 * half + 1]  # not where a wall only abuts
        return [(0, ring.length)] if runs and runs[0][1] - runs[0][0] > ring.length - 0.1 else runs

    @cached_property
    def _plan(self) -> BaseGeometry:
        return shapely.union_all([Polygon(), *(solid.profile for bay in self._outer for solid in bay.solids)])

    def ground(self) -> Ground:
        """A dowel laps the transverse bars, which stand further out."""
        section, given = self.section, self.given
        rules = replace(section.rules, concrete=Concrete(given.concrete))
        depth = round_up(en1992.lap(section.dowels.diameter, rules) + given.width + self.cover, 50)
        if depth > (
            room := -self.bottom - self.cover - given.transverse.diameter - given.longitudinal.diameter
        ):
            cause = f"Ø{section.dowels.diameter} dowels go {depth:g} mm into it, and it has room for {room:g}"
            raise InputError(Problem(f"{_SOURCE}.depth", cause, "Go deeper, or use thinner dowels"))
        steel = given.transverse.diameter + given.longitudinal.diameter
        out = section.behind(section.dowels.diameter) + section.dowels.diameter / 2
        if given.width < (least := out + steel + self.cover):
            cause = f"{given.width:g} mm cannot hold the jacket's dowels inside its own bars"
            raise InputError(Problem(f"{_SOURCE}.width", cause, f"Give at least {round_up(least, 10):g}"))
        return Ground(self.footings, grown(self._plan, -self.cover) - self.footings.plan.outline, depth)

    def reinforce(self, site: Site) -> None:
        given, outline = self.given, self.footings.plan.outline
        across, along = given.transverse.diameter, given.longitudinal.diameter
        out, low = given.width - self.cover - across / 2, self.bottom + self.cover + across / 2
        inset, back = (across + along) / 2, self.cover - self.footings.outer_width
        # Bars keep clear of the L's bend, and the innermost has cover to spare for its slope past a step.
        bend = (en1992.mandrel(across, site.rules) + across) / 2 + along
        lanes = [
            (at, low + inset) for at in end_to_end(back + 1.5 * along, out - bend, given.longitudinal.spacing)
        ]
        heights = end_to_end(low + inset, -self.cover - 2 * along, given.longitudinal.spacing)[1:]
        lanes += [(out - inset, at) for at in heights]
        inner, radius = grown(self._plan, 0.1 - self.cover), (en1992.mandrel(along, site.rules) + along) / 2
        rings = {at: Ring(_outer_ring(grown(outline, at))) for at in {out, *(at for at, _ in lanes)}}
        for run in self._inner:
            for bay in run:
                reinforce_inner(site, bay, (bay is run[0], bay is run[-1]))
        for bay in self._outer:
            room = shapely.union_all([own.profile for own in bay.solids]) & inner
            lines = {
                at: [ring.between(*own) for own in ring.stretches_in(room)] for at, ring in rings.items()
            }
            bars = [
                bar.moved(Z * height)
                for at, height in lanes
                for points in lines[at]
                if (bar := level_bar(site, bay, eased(points, radius), along))
            ]
            site.fix(bay, bars, Role.LONGITUDINAL, spacing=given.longitudinal.spacing)
            self._transverse(site, bay, lines[out], room, out - back, low)

    def _transverse(
        self, site: Site, bay: Bay, lines: Sequence[Array], room: BaseGeometry, reach: float, low: float
    ) -> None:
        """L bars. In a corner, where their feet would cross, those of the second side have none."""
        diameter, spacing = self.given.transverse.diameter, self.given.transverse.spacing
        top = low - diameter / 2 + round_down(-self.cover - low + diameter / 2, 10)
        reach, feet, bars = round_down(reach + diameter / 2, 10) - diameter / 2, list[LineString](), []
        margin = en1992.mandrel(self.given.longitudinal.diameter, site.rules) + diameter
        for start, end in (pair for points in lines for pair in pairwise(points)):
            heading, length = unit(end - start), math.dist(start, end)
            for at in _places(length, spacing, margin):
                heel = start + heading * at
                toe = heel + np.array([-heading[1], heading[0]]) * reach
                foot = LineString([heel, toe])
                corners = [(*heel, top), (*heel, low - diameter / 2)]
                if room.covers(foot) and not shapely.dwithin(feet, foot, 2 * diameter).any():
                    corners[1:] = [(*heel, low), (*toe, low)]
                    feet.append(foot)
                elif shapely.dwithin(feet, shapely.Point(heel), diameter).any():
                    continue
                bars.append(bent(corners, diameter, site.rules))
        site.fix(bay, bars, Role.TRANSVERSE, spacing=spacing)


def _outer_ring(area: BaseGeometry) -> Array:
    return rings_of(Polygon(max(polygons(area), key=lambda own: own.area).exterior))[0]


def _places(length: float, spacing: float, margin: float) -> Iterator[float]:
    count = math.ceil(length / spacing)
    edge = max(length / count / 2, margin)
    if length >= 2 * margin:
        yield from (
            np.linspace(edge, length - edge, count if length - 2 * edge > margin else 1).round().tolist()
        )


def _beside(points: Array, inside: float, outside: float) -> BaseGeometry:
    """The band along a line, with square corners."""
    past, boxes = [0, *(outside if own > 0 else inside for own in senses(points)), 0], []
    for (start, end), (before, after) in zip(pairwise(points), pairwise(past), strict=True):
        heading = unit(end - start).round()
        left = np.array([-heading[1], heading[0]])
        corners = np.round(
            [start - heading * before + left * inside, end + heading * after - left * outside], 4
        )
        boxes.append(shapely.box(*corners.ravel()))
    return shapely.union_all(boxes)
