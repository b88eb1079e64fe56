"""The bottom and top plates of each distinct slab."""

import math
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np
import shapely
from shapely import Polygon

from detailer.drawing.annotation import section_mark, title
from detailer.drawing.freedoms import freedom_lines
from detailer.drawing.plans.arranging import Board
from detailer.drawing.plans.callouts import DETAIL_SCALE, draw_runs, stepped_table
from detailer.drawing.plans.floors import Floor, floor_at, joined, segments
from detailer.drawing.plans.formwork import served_levels
from detailer.drawing.plans.grid import draw_grid
from detailer.drawing.plans.layers import Cut, choose_cuts, draw_detail, draw_layers
from detailer.drawing.plans.outlines import cross_out, cut_column
from detailer.drawing.plans.runs import TOP_ROLES, Run, runs_of
from detailer.drawing.primitives import Layer
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.members import Slab

_MARGIN = 16
_ROUND_DETAIL, _LONGEST_ENLARGED = 250, 8000  # mm
_OFF_BEAMS = 130  # mm; nearer than this, the edge of an area of top bars is not worth a line
_ON_TOP_PLATE = *TOP_ROLES, Role.DISTRIBUTION, Role.CHAIR


def slab_subjects(style: Style) -> list[Subject]:
    subjects = []
    for slabs in style.model.alike(Slab).values():
        plates = _SlabPlates(style, slabs)
        subjects += [plates.bottom(), plates.top()]
    return [subject for subject in subjects if subject.drawings[0].steel[0].sets]


class _SlabPlates:
    def __init__(self, style: Style, slabs: Sequence[Slab]) -> None:
        self.style, self.slabs, self.slab = style, slabs, slabs[0]
        self.floor = floor_at(style.model, self.slab.level)
        self.cuts = choose_cuts(self.slab)
        self.sections = [draw_layers(style, self.floor, self.slab, cut) for cut in self.cuts]
        self.sections += [draw_detail(style, self.floor, self.slab, cut) for cut in self.cuts[:1]]
        self.numbers: Iterator[int] = count(1)  # of the stepped runs

    def bottom(self) -> Subject:
        sets = [bars for bars in self.slab.sets if bars.role not in _ON_TOP_PLATE]
        mesh = runs_of([bars for bars in sets if bars.role is Role.BOTTOM])
        edges = runs_of([bars for bars in sets if bars.role is not Role.BOTTOM])
        names = self._named([*mesh, *edges])
        details = [
            (self.style.say("plans.detail", number=n), *own) for n, own in enumerate(_clusters(edges), 1)
        ]
        views = [self._plan(mesh, names, self.cuts)[0]]
        for name, window, runs in details:
            corners = shapely.get_coordinates(window)
            views[0].guide(corners, Layer.HIDDEN)
            views[0].label(name, corners[[0, 3, 1, 2]], leader=True)
            views.append(self._edge_detail(name, window, runs, names))
        self._title(views[0], "bottom", freedom_lines(self.style, sets))
        notes = ["ranges", "bottom_layers", "bottom_ends"]
        notes += [str(role) for role in (Role.U_BAR, Role.TRIMMER) if any(b.role is role for b in sets)]
        return self._subject("bottom", views, sets, names, notes)

    def top(self) -> Subject:
        sets = [bars for bars in self.slab.sets if bars.role in _ON_TOP_PLATE]
        main = runs_of([bars for bars in sets if bars.role in TOP_ROLES])
        across = runs_of([bars for bars in sets if bars.role is Role.DISTRIBUTION])
        names = self._named([*main, *across])
        views = self._plans(main, across, names)
        self._title(views[0], "top", [*self._chair_lines(sets), *freedom_lines(self.style, sets)])
        for view in views[1:]:
            zones = shapely.boundary(joined(map(_covered, main))) - self.floor.framing.buffer(_OFF_BEAMS)
            for line in shapely.get_parts(zones) if zones else ():
                view.guide(shapely.get_coordinates(line), Layer.HIDDEN)
            self._title(view, "distribution", [self.style.say("plans.distribution_key")])
        return self._subject("top", views, sets, names, ["ranges", "top_layers", "top_ends"])

    def _plans(self, main: list[Run], lesser: list[Run], names: dict[Run, str]) -> list[View]:
        """The lesser bars get a plan of their own where one plan of all would be crowded."""
        view, crowded = self._plan([*main, *lesser], names, self.cuts)
        print(crowded, len(main), len(lesser))
        if crowded > 0.15 * len(main + lesser) and main and lesser:
            return [self._plan(main, names, self.cuts)[0], self._plan(lesser, names, [])[0]]
        return [view]

    def _edge_detail(self, name: str, window: Polygon, runs: list[Run], names: dict[Run, str]) -> View:
        """The U bars and trimmers of one opening or one stretch of free edge, enlarged if it is not long."""
        size = np.ptp(shapely.get_coordinates(window), axis=0).max()
        view = View(self.style, DETAIL_SCALE if size <= _LONGEST_ENLARGED else 50)
        edges = segments(shapely.multilinestrings(shapely.linestrings(self.floor.edges)) & window)
        for edge in edges:
            view.guide(edge, Layer.CONCRETE)
        columns = self.floor.columns & window
        view.fill(columns)
        for hole in (hole for hole in self.floor.openings if window.contains(hole)):
            cross_out(view, hole)
        draw_runs(
            view, Board(view.scale, edges, [columns] if columns else []), self.floor, self.slab, runs, names
        )
        title(view, self.style.say("plans.edges", detail=name))
        return view

    def _named(self, runs: Sequence[Run]) -> dict[Run, str]:
        return {run: self.style.say("plans.run", number=next(self.numbers)) for run in runs if run.stepped}

    def _subject(
        self, face: str, plans: list[View], sets: list[BarSet], names: dict[Run, str], notes: list[str]
    ) -> Subject:
        say = self.style.say
        views = [*plans, *self.sections, *([stepped_table(self.style, names)] if names else [])]
        drawing = Drawing(self.slab.name, views, self.slabs, [Steel(self.slabs, sets)])
        worded = [say(f"plans.note_{note}") for note in [*notes, *["stepped"] * bool(names)]]
        return Subject(f"slab-{face}", say(f"plans.{face}"), [drawing], worded)

    def _plan(self, runs: Sequence[Run], names: dict[Run, str], cuts: Sequence[Cut]) -> tuple[View, int]:
        view, floor = View(self.style), self.floor
        _thin_formwork(view, floor, self.slab)
        solid = [lift.plan for _, lift in floor.lifts]
        for cut in cuts:
            section_mark(view, cut.name, *cut.ends)
            solid += [shapely.Point(end).buffer(view.paper(6), quad_segs=2) for end in cut.ends]
        crowded = draw_runs(view, Board(view.scale, floor.edges, solid), floor, self.slab, runs, names)
        draw_grid(view, floor.plan.bounds, {(0, -1): (), (1, -1): ()}, _MARGIN, overall=False)
        return view, crowded

    def _title(self, view: View, what: str, lines: Sequence[str]) -> None:
        style, slab = self.style, self.slab
        thickness = style.say("plans.thickness", size=style.size(slab.thickness))
        name = f"{style.say(f'plans.{what}')} {slab.name}, {thickness}"
        served = served_levels(style, [own.level for own in self.slabs])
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
    for _, lift in floor.lifts:
        cut_column(view, lift, Layer.CONCRETE)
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


def _covered(run: Run) -> shapely.Geometry:
    """The part of the plan that a run reinforces."""
    ends = np.array([bar.ends for bar in run.bars])
    outline = shapely.MultiPoint(ends.reshape(-1, 2)).convex_hull
    return outline.buffer(1, join_style="mitre", cap_style="square")
