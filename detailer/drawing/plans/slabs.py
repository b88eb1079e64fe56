"""The bottom and top plates of each distinct slab."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import along, section_mark, title
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.freedoms import freedom_lines
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.callouts import draw_runs
from detailer.drawing.plans.chairs import chair_plan
from detailer.drawing.plans.cuts import Cut, choose_cuts
from detailer.drawing.plans.floors import Floor, floor_at, joined, segments
from detailer.drawing.plans.formwork import served_levels
from detailer.drawing.plans.grid import axes_across, draw_grid
from detailer.drawing.plans.layers import draw_layers, draw_order
from detailer.drawing.plans.leaders import label_size
from detailer.drawing.plans.locating import trimmer_lines
from detailer.drawing.plans.matching import draw_match_lines, head_plan, part_name
from detailer.drawing.plans.outlines import cross_out, cut_column, thin_formwork
from detailer.drawing.plans.parts import Part, in_parts
from detailer.drawing.plans.runs import ACROSS_ROLES, BOTTOM_ROLES, TOP_ROLES, Run, bars_of, highest, runs_of
from detailer.drawing.plans.sharing import refer_to_parts, sets_of, share_of
from detailer.drawing.plans.stepped import stepped_tables
from detailer.drawing.primitives import Layer, axes, reading_angle
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject
from detailer.drawing.view import View
from detailer.model.bars import Role
from detailer.model.members import Slab

_GROUPS = BOTTOM_ROLES, (Role.U_BAR, Role.TRIMMER), TOP_ROLES, ACROSS_ROLES
_MESH, _EDGES, _TOP, _DISTRIBUTION, _CHAIRS = range(len(_GROUPS) + 1)
_ON_ONE_PLAN = (_MESH, _EDGES), (_TOP,), (_DISTRIBUTION, _CHAIRS)
_MARGIN = 14
_MARKS_LISTED = 6
_ROUND_DETAIL = 250  # mm
_DETAIL_SCALES = (10, 2000), (20, 8000), (50, math.inf)  # each with the longest detail that it takes
_NAMED = 45  # on paper: a shorter piece of beam in a detail goes without its name
_OFF_BEAMS = 130  # mm; nearer than this, the edge of an area of top bars is not worth a line

_Cluster = tuple[Polygon, list[Run]]


def slab_subjects(style: Style) -> list[Subject]:
    return [subject for slabs in style.model.alike(Slab).values() for subject in _subjects(style, slabs)]


@dataclass(frozen=True, eq=False)
class _Plan:
    """A drawing that waits for its sections: they alone show the steel of the beams."""

    face: str
    part: int
    drawing: Drawing
    cuts: Sequence[Cut]
    tables: Sequence[View]  # after the sections


@dataclass(frozen=True, eq=False)
class _Share:
    """What one part of a slab's plan has to show."""

    part: Part
    groups: Sequence[Sequence[Run]]
    cuts: Sequence[Cut]
    names: Mapping[Run, str]  # of its stepped runs
    under_top: Sequence[BaseGeometry]  # the areas of its top bars

    def only(self, shown: Sequence[int]) -> "_Share":
        groups = [own if number in shown else [] for number, own in enumerate(self.groups)]
        names = {run: self.names[run] for own in groups for run in own if run in self.names}
        return replace(self, groups=groups, names=names)


def _plans(style: Style, slabs: Sequence[Slab]) -> list[_Plan]:
    """Each plan is kept by itself, since a changed beam seldom moves the bars of all three."""
    slab, floor = slabs[0], floor_at(style.model, slabs[0].level)
    runs = [runs_of([bars for bars in slab.sets if bars.role in roles]) for roles in _GROUPS]
    runs.append([Run(tuple(bars_of(bars))) for bars in slab.sets if bars.role is Role.CHAIR and bars.count])
    plans: dict[Drawing, _Plan] = {}

    def draw(parts: Sequence[Part]) -> list[Drawing]:
        numbers = count(1)
        shares = [_share(style, floor, slab, runs, part, numbers) for part in parts]
        drawn = []
        for groups in _ON_ONE_PLAN:
            sets = {bar.bars for group in groups for run in runs[group] for bar in run.bars}
            reads = Reads([slab], [*slabs, *floor.slabs], floor.members, [*sets, *highest(slab)])
            drawn += kept(reads, _plans_of, style, slabs, [own.only(groups) for own in shares])
        drawn.sort(key=lambda plan: plan.part)
        plans.update((plan.drawing, plan) for plan in drawn)
        return [plan.drawing for plan in drawn]

    return [plans[drawing] for drawing in in_parts(style, floor.extent, draw)]


def _share(
    style: Style, floor: Floor, slab: Slab, runs: Sequence[Sequence[Run]], part: Part, numbers: Iterator[int]
) -> _Share:
    groups = [share_of(own, part) for own in runs]
    mine = [run for own in groups for run in own]
    names = {run: style.say("plans.run", number=next(numbers)) for run in mine if run.stepped}
    under_top = [run.area for run in groups[_TOP]]
    if part.whole:
        return _Share(part, groups, choose_cuts(floor, slab), names, under_top)
    cuts = choose_cuts(floor, replace(slab, sets=tuple(sets_of(mine))), str(part.index + 1))
    ends = [bar.ends for run in mine for bar in run.bars]
    return _Share(part.showing([*ends, *(cut.ends for cut in cuts)]), groups, cuts, names, under_top)


def _plans_of(style: Style, slabs: Sequence[Slab], shares: Sequence[_Share]) -> list[_Plan]:
    """The distribution bars have a plan of their own, on the top bars' sheet if there is room."""
    floor = floor_at(style.model, slabs[0].level)
    parts = [_SlabPlates(style, slabs, floor, own, shares) for own in shares]
    return [plan for own in parts for plan in own.bottom() + own.top() + own.distribution()]


def _subjects(style: Style, slabs: Sequence[Slab]) -> list[Subject]:
    slab, floor = slabs[0], floor_at(style.model, slabs[0].level)
    plans = kept(Reads([slab], [*slabs, *floor.slabs], floor.members), _plans, style, slabs)
    sections = {
        name: draw_order(style, slab, cut) if cut.enlarged else draw_layers(style, floor, slab, cut)
        for name, cut in {cut.name: cut for plan in plans for cut in plan.cuts}.items()
    }

    def whole(plan: _Plan) -> Drawing:
        views = [*plan.drawing.views, *(sections[cut.name] for cut in plan.cuts), *plan.tables]
        return replace(plan.drawing, views=views)

    edges = [str(role) for role in _GROUPS[_EDGES] if any(bars.role is role for bars in slab.sets)]
    notes = {"bottom": ["bottom_layers", "bottom_ends", *edges], "top": ["top_layers", "top_ends"]}
    heads = ["heads"] * _is_flat(slab)
    return [
        Subject(
            f"slab-{face}",
            style.say("plans.slab", name=slab.name),
            own,
            [
                style.say(f"plans.note_{note}")
                for note in ("ranges", *notes[face], *heads, "in_line", "cages")
            ],
        )
        for face in notes
        if (own := [whole(plan) for plan in plans if plan.face == face])
    ]


def _is_flat(slab: Slab) -> bool:
    return any(panel.heads for panel in slab.panels)


class _SlabPlates:
    """The drawings of one part of a slab. Each is left out if it would have no bars."""

    def __init__(
        self, style: Style, slabs: Sequence[Slab], floor: Floor, own: _Share, shares: Sequence[_Share]
    ) -> None:
        self.style, self.slabs, self.slab, self.floor = style, slabs, slabs[0], floor
        self.part, self.cuts, self.names = own.part, own.cuts, own.names
        self.mesh, self.edges, self.main, self.across, self.chairs = own.groups
        self.shares = [share.groups for share in shares]
        self.under_top = [area for share in shares for area in share.under_top]

    def bottom(self) -> list[_Plan]:
        runs = [*self.mesh, *self.edges]
        if not runs:
            return []
        names = self._named(runs)
        clusters = enumerate(_clusters(self.edges), 1)
        prefix = "" if self.part.whole else f"{self.part.index + 1}."
        details = {self.style.say("plans.detail", number=f"{prefix}{n}"): own for n, own in clusters}
        plan = self._plan(_MESH, names, self.cuts, details)
        for window, _ in details.values():
            plan.guide(shapely.get_coordinates(window), Layer.HIDDEN)
        views = [self._edge_detail(name, *own, names) for name, own in details.items()]
        drawing = self._drawing("bottom", plan, views, runs)
        return [_Plan("bottom", self.part.index, drawing, self.cuts, stepped_tables(self.style, names))]

    def top(self) -> list[_Plan]:
        if not self.main:
            return []
        names = self._named(self.main)
        drawing = self._drawing("top", self._plan(_TOP, names, self.cuts, {}), [], self.main)
        return [_Plan("top", self.part.index, drawing, self.cuts, stepped_tables(self.style, names))]

    def distribution(self) -> list[_Plan]:
        if not (runs := [*self.across, *self.chairs]):
            return []
        names = self._named(self.across)
        plan = self._plan(_DISTRIBUTION, names, [], {})
        what = "mesh" if _is_flat(self.slab) else "distribution"
        near = [area for area in self.under_top if area.intersects(self.part.window)]
        if near and what == "distribution":
            covered = joined(area.buffer(_OFF_BEAMS, join_style="mitre") for area in near)
            near_edges = self.floor.edge_lines.buffer(_OFF_BEAMS) | self.floor.framing
            zones = self.part.clip(covered.buffer(-_OFF_BEAMS, join_style="mitre").boundary - near_edges)
            for line in shapely.get_parts(zones) if zones else ():
                plan.guide(shapely.get_coordinates(line), Layer.HIDDEN)
        chairs = [share[_CHAIRS] for share in self.shares]
        views = [chair_plan(self.style, self.floor, self.slab, self.part, chairs)] if self.chairs else []
        drawing = self._drawing(what, plan, views, runs, [self.style.say(f"plans.{what}_key")])
        return [_Plan("top", self.part.index, drawing, (), stepped_tables(self.style, names))]

    def _edge_detail(self, name: str, window: Polygon, runs: list[Run], names: dict[Run, str]) -> View:
        """The U bars and trimmers of one opening or one stretch of free edge, enlarged if it is not long."""
        floor, length = self.floor, np.ptp(shapely.get_coordinates(window), axis=0).max()
        view = View(self.style, next(scale for scale, longest in _DETAIL_SCALES if length <= longest))
        columns = floor.columns & window
        view.fill(columns)
        draw_runs(view, floor, self.slab, runs, names, [columns] if columns else [])
        for edge in segments(floor.edge_lines & window):
            view.guide(edge, Layer.CONCRETE)
        for hole in (hole for hole in floor.openings if window.contains(hole)):
            cross_out(view, hole)
        for beam in floor.beams:
            if (own := beam.plan & window).length > 2 * view.paper(_NAMED):
                angle = reading_angle(beam.frame[:2, 0])
                steps = np.outer([0, 1, -1], axes(angle)[0]) * view.paper(_NAMED / 3)
                size = self.style.say("plans.beam", size=self.style.section(beam.b, beam.h))
                view.label(size, own.centroid.coords[0] + steps, angle=angle, side=0, height=SMALL)
        axes_across(view, window)
        title(view, self.style.say("plans.edges", detail=name), trimmer_lines(self.style, floor, runs))
        return view

    def _named(self, runs: Sequence[Run]) -> dict[Run, str]:
        return {run: self.names[run] for run in runs if run.stepped}

    def _drawing(
        self, what: str, plan: View, views: Sequence[View], runs: Sequence[Run], lines: Sequence[str] = ()
    ) -> Drawing:
        style, slab, sets = self.style, self.slab, sets_of(runs)
        thickness = style.say("plans.thickness", size=style.size(slab.thickness))
        name = f"{style.say(f'plans.{what}')} {slab.name}, {thickness}"
        served = served_levels(style, [*dict.fromkeys(own.level for own in self.slabs)])
        lines = [served, *lines, *freedom_lines(style, sets)]
        lines += [] if self.part.whole else [style.say("plans.part_bars")]
        head_plan(plan, self.part, style.say("sheet.pieces", name=name, count=len(self.slabs)), lines)
        return Drawing(
            part_name(style, style.say(f"plans.short_{what}"), self.part),
            [plan, *views],
            self.slabs,
            [Steel(self.slabs, sets)],
        )

    def _plan(
        self, group: int, names: dict[Run, str], cuts: Sequence[Cut], details: Mapping[str, _Cluster]
    ) -> View:
        view, floor, part = View(self.style), self.floor, self.part
        lifts = [lift for _, lift in floor.lifts if part.window.contains(lift.plan.centroid)]
        solid = [lift.plan for lift in lifts]
        for lift in lifts:
            cut_column(view, lift, Layer.CONCRETE)
        for cut in cuts:
            section_mark(view, cut.name, *cut.ends)
            solid += [shapely.Point(end).buffer(view.paper(6), quad_segs=2) for end in cut.ends]
        draw_runs(view, floor, self.slab, self.shares[part.index][group], names, solid)
        for name, cluster in details.items():
            _call_detail(view, floor, name, *cluster)
        refer_to_parts(view, part, [share[group] for share in self.shares])
        # The chains stand clear of any label that hangs outside the plan.
        bounds = part.clip(floor.plan).bounds
        overhang = np.subtract(bounds[:2], view.bounds[:2]).max() / view.scale
        thin_formwork(view, floor, self.slab, part)
        draw_grid(view, bounds, {(0, -1): (), (1, -1): ()}, max(_MARGIN, overhang + 6), overall=False)
        draw_match_lines(view, part)
        return view


def _call_detail(view: View, floor: Floor, name: str, window: Polygon, runs: Sequence[Run]) -> None:
    """Its name and marks, outside its window, and off the formwork if they can be."""
    style, corners = view.style, shapely.get_coordinates(window)
    marks = {style.mark(bar.bars.shape) for run in runs for bar in run.bars}
    text = f"{name}\n{style.marks(marks).lower()}" if len(marks) <= _MARKS_LISTED else name
    half = (label_size(text, None) / 2 + 1) * view.scale
    low, high = np.reshape(window.bounds, (2, 2))
    tips = np.vstack([along(start, end) for start, end in pairwise(corners)])
    outward = np.isclose(tips, high).astype(float) - np.isclose(tips, low)
    centres = tips + outward * (half + view.paper(3))
    off = ~shapely.intersects(shapely.box(*(centres - half).T, *(centres + half).T), floor.edge_lines)
    view.label(text, centres[np.argsort(~off, kind="stable")], side=0, targets=tips, arrow=True)


def _clusters(runs: Sequence[Run]) -> list[_Cluster]:
    """Runs that lie near each other, with a window round them."""
    areas = shapely.get_parts(shapely.union_all([run.area.buffer(_ROUND_DETAIL) for run in runs]))
    return [
        (area.envelope, [run for run in runs if shapely.contains_xy(area, *run.bars[0].at(0.5))])
        for area in sorted(areas, key=lambda area: area.bounds)
    ]
