"""The parapet's plate, for a ring and for a skew line with free ends."""

from functools import cache

import pytest

from detailer.drawing.notes import general_notes
from detailer.drawing.parapets import parapet_subjects
from detailer.drawing.style import Style
from detailer.model.members import Beam, Column, Parapet
from tests.checks import frames
from tests.checks.parapet_cases import walled
from tests.drawing.sheet_reading import overlaps, struck, words
from tests.layout.test_parapets import skew


@cache
def drawings(model):
    (subject,) = parapet_subjects(Style(model()))
    return subject.drawings


@pytest.mark.parametrize("model", [walled, skew])
def test_no_lettering_covers_other_lettering_or_a_line(model):
    for view in (view for drawing in drawings(model) for view in drawing.views):
        assert overlaps(view) == struck(view) == []


@pytest.mark.parametrize("model", [walled, skew])
def test_each_wall_is_scheduled_once_and_labels_all_its_marks(model):
    _, *elevations = drawings(model)
    scheduled = [wall.key for own in elevations for steel in own.steel for wall in steel.members]
    assert sorted(scheduled) == sorted(wall.key for wall in model().all(Parapet))
    for own in elevations:
        assert {model().marks[bars.shape] for bars in own.members[0].sets} <= set(words(own.views[0]))


def test_an_elevation_names_its_section_which_may_be_on_another_plate():
    roof, *elevations = drawings(walled)
    assert elevations
    titles = {word for view in roof.views for word in words(view)}
    for own in elevations:
        (line,) = (word for word in words(own.views[0]) if word.startswith("See "))
        assert f"Section {line.split()[2]}" in titles


def test_a_section_gives_the_starters_depth_and_lap():
    """286 and 428 mm, each rounded up to 50."""
    assert {"300", "450", "900", "150", "+3.50", "+4.40"} <= set(words(drawings(walled)[0].views[1]))


def test_the_beams_plates_ask_for_the_starters():
    def warns(model, kind):
        return any("parapet's starters" in own for own in general_notes(Style(model), model.all(kind), ()))

    assert warns(walled(), Beam) and not warns(walled(), Column) and not warns(frames.bare(), Beam)


def test_no_parapet_no_plate():
    assert parapet_subjects(Style(frames.bare())) == []
