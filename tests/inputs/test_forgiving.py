import json

import pytest

from detailer.codes.rules import national_values
from detailer.inputs.reader import parse_design, read_input
from detailer.inputs.writer import design_text
from tests.inputs.samples import EXAMPLES, frame_with


@pytest.mark.parametrize(
    ("place", "typed"),
    [
        ("project.number", 25),
        ("project.name", "Cla\u0306dire de birouri\tP+4E\n"),
        ("project.language", "RO"),
        ("structure.ductility", " dcm"),
        ("structure.concrete", "c 20/25"),
        ("structure.steel", "BST500S"),
        ("structure.steel", "Bst 500 C"),
        ("structure.steel", "B500"),
        ("structure.steel", None),
        ("structure.fire.slab", "REI 60"),
        ("structure.cover.beam", "3,5 cm"),
        ("grid.x.2", "5 050"),
        ("grid.x.2", "5.05 m"),
        ("beams[0].section.b", "300"),
        ("beams[0].levels[0]", "l1 "),
        ("columns[0].at[0]", " 1 / a"),
        ("columns[0].ties.inner", "Diamond"),
        ("stairs[0].up", "X"),
        ("slabs[1].outline", ["1/A", "5/A", "5/D", "1/D", "1/A"]),
    ],
)
def test_other_spellings_give_the_same_design(place, typed):
    assert parse_design(frame_with({place: typed})) == parse_design(frame_with({}))


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("$schema", "schema.json"),
        ("grid.x", {"5": 21300, "4": 16250, "3": 10650, "3'": 10700, "2": 5050, "1": -200}),
        ("beams[0].lines[0]", [[0, 0], [3333, 1667], [10000, 5000]]),
        ("beams[0].lines[0]", ["5/A", [21000, 0], "1/A"]),
        ("beams[0].section", {"b": 1500, "h": 200}),
        ("beams[0].offset", -75),
        ("columns[0].section", {"b": 250, "h": 1800, "rotation": -30}),
        ("slabs[0].openings[0]", [[-150, 1000], [100, 1000], [100, 1100], [-150, 1100]]),
        ("stairs[0].well", 0),
        ("rules", {"gap_tolerance": 0, "stock_length": 6000}),
    ],
)
def test_unusual_buildings_are_accepted_as_given(place, value):
    data = frame_with({place: value})
    assert json.loads(design_text(parse_design(data))) == data


@pytest.mark.parametrize("ductility", ["DCM", "DCH"])
def test_every_national_value_is_a_valid_override(ductility):
    rules = {name: entry.get(ductility, entry.get("value")) for name, entry in national_values().items()}
    assert parse_design(frame_with({"rules": rules})).rules == rules


def test_two_opposite_corners_stand_for_a_rectangle():
    design = parse_design(frame_with({"slabs[0].zones[0].area": ["1/B", [21300, 8300]]}))
    corners = [design.point(point) for point in design.slabs[0].zones[0].area]
    assert corners == [(0, 4550), (21300, 4550), (21300, 8300), (0, 8300)]


@pytest.mark.parametrize("name", ["frame", "irregular"])
def test_design_results_written_read_and_written_again_are_identical(name, tmp_path):
    source = EXAMPLES / f"{name}.design.json"
    text = design_text(read_input(source))
    (tmp_path / "again.json").write_text(text, encoding="utf-8")
    assert design_text(read_input(tmp_path / "again.json")) == text
    assert json.loads(text) == json.loads(source.read_bytes())
