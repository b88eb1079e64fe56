"""Beam and column plates of small buildings."""

import re
from collections import Counter
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import pytest

from detailer.drawing.beams import beam_drawing, beam_subjects
from detailer.drawing.beams.elevation import beam_cage
from detailer.drawing.beams.sections import section_at
from detailer.drawing.cages.elevation import Elevation
from detailer.drawing.cages.parts import WHOLE
from detailer.drawing.cages.pulling import pull_out
from detailer.drawing.cages.zones import zone_limits
from detailer.drawing.columns import column_subjects
from detailer.drawing.columns import sections as column_sections
from detailer.drawing.columns.elevation import column_cage
from detailer.drawing.columns.heads import head_views
from detailer.drawing.office import Office
from detailer.drawing.plates import plate_set
from detailer.drawing.primitives import Dimension, Layer, Line, Symbol
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Note, Role, Zone
from detailer.model.building import Finding
from detailer.model.geometry import to_world
from detailer.model.members import Beam, Column
from detailer.model.shape import shape_through
from tests.buildings import model_of
from tests.drawing.sheet_reading import lettering, overlaps, struck, words
from tests.layout.frames import stacked

LINKS = {"critical": "Ø8/100", "other": "Ø8/200"}


def portal(
    spans=(6000,),
    *,
    beam=(300, 500),
    column=(("b", 500), ("h", 500)),
    way="x",
    language="en",
    bars="12Ø16",
    top="2Ø14",
    bottom="2Ø14",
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
                **{"top": top, "bottom": bottom, "stirrups": LINKS},
            }
        ],
    }
    return model_of(design)


def beam_view(model):
    return beam_drawing(Style(model), model.all(Beam)).views[0]


def column_view(model):
    return column_subjects(Style(model))[0].drawings[0].views[0]


def attributes(view, name):
    symbols = (item for item, _ in view.contents() if isinstance(item, Symbol))
    return Counter(text.text for symbol in symbols for tag, text in symbol.attributes if tag == name)


def marks(view):
    return attributes(view, "MARK")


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


def in_small_room(model, width, height):
    """A style whose largest view is that size."""
    usual = Style(model)
    spare = np.subtract(usual.office.largest_sheet, usual.largest_view)
    return Style(model, Office(sheets={"small": tuple(spare + (width, height))}))


def drawn_out(views):
    """The number of bars by diameter and length, as all the callouts give it."""
    counts = Counter()
    for view in views:
        said = " ".join(words(view))
        for count, diameter, length in re.findall(r"(\d+)Ø(\d+) L=(\d+)", said):
            counts[int(diameter), int(length)] += int(count)
    return counts


def placed_in(member):
    counts = Counter()
    for bars in member.sets:
        counts[bars.shape.diameter, round(bars.shape.length)] += bars.count
    return counts


def test_a_beam_too_long_for_the_sheet_is_parted_at_supports_and_loses_no_bar():
    model = portal((7000,) * 5)
    (beam,) = model.all(Beam)
    views = beam_drawing(in_small_room(model, 480, 380), [beam]).views
    assert len(views) == 3 and all(view.size[0] <= 480 and view.size[1] <= 380 for view in views)
    assert [words(view).count("match line") for view in views] == [1, 2, 1]
    axes = [sorted(attributes(view, "AXIS")) for view in views]
    assert [own[0] for own in axes] == ["1", *(own[-1] for own in axes[:-1])] and axes[-1][-1] == "6"
    assert drawn_out(views) == placed_in(beam)
    assert sum(sum(zone_counts(view)) for view in views) == sum(
        b.count for b in beam.sets if b.role is Role.HOOP
    )
    assert not any(overlaps(view) for view in views)


def test_a_column_too_tall_for_the_sheet_is_parted_at_a_floor_and_loses_no_bar():
    model = model_of(stacked({}, {}))
    column = model.all(Column)[0]
    views = column_subjects(in_small_room(model, 500, 210))[0].drawings[0].views
    assert len(views) == 2 and all(view.size[1] <= 210 for view in views)
    assert all({"match line", "+3.50"} <= set(words(view)) and not overlaps(view) for view in views)
    assert drawn_out(views) == placed_in(column)


@pytest.mark.parametrize("spans", [(7000, 7000), (6137, 1200, 7003)])
def test_bars_are_set_out_in_whole_centimetres_and_no_lap_reads_longer_than_it_is(spans):
    model = portal(spans, language="ro")
    (beam,) = model.all(Beam)
    view, cage = View(Style(model)), beam_cage(beam)
    faces = [x for span in beam.spans for x in (span.start, span.end)]
    pull_out(
        Elevation(view, cage, WHOLE),
        cage.runs,
        0,
        1,
        lambda run, end: max(x for x in [0, *faces] if x <= max(end, 0)),
    )
    figures = [item.text.text for item, _ in view.contents() if isinstance(item, Dimension)]
    assert len(figures) >= 2 * len(cage.runs) and all(re.fullmatch(r"(înnăd\. )?\d+", own) for own in figures)
    printed = sorted(10 * int(own.split()[1]) for own in figures if " " in own)
    true = sorted(lap.end - lap.start for lap in cage.laps)
    assert printed and all(0 <= length + 0.05 - read < 10 for read, length in zip(printed, true, strict=True))


@pytest.mark.parametrize("spans", [(5130,), (6000, 1200), (7000, 7000), (6137, 1200, 7003)])
def test_links_spread_evenly_in_a_chained_zone_keep_its_spacing(spans):
    model = portal(spans)
    cages = beam_cage(model.all(Beam)[0]), column_cage(model.all(Column)[0])
    for cage in cages:
        assert len(cage.zones) >= 3
        for _, own in groupby(cage.zones, key=lambda zone: (zone.hoops[0].of.part, zone.start < 0)):
            zones = list(own)
            for zone, (start, end) in zip(zones, pairwise(zone_limits(zones)), strict=True):
                gaps = len(zone.hoops) - 1 + (start < zone.start) + (end > zone.end)
                assert end - start <= gaps * zone.spacing + 1


def tied_column(stacks):
    """Hoops 80 apart from a height of 1000, each with inner ties of some lengths at some heights above it."""
    column = portal().all(Column)[0]
    (hoop, *_), sets = (bars for bars in column.sets if bars.role is Role.HOOP), []
    for number, stack in enumerate(stacks):
        height, placement = 1000 + 80 * number, hoop.placements[:1].copy()
        placement[0, 2, 3] += height - hoop.points[0, :, 2].mean()
        sets.append(replace(hoop, placements=placement, spacing=80, zone=Zone.CRITICAL))
        for length, rise in stack:
            corners = to_world(column.frame, [(0, 0, height + rise), (length, 0, height + rise)])
            shape, placement = shape_through(corners, "B500C", 8, 32)
            sets.append(BarSet(shape, placement[None], Role.INNER_TIE, 80, Zone.CRITICAL))
    return column_cage(replace(column, sets=tuple(sets)))


def test_an_inner_tie_high_in_its_stack_still_belongs_to_the_hoop_under_it():
    cage = tied_column([[(400, 12), (400, 24), (400, 48)]] * 4)
    assert all(len(cage.ties_at(1000 + 80 * number)) == 4 for number in range(4))


@pytest.mark.parametrize(
    ("stacks", "read"),
    [
        ([[(400, 12), (400, 24)]] * 4, ["4Ø8/80", "2×4Ø8/80"]),
        ([[(400, 12), (400, 24)]] * 3 + [[]], ["4Ø8/80", "2×3Ø8"]),
        ([[(400, 12), (400, 24)], [(300, 12), (300, 24)]] * 2, ["4Ø8/80 (+2)", "2×2Ø8", "2×2Ø8"]),
    ],
)
def test_inner_ties_have_a_spacing_only_if_every_hoop_has_them(stacks, read):
    cage = tied_column(stacks)
    model = replace(portal(), members=(cage.member,))
    (zone,) = cage.zones
    assert [text for _, text in Elevation(View(Style(model)), cage, WHOLE).zone_labels(zone)] == read


def test_a_third_layer_is_not_called_the_second():
    (beam,) = portal().all(Beam)
    sets = []
    for layer, depth in enumerate((50, 100, 150)):
        corners = to_world(beam.frame, [(0, 0, -depth), (3000 - 100 * layer, 0, -depth)])
        shape, placement = shape_through(corners, "B500C", 14, 56)
        sets.append(BarSet(shape, placement[None], Role.TOP, notes=(Note.SECOND_LAYER,) * (layer > 0)))
    cage = beam_cage(replace(beam, sets=tuple(sets)))
    assert [cage.layer_of(bar) for bar in cage.bars] == [1, 2, 3]


def test_inner_legs_that_go_with_every_link_are_said_once():
    model = portal(beam=(500, 450), top="4Ø14", bottom="4Ø14")
    sets = model.all(Beam)[0].sets
    hoops, ties = (sum(b.count for b in sets if b.role is role) for role in (Role.HOOP, Role.INNER_TIE))
    view = beam_view(model)
    assert ties and f"tie {ties}Ø8: {ties // hoops} with every link" in words(view)
    assert sum(zone_counts(view)) == hoops


def test_corner_carriers_are_drawn_out_in_pairs_and_explained():
    turned = ("b", 400), ("h", 400), ("rotation", 20)
    model = portal((5000,), beam=(350, 500), column=turned, bars="12Ø20", top="3Ø16", bottom="3Ø16")
    view = beam_view(model)
    said = " ".join(words(view))
    assert len(re.findall(r"2Ø12 L=\d+, carriers", said)) == 2 and "hold the links' corners" in said
    assert not overlaps(view)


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
    assert any(word.endswith(", side bars") for word in words(view))
    assert any("on the side bars" in word for word in words(view))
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
    assert re.search(r"BEFORE CASTING, .* from the beams at \+3.60", " ".join(words(column_view(model))))


@pytest.mark.parametrize(
    ("lower", "upper", "said"),
    [
        ({"rotation": 90}, {}, ["turned 90°", "turned a further 270°"]),
        ({"rotation": 30, "section": {"d": 650}}, {"rotation": 30}, ["turned 30°"]),
    ],
)
def test_a_storey_that_stands_otherwise_than_the_one_below_says_so(lower, upper, said):
    model = model_of(stacked(lower, upper))
    column = model.all(Column)[0]
    text = " ".join(words(column_view(replace(model, members=(column, *model.all(Beam))))))
    assert re.findall(r"turned [^°]*°", text) == said
