"""Against EN 1992-1-1 table 7.4N, structuralcodes, and by hand."""

from dataclasses import replace

import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as ec2

from detailer.codes import service
from detailer.codes.materials import STEELS, Concrete
from detailer.codes.rules import Rules

C30 = Rules("DCM", Concrete("C30/37"), STEELS["B500C"])


def test_the_cracked_section():
    """αe = 200·3.5/32.84 = 21.32, and 150·x² = 21.32·942·(550 − x)."""
    assert service.cracked_section(100e6, 942, 300, 550, C30) == approx((212.6, 221.6), rel=1e-3)


@pytest.mark.parametrize(
    ("moment", "area", "bar", "spacing", "size", "depth"),
    [
        (100e6, 942, 20, 100, (300, 600), 550),
        (30e6, 942, 20, 100, (300, 600), 550),
        (15e6, 785, 10, 100, (1000, 150), 125),
        (12e6, 393, 10, 200, (1000, 150), 125),
    ],
)
def test_crack_widths_are_those_of_structuralcodes(moment, area, bar, spacing, size, depth):
    (width, height), cover = size, size[1] - depth - bar / 2
    axis, stress = service.cracked_section(moment, area, width, depth, C30)
    ratio = area / width / ec2.hc_eff(height, depth, axis)
    strain = ec2.eps_sm_eps_cm(stress, 200 / 32.837, ratio, ec2.kt("long"), ec2.fctm(30), 200_000)
    close = spacing <= ec2.w_spacing(cover, bar)
    apart = ec2.sr_max_close(cover, bar, ratio, 0.8, 0.5) if close else ec2.sr_max_far(height, axis)
    ours = service.crack_width(moment, area, bar, spacing, size, depth, C30)
    assert ours == approx(ec2.wk(apart, strain), rel=1e-3)


def test_the_crack_limit_follows_the_exposure():
    assert (service.crack_limit(C30), service.crack_limit(replace(C30, exposure="XC3"))) == (0.4, 0.3)


@pytest.mark.parametrize(
    ("system", "stressed", "light"), [(1, 14, 20), (1.3, 18, 26), (1.5, 20, 30), (0.4, 6, 8)]
)
def test_the_ratios_of_table_7_4n(system, stressed, light):
    """The table is in whole numbers, some of them rounded down."""
    limits = [service.span_depth_limit(5000, system, ratio, 1, C30) for ratio in (0.015, 0.005)]
    assert limits == approx((stressed, light), abs=1.001)


def test_spare_steel_and_long_spans():
    """At 1.5 %, eq. 7.16b gives 11 + 1.5·30/15 = 14."""
    assert service.span_depth_limit(5000, 1, 0.015, 0.8, C30) == approx(14 / 0.8)
    assert service.span_depth_limit(5000, 1, 0.015, 0.2, C30) == approx(14 * 1.5)
    assert service.span_depth_limit(10_000, 1, 0.015, 1, C30) == approx(14 * 0.7)
    assert service.span_depth_limit(5000, 1.3, 0, 0, C30) == approx(52)
