"""The concrete of each member, and which members share a name."""

from itertools import combinations

import pytest

from detailer.model.members import Beam, Column, Slab
from tests.buildings import beam, model_of, small_frame
from tests.layout.frames import column, design_of, row, stacked
from tests.layout.test_symmetry import irregular


def cubic_metres(members):
    return sum(member.volume for member in members) / 1e9


def test_volumes_match_a_hand_calculation():
    model = model_of(small_frame())
    assert cubic_metres(model.all(Column)) == pytest.approx(6 * 0.45**2 * 3.5)
    assert cubic_metres(model.all(Beam)) == pytest.approx(4 * 4.55 * 0.3 * 0.5 + 3 * 4.05 * 0.3 * 0.45)
    # Two panels between the beams' faces, each less four column corners of 75 × 75.
    assert cubic_metres(model.all(Slab)) == pytest.approx(2 * (4.7 * 4.2 - 4 * 0.075**2) * 0.14)


def test_a_beam_wider_than_its_columns_keeps_the_concrete_beside_them():
    model = model_of(row([0, 5000], 600, 400, top="5Ø14", bottom="5Ø14"))
    assert cubic_metres(model.all(Beam)) == pytest.approx((5.45 * 0.6 - 2 * 0.45**2) * 0.4)


@pytest.mark.parametrize("design", [small_frame(), irregular(with_slab=True), stacked({"side": 500}, {})])
def test_no_two_solids_overlap(design):
    solids = [solid for member in model_of(design).members for solid in member.solids]
    assert all(solid.profile.is_valid and solid.volume > 0 for solid in solids)
    for one, other in combinations(solids, 2):
        low = max(own.frame[2, 3] for own in (one, other))
        high = min(own.frame[2, 3] + own.depth for own in (one, other))
        assert high <= low or one.profile.intersection(other.profile).area < 1


def test_a_flush_beam_lies_to_the_left_of_its_line():
    (own,) = model_of(row([0, 5000], offset=75)).all(Beam)
    assert own.plan.bounds[1::2] == pytest.approx((-75, 225))


def portals(span=5000, **changes):
    """Three portals side by side. The last has its own span, and `changes` to its beam."""
    lines = [[[0, 0], [5000, 0]], [[0, 4000], [5000, 4000]], [[0, 8000], [span, 8000]]]
    beams = [beam("G", lines[:2], 300, 500), beam("G", lines[2:], 300, 500) | changes]
    model = model_of(design_of([column([point for line in lines for point in line])], beams))
    return sorted(model.all(Beam), key=lambda own: own.frame[1, 3])


def test_identical_beams_share_a_name_even_from_different_entries():
    assert [own.name for own in portals()] == ["G1"] * 3


@pytest.mark.parametrize(
    "change",
    [
        {"span": 5010},
        {"bottom": "4Ø14"},
        {"section": {"b": 300, "h": 550}},
        {"stirrups": {"critical": "Ø8/100", "other": "Ø8/150"}},
    ],
)
def test_a_beam_that_differs_in_anything_has_its_own_name(change):
    assert [own.name for own in portals(**change)] == ["G1", "G1", "G2"]


def test_members_of_one_name_have_the_same_bars_and_concrete():
    model = model_of(small_frame())
    assert len({member.key for member in model.members}) == len(model.members)
    for kind in (Column, Beam):
        groups = model.alike(kind).values()
        assert len(groups) < len(model.all(kind))
        for first, *others in groups:
            for other in others:
                assert other.volume == pytest.approx(first.volume)
                assert marks_of(model, other) == marks_of(model, first)


def marks_of(model, member):
    return sorted(model.marks[bars.shape] for bars in member.sets for _ in range(bars.count))
