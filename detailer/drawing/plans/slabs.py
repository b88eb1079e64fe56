"""The bottom and top plates of each distinct slab."""

import math
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import section_mark, title
from detailer.drawing.freedoms import freedom_lines
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.callouts import draw_runs
from detailer.drawing.plans.cuts import Cut, choose_cuts
from detailer.drawing.plans.floors import Floor, floor_at, joined, segments
from detailer.drawing.plans.formwork import served_levels
from detailer.drawing.plans.grid import axes_across, draw_grid
from detailer.drawing.plans.layers import draw_layers, draw_order
from detailer.drawing.plans.outlines import cross_out, cut_column
from detailer.drawing.plans.runs import TOP_ROLES, Run, runs_of
from detailer.drawing.plans.stepped import stepped_tables
from detailer.drawing.primitives import Layer, axes, reading_angle
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.members import Slab

_MARGIN = 14
_ROUND_DETAIL = 250  # mm
_DETAIL_SCALES = (10, 2000), (20, 8000), (50, math.inf)  # each with the longest detail that it takes
_NAMED = 45  # on paper: a shorter piece of beam in a detail goes without its name
_OFF_BEAMS = 130  # mm; nearer than this, the edge of an area of top bars is not worth a line
_ON_TOP_PLATE = *TOP_ROLES, Role.DISTRIBUTION, Role.CHAIR


def slab_subjects(style: Style) -> list[Subject]:
    subjects = []
    for slabs in style.model.alike(Slab).values():
        plates = _SlabPlates(style, slabs)
        subjects += [*plates.bottom(), *plates.top()]
    return subjects


class _SlabPlates:
    def __init__(self, style: Style, slabs: Sequence[Slab]) -> None:
        self.style, self.slabs, self.slab = style, slabs, slabs[0]
        self.floor = floor_at(style.model, self.slab.level)
        self.cuts = choose_cuts(self.floor, self.slab)
        self.sections = [
            draw_order(style, self.slab, cut)
            if cut.enlarged
            else draw_layers(style, self.floor, self.slab, cut)
            for cut in self.cuts
        ]
        self.numbers: Iterator[int] = count(1)  # of the stepped runs

    def bottom(self) -> list[Subject]:
        sets = [bars for bars in self.slab.sets if bars.role not in _ON_TOP_PLATE]
        mesh = runs_of([bars for bars in sets if bars.role is Role.BOTTOM])
        edges = runs_of([bars for bars in sets if bars.role is not Role.BOTTOM])
        names = self._named([*mesh, *edges])
        details = {self.style.say("plans.detail", number=n): own for n, own in enumerate(_clusters(edges), 1)}
        plan = self._plan(mesh, names, self.cuts)
        for name, (window, _) in details.items():
            corners = shapely.get_coordinates(window)
            plan.guide(corners, Layer.HIDDEN)
            plan.label(name, corners[[0, 3, 1, 2]], leader=True)
        self._title(plan, "bottom", freedom_lines(self.style, sets))
        views = [plan, *(self._edge_detail(name, *own, names) for name, own in details.items())]
        notes = ["bottom_layers", "bottom_ends"]
        notes += [str(role) for role in (Role.U_BAR, Role.TRIMMER) if any(b.role is role for b in sets)]
        return self._subject("bottom", "bottom", self._drawing([*views, *self.sections], sets, names), notes)

    def top(self) -> list[Subject]:
        """The distribution bars have a plate of their own: one plan of both leaves no room for the labels."""
        sets = [bars for bars in self.slab.sets if bars.role in (*TOP_ROLES, Role.CHAIR)]
        runs = runs_of([bars for bars in sets if bars.role in TOP_ROLES])
        names = self._named(runs)
        plan = self._plan(runs, names, self.cuts)
        self._title(plan, "top", [*self._chair_lines(sets), *freedom_lines(self.style, sets)])
        main, across = self._drawing([plan, *self.sections], sets, names), self._distribution(runs)
        notes = ["top_layers", "top_ends"]
        return self._subject("top", "top", main, notes) + self._subject(
            "top", "distribution", across, notes[:1]
        )

    def _distribution(self, main: Sequence[Run]) -> Drawing:
        sets = [bars for bars in self.slab.sets if bars.role is Role.DISTRIBUTION]
        runs = runs_of(sets)
        names = self._named(runs)
        plan = self._plan(runs, names, [])
        if main:
            covered = joined(_covered(run).buffer(_OFF_BEAMS, join_style="mitre") for run in main)
            near_edges = self.floor.edge_lines.buffer(_OFF_BEAMS) | self.floor.framing
            zones = covered.buffer(-_OFF_BEAMS, join_style="mitre").boundary - near_edges
            for line in shapely.get_parts(zones) if zones else ():
                plan.guide(shapely.get_coordinates(line), Layer.HIDDEN)
        lines = [self.style.say("plans.distribution_key"), *freedom_lines(self.style, sets)]
        self._title(plan, "distribution", lines)
        return self._drawing([plan], sets, names)

    def _edge_detail(self, name: str, window: Polygon, runs: list[Run], names: dict[Run, str]) -> View:
        """The U bars and trimmers of one opening or one stretch of free edge, enlarged if it is not long."""
        floor, size = self.floor, np.ptp(shapely.get_coordinates(window), axis=0).max()
        view = View(self.style, next(scale for scale, longest in _DETAIL_SCALES if size <= longest))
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
                view.label(beam.name, own.centroid.coords[0] + steps, angle=angle, side=0, height=SMALL)
        axes_across(view, window)
        title(view, self.style.say("plans.edges", detail=name))
        return view

    def _named(self, runs: Sequence[Run]) -> dict[Run, str]:
        return {run: self.style.say("plans.run", number=next(self.numbers)) for run in runs if run.stepped}

    def _drawing(self, views: list[View], sets: list[BarSet], names: dict[Run, str]) -> Drawing:
        views = [*views, *stepped_tables(self.style, names)]
        return Drawing(self.slab.name, views, self.slabs, [Steel(self.slabs, sets)])

    def _subject(self, face: str, what: str, drawing: Drawing, notes: list[str]) -> list[Subject]:
        """None if it has no bars."""
        say = self.style.say
        worded = [say(f"plans.note_{note}") for note in ("ranges", *notes, "in_line")]
        return (
            [Subject(f"slab-{face}", say(f"plans.{what}"), [drawing], worded)]
            if drawing.steel[0].sets
            else []
        )

    def _plan(self, runs: Sequence[Run], names: dict[Run, str], cuts: Sequence[Cut]) -> View:
        view, floor = View(self.style), self.floor
        solid = [lift.plan for _, lift in floor.lifts]
        for _, lift in floor.lifts:
            cut_column(view, lift, Layer.CONCRETE)
        for cut in cuts:
            section_mark(view, cut.name, *cut.ends)
            solid += [shapely.Point(end).buffer(view.paper(6), quad_segs=2) for end in cut.ends]
        draw_runs(view, floor, self.slab, runs, names, solid)
        # The chains stand clear of any label that hangs outside the plan.
        overhang = np.subtract(floor.plan.bounds[:2], view.bounds[:2]).max() / view.scale
        _thin_formwork(view, floor, self.slab)
        draw_grid(
            view, floor.plan.bounds, {(0, -1): (), (1, -1): ()}, max(_MARGIN, overhang + 6), overall=False
        )
        return view

    def _title(self, view: View, what: str, lines: Sequence[str]) -> None:
        style, slab = self.style, self.slab
        thickness = style.say("plans.thickness", size=style.size(slab.thickness))
        name = f"{style.say(f'plans.{what}')} {slab.name}, {thickness}"
        served = served_levels(style, [*dict.fromkeys(own.level for own in self.slabs)])
        title(view, style.say("sheet.pieces", name=name, count=len(self.slabs)), [served, *lines])

    def _chair_lines(self, sets: Sequence[BarSet]) -> list[str]:
        style = self.style
        counts: dict[tuple[str, int, float], int] = {}
        for bars in (bars for bars in sets if bars.role is Role.CHAIR):
            key = style.mark(bars.shape), bars.shape.diameter, bars.spacing or math.inf
            counts[key] = counts.get(key, 0) + bars.count
        closest = max((spacing for *_, spacing in counts), default=0)
        return [
            style.say(
                "plans.chairs" if spacing == closest else "plans.close_chairs",
                mark=mark,
                bars=f"{number}Ø{diameter}",
                density=f"{round(1e6 / spacing**2, 1):g}",
            )
            for (mark, diameter, spacing), number in sorted(counts.items(), key=lambda item: -item[0][2])
        ]


def _thin_formwork(view: View, floor: Floor, slab: Slab) -> None:
    for edge in floor.edges:
        view.guide(edge, Layer.CONCRETE)
    for hole in floor.openings:
        cross_out(view, hole)
    for other in (other for other in floor.slabs if other is not slab):
        for panel in other.panels:
            text = view.style.say("plans.see_slab", name=other.name)
            view.label(text, panel.plan.representative_point().coords[0], side=0)


def _clusters(runs: Sequence[Run]) -> list[tuple[Polygon, list[Run]]]:
    """Runs that lie near each other, with a window round them."""
    areas = shapely.get_parts(shapely.union_all([_covered(run).buffer(_ROUND_DETAIL) for run in runs]))
    return [
        (area.envelope, [run for run in runs if shapely.contains_xy(area, *run.bars[0].at(0.5))])
        for area in sorted(areas, key=lambda area: area.bounds)
    ]


def _covered(run: Run) -> BaseGeometry:
    """The part of the plan that a run reinforces."""
    ends = np.array([bar.ends for bar in run.bars])
    outline = shapely.MultiPoint(ends.reshape(-1, 2)).convex_hull
    return outline.buffer(1, join_style="mitre", cap_style="square")
