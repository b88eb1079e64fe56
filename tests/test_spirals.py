import csv
import io
import math
from dataclasses import replace

import numpy as np
import pytest

from detailer.checks.placed import placed_steel
from detailer.checks.run import check_model
from detailer.drawing.columns.drawing import column_subjects
from detailer.drawing.primitives import Text
from detailer.drawing.style import Style
from detailer.folder.register import REGISTER, Mark, Register, read_register, register_bytes
from detailer.inputs.reader import parse_design
from detailer.layout.building import lay_out
from detailer.layout.columns.hoops import start_ties
from detailer.layout.columns.pitches import open_windings
from detailer.layout.zones import Stretch
from detailer.model.bars import Spaced, Zone
from detailer.model.geometry import plan_frame
from detailer.model.members import Column
from detailer.model.spiral import Winding
from detailer.schedule.bvbs import record
from detailer.schedule.cutting.plan import cutting_plans
from detailer.schedule.cutting.tables import cutting_csv
from detailer.schedule.iso3766 import shape_code
from detailer.schedule.rows import Row
from detailer.schedule.sketch import sketch
from tests.buildings import model_of
from tests.checks.breaking import findings, member_at
from tests.layout.frames import errors, stacked, stations
from tests.spirals import portal, portal_design, rewound, shape_of, spirals, with_spiral

END = (1.5, 12)
SAMPLE = END, (6, 100), (9, 200), (6, 100), END


def test_a_spiral_fills_the_clear_height_and_the_joint_keeps_its_hoops():
    model = portal()
    (spiral,) = spirals(model)
    x, y, z = spiral.points[0].T
    # The open turns run from 50 to 2950, and 1.5 × 12 of closed ones lie beyond each.
    assert (z.min(), z.max()) == pytest.approx((32, 2968), abs=1)
    assert np.hypot(x, y).max() == pytest.approx(200 - 30 - 5, abs=0.1)
    assert len(stations(member_at(model, Column), Zone.JOINT)) >= 4
    assert errors(model) == []
    assert model.findings == ()


def test_a_close_zone_goes_on_for_a_turn_and_the_last_turn_makes_up_the_height():
    close, wide = Spaced(10, 100), Spaced(10, 200)
    zones = [
        Stretch(50, 550, close, Zone.CRITICAL),
        Stretch(550, 2410, wide, Zone.OTHER),
        Stretch(2410, 2910, close, Zone.CRITICAL),
    ]
    # Close to 650, and again from 2310 at the latest: 650 + 8 × 200 = 2250, which leaves 660.
    assert open_windings(50, 2910, zones, 31) == [
        Winding(6, 100),
        Winding(8, 200),
        Winding(6, 100),
        Winding(1, 60),
    ]
    # 20 mm would be left, too little for the concrete to pass, so two turns share 120.
    assert open_windings(50, 2870, zones, 31)[-2:] == [Winding(5, 100), Winding(2, 60)]


def test_a_spiral_too_heavy_to_carry_is_parted():
    # Whole, it has about 27 turns of 1.04 m at 0.617 kg/m: 17 kg.
    model = portal(spiral_mass=13)
    assert sum(bars.count for bars in spirals(model)) == 2
    assert errors(model) == []


def test_hoops_stand_in_where_the_height_is_too_short_and_a_warning_says_so():
    wound = {"section": {"d": 400}, "bars": "8Ø16", "spiral": True}
    model = model_of(stacked(wound, wound, heights=(3500, 4250)))
    assert [bars.part for bars in spirals(model)] == [0]
    assert {own.severity for own in model.findings if own.rule == "layout.spiral"} == {"warning"}


def test_a_spiral_stops_under_bars_that_cross_the_column(monkeypatch):
    def with_bars_across(crew, site, *others):
        site.steel.add([[(-400, 0, 2800), (400, 0, 2800)], [(0, -400, 2800), (0, 400, 2800)]], 32)
        return start_ties(crew, site, *others)

    monkeypatch.setattr("detailer.layout.building.start_ties", with_bars_across)
    model = lay_out(parse_design(portal_design()))
    assert 2700 < spirals(model)[0].points[..., 2].max() < 2800
    assert [own.message for own in model.findings] == [
        "1/A, base to L1: other bars are in the way of a spiral, so round hoops stand in for it between "
        "heights 2850 and 2950."
    ]
    assert errors(model) == []


def test_shear_is_resisted_by_two_sloping_legs_at_the_widest_pitch():
    model = rewound(END, (17, 100), (3, 200), (6, 100), END)
    legs = placed_steel(model).ties(member_at(model, Column), 0, 0)
    assert legs.area_per_mm == pytest.approx(2 * 78.54 / 200 * 1036.7 / math.hypot(1036.7, 200), rel=0.002)


def test_a_spiral_stretched_over_its_lap_and_its_foot_is_caught():
    found = {own.rule: own for own in findings(rewound(END, (12, 200), (5, 100), END))}
    assert {"column.ties", "column.critical_hoops", "column.lap_hoops"} <= set(found)
    assert found["column.hoop_ratio"].found == pytest.approx(100 * 2 * 78.54 / 400 / 200, rel=0.01)


def test_a_pitch_that_opens_at_the_very_end_of_a_critical_region_is_caught_on_another_side():
    # The head's region and its pitch of 100 both start at 2500. A quarter turn on, steel is at 2350 and 2525.
    found = findings(rewound(END, (17, 100), (1, 150), (3, 200), (4, 100), (1, 50), END), "column.ties")
    assert [(own.place, round(own.found)) for own in found] == [("storey base to L1, head", 175)]


def test_a_hook_between_two_bars_is_caught():
    turn = plan_frame((0, 0, 0), math.pi / 8)
    model = with_spiral(lambda bars: [replace(bars, placements=bars.placements @ turn)])
    assert [own.found for own in findings(model, "column.spiral_ends")] == [0]


def test_turns_too_close_for_the_concrete_are_caught():
    found = findings(rewound(END, (4, 25), (28, 100), END), "bar.clear_distance")
    assert [(round(own.found), own.required) for own in found] == [(15, 16 + 5)]


def test_a_spiral_too_thick_for_coil_must_fit_the_stock():
    model = portal()
    thin_coils = replace(model, rules=replace(model.rules, overrides={"coil_diameter": 8}))
    assert "bar.stock_length" in {own.rule for own in check_model(thin_coils)}


def test_its_length_is_that_of_the_helix_and_its_hooks():
    shape = shape_of(*SAMPLE)
    # 3 × 1036.8 + 12 × 1041.5 + 9 × 1055.8 = 25111. A hook is 135° on a radius of 25, and a tail of 100.
    assert shape.cut_length == pytest.approx(25111 + 2 * (58.9 + 100), abs=10)
    assert shape.length == 25440  # 25111 + 2 × (30 to the crown + 130)
    assert shape.mass == pytest.approx(25.44 * 0.6165, rel=0.001)


def test_it_is_scheduled_as_shape_77_with_every_pitch_in_its_sketch():
    shape = shape_of(*SAMPLE)
    code = shape_code(shape)
    assert (str(code), code.dimensions) == ("77 2 2", {"a": 340, "b": 100, "c": 24, "r": 160, "h": 130})
    texts = [label.text for label in sketch(shape).labels]
    assert texts == ["1.5×12", "6×100", "9×200", "6×100", "1.5×12", "3036", "Ø340", "2×130", "135°"]


def test_the_machine_gets_a_circle_and_then_turns_and_pitches():
    line = record(shape_of(*SAMPLE), "7", 2, "1", "R01", "")
    assert line.startswith("BFWE@Hj1@rR01@i@p7@l25440@n2@e15.696@d10@gB500C@s40@v@")
    assert "@Gr160@w360@n1.5@g12@n6@g100@n9@g200@n6@g100@n1.5@g12@C" in line


def test_only_a_spiral_longer_than_the_stock_comes_from_coil():
    shapes = shape_of(*SAMPLE), shape_of(END, (5, 100), END)
    (plan,) = cutting_plans(
        [Row("S1", "column", str(n), own, 1, 2) for n, own in enumerate(shapes, 1)], 12000
    )
    rows = csv.DictReader(io.StringIO(cutting_csv([plan], "").decode()))
    assert [(row["pattern"], row["bars"], row["cuts"][-3:]) for row in rows] == [
        ("1", "2", "(2)"),
        ("coil", "2", "(1)"),
    ]
    assert not plan.too_long


def test_it_keeps_its_mark_through_the_register(tmp_path):
    shape = shape_of(*SAMPLE)
    (tmp_path / REGISTER).write_bytes(register_bytes(Register(marks=[Mark(mark=7, shape=shape)])))
    assert read_register(tmp_path).numbering.marks == {shape: 7}


def test_the_plate_gives_each_pitch_with_its_turns():
    model = rewound(END, (17, 100), (3, 200), (6, 100), END)
    (view,) = column_subjects(Style(model))[0].drawings[0].views
    texts = {item.text for item, _ in view.contents() if isinstance(item, Text)}
    assert {"spiral Ø10/100, turns: 17", "spiral Ø10/200, turns: 3", "spiral Ø10/100, turns: 6"} <= texts
    assert {"17×100", "3×200", "6×100", "1.5 closed turns", "29 turns in all"} <= texts
