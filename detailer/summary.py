"""What the terminal says at the end of a check or a build."""

from collections import Counter
from collections.abc import Iterator, Sequence

from detailer.results import SEVERITIES, BuildResult, Changes, CheckResult, ReportedFinding

Line = tuple[str, str]  # text and style

_STYLES = {"error": "red", "warning": "yellow", "unchecked": "cyan"}
_ERRORS_SHOWN = 20  # after a build; checks.json has them all
_NAMES_SHOWN = 5
_CHANGES_SHOWN = 20  # changes.txt has them all


def check_summary(result: CheckResult) -> Iterator[Line]:
    yield from _spelled_out(result.findings)
    yield _verdict(result)
    yield from ((own, "bold") for own in result.verdicts)


def build_summary(result: BuildResult) -> Iterator[Line]:
    errors = _spelled_out([finding for finding in result.findings if finding.severity == "error"])
    yield from errors[:_ERRORS_SHOWN]
    if len(errors) > _ERRORS_SHOWN:
        yield f"{len(errors) - _ERRORS_SHOWN} more kinds of error are in checks.json", _STYLES["error"]
    yield from _by_rule([finding for finding in result.findings if finding.severity != "error"])
    if any(finding.severity != "error" for finding in result.findings):
        yield "checks.json has each of these in full", ""
    yield _verdict(result)
    plates = f"{_counted(result.plates, 'plate')}, " if result.plates else ""
    yield from ((own, "bold") for own in result.verdicts)
    if result.concrete_m3:
        yield f"{plates}{result.steel_kg:,.0f} kg of steel, {result.concrete_m3:,.1f} m3 of concrete", ""
    names = dict.fromkeys(path.relative_to(result.folder).parts[0] for path in result.files)
    yield f"Written to {result.folder}: {', '.join(names)}", ""
    if result.outdated:
        outdated = _some([path.relative_to(result.folder).as_posix() for path in result.outdated])
        yield f"Out of date, from a build of other design results: {outdated}", _STYLES["warning"]
    if result.edited:
        edited = _some([path.relative_to(result.folder).as_posix() for path in result.edited])
        yield f"Edited by hand, and kept (--force replaces them): {edited}", _STYLES["warning"]
    if result.changes:
        yield from _changes(result.changes)


def _changes(changes: Changes) -> Iterator[Line]:
    kinds = {
        "Marks added": changes.added,
        "Marks removed": changes.removed,
        "Marks recounted": changes.recounted,
        "Plates to reissue": changes.reissue,
        "Plates to withdraw": changes.withdrawn,
    }
    lines = [(f"{kind}: {_some(names, _CHANGES_SHOWN)}", "") for kind, names in kinds.items() if names]
    yield from lines or [("No mark or plate has changed since the last build", "")]


def _spelled_out(findings: Sequence[ReportedFinding]) -> list[Line]:
    """Identical members have identical findings, which are said once with all their places."""
    places: dict[tuple[str, str, str, str], list[str]] = {}
    for finding in findings:
        basis = ", ".join(filter(None, (finding.rule, finding.clause)))
        same = finding.severity, finding.member, finding.message, basis
        places.setdefault(same, []).append(f"{finding.level} {finding.at}".strip())
    lines = []
    for (severity, member, message, basis), where in places.items():
        subject = f"{member} ({_some(where)})" if any(where) else member or "the building"
        lines.append((f"{severity}: {subject}: {message} [{basis}]", _STYLES[severity]))
    return lines


def _by_rule(findings: Sequence[ReportedFinding]) -> Iterator[Line]:
    members: dict[tuple[str, str], list[str]] = {}
    for finding in findings:
        members.setdefault((finding.severity, finding.rule), []).append(finding.member or "the building")
    for (severity, rule), names in members.items():
        count = f"{len(names)} " if len(names) > 1 else ""
        yield f"{severity}: {rule}, {count}in {_some(names)}", _STYLES[severity]


def _verdict(result: CheckResult) -> Line:
    counts = Counter[str](finding.severity for finding in result.findings)
    errors, warnings, unchecked = (counts[severity] for severity in SEVERITIES)
    tally = f"{_counted(errors, 'error')}, {_counted(warnings, 'warning')}, {unchecked} unchecked"
    return (
        (f"Checks passed: {tally}", "bold green")
        if result.passed
        else (f"Checks FAILED: {tally}", "bold red")
    )


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _some(names: Sequence[str], shown: int = _NAMES_SHOWN) -> str:
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - shown
    return ", ".join(distinct[:shown]) + (f" and {more} more" if more > 0 else "")
