"""The base plan, formwork plans and slab plates of small buildings."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely

from detailer.drawing.plans import base_subjects, formwork_subjects, slab_subjects
from detailer.drawing.plans.floors import distinct_floors, floor_at
from detailer.drawing.plans.leaders import Labeller
from detailer.drawing.plans.locating import adrift
from detailer.drawing.plans.parts import Part
from detailer.drawing.plans.quantities import concrete_volumes, formwork_areas
from detailer.drawing.plans.runs import runs_of
from detailer.drawing.plans.sharing import share_of
from detailer.drawing.plates import plate_set
from detailer.drawing.primitives import Circle, Dimension, Layer, Line, Symbol, Text
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import Role
from detailer.model.members import Column, Slab
from tests.buildings import beam, model_of, slab, small_frame
from tests.drawing.sheet_reading import bare_style, overlaps, struck, words
from tests.random_buildings import random_building

BAY = ["1/A", "2/A", "2/B", "1/B"]
WHOLE = ["1/A", "3/A", "3/B", "1/B"]
COLUMNS = small_frame()["columns"][0]
ALONG_X = beam("GL", [["1/A", "2/A"], ["1/B", "2/B"]], 300, 500)
ALONG_Y = beam("GT", [["1/A", "1/B"], ["2/A", "2/B"]], 300, 450)
ONE_BAY = {"columns": [COLUMNS | {"at": BAY}], "beams": [ALONG_X, ALONG_Y], "slabs": [slab(BAY)]}
BALCONY = ["1/A", [900, 0], [900, -1400], [4100, -1400], [4100, 0], *WHOLE[1:]]
HOLE = [[6300, 1700], [7400, 1700], [7400, 2450], [6300, 2450]]
TURNS = np.arange(16) * np.pi / 8
RING = [[round(2500 + 400 * np.cos(turn)), round(2200 + 400 * np.sin(turn))] for turn in TURNS]
PARAPET = {
    "level": "L1",
    "lines": [BAY[:3]],
    "thickness": 180,
    "height": 800,
    "upright": "Ø8/200",
    "horizontal": "Ø6/200",
}
BUILDINGS = {
    "plain": small_frame(),
    "one bay": small_frame(**ONE_BAY),
    "no slab": small_frame(**ONE_BAY | {"slabs": []}),
    "open side": small_frame(**ONE_BAY | {"beams": [ALONG_X, ALONG_Y | {"lines": [["1/A", "1/B"]]}]}),
    "balcony and hole": small_frame(slabs=[slab(BALCONY, openings=[HOLE])]),
    "triangle": small_frame(
        columns=[COLUMNS | {"at": ["1/A", "2/A", "1/B"]}],
        beams=[beam("G", [["1/A", "2/A"], ["1/A", "1/B"], ["2/A", "1/B"]], 300, 500)],
        slabs=[slab(["1/A", "2/A", "1/B"])],
    ),
    "off the axes": small_frame(
        columns=[COLUMNS | {"at": ["1/A", "1/B", [4370, 0], [4370, 4500]]}],
        beams=[beam("G", [["1/A", [4370, 0]], ["1/B", [4370, 4500]]], 300, 500)],
        slabs=[],
    ),
    "two slabs": small_frame(slabs=[slab(BAY), slab(["2/A", "3/A", "3/B", "2/B"], name="PB", thickness=180)]),
    "round hole": small_frame(**ONE_BAY | {"slabs": [slab(BAY, openings=[RING])]}),
    "long balcony": small_frame(
        grid={"x": {"1": 0, "2": 7000, "3": 14000}, "y": {"A": 0, "B": 3000}},
        slabs=[
            slab(
                ["1/A", [400, 0], [400, -1200], [13600, -1200], [13600, 0], *WHOLE[1:]],
                bottom={"x": "Ø8/200", "y": "Ø8/200"},
            )
        ],
    ),
    "parapet": small_frame(**ONE_BAY, parapets=[PARAPET]),
    "seed 5": random_building(5),
}
WITH_SLABS = [name for name, design in BUILDINGS.items() if design["slabs"] and name != "parapet"]
IN_PARTS = "long balcony, in parts"
KINDS = base_subjects, formwork_subjects, slab_subjects


def sweep(*names):
    odd = "seed 5", "two slabs", "open side", "long balcony", "parapet", IN_PARTS
    return [pytest.param(own, marks=[pytest.mark.wide] * (own in odd)) for own in names]


class Cramped(Style):
    largest_view = 310, 330


@cache
def style_of(name, language="en", units="mm"):
    if name == IN_PARTS:
        return Cramped(style_of("long balcony").model)
    model = model_of(BUILDINGS[name])
    return Style(replace(model, project=replace(model.project, language=language, units=units)))


@cache
def subjects(name, kind, *wording):
    return kind(style_of(name, *wording))


def views(name, kind, *wording):
    return [view for drawing in drawings(name, kind, *wording) for view in drawing.views]


def drawings(name, kind, *wording):
    return [drawing for subject in subjects(name, kind, *wording) for drawing in subject.drawings]


def items(view, kind):
    return [item for item, _ in view.contents() if isinstance(item, kind)]


def figures(view):
    return [dimension.text.text for dimension in items(view, Dimension)]


def printed(view, length):
    """To what a tape reads."""
    return any(abs(int(figure) - length) <= 5.01 for figure in figures(view) if figure.isdecimal())


def labels(view):
    """Each bar mark with the rows of text that follow it."""
    found = []
    for item, _ in view.contents():
        if isinstance(item, Symbol) and item.block == "bar_mark":
            found.append([item.attributes[0][1].text])
        elif isinstance(item, Text) and found and len(found[-1]) < 3:
            found[-1].append(item.text)
    return [(mark, " ".join(rows)) for mark, *rows in found]


def stepped_counts(table):
    cells, counts = words(table), Counter()
    for start in (index for index, cell in enumerate(cells) if cell == "Mark"):
        steps = cells.index("No.", start) - start
        for mark, count in zip(cells[start + 1 : start + steps], cells[start + steps + 1 :], strict=False):
            counts[mark] += int(count)
    return counts


@pytest.mark.parametrize("name", sweep(*BUILDINGS, IN_PARTS))
def test_no_lettering_covers_other_lettering_or_a_line(name):
    drawn = [view for kind in KINDS for view in views(name, kind)]
    assert len(drawn) >= 5
    for view in drawn:
        assert overlaps(view) == []
        assert struck(view) == []


@pytest.mark.parametrize("name", sweep(*WITH_SLABS, IN_PARTS))
def test_the_labels_of_a_slab_count_every_bar_once(name):
    style, called = style_of(name), Counter()
    for view in views(name, slab_subjects):
        called += stepped_counts(view)
        for mark, text in labels(view):
            if found := re.match(r"(\d+)Ø(\d+)\S* L=(\d+)", text):
                shape = next(shape for shape, own in style.model.marks.items() if own == mark)
                assert (int(found[2]), int(found[3])) == (shape.diameter, shape.length)
                called[mark] += int(found[1])
        if view.scale == 100:
            chairs = [(mark, int(text.partition("Ø")[0])) for mark, text in labels(view)]
            totals = re.findall(r"mark \d+: (\d+)Ø", " ".join(words(view)))
            crosses = [symbol for symbol in items(view, Symbol) if symbol.block == "chair"]
            assert sum(count for _, count in chairs) == sum(map(int, totals)) == len(crosses)
            for mark, count in chairs:
                called[mark] += count
    placed = Counter()
    for slabs in style.model.alike(Slab).values():
        for bars in slabs[0].sets:
            placed[style.mark(bars.shape)] += bars.count
    assert called == placed


@pytest.mark.parametrize("name", sweep(*WITH_SLABS, IN_PARTS))
def test_the_slab_plates_schedule_all_the_slabs_steel_once(name):
    style = style_of(name)
    rows = [row for plate in plate_set(subjects(name, slab_subjects), style).plates for row in plate.rows]
    assert sum(row.count for row in rows) == sum(b.count for s in style.model.all(Slab) for b in s.sets)


def test_a_building_without_slabs_has_formwork_but_no_slab_plates():
    assert subjects("no slab", slab_subjects) == []
    assert {"GL1 300×500", "GT1 300×450"} <= set(words(views("no slab", formwork_subjects)[0]))


def test_the_formwork_plan_reads_the_input():
    plan = views("plain", formwork_subjects)[0]
    assert {"GL1 300×500", "GT1 300×450", "450×450", "h=140", "+3.50"} <= set(words(plan))
    # Bays, clear spans between 300 mm beams, overall sizes, and the depths on the turned sections.
    assert {"5000", "4500", "4700", "4200", "10300", "4800", "500", "450", "140"} <= set(figures(plan))
    assert {"+3.00", "+3.05"} <= set(words(plan))


def test_romanian_plans_are_in_centimetres():
    plan = views("plain", formwork_subjects, "ro", "cm")[0]
    assert {"Plan cofraj planșeu +3.50", "GL1 30×50", "hp=14", "500", "1030"} <= set(words(plan))
    bottom = views("plain", slab_subjects, "ro", "cm")[0]
    assert any(re.match(r"\d+Ø8/15 L=4\.\d\d i1", text) for _, text in labels(bottom))


def test_an_opening_and_a_balcony_are_located_from_the_axes():
    plan = views("balcony and hole", formwork_subjects)[0]
    assert {"1300", "1100", "1700", "750", "1400"} <= set(figures(plan))
    assert figures(plan).count("900") == 2


@pytest.mark.parametrize("kind", [base_subjects, formwork_subjects])
def test_a_column_off_the_axes_is_located(kind):
    assert figures(views("off the axes", kind)[0]).count(str(5000 - 4370 - 225)) >= 2


def test_quantities_agree_with_a_hand_calculation():
    floor = floor_at(style_of("one bay").model, "L1")
    panel = 4.7 * 4.2 - 4 * 0.075**2
    volumes, areas = concrete_volumes(floor), formwork_areas(floor)
    assert volumes["column"] == pytest.approx(4 * 0.45**2 * 3.5)
    assert volumes["beam"] == pytest.approx(2 * 0.3 * (4.55 * 0.5 + 4.05 * 0.45))
    assert volumes["slab"] == pytest.approx(panel * 0.14)
    assert areas["slab"] == pytest.approx(panel, rel=1e-3)
    sides = 2 * (4.55 * (0.3 + 0.5 + 0.36) + 4.05 * (0.3 + 0.45 + 0.31))
    assert areas["beam"] == pytest.approx(sides, rel=2e-3)
    hidden = 0.3 * (0.5 + 0.45) + 2 * 0.075 * 0.14
    assert areas["column"] == pytest.approx(4 * (1.8 * 3.5 - hidden), rel=2e-3)


def test_like_floors_share_a_formwork_plan():
    floors = {"levels": ["L1", "L2", "L3"]}
    design = small_frame(
        levels={"base": 0, "L1": 3000, "L2": 6000, "L3": 9000},
        columns=[COLUMNS | {"at": BAY[:2], "to": "L3"}],
        beams=[ALONG_X | {"lines": [BAY[:2]]} | floors],
        slabs=[],
    )
    model = model_of(design)
    groups = [[floor.level for floor in group] for group in distinct_floors(model)]
    assert groups[0][:2] == ["L1", "L2"]
    assert sum(groups, []) == floors["levels"]
    assert formwork_subjects(Style(model))[0].drawings[0].name.startswith("+3.00; +6.00")


def test_floors_that_differ_only_in_their_steel_share_a_formwork_plan():
    line = ALONG_X | {"lines": [BAY[:2]]}
    design = small_frame(
        levels={"base": 0, "L1": 3000, "L2": 6000},
        columns=[COLUMNS | {"at": BAY[:2], "to": "L2"}],
        beams=[line, line | {"name": "GR", "levels": ["L2"], "bottom": "3Ø16"}],
        slabs=[],
    )
    (drawing,) = formwork_subjects(Style(model_of(design)))[0].drawings
    plan, names, _ = drawing.views
    assert "GL1/GR1 300×500" in words(plan)
    assert words(names)[-6:] == ["Place", "+3.00", "+6.00", "1/A–2/A", "GL1", "GR1"]


def test_a_parapet_is_named_and_located_on_the_formwork_plan():
    plan = views("parapet", formwork_subjects)[0]
    assert sum(bool(re.fullmatch(r"parapet AT\d 180×800, top \+4.30", word)) for word in words(plan)) == 2
    # Flush with the outer face of a 300 mm beam, so its inner face is 30 mm from the axis.
    assert {"30", "150", "800"} <= set(figures(plan))


@pytest.mark.parametrize("kind", KINDS)
def test_a_large_plan_is_parted_on_match_lines_with_a_key_plan(kind):
    parts = drawings(IN_PARTS, kind)
    assert {drawing.name.partition(" (")[2] for drawing in parts} == {"part 1 of 2)", "part 2 of 2)"}
    lines = set()
    for drawing in parts:
        plan = drawing.views[0]
        assert np.less_equal(plan.size, Cramped.largest_view).all()
        assert f"continued in part {2 if 'part 1' in drawing.name else 1}" in words(plan)
        assert any(word.startswith("Key plan, 14450×") for word in words(plan))
        lines |= {x for line in items(plan, Line) if line.layer is Layer.MATCH for x in line.points[:, 0]}
    (line,) = lines
    assert all(abs(line * 50 - axis) > 225 for axis in (0, 7000, 14000))


def test_the_parts_of_a_formwork_plan_keep_their_chains_of_faces():
    first, second = drawings(IN_PARTS, formwork_subjects)
    for drawing in (first, second):
        assert {"6700", "2700", "7000", "7150"} <= set(figures(drawing.views[0]))


def test_each_column_is_counted_in_one_part_of_the_base_plan():
    keys = [member.key for drawing in drawings(IN_PARTS, base_subjects) for member in drawing.members]
    assert sorted(keys) == sorted(column.key for column in style_of(IN_PARTS).model.all(Column))


def test_a_part_says_where_another_parts_bars_reach_into_it():
    first, second = (drawing.views[0] for drawing in subjects(IN_PARTS, slab_subjects)[0].drawings)
    assert "part 2" in words(first) or "part 1" in words(second)


def shared_out(run, *strips):
    cores = tuple((low, -1e7, high, 1e7) for low, high in strips)
    return [
        share_of([run], Part(n, cores, shapely.Polygon(), shapely.box(*own))) for n, own in enumerate(cores)
    ]


def test_a_part_that_gets_two_bars_of_a_stepped_run_has_them_as_plain_runs():
    """A stepped run is drawn with its two outer bars and one between them."""
    sets = [bars for bars in style_of("triangle").model.all(Slab)[0].sets if bars.role is Role.BOTTOM]
    run = max((own for own in runs_of(sets) if own.angle == 90), key=lambda own: len(own.bars))
    x = sorted(bar.at(0.5)[0] for bar in run.bars)
    first, _ = shared_out(run, (-1e7, x[2]), (x[-1], 1e7))
    assert run.stepped
    assert [len(own.bars) for own in first] == [1, 1]


def test_a_run_whose_middle_is_in_no_part_is_still_shared_out():
    sets = [bars for bars in style_of("one bay").model.all(Slab)[0].sets if bars.role is Role.BOTTOM]
    (run,) = (own for own in runs_of(sets) if own.angle == 90)
    run = replace(run, bars=tuple(bar for bar in run.bars if not 2000 <= bar.at(0.5)[0] < 3000))
    shares = shared_out(run, (-1e7, 2000), (3000, 1e7))
    assert Counter(bar for share in shares for own in share for bar in own.bars) == Counter(run.bars)


@pytest.mark.parametrize("name", sweep("balcony and hole", "triangle", "seed 5"))
def test_slab_bars_are_located_to_what_a_tape_reads(name):
    plans = [drawing.views[0] for drawing in drawings(name, slab_subjects)]
    located = [own for plan in plans for own in items(plan, Dimension) if own.text.height < 2.5]
    assert len(located) > 5
    for own in located:
        figure = int(own.text.text.split()[-1])
        assert figure % 5 == 0
        assert abs(figure - 50 * np.hypot(*np.subtract(own.end, own.start))) <= 5.01


def test_the_base_plate_gives_the_legs_of_the_starters():
    shapes = next(view for view in views("plain", base_subjects) if "Shapes of the starters" in words(view))
    starters = min(style_of("plain").model.all(Column)[0].sets, key=lambda bars: bars.corners[..., 2].min())
    assert f"{6 * 8}Ø18 L={starters.shape.length}" in words(shapes)
    assert {f"{leg:.0f}" for leg in starters.shape.legs} <= {word.split()[0] for word in words(shapes)}


def test_the_base_plan_shows_each_starter_and_how_deep_it_goes():
    plan, detail, *_ = views("plain", base_subjects)
    assert len(items(plan, Circle)) == 6 * 8
    assert figures(plan).count("225") == 6 * 2
    style = style_of("plain")
    starters = min(style.model.all(Column)[0].sets, key=lambda bars: bars.corners[..., 2].min())
    assert f"{9 - starters.corners[..., 2].min():.0f}" in figures(detail)
    assert dict(labels(detail))[style.mark(starters.shape)].startswith(f"8Ø18 L={starters.shape.length} foot")


def test_a_top_bar_is_dimensioned_from_the_face_of_its_beam():
    style = style_of("plain")
    over = next(bars for bars in style.model.all(Slab)[0].sets if bars.role is Role.TOP)
    left, right = np.sort(over.corners[0, :, 0])
    plan = subjects("plain", slab_subjects)[1].drawings[0].views[0]
    assert all(printed(plan, reach) for reach in (4850 - left, right - 5150))


@pytest.mark.parametrize("name", ["plain", "balcony and hole", "triangle"])
def test_every_heavy_line_on_a_bottom_plan_is_a_bar_of_the_model(name):
    sets = [bars for bars in style_of(name).model.all(Slab)[0].sets if bars.role is Role.BOTTOM]
    placed = [shapely.LineString(corners[:, :2]) for bars in sets for corners in bars.corners]
    drawn = [line for line in items(views(name, slab_subjects)[0], Line) if line.layer is Layer.BAR]
    assert len(drawn) == len(runs_of(sets)) >= 2
    for line in drawn:
        assert shapely.hausdorff_distance(shapely.LineString(line.points * 50), placed).min() < 1


def test_a_stepped_run_is_tabled_in_the_order_of_the_plan():
    """The triangle narrows to the right and upwards, so both runs go from long to short."""
    cells = words(next(v for v in views("triangle", slab_subjects) if "Bars in stepped lengths" in words(v)))
    for order in ("from left to right", "from bottom to top"):
        start = next(index for index, cell in enumerate(cells) if order in cell)
        row = cells[cells.index("L", start) + 1 :]
        assert int(row[0]) > int(row[3])


def test_the_short_span_lies_lowest_and_the_section_gives_the_cover():
    plan, *others = subjects("plain", slab_subjects)[0].drawings[0].views
    layers = {re.search(r"/(\d+) .*(B\d)", text).groups() for _, text in labels(plan)}
    assert layers == {("150", "B1"), ("200", "B2")}
    order = next(view for view in others if any("order of layers" in word for word in words(view)))
    assert {"20", "140"} <= set(figures(order))
    assert any(text.startswith("chair") for _, text in labels(order))


def test_a_balcony_is_cut_from_its_edge_to_its_beam():
    sections = [view for view in views("balcony and hole", slab_subjects) if view.scale == 20]
    sets = style_of("balcony and hole").model.all(Slab)[0].sets
    u_bars = {style_of("balcony and hole").mark(bars.shape) for bars in sets if bars.role is Role.U_BAR}
    assert any(
        u_bars & dict(labels(view)).keys()
        and any(re.fullmatch(r"Through beam 300×500.", w) for w in words(view))
        for view in sections
    )


def test_bars_longer_than_the_stock_have_their_lap_dimensioned():
    sets = style_of("long balcony").model.all(Slab)[0].sets
    long = [bars for bars in sets if bars.role is Role.BOTTOM and np.ptp(bars.corners[0, :, 0]) > 5000]
    ends = {
        tuple(sorted(bar[:, 0].round())) for bars in long for bar in bars.corners if -900 < bar[0, 1] < -400
    }
    (_, first_end), (second_start, _) = sorted(ends)
    assert f"lap {round(first_end - second_start, -1):.0f}" in figures(
        views("long balcony", slab_subjects)[0]
    )
    assert not any("lap" in figure for figure in figures(views("plain", slab_subjects)[0]))


@pytest.mark.parametrize(("name", "width"), [("round hole", 800), ("balcony and hole", 1100)])
def test_trimmers_are_dimensioned_past_their_own_hole(name, width):
    sets = style_of(name).model.all(Slab)[0].sets
    trimmers = [bars.corners[0] for bars in sets if bars.role is Role.TRIMMER]
    length = max(np.ptp(corners[:, 0]) for corners in trimmers if corners[0, 1] > 0)
    detail = [view for view in views(name, slab_subjects) if any("free edges" in w for w in words(view))][-1]
    assert printed(detail, (length - width) / 2)
    assert any(re.fullmatch(r"Mark \d+: centres at [\d; ]+ from the edge.", word) for word in words(detail))


def test_a_run_that_starts_at_no_edge_is_located():
    model = style_of("plain").model
    mesh = runs_of([bars for bars in model.all(Slab)[0].sets if bars.role is Role.BOTTOM])
    floor = floor_at(model, "L1")
    assert adrift(floor, mesh) == {}
    middle = replace(mesh[0], bars=mesh[0].bars[5:9])
    assert adrift(floor, [middle]) == {middle: 0}


def test_a_label_is_not_put_between_two_close_bars():
    view = View(bare_style())
    bars = [np.array([(0.0, y), (4000.0, y)]) for y in (-400, 0, 400)]
    for ends in bars:
        view.line(ends, Layer.BAR)
    labeller = Labeller(view, np.empty((0, 2, 2)))
    assert not labeller.beside(bars[1], "5Ø8", "7", bars[1].mean(axis=0)[None], (1, -1))
    assert labeller.beside(bars[2], "5Ø8", "8", bars[2].mean(axis=0)[None], (1, -1))
    labeller.lead(bars[1], ["5Ø8"], "7")
    leader = next(line for line in items(view, Line) if line.layer is not Layer.BAR)
    assert leader.points[0, 1] == 0
    assert (overlaps(view), struck(view)) == ([], [])
