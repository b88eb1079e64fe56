"""Threads and checks the chosen bars, and corrects the design where the placed steel fails."""

from collections.abc import Mapping
from dataclasses import dataclass

from detailer.checks.placed import placed_proofs
from detailer.checks.run import check_model
from detailer.designer.bars.choose import choose_bars
from detailer.designer.bars.task import kind_of, margin_of
from detailer.designer.entries import open_design
from detailer.designer.parapets import not_detailed
from detailer.designer.sizing import Failure, Sized, grow, parts_for, size_brief, size_frame
from detailer.inputs.brief import Brief
from detailer.inputs.design import Design
from detailer.layout.building import lay_out
from detailer.model.building import Finding, Model
from detailer.model.members import Column, Member, Parapet, Stair
from detailer.resistance.proof import RULES
from detailer.run import Run

_ROUNDS = 6
_IN_HAND = 1.04  # over what the placed steel fell short by


@dataclass(frozen=True, eq=False)
class Detailed:
    design: Design  # with every bar
    model: Model
    findings: list[Finding]
    sized: Sized | None = None  # from a brief

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]


def detail(given: Design | Brief, run: Run) -> Detailed:
    if isinstance(given, Design) and not given.lacks_bars:
        return _detailed(given, None, run)
    if isinstance(given, Brief):
        return _from_brief(given, run)
    tries, margins = list[Detailed](), dict[str, float]()
    while len(tries) < _ROUNDS:
        run.progress("Choosing the bars")
        design = choose_bars(given, margins).design
        if tries and design == tries[-1].design:
            break
        tries.append(_detailed(design, None, run))
        if (raised := _raised(margins, tries[-1].model)) == margins:
            break
        margins = raised
    return min(tries, key=lambda own: len(own.errors))


def _from_brief(brief: Brief, run: Run) -> Detailed:
    """Weak steel gets more bars. Anything else, such as a joint with no room, gets a larger section."""
    run.progress("Sizing and analysing the frame")
    sized, margins = size_brief(brief), dict[str, float]()
    grid, rules = sized.statics.skeleton.grid, sized.statics.skeleton.rules
    tries = [_detailed(sized.choice.design, sized, run)]
    while tries[-1].errors and len(tries) < _ROUNDS:
        run.progress("Correcting the design")
        last, raised = tries[-1], _raised(margins, tries[-1].model)
        unmended = [own for own in last.errors if not _wants_steel(own.rule)]
        if not unmended and (stronger := _stronger(sized, raised)):
            sized, margins = stronger, raised
        elif step := grow(
            sized.statics.skeleton.sizes,
            [_failure(own, last.model) for own in unmended or last.errors],
            grid,
            hopeless=False,
        ):
            # Other sizes group the members anew, so no entry keeps its own margin.
            margins = {kind_of(source): _IN_HAND for source in raised}
            sized = size_frame(grid, rules, step[1], (*sized.steps, step[0]), margins)
        elif unmended and (stronger := _stronger(sized, raised)):
            sized, margins = stronger, raised
        else:
            break
        tries.append(_detailed(sized.choice.design, sized, run))
    return min(tries, key=lambda own: len(own.errors))


def _stronger(sized: Sized, margins: Mapping[str, float]) -> Sized | None:
    """The same sections with more steel, if they have room for it."""
    choice = choose_bars(open_design(sized.statics), margins)
    is_better = choice.design != sized.choice.design and len(choice.shortfalls) <= len(
        sized.choice.shortfalls
    )
    return Sized(sized.statics, choice, sized.steps) if is_better else None


def _wants_steel(rule: str) -> bool:
    return rule in RULES and RULES[rule].remedy in ("bars", "links")


def _detailed(design: Design, sized: Sized | None, run: Run) -> Detailed:
    run.progress("Laying out the bars")
    model = lay_out(design, run.earlier, run.crew)
    run.progress("Checking")
    left_out = not_detailed(sized.statics.skeleton) if sized else []
    return Detailed(design, model, [*check_model(model), *left_out], sized)


def _raised(margins: Mapping[str, float], model: Model) -> dict[str, float]:
    """For the entries whose bars or links fell short."""
    raised = dict(margins)
    for proof in placed_proofs(model):
        if not proof.holds and _wants_steel(proof.rule):
            member = model.by_key[proof.member]
            lifts = (
                member.lifts[proof.part : proof.part + 1 + proof.rule.startswith("joint")]
                if isinstance(member, Column)
                else ()
            )
            for source in [lift.source for lift in lifts] or [member.source]:
                wanted = margin_of(source, margins) * min(proof.utilisation, 1.3) * _IN_HAND
                raised[source] = round(max(raised.get(source, 1), wanted), 3)
    return raised


def _failure(error: Finding, model: Model) -> Failure:
    member: Member | None = model.by_key.get(error.member)
    if isinstance(member, Stair):
        # The flight was sized already, so it is the beam's bars that have pushed its own out of place.
        return Failure(error.message, (*parts_for("beam_depth", model.by_key[member.head_beam])[:1], "waist"))
    if isinstance(member, Parapet) and error.rule.startswith("layout."):
        return Failure(error.message, parts_for("beam_width", model.by_key[member.beams[0]])[:1])
    if error.rule in RULES:
        return Failure(error.message, parts_for(RULES[error.rule].remedy, member), error.rule)
    in_joint = error.rule.startswith(("joint.", "layout.anchorage", "beam.anchorage"))
    return Failure(error.message, parts_for("column" if in_joint else "beam_width", member))
