"""A detail for each distinct column head of each distinct flat slab."""

from collections.abc import Iterator, Sequence

import numpy as np

from detailer.checks.placed import placed_proofs
from detailer.drawing.annotation import title
from detailer.drawing.drawn_out import pulled_out
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.plans.floors import floor_at
from detailer.drawing.plans.formwork import served_levels
from detailer.drawing.punching.heads import Shown, heads_of
from detailer.drawing.punching.views import SCALE, draw_plan, draw_section
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject, by_name
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.members import Slab

_GAP = 8  # mm on paper
_FLAT = np.array([[1, 0], [0, 1], [0, 0], [0, 0]], float)


def punching_subjects(style: Style) -> list[Subject]:
    drawings = [
        _kept_drawing(style, slabs, group, f"{slabs[0].name}/{number}")
        for slabs in by_name(style.model.alike(Slab))
        for number, group in enumerate(heads_of(slabs[0]), 1)
    ]
    keys = "integrity", "meshes", "control", *("outer", "links", "order") * any(map(_has_links, drawings))
    notes = [style.say(f"punching.note_{key}") for key in keys]
    return [Subject("punching", style.say("punching.title"), drawings, notes, SCALE)] if drawings else []


def _has_links(drawing: Drawing) -> bool:
    return any(bars.role is Role.PUNCHING for steel in drawing.steel for bars in steel.sets)


def _kept_drawing(style: Style, slabs: Sequence[Slab], group: Sequence[Shown], name: str) -> Drawing:
    reads = Reads(slabs, concrete=floor_at(style.model, slabs[0].level).members)
    return kept(reads, _drawing, style, slabs, group, name, list(_stress_lines(style, slabs, group)))


def _drawing(
    style: Style, slabs: Sequence[Slab], group: Sequence[Shown], name: str, stresses: Sequence[str]
) -> Drawing:
    shown, floor = group[0], floor_at(style.model, slabs[0].level)
    plan = draw_plan(style, floor, shown, "a")
    places = [style.place(own.head.place) for own in group]
    lines = [
        style.say(
            "punching.places" if places[1:] else "punching.place", places=", ".join(places), first=places[0]
        ),
        served_levels(style, [*dict.fromkeys(own.level for own in slabs)]),
        *_steel_lines(style, shown),
        *stresses,
    ]
    section = draw_section(style, shown, floor.beams)
    title(section, style.say("sheet.section", name="a"))
    bent = {bars.shape: bars for bars in (*shown.links, *shown.integrity) if bars.shape.turns}
    # One view, so that the packing of the sheet cannot part them.
    left, bottom, _, _ = plan.bounds
    plan.inset(section, (left, bottom - plan.paper(_GAP)))
    bottom = plan.bounds[1] - plan.paper(_GAP)
    for view in (_drawn_out(style, bars) for bars in bent.values()):
        plan.inset(view, (left, bottom))
        left += plan.paper(view.size[0] + _GAP)
    heading = style.say("punching.head", name=name)
    title(plan, style.say("sheet.pieces", name=heading, count=len(group) * len(slabs)), lines)
    sets = [bars for own in group for bars in (*own.links, *own.integrity)]
    return Drawing(name, [plan], slabs, [Steel(slabs, sets)])


def _steel_lines(style: Style, shown: Shown) -> Iterator[str]:
    head = shown.head
    for axis, bars in zip("xy", head.top, strict=True):
        if bars:
            yield style.say("punching.top", axis=axis, bars=f"Ø{bars.diameter}/{style.size(bars.spacing)}")
    if legs := shown.legs:
        yield style.say("punching.legs", counts=" + ".join(map(str, legs)))


def _stress_lines(style: Style, slabs: Sequence[Slab], group: Sequence[Shown]) -> Iterator[str]:
    """Of the most loaded of the columns that the detail stands for."""
    places, keys = {f"column {own.head.place}" for own in group}, {slab.key for slab in slabs}
    proofs = [
        own
        for own in placed_proofs(style.model)
        if own.rule in ("punching.concrete", "punching.links") and own.place in places and own.member in keys
    ]
    if proofs:
        worst = max(proofs, key=lambda own: own.utilisation)
        yield style.say(
            "punching.stress",
            shear=f"{worst.figures['VEd, kN']:.0f}",
            beta=f"{worst.figures['β']:.2f}",
            depth=style.size(worst.figures["d, mm"]),
            demand=f"{worst.demand:.2f}",
            capacity=f"vRd,{'cs' if worst.rule.endswith('links') else 'c'} = {worst.capacity:.2f}",
        )


def _drawn_out(style: Style, bars: BarSet) -> View:
    view = View(style, 10 if bars.shape.length < 1200 else SCALE)
    pulled_out(view, bars.shape, _FLAT, text=style.sized(bars.shape))
    title(view, style.say(f"punching.drawn_{bars.role}"))
    return view
