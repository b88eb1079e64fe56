"""What was given and assumed, and the sizes that came of it."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from detailer.checks.placed import placed_proofs, placed_steel
from detailer.codes import actions
from detailer.codes.bending import STEEL_MODULUS
from detailer.codes.rules import Rules, rule_values
from detailer.designer.grid import Grid
from detailer.designer.sizes import Sizes, covers
from detailer.designer.sizing import Failure, Sized
from detailer.designer.statics import Statics
from detailer.model.building import Model
from detailer.model.members import Column
from detailer.report.charts import BLUE, GREY, INK, PAGE_WIDTH, Chart
from detailer.report.document import Document, fixed, name_order, sides, strong
from detailer.report.plan import draw_frame
from detailer.report.proofs import place_name, rule_name, write_proofs
from detailer.schedule.heading import term


def write_inputs(document: Document, model: Model, statics: Statics) -> None:
    grid, rules = statics.skeleton.grid, model.rules
    brief, site = grid.brief, grid.brief.site_values
    cover = covers(statics.skeleton.sizes, grid, rules)
    kinds = [own for own in cover if own != "stair" or grid.flights]
    named = {own: term(model.project, own).lower() for own in kinds}
    fire = "; ".join(f"{named[own]} R{model.fire[own]}" for own in kinds if model.fire.get(own))
    values = [
        document.say(
            "flat_frame" if grid.bare else "frame",
            storeys=grid.storeys,
            height=np.ptp(grid.heights) / 1000,
            ductility=rules.ductility,
        ),
        *(" + ".join(f"{own:g}" for own in row) + " mm" for row in (brief.plan.x, brief.plan.y)),
        _levels(document, model),
        *_materials(rules),
        f"{rules.exposure}; {fire or document.say('no_fire')}",
        "; ".join(f"{named[own]} {cover[own]:g} mm" for own in kinds),
        document.site_values(site, ("ag", "tc", "importance")),
        document.site_values(site, ("snow", "wind", "terrain")),
        _overrides(brief.rules, rules.ductility),
        document.say("codes"),
    ]
    document.heading("inputs", 1)
    document.heading("given")
    document.table([], zip(document.listed("given_rows"), values, strict=True), (1, 3.2), left=2)
    document.charts(_plan(document, model, grid))
    document.heading("assumptions")
    cracked = actions.value("cracked_stiffness", brief.rules)
    flights = [document.say("stair_assumption")] if grid.flights else []
    flat = document.listed("flat_assumptions") if grid.bare else []
    document.bullets([*flat, *document.listed("assumption_list", cracked=cracked), *flights])
    document.heading("limits")
    stairs = document.listed("stair_limits") if grid.flights else []
    document.bullets([*stairs, *document.listed("limit_list")])


def write_given_forces(document: Document, model: Model) -> None:
    """In place of the inputs, where the analysis is the engineer's own."""
    rules, names = model.rules, document.listed("given_rows")
    fire = "; ".join(f"{term(model.project, kind).lower()} R{own}" for kind, own in model.fire.items() if own)
    rows = [
        (document.say("ductility"), rules.ductility),
        *zip(names[3:6], [_levels(document, model), *_materials(rules)], strict=True),
        (names[6], f"{rules.exposure}; {fire or document.say('no_fire')}"),
        (names[-2], _overrides(rules.overrides, rules.ductility)),
    ]
    proved = {own.member for own in placed_proofs(model)}
    bare = sorted({own.name for own in model.members if own.key not in proved}, key=name_order)
    document.heading("inputs", 1)
    document.table([], rows, (1, 3.2), left=2)
    document.bullets(
        [*document.listed("forces_list"), *[document.say("no_forces", names=", ".join(bare))] * bool(bare)]
    )
    if swaying := [own for own in placed_proofs(model) if not own.member]:
        document.title(document.say("sway"))
        write_proofs(document, swaying, placed_steel(model))


def _levels(document: Document, model: Model) -> str:
    return "; ".join(f"{document.level(name)} {height / 1000:+.2f}" for name, height in model.levels.items())


def _materials(rules: Rules) -> tuple[str, str]:
    concrete, steel = rules.concrete, rules.steel
    return (
        f"{concrete.name}: fck = {concrete.fck:g} MPa; γc = {rules['gamma_c']:g}; fcd = {rules.fcd:.2f} MPa; "
        f"fctm = {concrete.fctm:.2f} MPa; fctd = {rules.fctd:.2f} MPa; Ecm = {concrete.ecm:.0f} MPa; "
        f"φ = {rules['creep']:g}",
        f"{steel.name}: fyk = {steel.fyk:g} MPa; γs = {rules['gamma_s']:g}; fyd = {rules.fyd:.1f} MPa; "
        f"Es = {STEEL_MODULUS:.0f} MPa",
    )


def _overrides(values: Mapping[str, float], ductility: str) -> str:
    return "; ".join(_override(name, value, ductility) for name, value in values.items()) or "–"


def _override(name: str, value: float, ductility: str) -> str:
    entry = rule_values().get(name) or actions.action_values()["scalars"][name]
    return f"{name} = {value:g} ({entry.get(ductility, entry.get('value'))})"


def _plan(document: Document, model: Model, grid: Grid) -> Chart:
    chart = Chart.plan(PAGE_WIDTH, 50, grid.extents, document.say("plan"), 6)
    stairs = {own.bay for own in grid.flights}
    for bay in grid.bays:
        (left, bottom), (right, top) = grid.at(bay), grid.at(bay) + grid.size(bay)
        if bay in stairs:
            chart.label((left + right) / 2, (bottom + top) / 2, term(model.project, "stair"), colour=GREY)
        else:
            chart.area([left, right, right, left], [bottom, bottom, top, top], GREY, 0.12)
    draw_frame(chart, grid, 4.5)
    for axis, places in enumerate(grid.axes):
        for start, end in pairwise(places):
            at = (
                ((start + end) / 2, grid.extents[1, 1])
                if axis == 0
                else (grid.extents[0, 0], (start + end) / 2)
            )
            chart.label(*at, f"{(end - start) / 1000:.2f}", ((0, 2.2), (-4, 0))[axis], colour=GREY)
    for column in model.all(Column):
        x, y = np.transpose(column.lifts[0].plan.exterior.coords)
        chart.area(x, y, INK, 1)
        chart.label(x.max(), y.min(), column.name, (0.4, -1.4), "start", BLUE)
    return chart


def write_sizes(document: Document, model: Model, sized: Sized) -> None:
    grid, final = sized.statics.skeleton.grid, sized.statics.skeleton.sizes
    count = 6 if grid.flights else 4

    def cells(sizes: Sizes) -> list[str]:
        columns = (sizes.column, sizes.inner) if sizes.inner else (sizes.column,)
        named = "\n".join(f"Ø{own[0]:g}" if sizes.circular else sides(own) for own in columns)
        pairs = named, *map(sides, sizes.beams)
        return [*pairs, fixed(sizes.slab), sides(sizes.landing), fixed(sizes.waist)][:count]

    rows = [
        [
            str(number),
            "\n".join(
                f"{document.say(f'part_{part}')}: {_reason(document, model, own)}"
                for part, own in step.grown.items()
            ),
            *cells(step.sizes),
        ]
        for number, step in enumerate(sized.steps, 1)
    ]
    last = strong([str(len(rows) + 1), document.say("adopted"), *cells(final)])
    document.heading("sizes", 1)
    document.text("sizes_text")
    if grid.bare:
        document.text("sizes_inner")
    if kept := [document.say(f"fixed_{name}") for name, size in grid.brief.sizes if size]:
        document.text("sizes_kept", names=", ".join(kept))
    document.table(document.listed("size_columns")[: count + 2], [*rows, last], (0.5, 4.6), left=2)


def _reason(document: Document, model: Model, failure: Failure) -> str:
    """Reasons are worded in English. Another language has the rule's name."""
    if document.wording.language == "en":
        return place_name(document, failure.reason, model)
    name = rule_name(document, failure.rule) if failure.rule else document.say("no_room")
    return name[:1].lower() + name[1:]
