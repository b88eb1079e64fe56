"""Sections through a parapet and its beam, at a pair of starters."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from string import ascii_lowercase

import numpy as np
import shapely

from detailer.drawing.annotation import bar_dots, broken_outline, label_after, level_mark, title
from detailer.drawing.cages.details import fine_chain
from detailer.drawing.drawn_out import laid_flat, pulled_out
from detailer.drawing.lettering import SMALL
from detailer.drawing.parapets.walls import beams_under, sets_of, tips
from detailer.drawing.plans.cut_steel import draw_cage
from detailer.drawing.plans.floors import floor_at, in_plan, solids_near
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import to_local
from detailer.model.members import Beam, Parapet

_SLAB_SHOWN = 150  # mm beside the beam
_IN_FRONT = 40  # mm from the pair to the plane
_TALL = 2000  # mm of wall and beam, over which the scale is halved


@dataclass(frozen=True, eq=False)
class Cut:
    wall: Parapet
    beam: Beam
    station: float
    starters: BarSet | None

    @property
    def plane(self) -> Plane:
        """x and y on the page are y and z of the wall's frame."""
        wall = self.wall
        return Plane.upright((*in_plan(wall, self.station), wall.foot), wall.frame[:3, 1])

    @property
    def likeness(self) -> Hashable:
        wall, beam = self.wall, self.beam
        aside = round(to_local(wall.frame, beam.frame[:3, 3])[1])
        shapes = tuple(bars.shape for bars in (*sets_of(wall, Role.MAIN), self.starters) if bars)
        return wall.thickness, wall.height, wall.horizontal, beam.b, beam.h, aside, shapes

    def nearest(self, bars: BarSet, count: int) -> list[int]:
        distances = np.abs(tips(self.wall, bars)[:, 0] - self.station + _IN_FRONT).round()
        return [int(index) for index in np.argsort(distances)[:count]]


def sections_of(style: Style, walls: Sequence[Parapet]) -> dict[str, list[Cut]]:
    """By name. The first cut of each is the one drawn."""
    alike: dict[Hashable, list[Cut]] = {}
    for cut in (cut for wall in walls for cut in _cuts(style, wall)):
        alike.setdefault(cut.likeness, []).append(cut)
    return {ascii_lowercase[n % 26] * (n // 26 + 1): cuts for n, cuts in enumerate(alike.values())}


def _cuts(style: Style, wall: Parapet) -> Iterator[Cut]:
    """A quarter of the way along each run of starters, which leaves the middle of the wall for its name."""
    beams = beams_under(style, wall)
    runs: list[tuple[float, BarSet | None]] = [
        (np.sort(tips(wall, bars)[:, 0])[bars.count // 8 * 2] + _IN_FRONT, bars)
        for bars in sets_of(wall, Role.STARTER)
    ]
    for station, bars in runs or [(wall.length / 2, None)]:
        spot = shapely.Point(in_plan(wall, station))
        yield Cut(wall, min(beams, key=lambda beam: beam.plan.distance(spot)), station, bars)


def draw_section(style: Style, name: str, cuts: Sequence[Cut]) -> View:
    cut, say = cuts[0], style.say
    wall, beam, plane = cut.wall, cut.beam, cut.plane
    view, half = View(style, 20 if wall.height + beam.h > _TALL else 10), wall.thickness / 2
    low, bottom, high, _ = plane.cut(beam.solids).bounds
    window = shapely.box(low - _SLAB_SHOWN, bottom - 1, high + _SLAB_SHOWN, wall.height + 1)
    line = shapely.LineString([in_plan(wall, cut.station, y) for y in window.bounds[::2]])
    deck = plane.cut([*beam.solids, *solids_near(floor_at(style.model, wall.level).slabs, line)])
    broken_outline(view, deck, window)
    view.line([(-half, 0), (-half, wall.height), (half, wall.height), (half, 0)], Layer.CUT)
    draw_cage(view, plane, beam, window)
    left, _, right, _ = (deck & window).bounds
    _rows(view, cut, right)
    heights = [0, wall.height]
    for hairpins in sets_of(wall, Role.MAIN):
        _upright(view, cut, hairpins, 1, right + view.paper(24), say("parapets.hairpin"))
    if cut.starters:
        reach = _upright(view, cut, cut.starters, 2, right + view.paper(46), say("parapets.starter"))
        x = left - view.paper(7)
        view.chain([(x, z) for z in (reach[0], 0, reach[1])], (x, 0), 90)
    view.chain([(left, z) for z in (bottom, *heights)], (left - view.paper(15), 0), 90)
    for z in heights:
        level_mark(view, (left - view.paper(32), z), wall.foot + z)
        view.guide([(left - view.paper(35), z), (-half if z else left, z)], Layer.DIMENSION)
    top = wall.height + view.paper(6)
    fine_chain(view, [-half, -half + wall.cover, half - wall.cover, half], top, 0)
    view.dimension((-half, top), (half, top), (0, top + view.paper(8)))
    view.chain([(y, bottom) for y in (low, -half, half, high)], (0, bottom - view.paper(7)))
    names = ", ".join(dict.fromkeys(own.wall.name for own in cuts))
    lines = [say("parapets.on_beam", names=names, size=style.section(beam.b, beam.h)), *_lanes(style, cuts)]
    title(view, say("sheet.section", name=name), lines)
    return view


def _upright(view: View, cut: Cut, bars: BarSet, count: int, aside: float, word: str) -> tuple[float, float]:
    """In place, and drawn out at its own height. Returns the heights of its foot and its top."""
    plane, shape, chosen = cut.plane, bars.shape, cut.nearest(bars, count)
    lines = [plane.project(bars.points[index]) for index in chosen]
    for line in lines:
        view.line(line, Layer.BAR)
    text = f"{word} {view.style.sized(shape)}"
    pulled_out(view, shape, laid_flat(bars, chosen[0], plane), (aside, 0), text)
    leg = max(lines, key=lambda line: line[line[:, 1].argmax(), 0])
    low, high = leg[:, 1].min(), leg[:, 1].max()
    if bars.role is Role.STARTER:
        low, target = low - shape.diameter / 2, (leg[leg[:, 1].argmax(), 0], low / 2)
        hub = cut.plane.cut(cut.beam.solids).bounds[2] + view.paper(3), low - view.paper(3)
    else:
        target = leg[:, 0].max(), high - view.paper(5)
        hub = cut.wall.thickness / 2 + view.paper(6), high + view.paper(3)
    view.arrow(hub, target)
    label_after(view, "", view.style.mark(shape), hub)
    return low, high


def _rows(view: View, cut: Cut, right: float) -> None:
    wall, style = cut.wall, view.style
    pieces = sets_of(wall, Role.DISTRIBUTION)
    if not pieces:
        return
    dots = cut.plane.project(pieces[0].corners[:, 0])
    bar_dots(view, dots, pieces[0].shape.diameter)
    rows, x = np.unique(dots[:, 1].round()), right + view.paper(4)
    gaps = f"{len(rows) - 1}×{style.size(np.diff(rows).mean())}" if len(rows) > 2 else ""
    view.dimension((x, 0), (x, rows[0]), (x, 0), height=SMALL)
    view.dimension((x, rows[0]), (x, rows[-1]), (x, 0), template=f"{gaps} = <>" if gaps else "<>")
    for z in (rows[0], rows[-1]):
        view.guide([(wall.thickness / 2 + view.paper(1), z), (x, z)], Layer.DIMENSION)
    middle = dots[:, 0].max(), rows[(len(rows) - 1) // 2]
    hub = np.array([wall.thickness / 2 + view.paper(3), middle[1] + view.paper(4)])
    view.arrow(hub, middle)
    view.label(f"2×{len(rows)}Ø{wall.horizontal.diameter}", hub + (view.paper(7), 0), side=0)
    view.label(style.say("parapets.horizontal"), hub + view.scale * np.array([8, -6]), side=0, height=SMALL)


def _lanes(style: Style, cuts: Sequence[Cut]) -> Iterator[str]:
    """How far the starters of all these cuts stand from the wall's faces."""
    places = [tips(cut.wall, cut.starters) for cut in cuts if cut.starters]
    if not places:
        return
    pairs = np.vstack([np.sort(own[own[:, 0].argsort(), 1].reshape(-1, 2)) for own in places])
    outer, inner = (
        "…".join(dict.fromkeys(style.size(size) for size in (own.min(), own.max())))
        for own in (cuts[0].wall.thickness / 2 + pairs * (1, -1)).T
    )
    yield style.say("parapets.lanes", outer=outer, inner=inner)
