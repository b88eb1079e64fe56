"""The spectrum, the modes, and what the earthquake does to each storey."""

import numpy as np

from detailer.codes import actions
from detailer.designer.statics import Statics
from detailer.report.charts import BLUE, GREEN, GREY, PAGE_WIDTH, RED, Chart, padded
from detailer.report.document import Cell, Document, Row, fixed, strong

_COLOURS = (BLUE, GREEN)  # along x and along y
_MODES_LISTED = 9
_REGULAR = ("0.10", "1.35", "0.30", "0.50")  # the limits of Regularity


def write_earthquake(document: Document, statics: Statics) -> None:
    document.heading("earthquake", 1)
    _regularity(document, statics)
    _spectrum(document, statics)
    _modes(document, statics)
    _sway(document, statics)


def _regularity(document: Document, statics: Statics) -> None:
    own = statics.earthquake.cracked.regularity
    figures = own.recess, own.twist, own.stiffness_drop, own.mass_excess
    rows = [
        [name, fixed(value, 2), limit]
        for name, value, limit in zip(document.listed("regularity_rows"), figures, _REGULAR, strict=True)
    ]
    document.heading("regularity")
    document.text(
        "regularity_text",
        plan=document.say("regular" if own.in_plan else "irregular"),
        height=document.say("regular" if own.in_height else "irregular"),
        q=" / ".join(f"{shaking.q:.4g}" for shaking in statics.earthquake.along),
        ductility=statics.skeleton.rules.ductility,
    )
    document.table(document.listed("regularity_columns"), rows, (7,))


def _spectrum(document: Document, statics: Statics) -> None:
    site, along = statics.skeleton.grid.brief.site_values, statics.earthquake.along
    tb, tc, td = actions.corner_periods(site)
    longest = max(3.0, 1.2 * max(own.period for own in along))
    periods = np.union1d(np.linspace(0, longest, 121), [tb, tc, td]).tolist()
    elastic = [actions.elastic_spectrum(own, site) for own in periods]
    chart = Chart((PAGE_WIDTH, 55), (0, longest), padded(elastic), document.say("spectrum_chart")).axes(
        "T [s]"
    )
    chart.line(periods, elastic, GREY)
    chart.legend("Se", GREY)
    rows, weight = [], statics.gravity.floor_weights.sum()
    for own, colour in zip(along, _COLOURS, strict=True):
        name, at = "xy"[own.axis], actions.design_spectrum(own.period, site, own.q)
        chart.line(
            periods, [actions.design_spectrum(t, site, own.q) for t in periods], colour, dashed=own.axis > 0
        )
        chart.legend(f"Sd,{name}", colour, dashed=own.axis > 0)
        chart.line([own.period] * 2, [0, at], colour, 0.2)
        chart.dots(own.period, at, colour, 0.8)
        chart.label(own.period, at, f"T{name} = {own.period:.3f} s", (0, 3 + 3 * own.axis), colour=colour)
        figures = (own.period, 3), (own.q, 3), (at, 3), (weight / 1000, 0), (own.shears[0] / 1000, 1)
        shares = (100 * own.shears[0] / weight, 2), (own.displacement_factor, 2)
        rows.append([name, *(fixed(*pair) for pair in (*figures, *shares))])
    document.heading("spectrum")
    document.text(
        "spectrum_text", ag=site.ag, tb=tb, tc=tc, td=td, importance=actions.importance_factor(site)
    )
    document.charts(chart)
    document.table(document.listed("shear_columns"), rows)


def _modes(document: Document, statics: Statics) -> None:
    modes, heights = statics.earthquake.cracked.modes, statics.skeleton.grid.heights / 1000
    shares = 100 * np.column_stack([modes.mass_shares(freedom) for freedom in range(3)])
    rows: list[Row] = [
        [str(number + 1), fixed(period, 3), *(fixed(own, 1) for own in shares[number])]
        for number, period in enumerate(modes.periods[:_MODES_LISTED])
    ]
    rows.append(strong([f"Σ 1–{len(rows)}", "", *(fixed(own, 1) for own in shares[: len(rows)].sum(axis=0))]))
    charts, radius = [], np.sqrt(modes.masses[2] / modes.masses[0])
    for number in range(3):
        shape = np.vstack([np.zeros(3), modes.shapes[number].reshape(-1, 3) * (1, 1, radius)])
        title = document.say("mode_chart", number=number + 1, period=modes.periods[number])
        chart = Chart((PAGE_WIDTH / 3, 52), (-1.1, 1.1), padded(heights), title).axes()
        for moved, name, colour in zip(shape.T, ("ux", "uy", "r·φ"), (*_COLOURS, RED), strict=True):
            chart.line(moved / np.abs(shape).max(), heights, colour)
            chart.dots(moved / np.abs(shape).max(), heights, colour)
            chart.legend(name, colour)
        charts.append(chart)
    document.heading("modes")
    document.text("modes_text", count=len(modes.periods))
    document.table(document.listed("mode_columns"), rows)
    document.charts(*charts)


def _sway(document: Document, statics: Statics) -> None:
    grid, rules, quake = statics.skeleton.grid, statics.skeleton.rules, statics.earthquake
    limits = [100 * actions.value(own, grid.brief.rules) for own in ("service_drift", "ultimate_drift")]
    limits.append(rules["greatest_theta"])
    waived = any(own.ultimate_drift is None for own in quake.sway)
    rows: list[Row] = []
    found = []  # [axis, quantity, storey]
    for shaking in quake.along:
        storeys = [own for own in quake.sway if own.axis == "xy"[shaking.axis]]
        ultimate = shaking.edge_drifts * shaking.q * shaking.displacement_factor
        found.append(
            [[100 * own.service_drift for own in storeys], 100 * ultimate, [own.theta for own in storeys]]
        )
        for storey, own in reversed(list(enumerate(storeys))):
            cells = [
                Cell(fixed(value, 3), tone="error" if value > limit and not (waived and k == 1) else "plain")
                for k, (value, limit) in enumerate(zip(np.array(found[-1])[:, storey], limits, strict=True))
            ]
            shear, raised = fixed(shaking.shears[storey] / 1000, 1), fixed(shaking.amplification[storey], 2)
            rows.append([own.axis, f"{grid.level_names[storey]}–{own.level}", shear, *cells, raised])
    rows.append(strong([document.say("limit"), "", "", *(fixed(own, 3) for own in limits), ""]))
    charts, heights = [], np.repeat(grid.heights / 1000, 2)[1:-1]
    for k, title in enumerate(document.listed("sway_charts")):
        values = np.array(found)[:, k]
        chart = Chart((PAGE_WIDTH / 3, 52), padded(values, limits[k]), padded(heights), title).axes()
        for axis, colour in enumerate(_COLOURS):
            chart.line(np.repeat(values[axis], 2), heights, colour, dashed=axis > 0)
            chart.legend("xy"[axis], colour, dashed=axis > 0)
        chart.line([limits[k]] * 2, chart.y, RED)
        chart.legend(document.say("limit").lower(), RED)
        charts.append(chart)
    document.heading("sway")
    document.text("sway_text", reduction=actions.value("drift_reduction", grid.brief.rules))
    if waived:
        document.text("sway_waived", ag=actions.value("drift_waiver_ag", grid.brief.rules))
    document.table(document.listed("sway_columns"), rows, left=2)
    document.charts(*charts)
