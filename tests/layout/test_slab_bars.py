"""Slab bars against hand calculations. C30/37: fbd 3.04, so lb,rqd is 35.7Ø in good bond and 51.1Ø in poor.

The small frame's panels are 4700 × 4200 clear, between beams 300 wide; the slab is 140 thick, cover 20.
"""

import numpy as np
import pytest

from detailer.model.bars import Role
from detailer.model.members import Slab
from tests.buildings import model_of, small_frame
from tests.layout.test_slab_shapes import SHAPES


def bars(design, role, axis=None, x=(-np.inf, np.inf), y=(-np.inf, np.inf)):
    """Shapes and corners of the bars of a role that run along an axis, by where their middle lies."""
    found = []
    for own in (own for slab in model_of(design).all(Slab) for own in slab.sets if own.role is role):
        for corners in own.corners:
            middle, size = (corners.min(axis=0) + corners.max(axis=0)) / 2, np.ptp(corners, axis=0)
            if axis in (None, size[:2].argmax()) and x[0] < middle[0] < x[1] and y[0] < middle[1] < y[1]:
                found.append((own.shape, corners))
    assert found
    return found


def test_the_bottom_bars_of_the_short_span_lie_lowest():
    heights = [{corners[0, 2] for _, corners in bars(small_frame(), Role.BOTTOM, axis)} for axis in (1, 0)]
    assert heights == [{3360 + 20 + 4}, {3360 + 20 + 8 + 4}]


def test_bottom_bars_are_the_fewest_that_keep_the_spacing_and_go_100_mm_into_both_beams():
    found = bars(small_frame(), Role.BOTTOM, 1, x=(0, 5000))
    assert len(found) in (31, 32)  # 4600 / 150 makes 31 gaps; 4550 / 150 too, between the columns
    assert all(corners[:, 1].min() <= 50 and corners[:, 1].max() >= 4450 for _, corners in found)


def test_top_bars_reach_a_quarter_of_the_short_span_past_both_faces():
    assert {shape.length for shape, _ in bars(small_frame(), Role.TOP)} == {300 + 2 * 4500 / 4}


def test_a_balcony_is_tied_back_by_one_and_a_half_lengths_from_its_first_bar_to_its_last():
    found = bars(SHAPES["balcony and opening"], Role.TOP, 1, x=(1000, 4000), y=(-1500, 2000))
    assert len(found) >= 21  # 2900 / 150 makes 20 gaps
    assert all(
        corners[:, 1].min() <= -1470 and corners[:, 1].max() >= 150 + 1.5 * 1500 for _, corners in found
    )


def test_the_corners_of_a_balcony_all_round_have_top_bars_both_ways():
    for axis in (0, 1):
        beside = [
            own
            for _, own in bars(SHAPES["balcony all round"], Role.TOP, axis)
            if (own[:, :2].min(axis=0) < -300).all()
        ]
        assert len(beside) >= 6  # 850 / 150


def test_edge_bars_are_hooked_into_a_skew_beam():
    found = bars(SHAPES["triangle"], Role.EDGE, 1, x=(6000, 8000), y=(1200, 4500))
    assert len(found) >= 10
    assert all(corners[:, 1].max() > 4500 - 0.9 * (corners[0, 0] - 5000) for _, corners in found)


def test_bars_longer_than_the_stock_overlap_by_a_lap():
    lanes = {}
    for shape, corners in bars(SHAPES["long"], Role.BOTTOM, 0, y=(1500, 2500)):
        assert shape.length <= 12000
        lanes.setdefault(corners[:, 0].mean() < 7500, []).append(corners[:, 0])
    assert np.max(lanes[True]) - np.min(lanes[False]) >= 1.5 * 35.7 * 8


@pytest.mark.parametrize(("name", "anchorage"), [("balcony and opening", 35.7 * 12), ("thick", 51.1 * 12)])
def test_top_trimmers_go_on_past_an_opening_by_their_anchorage(name, anchorage):
    found = [own for _, own in bars(SHAPES[name], Role.TRIMMER, 0, x=(7000, 7800)) if own[0, 2] > 3430]
    assert len(found) == 4
    assert all(anchorage <= 7000 - own[:, 0].min() < anchorage + 50 for own in found)


def test_trimmers_make_up_half_of_the_steel_that_a_large_opening_cuts():
    beside = bars(SHAPES["large and skew holes"], Role.TRIMMER, 1, x=(500, 1000))
    area = sum(np.pi * shape.diameter**2 / 4 for shape, corners in beside if corners[0, 2] < 3430)
    assert area >= 3.0 * 335 / 2  # 3 m of Ø8/150


def test_a_balcony_has_four_chairs_a_square_metre():
    assert len(bars(SHAPES["balcony and opening"], Role.CHAIR, y=(-1500, -150))) == 17  # 3.0 × 1.35 × 4


def test_the_heavier_bars_go_over_the_beam_between_two_slabs():
    assert {shape.diameter for shape, _ in bars(SHAPES["two thicknesses"], Role.TOP)} == {12}
