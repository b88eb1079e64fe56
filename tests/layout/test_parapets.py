"""Parapets as laid out, checked and written to IFC."""

from itertools import combinations

import pytest

from detailer.checks.run import check_model
from detailer.designer.closing import detail
from detailer.errors import InputError
from detailer.inputs.reader import parse_design
from detailer.model.bars import Role
from detailer.model.members import Parapet
from detailer.report.frame import report_document
from detailer.run import Run
from tests.buildings import beam, model_of
from tests.checks import frames
from tests.checks.parapet_cases import BARS, WALL, walled
from tests.ifc.reading import read_back
from tests.layout.frames import row


def skew():
    """An open line with a corner of 135°, and a wall longer than a stock bar."""
    points = ["1/A", "2/A", "3/A", "4/B"]
    design = frames.bare_design(
        grid={"x": {"1": 0, "2": 6500, "3": 13000, "4": 16000}, "y": {"A": 0, "B": 3000}},
        column={"at": points, "section": {"b": 600, "h": 600}, "bars": "12Ø20"},
        beams=[beam("G", [points[:3], points[2:]], 300, 500)],
        parapets=[WALL | BARS | {"lines": [points], "flush": "right"}],
    )
    return model_of(design)


def errors(model, findings=None):
    """Those of the parapets."""
    assert (keys := {wall.key for wall in model.all(Parapet)})
    return [
        own.message
        for own in findings or check_model(model)
        if own.severity == "error" and own.member in keys
    ]


@pytest.mark.parametrize("model", [walled, skew])
def test_it_passes_the_checks(model):
    assert errors(model()) == []


def test_a_ring_is_flush_with_the_beams_and_shares_no_concrete():
    """Outside 10300 × 4800, inside 10000 × 4500."""
    walls = walled().all(Parapet)
    assert sum(own.volume for own in walls) == pytest.approx((10300 * 4800 - 10000 * 4500) * 900)
    assert max((a.plan & b.plan).area for a, b in combinations(walls, 2)) < 1
    assert {(own.foot, own.top) for own in walls} == {(3500, 4400)}


def test_it_moves_no_bar_of_the_frame():
    for member in frames.bare().members:
        for bare, own in zip(member.sets, walled().by_key[member.key].sets, strict=True):
            assert bare.corners == pytest.approx(own.corners)


def test_free_ends_are_closed_and_long_rows_are_lapped():
    long, short = skew().all(Parapet)
    assert [sum(bars.role is Role.U_BAR for bars in own.sets) for own in (long, short)] == [1, 1]
    assert [sum(bars.role is Role.DISTRIBUTION for bars in own.sets) for own in (long, short)] == [2, 1]


def test_each_length_is_an_ifc_wall():
    assert [own.PredefinedType for own in read_back(walled()).by_type("IfcWall")] == ["PARAPET"] * 4


def test_forces_choose_the_bars_and_are_worked_in_the_report():
    """Ø8/200 at 75 to 103 mm resists under 11 kNm/m."""
    entry = WALL | {"lines": [["1/A", "1/B"]], "flush": "left", "forces": {"moment": 11, "shear": 9}}
    detailed = detail(parse_design(frames.bare_design(parapets=[entry])), Run())
    assert errors(detailed.model, detailed.findings) == []
    assert detailed.model.all(Parapet)[0].upright.area_per_metre > 252
    text = str(report_document(detailed).blocks)
    assert "Parapet AT1" in text and "mRd = " in text and "11.0" in text


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"lines": [["1/A", "2/B"]]}, "no beam"),
        ({"thickness": 100}, "too thin"),
        ({"thickness": 400}, "the beams give 300"),
        ({"lines": [["1/A", "3/A"]]}, "no outer face"),
        ({"lines": [["1/A", "3/A", "2/A"]]}, "turns by over"),
    ],
)
def test_a_wall_that_cannot_stand_is_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        walled(**changes)


def test_starters_pass_column_bars_that_are_bent_along_the_beam():
    design = row(
        [0, 5000, 10000], 300, 550, bars="12Ø18", top="4Ø14", bottom="3Ø14", structure={"concrete": "C25/30"}
    )
    design["parapets"] = [WALL | BARS | {"lines": [[[0, 0], [5000, 0], [10000, 0]]], "flush": "right"}]
    assert errors(model_of(design)) == []
