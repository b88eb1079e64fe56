"""Design results whose bars are chosen and not yet placed."""

from detailer.designer.bars.choose import choose_bars
from detailer.designer.closing import Detailed
from detailer.designer.grid import Grid
from detailer.designer.sizes import first_sizes
from detailer.designer.sizing import failures_of, size_frame
from detailer.inputs.brief import Brief
from detailer.inputs.design import Design
from detailer.inputs.resolved import rules_of
from detailer.model.building import Finding

_NOT_THREADED = (
    "The bars were not threaded: they are proved at their nominal depth, and no detailing rule is checked. "
    "A build of these design results checks all, and may ask for more steel or a larger section."
)


def draft(given: Design | Brief) -> Detailed:
    """Its model is the concrete alone."""
    if isinstance(given, Brief):
        grid, rules = Grid(given), rules_of(given.structure, given.rules)
        sized = size_frame(grid, rules, first_sizes(grid, rules))
        choice, failures = sized.choice, sized.failures
    else:
        choice = choose_bars(given, {})
        failures = tuple(failures_of(choice))
    findings = [
        Finding("error" if own.fatal else "warning", own.rule or "design.bars", "", own.reason)
        for own in failures
    ]
    return Detailed(
        choice.design,
        choice.formwork,
        [*findings, Finding("unchecked", "design.threading", "", _NOT_THREADED)],
    )
