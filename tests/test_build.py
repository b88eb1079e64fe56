import csv
import json
import subprocess
import sys
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import detailer
from detailer import pipeline
from detailer.model.building import Finding
from tests.buildings import small_frame
from tests.layout.frames import row as one_beam


def saved(folder, data):
    (folder / "frame.json").write_text(json.dumps(data), encoding="utf-8")
    return folder / "frame.json"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def source(tmp_path):
    return saved(tmp_path, one_beam([0, 5000]))


def test_a_build_writes_the_whole_set_and_its_totals_agree_with_the_schedule(source, tmp_path):
    out = tmp_path / "new" / "planșe"
    result = detailer.build(str(source), str(out))
    names = {path.name for path in result.files}
    assert names >= {
        "drawings.pdf",
        "model.ifc",
        "schedule.csv",
        "schedule.xlsx",
        "schedule.pdf",
        "totals.csv",
    }
    assert all(path.stat().st_size for path in result.files)
    assert result.plates == len(list((out / "drawings").glob("*.dxf"))) > 0
    assert json.loads((out / "checks.json").read_bytes())["passed"] is result.passed is True
    rows = list(csv.DictReader((out / "schedule.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert sum(float(row["mass_kg"]) for row in rows) == pytest.approx(result.steel_kg, rel=1e-3)
    assert all(list((out / "drawings").glob(f"{row['sheet']}-*.dxf")) for row in rows)


@pytest.mark.parametrize(
    ("only", "names"),
    [
        ("IFC, report", ["model.ifc", "checks.json", "register.json"]),
        (["report"], ["checks.json", "register.json"]),
    ],
)
def test_only_writes_what_is_asked_for_and_the_checks(source, tmp_path, only, names):
    result = detailer.build(source, tmp_path / "out", only=only)
    assert [path.name for path in result.files] == names
    assert sorted(path.name for path in (tmp_path / "out").glob("[!.]*")) == sorted(names)


def test_checks_json_names_members_as_the_plates_do(source, tmp_path, monkeypatch):
    members = []

    def check_model(model):
        members.append(model.members[-1])
        finding = Finding("unchecked", "shear", "", "No forces are given.", required=float("inf"))
        return [finding, replace(finding, severity="error", member=members[0].key, found=1 / 3, clause="8.2")]

    monkeypatch.setattr("detailer.checks.run.check_model", check_model)
    assert not detailer.build(source, tmp_path / "out", only="report").passed
    checks = json.loads((tmp_path / "out" / "checks.json").read_bytes())
    assert checks["passed"] is False
    error, unchecked = checks["findings"]
    assert error == {
        "severity": "error",
        "rule": "shear",
        "member": members[0].name,
        "message": "No forces are given.",
        "level": members[0].level,
        "at": members[0].place,
        "clause": "8.2",
        "place": "",
        "found": 0.333333,
        "required": None,
    }
    assert (unchecked["severity"], unchecked["member"]) == ("unchecked", "")


def test_a_fault_of_geometry_names_the_file_and_writes_nothing(tmp_path):
    data = small_frame()
    data["beams"][0]["bottom"] = "30Ø32"
    source = saved(tmp_path, data)
    with pytest.raises(detailer.InputError) as caught:
        detailer.build(source, tmp_path / "out")
    assert str(caught.value).startswith(f"{source}: beams[0]")
    assert not (tmp_path / "out").exists()


def test_a_build_that_fails_midway_leaves_the_previous_set_whole(source, tmp_path, monkeypatch):
    detailer.build(source, tmp_path / "out", only="ifc")
    before = contents(tmp_path / "out")
    monkeypatch.setattr("detailer.ifc.writer.ifc_bytes", lambda model: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        detailer.build(source, tmp_path / "out", only="ifc")
    assert contents(tmp_path / "out") == before


def test_the_package_and_its_commands_load_no_heavy_library():
    heavy = {"numpy", "shapely", "pydantic", "ezdxf", "ifcopenshell", "typst"}
    code = "import sys, detailer.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert heavy & set(loaded.split()) == set()


def test_the_exports_are_the_pipelines_functions():
    assert (detailer.build, detailer.check) == (pipeline.build, pipeline.check)
    assert not hasattr(detailer, "lay_out")


def test_a_broken_rule_reaches_checks_json_and_the_schedule(tmp_path):
    data = one_beam([0, 5000], stirrups="Ø8/150")
    assert not detailer.build(saved(tmp_path, data), tmp_path / "out", only="schedule").passed
    finding = json.loads((tmp_path / "out" / "checks.json").read_bytes())["findings"][0]
    assert (finding["rule"], finding["clause"]) == ("beam.critical_hoops", "P100-1 eq. 5.40, 5.21")
    assert (finding["level"], finding["at"], finding["place"]) == ("L1", "1/A–2/A", "span 1/A–2/A, at 1/A")
    assert (finding["found"], finding["required"]) == (pytest.approx(150, abs=2), 8 * 14)
    top_rows = load_workbook(tmp_path / "out" / "schedule.xlsx").worksheets[0].iter_rows(max_row=6)
    warnings = [cell.value for row in top_rows for cell in row if "checks.json" in str(cell.value)]
    assert finding["member"] in warnings[0]
