"""The front of the note: whether the building passes, what to confirm, and every finding."""

from collections import Counter
from collections.abc import Iterator, Sequence

from detailer.checks.placed import placed_proofs
from detailer.codes import actions
from detailer.designer.grid import Grid
from detailer.inputs.brief import Brief
from detailer.model.building import Finding, Model
from detailer.report.document import Cell, Document, Row, Tone, utilisation
from detailer.report.proofs import clause_name, governing, member_place, rule_name, with_unit
from detailer.resistance.proof import RULES
from detailer.schedule.heading import project_fields, term

_SEVERITIES = ("error", "warning", "unchecked")


def write_verdict(document: Document, model: Model, findings: Sequence[Finding], grid: Grid) -> None:
    fields: list[Row] = [
        [label, Cell(value, tone="strong")] for label, value in project_fields(model.project) if value
    ]
    document.table([], fields, (1, 5), left=2)
    counts, proofs = Counter[str](own.severity for own in findings), placed_proofs(model)
    tone: Tone = "error" if counts["error"] else "warning" if counts["unchecked"] else "good"
    tally = document.listed("tally", proofs=len(proofs), **{own: counts[own] for own in _SEVERITIES})
    document.box(document.say(f"verdict_{tone}"), tally, tone)
    document.box(document.say("confirm"), list(_to_confirm(document, grid.brief)), "warning")
    document.contents()
    document.heading("results", 1)
    document.heading("findings")
    document.text("findings_text" if findings else "no_findings")
    document.table(
        document.listed("finding_columns"), _findings(document, model, findings), (17, 36, 32, 95), 4
    )
    document.heading("highest")
    rows: list[Row] = []
    for proof in governing(proofs):
        rule, member = RULES[proof.rule], model.by_key.get(proof.member)
        who = f"{term(model.project, member.kind)} {member.name}" if member else document.say("building")
        rows.append(
            [
                who,
                rule_name(document, proof.rule),
                clause_name(document, rule.clause),
                with_unit(proof.demand, rule.unit),
                with_unit(proof.capacity, rule.unit),
                utilisation(proof.utilisation, proof.holds),
            ]
        )
    document.table(document.listed("highest_columns"), rows, (24, 58, 48, 20, 20, 10), left=3)


def _to_confirm(document: Document, brief: Brief) -> Iterator[str]:
    site, loads = brief.site_values, brief.loads
    if site.defaulted:
        values = "; ".join(document.say(f"site_{own}", value=getattr(site, own)) for own in site.defaulted)
        yield document.say("confirm_site", locality=site.locality, values=values)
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
    yield document.say("confirm_always")


def _findings(document: Document, model: Model, findings: Sequence[Finding]) -> Iterator[Row]:
    """Identical members have identical findings, which are said once with all their places."""
    places: dict[tuple[str, str, str, str], dict[str, list[str]]] = {}
    for own in sorted(findings, key=lambda own: _SEVERITIES.index(own.severity)):
        member = model.by_key.get(own.member)
        names = places.setdefault((own.severity, own.rule, own.clause, own.message), {})
        where = names.setdefault(member.name if member else document.say("building"), [])
        where += [member_place(member)] if member else []
    for (severity, rule, clause, message), names in places.items():
        yield [
            Cell(document.say(severity), tone="error" if severity == "error" else "warning"),
            Cell(document.wording.rule(rule) or rule, clause_name(document, clause)),
            Cell(", ".join(names), ", ".join(dict.fromkeys(own for at in names.values() for own in at))),
            message,
        ]
