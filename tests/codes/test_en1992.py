"""Against the published five-storey frame where it has the figure, and else by hand."""

import pytest
from pytest import approx

from detailer.codes import en1992
from detailer.codes.materials import STEELS, Concrete
from detailer.codes.rules import Rules


def rules(concrete="C20/25", **changes):
    return Rules("DCM", Concrete(concrete), STEELS["B500C"], **changes)


def test_design_strengths_are_the_published_frames():
    assert (rules().fcd, rules().fyd) == approx((13.33, 434.78), abs=0.005)


@pytest.mark.parametrize(
    ("name", "fctm"), [("C16/20", 1.9), ("C20/25", 2.2), ("C35/45", 3.2), ("C60/75", 4.4)]
)
def test_tensile_strength_is_that_of_table_3_1(name, fctm):
    assert Concrete(name).fctm == approx(fctm, abs=0.05)


def test_a_top_bar_of_14_in_the_published_frame_needs_about_940():
    assert en1992.anchorage(14, rules(), good=False) == approx(940, abs=5)
    assert en1992.anchorage(14, rules()) == approx(0.7 * 940, abs=5)


def test_bond_falls_for_bars_over_32():
    assert en1992.basic_anchorage(40, rules("C30/37")) == approx(10 * 434.78 / (3.041 * 0.92), abs=1)


@pytest.mark.parametrize(
    ("cd", "bent", "factor"),
    [
        (0, False, 1),
        (20, False, 1),
        (40, False, 0.85),
        (200, False, 0.7),
        (60, True, 1),
        (80, True, 0.7 * 0.85),
    ],
)
def test_cover_shortens_an_anchorage_of_20_only_within_the_limits(cd, bent, factor):
    assert en1992.cover_factor(20, cd, bent=bent) == approx(factor)


def test_least_anchorage_is_the_greatest_of_its_three_floors():
    assert en1992.least_anchorage(14, rules()) == approx(0.3 * 656, abs=1)
    assert en1992.least_anchorage(14, rules("C50/60")) == 140
    assert en1992.least_anchorage(6, rules()) == 100


@pytest.mark.parametrize(("share", "factor"), [(0.2, 1), (0.33, 1.15), (0.5, 1.41), (1, 1.5)])
def test_a_lap_grows_with_the_share_lapped(share, factor):
    assert en1992.lap(18, rules(), share=share) == approx(factor * 843, rel=0.005)


def test_a_lap_is_never_under_200_and_grows_by_a_wide_gap():
    assert en1992.lap(6, rules("C50/60"), share=0.2) == 200
    assert [en1992.distant_lap_extra(*own) for own in ((10, 40), (10, 45), (20, 50), (20, 60))] == [
        0,
        45,
        0,
        60,
    ]


@pytest.mark.parametrize(
    ("height", "depth", "good"),
    [
        (220, 250, True),
        (250, 500, True),
        (260, 500, False),
        (290, 600, False),
        (500, 800, True),
        (510, 800, False),
    ],
)
def test_bond_is_good_where_figure_8_2_says(height, depth, good):
    assert en1992.good_bond(height, depth) is good


def test_mandrels_and_clear_gaps():
    assert [en1992.mandrel(diameter, rules()) for diameter in (8, 16, 18)] == [32, 64, 126]
    assert [en1992.clear_gap(diameter, rules()) for diameter in (14, 25)] == [21, 25]
    assert en1992.clear_gap(14, rules(aggregate=8)) == 20


def test_least_ratios():
    assert en1992.least_tension_ratio(rules()) == 0.0013
    assert en1992.least_tension_ratio(rules("C30/37")) == approx(0.00151, abs=5e-6)
    assert en1992.least_shear_ratio(rules("C25/30")) == approx(0.0008)


def test_spacing_limits():
    assert en1992.stirrup_spacing_limit(400) == 300
    assert [en1992.leg_spacing_limit(depth, rules()) for depth in (400, 900)] == [300, 600]
    limits = [en1992.tie_spacing_limit(*own, rules()) for own in ((18, 450), (25, 450), (25, 250))]
    assert limits == [270, 300, 250]
    assert [en1992.least_tie(bar, rules()) for bar in (20, 32)] == [6, 8]
    assert [en1992.slab_spacing_limit(120, rules(), main=main) for main in (True, False)] == [180, 300]


def test_the_neutral_axis_of_the_published_support_section():
    assert en1992.neutral_axis(300, 616, 0, 50, rules()) == approx(83.7, abs=0.05)


@pytest.mark.parametrize(("tension", "compression"), [(616, 462), (3000, 600), (300, 1500)])
def test_the_neutral_axis_balances_the_forces(tension, compression):
    depth = en1992.neutral_axis(300, tension, compression, 50, rules())
    stress = min(700 * (depth - 50) / depth, 434.78)
    assert 0.8 * depth * 300 * 13.333 + compression * stress == approx(tension * 434.78, rel=1e-3)
