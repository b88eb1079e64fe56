"""A column's bars and ties, against lengths worked out by hand."""

import numpy as np
import pytest
from shapely import LineString, Point

from detailer.model.bars import Note, Role, Zone
from detailer.model.members import Column
from tests.buildings import model_of
from tests.layout.frames import (
    GOOD_BOND,
    bars_of,
    between,
    cut,
    errors,
    extents,
    length_beyond,
    row,
    stacked,
    stations,
)

UPRIGHT = Role.MAIN, Role.STARTER
DCH = {"ductility": "DCH"}


def first_column(design):
    return model_of(design).all(Column)[0]


def portal(**changes):
    """450 × 450 with 8Ø18, 3000 clear under a beam 500 deep."""
    return first_column(row([0, 5000], **changes))


def shrinking(side, bars):
    return stacked({"side": 500, "bars": "8Ø20"}, {"side": side, "bars": bars})


def test_corner_bars_sit_in_the_ties_and_the_rest_in_the_middle_of_the_faces():
    # 225 − 30 − 10 − 9 = 176; the tie's bend holds a corner bar up to 4 further in.
    section = np.abs(cut(portal(), 2500, *UPRIGHT)[:, :2])
    assert len(section) == 8
    assert section.max(axis=1) == pytest.approx(174, abs=2.5)
    assert np.sort(section.min(axis=1)) == pytest.approx([0] * 4 + [174] * 4, abs=2.5)


def test_the_first_term_takes_the_corners_and_the_rest_are_spread_evenly():
    section = cut(portal(side=500, bars="4Ø20+8Ø16"), 2500, *UPRIGHT)
    in_corner = np.abs(section[:, :2]).min(axis=1) > 190
    assert sorted(section[in_corner, 2]) == [20] * 4 and sorted(section[~in_corner, 2]) == [16] * 8
    assert np.abs(section[~in_corner, :2]).min(axis=1) == pytest.approx(400 / 6, abs=15)


@pytest.mark.parametrize(("structure", "required"), [({}, GOOD_BOND * 18), (DCH, (1.2 * GOOD_BOND + 5) * 18)])
def test_starters_go_a_straight_anchorage_into_the_foundation_and_stand_on_a_foot(structure, required):
    starters = bars_of(portal(structure=structure), Role.STARTER)
    assert len(starters) == 8
    for _, corners in starters:
        sole = corners[:, 2].min()
        assert required <= 9 - sole <= required + 50
        assert np.isclose(corners[:, 2], sole).sum() == 2


def test_a_shallow_foundation_shortens_the_starters_and_says_so():
    model = model_of(row([0, 5000], structure={"foundation_depth": 400}))
    own = model.all(Column)[0]
    assert extents(own, Role.STARTER, axis=2)[0][0] >= -400
    assert length_beyond(own, Role.STARTER, 0, -1).min() >= GOOD_BOND * 18
    assert any(found.severity == "warning" and found.member == own.key for found in model.findings)


@pytest.mark.parametrize(("structure", "hinge"), [({}, 3000 / 6), (DCH, 1.5 * 450)])
def test_the_first_lap_is_clear_of_the_base_hinge_and_has_close_hoops(structure, hinge):
    # cd = 40, so α2 = 1 − 0.15 × 22 / 18 = 0.817, and l0 = 1.5 × 0.817 × 643 = 788.
    own = portal(structure=structure)
    start = max(low for low, _ in extents(own, Role.MAIN, axis=2))
    end = min(high for _, high in extents(own, Role.STARTER, axis=2))
    assert start >= hinge
    assert 788 <= end - start <= 1.5 * GOOD_BOND * 18 + 50
    assert np.diff([start, *between(stations(own), start, end), end]).max() <= 110


def test_lapped_bars_touch_and_do_not_overlap():
    own = portal()
    height = extents(own, Role.MAIN, axis=2)[0][0] + 300
    new, old = (cut(own, height, role)[:, :2] for role in UPRIGHT)
    assert np.linalg.norm(new[:, None] - old, axis=2).min(axis=1) == pytest.approx([18] * 8, abs=0.5)


@pytest.mark.parametrize(("structure", "foot", "head"), [({}, 500, 500), (DCH, 1.5 * 675, 600)])
def test_hoops_are_close_in_the_critical_regions_and_through_the_joint(structure, foot, head):
    # DCH: max(1.5 × 450; 3000 / 6; 600) = 675 at the base, continued for half as much again.
    hoops = stations(portal(structure=structure))
    hoops = hoops[hoops > 0]
    gaps = np.diff(hoops)
    assert hoops[0] <= 50.5 and hoops[-1] >= 3500 - 200
    assert gaps[(hoops[:-1] < foot) | (hoops[1:] > 3000 - head)].max() <= 110
    assert 150 < gaps.max() <= 225 and gaps.min() >= 30


def test_a_short_column_is_critical_over_its_whole_height():
    # 1700 clear is under 3 × 600.
    design = stacked({"side": 600, "bars": "12Ø18"}, {"side": 600, "bars": "12Ø18"}, heights=(3500, 5700))
    assert np.diff(between(stations(first_column(design)), 3500, 5200)).max() <= 110


def test_bars_are_anchored_above_the_soffit_at_the_roof_and_keep_their_cover():
    own = portal()
    lengths = length_beyond(own, Role.MAIN, 3000, 1)
    assert len(lengths) == 8 and lengths.min() >= GOOD_BOND * 18
    for _, corners in bars_of(own, Role.MAIN):
        assert corners[:, 2].max() <= 3500 - 30 - 9
        assert np.abs(corners[:, :2]).max() <= 225 - 30 - 9


def test_bars_end_straight_in_a_roof_joint_that_is_deep_enough():
    own = portal(h=800, top="4Ø16", bottom="4Ø16")
    assert {len(shape.legs) for shape, _ in bars_of(own, Role.MAIN)} == {1}
    assert length_beyond(own, Role.MAIN, 2700, 1).min() >= GOOD_BOND * 18


def test_a_500_by_500_column_with_12_bars_has_every_bar_held():
    # Bars are 135 apart, so to hold every other one would leave 270, over the 250 of DCM.
    model = model_of(row([0, 5000], side=500, bars="12Ø16"))
    own = model.all(Column)[0]
    level = between(stations(own, Zone.CRITICAL), 2500, 3000)[1]
    ties = [c for _, c in bars_of(own, Role.HOOP, Role.INNER_TIE) if abs(c[:, 2].mean() - level) < 45]
    bends = np.vstack([corners[1:-1, :2] for corners in ties])
    section = cut(own, level, *UPRIGHT)[:, :2]
    assert len(section) == 12
    assert np.linalg.norm(section[:, None] - bends, axis=2).min(axis=1).max() < 60
    assert errors(model) == []


def test_hoop_hooks_are_135_degrees_point_inward_and_miss_the_main_bars():
    own = portal()
    hoops = bars_of(own, Role.HOOP, zone=Zone.CRITICAL)
    assert len(hoops) >= 2 * 500 / 100
    for shape, corners in hoops:
        assert [abs(shape.turns[0]), abs(shape.turns[-1])] == pytest.approx([135, 135], abs=0.1)
        assert min(shape.path[0].length, shape.path[-1].length) >= 100 - 0.5
        section = cut(own, corners[:, 2].mean() + 0.01, *UPRIGHT)
        for tip, bend in (corners[:2, :2], corners[:-3:-1, :2]):
            assert np.abs(tip).max() < 225 - 30 - 10 - 18
            tail = LineString([tip, tip + (bend - tip) / np.linalg.norm(bend - tip) * 100])
            assert min(tail.distance(Point(x, y)) for x, y, _ in section) >= 5 + 9 - 0.5


def test_hoop_hooks_change_corner_from_hoop_to_hoop():
    hoops = sorted((corners for _, corners in bars_of(portal(), Role.HOOP)), key=lambda own: own[:, 2].mean())
    hooks = [tuple(np.sign(own[0, :2] + own[-1, :2])) for own in hoops if 0 < own[0, 2] < 3000]
    assert len(hooks) > 20
    assert all(below != above for below, above in zip(hooks, hooks[1:], strict=False))


def test_bars_crank_within_the_joint_where_a_column_shrinks_a_little():
    model = model_of(shrinking(450, "8Ø20"))
    own = model.all(Column)[0]
    assert max(low for low, _ in extents(own, Role.STARTER, axis=2)) < 0
    below, above = (cut(own, height, *UPRIGHT)[:, :2] for height in (2999, 3501))
    assert len(below) == len(above) == 8
    assert np.abs(below).max() - np.abs(above).max() == pytest.approx(25, abs=1)
    for _, corners in bars_of(own, Role.MAIN):
        legs = np.diff(corners[corners[:, 2] < 6000], axis=0)
        assert (6 * np.hypot(legs[:, 0], legs[:, 1]) <= np.abs(legs[:, 2]) + 0.5).all()
    assert errors(model) == []


def test_a_bar_cranked_in_two_planes_has_a_true_length_and_a_mass():
    design = stacked({"section": {"b": 500, "h": 450}}, {"section": {"b": 450, "h": 450}})
    twisted = [own for own in bars_of(first_column(design), Role.MAIN) if not own[0].is_flat]
    assert twisted
    for shape, corners in twisted:
        length = np.linalg.norm(np.diff(corners, axis=0), axis=1).sum()
        assert shape.cut_length == pytest.approx(length, abs=2)
        assert shape.mass == pytest.approx(1.998 * length / 1000, rel=0.005)


def test_dowels_start_a_column_that_is_too_much_smaller_for_a_crank():
    # 100 each side at 1 in 6 needs 600, and the joint is 500 deep. Ø14: l0 = 1.5 × 0.72 × 500 = 541.
    model = model_of(shrinking(300, "8Ø14"))
    own = model.all(Column)[0]
    dowels = [reach for reach in extents(own, Role.STARTER, axis=2) if reach[0] > 0]
    lower_ends = [high for low, high in extents(own, Role.MAIN, axis=2) if low < 3000]
    upper_starts = [low for low, _ in extents(own, Role.MAIN, axis=2) if low > 3500]
    assert len(dowels) == len(lower_ends) == len(upper_starts) == 8
    assert max(lower_ends) <= 3500 - 30
    for low, high in dowels:
        assert min(lower_ends) - low >= 541 and high - max(upper_starts) >= 541
    assert errors(model) == []


@pytest.mark.parametrize(
    ("lower", "upper", "area"), [("12Ø18", "8Ø18", 2036), ("8Ø20", "12Ø16", 2413), ("12Ø18", "8Ø20", 2513)]
)
def test_a_storey_has_its_own_steel_from_the_floor_up_where_the_bar_count_changes(lower, upper, area):
    model = model_of(stacked({"side": 500, "bars": lower}, {"side": 500, "bars": upper}))
    for height in (3530.3, 4000.3, 6000.3):
        assert (np.pi * cut(model.all(Column)[0], height, *UPRIGHT)[:, 2] ** 2 / 4).sum() >= area - 1
    assert errors(model) == []


def test_bars_pass_a_storey_that_is_too_low_for_a_lap():
    # 700 clear, against a hinge of 450 and a lap of 788.
    model = model_of(stacked({}, {}, heights=(1200, 4400)))
    own = model.all(Column)[0]
    assert not [end for reach in extents(own, *UPRIGHT, axis=2) for end in reach if 0 < end < 1200]
    assert any(Note.PASSES_STOREY in bars.notes for bars in own.sets)
    assert errors(model) == []


def test_a_round_column_has_its_bars_on_a_circle_inside_round_hoops():
    design = row([0, 5000])
    design["columns"][0] |= {"section": {"d": 500}, "ties": {"critical": "Ø10/80", "other": "Ø10/200"}}
    own = first_column(design)
    x, y, _ = cut(own, 2500, *UPRIGHT).T
    assert np.hypot(x, y) == pytest.approx([250 - 30 - 10 - 9] * 8, abs=1.5)
    assert np.diff(np.sort(np.degrees(np.arctan2(y, x)))) == pytest.approx([45] * 7, abs=0.5)
    assert {shape.ring for shape, _ in bars_of(own, Role.HOOP)} == {440}
