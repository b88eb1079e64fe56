"""Draws the plans of one part of a slab: its bottom bars, its top bars, and those across them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import section_mark
from detailer.drawing.freedoms import freedom_lines
from detailer.drawing.plans.callouts import draw_runs
from detailer.drawing.plans.chairs import chair_plan
from detailer.drawing.plans.cuts import Cut
from detailer.drawing.plans.edges import Cluster, call_detail, clusters_of, edge_detail
from detailer.drawing.plans.floors import Floor, joined
from detailer.drawing.plans.formwork import served_levels
from detailer.drawing.plans.grid import draw_grid
from detailer.drawing.plans.matching import draw_match_lines, head_plan, part_name
from detailer.drawing.plans.outlines import cut_column, thin_formwork
from detailer.drawing.plans.parts import Part
from detailer.drawing.plans.runs import ACROSS_ROLES, BOTTOM_ROLES, TOP_ROLES, Run
from detailer.drawing.plans.sharing import refer_to_parts, sets_of
from detailer.drawing.plans.stepped import stepped_tables
from detailer.drawing.primitives import Layer
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel
from detailer.drawing.view import View
from detailer.model.bars import Role
from detailer.model.members import Slab

GROUPS = BOTTOM_ROLES, (Role.U_BAR, Role.TRIMMER), TOP_ROLES, ACROSS_ROLES
MESH, EDGES, TOP, DISTRIBUTION, CHAIRS = range(len(GROUPS) + 1)
_MARGIN = 14
_OFF_BEAMS = 130  # mm; nearer than this, the edge of an area of top bars is not worth a line


@dataclass(frozen=True, eq=False)
class Plan:
    """A drawing that waits for its sections: they alone show the steel of the beams."""

    face: str
    part: int
    drawing: Drawing
    cuts: Sequence[Cut]
    tables: Sequence[View]  # after the sections


@dataclass(frozen=True, eq=False)
class Share:
    """What one part of a slab's plan has to show."""

    part: Part
    groups: Sequence[Sequence[Run]]
    cuts: Sequence[Cut]
    names: Mapping[Run, str]  # of its stepped runs
    under_top: Sequence[BaseGeometry]  # the areas of its top bars

    def only(self, shown: Sequence[int]) -> "Share":
        """Without what the plan of these groups does not show, and which must not draw it again."""
        groups = [own if number in shown else [] for number, own in enumerate(self.groups)]
        names = {run: self.names[run] for own in groups for run in own if run in self.names}
        cuts, under_top = ((), self.under_top) if DISTRIBUTION in shown else (self.cuts, ())
        return Share(self.part, groups, cuts, names, under_top)


def is_flat(slab: Slab) -> bool:
    return any(panel.heads for panel in slab.panels)


class PartPlans:
    """The drawings of one part of a slab. Each is left out if it would have no bars."""

    def __init__(
        self, style: Style, slabs: Sequence[Slab], floor: Floor, own: Share, shares: Sequence[Share]
    ) -> None:
        self.style, self.slabs, self.slab, self.floor = style, slabs, slabs[0], floor
        self.part, self.cuts, self.names = own.part, own.cuts, own.names
        self.mesh, self.edges, self.main, self.across, self.chairs = own.groups
        self.shares = [share.groups for share in shares]
        self.under_top = [area for share in shares for area in share.under_top]

    def bottom(self) -> list[Plan]:
        runs = [*self.mesh, *self.edges]
        if not runs:
            return []
        names = self._named(runs)
        clusters = enumerate(clusters_of(self.edges), 1)
        prefix = "" if self.part.whole else f"{self.part.index + 1}."
        details = {self.style.say("plans.detail", number=f"{prefix}{n}"): own for n, own in clusters}
        plan = self._plan(MESH, names, self.cuts, details)
        for window, _ in details.values():
            plan.guide(shapely.get_coordinates(window), Layer.HIDDEN)
        views = [
            edge_detail(self.style, self.floor, self.slab, name, own, names) for name, own in details.items()
        ]
        drawing = self._drawing("bottom", plan, views, runs)
        return [Plan("bottom", self.part.index, drawing, self.cuts, stepped_tables(self.style, names))]

    def top(self) -> list[Plan]:
        if not self.main:
            return []
        names = self._named(self.main)
        drawing = self._drawing("top", self._plan(TOP, names, self.cuts, {}), [], self.main)
        return [Plan("top", self.part.index, drawing, self.cuts, stepped_tables(self.style, names))]

    def distribution(self) -> list[Plan]:
        if not (runs := [*self.across, *self.chairs]):
            return []
        names = self._named(self.across)
        plan = self._plan(DISTRIBUTION, names, [], {})
        what = "mesh" if is_flat(self.slab) else "distribution"
        near = [area for area in self.under_top if area.intersects(self.part.window)]
        if near and what == "distribution":
            covered = joined(area.buffer(_OFF_BEAMS, join_style="mitre") for area in near)
            near_edges = self.floor.edge_lines.buffer(_OFF_BEAMS) | self.floor.framing
            zones = self.part.clip(covered.buffer(-_OFF_BEAMS, join_style="mitre").boundary - near_edges)
            for line in shapely.get_parts(zones) if zones else ():
                plan.guide(shapely.get_coordinates(line), Layer.HIDDEN)
        chairs = [share[CHAIRS] for share in self.shares]
        views = [chair_plan(self.style, self.floor, self.slab, self.part, chairs)] if self.chairs else []
        drawing = self._drawing(what, plan, views, runs, [self.style.say(f"plans.{what}_key")])
        return [Plan("top", self.part.index, drawing, (), stepped_tables(self.style, names))]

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
        self, group: int, names: dict[Run, str], cuts: Sequence[Cut], details: Mapping[str, Cluster]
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
            call_detail(view, floor, name, *cluster)
        refer_to_parts(view, part, [share[group] for share in self.shares])
        # The chains stand clear of any label that hangs outside the plan.
        bounds = part.clip(floor.plan).bounds
        overhang = np.subtract(bounds[:2], view.bounds[:2]).max() / view.scale
        thin_formwork(view, floor, self.slab, part)
        draw_grid(view, bounds, {(0, -1): (), (1, -1): ()}, max(_MARGIN, overhang + 6), overall=False)
        draw_match_lines(view, part)
        return view
