"""Against the published five-storey frame, and by hand."""

import math

import pytest
from pytest import approx

from detailer.codes import bending
from detailer.codes.materials import STEELS, Concrete
from detailer.codes.rules import Rules

C20, C60 = (Rules("DCM", Concrete(name), STEELS["B500C"]) for name in ("C20/25", "C60/75"))


@pytest.mark.parametrize(
    ("width", "depth", "moment", "area"),
    [
        (1000, 97, 7.82, 191.6),
        (1000, 97, 8.63, 212.2),
        (1000, 88, 6.61, 178.7),
        (1000, 96, 10.66, 267.6),
        (1000, 96, 13.90, 354.3),
        (300, 556, 137.1, 602.6),
        (300, 556, 117.58, 512.0),
        (1201, 556, 68.15, 283.9),
        (300, 456, 125.3, 688.5),
        (942, 456, 53.0, 270.1),
    ],
)
def test_the_published_areas(width, depth, moment, area):
    assert bending.required_area(moment * 1e6, width, depth, C20) == approx(area, rel=0.005)


@pytest.mark.parametrize(
    ("area", "depth", "flange", "moment"),
    [
        (616, 550, (0, 0), 138.34),
        (462, 550, (1201, 120), 109.22),
        (710, 449.5, (0, 0), 126.85),
        (462, 450, (942, 120), 88.79),
    ],
)
def test_the_published_resistances(area, depth, flange, moment):
    assert bending.resistance(area, 300, depth, C20, flange) == approx(moment * 1e6, rel=0.005)


def test_a_block_that_reaches_the_web():
    """1304.3 kN in the steel: the wings take 400 kN at 500, and the web the rest over 226.1 mm."""
    assert bending.resistance(3000, 300, 550, C20, (600, 100)) == approx(595.2e6, rel=1e-3)


def test_steel_that_would_not_yield_earns_nothing():
    """x/d = 3.5/(3.5 + 2.174) = 0.617, so μ = 0.3717."""
    most = 0.3717 * 300 * 500**2 * 20 / 1.5
    assert bending.resistance(9000, 300, 500, C20) == approx(most, rel=1e-3)
    areas = [bending.required_area(share * most, 300, 500, C20) for share in (0.999, 1.001, 2)]
    assert areas == approx([2270, math.inf, math.inf], rel=0.005)


def test_high_strength_concrete_has_a_smaller_block():
    assert bending.block(C60) == approx((0.775, 0.95 * 40))
    assert C60.concrete.crushing_strain == approx(0.0029, abs=5e-5)


@pytest.mark.parametrize(
    ("clear", "span", "overhang"), [(4000, 5000, 900), (6000, 3000, 600), (800, 6000, 400)]
)
def test_each_limit_on_a_flange(clear, span, overhang):
    assert bending.flange_overhang(clear, span) == approx(overhang)


def test_a_plain_slab():
    assert bending.plain_resistance(120, C20) == approx(0.8 * 1.0315 * 2400, rel=1e-3)
