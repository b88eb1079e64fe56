"""The bottom and top plates of each distinct slab."""

import math
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np
import shapely

from detailer.drawing.annotation import section_mark, title
from detailer.drawing.freedoms import freedom_lines
from detailer.drawing.plans.arranging import Board
from detailer.drawing.plans.callouts import draw_runs, stepped_table
from detailer.drawing.plans.floors import Floor, floor_at, joined
from detailer.drawing.plans.formwork import served_levels
from detailer.drawing.plans.grid import draw_grid
from detailer.drawing.plans.layers import Cut, choose_cuts, draw_layers
from detailer.drawing.plans.outlines import cross_out, cut_column
from detailer.drawing.plans.runs import TOP_ROLES, Run, runs_of
from detailer.drawing.primitives import Layer
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.members import Slab

_MARGIN = 20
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
        self.numbers: Iterator[int] = count(1)  # of the stepped runs

    def bottom(self) -> Subject:
        sets = [bars for bars in self.slab.sets if bars.role not in _ON_TOP_PLATE]
        runs = runs_of(sets)
        names = self._named(runs)
        view = self._plan(runs, names, self.cuts)
        self._title(view, "bottom", freedom_lines(self.style, sets))
        notes = ["ranges", "bottom_layers", "bottom_ends"]
        notes += [str(role) for role in (Role.U_BAR, Role.TRIMMER) if any(b.role is role for b in sets)]
        return self._subject("bottom", [view], sets, names, notes)

    def top(self) -> Subject:
        """The distribution bars have a plan of their own: one plan of both is too dense to read."""
        sets = [bars for bars in self.slab.sets if bars.role in _ON_TOP_PLATE]
        main = runs_of([bars for bars in sets if bars.role in TOP_ROLES])
        across = runs_of([bars for bars in sets if bars.role is Role.DISTRIBUTION])
        names = self._named([*main, *across])
        views = [self._plan(main, names, self.cuts)]
        self._title(views[0], "top", [*self._chair_lines(sets), *freedom_lines(self.style, sets)])
        if across:
            views.append(self._plan(across, names, []))
            for zone in shapely.get_parts(joined(map(_covered, main))):
                for ring in shapely.get_rings(zone):
                    views[1].guide(shapely.get_coordinates(ring), Layer.HIDDEN)
            self._title(views[1], "distribution", [self.style.say("plans.distribution_key")])
        return self._subject("top", views, sets, names, ["ranges", "top_layers", "top_ends"])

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

    def _plan(self, runs: Sequence[Run], names: dict[Run, str], cuts: Sequence[Cut]) -> View:
        view, floor = View(self.style), self.floor
        _thin_formwork(view, floor, self.slab)
        solid = [lift.plan for _, lift in floor.lifts]
        for cut in cuts:
            section_mark(view, cut.name, *cut.ends)
            solid += [shapely.Point(end).buffer(view.paper(6), quad_segs=2) for end in cut.ends]
        draw_runs(view, Board(view.scale, floor.edges, solid), floor, self.slab, runs, names)
        draw_grid(view, floor.plan.bounds, {(0, -1): (), (1, -1): ()}, _MARGIN, overall=False)
        return view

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
            for (mark, diameter, spacing), number in counts.items()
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


def _covered(run: Run) -> shapely.Geometry:
    """The part of the plan that a run reinforces."""
    ends = np.array([bar.ends for bar in run.bars])
    outline = shapely.MultiPoint(ends.reshape(-1, 2)).convex_hull
    return outline.buffer(1, join_style="mitre", cap_style="square")
