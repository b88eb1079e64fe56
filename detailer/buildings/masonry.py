"""From a masonry building to its model, its findings and its results."""

from collections.abc import Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from detailer.errors import InputError, Problem
from detailer.inputs.masonry.assessment import AssessmentEntry
from detailer.inputs.masonry.building import Masonry
from detailer.inputs.masonry.piers import read_piers
from detailer.masonry.assessment import State, assessment_json, strengthened
from detailer.masonry.building import Building
from detailer.masonry.confining import design_walls
from detailer.masonry.design import Designed
from detailer.masonry.findings import assessment_findings, design_findings
from detailer.masonry.piers import stack_of_table, stack_of_walls
from detailer.masonry.storeys import Stack
from detailer.masonry.walls import set_out_walls
from detailer.model.masonry import Jacketing
from detailer.outcome import Outcome
from detailer.run import Run

if TYPE_CHECKING:
    from detailer.drawing.kinds import Kind
    from detailer.report.document import Document


def work_out(given: Masonry, folder: Path, run: Run) -> Outcome:
    """A table of piers is looked for from `folder`."""
    run.progress("Finding the piers and their loads")
    building = Building(given, plan := set_out_walls(given) if given.walls else None)
    rows = [] if plan else read_piers(folder / given.plan.piers.replace("\\", "/"))
    basis = f"{given!r} {rows!r}"
    if given.assessment:
        stack = stack_of_walls(building, plan) if plan else stack_of_table(building, rows)
        return _assessed(building, given.assessment, stack, basis, run)
    assert given.design
    if plan:
        return _designed(design_walls(building, plan, given.design), basis, run)
    if given.design.system == "confined":
        fix = 'Give [[walls]], or system = "unreinforced"'
        raise InputError(
            Problem("design.system", "a table of piers does not say where tie-columns stand", fix)
        )
    return _designed(Designed(building, given.design, stack_of_table(building, rows), ()), basis, run)


def _designed(designed: Designed, basis: str, run: Run) -> Outcome:
    building = designed.building
    model, findings = building.bare_model(), list(design_findings(designed))
    if building.plan:
        from detailer.checks.confined.run import check_confined
        from detailer.layout.confined.building import lay_out_confined

        run.progress("Laying out the bars")
        model = lay_out_confined(building, designed.ties, run.earlier)
        run.progress("Checking")
        findings += check_confined(model)

    def report() -> "Document":
        from detailer.report.masonry.design import design_document

        return design_document(designed, model, findings)

    return Outcome(model, lambda: findings, basis, lambda: _kinds("confined"), report)


def _assessed(
    building: Building,
    known: AssessmentEntry,
    stack: Stack,
    basis: str,
    run: Run,
) -> Outcome:
    states, asked = [State(building, known, stack)], building.given.strengthening
    states += [strengthened(states[0], asked, partial(_fits, building))] if asked else []
    model, findings = building.bare_model(), list(assessment_findings(states))
    if building.plan and (jacketing := states[-1].jacketing):
        from detailer.checks.jackets.run import check_jackets
        from detailer.layout.jackets.building import lay_out_jackets

        run.progress("Laying out the jackets")
        model = lay_out_jackets(building, jacketing, run.earlier)
        run.progress("Checking")
        findings += check_jackets(model)

    def report() -> "Document":
        from detailer.report.masonry.assessment import assessment_document

        return assessment_document(states, model, findings)

    files = {"assessment.json": assessment_json(states)}
    return Outcome(
        model, lambda: findings, basis, lambda: _kinds("jackets"), report, files, tuple(map(_verdict, states))
    )


def _fits(building: Building, jacketing: Jacketing) -> bool:
    from detailer.layout.jackets.building import section_of

    try:
        section_of(building, jacketing).refuse_what_cannot_be_built()
    except InputError:
        return False
    return True


def _verdict(state: State) -> str:
    x, y = state.r3()
    subject = "Strengthened" if state.jacketing else "As it stands"
    return f"{subject}: risk class {state.risk_class}; R3 is {x:.2f} along x and {y:.2f} along y"


def _kinds(package: str) -> Sequence["Kind"]:
    return import_module(f"detailer.drawing.{package}").KINDS
