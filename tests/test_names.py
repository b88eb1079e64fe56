"""A name that a spreadsheet, CAD, Typst or a file system could take for a command stays text."""

import csv
import json
import re
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import ezdxf
import ifcopenshell
import openpyxl
import pytest
from typer.testing import CliRunner

from detailer.cli import app
from tests.buildings import beam, slab, small_frame
from tests.masonry.plans import KNOWN, house, ring

ODD = "=SUM(A1)\\P{x}%%c#import@\"'../"
ODD_AXIS = ODD.replace("/", "\\")  # "/" parts the axes of a point
KEYS = "name locality number phase client firm designer checker lead date revision"
PROJECT = {key: ODD + key[:2] for key in KEYS.split()}


def frame():
    """Its columns have too little steel, so that errors repeat the names."""
    x, y = {ODD_AXIS + "1": 0, ODD_AXIS + "2": 2500}, {ODD_AXIS + "A": 0, ODD_AXIS + "B": 2500}
    corners = [f"{ODD_AXIS}{across}/{ODD_AXIS}{along}" for across, along in ("1A", "2A", "2B", "1B")]
    foot, top = ODD + "0", ODD + "L"
    column = {"name": ODD + "S", "from": foot, "to": top, "at": corners, "bars": "8Ø14"}
    return small_frame(
        project=PROJECT,
        grid={"x": x, "y": y},
        levels={foot: 0, top: 2800},
        columns=[small_frame()["columns"][0] | column | {"forces": {"combinations": [[300, 20, 20]]}}],
        beams=[beam(ODD + "G", [[corners[n - 1], corners[n]] for n in range(4)], 300, 450, levels=[top])],
        slabs=[slab(corners, name=f"../../{ODD}P", levels=[top])],
        buildups={"roof": [{"name": ODD + "R", "thickness": 50, "weight": 20}]},
    )


def masonry(**changes):
    walls = [wall | {"name": f"{ODD}Z{n}"} for n, wall in enumerate(ring(3000, 2500))]
    return house(walls, project=PROJECT, **changes)


JACKETED = masonry(assessment=KNOWN, strengthening={}, structure={"aggregate": 8})
CASES = [  # the input, and the endings of the names that its plates and its report must show
    pytest.param((frame(), ["na", "S1", "G1", "P1", "L"]), id="frame"),
    pytest.param((JACKETED, ["na", "Z0", "Z3"]), id="jacketed"),
    pytest.param((masonry(), ["na", "Z0", "Z3"]), id="confined", marks=pytest.mark.wide),
]


class Built(NamedTuple):
    root: Path
    out: Path
    names: list[str]
    said: str


@pytest.fixture(scope="module", params=CASES)
def built(request, tmp_path_factory):
    (data, endings), root = request.param, tmp_path_factory.mktemp("names")
    (source := root / "input.json").write_text(json.dumps(data), encoding="utf-8")
    out = root / "a/b/c/out"  # deep enough for a file that climbs to be seen
    result = CliRunner().invoke(app, ["build", str(source), "-o", str(out)])
    assert result.exit_code == int("columns" in data), result.output
    return Built(root, out, [ODD + own for own in endings], result.stdout)


def squeezed(texts):
    """Long names are wrapped, and plates put a space inside what CAD would read as a code."""
    return re.sub(r"\s", "", "".join(texts))


def spoilt(text):
    """The names that are neither whole nor plainly cut short."""
    found = (text[own.start() :][: len(ODD)] for own in re.finditer(r"=SUM", text))
    return [own for own in found if own != ODD_AXIS and not ODD.startswith(own.partition("…")[0])]


def test_no_name_reaches_a_files_name(built):
    files = {path for path in built.root.rglob("*") if path.is_file()} - {built.root / "input.json"}
    assert {path.parent for path in files} == {built.out, built.out / "drawings"}
    assert all(re.fullmatch(r"[\w.-]+", path.name) for path in files)


def test_cad_shows_names_as_typed(built):
    plates = [ezdxf.readfile(path) for path in built.out.glob("drawings/*.dxf")]
    entities = [own for plate in plates for block in plate.blocks for own in block]
    entities += [own for insert in entities if insert.dxftype() == "INSERT" for own in insert.attribs]
    text = squeezed(own.plain_text() for own in entities if own.dxftype() in ("TEXT", "MTEXT", "ATTRIB"))
    assert [name for name in built.names if name not in text] == []
    assert "{x}Ø" not in text and "(A1){x}" not in text and "Px%" not in text


@pytest.mark.parametrize("file", ["drawings.pdf", "schedule.pdf", "report.pdf"])
def test_print_shows_names_as_typed(built, file):
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext")
    printed = subprocess.run(["pdftotext", "-raw", built.out / file, "-"], capture_output=True, check=True)
    text = squeezed(printed.stdout.decode())
    names = built.names[:1] if file == "schedule.pdf" else built.names
    assert [name for name in names if name not in text] == []
    assert spoilt(text) == []


def test_ifc_holds_names_as_typed(built):
    model = ifcopenshell.open(built.out / "model.ifc")
    texts = [value for own in model.by_type("IfcRoot") for value in own if isinstance(value, str)]
    assert model.by_type("IfcBuilding")[0].Name == PROJECT["name"]
    assert spoilt("\n".join(texts)) == []


def test_no_cell_of_a_csv_begins_like_a_formula(built):
    paths = list(built.out.glob("*.csv"))
    assert built.out / "schedule.csv" in paths
    for path in paths:
        cells = [cell for row in csv.reader(path.read_text("utf-8-sig").splitlines()) for cell in row]
        assert [cell for cell in cells if cell.startswith(("=", "@", "+"))] == []
        assert spoilt("\n".join(cells)) == []
        assert path.name == "totals.csv" or "'" + PROJECT["revision"] in cells


def test_the_workbook_holds_names_as_text(built):
    cells = [
        own for sheet in openpyxl.load_workbook(built.out / "schedule.xlsx") for row in sheet for own in row
    ]
    named = [own for own in cells if "#import" in str(own.value)]
    assert {own.data_type for own in named} == {"s"}
    assert spoilt("\n".join(own.value for own in named)) == []


def test_a_name_adds_no_field_to_a_bvbs_record(built):
    records = (built.out / "bars.abs").read_text("ascii").splitlines()
    headers = [record.partition("@G")[0].split("@")[1:] for record in records]
    assert {"".join(field[0] for field in header) for header in headers} == {"Hriplnedgsv"}
    assert {header[0] for header in headers} == {"Hj" + PROJECT["number"].replace("@", "_")}


def test_the_terminal_and_the_findings_give_names_as_typed(built):
    findings = json.loads((built.out / "checks.json").read_bytes())["findings"]
    assert spoilt(" ".join(str(value) for own in findings for value in own.values())) == []
    assert spoilt(built.said) == []
    assert (f"error: {ODD}S1 ({ODD}0 {ODD_AXIS}1/{ODD_AXIS}A" in built.said) == (ODD + "S1" in built.names)
