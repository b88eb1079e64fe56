"""Tight joints are threaded. Where there is truly no room the layout says so, and drops no bar."""

import pytest

from detailer.errors import InputError
from detailer.model.bars import Role
from detailer.model.members import Beam, Column
from tests.buildings import beam, model_of
from tests.layout.frames import column, cut, design_of, errors, extents, row, stacked


@pytest.mark.parametrize(
    ("design", "place"),
    [
        (row([0, 5000], 200, 300, bottom="12Ø25"), r"beams\[0\]"),
        (row([0, 5000], 200, 300, top="12Ø25"), r"beams\[0\]"),
        (row([0, 5000], side=300, bars="28Ø25"), r"columns\[0\]\.bars"),
        (stacked({"side": 400}, {"side": 600}), r"columns\[1\]\.section"),
    ],
)
def test_bars_that_cannot_fit_their_section_are_bad_input(design, place):
    with pytest.raises(InputError, match=place):
        model_of(design)


@pytest.mark.wide
def test_a_joint_with_no_room_is_named_and_no_bar_is_dropped():
    # A Ø28 top bar needs 1430 of anchorage and a mandrel of 196, in a core of 220.
    model = model_of(row([0, 5000], 250, 350, side=300, bars="4Ø25", top="2Ø28", bottom="2Ø28"))
    (own,) = model.all(Beam)
    unmet = [found for found in model.findings if found.severity == "error"]
    assert any("1/A" in found.message and "L1" in found.message for found in unmet)
    assert all(found.member in model.by_key for found in unmet)
    assert list(cut(own, 400, Role.TOP)[:, 2]) == [28] * 2
    assert list(cut(own, 2500, Role.BOTTOM)[:, 2]) == [28] * 2
    for standing in model.all(Column):
        assert list(cut(standing, 2400, Role.MAIN)[:, 2]) == [25] * 4
        assert min(high for _, high in extents(standing, Role.MAIN, axis=2)) > 3150


def cross(side, bars, b, h, **changes):
    """A column with a beam on each of its four sides."""
    lines = [[[-4000, 0], [0, 0], [4000, 0]], [[0, -4000], [0, 0], [0, 4000]]]
    return design_of([column(lines[0] + lines[1][::2], side, bars)], [beam("G", lines, b, h, **changes)])


@pytest.mark.parametrize(("side", "bars"), [(300, "8Ø14"), (400, "8Ø16")])
def test_beams_as_wide_as_their_column_pass_inside_its_bars_with_no_lap_in_the_joint(side, bars):
    model = model_of(cross(side, bars, side, 400))
    assert errors(model) == []
    (middle,) = [own for own in model.all(Column) if own.centre == (0, 0)]
    corner_bar = abs(cut(middle, 3000.3, Role.MAIN)[:, 0]).max()
    heights = []
    for own in model.all(Beam):
        section = cut(own, 4000, Role.TOP, Role.BOTTOM)
        assert len(section) == 7 and abs(section[:, 0]).max() < corner_bar
        assert all(
            abs(end - 4000) > side / 2 for reach in extents(own, Role.TOP, Role.BOTTOM) for end in reach
        )
        heights.append(section[:, 1])
    assert abs(heights[0][:, None] - heights[1]).min() >= 14 - 0.5


@pytest.mark.parametrize("far", [[9830, 1294], [7500, 4330]], ids=["15 degrees", "60 degrees"])
def test_two_beams_that_meet_at_an_angle_are_both_anchored(far):
    points = [[0, 0], [5000, 0], far]
    beams = [beam("G", [points[:2], points[1:]], 300, 500, top="4Ø16", bottom="3Ø16")]
    assert errors(model_of(design_of([column(points, 500, "12Ø16")], beams))) == []


def test_every_bar_is_anchored_in_the_roof_joints_of_400_columns():
    rows = [[[x, y] for x in (0, 5000)] for y in (0, 4500)]
    lines = rows + [list(pair) for pair in zip(*rows, strict=True)]
    beams = [beam("G", lines, 300, 500, top="4Ø16", bottom="3Ø16")]
    assert errors(model_of(design_of([column(rows[0] + rows[1], 400)], beams))) == []


def test_a_beam_may_end_beside_a_wide_shallow_one():
    points = [[0, 0], [5000, 0], [0, 4500]]
    stirrups = {"critical": "Ø8/70", "other": "Ø8/150"}
    beams = [
        beam("GW", [points[:2]], 600, 300, top="6Ø14", bottom="6Ø14", stirrups=stirrups),
        beam("G", [points[::2]], 300, 450),
    ]
    found = errors(model_of(design_of([column(points)], beams)))
    # The wide beam's outer bars do end outside the column, which no layout can mend.
    assert [error for error in found if not error.startswith("beam.end_in_cage")] == []


def test_thick_column_bars_keep_their_own_cover_at_the_roof():
    # Ø25 needs 25 + 10 for bond, which is more than the 30 asked for the ties.
    design = row([0, 8000], 400, 1200, side=600, bars="8Ø25", top="4Ø22", bottom="4Ø22")
    for own in model_of(design).all(Column):
        assert max(high for _, high in extents(own, Role.MAIN, axis=2)) <= 3500 - 35


def test_crossties_go_on_beside_legs_that_hang_under_a_joint_with_thicker_ties():
    lines = [[[-4000, 0], [0, 0], [4000, 0]], [[0, 0], [0, 4000]]]
    points, bars = [*lines[0], [0, 4000]], {"top": "4Ø14", "bottom": "3Ø14", "stirrups": "Ø8/100"}
    design = design_of(
        [
            column(points, 450, "8Ø22", ties="Ø12/100"),
            column(points, 450, "8Ø22", "L1", "L2", ties="Ø14/100"),
        ],
        [beam("G", [line], 300, h, **bars) for line, h in zip(lines, (550, 450), strict=True)],
        heights=(3600, 7000),
        ductility="DCH",
        concrete="C25/30",
        cover={"beam": 30, "column": 30},
    )
    assert errors(model_of(design)) == []
