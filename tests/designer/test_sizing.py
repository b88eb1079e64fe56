"""Sections leave room for their bars."""

import pytest

from detailer.designer.grid import Grid
from detailer.designer.sizes import first_sizes, grown
from detailer.designer.sizing import Failure, grow, size_brief
from detailer.errors import InputError
from detailer.inputs.reader import parse_brief
from detailer.inputs.resolved import rules_of
from tests.designer.briefs import one_bay
from tests.random_briefs import random_brief


def started(data):
    brief = parse_brief(data)
    grid = Grid(brief)
    return first_sizes(grid, rules_of(brief.structure, brief.rules)), grid


def largest(sizes, part, grid):
    while larger := grown(sizes, part, grid):
        sizes = larger
    return sizes


@pytest.mark.parametrize("seed", range(20))
def test_grown_beams_keep_headroom_and_a_column_that_can_anchor_their_bars(seed):
    data = random_brief(seed)
    first, grid = started(data)
    sizes = largest(largest(first, "depth_x", grid), "width_y", grid)
    for width, depth in sizes.beams:
        assert width % 50 == depth % 50 == 0
        assert min(data["plan"]["storeys"]) - depth >= 2050
        assert min(sizes.column) >= width + 100
    assert sizes.beams[0] == first.beams[0] or min(sizes.column) >= 0.75 * sizes.beams[0][1]


def test_a_line_longer_than_a_bar_keeps_room_for_a_lap_between_its_critical_regions():
    plan = {"x": [4000] * 4, "y": [4000], "storeys": [4000]}
    sizes, grid = started(one_bay(plan=plan, structure={"ductility": "DCH", "concrete": "C25/30"}))
    # Two critical regions of 1.5 h and 1900 for a lap and a column, in 4000.
    assert largest(sizes, "depth_x", grid).beams[0][1] == 700
    assert largest(sizes, "depth_y", grid).beams[1][1] == 1100


@pytest.mark.parametrize(
    ("cover", "sizes", "width"),
    [(30, {}, 300), (50, {}, 350), (70, {}, 400), (70, {"column": [450, 450]}, 350)],
)
def test_beams_start_wide_enough_for_a_cage_of_220_inside_their_cover(cover, sizes, width):
    structure = one_bay()["structure"] | {"cover": {"beam": cover}}
    first, _ = started(one_bay(structure=structure, sizes=sizes))
    assert {own for own, _ in (*first.beams, first.landing)} == {width}


@pytest.mark.wide
def test_a_frame_whose_bars_no_size_suits_is_refused_in_one_sentence():
    with pytest.raises(InputError, match="the laps of the beams' bars do not fit") as refusal:
        size_brief(parse_brief(random_brief(70)))
    assert str(refusal.value).count("a frame will not do") == 1


def test_a_fixed_slab_does_not_hide_that_no_column_will_do():
    sizes, grid = started(one_bay(sizes={"slab": 150}))
    sizes = largest(sizes, "column", grid)
    assert grow(sizes, [Failure("it sags", ("slab",))], grid) is None
    with pytest.raises(InputError, match="a frame will not do: with columns 1200 × 1200.*it sways"):
        grow(sizes, [Failure("it sways", ("column",))], grid)
