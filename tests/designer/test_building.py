"""From a brief, or from an engineer's own forces, to a checked set."""

import json

import pytest
from typer.testing import CliRunner

import detailer
from detailer.cli import app
from detailer.designer.bars.choose import choose_bars
from detailer.designer.closing import detail
from detailer.designer.draft import is_crowded
from detailer.inputs.reader import parse_brief, parse_design
from detailer.layout.building import lay_out, set_out
from detailer.model.bars import Role
from detailer.model.members import Beam
from detailer.run import Run
from tests.buildings import small_frame
from tests.designer.briefs import one_bay
from tests.random_briefs import random_brief

SPAN = {"sagging": [0, 60, 0], "hogging": [120, 20, 0, 0, 0, 20, 120], "shear": [110, 20, 110]}


def saved(folder, data):
    path = folder / "input.json"
    path.write_text(json.dumps(data), encoding="utf-8")
    return path


def detailed(data):
    return detail(parse_brief(data), Run())


def with_open_beams(**given):
    design = small_frame(slabs=[])
    entry = design["beams"][0]
    design["beams"][0] = {key: entry[key] for key in ("name", "levels", "lines", "section")} | given
    return design


@pytest.mark.wide
def test_a_brief_builds_with_nothing_unchecked_and_its_design_gives_the_same_plates(tmp_path):
    first = detailer.build(saved(tmp_path, one_bay()), tmp_path / "first", only="dxf,report")
    assert {finding.severity for finding in first.findings} <= {"warning"}
    assert (first.folder / "report.pdf").read_bytes().startswith(b"%PDF")
    analysis = json.loads((first.folder / "design.json").read_bytes())["analysis"]
    assert analysis["periods_s"] == sorted(analysis["periods_s"], reverse=True)
    assert set(analysis["base_shear_kn"]) == {"x", "y"}
    second = detailer.build(first.folder / "design.json", tmp_path / "second", only="dxf")
    plates = [{p.name: p.read_bytes() for p in own.folder.glob("drawings/*")} for own in (first, second)]
    assert plates[0] and plates[0] == plates[1]


def test_fixed_sizes_are_kept_and_what_fails_with_them_is_an_error():
    result = detailed(one_bay(sizes={"slab": 90, "column": [400, 450]}))
    assert result.design.slabs[0].thickness == 90
    assert {(entry.section.b, entry.section.h) for entry in result.design.columns} == {(400, 450)}
    assert "slab.deflection" in {error.rule for error in result.errors}


def test_design_without_threading_says_so_and_still_reports_what_fails(tmp_path):
    source = saved(tmp_path, one_bay(sizes={"slab": 90}))
    result = detailer.design(source, tmp_path / "design.json")
    found = {(own.severity, own.rule) for own in result.findings}
    assert {("error", "slab.deflection"), ("unchecked", "design.threading")} <= found
    assert not parse_design(json.loads((tmp_path / "design.json").read_bytes())).lacks_bars


def test_design_names_each_member_that_fails_and_a_parapet_that_is_only_a_load(tmp_path):
    plan = {"x": [5000], "y": [4000], "storeys": [3200] * 3, "parapet": 600, "parapet_thickness": 0}
    brief = one_bay(plan=plan, sizes={"slab": 90})
    brief["buildups"]["parapet"] = 2.0
    findings = detailer.design(saved(tmp_path, brief), tmp_path / "design.json").findings
    assert {own.level for own in findings if own.rule == "slab.deflection" and own.clause} == {
        "L1",
        "L2",
        "L3",
    }
    assert "parapet.not_detailed" in {own.rule for own in findings}


def test_design_gives_what_threading_leaves_unchanged(tmp_path):
    source, plain, threaded = saved(tmp_path, one_bay()), tmp_path / "plain.json", tmp_path / "threaded.json"
    assert CliRunner().invoke(app, ["design", str(source), "-o", str(plain)]).exit_code == 0
    said = CliRunner().invoke(app, ["design", str(source), "-o", str(threaded), "--thread"])
    assert said.exit_code == 0 and "design.threading" not in said.output
    assert plain.read_bytes() == threaded.read_bytes()


@pytest.mark.parametrize(
    ("ties", "top", "expected"),
    [("Ø12/100", "5Ø16", False), ("Ø14/100", "3Ø16", True), ("Ø10/100", "6Ø16", True)],
)
def test_thick_ties_are_crowded_and_so_are_two_bars_in_a_second_layer(ties, top, expected):
    # Between the stirrups of a 300 beam, 230 mm take four Ø16 with lanes of 45.
    design = small_frame()
    design["columns"][0]["ties"] = {"critical": ties, "other": ties}
    design["beams"][0]["top"] = top
    assert is_crowded(set_out(parse_design(design))) == expected


@pytest.mark.wide
def test_design_corrects_a_crowded_brief_unless_it_is_told_not_to(tmp_path):
    source, out = saved(tmp_path, random_brief(48)), tmp_path / "design.json"
    said = CliRunner().invoke(app, ["design", str(source), "-o", str(out), "--no-thread"])
    assert "design.threading" in said.output and not detailer.check(out).passed
    assert "design.threading" not in {own.rule for own in detailer.design(source, out).findings}
    assert detailer.check(out).passed


def test_bars_for_an_engineers_forces_can_be_chosen_without_threading(tmp_path):
    source = saved(tmp_path, with_open_beams(forces=SPAN))
    assert detailer.design(source, tmp_path / "design.json").passed
    assert not parse_design(json.loads((tmp_path / "design.json").read_bytes())).lacks_bars


def test_a_building_that_no_frame_can_hold_is_refused_with_the_reason():
    site = {"ag": 0.4, "tc": 1.6, "snow": 2.0, "wind": 0.5, "importance": "I"}
    with pytest.raises(detailer.InputError, match="a frame will not do.*drift"):
        detailed(one_bay(site=site, plan={"x": [9000], "y": [9000], "storeys": [2600] * 20}))


def test_bars_are_chosen_for_an_engineers_forces_and_proved_as_placed():
    result = detail(parse_design(with_open_beams(forces=SPAN)), Run())
    assert result.errors == []
    # 120 kNm on 300 × 500 in C30/37 needs 640 mm² at d = 455.
    assert all(640 <= support.top.area < 950 for support in result.model.all(Beam)[0].supports)


def test_top_bars_follow_a_long_envelope_past_the_quarter_of_the_span():
    forces = SPAN | {"hogging": [120, 120, 120, 0, 0, 0, 0]}
    design = with_open_beams(forces=[SPAN, forces], top=["2Ø16+2Ø16", "4Ø16", "2Ø16"])
    beam = lay_out(choose_bars(parse_design(design), {}).design).all(Beam)[0]
    ends = [bars.corners[..., 0].max() for bars in beam.sets if bars.role is Role.TOP]
    # A third of the clear span, the shift of about 0.9 d, and a poor-bond anchorage of 51 Ø.
    assert min(end for end in ends if end > 5225) >= 5225 + 4550 / 3 + 400 + 51 * 16


def test_a_margin_adds_bars():
    design = parse_design(with_open_beams(forces=SPAN))
    usual, raised = (choose_bars(design, own).formwork.all(Beam)[0] for own in ({}, {"beams[0]": 1.5}))
    assert raised.supports[1].top.area >= 1.5 * 640 > usual.supports[1].top.area


def test_required_areas_are_met_and_given_bars_are_kept():
    design = with_open_beams(areas={"top": [500, 900, 500], "bottom": 400, "stirrups": 700}, bottom="4Ø14")
    beam = choose_bars(parse_design(design), {}).formwork.all(Beam)[0]
    assert all(own.top.area >= area for own, area in zip(beam.supports, (500, 900, 500), strict=True))
    assert {str(span.bottom) for span in beam.spans} == {"4Ø14"}
    assert all(2 * span.stirrups.other.area_per_metre >= 700 for span in beam.spans)


def test_columns_and_slabs_take_required_areas():
    design = small_frame()
    column, slab = design["columns"][0], design["slabs"][0]
    del column["bars"], column["ties"], slab["bottom"]
    column["areas"], slab["areas"] = {"bars": 2900}, {"bottom": [300, 500], "top": [0, 0]}
    chosen = choose_bars(parse_design(design), {}).design
    assert 2900 <= chosen.columns[0].bars.area < 3500
    assert 500 <= chosen.slabs[0].bottom.y.area_per_metre < 600


def test_stand_in_bars_are_never_laid_out():
    with pytest.raises(ValueError, match="not all been chosen"):
        lay_out(parse_design(with_open_beams(forces=SPAN)))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"forces": SPAN | {"hogging": [-120, 0, -120]}}, "without a sign"),
        ({"forces": SPAN | {"shear": 1_100_000}}, "kN or kNm"),
        ({"forces": [SPAN] * 3}, "needs 2"),
        ({"areas": {"top": 6.2, "bottom": 400}}, "mm²"),
    ],
)
def test_mistaken_forces_are_named(given, message):
    with pytest.raises(detailer.InputError, match=message):
        parse_design(with_open_beams(**given))


def test_the_design_command_spares_its_input(tmp_path):
    source = saved(tmp_path, one_bay())
    assert CliRunner().invoke(app, ["design", str(source), "-o", str(source)]).exit_code == 2
    assert json.loads(source.read_bytes()) == one_bay()


def test_init_does_not_overwrite(tmp_path):
    path = tmp_path / "building.toml"
    assert [CliRunner().invoke(app, ["init", str(path)]).exit_code for _ in range(2)] == [0, 2]
    assert "detailer-building/1" in path.read_text(encoding="utf-8")


def test_slab_bars_leave_room_between_the_meshes():
    design = small_frame()
    design["structure"]["cover"]["slab"] = 45
    del design["slabs"][0]["bottom"]
    design["slabs"][0]["areas"] = {"bottom": [700, 700], "top": [0, 0]}
    bottom = choose_bars(parse_design(design), {}).design.slabs[0].bottom
    # 140 mm holds two covers of 45 and four layers of Ø10 with 10 between, but not four of Ø12.
    assert bottom.x.diameter <= 10 and bottom.x.area_per_metre >= 700
