"""The published school, tables of piers as people save them, and jackets."""

import csv
import io
import json
import shutil
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from pytest import approx

import detailer
from detailer.inputs.masonry.piers import read_piers
from detailer.inputs.reader import read_input
from detailer.masonry.assessment import State, strengthened
from detailer.masonry.building import Building
from detailer.masonry.findings import assessment_findings
from detailer.masonry.piers import stack_of_table, stack_of_walls
from detailer.report.masonry.assessment import assessment_document
from tests.buildings import EXAMPLES
from tests.masonry.plans import KNOWN, building_of, house

TABLE = EXAMPLES / "school-piers.csv"
PUBLISHED = """
8.46 14 14 8.4 7.77 14 14 8.4 46.55 6.6 9.39 9.39 59.51 31.39 15.33 17.51 8.83 33.14 33.14 17.69 10.08
14.21 47.42 12.13 45.76 8.22 14 14 14.85 14 14 8.22 38.17 1.19 9.5 14.01 14.01 14.55 14.01 14.01 14.55 14.01
14.01 43.18 5.94 9.57 5.65 19.76 12.79 58.16 58.16 37.43 9.51 29.75 12.54 14.88 10.94 33.13 25.48 37.25 10.77
23.26 5.22 4.11 14.33 53.34 6.52 38.86"""


@cache
def school():
    building = Building(read_input(EXAMPLES / "school.toml"), None)
    return State(building, building.given.assessment, stack_of_table(building, read_piers(TABLE)))


def piers_of(state):
    return {own.pier.name: own for own in state.rated[state.shaken[0]]}


def states_of(data):
    building = building_of(data)
    existing = State(building, building.given.assessment, stack_of_walls(building, building.plan))
    return existing, strengthened(existing, building.given.strengthening)


def test_the_schools_piers_have_their_published_capacities():
    piers = piers_of(school())
    assert [own.capacity() / 1000 for own in piers.values()] == approx(
        list(map(float, PUBLISHED.split())), rel=0.005
    )
    assert (piers["T2"].mode, piers["T12"].mode) == ("rocking", "sliding")
    assert [own / 1000 for own in piers["L34"].capacities.values()] == approx(
        (489.45, 53.34, 230.95), rel=0.005
    )


def test_the_schools_shears_have_the_corrected_torsion():
    state = school()
    assert (state.base_shear / 1000, *state.shaken[0].bracing.centre) == approx(
        (3022.3, 23_420, 8510), rel=3e-4
    )
    corrected = {"T1": 34.7, "T9": 333.6, "T12": 443.4, "T22": 345.0, "L1": 265.1, "L12": 306.9, "L34": 365.5}
    found = {name: 3063.5 * piers_of(state)[name].shear / state.base_shear for name in corrected}
    assert found == approx(corrected, rel=0.002)


def test_the_school_is_in_class_one_and_in_class_four_once_jacketed(tmp_path):
    result = detailer.build(EXAMPLES / "school.toml", tmp_path)
    before, after = json.loads((tmp_path / "assessment.json").read_bytes()).values()
    assert result.passed and "risk class I;" in result.verdicts[0]
    assert {own.name for own in result.files} == {
        "assessment.json",
        "report.pdf",
        "checks.json",
        "register.json",
    }
    assert (before["r1"], before["r2"], before["risk_class"]) == (81, 80, "I")
    assert (before["r3_x"], before["r3_y"]) == approx((0.18, 0.143), abs=0.004)
    assert (after["risk_class_shear"], after["risk_class"]) == ("IV", "IV")
    assert after["weight_kn"] == approx(10_074, rel=0.01)
    # The published ratios are for a base shear that counts the plaster twice.
    ratios = [after[key] * after["base_shear_kn"] / 2678.7 for key in ("r3_shear_x", "r3_shear_y")]
    assert ratios == approx((1.58, 1.30), abs=0.005)


def test_a_jacketed_pier_by_hand():
    """T1: 139.49 kN/m in shear. In bending 0.8 of that pulls, against 0.85·13.33·100 N/mm."""
    pier = piers_of(strengthened(school(), school().building.given.strengthening))["T1"]
    depth = (48_060 + 2.5 * 1.4 * 3620 + 111.6 * 1400) / (1133.3 + 111.6)
    moment = 1133.3 * depth * (1400 - depth) / 2 + 111.6 * (1400 - depth) * depth / 2
    assert pier.capacities == approx({"jacket_shear": 195_290, "jacket_bending": moment / 2810}, rel=1e-3)


def test_a_threshold_can_be_overridden_and_a_recalled_one_is_marked():
    states = states_of(house(assessment=KNOWN, strengthening={}, rules={"r1_class_2": 85, "r1_class_3": 86}))
    assert states[0].risk_class == "I"
    document = assessment_document(states, states[0].building.bare_model(), [])
    rows = [[cell["text"] for cell in row] for block in document.blocks for row in block.get("rows", ())]
    assert ["R1", "80", "85", "86", "90*", "I"] in rows
    assert len(document.pictures) == 2


def test_the_mesh_grows_to_the_target_and_one_that_misses_it_is_an_error():
    tall = {"storeys": (3000,) * 3, "site": {"ag": 0.4, "tc": 0.7, "snow": 0}, "assessment": KNOWN}
    light = states_of(house(**tall, strengthening={"mesh": "Ø6/150", "target": 1.2}))
    chosen = states_of(house(**tall, strengthening={"target": 1.2}))
    assert min(light[1].r3()) < 1.2 <= min(chosen[1].r3())
    errors = [
        [own.rule for own in assessment_findings(states) if own.severity == "error"]
        for states in (light, chosen)
    ]
    assert errors == [["masonry.target"], []]


def test_jackets_on_some_walls_draw_shear_and_earn_no_higher_q():
    before, after = states_of(house(assessment=KNOWN, strengthening={"walls": ["Z1", "Z2"]}))
    assert after.q == before.q
    assert piers_of(after)["Z1"].shear / after.base_shear > piers_of(before)["Z1"].shear / before.base_shear
    assert [own.is_jacketed for own in piers_of(after).values()] == [True, True, False, False]
    with pytest.raises(detailer.InputError, match='no wall is named "Z9"'):
        states_of(house(assessment=KNOWN, strengthening={"walls": ["Z9"]}))


ROWS = list(csv.reader(io.StringIO(TABLE.read_text(encoding="utf-8"))))
ROMANIAN = [
    "Spalet",
    "Direcția",
    "Grosime [m]",
    "Lungime (m)",
    "X [m]",
    "Y [m]",
    "Aria aferentă [m²]",
    "N [kN]",
]


def as_romanian(separator=";", quote=""):
    rows = [
        ROMANIAN,
        *(
            [
                row[0],
                {"X": "L", "Y": "t"}[row[1]],
                *(f"{quote}{own.replace('.', ',')}{quote}" for own in row[2:]),
            ]
            for row in ROWS[1:]
        ),
    ]
    return "\r\n".join(
        ["Școala: spaleți", "", *map(separator.join, rows), separator.join(["Total", *[""] * 6, "7631"]), ""]
    )


@cache
def as_workbook():
    book, content = Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (
        ["Piers"],
        [None, *ROWS[0]],
        *([None, *row[:2], *(float(own) if own else None for own in row[2:])] for row in ROWS[1:]),
    ):
        sheet.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        as_romanian().encode("utf-8-sig"),
        as_romanian().replace("Ș", "Ş").replace("ț", "ţ").replace("²", "2").encode("cp1250"),
        as_romanian("\t").encode("utf-16"),
        as_romanian(",", '"').encode(),
        TABLE.read_bytes().replace(b"_m,", b","),
        as_workbook(),
        TABLE.read_bytes().replace(b"_m,", b",").replace(b"_kN\n", b" k N\n,,m,m,m,m,,\n"),
        TABLE.read_bytes().replace(b",0.375,", b",3.75E-01,").replace(b",0.25,", b",0.25 m,"),
    ],
    ids=["semicolons", "1250", "utf-16", "quoted", "no units", "xlsx", "row of units", "units in cells"],
)
def test_a_table_as_people_save_it_reads_the_same(content, tmp_path):
    (tmp_path / "piers").write_bytes(content)
    assert read_piers(tmp_path / "piers") == read_piers(TABLE)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("T1,Y,0.375", "T1,Y,375", "row 2, thickness: 375 is out of range"),
        ("T1,Y,0.375,1.40,0.19", "T1,Y,0.375,1.40,", "row 2: the pier has no x"),
        ("T2,Y", "T1,Y", '2 piers are named "T1"'),
        ("T2,Y", "T2,Z", "row 3, direction"),
        ("force_kN", "force_kip", "is not understood"),
        ("length_m", "size", "no column is headed length"),
        ("length_m", "length", "the unit of length is not given"),
        ("tributary_area_m2", "t_cm", "columns 3 and 7 both give the thickness"),
        ("T1,Y,0.375,1.40", 'T1,Y,"0,375",1.400', "may hold decimals or thousands"),
    ],
)
def test_a_bad_table_names_its_file_and_its_place(old, new, said, tmp_path):
    shutil.copy(EXAMPLES / "school.toml", tmp_path)
    (tmp_path / TABLE.name).write_text(TABLE.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(detailer.InputError, match=f"school-piers.csv: .*{said}"):
        detailer.check(tmp_path / "school.toml")


@settings(max_examples=40)
@given(st.integers(0, 300), st.binary(max_size=12), st.booleans())
def test_a_damaged_table_is_read_or_refused(tmp_path_factory, at, junk, zipped):
    whole, path = as_workbook() if zipped else TABLE.read_bytes(), tmp_path_factory.getbasetemp() / "fuzzed"
    path.write_bytes(whole[:at] + junk + whole[at + 3 :])
    try:
        assert all(own.thickness >= 100 for own in read_piers(path))
    except detailer.InputError as error:
        assert all(own.fix for own in error.problems)
