"""Against the published five-storey frame, and by hand."""

import pytest
from pytest import approx

from detailer.codes import shear
from detailer.codes.materials import STEELS, Concrete
from detailer.codes.rules import Rules

C20 = Rules("DCM", Concrete("C20/25"), STEELS["B500C"])
PUBLISHED_DEPTH = 516.5 / 0.9  # the example takes z from its stress block, where we take 0.9·d


@pytest.mark.parametrize(("spacing", "force"), [(100, 225.9e3), (200, 113.0e3)])
def test_the_published_stirrups(spacing, force):
    assert shear.link_resistance(100.53 / spacing, PUBLISHED_DEPTH, 1, C20) == approx(force, rel=0.005)


def test_the_published_beam_without_stirrups():
    assert shear.concrete_resistance(300, 556, 616, C20) == approx(62.49e3, rel=0.005)


def test_the_limits_on_the_concretes_share():
    """k stops at 2, ρ at 2 %, and the stress at vmin = 0.035·2^1.5·√20."""
    assert shear.concrete_resistance(1000, 100, 100, C20) == approx(44.27e3, rel=1e-3)
    assert shear.concrete_resistance(1000, 100, 4000, C20) == approx(0.24 * 40 ** (1 / 3) * 1e5)


def test_the_struts():
    """300 · 495 · 0.552 · 13.33 = 1093 kN."""
    assert shear.strut_resistance(300, 550, 1, C20) == approx(1093e3 / 2, rel=1e-3)
    assert shear.strut_resistance(300, 550, 2.5, C20) == approx(1093e3 / 2.9, rel=1e-3)


@pytest.mark.parametrize(("force", "cot"), [(0, 2), (400e3, 2), (1093e3 / (1.5 + 1 / 1.5), 1.5), (600e3, 1)])
def test_the_flattest_strut_that_holds(force, cot):
    assert shear.flattest_strut(force, 300, 550, C20) == approx(cot, rel=1e-3)


def test_the_shift_is_half_of_z_cot():
    assert shear.tension_shift(550) == approx(495)
