import itertools
import random

import pytest
from PIL import ImageFont
from shapely import LineString, MultiLineString, Point, affinity, box

from detailer.printing import font_file
from detailer.schedule.sketch import sketch
from tests.schedule.bar_shapes import SHAPES, bent, walked

FONT = ImageFont.truetype(font_file(), 1000)
CAPITAL = -FONT.getbbox("H", anchor="ls")[1]


def inked(label, height):
    width = FONT.getlength(label.text) / CAPITAL * height
    level = box(-width / 2, -height / 2, width / 2, height / 2)
    return affinity.translate(affinity.rotate(level, label.angle), *label.at)


def values(drawn, *kinds):
    return sorted(label.value for label in drawn.labels if label.kind in kinds)


def assert_legible(drawn):
    boxes = [inked(label, drawn.text_height) for label in drawn.labels]
    lines = MultiLineString([*drawn.bar, *drawn.guides])
    assert all(box(0, 0, drawn.width, drawn.height).contains(part) for part in [lines, *boxes])
    assert not any(each.intersects(lines) for each in boxes)
    assert not any(a.intersects(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("units", ["mm", "cm"])
def test_no_label_is_struck_or_covered_in_a_table_cell(name, units):
    drawn = sketch(SHAPES[name], 55, 16, 2, units)
    assert (drawn.width, drawn.text_height) == (55, 2)
    assert 16 <= drawn.height <= 36
    assert_legible(drawn)


@pytest.mark.parametrize("name", SHAPES)
def test_the_printed_legs_add_up_to_the_printed_length(name):
    drawn = sketch(SHAPES[name])
    total = sum(values(drawn, "leg")) + 2 * sum(values(drawn, "hook"))
    assert 0 <= SHAPES[name].length - total < 10


def test_a_stirrup_for_a_300_by_500_beam_reads_250_and_450_each_beside_its_leg():
    drawn = sketch(SHAPES["hoop"])
    sides = [LineString(pair) for pair in itertools.pairwise(drawn.bar[0][2:-2])]
    beside = {}
    for label in (label for label in drawn.labels if label.kind == "leg"):
        nearest = min(sides, key=Point(label.at).distance)
        assert nearest.distance(Point(label.at)) < 2.5
        beside[nearest] = label.text
    assert [beside[side] for side in sorted(sides, key=lambda side: side.length)] == ["250"] * 2 + ["450"] * 2
    assert values(drawn, "angle") == [135]


def test_a_shallow_crank_is_exaggerated_and_gives_its_offset():
    drawn = sketch(SHAPES["crank"])
    assert abs(drawn.bar[0][0][1] - drawn.bar[0][-1][1]) > drawn.text_height
    assert values(drawn, "offset") == [20 + 20]


def test_a_bar_cranked_in_two_planes_has_two_views_and_both_offsets():
    drawn = sketch(SHAPES["crank in two planes"])
    assert len(drawn.bar) == 2
    assert values(drawn, "offset") == [25 + 16, 50 + 16]


@pytest.mark.parametrize("side", [1, -1])
def test_the_view_from_above_tells_a_bar_from_its_mirror_image(side):
    # From the bend, with the leg up, the bar is cranked to the left (side 1) or to the right.
    shape = bent([(0, 0, 400), (0, 0, 0), (5000, 0, 0), (5200, 20 * side, 0), (6000, 20 * side, 0)])
    front, above = sketch(shape).bar
    if front[0][0] != front[1][0]:
        front, above = front[::-1], above[::-1]
    up, onward, aside = front[0][1] - front[1][1], above[-1][0] - above[1][0], above[-1][1] - above[1][1]
    assert up * onward * aside * side > 0


def test_only_bends_that_are_not_square_give_their_angles():
    assert values(sketch(SHAPES["flight"]), "angle") == [32, 32]
    assert values(sketch(SHAPES["diamond"]), "angle") == [70, 70, 110, 135]
    assert values(sketch(SHAPES["chair"]), "angle") == []


def test_a_ring_gives_its_diameter_and_overlap():
    # 60° of a 450 circle is 236; each hook's bend adds its inner radius and the bar, 24.
    assert values(sketch(SHAPES["ring"]), "overlap", "diameter") == pytest.approx([236 + 48, 450], abs=1)


def test_centimetres_keep_every_millimetre():
    assert {label.text for label in sketch(SHAPES["hoop"], units="cm").labels} == {
        "25",
        "45",
        "2×10.4",
        "135°",
    }


def test_returning_legs_are_not_drawn_across_each_other():
    assert LineString(sketch(SHAPES["returned twice"]).bar[0]).is_simple


def test_a_cell_too_narrow_gets_smaller_lettering():
    drawn = sketch(SHAPES["cranks and legs"], 25)
    assert drawn.text_height < 2
    assert_legible(drawn)


@pytest.mark.parametrize("seed", range(25))
def test_any_bar_is_legible_and_has_all_its_legs(seed):
    chance = random.Random(seed)
    turns = [chance.choice([6, 33, 58, 90, 90, 120]) * chance.choice([1, -1]) for _ in range(seed % 5 + 1)]
    corners = walked([chance.choice([200, 450, 1200, 3000]) for _ in range(len(turns) + 1)], turns)
    shape = bent([(x, y, chance.choice([0, 40]) * (seed % 2)) for x, y in corners], 12)
    drawn = sketch(shape)
    assert values(drawn, "leg") == sorted(shape.legs)
    assert_legible(drawn)
