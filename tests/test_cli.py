import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

import detailer
from detailer.cli import app
from detailer.inputs.reader import parse_masonry
from detailer.model.building import Finding
from detailer.starter import MASONRY
from tests.buildings import small_frame
from tests.layout.frames import row


def run(*arguments):
    return CliRunner().invoke(app, arguments)


def save(data):
    Path("frame.json").write_text(json.dumps(data), encoding="utf-8")


@pytest.fixture(autouse=True)
def in_a_folder_with_a_frame(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(row([0, 5000]))


@pytest.fixture
def failing_checks(monkeypatch):
    def check_model(model):
        key = model.members[0].key
        warnings = [Finding("warning", "bar.spacing", key, f"Gap {n} is wide.") for n in range(3)]
        return [*warnings, Finding("error", "bar.clash", key, "No room at [/red] :smile: [bold]2/A.")]

    monkeypatch.setattr("detailer.checks.run.check_model", check_model)


def test_a_sound_build_exits_0_with_a_summary():
    result = run("build", "frame.json", "-o", "set", "--only", "ifc")
    assert result.exit_code == 0
    assert "Checks passed: 0 errors" in result.stdout
    assert "kg of steel" in result.stdout
    assert "Written to set: model.ifc, checks.json" in result.stdout


def test_a_failed_check_exits_1_with_errors_spelled_out_and_the_rest_grouped(failing_checks):
    result = run("build", "frame.json", "-o", "set", "--only", "report")
    assert result.exit_code == 1
    assert "No room at [/red] :smile: [bold]2/A." in result.stdout
    assert "warning: bar.spacing, 3 in " in result.stdout
    assert "Gap 1" not in result.stdout
    assert "Checks FAILED: 1 error, 3 warnings, 0 unchecked" in result.stdout
    assert Path("set/checks.json").exists()


def test_check_prints_every_finding_and_writes_nothing(failing_checks):
    result = run("check", "frame.json")
    assert result.exit_code == 1
    assert all(f"Gap {n} is wide." in result.stdout for n in range(3))
    assert [path.name for path in Path().iterdir()] == ["frame.json"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["build", "absent.json", "-o", "set"], "absent.json: there is no such file"),
        (["check", "."], "this is a folder"),
        (["build", "frame.json", "-o", "set", "--only", "dxf,dwg"], 'no output is named "dwg"'),
        (["build", "frame.json", "-o", "frame.json"], "a folder is needed"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(arguments, words):
    result = run(*arguments)
    assert result.exit_code == 2
    assert words in result.stderr
    assert [path.name for path in Path().iterdir()] == ["frame.json"]


def test_a_fault_of_our_own_is_not_mistaken_for_a_failed_check(monkeypatch):
    monkeypatch.setattr("detailer.buildings.frames.lay_out", lambda *given: 1 / 0)
    result = run("build", "frame.json", "-o", "set")
    assert result.exit_code == 3
    assert "ZeroDivisionError" in result.stderr
    assert not Path("set").exists()


def test_messages_survive_a_terminal_that_lacks_romanian_letters():
    save(small_frame() | {"planșee": []})
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONPATH": str(Path(__file__).parents[1])}
    command = [sys.executable, "-m", "detailer", "check", "frame.json"]
    result = subprocess.run(command, capture_output=True, env=environment)
    assert result.returncode == 2
    assert rb"frame.json: plan\u0219ee: unknown key" in result.stderr


def test_schema_prints_json_schema_with_the_files_own_key_names():
    schema = json.loads(run("schema").stdout)
    assert schema["required"] == ["format", "structure", "grid", "levels"]
    assert "from" in schema["$defs"]["ColumnEntry"]["required"]


def test_schema_takes_one_format():
    assert "walls" in json.loads(run("schema", "--masonry").stdout)["properties"]
    assert run("schema", "--masonry", "--brief").exit_code == 2


def test_the_masonry_starter_passes_and_is_never_overwritten():
    assert run("init", "--masonry").exit_code == 0
    assert run("check", "building.toml").exit_code == 0
    assert "exists already" in run("init").stderr


def test_the_masonry_starter_is_an_existing_house_once_its_comments_are_followed():
    text = re.sub(r"(?m)^\[design\].*\n.*", "", MASONRY)
    house = parse_masonry(tomllib.loads(re.sub(r"(?m)^# (?=\[|\w+ = )", "", text)))
    assert (house.assessment.built, house.strengthening.thickness, house.site.ag) == (1962, 60, 0.2)


def test_version_is_printed():
    assert run("--version").stdout == f"detailer {detailer.__version__}\n"


def test_check_names_the_member_the_place_both_figures_and_the_clause():
    save(row([0, 5000], bars="8Ø14"))  # 1232 mm² in 450 × 450
    result = run("check", "frame.json")
    line = next(line for line in result.stdout.splitlines() if "column.steel_ratio" in line)
    assert result.exit_code == 1
    assert line.startswith("error: S1 (base 1/A")
    assert "storey base to L1: the steel ratio is 0.608 %, under the 0.8 % required" in line
    assert line.endswith("[column.steel_ratio, P100-1 5.4.4.2.2, 5.3.4.2.2]")
