import random

import pytest
import shapely

from detailer.drawing.annotation import along
from detailer.drawing.lettering import fitted, text_width, wrapped
from detailer.drawing.primitives import Layer, Line
from detailer.drawing.view import View
from tests.drawing.sheet_reading import (
    bare_style,
    document,
    dxf_files,
    lettering,
    overlaps,
    plates_of,
    struck,
    words,
)


def test_text_is_measured_with_arials_widths():
    # Arial's figures are 556 thousandths of the font size, and Arimo's capitals 688.
    assert text_width("1234", 2.5) == pytest.approx(4 * 0.556 * 2.5 / 0.688, rel=2e-3)


def test_wrapping_keeps_every_letter_within_the_width():
    text = "Clădire de birouri " + "x" * 60
    rows = wrapped(text, 30)
    assert "".join(rows).replace(" ", "") == text.replace(" ", "")
    assert max(map(text_width, rows)) <= 30


def test_text_too_long_for_its_box_shrinks_and_then_shows_that_it_is_cut():
    rows, height = fitted("word " * 50, 40, 2.5, lines=2)
    assert (len(rows), height, rows[-1][-1]) == (2, 1.8, "…")


@pytest.mark.parametrize(
    ("units", "expected"), [("cm", ["5", "12.5", "5.60"]), ("mm", ["50", "125", "5600"])]
)
def test_figures_follow_the_projects_units(units, expected):
    style = bare_style(units)
    assert [style.size(50), style.size(125), style.length(5600)] == expected


@pytest.mark.parametrize(
    ("length", "step", "figure"), [(1458, 10, "146"), (1185, 10, "119"), (1283, 5, "128.5")]
)
def test_a_rounded_dimension_is_rounded_in_cad_too(length, step, figure):
    view = View(bare_style("cm"))
    view.dimension((0, 0), (length, 0), (0, 300), step=step)
    assert words(view) == [figure]
    *_, content = dxf_files(plates_of(view)).values()
    (dimension,) = document(content).modelspace().query("DIMENSION")
    assert dimension.override().get("dimrnd") == step / 10
    assert dimension.get_measurement() == pytest.approx(length, abs=0.1)


def test_levels_carry_a_sign():
    assert [bare_style().level(z) for z in (0, 3200, -600, 2425)] == ["±0.00", "+3.20", "-0.60", "+2.425"]


def test_a_label_avoids_a_line_drawn_after_it():
    view = View(bare_style())
    view.label("4Ø14", (0, 0))
    view.line([(-2000, 100), (2000, 100)], Layer.BAR)
    assert not struck(view)
    assert lettering(view)[0][1].bounds[3] < 0


def test_a_label_with_no_room_moves_out_on_a_leader():
    view = View(bare_style())
    view.fill(shapely.box(-500, -500, 500, 500))
    view.label("S1", (0, 0))
    leaders = [item for item, _ in view.contents() if isinstance(item, Line)]
    assert [tuple(leader.points[0]) for leader in leaders] == [(0, 0)] * 2  # the line and its arrow
    assert not lettering(view)[0][1].intersects(shapely.box(-10, -10, 10, 10))


@pytest.mark.parametrize("angle", [0, 90, 30])
def test_figures_of_a_tight_chain_stay_apart(angle):
    view = View(bare_style())
    points = shapely.affinity.rotate(
        shapely.MultiPoint([(x, 0) for x in (0, 50, 100, 175, 300, 6300)]), angle
    )
    view.chain(shapely.get_coordinates(points), shapely.get_coordinates(points)[0], angle)
    assert sorted(map(int, words(view))) == [50, 50, 75, 125, 6000]
    assert not overlaps(view)


@pytest.mark.parametrize("seed", range(5))
def test_crowded_labels_never_cover_one_another(seed):
    chance, view = random.Random(seed), View(bare_style())
    for number in range(1, 41):
        ends = [(chance.uniform(0, 3000), chance.uniform(0, 3000)) for _ in range(2)]
        view.line(ends, Layer.BAR)
        view.label("3Ø14 L=2500", along(*ends), mark=str(number * 37), angle=chance.choice([0, 90, 25]))
    assert len(words(view)) == 80
    assert not overlaps(view)
