import ezdxf.math
import pytest

from detailer.drawing.annotation import axis
from detailer.drawing.primitives import Layer
from detailer.drawing.view import View
from tests.drawing.sheet_reading import bare_style, document, plates_of

HOSTILE = r"\P{x}%%c ^J \U+0041 <b>&amp; #import ../"


def span(style, scale):
    view = View(style, scale)
    view.line([(0, 0), (6000, 0)], Layer.BAR)
    view.dimension((0, 0), (6000, 0), (0, -view.paper(8)))
    view.label("4Ø14", (3000, 0), mark="108")
    return view


def drawn(*views):
    return document(plates_of(*views).dxf_files()["R02-trial-1.dxf"])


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
    (stand_in,) = space.query("INSERT[name=='MARK-108']")
    assert [(a.dxf.tag, a.dxf.text, a.is_invisible) for a in mark.attribs] == [("MARK", "108", False)]
    assert stand_in.dxf.invisible and len(stand_in.block().query("HATCH")) == 3


def test_users_text_stays_text():
    view = View(bare_style(name=HOSTILE))
    axis(view, HOSTILE, (0, 0), (0, 1000))
    shown = [text.plain_text().replace(" ", "") for text in drawn(view).modelspace().query("TEXT")]
    assert shown.count(HOSTILE.replace(" ", "")) == 2
    assert plates_of(view).pdf().startswith(b"%PDF")


def test_two_runs_give_the_same_bytes():
    first, second = (plates_of(span(bare_style(), 50)) for _ in range(2))
    assert first.dxf_files() == second.dxf_files()
    assert first.pdf() == second.pdf()
