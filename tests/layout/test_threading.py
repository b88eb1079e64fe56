"""Blocked intervals and spread bars, against brute force on seeded random cases."""

import math

import numpy as np
import pytest

from detailer.layout.threading.blocked import Blocked
from detailer.layout.threading.obstacles import Obstacles
from detailer.layout.threading.spacing import spread

X, Y, Z = np.eye(3)


def distances(moving, fixed):
    """From each of a stack of segments to one segment, by trying a point every half millimetre or less."""
    share = np.linspace(0, 1, 801)[:, None]
    points = moving[:, None, 0] + share * (moving[:, None, 1] - moving[:, None, 0]) - fixed[0]
    along = fixed[1] - fixed[0]
    nearest = np.clip(points @ along / (along @ along), 0, 1)[..., None] * along
    return np.linalg.norm(points - nearest, axis=2).min(axis=1)


def segment(dice, square):
    """Real bars mostly run along the axes, where the closed forms have their special cases."""
    direction = np.eye(3)[dice.integers(3)] if square else dice.normal(size=3)
    half = direction / np.linalg.norm(direction) * dice.uniform(5, 150)
    middle = dice.integers(-2, 3, 3) * 10.0
    return np.array([middle - half, middle + half])


@pytest.mark.parametrize("square", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_a_bar_is_blocked_just_where_it_would_run_through_another(seed, square):
    dice, travels, hits = np.random.default_rng(seed), np.arange(-150, 150, 3.1), 0
    for _ in range(15):
        moving, diameter = segment(dice, square), dice.choice([8, 14, 25])
        direction = np.eye(3)[dice.integers(3)] * dice.choice([-1, 1]) if square else dice.normal(size=3)
        steel, gaps = Obstacles(), []
        for other in dice.choice([8, 16, 28], 3):
            fixed = segment(dice, square)
            steel.add(fixed, other)
            gaps.append(
                distances(moving + travels[:, None, None] * direction, fixed) - (diameter + other) / 2
            )
        gap, free = np.min(gaps, axis=0), steel.blocked(moving, diameter, direction, -150, 150).free(travels)
        assert free[gap > 0].all()
        assert not free[gap < -0.5].any()
        hits += (gap < -0.5).any()
    assert hits >= 8


def test_parallel_bars_keep_their_clear_distance_and_crossing_bars_may_touch():
    steel = Obstacles()
    steel.add([-500 * X, 500 * X], 20)
    for axis, reach in ((X, 10 + 8 + 21), (Y, 10 + 8)):
        blocked = steel.blocked([-500 * axis, 500 * axis], 16, Z, -100, 100, clear=21)
        assert [*blocked.starts, *blocked.ends] == pytest.approx([-reach, reach], abs=0.5)


def test_a_removed_bar_blocks_nothing():
    steel, line = Obstacles(), [-500 * Y, 500 * Y]
    handle = steel.add([-500 * X, 500 * X], 20)
    assert not steel.is_free(line, 16)
    steel.remove(handle)
    assert steel.is_free(line, 16)


def intervals(dice, count, length, widest):
    starts = dice.uniform(0, length, count)
    return starts, starts + dice.uniform(1, widest, count)


def inside(positions, starts, ends):
    return ((positions[:, None] > starts) & (positions[:, None] < ends)).any(axis=1)


@pytest.mark.parametrize("seed", range(10))
def test_unions_and_intersections_agree_with_their_intervals(seed):
    dice, positions = np.random.default_rng(seed), np.arange(-10.0, 600)
    one, other = (intervals(dice, dice.integers(0, 12), 500, 90) for _ in range(2))
    first, second = inside(positions, *one), inside(positions, *other)
    assert (Blocked.of(*one).free(positions) == ~first).all()
    assert ((Blocked.of(*one) | Blocked.of(*other)).free(positions) == ~(first | second)).all()
    assert ((Blocked.of(*one) & Blocked.of(*other)).free(positions) == ~(first & second)).all()


@pytest.mark.parametrize("seed", range(10))
def test_the_nearest_free_place_is_free_and_none_is_nearer(seed):
    dice = np.random.default_rng(seed)
    given = intervals(dice, 12, 500, 90)
    for wanted in dice.integers(0, 500, 20).tolist():
        tried = np.arange(wanted - 30.0, wanted + 41)
        free = tried[~inside(tried, *given)]
        found = Blocked.of(*given).nearest_free(wanted, wanted - 30, wanted + 40)
        if len(free):
            assert found in free and abs(found - wanted) == np.abs(free - wanted).min()
        else:
            assert found is None


@pytest.mark.parametrize(("length", "count"), [(1000, 6), (1001, 7), (199, 2), (20, 1)])
def test_an_open_run_takes_the_fewest_bars_evenly(length, count):
    run = spread(0, length, 200, 25, 30, Blocked.of())
    assert run.positions == pytest.approx(np.linspace(0, length, count))


@pytest.mark.parametrize("even", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_spread_bars_miss_what_is_in_their_way_and_keep_their_spacing(seed, even):
    # Obstacles up to 40 wide with 40 or more between them always leave a way.
    dice = np.random.default_rng(seed)
    length, spacing = dice.uniform(600, 4000), dice.choice([100, 150, 200])
    starts = np.cumsum(dice.uniform(80, 300, 50))
    starts = starts[starts < length - 80]
    ends = starts + dice.uniform(10, 40, len(starts))
    run = spread(0, length, spacing, 10, 30, Blocked.of(starts, ends), even=even)
    gaps = np.diff(run.positions)
    assert run.fits and not inside(run.positions, starts, ends).any()
    assert run.positions[[0, -1]] == pytest.approx([0, length])
    assert gaps.min() >= 30 and gaps.max() <= spacing + 10 + 1e-6 and gaps.mean() <= spacing
    assert len(gaps) <= 1.2 * math.ceil(length / spacing) + 1


def test_a_run_that_cannot_keep_its_spacing_says_where():
    run = spread(0, 2000, 100, 10, 30, Blocked.of([900], [1200]))
    assert not run.fits
    assert run.widest >= 300
    assert run.positions[np.diff(run.positions).argmax()] + run.widest / 2 == pytest.approx(1050, abs=50)
    assert not inside(run.positions, 900, 1200).any()
