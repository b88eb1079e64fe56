"""The front of the note: whether the building passes, what to confirm, and every finding."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from detailer.checks.placed import placed_proofs
from detailer.codes import actions
from detailer.codes.sites import MAPPED
from detailer.designer.statics import Statics
from detailer.inputs.brief import Brief
from detailer.model.building import Finding, Model
from detailer.report.document import Cell, Document, Row, Tone, name_order, utilisation
from detailer.report.proofs import (
    clause_name,
    governing,
    hardest,
    member_place,
    place_name,
    rule_name,
    with_unit,
)
from detailer.resistance.proof import RULES, Proof
from detailer.schedule.heading import project_fields, term

_SEVERITIES = ("error", "warning", "unchecked")


def write_verdict(
    document: Document, model: Model, findings: Sequence[Finding], statics: Statics | None
) -> None:
    counts, proofs = Counter[str](own.severity for own in findings), placed_proofs(model)
    fails = counts["error"] or any(not own.holds and RULES[own.rule].severity == "error" for own in proofs)
    tone: Tone = "error" if fails else "warning" if counts["unchecked"] else "good"
    tally = document.listed("tally", proofs=len(proofs), **{own: counts[own] for own in _SEVERITIES})
    if proofs:
        proof = hardest(proofs)
        ratio, name = utilisation(proof.utilisation, proof.holds).text, rule_name(document, proof.rule)
        tally.insert(
            -1,
            document.say(
                "hardest", ratio=ratio, member=_who(document, model, proof), rule=name[:1].lower() + name[1:]
            ),
        )
    if failed := _names(document, model, [own for own in findings if own.severity == "error"]):
        tally.insert(1, document.say("failed", members=failed))
    document.box(document.say(f"verdict_{tone}"), tally, tone)
    write_project(document, model)
    asked = (
        _to_confirm(document, statics.skeleton.grid.brief) if statics else [document.say("confirm_forces")]
    )
    document.box(document.say("confirm"), [*asked, document.say("confirm_always")], "warning")
    document.contents()
    document.heading("results", 1)
    write_findings(document, model, findings)
    document.heading("highest")
    rows: list[Row] = []
    for proof in governing(proofs):
        rule = RULES[proof.rule]
        rows.append(
            [
                _who(document, model, proof),
                rule_name(document, proof.rule),
                clause_name(document, rule.clause),
                with_unit(proof.demand, rule.unit),
                with_unit(proof.capacity, rule.unit),
                utilisation(proof.utilisation, proof.holds),
            ]
        )
    document.table(document.listed("highest_columns"), rows, (24, 62, 48, 18, 18, 10), left=3)
    document.heading("reading")
    document.bullets(document.listed("reading_list"))


def write_project(document: Document, model: Model) -> None:
    fields = ((label, Cell(value, tone="strong")) for label, value in project_fields(model.project) if value)
    document.table([], fields, (1, 5), left=2)


def write_findings(document: Document, model: Model, findings: Sequence[Finding]) -> None:
    document.heading("findings")
    document.text("findings_text" if findings else "no_findings")
    rows = _findings(document, model, findings)
    document.table(document.listed("finding_columns"), rows, (18, 40, 28, 94), 4)


def _who(document: Document, model: Model, proof: Proof) -> str:
    member = model.by_key.get(proof.member)
    return f"{term(model.project, member.kind)} {member.name}" if member else document.say("building")


def _to_confirm(document: Document, brief: Brief) -> Iterator[str]:
    site, loads = brief.site_values, brief.loads
    if site.defaulted:
        values = document.site_values(site, site.defaulted)
        yield document.say("confirm_site", locality=site.locality, values=values)
    if given := [own for own in MAPPED if own not in site.defaulted]:
        values = document.site_values(site, given)
        yield document.say("confirm_given", values=values)
    classes = [own for own in ("terrain", "importance") if own not in brief.site.model_fields_set]
    assumed = [document.say(f"site_{own}", value=getattr(site, own)) for own in classes]
    assumed += [document.say(f"load_{own}", value=getattr(loads, own)) for own in loads.defaulted]
    if assumed:
        yield document.say("confirm_defaults", values="; ".join(assumed))
    # Partitions have their allowance anyway, and a parapet of no height weighs nothing.
    unused = {"partition"} | (set() if brief.plan.parapet else {"parapet"})
    if missing := [own for own in brief.buildups.left_out if own not in unused]:
        yield document.say("confirm_buildups", names=", ".join(document.say(own).lower() for own in missing))
    if brief.structure.ductility == "DCM" and site.ag >= (limit := actions.value("dch_from_ag", brief.rules)):
        yield document.say("confirm_ductility", ag=site.ag, limit=limit)


def _names(document: Document, model: Model, findings: Sequence[Finding]) -> str:
    """A masonry wall is no member, and a finding has its name."""
    members = {own.member: model.by_key.get(own.member) for own in findings}
    names = {own.name if own else key or document.say("building") for key, own in members.items()}
    return ", ".join(sorted(names, key=name_order))


def _findings(document: Document, model: Model, findings: Sequence[Finding]) -> Iterator[Row]:
    """A row for each rule. Every error is quoted; of the others, the worst of each kind."""
    by_rule: dict[tuple[str, str, str], list[Finding]] = {}
    for own in sorted(findings, key=lambda own: _SEVERITIES.index(own.severity)):
        by_rule.setdefault((own.severity, own.rule, own.clause), []).append(own)
    for (severity, rule, clause), group in by_rule.items():
        kinds: dict[str, list[Finding]] = {}
        for own in group:
            kinds.setdefault(own.message if severity == "error" else _gist(own), []).append(own)
        for number, alike in enumerate(kinds.values()):
            worst = max(alike, key=_excess)
            member = model.by_key.get(worst.member)
            where = f"{member.name} ({member_place(document, member)}). " if member else ""
            others = document.say("others", count=len(alike) - 1) if len(alike) > 1 else ""
            named = Cell(document.wording.rule(rule) or rule, clause_name(document, clause))
            yield [
                Cell(document.say(severity), tone="error" if severity == "error" else "warning"),
                Cell(named.text) if number else named,
                _names(document, model, alike),
                Cell(where + _message(document, model, worst), others),
            ]


def _message(document: Document, model: Model, finding: Finding) -> str:
    said = document.wording.warning(finding.severity, finding.rule, finding.found, finding.required)
    if said and finding.place:
        place = place_name(document, finding.place, model)
        return f"{place[0].upper()}{place[1:]}. {said}"
    return said or finding.message


def _gist(finding: Finding) -> str:
    """How its message begins, without the place and the figures."""
    words = finding.message.removeprefix(finding.place).split()
    return " ".join([own for own in words if not re.search(r"[\d:]", own)][:6])


def _excess(finding: Finding) -> float:
    low, high = sorted(abs(own or 0) for own in (finding.found, finding.required))
    return (high - low) / (high or 1)
