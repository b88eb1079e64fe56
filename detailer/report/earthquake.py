"""The spectrum, the modes, and what the earthquake does to each storey."""

import numpy as np

from detailer.codes import actions
from detailer.designer.earthquake import (
    GREATEST_MASS_EXCESS,
    GREATEST_RECESS,
    GREATEST_STIFFNESS_DROP,
    GREATEST_TWIST,
    above,
)
from detailer.designer.statics import Statics
from detailer.report.charts import BLUE, GREEN, GREY, PAGE_WIDTH, RED, Chart, padded
from detailer.report.document import Cell, Document, Row, fixed, strong

_COLOURS = (BLUE, GREEN)  # along x and along y
_MODES_LISTED = 9
_REGULAR = (GREATEST_RECESS, GREATEST_TWIST, GREATEST_STIFFNESS_DROP, GREATEST_MASS_EXCESS)


def write_earthquake(document: Document, statics: Statics) -> None:
    document.heading("earthquake", 1)
    _regularity(document, statics)
    _spectrum(document, statics)
    _modes(document, statics)
    _sway(document, statics)


def _regularity(document: Document, statics: Statics) -> None:
    own = statics.earthquake.cracked.regularity
    figures = own.recess, own.twist, own.stiffness_drop, own.mass_excess
    rows: list[Row] = [
        [name, Cell(fixed(value, 2), tone="warning" if value > limit else "plain"), fixed(limit, 2)]
        for name, value, limit in zip(document.listed("regularity_rows"), figures, _REGULAR, strict=True)
    ]
    document.heading("regularity")
    document.text(
        "regularity_text",
        plan=document.say("regular" if own.in_plan else "irregular"),
        height=document.say("regular" if own.in_height else "irregular"),
        q="; ".join(
            f"q{'xy'[shaking.axis]} = {_behaviour(statics, shaking.q)}"
            for shaking in statics.earthquake.along
        ),
        ductility=statics.skeleton.rules.ductility,
    )
    document.table(document.listed("regularity_columns"), rows, (7,))


def _behaviour(statics: Statics, q: float) -> str:
    """As the product of its factors."""
    table, own = actions.action_values()["behaviour"], statics.earthquake.cracked.regularity
    basic = table["frame" if own.in_plan else "torsionally_flexible"][statics.skeleton.rules.ductility]
    lowered = 1 if own.in_height else table["irregular_in_height"]
    factors = [f"{factor:.3g}" for factor in (basic, q / basic / lowered, lowered) if round(factor, 6) != 1]
    return f"{' × '.join(factors)} = {q:.4g}" if factors[1:] else f"{q:.4g}"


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
        chart.label(own.period, at, f"T{name} = {own.period:.3f} s", (1, 3 + 3 * own.axis), "start", colour)
        figures = (own.period, 3), (own.q, 3), (at, 3), (weight / 1000, 0), (own.shears[0] / 1000, 1)
        shares = (100 * own.shears[0] / weight, 2), (own.displacement_factor, 2)
        rows.append([name, *(fixed(*pair) for pair in (*figures, *shares))])
    document.heading("spectrum")
    document.text(
        "spectrum_text", ag=site.ag, tb=tb, tc=tc, td=td, importance=actions.importance_factor(site)
    )
    spectrum = actions.action_values()["spectrum"]
    document.bullets(
        document.listed("spectrum_list", peak=spectrum["amplification"], floor=spectrum["floor"])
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
    eccentricity = 100 * actions.value("accidental_eccentricity", statics.skeleton.grid.brief.rules)
    document.text("modes_text", count=len(modes.periods), eccentricity=eccentricity)
    document.table(document.listed("mode_columns"), rows)
    document.charts(*charts)


def _sway(document: Document, statics: Statics) -> None:
    grid, rules, quake = statics.skeleton.grid, statics.skeleton.rules, statics.earthquake
    limits = [100 * actions.value(own, grid.brief.rules) for own in ("service_drift", "ultimate_drift")]
    limits.append(rules["greatest_theta"])
    waived = any(own.ultimate_drift is None for own in quake.sway)
    weights, storeys = above(statics.gravity.floor_weights), np.diff(grid.heights)
    found = np.array(  # [axis, storey, quantity]
        [
            [
                (100 * own.service_drift, 100 * (own.ultimate_drift or 0), own.theta)
                for own in quake.sway
                if own.axis == axis
            ]
            for axis in "xy"
        ]
    )
    rows: list[Row] = []
    for shaking in quake.along:
        for storey in reversed(range(grid.storeys)):
            figures, height, shear = found[shaking.axis, storey], storeys[storey], shaking.shears[storey]
            service, ultimate, theta = (
                Cell(fixed(value, 3), tone="error" if value > limit else "strong")
                for value, limit in zip(figures, limits, strict=True)
            )
            moved = [
                fixed(own * height, 1) for own in (*figures[:2] / 100, figures[2] * shear / weights[storey])
            ]
            rows.append(
                [
                    "xy"[shaking.axis],
                    document.storey(*grid.level_names[storey : storey + 2]),
                    *(fixed(height), moved[0], service),
                    *(("–", "–") if waived else (moved[1], ultimate)),
                    *(fixed(weights[storey] / 1000), fixed(shear / 1000, 1), moved[2], theta),
                    fixed(shaking.amplification[storey], 2),
                ]
            )
    first, second, third = (fixed(own, 3) for own in limits)
    rows.append(
        strong(
            [document.say("limit"), "", "", "", first, "", "–" if waived else second, "", "", "", third, ""]
        )
    )
    charts, heights = [], np.repeat(grid.heights / 1000, 2)[1:-1]
    for k in (0, 2) if waived else (0, 1, 2):
        values, title = found[..., k], document.listed("sway_charts")[k]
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
    document.table(document.listed("sway_columns"), rows, (0.9, 1.2), left=2)
    document.charts(*charts)
