"""A beam's stirrups: their size, their zones, inner legs and hangers."""

import numpy as np
import pytest

from detailer.model.bars import Role, Zone
from detailer.model.members import Beam
from tests.buildings import beam, model_of
from tests.layout.frames import bars_of, between, column, cut, design_of, errors, row, stations


def test_a_300_by_500_beam_with_cover_25_has_stirrups_of_250_by_450():
    (own,) = model_of(row([0, 5000])).all(Beam)
    (shape,) = {shape for shape, _ in bars_of(own, Role.HOOP)}
    assert sorted(shape.legs[1:-1]) == [250, 250, 450, 450]
    assert [abs(shape.turns[0]), abs(shape.turns[-1])] == pytest.approx([135, 135], abs=0.1)
    assert min(shape.path[0].length, shape.path[-1].length) >= 80 - 0.5


@pytest.mark.parametrize("span", [5130, 5630])
@pytest.mark.parametrize(("ductility", "critical"), [("DCM", 500), ("DCH", 750)])
def test_zones_of_100_200_100_leave_no_doubled_stirrup_and_no_wide_gap(span, ductility, critical):
    (own,) = model_of(row([0, span], structure={"ductility": ductility})).all(Beam)
    along = stations(own)
    for from_face in (along - 225, (span - 225 - along)[::-1]):
        assert from_face[0] == pytest.approx(50, abs=1)
        close = from_face[: np.searchsorted(from_face, critical) + 1]
        assert np.diff(close).max() <= 100.5
    assert np.diff(along).min() >= 50 and np.diff(along).max() <= 200.5
    # Each end: one at 50, then one every 100 to past the critical length. The rest at 200.
    at_an_end = (critical - 50 + 99) // 100 + 1
    middle = span - 450 - 2 * (50 + 100 * (at_an_end - 1))
    assert len(along) == 2 * at_an_end + -(-middle // 200) - 1


@pytest.mark.parametrize("span", [5130, 5630])
def test_each_set_of_stirrups_keeps_the_spacing_that_its_label_will_give(span):
    (own,) = model_of(row([0, span])).all(Beam)
    sets = [bars for bars in own.sets if bars.role is Role.HOOP]
    assert [bars.spacing for bars in sets] == [100, 200, 100]
    for bars in sets:
        assert 0.9 * bars.spacing <= np.ptp(bars.corners[..., 0].mean(axis=1)) / (bars.count - 1)
        assert np.ptp(bars.corners[..., 0].mean(axis=1)) / (bars.count - 1) <= bars.spacing + 0.1


def test_a_short_span_is_critical_from_end_to_end():
    (own,) = model_of(row([0, 4500, 5700, 10200])).all(Beam)
    along = between(stations(own), 4725, 5475)
    assert len(along) == 8  # 750 clear, less 50 at each end, in seven gaps
    assert np.diff(along).max() <= 100


def test_a_wide_shallow_beam_has_inner_legs_within_the_transverse_limit():
    stirrups = {"critical": "Ø8/70", "other": "Ø8/150"}
    design = row([0, 5000], 600, 300, side=600, bars="12Ø18", top="6Ø14", bottom="6Ø14", stirrups=stirrups)
    model = model_of(design)
    (own,) = model.all(Beam)
    hoops, legs = stations(own), []
    for _, corners in bars_of(own, Role.HOOP, Role.INNER_TIE):
        for start, end in zip(corners, corners[1:], strict=False):
            if abs(end[2] - start[2]) > 150:
                legs.append((start + end)[:2] / 2)
    legs = np.array(legs)
    for station in hoops:
        across = np.sort(legs[np.abs(legs[:, 0] - station) < 30, 1])
        assert np.ptp(across) > 450
        assert np.diff(across).max() <= 0.75 * (300 - 25 - 8 - 7)  # EN 1992-1-1 9.2.2(8)
    assert errors(model) == []


def with_secondary():
    corners = [[0, 0], [6000, 0], [0, 4000], [6000, 4000]]
    secondary = beam("GS", [[[2500, 0], [2500, 4000]]], 250, 400, top="2Ø12", stirrups="Ø8/200")
    return model_of(
        design_of([column(corners)], [beam("G", [corners[:2], corners[2:]], 300, 550), secondary])
    )


def test_three_hangers_stand_on_each_side_of_a_carried_beam():
    model = with_secondary()
    first, second = (own for own in model.all(Beam) if own.seismic)
    for own in (first, second):
        hangers = stations(own, Zone.HANGER)
        assert len(between(hangers, 2375 - 200, 2375)) == len(between(hangers, 2625, 2625 + 200)) == 3
    assert errors(model) == []


def test_a_secondary_beam_has_no_critical_regions():
    (own,) = [own for own in with_secondary().all(Beam) if not own.seismic]
    along = stations(own)
    assert len(along) == 19  # 3700 clear, less 50 at each end, at 200
    assert len(stations(own, Zone.CRITICAL)) == 0


def test_the_bottom_bars_of_a_secondary_beam_lie_over_those_that_carry_it():
    beams = with_secondary().all(Beam)
    carrier, carried = (next(own for own in beams if own.seismic is seismic) for seismic in (True, False))
    assert cut(carried, 100, Role.BOTTOM)[:, 1].min() >= cut(carrier, 2500, Role.BOTTOM)[:, 1].max() + 14
