"""Stair plates, for a stair that climbs each of the four ways."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from detailer.drawing.notes import general_notes
from detailer.drawing.plans import base_subjects, formwork_subjects
from detailer.drawing.plates import plate_set
from detailer.drawing.primitives import Symbol, Text
from detailer.drawing.sheetful import Item, Sheetful
from detailer.drawing.stairs import stair_subjects
from detailer.drawing.style import Style
from detailer.drawing.table_cache import TableCache
from detailer.model.bars import Note, Role
from detailer.model.members import Beam, Stair
from tests.buildings import STIRRUPS, beam, model_of, small_frame
from tests.drawing.sheet_reading import overlaps, struck, words
from tests.drawing.test_plans import BAY, COLUMNS, figures, items, labels

WAYS = {"+x": (1, 0), "-x": (-1, 0), "+y": (0, 1), "-y": (0, -1)}


@cache
def stairwell(up="+x", storeys=1):
    """3400 mm a storey: two flights of ten risers of 170 mm."""
    levels = {"base": 0} | {f"L{number}": 3400 * number for number in range(1, storeys + 1)}
    floors, bay = list(levels)[1:], (4800, 3600) if "x" in up else (3600, 4800)
    sides = [["1/A", "2/A"], ["1/B", "2/B"], ["1/A", "1/B"], ["2/A", "2/B"]]
    stair = {
        **{"name": "SC", "from": "base", "to": floors[-1], "bay": ["1/A", "2/B"], "up": up},
        **{"width": 1200, "well": 300, "waist": 160, "max_riser": 175, "going": 290},
        **{"bottom": "Ø12/150", "top": "Ø10/150", "distribution": "Ø8/200"},
        "landing_beam": {
            "section": {"b": 300, "h": 450},
            "top": "3Ø14",
            "bottom": "3Ø14",
            "stirrups": STIRRUPS,
        },
    }
    design = small_frame(
        grid={"x": {"1": 0, "2": bay[0]}, "y": {"A": 0, "B": bay[1]}},
        levels=levels,
        columns=[COLUMNS | {"at": BAY, "to": floors[-1]}],
        beams=[beam("G", sides, 300, 500, levels=floors)],
        slabs=[],
        stairs=[stair],
    )
    design["structure"]["cover"]["stair"] = 25
    return Style(model_of(design))


@cache
def subjects(up, storeys):
    return stair_subjects(stairwell(up, storeys))


@pytest.mark.parametrize("up", WAYS)
def test_no_lettering_covers_other_lettering_or_a_line(up):
    for subject in (*subjects(up, 1), *base_subjects(stairwell(up)), *formwork_subjects(stairwell(up))):
        for view in subject.drawings[0].views:
            assert overlaps(view) == []
            assert struck(view) == []


@pytest.mark.parametrize(("up", "storeys"), [*((up, 1) for up in WAYS), ("+x", 2)])
def test_the_sections_call_out_every_bar_once(up, storeys):
    style, called, placed = stairwell(up, storeys), Counter(), Counter()
    stair = style.model.all(Stair)[-1]
    (drawing,) = (own for own in subjects(up, storeys)[0].drawings if stair in own.members)
    for view in drawing.views[:2]:
        for mark, text in labels(view):
            if (found := re.search(r"([\d+]+)Ø\S+ L=", text)) and "the same bars" not in text:
                called[mark] += sum(map(int, found[1].split("+")))
    for bars in stair.sets:
        placed[style.mark(bars.shape)] += bars.count
    assert called == placed


@pytest.mark.parametrize("up", WAYS)
def test_the_dimensions_read_the_input(up):
    *sections, plan = subjects(up, 1)[0].drawings[0].views[:3]
    landing = 4800 - 300 - 9 * 290
    for section in sections:
        assert {"9×290 = 2610", "10×170 = 1700", "170", "290", str(landing)} <= set(figures(section))
        assert figures(section).count("160") == 2
        assert "+1.70" in words(section)
    assert {"1200", "300", "450", "2610", str(landing), "4800", "3600"} <= set(figures(plan))
    assert {"±0.00", "+1.70", "+3.40", "10 steps 170×290"} <= set(words(plan))


@pytest.mark.parametrize("up", WAYS)
def test_the_steps_are_numbered_the_way_that_they_climb(up):
    plan = subjects(up, 1)[0].drawings[0].views[2]
    steps = {int(text.text): np.array(text.at) for text in items(plan, Text) if text.text.isdecimal()}
    assert sorted(steps) == list(range(1, 21))
    going = np.multiply(WAYS[up], 290 / 50)
    assert steps[2] - steps[1] == pytest.approx(going)
    assert steps[12] - steps[11] == pytest.approx(-going)
    (arrow,) = (symbol for symbol in items(plan, Symbol) if symbol.block == "arrow")
    assert [np.cos(np.radians(arrow.angle)), np.sin(np.radians(arrow.angle))] == pytest.approx(-going / 5.8)


def test_each_storey_and_the_landing_beam_are_scheduled_once():
    style = stairwell("+x", 2)
    members = [*style.model.all(Stair), *(beam for beam in style.model.all(Beam) if beam.landing)]
    rows = [row for plate in plate_set(subjects("+x", 2), style).plates for row in plate.rows]
    assert sum(row.count for row in rows) == sum(bars.count for member in members for bars in member.sets)


def notes_with(style, subject, drawing):
    return " ".join(Sheetful(TableCache(style, []), [Item("", subject, drawing)]).notes)


def test_the_landing_beam_and_its_notes_go_with_the_first_stair_on_it():
    style, (subject,) = stairwell("+x", 2), subjects("+x", 2)
    first, second = subject.drawings
    name = style.model.by_key[first.members[0].landing_beam].name
    assert name in first.name and f"{name}: 1–1" in words(first.views[-1])
    assert style.say("beams.note_zones") in notes_with(style, subject, first)
    assert style.say("beams.note_zones") not in notes_with(style, subject, second)


def test_only_the_beam_that_a_flight_enters_asks_for_its_bars():
    style = stairwell()
    asking = [
        own.key
        for own in style.model.all(Beam)
        if any("+3.40, fix the stair's bars" in note for note in general_notes(style, [own], ()))
    ]
    assert asking == [style.model.all(Stair)[0].head_beam]


def test_the_base_plate_gives_the_mandrels_of_its_starters():
    style = stairwell()
    (subject,) = base_subjects(style)
    assert "Ø12: 48" in notes_with(style, subject, subject.drawings[0])


def test_the_base_plate_locates_the_starters_from_the_first_riser():
    style = stairwell()
    plan, *details = base_subjects(style)[0].drawings[0].views
    assert {"150", "450", "1200"} <= set(figures(plan))
    detail = next(view for view in details if "Starters, stair SC1" in words(view))
    starters = [bars for bars in style.model.all(Stair)[0].sets if bars.role is Role.STARTER]
    assert len(starters) == 2
    for bars in starters:
        x, _, z = min(bars.corners[0], key=lambda corner: corner[2])
        for true in (abs(x - 150), -z):
            assert any(abs(int(figure) - true) <= 2.5 for figure in figures(detail))
        assert style.mark(bars.shape) in dict(labels(detail))


def test_a_layer_with_extra_cover_says_how_much():
    """The note is put on the first flight's bars, which lie at the nominal cover."""
    model = stairwell().model
    stair = model.all(Stair)[0]
    noted = replace(stair, sets=tuple(replace(bars, notes=(Note.EXTRA_COVER,)) for bars in stair.sets))
    model = replace(model, members=tuple(noted if member is stair else member for member in model.members))
    section = stair_subjects(Style(model))[0].drawings[0].views[0]
    assert sum(word.endswith("cover in the flight 25") for word in words(section)) == 2
