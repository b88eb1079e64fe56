"""The checker's own instruments, against plainer ways to the same answer."""

import numpy as np
import pytest
import shapely

from detailer.checks.log import Log
from detailer.checks.rows import Row
from detailer.checks.space import Boxes, nearest
from detailer.model.bars import Role, Spaced
from detailer.model.members import Beam
from tests.checks import frames
from tests.checks.breaking import findings, member_at, moved, role


def random_boxes(generator, count):
    corners = generator.uniform(-3000, 3000, (count, 3))
    return Boxes.around(corners, corners + generator.uniform(0, 1, (count, 3)) ** 3 * 4000)


def overlapping(first, second):
    meet = (first.low[:, :, None] <= second.high[:, None]) & (first.high[:, :, None] >= second.low[:, None])
    return sorted(map(tuple, np.argwhere(meet.all(axis=0)).tolist()))


@pytest.mark.parametrize("seed", range(5))
def test_the_search_finds_each_pair_of_boxes_that_trying_them_all_finds(seed):
    generator = np.random.default_rng(seed)
    first, second = random_boxes(generator, 150), random_boxes(generator, 90)
    among = sorted(tuple(sorted(pair)) for pair in zip(*first.pairs(), strict=True))
    assert among and among == [(one, other) for one, other in overlapping(first, first) if one < other]
    assert sorted(zip(*first.pairs_with(second), strict=True)) == overlapping(first, second)


def test_distances_between_segments_agree_with_shapely_parallel_ones_included():
    ends = np.random.default_rng(1).integers(-6, 7, (4, 2000, 3)) * (100.0, 100, 0)
    first, second = (shapely.linestrings(own.transpose(1, 0, 2)) for own in (ends[:2], ends[2:]))
    assert nearest(*ends)[0] == pytest.approx(shapely.distance(first, second), abs=1e-3)


@pytest.mark.parametrize(("overlap", "clashes"), [(0, 0), (0.9, 0), (1.2, 1)])
def test_contact_up_to_a_millimetre_is_no_clash(overlap, clashes):
    model, middle = frames.bare(), role(Role.BOTTOM, y=(-30, 30))
    model = moved(model, member_at(model, Beam), middle, (0, 14 - overlap, 0), copy=True)
    in_span = [own for own in findings(model, "bar.clash") if own.found == pytest.approx(-overlap, abs=0.05)]
    assert bool(in_span) == bool(clashes)


@pytest.mark.parametrize(
    ("gaps", "sound"),
    [
        ([200] * 8, True),
        ([200, 200, 225, 175, 200], True),
        ([200, 200, 228, 172, 200], False),
        ([210] * 8, False),
        ([100] * 8 + [300], False),
    ],
)
def test_one_gap_may_be_25_wider_but_not_the_mean(gaps, sound):
    positions = np.cumsum([50, *gaps])
    row = Row.of(positions, [8] * len(positions), 0, positions[-1] + 50)
    spot = Log(frames.bare().rules).at()
    assert row.check_asked(spot, "beam.stirrups", "the stirrups", Spaced(8, 200), 25) is sound
