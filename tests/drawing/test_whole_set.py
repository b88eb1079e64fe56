"""Every kind of plate together, for a building with a slab and a stair."""

from collections import Counter

import pytest

from detailer.drawing.plates import draw_plates
from detailer.model.bars import Role
from detailer.model.members import Column
from detailer.schedule.rows import schedule_rows
from tests.buildings import model_of
from tests.drawing.sheet_reading import document, dxf_files, overlaps, words
from tests.ifc.reading import centre_lines, read_back
from tests.ifc.test_building import DESIGN


@pytest.fixture(scope="module")
def model():
    return model_of(DESIGN)


@pytest.fixture(scope="module")
def plates(model):
    return draw_plates(model, [])


def test_every_mark_is_in_the_dxf_of_the_plate_that_its_schedule_row_names(model, plates):
    shown = {}
    for name, content in dxf_files(plates).items():
        blocks = document(content).modelspace().query("INSERT")
        shown[name.partition("-")[0]] = {block.get_attrib_text("MARK") for block in blocks}
    rows = schedule_rows(model, plates.sheets)
    assert {row.kind for row in rows} == {"column", "beam", "slab", "stair"}
    assert {row.mark for row in rows} == set(model.marks.values())
    assert [(row.member, row.mark) for row in rows if row.mark not in shown.get(row.sheet, ())] == []


def test_the_plates_together_schedule_every_bar_once(model, plates):
    scheduled, placed = Counter(), Counter()
    for row in (row for plate in plates.plates for row in plate.rows):
        scheduled[row.member, row.shape] += row.count
    for member in model.members:
        for bars in member.sets:
            placed[member.name, bars.shape] += bars.count
    assert scheduled == placed


def test_nothing_leaves_its_sheet_or_covers_lettering(plates):
    for plate in plates.plates:
        assert plate.view.bounds == (0, 0, *plate.size)
        assert not overlaps(plate.view)


def test_only_plates_with_bars_have_notes_on_bending(plates):
    said = {plate.kind: "dornului" in " ".join(words(plate.view)) for plate in plates.plates}
    assert said["beams"] and said["columns"] and not said["formwork"]


def test_inner_ties_are_in_the_schedule_and_the_ifc_alike(model):
    placed = Counter()
    for bars in (b for column in model.all(Column) for b in column.sets if b.role is Role.INNER_TIE):
        placed[model.marks[bars.shape]] += bars.count
    scheduled, written = Counter(), Counter()
    for row in (row for row in schedule_rows(model, {}) if row.mark in placed):
        scheduled[row.mark] += row.count
    for element in (each for each in read_back(model).by_type("IfcReinforcingBar") if each.Tag in placed):
        written[element.Tag] += len(centre_lines(element))
    assert placed and scheduled == written == placed
