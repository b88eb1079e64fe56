"""Expected legs are worked by hand: a right-angled bend adds half a diameter to each of its legs."""

import pytest

from detailer.schedule.iso3766 import shape_code
from tests.schedule.bar_shapes import SHAPES, bent, walked


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("straight", "00"),
        ("L", "11"),
        ("one slope", "15"),
        ("U", "21"),
        ("trough", "25"),
        ("crank", "26"),
        ("returned", "31"),
        ("returned twice", "41"),
        ("top hat", "44"),
        ("double crank", "46"),
        ("hoop", "31 2 2"),
        ("crosstie", "00 2 2"),
        ("diamond", "99 2 2"),
        ("ring", "99 2 2"),
        ("crank and leg", "99"),
        ("flight", "99"),
        ("chair", "99"),
        ("splayed legs", "99"),
    ],
)
def test_each_kind_of_bar_has_its_code(name, code):
    assert str(shape_code(SHAPES[name])) == code


@pytest.mark.parametrize(
    ("name", "letters"),
    [
        ("straight", {"a": 11900}),
        ("U", {"a": 300, "b": 6000, "c": 400, "r": 32}),
        # The hook is 80 straight, plus the inner radius and the bar: 80 + 16 + 8.
        ("hoop", {"a": 250, "b": 450, "c": 250, "d": 450, "r": 16, "h": 104}),
        # The slope is 201 between corners and gains 0.5 at each; a shift of 20 is 40 over a Ø20 bar.
        ("crank", {"a": 1000, "b": 202, "c": 3000, "d": 40, "r": 70}),
        # 600 sin 30° + 6 + 6 cos 30° = 311; the bend adds 6 tan 15° = 1.6 to each leg.
        ("one slope", {"a": 602, "b": 311, "c": 3002, "r": 24}),
        ("chair", {"a": 204, "b": 88, "c": 308, "d": 88, "e": 204, "r": 16}),
    ],
)
def test_letters_hold_outside_dimensions(name, letters):
    assert shape_code(SHAPES[name]).dimensions == letters


def test_a_ring_gives_its_inner_radius():
    assert shape_code(SHAPES["ring"]).dimensions["r"] == 450 / 2 - 8


@pytest.mark.parametrize(
    ("legs", "turns"),
    [
        ([300, 900, 400], [90, -90]),  # a Z is not a U
        ([900, 200, 900], [10, -20]),  # the ends of a crank are parallel
        ([900, 200, 3000, 300, 900], [6, -6, -6, 6]),  # one letter cannot hold two slopes
        ([400, 900], [120]),
    ],
)
def test_a_near_miss_is_unlisted(legs, turns):
    assert shape_code(bent(walked(legs, turns))).code == "99"


def test_a_hook_that_turns_against_its_neighbour_is_negative():
    stirrup = bent(walked([100, 400, 200, 400, 100], [-90, 90, 90, -90]), 8, hooked=True)
    assert str(shape_code(stirrup)) == "21 -1 -1"


def test_unequal_hooks_are_listed_as_legs():
    code = shape_code(bent(walked([130, 500, 170], [135, 135]), 8, hooked=True))
    assert (code.code, code.hook_start, set(code.dimensions)) == ("99", 0, set("abcr"))
