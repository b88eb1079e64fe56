import json
from pathlib import Path

import pytest

from detailer import InputError
from detailer.folder import RECORD, check_folder, write_set

FIRST = {"drawings/R01.dxf": b"one", "drawings/R02.dxf": b"two", "model.ifc": b"ifc", "schedule.csv": b"csv"}
SECOND = {"drawings/R01.dxf": b"ONE", "drawings/R03.dxf": b"new", "model.ifc": b"IFC", "schedule.csv": b"CSV"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != RECORD)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture
def out(tmp_path):
    write_set(tmp_path / "out", FIRST, "first")
    return tmp_path / "out"


@pytest.fixture
def hold_open(monkeypatch):
    """As Windows does, refuses to move or replace a file that a program has open."""
    held, replace = [], Path.replace

    def guarded(path, target):
        if path in held or target in held:
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", guarded)
    return held.append


def test_superseded_plates_go_and_the_users_files_stay(out):
    mine = {"drawings/R99.dxf": b"my detail", "notes.txt": b"my notes"}
    for name, content in mine.items():
        (out / name).write_bytes(content)
    assert write_set(out, SECOND, "second") == ()
    assert contents(out) == SECOND | mine


def test_a_superseded_plate_that_was_edited_stays_and_is_named(out):
    (out / "drawings/R02.dxf").write_bytes(b"edited")
    assert write_set(out, SECOND, "second") == (out / "drawings/R02.dxf",)
    assert contents(out) == SECOND | {"drawings/R02.dxf": b"edited"}


def test_a_partial_build_keeps_the_rest_and_names_it_once_the_design_changes(out):
    assert write_set(out, {"model.ifc": b"ifc"}, "first") == ()
    outdated = write_set(out, {"model.ifc": b"IFC"}, "second")
    assert [path.name for path in outdated] == ["R01.dxf", "R02.dxf", "schedule.csv"]
    assert contents(out) == FIRST | {"model.ifc": b"IFC"}
    write_set(out, SECOND, "second")
    assert contents(out) == SECOND


def test_a_file_held_open_is_named_and_the_previous_set_stays_whole(out, hold_open):
    record = (out / RECORD).read_bytes()
    hold_open(out / "schedule.csv")
    with pytest.raises(InputError, match=r"schedule\.csv: the file is open in another program"):
        write_set(out, SECOND, "second")
    assert contents(out) == FIRST
    assert (out / RECORD).read_bytes() == record


def test_a_file_that_does_not_change_may_stay_open(out, hold_open):
    hold_open(out / "drawings/R01.dxf")
    write_set(out, FIRST | {"model.ifc": b"IFC"}, "second")
    assert contents(out) == FIRST | {"model.ifc": b"IFC"}


def test_a_failure_among_the_last_files_puts_the_first_ones_back(out):
    (out / "checks.json").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        write_set(out, SECOND | {"checks.json": b"{}"}, "second")
    assert contents(out) == FIRST


@pytest.mark.parametrize("record", ["not JSON", "[]", "3", '{"drawings/R02.dxf": 1}'])
def test_without_a_sound_record_nothing_is_removed(out, record):
    (out / RECORD).write_text(record)
    write_set(out, SECOND, "second")
    assert contents(out) == FIRST | SECOND


def test_a_record_cannot_remove_a_file_outside_the_folder(out):
    (out.parent / "other.dxf").write_bytes(b"two")
    record = json.loads((out / RECORD).read_bytes())
    (out / RECORD).write_text(json.dumps({"drawings/../../other.dxf": record["drawings/R02.dxf"]}))
    write_set(out, SECOND, "second")
    assert (out.parent / "other.dxf").exists()


@pytest.mark.parametrize("name", ["model.ifc", "model.ifc/below"])
def test_a_file_cannot_be_the_output_folder(out, name):
    with pytest.raises(InputError, match="this is a file"):
        check_folder(out / name)
