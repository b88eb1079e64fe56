"""Beam and column plates of small buildings."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from detailer.drawing.beams import beam_drawing, beam_subjects
from detailer.drawing.beams.elevation import beam_cage
from detailer.drawing.beams.sections import section_at
from detailer.drawing.columns import column_subjects
from detailer.drawing.columns import sections as column_sections
from detailer.drawing.columns.elevation import column_cage
from detailer.drawing.columns.heads import head_views
from detailer.drawing.plates import plate_set
from detailer.drawing.primitives import Dimension, Layer, Line, Symbol
from detailer.drawing.style import Style
from detailer.inputs.reader import parse_design
from detailer.layout.building import lay_out
from detailer.model.bars import BarSet, Role
from detailer.model.building import Finding
from detailer.model.geometry import to_world
from detailer.model.members import Beam, Column
from detailer.model.shape import shape_through
from tests.drawing.sheet_reading import lettering, overlaps, struck, words

LINKS = {"critical": "Ø8/100", "other": "Ø8/200"}


@cache
def portal(
    spans=(6000,),
    *,
    beam=(300, 500),
    column=(("b", 500), ("h", 500)),
    way="x",
    language="en",
    bars="12Ø16",
    top="2Ø14",
):
    """One line of columns under one beam."""
    stations = {str(index + 1): sum(spans[:index]) for index in range(len(spans) + 1)}
    points = [f"{name}/A" if way == "x" else f"A/{name}" for name in stations]
    design = {
        "format": "detailer-design/1",
        "project": {"name": "Portal", "language": language},
        "structure": {
            **{"ductility": "DCM", "concrete": "C30/37", "steel": "B500C"},
            "cover": {"slab": 20, "beam": 25, "column": 30},
        },
        "grid": {way: stations, "y" if way == "x" else "x": {"A": 0}},
        "levels": {"base": 0, "L1": 3600},
        "columns": [
            {
                "name": "S",
                "from": "base",
                "to": "L1",
                "at": points,
                "section": dict(column),
                "bars": bars,
                "ties": LINKS,
            }
        ],
        "beams": [
            {
                **{
                    "name": "G",
                    "levels": ["L1"],
                    "lines": [points],
                    "section": dict(zip("bh", beam, strict=True)),
                },
                **{"top": top, "bottom": "2Ø14", "stirrups": LINKS},
            }
        ],
    }
    return lay_out(parse_design(design))


def beam_view(model):
    return beam_drawing(Style(model), model.all(Beam)).views[0]


def column_view(model):
    return column_subjects(Style(model))[0].drawings[0].views[0]


def marks(view):
    symbols = (item for item, _ in view.contents() if isinstance(item, Symbol))
    return Counter(text.text for symbol in symbols for tag, text in symbol.attributes if tag == "MARK")


def zone_counts(view):
    found = (re.fullmatch(r"(?:(\d+)×)?(\d+)Ø8(?:/\d+)?", word) for word in words(view))
    return [int(match[1] or 1) * int(match[2]) for match in found if match]


def test_a_stirrups_legs_read_outside_each_beside_its_leg():
    view = beam_view(portal())
    wide, tall = ([box for text, box in lettering(view) if text == figure] for figure in ("250", "450"))
    (top, bottom), (left, right) = wide[-2:], tall[-2:]
    # At 1:20 the link is 12.5 by 22.5 on paper.
    assert 22.5 < top.distance(bottom) < 27 and 12.5 < left.distance(right) < 17
    assert top.bounds[2] - top.bounds[0] > 3 > left.bounds[2] - left.bounds[0]


@pytest.mark.parametrize("span", [5130, 5630])
def test_zone_labels_count_every_stirrup(span):
    model = portal((span,))
    hoops = sum(bars.count for bars in model.all(Beam)[0].sets if bars.role is Role.HOOP)
    counts = zone_counts(beam_view(model))
    assert len(counts) == 3 and sum(counts) == hoops


def test_a_short_span_beside_a_long_one_keeps_its_lettering_apart():
    view = beam_view(portal((6000, 1200)))
    assert {"6000", "1200", "5500", "700"} <= set(words(view))
    assert len(zone_counts(view)) == 4
    assert not overlaps(view) and not struck(view)


def test_a_returned_leg_is_not_counted_as_a_bar_in_a_section():
    (beam,) = portal().all(Beam)
    corners = [(900, 0, -250), (0, 0, -250), (0, 0, -450), (6000, 0, -450)]
    shape, placement = shape_through(to_world(beam.frame, corners), "B500C", 14, 56)
    cage = beam_cage(replace(beam, sets=(BarSet(shape, placement[None], Role.BOTTOM),)))
    (dots,) = section_at(cage, 500).dots.values()
    assert dots.round().tolist() == [[0, -450]]


def test_a_beam_too_long_for_a0_comes_out_whole_on_a_narrow_roll():
    style = Style(portal((7000,) * 9))
    (plate,) = plate_set(beam_subjects(style), style).plates[1:]
    assert plate.size[0] > 63000 / 50 and plate.size[1] < 841
    assert plate.view.bounds == (0, 0, *plate.size) and not overlaps(plate.view)


def test_the_notes_give_a_cranks_angle_and_call_its_height_an_outside_one():
    style = Style(portal())
    said = " ".join(words(plate_set(column_subjects(style), style).plates[1].view))
    # A Ø16 starter steps aside by its own diameter, at a slope of about 1 in 10.
    assert "(e=32)" in said and "is an outside dimension" in said
    assert re.search(r"two bends: 5\.[678]°", said)


def test_columns_of_one_name_whose_hooks_point_different_ways_each_get_a_view():
    model = portal()
    column = model.all(Column)[0]

    def hooked(place, way):
        corners = [(150, 150, 0), (150, 150, 3500), (150 + way[0], 150 + way[1], 3500)]
        shape, placement = shape_through(to_world(column.frame, corners), "B500C", 16, 64)
        return replace(column, key=place, place=place, sets=(BarSet(shape, placement[None], Role.MAIN),))

    columns = hooked("1/A", (-300, 0)), hooked("2/A", (0, -300)), hooked("3/A", (-300, 0))
    views = head_views(Style(replace(model, members=columns)), columns)
    assert [word for view in views for word in words(view) if "/A" in word] == ["For 1/A, 3/A.", "For 2/A."]
    lines = [
        [i for i, _ in view.contents() if isinstance(i, Line) and i.layer is Layer.BAR] for view in views
    ]
    assert [(line.points * 20).round().tolist() for (line,) in lines] == [
        [[150, 150], [-150, 150]],
        [[150, 150], [150, -150]],
    ]


def test_a_section_marks_each_bar_that_is_not_of_the_commonest_mark():
    model = portal(bars="4Ø20+8Ø16")
    (column, _) = model.all(Column)
    section = column_sections.section_at(column, column_cage(column), 2900)
    view = column_sections.draw_section(Style(model), column, section, "1")
    corner_marks = {model.marks[run.first.shape] for run in section.dots if run.first.shape.diameter == 20}
    symbols = [item for item, _ in view.contents() if isinstance(item, Symbol)]
    marked = [np.array(s.at) for s in symbols if s.attributes[0][1].text in corner_marks]
    assert {tuple(np.sign(at)) for at in marked} == {(1, 1), (1, -1), (-1, 1), (-1, -1)}
    assert not overlaps(view) and not struck(view)


def test_a_romanian_plate_flags_the_failed_member_and_names_the_rule_in_romanian():
    model = portal(language="ro")
    style, beam = Style(model), model.all(Beam)[0]
    findings = [
        Finding("error", "beam.lap_length", beam.key, "At x=7500/A."),
        Finding("error", "beam.not_yet_named", beam.key, "Other."),
    ]
    said = " ".join(words(plate_set(beam_subjects(style), style, findings).plates[1].view))
    assert f"NU SE EXECUTĂ: {beam.name} " in said
    assert "Lungimea de înnădire. At (2+150)/A." in said and "Alcătuirea grinzii. Other." in said


@pytest.mark.parametrize(
    ("place", "read"),
    [("2/A", "2/A"), ("x=7500/A", "(2+1500)/A"), ("x=-900/y=400", "(1-900)/(A+400)"), ("max=3/A", "max=3/A")],
)
def test_a_place_off_the_grid_reads_from_the_nearest_axis(place, read):
    assert Style(portal()).place(place) == read


def test_a_beam_along_y_is_drawn_as_one_along_x():
    along_x, along_y = (words(beam_view(portal(way=way))) for way in "xy")
    assert {"1", "2", "6000", "5500", "+3.60"} <= set(along_y)
    assert sorted(w for w in along_x if "Ø" in w) == sorted(w for w in along_y if "Ø" in w)


def test_a_beam_longer_than_stock_has_its_laps_dimensioned():
    view = beam_view(portal((7000, 7000)))
    laps = [
        item.text.text
        for item, _ in view.contents()
        if isinstance(item, Dimension) and "lap" in item.template
    ]
    assert len(laps) >= 2
    # Never under 15 diameters (EN 1992-1-1 eq. 8.11).
    assert all(15 * 14 <= int(lap.split()[1]) < 2000 for lap in laps)


def test_a_deep_beam_shows_its_side_bars_and_their_ties():
    model = portal(beam=(300, 800))
    view = beam_view(model)
    assert "side bars" in words(view) and any("on the side bars" in word for word in words(view))
    assert set(marks(view)) == {model.marks[bars.shape] for bars in model.all(Beam)[0].sets}
    assert not overlaps(view)


def test_a_columns_inner_ties_are_counted_in_zones_and_shown_in_section_and_apart():
    model = portal()
    view, sets = column_view(model), model.all(Column)[0].sets
    inner = Counter(model.marks[bars.shape] for bars in sets if bars.role is Role.INNER_TIE)
    assert inner and all(marks(view)[mark] >= 3 for mark in inner)
    assert sum(zone_counts(view)) == sum(b.count for b in sets if b.role in (Role.HOOP, Role.INNER_TIE))


@pytest.mark.parametrize(
    ("section", "bars", "said"),
    [((("d", 600),), "8Ø16", "Ø600"), ((("b", 500), ("h", 500), ("rotation", 30)), "8Ø16", "turned 30°")],
)
def test_round_and_turned_columns_say_so(section, bars, said):
    view = column_view(portal(column=section, bars=bars))
    assert any(said in word for word in words(view))
    assert not overlaps(view) and not struck(view)


@pytest.mark.parametrize("language", ["ro", "en"])
def test_every_bar_is_scheduled_once_on_a_plate_that_shows_its_mark(language):
    model = portal(language=language)
    style = Style(model)
    plates = plate_set([*column_subjects(style), *beam_subjects(style)], style)
    scheduled, placed = Counter(), Counter()
    for plate in plates.plates:
        for row in plate.rows:
            scheduled[row.mark] += row.count
            assert marks(plate.view)[row.mark] >= 2
        assert not overlaps(plate.view)
    for bars in (bars for member in model.members for bars in member.sets):
        placed[model.marks[bars.shape]] += bars.count
    assert scheduled == placed
    assert set(plates.sheets) == {(m.name, model.marks[b.shape]) for m in model.members for b in m.sets}


def test_only_the_plates_of_a_failed_member_say_not_to_build():
    model = portal()
    style, beam = Style(model), model.all(Beam)[0]
    findings = [
        Finding("error", "lap", beam.key, "Lap too short."),
        Finding("warning", "x", "", "Only a warning."),
    ]
    plates = plate_set([*column_subjects(style), *beam_subjects(style)], style, findings).plates
    said = {plate.kind: " ".join(words(plate.view)) for plate in plates}
    assert "DO NOT BUILD" in said["beams"] and "Lap too short." in said["beams"]
    assert "DO NOT BUILD" not in said["columns"]
    assert "HAS ERRORS" in said["contents"] and "Only a warning." not in said["beams"]


def test_a_leg_below_the_soffit_is_stated_on_the_beam_and_on_its_column():
    model = portal(beam=(300, 300), column=(("b", 350), ("h", 400)), bars="8Ø16", top="2Ø16")
    (beam,) = model.all(Beam)
    assert min(bars.points[..., 2].min() for bars in beam.sets) < 3600 - 300
    assert "FIX BEFORE THE COLUMN IS CAST" in " ".join(words(beam_view(model)))
    assert f"BEFORE CASTING, fix the bars of beams {beam.name}" in " ".join(words(column_view(model)))
