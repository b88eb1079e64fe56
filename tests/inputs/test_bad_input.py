import math

import pytest

from tests.inputs.samples import GONE, frame_with, problems_in

SQUARE = [[1000, 1000], [2000, 1000], [2000, 2000], [1000, 2000]]


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        ("columns[0].at[3]", "9/A", 'unknown x axis "9". Use one of 1, 2, 3, 4, 5'),
        ("beams[0].lines[0][1]", "2/Z", 'unknown y axis "Z"'),
        ("columns[0].at[0]", "A/1", 'Write "1/A"'),
        ("columns[0].at[0]", "1A", "not a point"),
        ("columns[0].at[0]", [0, 0, 0], "not a point"),
        ("columns[0].at", [], "empty"),
        ("beams[0].levels[1]", "L9", 'unknown level "L9"'),
        ("beams[0].levels[0]", "base", "lowest level"),
        ("slabs[0].levels[0]", "base", "lowest level"),
        ("slabs[0].levels", ["L1", "L1"], "2 times"),
        ("columns[0].to", "base", "not above"),
        ("stairs[0].to", "base", "not above"),
        ("structure.cover.beam", 2.5, "centimetres. Lengths are in mm: write 25"),
        ("structure.cover.beam", 0.025, "like metres. Lengths are in mm: write 25"),
        ("beams[0].section.h", 60, "write 600"),
        ("beams[0].section.b", 0.3, "write 300"),
        ("beams[0].section.b", -300, "out of range"),
        ("beams[0].section.b", True, "expected a number"),
        ("beams[0].section.b", "1.200", "decimals or thousands"),
        ("beams[0].offset", 0.05, "write 50"),
        ("slabs[0].thickness", 12, "write 120"),
        ("slabs[0].thickness", math.nan, "NaN"),
        ("stairs[0].well", 0.2, "write 200"),
        ("grid.x", {"1": 0, "2": 5.05, "3": 10.65, "4": 16.25, "5": 21.3}, "by 1000"),
        ("grid.y", {"A": 0, "B": 455, "C": 830, "D": 1285}, "centimetres"),
        ("grid.y", {"A": 0, "B": 4.55, "C": 8300, "D": 12850}, '"A" and "B" are only 4.55 mm apart'),
        ("grid.y", {"A": 0, "B": 4550, "C": 8300, "D": 12850, "D ": 13000}, "2 times"),
        ("grid.x.3", math.inf, "Infinity"),
        ("grid", GONE, "missing"),
        ("levels", {"base": 0, "L1": 4.8, "L2": 8.8, "L3": 12.9, "L4": 16.9, "L5": 21}, "metres"),
        ("beams[1].stirrups[2].other", "Ø8/20", "mm or cm"),
        ("beams[0].stirrups.legs", 1, "2 to 20"),
        ("beams[0].top", "4Ø15", "no bar of diameter 15"),
        ("beams[0].top", "1Ø20+2Ø14", "corner bars"),
        ("beams[0].top", ["4Ø14"] * 4, "has 4 and needs 5, one for each point of lines[0]"),
        ("beams[0].bottom", ["3Ø14"] * 5, "has 5 and needs 4, one for each span"),
        ("stairs[0].landing_beam.top", ["3Ø16"] * 3, "needs 2"),
        ("columns[0].bars", "3Ø18", "too few"),
        ("columns[0].bars", "2Ø20+6Ø18", "corner bars"),
        ("columns[0].ties.inner", "spiral", "diamond, crossties"),
        ("columns[0].section", {"b": 450, "d": 450}, 'gives "b" and "d"'),
        ("columns[0].section", {"b": 450}, 'Give "b" and "h"'),
        ("columns[0].section", "450x450", "expected an object"),
        ("structure.concrete", "C21/25", "C20/25"),
        ("structure.steel", "S235", "B500C"),
        ("structure.exposure", "XC9", "XC4"),
        ("structure.ductility", "DCL", "DCM, DCH"),
        ("slabs[1].outline", {}, "expected a list"),
        ("structure.fire.beam", 75, "60, 90"),
        ("rules.stock_length", 12, "stock_length = 12"),
        ("rules.gamma_s", 0, "gamma_s = 0"),
        ("format", "detailer-design/2", "detailer-design/1"),
        ("beams[0].lines[0]", ["1/A", [5050, 200], "3/A"], "[5050, 200] lies 200 mm off"),
        ("beams[0].lines[0]", ["1/A", "3/A", "2/A"], 'doubles back at "3/A"'),
        ("beams[0].lines[0]", [[0, 0], [5.6, 0]], "not metres"),
        ("beams[0].lines[0]", ["1/A"], "two points"),
        ("beams[0].lines[0]", ["1/A", [5e6, 0]], "5000 m apart"),
        ("slabs[1].outline", ["1/A", "5/D", "5/A", "1/D"], "crosses"),
        ("slabs[0].openings[0]", [[x - 9000, y] for x, y in SQUARE], "lies outside"),
        ("slabs[0].openings[0]", [[x - 1800, y] for x, y in SQUARE], "reaches outside"),
        ("slabs[0].openings[0]", [[x / 1000, y / 1000] for x, y in SQUARE], "not metres"),
        ("slabs[0].zones[0]", {"area": [[-5000, 0], [-1000, 3000]]}, "lies outside"),
        ("stairs[0].bay", ["2/C", "3/C"], "opposite corners"),
        ("stairs[0].bay", ["2/C"], "two opposite corners"),
        ("stairs[0].up", "north", "+x, -x"),
    ],
)
def test_one_mistake_gives_one_problem_at_its_place(place, value, words):
    (problem,) = problems_in(frame_with({place: value}))
    assert problem.place == place
    assert words in str(problem)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"beams[0].stirrups": GONE, "beams[0].stirups": "Ø8/100"},
            'beams[0].stirups: unknown key. Did you mean "stirrups"?',
        ),
        (
            {"columns[0].from": GONE, "columns[0].form": "base"},
            'columns[0].form: unknown key. Did you mean "from"?',
        ),
        ({"columns[0].ties.iner": "diamond"}, 'columns[0].ties.iner: unknown key. Did you mean "inner"?'),
        ({"grid.z": {}}, "grid.z: unknown key. Use one of x, y."),
        (
            {"rules": {"stok_length": 14000}},
            'rules.stok_length: no rule is named "stok_length". Did you mean "stock_length"?',
        ),
    ],
)
def test_a_misspelt_key_is_one_problem_that_names_the_right_key(changes, message):
    assert [str(problem) for problem in problems_in(frame_with(changes))] == [message]


def test_all_the_mistakes_of_a_file_come_at_once():
    changes = {
        "structure.concrete": "B250",
        "grid.x": {"1": 0, "2": 5.05, "3": 10.65, "4": 16.25, "5": 21.3},
        "columns[0].to": "base",
        "columns[0].at[0]": "1/Q",
        "beams[0].section.b": 30,
        "beams[0].top": ["4Ø14"],
        "beams[1].stirrups[2].other": "Ø8/20",
        "slabs[0].levels[2]": "L7",
        "slabs[0].thickness": GONE,
    }
    assert [problem.place for problem in problems_in(frame_with(changes))] == list(changes)


def test_a_file_without_members_is_refused():
    (problem,) = problems_in(frame_with(dict.fromkeys(("columns", "beams", "slabs", "stairs"), GONE)))
    assert "no member" in problem.cause


@pytest.mark.parametrize("data", [[], "text", 3, None])
def test_the_whole_file_must_be_an_object(data):
    (problem,) = problems_in(data)
    assert "expected an object" in problem.cause


def test_every_wrong_rule_is_reported_at_once():
    problems = problems_in(frame_with({"rules": {"stock_length": 12, "gamma_s": 0}}))
    assert [own.place for own in problems] == ["rules.stock_length", "rules.gamma_s"]


@pytest.mark.parametrize(
    ("forces", "said"),
    [
        ({"shear": 40}, "forces.shear: expected a list, found 40"),
        ({"shear": [40]}, "forces.shear[1]: this value is missing from the list"),
    ],
)
def test_a_pair_that_is_not_one_is_named(forces, said):
    (problem,) = problems_in(frame_with({"columns[0].forces": {"combinations": [[1, 1, 1]]} | forces}))
    assert said in str(problem)


def test_a_short_list_is_not_called_empty():
    forces = {"sagging": 1, "hogging": 1, "shear": 1, "gravity_moment": [1, 2]}
    (problem,) = problems_in(frame_with({"beams[0].forces": forces}))
    assert problem.fix == "Give it at least 3 values"
