"""From a frame's brief or design results to its model and its findings."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from detailer.checks import run as checks
from detailer.checks.placed import has_forces, placed_steel
from detailer.inputs.brief import Brief
from detailer.inputs.design import Design
from detailer.inputs.writer import design_text
from detailer.layout.building import lay_out
from detailer.model.building import Finding
from detailer.outcome import DESIGN, Outcome
from detailer.run import Run

if TYPE_CHECKING:
    from detailer.designer.closing import Detailed
    from detailer.drawing.kinds import Kind
    from detailer.report.document import Document


def work_out(given: Design | Brief, run: Run) -> Outcome:
    if isinstance(given, Design) and not given.lacks_bars:
        return _as_given(given, run)
    from detailer.designer.closing import detail

    unreported = [detailed := detail(given, run)]
    text, findings = design_text(detailed.design), detailed.findings

    def report() -> "Document | None":
        """Nothing after it needs the analysis or the checks' measures, which take much memory."""
        own = unreported.pop()
        document = _report(own) if own.sized or has_forces(own.model) else None
        placed_steel.cache_clear()
        return document

    return Outcome(detailed.model, lambda: findings, text, _kinds, report, {DESIGN: text.encode()})


def _as_given(design: Design, run: Run) -> Outcome:
    """It needs neither the designer nor, until its findings are asked for, the checks."""
    run.progress("Laying out the bars")
    model = lay_out(design, run.earlier, run.crew)

    def check() -> list[Finding]:
        run.progress("Checking")
        return checks.check_model(model)

    def report() -> "Document | None":
        if not has_forces(model):
            return None
        from detailer.designer.closing import Detailed

        return _report(Detailed(design, model, outcome.findings))

    outcome = Outcome(model, check, design_text(design), _kinds, report)
    return outcome


def _kinds() -> Sequence["Kind"]:
    from detailer.drawing.kinds import KINDS

    return KINDS


def _report(detailed: "Detailed") -> "Document":
    from detailer.report.frame import report_document

    return report_document(detailed)
