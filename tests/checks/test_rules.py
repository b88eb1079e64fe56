import subprocess
import sys
from dataclasses import replace

import pytest

from detailer.checks.clauses import CLAUSES
from detailer.checks.run import check_model
from detailer.codes.materials import STEELS
from detailer.model.building import Finding
from detailer.resistance.proof import RULES
from tests.checks import flat_cases, frames, loaded, parapet_cases
from tests.checks.breaking import with_rules
from tests.checks.cases import CASES

SOUND = [
    frames.bare,
    frames.high_ductility,
    frames.twelve_bars,
    frames.two_storeys,
    frames.shrinking,
    frames.lapped,
    frames.with_secondary,
    frames.with_stub,
    frames.with_slab,
]
NEED_FORCES = {rule for rule in CLAUSES if rule.startswith(("forces.", "building."))} - {
    case.rule for case in loaded.CASES
}


def as_rounded(figure):
    return pytest.approx(figure, rel=0.005, abs=0.5 * (figure > 10))


@pytest.mark.parametrize("frame", SOUND)
def test_a_sound_frame_has_no_error_and_only_the_warning_that_crossing_beams_bring(frame):
    found = check_model(replace(frame(), fire={"beam": 60, "column": 60, "slab": 60}))
    assert [own.message for own in found if own.severity == "error"] == []
    assert {own.rule for own in found if own.severity == "warning"} == {"beam.effective_depth"}
    unchecked = {own.rule for own in found if own.severity == "unchecked"}
    assert not unchecked & {"fire.rating", "fire.axis_distance", "beam.neutral_axis", "beam.anchorage"}


def test_the_rules_that_the_cases_leave_unchecked_are_checked_before_the_frame_is_broken():
    found = check_model(replace(frames.bare(), fire={"beam": 60, "column": 60}))
    assert not {own.rule for own in found} & {own.rule for own in CASES if own.severity == "unchecked"}


@pytest.mark.parametrize("case", CASES + parapet_cases.CASES, ids=lambda case: f"{case.rule}: {case.how}")
def test_a_broken_frame_is_caught(case, monkeypatch):
    if not case.rule.startswith(("bar.", "cover.")):  # theirs are the slow checks
        monkeypatch.setattr("detailer.checks.run.check_every_bar", lambda model, log: None)
    model = case.broken()
    caught = [own for own in check_model(model) if (own.rule, own.severity) == (case.rule, case.severity)]

    def agrees(finding):
        pairs = (finding.found, case.found), (finding.required, case.required)
        return all(expected is None or own == as_rounded(expected) for own, expected in pairs)

    assert any(map(agrees, caught)), [own.message for own in caught]
    for finding in caught:
        assert finding.clause == CLAUSES[case.rule]
        if finding.member:
            assert finding.member in model.by_key
            assert finding.place and finding.message.startswith(finding.place)
            assert finding.found is not None and finding.required is not None


def test_every_rule_that_can_fail_has_a_case():
    """The detailing of slabs and stairs has its own."""
    rules = {rule for rule in CLAUSES if rule in RULES or not rule.startswith(("slab.", "stair."))}
    cases = {case.rule for case in (*CASES, *loaded.CASES, *parapet_cases.CASES)}
    cases |= {case[0] for case in flat_cases.CASES}
    assert rules - NEED_FORCES - cases == {"parapet.not_detailed"}  # the designer says that one


def test_plain_bars_in_a_building_are_an_error():
    found = check_model(with_rules(frames.bare(), steel=STEELS["OB37"]))
    assert any(own.rule == "material.steel" and "hooks" in own.message for own in found)


def test_rules_that_need_forces_are_unchecked_once_each():
    found = check_model(replace(frames.with_slab(), fire={"beam": 60}))
    said = sorted((own.rule, own.severity) for own in found if own.rule in NEED_FORCES)
    assert said == [(rule, "unchecked") for rule in sorted(NEED_FORCES)]


def test_what_the_layout_could_not_do_comes_first_and_names_a_clause():
    model = frames.bare()
    unmet = Finding("error", "layout.lap", model.members[0].key, "No lap fits.")
    assert check_model(replace(model, findings=(unmet,)))[0] == replace(unmet, clause="P100-1 5.7.3")


def test_the_checker_imports_no_layout_code():
    code = (
        "import importlib, pkgutil, sys, detailer.checks as checks\n"
        "for module in pkgutil.walk_packages(checks.__path__, 'detailer.checks.'):\n"
        "    importlib.import_module(module.name)\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "detailer.checks.run" in loaded.split()
    assert "detailer.layout" not in loaded
