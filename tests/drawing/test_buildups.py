"""Build-ups, from the input to their plate."""

import json
import tomllib

import pytest

from detailer.drawing.buildups import buildup_subjects
from detailer.drawing.buildups.materials import material_of
from detailer.drawing.plates import plate_set
from detailer.drawing.primitives import Dimension
from detailer.drawing.style import Style
from detailer.inputs.reader import parse_design
from detailer.inputs.writer import design_text
from detailer.layout.building import set_out
from tests.buildings import EXAMPLES, small_frame
from tests.drawing.sheet_reading import document, dxf_files, overlaps, struck, words

LAYERS = tomllib.loads((EXAMPLES / "frame.toml").read_text(encoding="utf-8"))["buildups"]
PARAPET = {"name": "AT", "level": "L1", "lines": [["1/A", "3/A"]], "thickness": 150, "height": 800}
PARAPET |= {"upright": "Ø8/200", "horizontal": "Ø6/200"}


def style_of(buildups, **changes):
    return Style(set_out(parse_design(small_frame(buildups=buildups, **changes))))


def views(buildups, **changes):
    return buildup_subjects(style_of(buildups, **changes))[0].drawings[0].views


def figures(view):
    return {item.text.text for item, _ in view.contents() if isinstance(item, Dimension)}


@pytest.mark.parametrize(
    ("name", "material"),
    [
        ("Beton armat", "concrete"),
        ("Beton de pantă", "screed"),
        ("BETON CELULAR", "masonry"),
        ("Şapă slab armată", "screed"),
        ("Gresie și adeziv", "tile"),
        ("Gips-carton și adeziv", "board"),
        ("Placă de vată bazaltică", "quilt"),
        ("Barieră de vapori", "membrane"),
        ("Plasterboard", "board"),
        ("Plaster", "mortar"),
        ("Stone wool", "quilt"),
        ("Concrete blockwork", "masonry"),
        ("Aerated blocks", "masonry"),
        ("Steps", "neutral"),
        ("", "neutral"),
    ],
)
def test_the_hatch_follows_the_name(name, material):
    assert material_of(name).name == material


def test_layers_reach_the_model_in_order_with_their_loads():
    layers = [{"name": "Screed", "thickness": 50, "weight": 21}, {"load": 0.3, "below": True}]
    (floor,) = style_of({"floor": layers, "roof": 2.5}).model.buildups
    assert floor.kind == "floor"
    assert [(own.name, own.thickness, own.load, own.below) for own in floor.courses] == [
        ("Screed", 50, pytest.approx(1.05), False),
        ("", 0, 0.3, True),
    ]


def test_layers_survive_being_written_as_design_results():
    given = LAYERS | {"partition": 0.5}
    design = parse_design(small_frame(buildups=given))
    written = json.loads(design_text(design))
    assert written["buildups"] == given
    assert set_out(parse_design(written)).buildups == set_out(design).buildups


def test_loads_alone_make_no_plate():
    assert buildup_subjects(style_of({"floor": 2, "roof": 3})) == []


def test_a_wall_is_dimensioned_listed_and_summed():
    (view,) = views({"facade": LAYERS["facade"]})
    assert figures(view) == {"20", "300", "10", "150", "480"}
    # 20 × 6.65 + 300 × 6 + 10 × 21 + 150 × 0.2 = 2173 N/m²
    assert {"Zidărie BCA", "1.800", "2.173", "inside", "outside"} <= set(words(view))


@pytest.mark.parametrize("way", [1, -1])
def test_a_parapet_has_its_waterproofing_towards_the_roof(way):
    (view,) = views({"roof": LAYERS["roof"], "parapet": LAYERS["parapet"][::way]}, parapets=[PARAPET])
    said = words(view)
    assert (
        said.index("Polistiren extrudat") < said.index("Beton armat (AT)") < said.index("Strat de protecție")
    )
    assert {"+3.50", "+4.30"} <= set(said) and {"800", "140", "150", "180"} <= figures(view)
    assert not overlaps(view) and not struck(view)


def test_without_a_concrete_parapet_each_build_up_stands_alone():
    drawn = views(LAYERS)
    assert len(drawn) == 5
    assert not any(overlaps(view) or struck(view) for view in drawn)


def test_odd_layers_are_drawn_and_their_names_stay_text():
    names = ["{name} <b>&", "%%c\\P50", "x" * 200]
    layers = [*({"name": name, "load": 0.1} for name in names), {"thickness": 3000, "load": 0, "below": True}]
    style = style_of(dict.fromkeys(LAYERS, layers), parapets=[PARAPET])
    plates = plate_set(buildup_subjects(style), style)
    assert not any(overlaps(plate.view) for plate in plates.plates)
    content = list(dxf_files(plates).values())[1]
    texts = {text.plain_text() for text in document(content).modelspace().query("TEXT")}
    assert {"{name} <b>&", "% %c\\ P50", "(no name)"} <= texts
