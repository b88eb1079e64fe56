"""A beam's main and side bars, against lengths worked out by hand."""

import numpy as np
import pytest

from detailer.model.bars import Note, Role
from detailer.model.members import Beam
from tests.buildings import beam, model_of
from tests.layout.frames import (
    GOOD_BOND,
    POOR_BOND,
    bars_of,
    between,
    column,
    cut,
    design_of,
    errors,
    extents,
    least_cover,
    length_beyond,
    row,
    stations,
)

DCH = {"ductility": "DCH"}


def first_beam(design):
    return model_of(design).all(Beam)[0]


def test_support_bars_stop_a_quarter_of_the_larger_span_and_an_anchorage_past_the_face():
    # Clear spans 5550 and 4050; a Ø14 top bar anchors in 715.
    long, short = 5550 / 4 + 14 * POOR_BOND, 4050 / 4 + 14 * POOR_BOND
    left, _, through, _, middle, _, right, _ = sorted(
        extents(first_beam(row([0, 6000, 10500])), Role.TOP), key=lambda own: (own[0] > 225, own[1])
    )
    assert through[0] < 225 and through[1] > 10275
    for reach, required in (
        (left[1] - 225, long),
        (5775 - middle[0], long),
        (middle[1] - 6225, long),
        (10275 - right[0], short),
    ):
        assert required <= reach <= required + 60


def test_each_section_has_the_bars_asked_for_there():
    own = first_beam(row([0, 5000, 10000], top=["3Ø16", "2Ø16+2Ø14", "2Ø16"], bottom=["4Ø14", "2Ø14"]))
    tops = [sorted(cut(own, x, Role.TOP)[:, 2]) for x in (300, 2500, 4700, 5300, 9700)]
    assert tops == [[16, 16, 16], [16, 16], [14, 14, 16, 16], [14, 14, 16, 16], [16, 16]]
    assert [len(cut(own, x, Role.BOTTOM)) for x in (2500, 7500)] == [4, 2]


def test_the_first_term_takes_the_corners():
    own = first_beam(row([0, 5000, 10000], top=["3Ø16", "2Ø16+2Ø14", "2Ø16"], bottom=["4Ø14", "2Ø14"]))
    assert list(cut(own, 4700, Role.TOP)[:, 2]) == [16, 14, 14, 16]


def test_a_quarter_of_the_top_steel_runs_through():
    # Two corner bars are under a quarter of nine.
    own = first_beam(row([0, 7000], 400, 700, side=600, bars="8Ø22", top="9Ø14", bottom="5Ø16"))
    assert len(cut(own, 3500, Role.TOP)) == 3


def test_support_bars_run_on_through_a_short_span():
    own = first_beam(row([0, 4500, 5700, 10200]))
    assert [len(cut(own, x, Role.TOP)) for x in (2250, 4800, 5100, 5400, 7950)] == [2, 4, 4, 4, 2]
    assert not [end for pair in extents(own, Role.TOP, Role.BOTTOM) for end in pair if 4275 < end < 5925]


def test_a_cantilever_takes_the_bars_of_its_root_to_the_tip():
    line = [[0, 0], [5000, 0], [6800, 0]]
    design = design_of([column(line[:2])], [beam("G", [line], 300, 500, top=["3Ø14", "4Ø14", "2Ø14"])])
    own = first_beam(design)
    assert len(cut(own, 6700, Role.TOP)) == 4
    assert max(end for _, end in extents(own, Role.TOP)) <= 6800 - 25 - 7
    assert errors(model_of(design)) == []


@pytest.mark.parametrize(("role", "bond"), [(Role.TOP, POOR_BOND), (Role.BOTTOM, GOOD_BOND)])
@pytest.mark.parametrize(("structure", "factor", "skipped"), [({}, 1, 0), (DCH, 1.2, 5)])
def test_bars_are_anchored_in_an_end_column(role, bond, structure, factor, skipped):
    # P100-1 5.7.1(4): in DCH, 1.2 lbd measured from 5 Ø inside the face.
    required = 14 * (factor * bond + skipped)
    own = first_beam(row([0, 5000], structure=structure))
    lengths = np.r_[length_beyond(own, role, 225, -1), length_beyond(own, role, 4775, 1)]
    assert len(lengths) == (8 if role is Role.TOP else 6)
    assert required <= lengths.min() and lengths.max() <= required + 150


def test_end_hooks_stay_inside_the_ties_of_the_column():
    # 225 to the far face, less cover 30, a Ø10 tie and half a Ø14 bar.
    reaches = extents(first_beam(row([0, 5000])), Role.TOP, Role.BOTTOM)
    assert min(start for start, _ in reaches) >= -178
    assert max(end for _, end in reaches) <= 5178


def laps_of(own, role):
    """Stretches where a section cuts more bars than the two that are asked for."""
    ends = sorted(
        {round(end) for pair in extents(own, role) for end in pair if 300 < end < own.spans[-1].end}
    )
    pairs = zip(ends, ends[1:], strict=False)
    return [(low, high) for low, high in pairs if len(cut(own, (low + high) / 2 + 0.3, role)) > 2]


def over_stock_length():
    """The bars run about 11,900 between their hooks."""
    return row([0, 5750, 11500], 300, 550, side=550, bars="8Ø22", top="2Ø20", bottom="2Ø20")


def test_a_run_of_11900_with_end_legs_is_split_and_lapped():
    model = model_of(over_stock_length())
    bars = bars_of(model.all(Beam)[0], Role.TOP, Role.BOTTOM)
    assert len(bars) == 8
    for shape, _ in bars:
        assert 0 <= shape.length - sum(shape.legs) < 10
        assert shape.cut_length < shape.length <= 12000
    assert errors(model) == []


@pytest.mark.parametrize(("role", "bond"), [(Role.TOP, POOR_BOND), (Role.BOTTOM, GOOD_BOND)])
def test_a_lap_is_one_and_a_half_anchorages_long_and_outside_critical_regions(role, bond):
    # All bars lap at one place, so α6 = 1.5; cd = 33 gives α2 = 0.90, which a detailer may leave unused.
    ((start, end),) = laps_of(first_beam(over_stock_length()), role)
    assert 0.90 * 1.5 * 20 * bond <= end - start <= 1.5 * 20 * bond + 60
    assert any(low + 550 <= start and end <= high - 550 for low, high in ((275, 5475), (6025, 11225)))


def test_top_bars_lap_at_mid_span_and_bottom_bars_away_from_it():
    own = first_beam(over_stock_length())
    for role, at_mid_span in ((Role.TOP, True), (Role.BOTTOM, False)):
        ((start, end),) = laps_of(own, role)
        assert (start < 2875 < end or start < 8625 < end) is at_mid_span


def test_stirrups_close_up_along_a_lap():
    # P100-1 eq. 5.49 for a Ø8 leg and Ø20 bars: 50.3 × 50 / 20 = 126, so 300 / 4 = 75 of 5.7.3(5) governs.
    own = first_beam(over_stock_length())
    (top,), (bottom,) = laps_of(own, Role.TOP), laps_of(own, Role.BOTTOM)
    for start, end in (top, bottom):
        along = between(stations(own), start, end)
        assert np.diff([start, *along, end]).max() <= 85
        assert np.diff(along).mean() <= 75.5


def test_a_beam_of_30_metres_has_no_bar_over_the_stock_length_and_no_gap():
    model = model_of(row(range(0, 30001, 6000), top="3Ø16", bottom="3Ø16"))
    (own,) = model.all(Beam)
    assert max(bars.shape.length for bars in own.sets) <= 12000
    assert min(len(cut(own, x + 0.3, Role.BOTTOM)) for x in range(225, 29775, 250)) == 3
    assert errors(model) == []


def test_two_hooked_layers_keep_their_cover_in_a_200_by_400_beam_on_shallow_supports():
    model = model_of(row([0, 4500], 200, 400, side=300, bars="8Ø14", top="4Ø14", bottom="4Ø14"))
    (own,) = model.all(Beam)
    assert errors(model) == []
    assert least_cover(own) >= 24.5
    for start, end in extents(own, Role.TOP, Role.BOTTOM):
        assert start >= -150 + 30 + 7 and end <= 4650 - 30 - 7
    # Four bars and three gaps of 21 need 119 of the 134 in the stirrup, but a column bar stands there too.
    section = cut(own, 300, Role.TOP)
    assert len(section) == 4 and np.ptp(section[:, 1]) >= 14 + 21
    assert any(Note.SECOND_LAYER in bars.notes for bars in own.sets)


def test_bars_that_do_not_fit_one_layer_go_into_a_second():
    # 250 − 2 × 33 = 184 holds four Ø20 at 21 clear (143), and five (184) only if nothing is bent.
    own = first_beam(row([0, 6000], 250, 600, side=600, bars="8Ø22", top="3Ø20", bottom="6Ø20"))
    section = cut(own, 3000, Role.BOTTOM)[:, :2]
    apart = np.linalg.norm(section[:, None] - section, axis=2)[np.triu_indices(6, 1)]
    assert len(section) == 6 and apart.min() >= 41 - 0.5
    assert 41 - 0.5 <= np.ptp(section[:, 1]) <= 80


def test_a_deep_beam_has_tied_pairs_of_side_bars_at_most_300_apart():
    model = model_of(row([0, 8000], 300, 900, side=600, bars="8Ø22", top="4Ø20", bottom="4Ø20"))
    (own,) = model.all(Beam)
    sides = cut(own, 4000, Role.SIDE)
    assert (sides[:, 0] < 0).sum() == (sides[:, 0] > 0).sum() == 2
    heights = np.unique(cut(own, 4000, Role.SIDE, Role.TOP, Role.BOTTOM)[:, 1].round())
    assert np.diff(heights).max() <= 300
    assert all(start < 300 and end > 7700 for start, end in extents(own, Role.SIDE))
    assert len(bars_of(own, Role.SIDE_TIE)) >= 2 * 7000 / 400
    assert errors(model) == []


def test_an_ordinary_beam_has_no_side_bars():
    assert bars_of(first_beam(row([0, 5000])), Role.SIDE, Role.SIDE_TIE) == []
