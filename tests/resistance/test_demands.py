"""Capacity-design demands and service checks by hand, on the frames of `tests/checks/loaded.py`."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from detailer.checks.placed import PlacedSteel
from detailer.codes.materials import STEELS, Concrete
from detailer.codes.rules import Rules
from detailer.designer.bars.nominal import NominalSteel
from detailer.inputs.reader import parse_design
from detailer.layout.building import set_out
from detailer.model.bars import Role, Spaced
from detailer.model.members import Beam, Column, Joint
from detailer.resistance.beams import hinge_steel
from detailer.resistance.columns import LoadedLift, loaded_lifts
from detailer.resistance.setting import BeamEnd, Setting
from detailer.resistance.slabs import Strip
from detailer.resistance.stresses import service_stresses
from tests.buildings import beam, small_frame
from tests.checks import frames
from tests.checks.breaking import member_at, role, shortened
from tests.checks.loaded import LIFT, LONG, with_forces

C30 = Rules("DCM", Concrete("C30/37"), STEELS["B500C"])


def lift_with(monkeypatch, joints, beams):
    """The upper of two storeys of 3500, where MRc runs from 200 to 300, and below it from 400 to 600."""
    strengths = (400, 600), (200, 300)
    monkeypatch.setattr(LoadedLift, "hinges", property(lambda own: np.array([strengths[own.number]] * 2)))
    monkeypatch.setattr(LoadedLift, "beam_moments", lambda own, joint, axis: beams.get(joint.top, 0))
    column = member_at(frames.two_storeys(), Column)
    lower, upper = (replace(own, forces=LIFT) for own in column.lifts)
    upper = replace(upper, joints=tuple(Joint(*own, ()) for own in joints))
    return LoadedLift(replace(column, lifts=(lower, upper)), 1, LIFT, Setting(frames.two_storeys()), None)


@pytest.mark.parametrize(
    ("joints", "beams", "shear"),
    [
        ([(6500, 7000)], {3500: 350, 7000: 150}, (300 * 350 / (300 + 400) + 150) / 3.0),
        ([(4750, 5250), (6500, 7000)], {3500: 200, 5250: 100, 7000: 150}, (200 + 300) / 1.25),
        ([(4750, 5250), (6500, 7000)], {3500: 350, 7000: 150}, (150 + 150) / 3.0),
        ([(6100, 6600), (6500, 7000)], {3500: 200, 6600: 100, 7000: 150}, (300 + 150) / 0.45),
        ([(6500, 7000)], {3500: 350}, 150 / 3.5),
    ],
    ids=["the other column at its weakest", "a landing", "a landing the other way", "overlap", "a free head"],
)
def test_a_columns_shear(monkeypatch, joints, beams, shear):
    assert lift_with(monkeypatch, joints, beams).design_shear(0) == approx(shear)


@pytest.mark.parametrize(
    ("elastic", "shear"), [(900, 400), (250, 250), (50, (300 * 200 / 700 + 300 * 100 / 500) / 1.25)]
)
def test_a_short_column_stops_at_the_elastic_shear_but_never_under_eq_5_10(monkeypatch, elastic, shear):
    lift = lift_with(monkeypatch, [(4750, 5250), (6500, 7000)], {3500: 200, 5250: 100, 7000: 50})
    assert replace(lift, forces=replace(LIFT, elastic_shear=(elastic, 0))).design_shear(0) == approx(shear)


@pytest.mark.parametrize("split", [False, True])
def test_a_line_that_goes_on_past_a_column_has_the_inner_flange(split):
    """4Ø14, and Ø8/150 over 75 + 4·140."""
    design = small_frame()
    if split:
        design["beams"][:1] = [
            beam("GL", [line[n : n + 2] for line in frames.LINES_X for n in (0, 1)], 300, 500)
        ]
    model = set_out(parse_design(design))
    end = BeamEnd(member_at(model, Beam, "1/A–2/A" if split else LONG), 0, 1)
    assert hinge_steel(end, True, Setting(model), NominalSteel(model.rules)) == approx(
        616 + 335 * 0.635, abs=1
    )


def test_a_bar_that_is_partly_anchored_adds_its_share_to_a_hinge():
    """Two of the 4Ø14 stop 250 past the face, which is half of lb,rqd."""
    model = frames.bare()
    member, inner = member_at(model, Beam, LONG), role(Role.TOP, x=(4000, 6000), y=(-80, 80))
    end = BeamEnd(member, 1, 0)
    tip = min(rod.end for rod in PlacedSteel(model).cages[member.key].top.at(end.station))
    model = shortened(model, member, inner, tip - end.station - 250, (1, 0, 0))
    placed, end = PlacedSteel(model), BeamEnd(model.by_key[member.key], 1, 0)
    assert placed.face(end.beam, True, end.station).area == approx(2 * 153.9, abs=1)
    assert hinge_steel(end, True, placed.setting, placed) == approx(3 * 153.9, rel=0.01)


def test_joint_hoops_hold_the_slabs_bars_too():
    """0.8·(4Ø14 + Ø8/150 over 635 + 3Ø14)·(1 − 0.8·200/4050)·1.2."""
    design = small_frame()
    design["structure"]["ductility"] = "DCH"
    model = with_forces(set_out(parse_design(design)))
    (own,) = loaded_lifts(member_at(model, Column, "2/A"), Setting(model), NominalSteel(model.rules))
    assert own.joint_hoop_area(own.lift.joints[0], 0) == approx(0.8 * 1290.4 * 0.9605 * 1.2, rel=1e-3)


@pytest.mark.parametrize(("moment", "opens"), [(12.5, False), (13, True)])
def test_a_slab_that_the_characteristic_load_has_cracked_stays_cracked(moment, opens):
    """It cracks at 2.896·140²/6 = 9.46 kNm, which is 12.77/1.35. The lasting moment is well under that."""
    strip = Strip("slab", "", 0, "", Spaced(8, 150), 116, 140, moment, C30)
    assert (strip.cracked(0.5).demand > 0) == opens


@pytest.mark.parametrize("exposure", ["XC1", "XF1"])
def test_stresses_in_service(exposure):
    """942 mm² in 300 × 550. Mk = 200: αe = 13.7 and x = 178.7. Mqp = 100: αe = 21.3 and x = 212.6."""
    found = service_stresses(270, 100, 942, 300, 550, replace(C30, exposure=exposure))
    expected = {"service.steel_stress": (432.9, 400), "service.creep_stress": (6.545, 13.5)}
    expected |= {"service.concrete_stress": (15.21, 18)} if exposure == "XF1" else {}
    assert {own[0]: approx(own[1:3], rel=2e-3) for own in found} == expected
