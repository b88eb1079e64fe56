"""Cases that detailers report other tools to get wrong, followed from the input to the files."""

import re
from collections import Counter

import numpy as np
import pytest
import shapely

from detailer.drawing.beams import beam_subjects
from detailer.drawing.style import Style
from detailer.model.bars import Role, Zone
from detailer.model.members import Beam, Column
from detailer.schedule.bvbs import bvbs_file
from detailer.schedule.pictures import cell_sketch
from detailer.schedule.rows import schedule_rows
from tests.buildings import beam, model_of, slab
from tests.drawing.sheet_reading import overlaps, words
from tests.ifc.reading import centre_lines, read_back
from tests.layout.frames import (
    GOOD_BOND,
    POOR_BOND,
    bars_of,
    column,
    cut,
    design_of,
    errors,
    extents,
    row,
    stacked,
    stations,
)
from tests.layout.test_beam_bars import over_stock_length
from tests.schedule.machine import blocks, legs_in_space


def beam_view(model):
    return beam_subjects(Style(model))[0].drawings[0].views[0]


def marked(model, member, *roles):
    """How many bars of each mark."""
    return Counter(model.marks[shape] for shape, _ in bars_of(member, *roles))


@pytest.mark.parametrize(("role", "anchorage"), [(Role.TOP, POOR_BOND), (Role.BOTTOM, GOOD_BOND)])
def test_the_pieces_of_a_bar_longer_than_stock_overlap_by_a_lap(role, anchorage):
    first, _, second, _ = extents(model_of(over_stock_length()).all(Beam)[0], role)
    assert first[0] < 0 and second[1] > 11500
    assert first[1] - second[0] >= 1.5 * anchorage * 20 - 1


def test_a_length_on_a_plate_is_the_sum_of_the_legs_printed_with_it():
    printed = words(beam_view(model_of(over_stock_length())))
    labels = {
        index: int(match[1])
        for index, word in enumerate(printed)
        if (match := re.fullmatch(r"\d+Ø20 L=(\d+)", word))
    }
    assert len(labels) >= 4
    for index, length in labels.items():
        legs = []
        while sum(legs) <= length - 10:
            legs.append(int(printed[index + 1 + len(legs)].split()[0]))
        assert len(legs) > 1 and sum(legs) <= length <= 12000


def on_shallow_supports(width):
    """A 200 × 400 beam with two layers of bars, between the middles of two beams of this width."""
    lines = [[[0, 0], [0, 4000]], [[4500, 0], [4500, 4000]]]
    carried = beam("GS", [[[0, 2000], [4500, 2000]]], 200, 400, top="5Ø14", bottom="5Ø14", stirrups="Ø8/200")
    return design_of([column([*lines[0], *lines[1]])], [beam("G", lines, width, 400, top="3Ø14"), carried])


@pytest.mark.parametrize("width", [200, 300])
def test_hooked_layers_in_a_shallow_support_keep_their_cover_or_their_beam_is_named(width):
    model = model_of(on_shallow_supports(width))
    (own,) = (each for each in model.all(Beam) if not each.seismic)
    concrete = shapely.union_all([each.plan for each in model.all(Beam)])
    assert np.ptp(cut(own, 2250, Role.BOTTOM)[:, 1]) >= 14 + 21
    covers = []
    for bars in (each for each in own.sets if each.role in (Role.TOP, Role.BOTTOM)):
        x, y, z = bars.points.reshape(-1, 3).T
        sideways = shapely.distance(concrete.boundary, shapely.points(x, y)) * shapely.contains_xy(
            concrete, x, y
        )
        covers.append(np.min([sideways, 3500 - z, z - 3100]) - 7)
    assert min(covers) >= 24.5 or any(f": {own.key}: " in error for error in errors(model))


def test_hangers_stay_beside_a_narrow_carried_beam_and_do_not_crowd_its_bars():
    model = model_of(on_shallow_supports(300))
    first, second = (each for each in model.all(Beam) if each.seismic)
    for own in (first, second):
        assert stations(own, Zone.HANGER) == pytest.approx([1775, 1825, 1875, 2125, 2175, 2225], abs=1)
    assert errors(model) == []


def with_a_balcony():
    corners = [[0, 0], [3000, 0], [3000, 3000], [0, 3000]]
    beams = [beam("G", [[corners[i - 1], corners[i]] for i in range(4)], 300, 450)]
    return design_of([column(corners)], beams, slabs=[slab([[0, -1300], [3000, -1300], *corners[2:]])])


def with_a_smaller_column_above():
    return stacked({"section": {"b": 500, "h": 450}}, {"section": {"b": 450, "h": 450}})


@pytest.mark.parametrize(
    ("design", "kind"), [(with_a_balcony, "slab"), (with_a_smaller_column_above, "column")]
)
def test_a_chair_or_a_bar_cranked_in_two_planes_has_a_length_a_mass_a_sketch_and_a_record(design, kind):
    model = model_of(design())
    rows = schedule_rows(model, {})
    records = {blocks(line)[1]["p"]: line for line in bvbs_file(model.project, rows).decode().splitlines()}
    in_space = [each for each in rows if each.kind == kind and not each.shape.is_flat]
    assert in_space
    for each in in_space:
        shape, legs = each.shape, np.linalg.norm(legs_in_space(records[each.mark]), axis=1)
        # A bend adds at most one diameter to the legs outside, and the sum is rounded up to 10.
        assert -2 <= shape.length - legs.sum() <= (len(legs) - 1) * shape.diameter + 10
        by_hand = each.count * shape.length / 1000 * shape.diameter**2 / 162.2
        assert each.mass_kg == pytest.approx(by_hand, rel=0.003)
        sketched = [label.value for label in cell_sketch(shape).labels if label.kind == "leg"]
        assert sorted(sketched) == pytest.approx(sorted(legs), abs=shape.diameter + 1)


def twelve_bar_columns():
    return model_of(row([0, 5000], side=500, bars="12Ø16"))


def test_the_inner_ties_of_a_column_with_12_bars_reach_the_schedule_the_machine_and_the_ifc():
    model = twelve_bar_columns()
    placed = sum((marked(model, own, Role.INNER_TIE) for own in model.all(Column)), Counter())
    rows, scheduled, written = schedule_rows(model, {}), Counter(), Counter()
    for each in rows:
        scheduled[each.mark] += each.count
    for element in read_back(model).by_type("IfcReinforcingBar"):
        written[element.Tag] += len(centre_lines(element))
    headers = [blocks(line)[1] for line in bvbs_file(model.project, rows).decode().splitlines()]
    bent = {header["p"]: int(header["n"]) for header in headers}
    assert placed.total() >= 2 * 3500 / 200
    assert all(scheduled[mark] == written[mark] == bent[mark] == count for mark, count in placed.items())


def test_the_hooks_of_inner_ties_turn_into_the_core_and_miss_the_main_bars():
    own = twelve_bar_columns().all(Column)[0]
    ties = bars_of(own, Role.INNER_TIE)
    assert ties
    for shape, corners in ties:
        assert shape.hooked and min(abs(shape.turns[0]), abs(shape.turns[-1])) >= 134.9
        bars = shapely.multipoints(cut(own, corners[:, 2].mean() + 0.01, Role.MAIN, Role.STARTER)[:, :2])
        for tip, bend in (corners[:2, :2], corners[:-3:-1, :2]):
            assert np.abs(tip).max() < 250 - 30 - 10 - 16
            tail = shapely.LineString([tip, tip + (bend - tip) / np.linalg.norm(bend - tip) * 100])
            assert tail.distance(bars) >= 5 + 8 - 0.5


def test_a_short_span_beside_a_long_one_labels_all_its_bars_by_count_diameter_and_spacing():
    model = model_of(row([0, 6000, 7200]))
    (own,), view = model.all(Beam), beam_view(model)
    text = "\n".join(words(view))
    zones = re.findall(r"^(\d+)Ø8/(\d+)$", text, re.MULTILINE)
    assert view.scale == 50 and not overlaps(view)
    assert [spacing for _, spacing in zones] == ["100", "200", "100", "100"]
    assert sum(int(count) for count, _ in zones) == len(bars_of(own, Role.HOOP))
    pulled = re.findall(r"^(\d+)\n(\d+)Ø14 L=\d+$", text, re.MULTILINE)
    assert {mark: int(count) for mark, count in pulled} == marked(model, own, Role.TOP, Role.BOTTOM)
