"""The chapters that a new and an existing masonry building share."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from detailer.codes.masonry.sharing import REGULAR_ECCENTRICITY
from detailer.codes.rules import rule_values
from detailer.masonry.building import Building
from detailer.masonry.findings import densities
from detailer.masonry.material import Material
from detailer.masonry.piers import floor_load
from detailer.masonry.storeys import Pier, Shaken, Stack
from detailer.model.building import Finding, Model
from detailer.report.charts import GREEN, GREY, INK, PAGE_WIDTH, RED, Chart
from detailer.report.document import Cell, Document, Row, Tone, fixed, strong
from detailer.report.proofs import clause_name
from detailer.report.verdict import write_findings, write_project

_AMBER, _ORANGE = "#e3b505", "#e67e22"


def write_front(
    document: Document, building: Building, model: Model, findings: Sequence[Finding], results: Sequence[str]
) -> None:
    counts = {
        own: sum(finding.severity == own for finding in findings) for own in ("error", "warning", "unchecked")
    }
    tone: Tone = "error" if counts["error"] else "warning" if counts["unchecked"] else "good"
    document.box(
        document.say(f"verdict_{tone}"), [*results, *document.listed("masonry.tally", **counts)], tone
    )
    write_project(document, model)
    site, asked = building.site, []
    if taken := [own for own in site.defaulted if own != "wind"]:
        values = document.site_values(site, taken)
        asked.append(document.say("confirm_site", locality=site.locality, values=values))
    needed = ["roof", *["floor"] * (len(building.storeys) > 1)] if building.plan else []
    if missing := [own for own in needed if own in building.given.buildups.left_out]:
        asked.append(
            document.say("confirm_buildups", names=", ".join(document.say(own).lower() for own in missing))
        )
    document.box(document.say("confirm"), [*asked, document.say("masonry.confirm_values")], "warning")
    document.contents()
    document.heading("results", 1)
    write_findings(document, model, findings)


def write_inputs(
    document: Document,
    building: Building,
    stack: Stack,
    strengths: str,
    assumptions: str,
    values: Iterable[str],
) -> None:
    """`values` are the names of the rules in use."""
    site, material, given = building.site, Material(building.given.masonry), building.given.masonry
    loads = [1000 * floor_load(building, own)[0] for own in range(len(building.storeys))]
    cells = [
        " + ".join(f"{own:g}" for own in building.storeys) + " mm",
        " × ".join(f"{own / 1000:.2f}" for own in stack.size) + " m",
        document.site_values(site, ("ag", "tc", "snow", "importance")),
        f"{document.say(f'masonry.units_{given.kind}')}: fb = {given.units:g} MPa; M{given.mortar:g}; "
        f"{1e6 * material.density:g} kN/m³ + {given.plaster:g} kN/m²",
        f"fk = {material.fk:.2f} MPa; {strengths}",
        "; ".join(f"{own:.2f}" for own in loads) + " kN/m²"
        if building.plan
        else document.say("masonry.from_table"),
        "x: {:.2f} %; y: {:.2f} %".format(*densities(stack)),
    ]
    document.heading("inputs", 1)
    document.table([], zip(document.listed("masonry.given_rows"), cells, strict=True), (1, 2.6), left=2)
    document.heading("assumptions")
    document.bullets([*document.listed("masonry.assumptions"), *document.listed(assumptions)])
    rows: list[Row] = []
    for name in values:
        basis = "given" if name in building.given.rules else rule_values()[name]["basis"]
        said = Cell(
            document.say(f"masonry.basis_{basis}"), tone="warning" if basis == "unverified" else "plain"
        )
        rows.append(
            [name, clause_name(document, rule_values()[name]["clause"]), said, f"{building.rules[name]:g}"]
        )
    document.heading("masonry.values")
    document.table(document.listed("masonry.value_columns"), rows, (2, 2, 2), left=3)


def write_sharing(document: Document, stack: Stack, shaken: Sequence[Shaken]) -> None:
    forces = stack.forces(shaken[0].shear)
    rows: list[Row] = [
        [
            str(n + 1),
            fixed(stack.heights[n] / 1000, 2),
            *(fixed(value / 1000, 1) for value in (own.weight, forces[n], forces[n:].sum())),
        ]
        for n, own in enumerate(stack.storeys)
    ]
    total = strong(
        [document.say("total"), "", fixed(stack.weight / 1000, 1), fixed(forces.sum() / 1000, 1), ""]
    )
    document.table(document.listed("masonry.force_columns"), [*rows[::-1], total])
    document.text("masonry.sharing_text", limit=REGULAR_ECCENTRICITY, gyration=stack.gyration / 1000)
    rows = []
    for own in shaken[::-1]:
        bracing = own.bracing
        pairs = (
            [bracing.total(0), bracing.total(1)],
            own.mass,
            bracing.centre,
            np.abs(own.mass - bracing.centre),
            bracing.radii,
        )
        verdict = "regular" if bracing.is_regular(own.mass) else "irregular"
        cells = ("; ".join(fixed(value / 1000, 3) for value in pair) for pair in pairs)
        rows.append([str(own.number + 1), *cells, fixed(bracing.torsional / 1e9, 2), document.say(verdict)])
    document.table(document.listed("masonry.sharing_columns"), rows, (0.5,))


def write_map(
    document: Document,
    building: Building,
    shaken: Shaken,
    ratios: Mapping[Pier, float],
    limits: Sequence[float],
) -> None:
    """Piers in four colours, parted at three limits of capacity over demand."""
    if not (plan := building.plan):
        return
    colours, extents = (RED, _ORANGE, _AMBER, GREEN), np.reshape(plan.outline.bounds, (2, 2)).T
    chart = Chart.plan(PAGE_WIDTH, 85, extents, document.say("masonry.map", storey=shaken.number + 1), 9)
    for wall in plan.walls:
        x, y = np.transpose(wall.box(*wall.reach).exterior.coords)
        chart.line(x, y, GREY, 0.12)
    for pier, ratio in sorted(ratios.items(), key=lambda own: -own[1]):
        assert pier.wall
        x, y = np.transpose(pier.wall.box(*pier.stretch).exterior.coords)
        chart.area(x, y, colours[sum(ratio >= limit for limit in limits)], 1)
    for pier, ratio in ratios.items():
        assert pier.wall
        crossing = (own.at for own in plan.crossing(pier.wall) if pier.stretch[0] < own.at < pier.stretch[1])
        middle = sum(max(pairwise(sorted([*pier.stretch, *crossing])), key=lambda own: own[1] - own[0])) / 2
        side = -1 if plan.is_outdoors(pier.wall, middle, -1) else 1
        x, y = pier.wall.point(middle, side * pier.thickness / 2)
        for line, text in enumerate((pier.name, fixed(ratio, 2))):
            offset = (side, 1.3 - 2.6 * line) if pier.axis else (0, 3.1 * side + 1.3 - 2.6 * line)
            chart.label(x, y, text, offset, ("middle", "start", "end")[side * pier.axis], INK)
    for colour, text in zip(colours, [*(f"< {own:g}" for own in limits), f"≥ {limits[-1]:g}"], strict=True):
        chart.legend(text, colour)
    document.charts(chart)
