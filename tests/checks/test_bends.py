"""Bearing inside bends (EN 1992-1-1 8.3(3)). C30/37: lb,rqd of a Ø16 is 572."""

from types import SimpleNamespace

import numpy as np
import pytest

from detailer.checks.bond import check_bend
from detailer.checks.cross_bars import has_cross_bar
from detailer.checks.log import Log
from detailer.checks.rods import Rod
from detailer.model.geometry import X, Z
from detailer.model.members import Beam
from tests.checks import frames
from tests.checks.breaking import findings
from tests.checks.loaded import with_forces


@pytest.mark.parametrize(("straight", "warned"), [(420, 1), (435, 0)])
def test_an_anchorage_that_ends_within_five_diameters_of_the_bend_is_exempt(straight, warned):
    """The bend is 63 long and 5 Ø is 80, which leaves 429 for the straight."""
    log = Log(frames.bare().rules)
    check_bend(log.at(), 16, 64, straight, 18, good=True, stress=1)
    assert len(log.findings()) == warned


@pytest.mark.parametrize(
    ("x", "z", "diameter", "reach", "counts"),
    [
        (17, -23, 16, 100, True),
        (17, -23, 14, 100, False),
        (17, -23, 16, -20, False),
        (-60, -16, 16, 100, False),
        (0, -40, 16, 100, False),
    ],
    ids=["in the bend", "too thin", "stops short", "before the bend", "clear of it"],
)
def test_a_cross_bar_counts_only_against_the_inside_of_the_bend(x, z, diameter, reach, counts):
    """The bar runs along x and turns down round a centre at (0, −40)."""
    rod = Rod.through(np.array([(-500.0, 0, 0), (0, 0, 0)]), 16, 64)
    bars = SimpleNamespace(
        shape=SimpleNamespace(diameter=diameter), corners=np.array([[(x, -200, z), (x, reach, z)]])
    )
    assert has_cross_bar(rod, np.zeros(3), X, -Z, [SimpleNamespace(sets=[bars])]) == counts


def test_one_warning_stands_for_a_diameter_in_all_beams_and_gives_the_mandrel():
    model = with_forces(frames.bare())
    found = findings(model, "bar.bend_bearing", "warning")
    (own,) = [own for own in found if model.by_key[own.member].kind == "beam"]
    assert f"bend it round {10 * np.ceil(own.required / 10):.0f} mm" in own.message
    assert all(beam.name in own.message for beam in model.all(Beam))
