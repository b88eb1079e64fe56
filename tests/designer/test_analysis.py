"""The published frame against its independent OpenSees model, and small frames against statics."""

import random
from functools import cache

import numpy as np
import pytest

from detailer.designer.floors import FloorStatics
from detailer.designer.gravity import PERMANENT
from detailer.designer.grid import Edge
from detailer.designer.grouping import grouped
from tests.designer.briefs import PUBLISHED_SIZES, one_bay, published, statics_of


@cache
def frame():
    return statics_of(published())


def test_the_weight_and_the_periods_are_those_of_the_independent_model():
    assert frame().gravity.floor_weights.sum() == pytest.approx(14_905e3, rel=0.06)
    assert frame().earthquake.cracked.modes.periods[:3] == pytest.approx([1.445, 1.318, 1.099], rel=0.06)


def test_the_published_sizes_are_at_the_second_order_limit():
    assert frame().earthquake.along[1].thetas[0] == pytest.approx(0.209, rel=0.07)


def test_a_regular_frame_of_several_bays_has_the_full_behaviour_factor():
    assert [own.q for own in frame().earthquake.along] == pytest.approx([4.725, 4.725])


def test_a_deep_recess_lowers_it():
    plan = {"x": [5000] * 3, "y": [5000] * 3, "storeys": [3200] * 2, "omit": [["2/B", "4/D"]]}
    assert [own.q for own in statics_of(one_bay(plan=plan)).earthquake.along] == [2, 2]


def test_an_inner_column_carries_about_its_tributary_load():
    assert frame().lifts[(2, 1), 0].fire_axial == pytest.approx(1014, rel=0.1)


def test_the_columns_of_one_bay_carry_its_weight_counted_once():
    statics = statics_of(one_bay(sizes=PUBLISHED_SIZES))
    slab = 5 * 4 * (0.12 * 25 + 3.0)
    beams = 25 * 0.3 * (2 * 4.55 * (0.6 - 0.06) + 2 * 3.55 * (0.5 - 0.06))
    columns = 4 * 25 * 0.45**2 * (3.2 - 0.03)
    assert statics.column_effects.permanent[:, 0, 0].sum() == pytest.approx(slab + beams + columns, rel=2e-3)


def test_one_storey_on_the_plateau_has_the_base_shear_of_its_whole_mass():
    statics = statics_of(one_bay())
    shaking = statics.earthquake.along[0]
    assert 0.14 < shaking.period < 0.7
    assert shaking.shears[0] == pytest.approx(0.2 * 2.5 / (3.5 * 1.15) * statics.gravity.floor_weights.sum())


def test_an_edge_beam_takes_a_trapezoid_of_the_slab():
    statics = statics_of(one_bay(sizes=PUBLISHED_SIZES))
    load = statics.gravity.spread[PERMANENT, statics.skeleton.beams[Edge(0, (0, 0)), 1]].mean() * 5
    assert load == pytest.approx(6.0 * (5 + 1) / 2 * 2 + 25 * 0.3 * 0.54 * 4.55, rel=2e-3)


def test_the_wind_on_the_floors_is_that_on_the_walls_above_half_a_storey():
    wind = statics_of(one_bay()).winds[0]
    ((_, _, _, pressure),) = wind.zones
    assert wind.forces.sum() == pytest.approx(1000 * pressure * 4 * 1.6)


def test_a_square_panel_has_the_moment_of_the_tables():
    statics = statics_of(one_bay(plan={"x": [4000], "y": [4000], "storeys": [3200]}, sizes={"slab": 120}))
    floor = FloorStatics(statics.skeleton.grid, statics.skeleton.sizes, 1, statics.skeleton.rules)
    load = 1.35 * 6.0 + 1.5 * 0.8 * 2.0
    assert floor.sagging[0, 0, 20, 20] == pytest.approx(0.0442 * load * 16, rel=0.02)


@pytest.mark.parametrize("seed", range(5))
def test_grouping_keeps_every_member_and_wastes_a_quarter_at_most(seed):
    dice = random.Random(seed)
    needs = [np.array([dice.uniform(50, 120) for _ in range(4)]) for _ in range(30)]
    groups = grouped(range(30), needs.__getitem__)
    assert sorted(index for group in groups for index in group) == list(range(30))
    for group in groups:
        envelope = np.max([needs[index] for index in group], axis=0).sum()
        assert envelope <= 1.25 * min(needs[index].sum() for index in group)
