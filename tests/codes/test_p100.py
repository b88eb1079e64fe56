"""Against the published five-storey frame where it has the figure, and else by hand."""

from pytest import approx

from detailer.codes import p100
from detailer.codes.materials import STEELS, Concrete
from detailer.codes.rules import Rules

DCM, DCH = (Rules(ductility, Concrete("C20/25"), STEELS["B500C"]) for ductility in ("DCM", "DCH"))


def test_the_published_beam_has_hoops_at_112_at_most_and_367_square_millimetres_at_least():
    assert p100.beam_hoop_spacing_limit(600, 14, DCM) == 112
    assert p100.least_tension_ratio(DCM) * 300 * 556 == approx(367, abs=2)


def test_a_beams_hoop_spacing_is_capped_by_its_depth_and_its_class():
    assert p100.beam_hoop_spacing_limit(400, 20, DCM) == 100
    assert [p100.beam_hoop_spacing_limit(900, 28, rules) for rules in (DCM, DCH)] == [200, 150]


def test_a_beams_critical_region_is_at_least_its_depth():
    assert [p100.beam_critical_length(600, rules) for rules in (DCM, DCH)] == [600, 900]


def test_a_columns_critical_region_is_the_greatest_of_three():
    assert p100.column_critical_length(450, 4240, DCM, foot=True) == approx(4240 / 6)
    assert p100.column_critical_length(500, 2400, DCM, foot=True) == 500
    assert [p100.column_critical_length(300, 2400, rules, foot=True) for rules in (DCM, DCH)] == [450, 600]
    assert [p100.column_critical_length(500, 2400, DCH, foot=foot) for foot in (True, False)] == [750, 600]


def test_a_short_column_is_critical_throughout():
    assert p100.column_critical_length(600, 1700, DCM, foot=False) == 1700


def test_close_hoops_continue_only_low_in_a_dch_building():
    assert [p100.close_hoops_continue(storey, 5, DCH) for storey in range(3)] == [True, False, False]
    assert [p100.close_hoops_continue(storey, 6, DCH) for storey in range(3)] == [True, True, False]
    assert not p100.close_hoops_continue(0, 6, DCM)


def test_a_columns_hoop_spacing():
    limit = p100.column_hoop_spacing_limit
    assert [limit(*own, DCM, base=True) for own in ((344, 18), (240, 18), (500, 25))] == [144, 120, 175]
    assert [limit(*own, DCH, base=False) for own in ((400, 16), (240, 18), (500, 25))] == [112, 80, 125]
    assert limit(400, 16, DCH, base=True) == 96


def test_only_dch_lengthens_an_anchorage():
    assert [p100.seismic_anchorage(1000, 20, rules) for rules in (DCM, DCH)] == [1000, 1300]


def test_hoops_along_a_lap():
    assert [p100.lap_hoop_spacing_limit(side, DCM) for side in (300, 450)] == [75, 100]
    assert p100.lap_hoop_leg_area(100, 25) == 50


def test_confinement():
    assert p100.confinement(1, 100, DCM) == approx(0.01 * 434.78 / 13.333, rel=1e-4)


def test_the_thickest_bar_in_a_joint():
    """10 · 2.21 / 434.78 · 450 = 22.9."""
    assert p100.joint_bar_limit(450, 0, 0, DCM) == approx(22.9, abs=0.05)
    assert p100.joint_bar_limit(450, 0.376, 0.75, DCM) == approx(22.9 * 1.301 / 1.5625, abs=0.05)


def test_the_hoops_of_a_joint():
    assert p100.joint_hoop_area(1000, 0.25, exterior=False) == approx(640)
    assert p100.joint_hoop_area(1000, 0.25, exterior=True) == approx(768)
