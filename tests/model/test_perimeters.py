import math

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import affinity

from detailer.codes.punching import circular_beta
from detailer.model.geometry import X
from detailer.model.perimeters import Perimeters

SLAB, SQUARE, DEPTH = shapely.box(-9000, -9000, 9000, 9000), shapely.box(-200, -200, 200, 200), 200


def control(column=SQUARE, floor=SLAB, *openings):
    return Perimeters(column, floor, openings, DEPTH).at(2 * DEPTH)


def test_a_round_column_has_a_circle_whose_modulus_gives_eq_6_42():
    own = control(shapely.Point(0, 0).buffer(250, quad_segs=64))
    assert own.length == pytest.approx(math.pi * 1300, rel=1e-3)
    assert 1 + 0.6 * 100 * own.length / own.modulus(X[:2]) == pytest.approx(
        circular_beta(100, 500, DEPTH), rel=1e-3
    )


@pytest.mark.parametrize(("overhang", "edges"), [(0, 1), (700, 1), (900, 0)])
def test_a_perimeter_runs_out_to_an_edge_where_that_is_shorter(overhang, edges):
    own = control(floor=shapely.box(-200 - overhang, -9000, 9000, 9000))
    assert len(own.edges) == edges
    assert own.length == pytest.approx(
        min(1200 + 2 * overhang + 400 * math.pi, 1600 + 800 * math.pi), rel=1e-3
    )


@pytest.mark.parametrize(
    ("opening", "lost"),
    [
        ((1000, -150, 1200, 150), 300 * 600 / 1000),
        ((1000, -100, 1800, 100), 400 * 600 / 1000),  # it counts as √(800·200) wide
        ((1450, -150, 1650, 150), 0),  # over 6·d away
    ],
)
def test_an_opening_takes_the_part_between_its_tangents(opening, lost):
    assert control().length - control(SQUARE, SLAB, shapely.box(*opening)).length == pytest.approx(
        lost, abs=0.5
    )


@settings(max_examples=20)
@given(st.floats(0, 360), st.floats(0, 1500), st.floats(0, 1500))
def test_turning_the_whole_plan_changes_no_length(angle, left, below):
    parts = SQUARE, shapely.box(-200 - left, -200 - below, 9000, 9000), shapely.box(700, 100, 1100, 600)
    turned = (affinity.rotate(own, angle, (0, 0)) for own in parts)
    assert control(*turned).length == pytest.approx(control(*parts).length, rel=2e-3)
