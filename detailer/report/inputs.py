"""What was given and assumed, and the sizes that came of it."""

import numpy as np

from detailer.codes import actions
from detailer.codes.rules import national_values
from detailer.designer.grid import Grid
from detailer.designer.sizes import Sizes, covers
from detailer.designer.sizing import Failure, Sized
from detailer.designer.statics import Statics
from detailer.model.building import Model
from detailer.model.members import Column
from detailer.report.charts import BLUE, GREY, INK, PAGE_WIDTH, Chart
from detailer.report.document import Document, fixed, sides, strong
from detailer.report.plan import draw_frame
from detailer.report.proofs import rule_name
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
            "frame", storeys=grid.storeys, height=np.ptp(grid.heights) / 1000, ductility=rules.ductility
        ),
        *(" + ".join(f"{own:g}" for own in row) + " mm" for row in (brief.plan.x, brief.plan.y)),
        "; ".join(f"{name} {height / 1000:+.2f}" for name, height in brief.levels.items()),
        f"{brief.structure.concrete}: fcd = {rules.fcd:.2f} MPa; fctd = {rules.fctd:.2f} MPa; "
        f"Ecm = {rules.concrete.ecm:.0f} MPa; γc = {rules['gamma_c']:g}",
        f"{brief.structure.steel}: fyd = {rules.fyd:.1f} MPa; γs = {rules['gamma_s']:g}",
        f"{rules.exposure}; {fire or document.say('no_fire')}",
        "; ".join(f"{named[own]} {cover[own]:g} mm" for own in kinds),
        "; ".join(
            document.say(f"site_{own}", value=getattr(site, own)) for own in ("ag", "tc", "importance")
        ),
        "; ".join(
            document.say(f"site_{own}", value=getattr(site, own)) for own in ("snow", "wind", "terrain")
        ),
        "; ".join(_override(name, value, rules.ductility) for name, value in brief.rules.items()) or "–",
        document.say("codes"),
    ]
    document.heading("inputs", 1)
    document.heading("given")
    document.table([], zip(document.listed("given_rows"), values, strict=True), (1, 3.2), left=2)
    document.charts(_plan(document, model, grid))
    document.heading("assumptions")
    document.bullets(
        document.listed("assumption_list", cracked=actions.value("cracked_stiffness", brief.rules))
    )
    document.heading("limits")
    stairs = document.listed("stair_limits") if grid.flights else []
    document.bullets([*stairs, *document.listed("limit_list")])


def _override(name: str, value: float, ductility: str) -> str:
    entry = national_values().get(name) or actions.action_values()["scalars"][name]
    return f"{name} = {value:g} ({entry.get(ductility, entry.get('value'))})"


def _plan(document: Document, model: Model, grid: Grid) -> Chart:
    chart = Chart.plan(PAGE_WIDTH, 55, grid.extents, document.say("plan"), 6)
    stairs = {own.bay for own in grid.flights}
    for bay in grid.bays:
        (left, bottom), (right, top) = grid.at(bay), grid.at(bay) + grid.size(bay)
        if bay in stairs:
            chart.label((left + right) / 2, (bottom + top) / 2, term(model.project, "stair"), colour=GREY)
        else:
            chart.area([left, right, right, left], [bottom, bottom, top, top], GREY, 0.12)
    draw_frame(chart, grid, 4.5)
    for column in model.all(Column):
        x, y = np.transpose(column.lifts[0].plan.exterior.coords)
        chart.area(x, y, INK, 1)
        chart.label(x.max(), y.min(), column.name, (0.4, -1.4), "start", BLUE)
    return chart


def write_sizes(document: Document, sized: Sized) -> None:
    grid, final = sized.statics.skeleton.grid, sized.statics.skeleton.sizes
    count = 6 if grid.flights else 4

    def cells(sizes: Sizes) -> list[str]:
        pairs = map(sides, (sizes.column, *sizes.beams))
        return [*pairs, fixed(sizes.slab), sides(sizes.landing), fixed(sizes.waist)][:count]

    rows = [
        [
            str(number),
            "; ".join(
                f"{document.say(f'part_{part}')}: {_reason(document, own)}"
                for part, own in step.grown.items()
            ),
            *cells(step.sizes),
        ]
        for number, step in enumerate(sized.steps, 1)
    ]
    last = strong([str(len(rows) + 1), document.say("adopted"), *cells(final)])
    document.heading("sizes", 1)
    document.text("sizes_text")
    if kept := [name for name, size in grid.brief.sizes if size]:
        document.text("sizes_kept", names=", ".join(kept))
    document.table(document.listed("size_columns")[: count + 2], [*rows, last], (0.5, 4.6), left=2)


def _reason(document: Document, failure: Failure) -> str:
    """Reasons are worded in English. Another language has the rule's name."""
    if document.wording.language == "en":
        return failure.reason
    return rule_name(document, failure.rule) if failure.rule else document.say("no_room")
