"""Design results whose bars are chosen and not yet placed."""

from detailer.checks.log import Log
from detailer.checks.proofs import report_proofs
from detailer.designer.bars.choose import Choice, choose_bars
from detailer.designer.bars.nominal import NominalSteel, in_one_layer
from detailer.designer.closing import Detailed
from detailer.designer.parapets import not_detailed
from detailer.designer.sizing import size_brief
from detailer.inputs.brief import Brief
from detailer.inputs.design import Design
from detailer.model.building import Finding, Model
from detailer.model.members import Beam, Column, Parapet
from detailer.resistance.building import member_proofs, proofs_of
from detailer.resistance.proof import RULES
from detailer.resistance.setting import Setting

_THICKEST_EASY_TIE, _EASY_IN_SECOND_LAYER = 12, 1  # mm, and bars: found by threading random briefs
_NOT_THREADED = Finding(
    "unchecked",
    "design.threading",
    "",
    "The bars are not placed yet: they are proved at their nominal depth, and no detailing rule is checked. "
    "A build checks all. If it finds no room for some, design again with --thread to make room.",
)


def draft(given: Design | Brief) -> Detailed:
    """Its model is the concrete alone."""
    if isinstance(given, Design):
        return _drafted(choose_bars(given, {}), [], is_frame_proved=False)
    sized = size_brief(given)
    others = (own for own in sized.failures if own.rule and own.rule not in RULES)
    findings = [Finding("error", own.rule, "", _sentence(own.reason)) for own in others]
    findings += not_detailed(sized.statics.skeleton)
    return _drafted(sized.choice, findings, is_frame_proved=not sized.failures)


def is_crowded(model: Model) -> bool:
    """Whether threading is likely to correct these bars."""
    ties = (lift.ties.critical.diameter for column in model.all(Column) for lift in column.lifts)
    deeper = (
        len(bars.diameters) - in_one_layer(beam, max(bars.diameters))
        for beam in model.all(Beam)
        for bars in (*(own.top for own in beam.supports), *(own.bottom for own in beam.spans))
    )
    return max(ties, default=0) > _THICKEST_EASY_TIE or max(deeper, default=0) > _EASY_IN_SECOND_LAYER


def _drafted(choice: Choice, findings: list[Finding], *, is_frame_proved: bool) -> Detailed:
    short = [
        Finding("error" if own.breaks_rule else "warning", "design.bars", own.member, _sentence(own.reason))
        for own in choice.shortfalls
    ]
    unproved = _unproved(choice.formwork, is_frame_proved=is_frame_proved)
    return Detailed(choice.design, choice.formwork, [*unproved, *short, *findings, _NOT_THREADED])


def _unproved(model: Model, *, is_frame_proved: bool) -> list[Finding]:
    """Sizing proves only the first of like members, and no parapet."""
    setting, steel, log = Setting(model), NominalSteel(model.rules), Log(model.rules)
    if is_frame_proved:
        proofs = [proof for wall in model.all(Parapet) for proof in member_proofs(wall, setting, steel)]
    else:
        proofs = proofs_of(setting, steel)
    report_proofs(model, proofs, log)
    return log.findings()


def _sentence(reason: str) -> str:
    return f"{reason[0].upper()}{reason[1:]}."
