"""The note of an existing masonry building: its assessment, and that of its strengthening."""

from collections.abc import Sequence

from detailer.codes import actions
from detailer.codes.masonry.p100_3 import age_rule, class_limits, risk_class
from detailer.codes.rules import rule_values
from detailer.masonry.assessment import Rated, State
from detailer.model.building import Finding, Model
from detailer.report.document import Cell, Document, Row, fixed, strong
from detailer.report.masonry.common import write_front, write_inputs, write_map, write_sharing
from detailer.report.totals import write_quantities
from detailer.wording import Wording

_LIMITS = [f"r{indicator}_class_{number}" for indicator in (1, 2, 3) for number in (2, 3, 4)]


def assessment_document(states: Sequence[State], model: Model, findings: Sequence[Finding]) -> Document:
    document, existing = Document(Wording(model.project.language)), states[0]
    building, known, masonry = existing.building, existing.known, existing.masonry
    write_front(document, building, model, findings, [_result(document, own) for own in states])
    strengths = (
        f"{known.knowledge}, CF = {masonry.confidence:g}; {known.built:g}, γM = {masonry.gamma:g}; "
        f"fm = 1.3·fk; fd = fm/CF = {masonry.fd:.2f} MPa; "
        f"ftd = 0.04·fm/(γM·CF) = {masonry.ftd:.4f} MPa; fvk0 = {masonry.fvk0:g} MPa"
    )
    values = [
        f"confidence_{known.knowledge.lower()}",
        age_rule(known.built),
        "masonry_damping",
        "leading_piers",
    ]
    values += ["old_bond"] * (building.given.masonry.fvk0 is None) + ["existing_q"] * (not known.q)
    values += ["jacketed_q", "mesh_strength", "jacket_yield_share"] * (len(states) - 1)
    write_inputs(
        document, building, existing.stack, strengths, "masonry.assessment_assumptions", [*values, *_LIMITS]
    )
    document.heading("masonry.scores", 1)
    rows: list[Row] = [
        [name, f"{score:g}"]
        for name, score in zip(document.listed("masonry.criteria"), known.scores, strict=True)
    ]
    damage = zip(document.listed("masonry.damage"), (known.damage.walls, known.damage.floors), strict=True)
    rows += [
        strong(["R1", f"{existing.indicators['r1']:g}"]),
        *([name, f"{score:g}"] for name, score in damage),
    ]
    document.table(
        document.listed("masonry.score_columns"),
        [*rows, strong(["R2", f"{existing.indicators['r2']:g}"])],
        (5,),
    )
    for state in states:
        _write_state(document, state)
    if model.members:
        write_quantities(document, model, None)
    return document


def _result(document: Document, state: State) -> str:
    x, y = state.r3()
    if not state.jacketing:
        return document.say("masonry.result", risk=state.risk_class, x=x, y=y, **state.indicators)
    return document.say(
        "masonry.result_jacketed",
        risk=state.risk_class,
        x=x,
        y=y,
        mesh=state.jacketing.mesh,
        thickness=state.jacketing.thickness,
    )


def _write_state(document: Document, state: State) -> None:
    building, jacketing = state.building, state.jacketing
    document.heading("masonry.strengthened" if jacketing else "masonry.existing", 1)
    if jacketing:
        document.text(
            "masonry.jackets_text",
            thickness=jacketing.thickness,
            mesh=jacketing.mesh,
            dowels=jacketing.dowels,
            concrete=building.rules.concrete.name,
        )
        if not state.is_whole:
            document.text("masonry.some_walls")
    coefficient = state.base_shear / state.stack.weight
    if state.known.base_shear and not jacketing:
        document.text("masonry.given_coefficient", cs=coefficient)
    else:
        beta = building.amplification(None if jacketing else state.period)
        document.text("masonry.coefficient", q=state.q, beta=beta, cs=coefficient)
        if not jacketing:
            document.text("masonry.period", period=state.period, tb=actions.corner_periods(building.site)[0])
    write_sharing(document, state.stack, state.shaken)
    document.heading("masonry.piers")
    document.bullets(document.listed("masonry.jacket_formulas" if jacketing else "masonry.existing_formulas"))
    for shaken, piers in state.rated.items():
        lever = document.say("masonry.lever", shear=shaken.shear / 1000, lever=state.lever(shaken) / 1000)
        document.title(document.say("masonry.storey", number=shaken.number + 1), lever)
        write_map(
            document,
            building,
            shaken,
            {own.pier: own.ratio for own in piers},
            class_limits("r3", building.rules),
        )
        leading = [own for axis in (0, 1) for own in state.leading(shaken, axis).piers]
        rows = (_pier_row(document, own, is_leading=own in leading) for own in piers)
        document.table(
            document.listed("masonry.rated_columns"),
            rows,
            (0.9, 0.4, 1.4, 0.9, 0.9, 0.9, 0.9, 0.9, 0.9, 2, 0.7),
            left=2,
        )
    _write_classes(document, state)


def _pier_row(document: Document, own: Rated, *, is_leading: bool) -> Row:
    pier, modes = (
        own.pier,
        ("jacket_bending", "jacket_shear", "") if own.is_jacketed else ("rocking", "sliding", "diagonal"),
    )
    capacities = {str(mode): fixed(force / 1000, 1) for mode, force in own.capacities.items()}
    return [
        Cell(pier.name, tone="strong" if is_leading else "plain"),
        "xy"[pier.axis],
        f"{pier.thickness:g} × {pier.length:g}",
        fixed(pier.axial / 1000, 1),
        fixed(pier.stress, 3),
        *(capacities.get(mode, "–") for mode in modes),
        fixed(own.shear / 1000, 1),
        document.say(f"masonry.mode_{own.mode}"),
        Cell(fixed(own.ratio, 2), tone="strong" if own.ratio >= 1 else "error"),
    ]


def _write_classes(document: Document, state: State) -> None:
    rules, rows = state.building.rules, list[Row]()
    for shaken in state.shaken:
        for axis, name in enumerate("xy"):
            piers = [own for own in state.rated[shaken] if own.pier.axis == axis]
            leading, weakest = state.leading(shaken, axis), min(piers, key=lambda own: own.ratio)
            sums = leading.capacity, leading.shear
            ratios = state.r3_in(shaken, axis, shear_alone=True), state.r3_in(shaken, axis)
            cells = *(fixed(own / 1000, 1) for own in sums), f"{weakest.pier.name}: {weakest.ratio:.2f}"
            rows.append([str(shaken.number + 1), name, *cells, *(fixed(own, 3) for own in ratios)])
    document.heading("masonry.classes")
    document.table(document.listed("masonry.r3_columns"), rows, left=2)
    rows = []
    for name, value in state.indicators.items():
        names = [f"{name}_class_{number}" for number in (2, 3, 4)]
        recalled = [
            own not in rules.overrides and rule_values()[own]["basis"] == "unverified" for own in names
        ]
        limits = (f"{rules[own]:g}{'*' * mark}" for own, mark in zip(names, recalled, strict=True))
        rows.append([name.upper(), fixed(value, 3 * (name == "r3")), *limits, risk_class(name, value, rules)])
    last = strong([document.say("masonry.risk_class"), *[""] * 4, state.risk_class])
    document.table(document.listed("masonry.class_columns"), [*rows, last], keep=True)
    document.text("masonry.classes_text")
