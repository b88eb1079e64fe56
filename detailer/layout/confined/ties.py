"""A tie-column: its concrete, its starters, its bars storey by storey, and its hoops."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from detailer.codes import en1992
from detailer.codes.masonry.confined import tie_lap
from detailer.errors import InputError, Problem
from detailer.layout.confined.links import FIRST_LINK, Run, fix_links, in_zones, smallest_link, stirrup
from detailer.layout.confined.ring_bars import Deck
from detailer.layout.confined.setting import Setting
from detailer.layout.confined.solids import Pour
from detailer.layout.confined.tie_legs import NO_LEG, LegSearch
from detailer.layout.cranks import CLEARANCE, crank_run
from detailer.layout.site import Bar, Site, bent
from detailer.layout.threading.obstacles import Obstacles
from detailer.layout.ties import Tie as Link
from detailer.layout.ties import rectangular_hoop
from detailer.model.bars import Role, Zone
from detailer.model.confined import TieColumn
from detailer.model.geometry import Array, Point2, Z, plan_frame, round_down, round_up
from detailer.model.masonry import Tie
from detailer.model.plan import grown

_FOOT = 200  # mm, of a starter, at least
_UNDER_STARTERS = 100  # mm of foundation, for its cover and its own bars
_LEG_REACH = 1200  # mm from a tie-column, that its legs may run


def set_out_tie(setting: Setting, tie: Tie, pour: Pour) -> TieColumn:
    """Its own x lies along its wall; in a junction, along its shorter side."""
    axes = {own.axis for own in setting.plan.walls if own.name in tie.walls}
    turned = axes.pop() if len(axes) == 1 else int(tie.sides[0] > tie.sides[1])
    place, heights = setting.plan.place(tie.centre), setting.heights
    storeys = tuple((heights[n], setting.soffit(n), heights[n + 1]) for n in setting.storeys)
    return TieColumn(
        key=f"tie-column {place}",
        name="S",
        place=place,
        level=setting.levels[0],
        source="design",
        frame=plan_frame((*tie.centre, 0), turned * math.pi / 2),
        cover=setting.cover("column", min(tie.sides), tie.bars.diameters, setting.hoops.diameter),
        solids=tuple(solid for foot, _, top in storeys for solid in pour.take(tie.plan, foot, top)),
        b=tie.sides[turned],
        h=tie.sides[1 - turned],
        plan=tie.plan,
        bars=tie.bars,
        storeys=storeys,
    )


@dataclass(frozen=True, eq=False)
class Cage:
    """Every storey's bars stand in the same places. Each is cranked to lie beside the one below."""

    site: Site
    setting: Setting
    column: TieColumn
    _posts: list[int] = field(default_factory=list)

    @property
    def _diameters(self) -> tuple[int, ...]:
        return self.column.bars.diameters

    @cached_property
    def _inset(self) -> float:
        return self.setting.inset(self.setting.hoops.diameter, self._diameters[0], self.setting.tie_bar)

    @cached_property
    def _box(self) -> Array:
        """The hoop's outside, as two corners. The ring beams' bars pass outside the tie-column's."""
        setting, column = self.setting, self.column
        box = np.reshape(grown(column.plan, -column.cover).bounds, (2, 2))
        for k in (0, 1):
            lines = [own for own in setting.lines if own.axis != k and own.stretch(column.plan)]
            inside = self._inset - (setting.ring_bar + self._diameters[0]) / 2
            if sides := [own.at + way * (setting.lane(own) + inside) for own in lines for way in (-1, 1)]:
                box[:, k] = max(box[0, k], min(sides)), min(box[1, k], max(sides))
        sizes = np.array([round_down(own, 10) for own in np.nan_to_num(box[1] - box[0])])
        if sizes.min() < smallest_link(setting, setting.hoops.diameter, setting.tie_bar):
            cause = f"the tie-column at {column.place} has room for a hoop of only {sizes.min():g} mm"
            raise InputError(
                Problem("design", cause, "Thicken the wall, or ask for thinner hoops or less cover")
            )
        return box.mean(axis=0) + np.outer([-0.5, 0.5], sizes)

    @cached_property
    def _places(self) -> Array:
        """The corners, then pairs on whichever two faces have the wider gaps."""
        low, high = self._box + [[self._inset], [-self._inset]]
        places = [np.array([x, y]) for x in (low[0], high[0]) for y in (low[1], high[1])]
        gaps = np.ones(2, int)
        for _ in self._diameters[4::2]:
            gaps[int(np.argmax((high - low) / gaps))] += 1
        for k in (0, 1):
            for at in np.linspace(low[k], high[k], gaps[k] + 1)[1:-1].round():
                places += [np.array([at, own[1]] if k == 0 else [own[0], at]) for own in (low, high)]
        return np.array(places)

    def _lap(self, storey: int) -> float:
        return round_up(tie_lap(max(self._diameters), self.site.rules, at_base=storey == 0), 50)

    def _foot(self, index: int, storey: int, way: Array) -> list[Array]:
        """A bar's corners up to the top of its crank, which lies in the plane of `way`."""
        place, bar, floor = self._places[index], self._diameters[index], self.setting.heights[storey]
        inwards = way * (1 if way @ (self._box.mean(axis=0) - place) > -1e-6 else -1)
        run, gain = crank_run(bar, bar)
        lower = floor + self._lap(storey) + CLEARANCE - gain
        beside = place + bar * inwards
        return [np.array(own) for own in ((*beside, floor), (*beside, lower), (*place, lower + run))]

    def _beside(self, index: int) -> Array:
        """Corner bars are cranked along the hoop's longer side, and the others along their own."""
        place, (low, high) = self._places[index], self._box
        edge = np.minimum(place - low, high - place)
        return np.eye(2)[int(np.argmax(high - low) if index < 4 else np.argmax(edge))]

    def _rounded(self, corners: Sequence[Array], index: int, top: float) -> float:
        """The height, at most 10 mm over `top`, at which the leg above a crank measures a round figure."""
        start = corners[-1][2] - crank_run(self._diameters[index], self._diameters[index])[1]
        return float(start + round_up(top - start, 10))

    def raise_bars(self) -> None:
        """All but those of the top storey, whose places are kept until their legs are known."""
        site, setting = self.site, self.setting
        for storey, (floor, soffit, _) in enumerate(self.column.storeys):
            if (
                floor + self._lap(storey) + CLEARANCE + crank_run(setting.tie_bar, setting.tie_bar)[0]
                > soffit
            ):
                cause = (
                    f"storey {storey + 1} is too low for laps of {self._lap(storey):g} mm in the tie-columns"
                )
                raise InputError(
                    Problem("design.tie_bars", cause, "Give thinner bars, or a stronger concrete")
                )
        self._fix_starters()
        for storey in setting.storeys[:-1]:
            bars = []
            for index, (place, diameter) in enumerate(zip(self._places, self._diameters, strict=True)):
                foot = self._foot(index, storey, self._beside(index))
                top = self._rounded(foot, index, setting.heights[storey + 1] + self._lap(storey + 1))
                bars.append(bent([*foot, np.array([*place, top])], diameter, site.rules))
            site.fix(self.column, bars, Role.MAIN, part=storey)
        for place, diameter in zip(self._places, self._diameters, strict=True):
            self._posts.append(
                site.steel.add([(*place, z) for z in setting.heights[-2:]], diameter, self.column.key)
            )

    def _leg(self, index: int, embedded: float, least: float) -> float:
        """Between corners: what a bar needs after a straight length, to anchor in full."""
        bar, rules = self._diameters[index], self.site.rules
        saved = (en1992.mandrel(bar, rules) + bar) * (1 - math.pi / 4)
        outside = max(en1992.anchorage(bar, rules) - embedded + saved + bar / 2, least, 10 * bar)
        return round_up(outside, 50) - bar / 2

    def _fix_starters(self) -> None:
        site, base, bar = self.site, self.setting.heights[0], max(self._diameters)
        given = self.setting.building.given.structure.foundation_depth
        depth = round_up(en1992.anchorage(bar, site.rules), 50)
        depth = min(depth, round_down(given - _UNDER_STARTERS, 10)) if given else depth
        heights = [base - depth + bar / 2 + step * round_up(bar, 10) for step in range(4)]

        def starter(index: int, way: Point2, height: float) -> Bar:
            place, leg = self._places[index], self._leg(index, base - height, _FOOT)
            corners = [
                (*place, base + self._lap(0)),
                (*place, height),
                (*(place + leg * np.array(way)), height),
            ]
            return bent(corners, self._diameters[index], site.rules)

        room = shapely.union_all([own.plan for own in self.setting.lines] + [self.column.plan])
        legs = LegSearch(site.steel, room, self._places, starter).legs(heights)
        site.fix(
            self.column,
            [starter(n, *(leg or (NO_LEG, heights[0]))) for n, leg in enumerate(legs)],
            Role.STARTER,
        )

    def _head_heights(self, deck: Deck) -> list[float]:
        """Few, so that tie-columns share marks: among the top bars, or else under the slab's bottom bars."""
        bar, foot = max(self._diameters), self._foot(0, deck.storey, np.eye(2)[0])
        highest = self._rounded(foot, 0, deck.level(1, top=True) - 5) - bar / 2
        under = (
            highest - max(round_up(highest - deck.slab_band[0] + bar / 2, 10), 0) if deck.floor else highest
        )
        lowest, step = deck.level(1, top=False), round_up(bar, 10)
        wanted = [
            highest,
            *np.arange(under, lowest, -step).tolist(),
            *np.arange(highest + 10, lowest, -5).tolist(),
        ]
        return [own for own in dict.fromkeys(wanted) if deck.by_slab(bar).free(own)] or [highest]

    def _stops_stirrups(self, deck: Deck) -> Callable[[list[Bar]], bool]:
        """Whether legs leave no corner for the hooks of the ring beams' stirrups, over a length."""
        stretches = []
        for line, ring in deck.rings.items():
            centre, link = self.column.frame[line.axis, 3], stirrup(self.setting, line, *deck.cage)
            for span in ring.spans if line.stretch(self.column.plan) else ():
                low, high = (
                    max(line.start + span.start, centre - _LEG_REACH),
                    min(line.start + span.end, centre + _LEG_REACH),
                )
                if low + FIRST_LINK < high:
                    stretches.append((link.sliding(self.site.steel, line.heading, low, high), low, high))

        def stops(bars: list[Bar]) -> bool:
            legs = Obstacles()
            for bar in bars:
                legs.add(bar.points, bar.shape.diameter)
            return any(
                slide.also_past(legs, *ends).blocked.widest(*ends)
                > max(FIRST_LINK, slide.blocked.widest(*ends))
                for slide, *ends in stretches
            )

        return stops

    def fix_heads(self, deck: Deck) -> bool:
        """Whether every leg finds room. A bar whose leg does not ends straight, and fails its check."""
        site, setting, storey = self.site, self.setting, deck.storey
        soffit, heights = setting.soffit(storey), self._head_heights(deck)
        for handle in self._posts:
            site.steel.remove(handle)

        def corners(index: int, way: Point2, height: float) -> list[Array]:
            knee = np.array([*self._places[index], height])
            return [knee, knee + self._leg(index, height - soffit, 0) * np.array([*way, 0])]

        def head(index: int, way: Point2, height: float) -> Bar:
            stem = np.array([*self._places[index], soffit - 300])
            return bent([stem, *corners(index, way, height)], self._diameters[index], site.rules)

        cover = setting.end_cover(max(self._diameters))
        cages = [own.box(own.start + cover, own.end - cover, 2 * setting.lane(own)) for own in deck.rings]
        search = LegSearch(site.steel, shapely.union_all(cages), self._places, head)
        legs, bars = search.legs(heights, self._stops_stirrups(deck)), []
        for index, found in enumerate(legs):
            leg = found or (NO_LEG, heights[0])
            foot = self._foot(index, storey, np.array(leg[0]) if found else self._beside(index))
            bars.append(bent([*foot, *corners(index, *leg)], self._diameters[index], site.rules))
            for line, ring in deck.rings.items():
                if shapely.intersects_xy(line.plan, *corners(index, *leg)[-1][:2]):
                    site.visiting.setdefault(ring.key, []).append(head(index, *leg))
        site.fix(self.column, bars, Role.MAIN, part=storey)
        return all(legs)

    def fix_hoops(self, decks: Sequence[Deck]) -> None:
        """Closer over each lap. One more in each ring beam, and two that hold the starters."""
        site, setting, column, usual = self.site, self.setting, self.column, self.setting.hoops
        (left, bottom), (right, top) = self._box.tolist()
        first, second, third, fourth = rectangular_hoop(
            (left, bottom, right, top), usual.diameter, setting.held(setting.tie_bar), site.rules
        )
        hoop = Link((first, third, second, fourth), 2)
        base = setting.heights[0]
        feet = max(
            bars.corners[..., 2].min(axis=1).max()
            for bars in site.sets_of(column)
            if bars.role is Role.STARTER
        )
        low, high = min(round_up(feet + 70, 10), base - FIRST_LINK), base - FIRST_LINK
        fix_links(
            site,
            column,
            hoop,
            Z,
            [Run(low, high, max(round_up(high - low, 10), usual.spacing), Zone.FOUNDATION)],
            0,
        )
        for deck, (floor, soffit, _) in zip(decks, column.storeys, strict=True):
            lap = Run(floor, floor + self._lap(deck.storey), setting.over_laps(usual), Zone.LAP)
            fix_links(
                site,
                column,
                hoop,
                Z,
                in_zones(Run(floor + FIRST_LINK, soffit - FIRST_LINK, usual.spacing), [lap]),
                deck.storey,
            )
            slide = hoop.sliding(site.steel, Z, soffit, deck.cage[1])
            lowest, highest = soffit + hoop.thickness / 2, deck.level(0, top=True)
            at = (slide.blocked | deck.by_slab(hoop.thickness)).nearest_free(soffit + 100, lowest, highest)
            if at is not None:
                site.fix(
                    column,
                    slide.at(at, 0),
                    Role.HOOP,
                    spacing=usual.spacing,
                    zone=Zone.JOINT,
                    part=deck.storey,
                )
