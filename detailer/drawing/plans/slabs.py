"""The bottom and top plates of each distinct slab, whose plans are kept between builds one by one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.plans.cuts import choose_cuts
from detailer.drawing.plans.floors import Floor, floor_at
from detailer.drawing.plans.layers import draw_layers, draw_order
from detailer.drawing.plans.parts import Part, in_parts
from detailer.drawing.plans.runs import Run, bars_of, highest, runs_of
from detailer.drawing.plans.sharing import sets_of, share_of
from detailer.drawing.plans.slab_parts import (
    CHAIRS,
    DISTRIBUTION,
    EDGES,
    GROUPS,
    MESH,
    TOP,
    PartPlans,
    Plan,
    Share,
    is_flat,
)
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.model.bars import Role
from detailer.model.members import Slab

_ON_ONE_PLAN = (MESH, EDGES), (TOP,), (DISTRIBUTION, CHAIRS)


def slab_subjects(style: Style) -> list[Subject]:
    return [subject for slabs in style.model.alike(Slab).values() for subject in _subjects(style, slabs)]


def _plans(style: Style, slabs: Sequence[Slab]) -> list[Plan]:
    """Each plan is kept by itself, since a changed beam seldom moves the bars of all three."""
    slab, floor = slabs[0], floor_at(style.model, slabs[0].level)
    runs = [runs_of([bars for bars in slab.sets if bars.role in roles]) for roles in GROUPS]
    runs.append([Run(tuple(bars_of(bars))) for bars in slab.sets if bars.role is Role.CHAIR and bars.count])
    plans: dict[Drawing, Plan] = {}

    def draw(parts: Sequence[Part]) -> list[Drawing]:
        numbers = count(1)
        shares = [_share(style, floor, slab, runs, part, numbers) for part in parts]
        drawn = []
        for groups in _ON_ONE_PLAN:
            sets = {bar.bars for group in groups for run in runs[group] for bar in run.bars}
            sets.update(() if MESH in groups else highest(slab))  # it tells the top layers apart
            reads = Reads([slab], [*slabs, *floor.slabs], floor.members, sets)
            drawn += kept(reads, _plans_of, style, slabs, [own.only(groups) for own in shares])
        drawn.sort(key=lambda plan: plan.part)
        plans.update((plan.drawing, plan) for plan in drawn)
        return [plan.drawing for plan in drawn]

    return [plans[drawing] for drawing in in_parts(style, floor.extent, draw)]


def _share(
    style: Style, floor: Floor, slab: Slab, runs: Sequence[Sequence[Run]], part: Part, numbers: Iterator[int]
) -> Share:
    groups = [share_of(own, part) for own in runs]
    mine = [run for own in groups for run in own]
    names = {run: style.say("plans.run", number=next(numbers)) for run in mine if run.stepped}
    under_top = [run.area for run in groups[TOP]]
    if part.whole:
        return Share(part, groups, choose_cuts(floor, slab), names, under_top)
    cuts = choose_cuts(floor, replace(slab, sets=tuple(sets_of(mine))), str(part.index + 1))
    ends = [bar.ends for run in mine for bar in run.bars]
    return Share(part.showing([*ends, *(cut.ends for cut in cuts)]), groups, cuts, names, under_top)


def _plans_of(style: Style, slabs: Sequence[Slab], shares: Sequence[Share]) -> list[Plan]:
    """The distribution bars have a plan of their own, on the top bars' sheet if there is room."""
    floor = floor_at(style.model, slabs[0].level)
    parts = [PartPlans(style, slabs, floor, own, shares) for own in shares]
    return [plan for own in parts for plan in own.bottom() + own.top() + own.distribution()]


def _subjects(style: Style, slabs: Sequence[Slab]) -> list[Subject]:
    slab, floor = slabs[0], floor_at(style.model, slabs[0].level)
    plans = kept(Reads([slab], [*slabs, *floor.slabs], floor.members), _plans, style, slabs)
    sections = {
        name: draw_order(style, slab, cut) if cut.enlarged else draw_layers(style, floor, slab, cut)
        for name, cut in {cut.name: cut for plan in plans for cut in plan.cuts}.items()
    }

    def whole(plan: Plan) -> Drawing:
        views = [*plan.drawing.views, *(sections[cut.name] for cut in plan.cuts), *plan.tables]
        return replace(plan.drawing, views=views)

    edges = [str(role) for role in GROUPS[EDGES] if any(bars.role is role for bars in slab.sets)]
    notes = {"bottom": ["bottom_layers", "bottom_ends", *edges], "top": ["top_layers", "top_ends"]}
    heads = ["heads"] * is_flat(slab)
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
