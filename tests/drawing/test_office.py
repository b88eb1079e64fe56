"""An office's own title block, layers, sheets, notes and lettering."""

from pathlib import Path

import ezdxf
import pytest

from detailer.drawing.office_reader import read_office
from detailer.drawing.primitives import Layer
from detailer.drawing.view import View
from detailer.errors import InputError
from tests.drawing.sheet_reading import (
    bare_style,
    blank,
    document,
    dxf_files,
    overlaps,
    pdf_of,
    plates_of,
    title_fields,
    words,
)

EXAMPLE = Path(__file__).parents[2] / "examples" / "office"


def draw_title_block(space, unit=1, tags=("TITLE", "PLATE"), at=0):
    """Two cells, 120 and 40 mm wide and 20 high."""
    corners = [(0, 0), (160, 0), (160, 20), (0, 20)]
    space.add_lwpolyline([(at + x * unit, y * unit) for x, y in corners], close=True)
    space.add_line((at + 120 * unit, 0), (at + 120 * unit, 20 * unit))
    for tag, x in zip(tags, (2, 122), strict=False):
        place = at + x * unit, 8 * unit
        if tag.startswith("<"):
            space.add_text(tag, height=3 * unit).set_placement(place)
        else:
            space.add_attdef(tag, place, height=3 * unit)


def office_of(folder, cad=None, settings=None, **saving):
    if cad:
        cad.saveas(folder / "title_block.dxf", **saving)
    if settings is not None:
        (folder / "office.toml").write_text(settings, encoding="utf-8")
    return read_office(folder)


def simple(version="R2010", units=4, **how):
    cad = ezdxf.new(version, units=units)
    draw_title_block(cad.modelspace(), **how)
    return cad


def fields_with(office, **project):
    plates = plates_of(blank(100, 100, bare_style(office=office, **project)))
    return title_fields(document(dxf_files(plates)["R02-trial-1.dxf"]))


def test_the_example_office_gives_a_plate_its_look():
    style = bare_style("cm", "ro", "Școală", read_office(EXAMPLE), client="Orașul", revision="B", number="7")
    view = View(style, 50)
    view.line([(0, 0), (35_000, 10_000)], Layer.BAR)
    view.text("4Ø14 în două rânduri", (0, 5000))
    plates = plates_of(view)
    content = dxf_files(plates)["R02-trial-1.dxf"]
    cad, plate = document(content), plates.plates[1]
    expected = {"PROJECT": "Scoala", "CLIENT": "Orasul", "REVISION": "B", "NUMBER": "7", "TITLE": "Trial"}
    assert expected.items() <= title_fields(cad).items()
    assert (plate.paper, plate.size) == ("A2+", (841, 420))
    assert cad.layers.get("R-ARMATURA").dxf.lineweight == 60
    assert len(cad.modelspace().query("LINE[layer=='R-ARMATURA']")) == 1
    assert content.isascii() and b"4%%c14 in doua randuri" in content
    assert "Armatura se receptioneaza" in " ".join(words(plate.view))
    assert not overlaps(plate.view) and not cad.audit().has_errors
    assert pdf_of(plates).startswith(b"%PDF")


@pytest.mark.parametrize(
    ("how", "settings", "saving"),
    [
        ({}, None, {}),
        ({"version": "R2000"}, None, {}),
        ({}, None, {"fmt": "bin"}),
        ({"units": 6, "unit": 0.001}, None, {}),
        ({"units": 6}, None, {}),
        ({"unit": 50, "at": 90_000}, "title_block.width = 160", {}),
        ({"tags": ("Titlu_planșă", "NR.PLANSA")}, None, {}),
        ({"tags": ("<TITLE>", "<PLATE>")}, None, {}),
        ({"tags": ("A1", "A2")}, 'title_block.fields = { a1 = "title", A2 = "plate" }', {}),
    ],
)
def test_a_title_block_is_read_however_it_was_drawn(tmp_path, how, settings, saving):
    office = office_of(tmp_path, simple(**how), settings, **saving)
    assert office.title_block.size == pytest.approx((160, 20))
    rooms = {own.tag: own.width for own in office.title_block.attributes}
    assert rooms == pytest.approx({"TITLE": 117.4, "PLATE": 37.4})


@pytest.mark.parametrize("is_inserted", [True, False])
def test_a_title_block_may_be_a_block_with_a_logo(tmp_path, is_inserted):
    cad = ezdxf.new(units=4)
    block = cad.blocks.new("CARTUS")
    draw_title_block(block)
    block.add_hatch().paths.add_polyline_path([(100, 2), (110, 2), (105, 9)])
    block.add_mtext("Birou\\Pde structuri", {"insert": (60, 18), "char_height": 2})
    if is_inserted:
        cad.paperspace().add_blockref("CARTUS", (500, 10)).add_auto_attribs({"TITLE": "old", "PLATE": "R9"})
    office = office_of(tmp_path, cad)
    assert [own.text for own in office.title_block.shapes if hasattr(own, "text")] == [
        "Birou",
        "de structuri",
    ]
    assert [own.polygon.area for own in office.title_block.shapes if hasattr(own, "polygon")] == [35]
    assert fields_with(office) == {"TITLE": "Trial", "PLATE": "R02"}


def test_a_long_value_wraps_inside_its_cell():
    name = "Extinderea și modernizarea școlii gimnaziale, cu sală de sport și împrejmuire"
    fields = fields_with(read_office(EXAMPLE), name=name)
    assert f"{fields['PROJECT']} {fields['PROJECT_2']}".endswith("sala de sport si imprejmuire")


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ("diacritics = ", "TOML"),
        ("diacritic = false", "diacritic.*diacritics"),
        ("layers.bars.weight = 0.5", "layers.bars.*bar"),
        ("layers.bar.weight = 0.45", "layers.bar.weight.*no line weight of 0.45"),
        ("layers.bar.colour = 300", "layers.bar.colour.*1 to 255"),
        ('layers.bar.name = "A/B"', "does not allow /"),
        ('layers.bar.name = "TEXT"', "another pen"),
        ("layers.axis.dashes = [3]", "no gap"),
        ("sheets.A5 = [210, 148]", "sheets.A5"),
        ('notes.ro = "one"', "notes.ro"),
        ("title_block.width = 180", "no title_block.dxf"),
    ],
)
def test_bad_settings_name_the_file_the_key_and_the_fix(tmp_path, settings, said):
    with pytest.raises(InputError, match=rf"office\.toml.*{said}"):
        office_of(tmp_path, settings=settings)


@pytest.mark.parametrize(
    ("how", "settings", "said"),
    [
        ({"tags": ()}, None, "no attribute"),
        ({"tags": ("TITLE", "XY")}, None, "plate's number.*XY"),
        ({"unit": 50}, None, "8000 mm wide.*title_block.width"),
        ({}, 'title_block.block = "CARTUS"', "no block named"),
        ({}, 'title_block.fields.TITEL = "title"', "TITEL.*TITLE"),
        ({"unit": 3}, "sheets.A3 = [420, 297]", "too large for a 420 × 297 sheet"),
    ],
)
def test_an_unusable_title_block_is_refused_with_the_reason(tmp_path, how, settings, said):
    with pytest.raises(InputError, match=rf"title_block\.dxf.*{said}"):
        office_of(tmp_path, simple(**how), settings)


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("notes.txt", b"", "neither of an office's files"),
        ("title_block.dwg", b"AC1032", "DWG cannot be read"),
        ("title_block.dxf", b"AC1032\0\0", "DWG file under another name"),
        ("title_block.dxf", b"hello", "not a DXF file"),
        ("title_block.dxf", (EXAMPLE / "title_block.dxf").read_bytes()[:500], "damaged"),
    ],
    ids=["neither", "dwg", "renamed", "text", "cut short"],
)
def test_a_folder_of_the_wrong_files_is_refused(tmp_path, name, content, said):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=said):
        read_office(tmp_path)


def test_a_missing_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="nowhere.*cannot be read"):
        read_office(tmp_path / "nowhere")
