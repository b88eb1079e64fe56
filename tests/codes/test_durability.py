from dataclasses import replace

import pytest

from detailer.codes import durability
from detailer.codes.materials import STEELS, Concrete
from detailer.codes.rules import Rules
from detailer.inputs.project import EXPOSURES

RULES = Rules("DCM", Concrete("C20/25"), STEELS["B500C"])


@pytest.mark.parametrize(
    ("exposure", "diameter", "slab", "cover"),
    [
        ("XC1", 8, False, 25),
        ("XC1", 25, False, 35),
        ("XC1", 8, True, 20),
        ("XD3", 8, False, 55),
        ("X0", 6, True, 15),
    ],
)
def test_cover_is_the_greater_of_durability_and_bond_plus_the_allowance(exposure, diameter, slab, cover):
    assert durability.nominal_cover(diameter, replace(RULES, exposure=exposure), slab=slab) == cover


def test_coarse_aggregate_adds_5_to_the_cover_for_bond():
    assert durability.nominal_cover(20, replace(RULES, aggregate=40), slab=False) == 35


def test_only_frost_and_chemical_attack_borrow_a_cover():
    borrowing = {own: durability.cover_class(own) for own in EXPOSURES if durability.cover_class(own) != own}
    assert borrowing == {own: "XC4" for own in EXPOSURES if own[:2] in ("XF", "XA")}


@pytest.mark.parametrize(
    ("table", "minutes", "size", "distance"),
    [
        ("column", 90, 450, 40),
        ("column", 90, 400, 53),
        ("column", 90, 300, None),
        ("column_few_bars", 90, 450, 53),
        ("simple_beam", 60, 300, 25),
        ("simple_beam", 45, 250, 30),
        ("continuous_beam", 120, 300, 35),
        ("one_way_slab", 60, 120, 20),
        ("oblong_slab", 120, 120, 25),
        ("one_way_slab", 180, 200, None),
    ],
)
def test_fire_axis_distances_take_the_best_pair_that_fits(table, minutes, size, distance):
    assert durability.fire_axis_distance(table, minutes, size) == distance


def test_corner_bars_of_a_narrow_beam_lie_10_further_in():
    assert [durability.fire_corner_extra("simple_beam", 60, width) for width in (200, 250)] == [10, 0]
    assert [durability.fire_corner_extra("continuous_beam", 90, width) for width in (250, 300)] == [10, 0]


def test_a_cover_left_out_follows_from_whatever_governs():
    assert durability.least_cover("beam", 300, (14,), 8, None, RULES) == 25
    assert durability.least_cover("beam", 300, (32,), 8, None, RULES) == 35  # 32 + 10 - 8, rounded up
    assert durability.least_cover("column", 400, (18,), 8, 90, RULES) == 40  # 53 - 8 - 9, rounded up


def test_an_override_replaces_the_national_value_in_both_classes():
    high = replace(RULES, ductility="DCH")
    assert (RULES["held_bar_spacing"], high["held_bar_spacing"]) == (250, 200)
    assert replace(high, overrides={"held_bar_spacing": 150})["held_bar_spacing"] == 150
