from itertools import product

import ezdxf.math
import pytest

from detailer.drawing.annotation import axis
from detailer.drawing.dxf_contents import Contents
from detailer.drawing.dxf_tags import disc_tags, fill_tags, polyline_tags
from detailer.drawing.primitives import Layer
from detailer.drawing.view import View
from tests.drawing.sheet_reading import bare_style, document, dxf_files, pdf_of, plates_of, title_fields

HOSTILE = r"\P{x}%%c ^J \U+0041 <b>&amp; #import ../"


def span(style, scale):
    view = View(style, scale)
    view.line([(0, 0), (6000, 0)], Layer.BAR)
    view.dimension((0, 0), (6000, 0), (0, -view.paper(8)))
    view.label("4Ø14", (3000, 0), mark="108")
    return view


def stand_ins(space):
    """Each as the words that its letters spell."""
    hidden = [own.block() for own in space.query("INSERT") if own.dxf.invisible]
    return {"".join(chr(int(letter.dxf.name[-4:], 16)) for letter in block) for block in hidden}


def figure_in_librecad(content):
    """It takes a dimension's last group 1, wherever that stands."""
    lines = content.decode().split("\n  0\nDIMENSION\n")[1].split("\n  0\n")[0].split("\n")
    return dict(zip(map(int, lines[::2]), lines[1::2], strict=True))[1]


def drawn(*views):
    return document(dxf_files(plates_of(*views))["R02-trial-1.dxf"])


@pytest.mark.parametrize(("units", "figure"), [("mm", "6000"), ("cm", "600")])
def test_a_span_reads_the_same_at_both_scales_when_cad_regenerates_it(units, figure):
    style = bare_style(units)
    dimensions = drawn(span(style, 50), span(style, 20)).modelspace().query("DIMENSION")
    assert len(dimensions) == 2
    for dimension in dimensions:
        assert [text.dxf.text for text in dimension.get_geometry_block().query("TEXT")] == [figure]
        dimension.override().render()
        assert [text.text for text in dimension.get_geometry_block().query("MTEXT")] == [figure]


def test_model_space_is_true_size_and_one_viewport_prints_it():
    cad = drawn(span(bare_style(), 50))
    (bar,) = cad.modelspace().query("LINE[layer=='BARS']")
    (port,) = (port for port in cad.paperspace("R02").query("VIEWPORT") if port.dxf.id != 1)
    assert ezdxf.math.Vec3(bar.dxf.start).distance(bar.dxf.end) == pytest.approx(6000)
    assert port.dxf.view_height / port.dxf.height == 50
    assert cad.header["$INSUNITS"] == 4
    report = cad.audit()
    assert not report.errors and not report.fixes


def test_a_mark_is_a_visible_attribute_with_a_hidden_stand_in_for_librecad():
    space = drawn(span(bare_style(), 50)).modelspace()
    (mark,) = space.query("INSERT[name=='BAR_MARK']")
    assert [(a.dxf.tag, a.dxf.text, a.is_invisible) for a in mark.attribs] == [("MARK", "108", False)]
    assert "108" in stand_ins(space)


def test_the_title_blocks_fields_are_attributes_with_stand_ins():
    cad = drawn(span(bare_style(name="Casă", revision="B"), 50))
    fields = title_fields(cad)
    expected = {"PROJECT": "Casă", "REVISION": "B", "PLATE": "R02", "SCALE": "1:50", "CHECKER": ""}
    assert expected.items() <= fields.items()
    assert {own.dxf.tag for own in cad.blocks["TITLE_BLOCK"].attdefs()} == fields.keys()
    assert {"Casă", "B", "R02"} <= stand_ins(cad.modelspace())


@pytest.mark.parametrize(("template", "shown"), [("<>", "800"), ("lap <>", "lap 800")])
def test_an_enlarged_dimension_is_measured_and_carries_its_figure_for_librecad(template, shown):
    view = View(bare_style(), 20)
    view.dimension((0, 0), (800, 0), (0, 200), template=template)
    content = dxf_files(plates_of(view))["R02-trial-1.dxf"]
    assert figure_in_librecad(content) == shown
    (dimension,) = document(content).modelspace().query("DIMENSION")
    assert not dimension.dxf.text
    dimension.override().render()
    assert [text.text for text in dimension.get_geometry_block().query("MTEXT")] == [shown]


def test_a_figure_wider_than_its_dimension_stays_in_its_place_in_librecad():
    view = View(bare_style(), 50)
    view.dimension((0, 0), (55, 0), (0, 200))
    content = dxf_files(plates_of(view))["R02-trial-1.dxf"]
    assert figure_in_librecad(content) == " "
    assert "55" in stand_ins(document(content).modelspace())


def test_users_text_stays_text():
    view = View(bare_style(name=HOSTILE))
    axis(view, HOSTILE, (0, 0), (0, 1000))
    cad = drawn(view)
    texts = [text.plain_text() for text in cad.modelspace().query("TEXT")]
    shown = [text.replace(" ", "") for text in (*texts, *title_fields(cad).values())]
    assert shown.count(HOSTILE.replace(" ", "")) == 2
    assert pdf_of(plates_of(view)).startswith(b"%PDF")


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        ("LINE", {"start": (1.5, 2), "end": (3, -4), "lineweight": 35}),
        (
            "TEXT",
            {"text": "ș", "insert": (1, 2), "height": 3, "width": 0.8, "halign": 1, "align_point": (4, 2)},
        ),
        ("CIRCLE", {"center": (1.5, 2), "radius": 4}),
        ("INSERT", {"name": "B", "insert": (1, 2), "xscale": 2, "yscale": 3, "rotation": 30, "invisible": 1}),
    ],
)
def test_ready_tags_read_back_as_the_entity_that_ezdxf_makes(kind, values):
    cad = ezdxf.new("R2010")
    contents = Contents(cad)
    contents.model.add(kind, {"layer": "A", **values})
    cad.modelspace().new_entity(kind, {"layer": "A", **values})
    ours, theirs = document(contents.finished().encode()).modelspace()
    assert ours.dxfattribs(drop={"handle"}) == theirs.dxfattribs(drop={"handle"})


def test_ready_polylines_and_fills_have_the_tags_that_ezdxf_writes():
    rings, on = [[(0.0, 0.0), (9.5, 0.0), (0.0, 9.0)], [(1.0, 1.0), (2.0, 1.0), (1.0, 2.0)]], {"layer": "A"}
    cad = ezdxf.new("R2010")
    contents, space = Contents(cad), cad.modelspace()
    contents.model.add("LWPOLYLINE", on, polyline_tags(rings[0], closed=True))
    for tags in (fill_tags(rings), fill_tags(rings, 3.175), disc_tags(rings[0][:2])):
        contents.model.add("HATCH", on, tags)
    space.add_lwpolyline(rings[0], close=True, dxfattribs=on)
    solid, hatched, disc = (space.add_hatch(256, on) for _ in range(3))
    hatched.set_pattern_fill("ANSI31", 256)
    for hatch, (ring, flags) in product((solid, hatched), zip(rings, (1, 16), strict=True)):
        hatch.paths.add_polyline_path(ring, flags=flags)
    disc.paths.add_polyline_path([(*end, 1) for end in rings[0][:2]])
    entities = contents.finished().split("\nENTITIES\n")[1].split("  0\nENDSEC")[0]
    bodies = [part.split("  0\n")[0] for part in entities.split("AcDbEntity\n")[1:]]
    assert len(bodies) == 8 and bodies[:4] == bodies[4:]


def test_handles_are_unique_and_below_the_seed_and_every_block_is_counted():
    text = dxf_files(plates_of(span(bare_style(), 50)))["R02-trial-1.dxf"].decode()
    lines = text.split("\n")
    tags = list(zip(map(int, lines[:-1:2]), lines[1::2], strict=True))
    seed, *handles = (int(value, 16) for code, value in tags if code in (5, 105))
    assert len(set(handles)) == len(handles) and max(handles) < seed
    count = next(int(value) for code, value in tags[tags.index((2, "BLOCK_RECORD")) :] if code == 70)
    assert {tags.count((0, kind)) for kind in ("BLOCK_RECORD", "BLOCK", "ENDBLK")} == {count}


def test_two_runs_give_the_same_bytes():
    first, second = (plates_of(span(bare_style(), 50)) for _ in range(2))
    assert dxf_files(first) == dxf_files(second)
    assert pdf_of(first) == pdf_of(second)
