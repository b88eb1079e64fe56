"""Drawings stay on their plates from one build to the next."""

import json

import pytest

from detailer.drawing.likeness import likeness
from detailer.drawing.plates import plate_set
from detailer.drawing.subject import Drawing, Subject
from detailer.errors import InputError
from tests.drawing.sheet_reading import bare_style, blank, dxf_files

LARGE, SMALL = (900, 700), (150, 100)


def issue(sizes, earlier=None, **project):
    style = bare_style(**project)
    drawings = [Drawing(name, [blank(*size, style)], []) for name, size in sizes.items()]
    remembered = earlier and json.loads(json.dumps(earlier.arrangement))
    return plate_set([Subject("beams", "Beams", drawings)], style, earlier=remembered)


def titles(plates):
    return {plate.number: plate.title.removeprefix("Beams ") for plate in plates.plates[1:]}


@pytest.fixture(scope="module")
def first():
    return issue({"A": LARGE, "B": LARGE, "C": LARGE})


def test_a_drawing_that_changes_leaves_every_other_plate_byte_for_byte(first):
    before, after = dxf_files(first), dxf_files(issue({"A": LARGE, "B": (880, 700), "C": LARGE}, first))
    assert [name for name in before if before[name] != after[name]] == ["R03-beams-2.dxf"]


def test_a_new_drawing_takes_a_new_plate_though_it_would_fit_on_an_unchanged_one(first):
    second = issue({"A": LARGE, "A2": SMALL, "B": LARGE, "C": LARGE}, first)
    assert titles(second) == {"R02": "A", "R03": "B", "R04": "C", "R05": "A2"}


def test_a_new_drawing_joins_a_plate_that_changes_anyway(first):
    second = issue({"A": LARGE, "B": (500, 700), "B2": SMALL, "C": LARGE}, first)
    assert titles(second) == {"R02": "A", "R03": "B, B2", "R04": "C"}


def test_the_number_of_a_withdrawn_plate_is_never_given_again(first):
    second = issue({"A": LARGE, "B": LARGE}, first)
    assert titles(issue({"A": LARGE, "B": LARGE, "D": LARGE}, second)) == {"R02": "A", "R03": "B", "R05": "D"}


def test_a_drawing_that_no_longer_fits_beside_another_moves_to_a_new_plate():
    shared = issue({"A": SMALL, "B": SMALL})
    assert titles(shared) == {"R02": "A, B"}
    assert titles(issue({"A": LARGE, "B": LARGE}, shared)) == {"R02": "A", "R03": "B"}


def test_a_new_revision_or_date_alone_is_no_change_to_a_plate(first):
    sizes = dict.fromkeys("ABC", LARGE)
    stamped, renamed = issue(sizes, first, revision="B", date="2030-01"), issue(sizes, first, name="Barn")
    for plate, same, other in zip(first.plates, stamped.plates, renamed.plates, strict=True):
        assert likeness(same.view) == likeness(plate.view) != likeness(other.view)


@pytest.mark.parametrize("change", [{"kind": "../beams"}, {"number": 1}, {"index": "first"}])
def test_a_spoilt_arrangement_is_refused(first, change):
    data = first.arrangement
    data["slots"][0] |= change
    with pytest.raises(InputError, match=r"arrangement\.slots\[0\].*--fresh"):
        plate_set([], bare_style(), earlier=data)
