import csv
import json
import shutil

import ezdxf
import ifcopenshell
import pytest

import detailer
from detailer import Changes
from tests.buildings import beam, small_frame

CHANGED, HEAVIER = "2/A–2/B", "2Ø14+1Ø16"


def frame(revision="", **middle):
    """With the middle cross beam in an entry of its own."""
    data = small_frame(slabs=[])
    data["project"]["revision"] = revision
    data["beams"][1]["lines"].remove(["2/A", "2/B"])
    data["beams"].insert(1, beam("GT", [["2/A", "2/B"]], 300, 450, **middle))
    return data


def built(out, data, only="dxf,ifc,schedule", **options):
    source = out.with_name("frame.json")
    source.write_text(json.dumps(data), encoding="utf-8")
    return detailer.build(source, out, only=only, **options)


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def rows(out):
    return list(csv.DictReader((out / "schedule.csv").read_text(encoding="utf-8-sig").splitlines()))


def shapes(out):
    keys = "steel", "diameter_mm", "length_mm", "cut_mm", "shape", *"abcde"
    return {row["mark"]: tuple(row[key] for key in keys) for row in rows(out)}


def bars_by_host(out):
    hosts = {}
    for relation in (model := ifcopenshell.open(out / "model.ifc")).by_type("IfcRelAssignsToProduct"):
        host = relation.RelatingProduct
        bars = {(own.GlobalId, own.Tag) for own in relation.RelatedObjects if own.is_a("IfcReinforcingBar")}
        hosts[host.GlobalId] = f"{host.Name} {host.Description}", bars
    del model
    return hosts


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    """Work is remembered by the folder's path, so the builds that share this one are quicker."""
    return tmp_path_factory.mktemp("desk") / "out"


def restored(saved, desk):
    shutil.rmtree(desk)
    return shutil.copytree(saved, desk)


@pytest.fixture(scope="module")
def first(desk, tmp_path_factory):
    assert built(desk, frame()).changes is None
    return shutil.copytree(desk, tmp_path_factory.mktemp("first") / "out")


@pytest.fixture(scope="module")
def second(first, desk, tmp_path_factory):
    result = built(restored(first, desk), frame(bottom=HEAVIER))
    return shutil.copytree(desk, tmp_path_factory.mktemp("second") / "out"), result


@pytest.fixture
def out(first, desk):
    return restored(first, desk)


def test_building_the_same_again_changes_no_byte(first, tmp_path):
    out = shutil.copytree(first, tmp_path / "out")  # where nothing is remembered
    assert built(out, frame()).changes == Changes()
    assert contents(out) == contents(first)


def test_one_beam_changed_leaves_the_marks_names_and_guids_of_the_rest(first, second):
    before, after = bars_by_host(first), bars_by_host(second[0])
    assert before.keys() == after.keys()
    different = [host for host in before if before[host] != after[host]]
    assert [CHANGED in before[host][0] for host in different] == [True]
    assert {row["member"] for row in rows(second[0])} == {row["member"] for row in rows(first)} | {"GT2"}
    old, new = shapes(first), shapes(second[0])
    assert all(old[mark] == new[mark] for mark in old.keys() & new.keys())


def test_only_the_plates_that_show_the_change_differ_and_they_are_those_to_reissue(first, second):
    out, result = second
    before, after = contents(first / "drawings"), contents(out / "drawings")
    different = sorted(name for name in after if before.get(name) != after[name])
    assert [name.split("-")[0] for name in different] == sorted(result.changes.reissue)
    kinds = {name.split("-", 1)[1].rsplit("-", 1)[0] for name in different}
    assert "beams" in kinds
    assert not kinds & {"base", "columns"}
    assert before.keys() <= after.keys()


def test_the_changes_are_those_between_the_two_schedules(first, second):
    out, result = second
    old, new = (dict.fromkeys(shapes(own), 0) for own in (first, out))
    for counts, folder in ((old, first), (new, out)):
        for row in rows(folder):
            counts[row["mark"]] += int(row["count"])
    assert set(result.changes.added) == new.keys() - old.keys() != set()
    assert set(result.changes.removed) == old.keys() - new.keys()
    assert set(result.changes.recounted) == {
        mark for mark in old.keys() & new.keys() if old[mark] != new[mark]
    }
    text = (out / "changes.txt").read_text(encoding="utf-8-sig")
    assert "Ø16" in text
    assert "count 0 → 1" in text
    assert all(f"  {number}  " in text for number in result.changes.reissue)


def test_a_retired_mark_waits_for_its_own_shape(second, desk):
    out = restored(second[0], desk)
    retired = second[1].changes.added
    third = built(out, frame(bottom="2Ø14+1Ø18"), only="ifc").changes
    assert set(retired) <= set(third.removed)
    assert min(map(int, third.added)) > max(map(int, retired))
    assert set(retired) <= set(built(out, frame(bottom=HEAVIER), only="ifc").changes.added)


def test_a_changed_member_leaves_its_name_to_those_that_are_as_they_were(out, first):
    data = frame()
    data["beams"][0]["lines"].pop(0)
    data["beams"].insert(0, beam("GL", [["1/A", "2/A", "3/A"]], 300, 500, bottom=HEAVIER))
    built(out, data, only="ifc")
    names = {name for name, _ in bars_by_host(out).values() if name.startswith("GL")}
    assert {(name.split()[0], "1/A" in name) for name in names} == {("GL1", False), ("GL2", True)}


@pytest.mark.wide
def test_fresh_gives_what_a_new_folder_gives(second, tmp_path):
    out = shutil.copytree(second[0], tmp_path / "out")
    assert built(out, frame(bottom=HEAVIER), fresh=True).changes is None
    built(tmp_path / "new", frame(bottom=HEAVIER))
    assert contents(out) == contents(tmp_path / "new")


@pytest.mark.wide
def test_a_revision_is_stamped_everywhere_and_its_changes_add_up_over_builds(out):
    assert built(out, frame("B")).changes == Changes()
    assert {row["revision"] for row in rows(out)} == {"B"}
    assert (plates := list((out / "drawings").glob("*.dxf")))
    for plate in plates:
        inserts = ezdxf.readfile(plate).modelspace().query("INSERT")
        assert [own.get_attrib_text("REVISION") for own in inserts if own.has_attrib("REVISION")] == ["B"]
    built(out, frame("B", bottom=HEAVIER), only="ifc")
    built(out, frame("B", bottom=HEAVIER, stirrups="Ø8/100"), only="ifc")
    whole, last = (out / "changes.txt").read_text(encoding="utf-8-sig").split("Since the build before")
    assert "Since the issue with no revision" in whole
    assert "count 0 → 1" in whole
    assert "count 0 → 1" not in last


def test_renumbering_a_part_of_the_set_names_the_rest_as_out_of_date(second, desk):
    out = restored(second[0], desk)
    other = frame(bottom="2Ø14+1Ø18")  # its new bar follows a retired mark, which a fresh build forgets
    assert out / "model.ifc" not in built(out, other, only="ifc").outdated
    assert out / "model.ifc" in built(out, other, only="report", fresh=True).outdated


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda text: text[:-40], "broken JSON.*--fresh"),
        (lambda text: "[]", "not a register.*--fresh"),
        (lambda text: text.replace("register/1", "register/2"), "later version"),
        (lambda text: text.replace('"mark": 2,', '"mark": 1,'), "mark 1 is given twice"),
        (lambda text: text.replace('"diameter": 18', '"diameter": "x"', 1), r"marks\[0\]\.shape\.diameter"),
    ],
)
def test_a_damaged_register_is_refused_and_nothing_is_renumbered(out, damage, said):
    register = out / "register.json"
    register.write_text(damage(register.read_text(encoding="utf-8")), encoding="utf-8")
    before = contents(out)
    with pytest.raises(detailer.InputError, match=rf"register\.json: .*{said}"):
        built(out, frame())
    assert contents(out) == before


def test_a_register_saved_by_an_editor_reads_the_same(first, out):
    register = out / "register.json"
    register.write_bytes(register.read_text(encoding="utf-8").replace("\n", "\r\n").encode("utf-16"))
    assert built(out, frame(), only="ifc").changes == Changes()
    assert register.read_bytes() == (first / "register.json").read_bytes()
