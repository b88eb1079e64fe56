"""Each rule of slabs catches a sound floor that is broken for it.

C30/37: a Ø8 bar has lb,min 100, lbd 286 and l0 429. The panels are 4700 × 4200 clear and 140 thick; the
balcony juts out 1350 from its beam, between x = 1000 and 4000.
"""

from dataclasses import replace

import pytest
import shapely

from detailer.checks.log import Log
from detailer.checks.slabs.run import check_slabs
from detailer.model.bars import Role, Spaced
from detailer.model.members import Beam, BothWays, Slab
from tests.buildings import model_of, slab, small_frame
from tests.checks.breaking import (
    asking,
    member_at,
    moved,
    rebent,
    removed,
    reshaped,
    role,
    shortened,
    with_member,
)
from tests.layout.test_slab_shapes import SHAPES, WHOLE, box, floor, mesh


@pytest.fixture
def model():
    return model_of(SHAPES["balcony and opening"])


@pytest.fixture
def deck(model):
    return member_at(model, Slab)


def found(model, rule=None, severity="error"):
    log = Log(model.rules)
    check_slabs(model, log)
    return [own for own in log.findings() if own.severity == severity and rule in (None, own.rule)]


def along(axis, *roles, **ranges):
    pick = role(*roles, **ranges)
    return lambda bars, points: pick(bars, points) and abs(points[-1] - points[0])[:2].argmax() == axis


def test_the_sound_floor_has_no_error_and_its_opening_is_unchecked(model):
    assert found(model) == []
    assert "trimmers" in found(model, "slab.local_forces", "unchecked")[0].message


@pytest.mark.parametrize("axis", [0, 1])
def test_one_missing_bottom_bar_is_caught(model, deck, axis):
    broken = removed(model, deck, along(axis, Role.BOTTOM, x=(2000, 3000), y=(2000, 2500)), 1)
    (finding,) = found(broken, "slab.bottom_steel")
    assert f"along {'xy'[axis]}" in finding.message
    assert "(2500, 2250)" in finding.place


def test_a_gap_may_be_25_mm_wider_than_asked_and_no_more(model, deck):
    pick = along(0, Role.BOTTOM, x=(2000, 3000), y=(2000, 2500))
    assert found(moved(model, deck, pick, (0, 10, 0), 1)) == []
    assert found(moved(model, deck, pick, (0, 45, 0), 1), "slab.bottom_steel")[0].required == 225


def test_a_mean_spacing_a_little_over_what_is_asked_is_caught(model, deck):
    broken = asking(model, deck, "panels", bottom=BothWays(Spaced(8, 200), Spaced(8, 140)))
    assert 140 in {own.required for own in found(broken, "slab.bottom_steel")}


def test_thinner_bottom_bars_are_caught(model, deck):
    assert found(reshaped(model, deck, along(1, Role.BOTTOM), diameter=6), "slab.bottom_steel")


def test_a_bar_that_stops_short_of_an_opening_is_caught(model, deck):
    pick = along(1, Role.BOTTOM, x=(7300, 7500), y=(500, 1500))
    assert found(shortened(model, deck, pick, 300, (0, 1, 0), 1), "slab.bottom_steel")


def test_a_bar_that_stops_short_of_a_skew_beam_is_caught():
    model = model_of(SHAPES["triangle"])
    pick = along(1, Role.BOTTOM, x=(7000, 7200))
    assert found(shortened(model, member_at(model, Slab), pick, 600, (0, 1, 0), 1), "slab.bottom_steel")


def test_a_bottom_bar_needs_100_mm_in_its_beam(model, deck):
    def cut(corners):
        corners[corners[:, 1].argmax(), 1] = 4350 + 60
        return corners

    broken = rebent(model, deck, along(1, Role.BOTTOM, x=(2000, 3000), y=(2000, 2500)), cut, 1)
    (finding,) = found(broken)
    assert (finding.rule, finding.found, finding.required) == ("slab.anchorage", pytest.approx(60), 100)


@pytest.mark.parametrize(
    "pick",
    [
        along(0, Role.TOP, y=(2000, 2500)),
        along(0, Role.EDGE, x=(9000, 10000), y=(2000, 2500)),
        along(1, Role.TOP, x=(2000, 2500)),
    ],
    ids=["inner support", "outer support", "cantilever"],
)
def test_one_missing_top_bar_is_caught(model, deck, pick):
    assert found(removed(model, deck, pick, 1), "slab.top_steel")


def test_top_bars_trodden_down_to_the_bottom_are_missing(model, deck):
    assert found(moved(model, deck, along(1, Role.TOP), (0, 0, -60)), "slab.top_steel")


def test_the_heavier_value_is_asked_of_both_sides_of_a_shared_support(model, deck):
    index = next(n for n, panel in enumerate(deck.panels) if panel.plan.centroid.x > 5000)
    broken = asking(model, deck, "panels", index, top=BothWays(Spaced(10, 150), Spaced(8, 150)))
    assert len([own for own in found(broken, "slab.top_steel") if "2/A–2/B" in own.place]) == 2


@pytest.mark.parametrize(
    ("pick", "towards", "by", "reach"),
    [
        (along(0, Role.TOP, y=(2000, 2500)), (-1, 0, 0), 200, 4200 / 4),
        (along(1, Role.TOP, x=(2000, 2500)), (0, 1, 0), 400, 1.5 * 1350),
        (along(1, Role.TOP, x=(2000, 2500)), (0, -1, 0), 300, 1350 - 150),
    ],
    ids=["quarter span", "behind a cantilever", "to its tip"],
)
def test_a_short_top_bar_is_caught(model, deck, pick, towards, by, reach):
    (finding,) = found(shortened(model, deck, pick, by, towards, 1), "slab.top_reach")
    assert finding.required == pytest.approx(reach, abs=1)


def test_a_bare_corner_of_a_balcony_is_caught():
    model = model_of(SHAPES["balcony all round"])
    broken = removed(model, member_at(model, Slab), along(0, Role.TOP, x=(-1200, 2000), y=(-900, -400)))
    assert "cantilever's top bars along x" in found(broken, "slab.top_steel")[0].message


def test_a_cantilever_with_no_slab_behind_needs_its_whole_anchorage_and_its_torsion_is_unchecked():
    model = model_of(floor(*box(500, -1200, 4500, 0)))
    assert found(model) == []
    assert "torsion" in found(model, "slab.local_forces", "unchecked")[0].message
    broken = shortened(model, member_at(model, Slab), along(1, Role.TOP), 150, (0, 1, 0))
    assert found(broken, "slab.anchorage")[0].required == pytest.approx(286, abs=1)


def test_an_edge_bar_with_less_than_lbd_is_unchecked_and_not_passed(model, deck):
    broken = shortened(model, deck, along(0, Role.EDGE, x=(9000, 10000)), 130, (1, 0, 0))
    assert found(broken) == []
    assert found(broken, "slab.anchorage", "unchecked")[0].required == pytest.approx(286, abs=1)


def test_a_missing_distribution_bar_is_caught(model, deck):
    broken = removed(model, deck, along(1, Role.DISTRIBUTION, x=(5400, 5800)), 1)
    assert {own.rule for own in found(broken)} == {"slab.distribution"}


@pytest.mark.parametrize(
    ("changes", "rule", "required"),
    [
        ({"bottom": mesh("Ø10/240")}, "slab.spacing", 1.5 * 140),
        ({"distribution": "Ø10/600"}, "slab.spacing", 2.5 * 140),
        ({"bottom": mesh("Ø6/200")}, "slab.least_steel", 0.26 * 2.896 / 500 * 1000 * 117),
        ({"bottom": {"x": "Ø6/150", "y": "Ø14/100"}}, "slab.secondary_steel", 0.2 * 1539),
    ],
)
def test_what_is_asked_is_held_against_the_code(changes, rule, required):
    limits = [own.required for own in found(model_of(floor(*WHOLE, **changes)), rule)]
    assert pytest.approx(required, rel=0.002) in limits


def test_too_much_steel_is_caught(model, deck):
    broken = reshaped(model, deck, along(1, Role.BOTTOM), diameter=40)
    assert found(broken, "slab.greatest_steel")[0].required == pytest.approx(0.04 * 140 * 1000)


@pytest.mark.parametrize("kind", [Role.BOTTOM, Role.TRIMMER])
def test_a_short_lap_is_caught(kind):
    model = model_of(SHAPES["long"])
    broken = shortened(model, member_at(model, Slab), along(0, kind, x=(0, 7000)), 400, (1, 0, 0), 1)
    (finding,) = found(broken)
    assert finding.rule == "slab.lap_length"
    assert finding.required == pytest.approx(1.5 * 35.74 * (8 if kind is Role.BOTTOM else 10), abs=1)


def test_missing_and_short_u_bars_are_caught(model, deck):
    assert found(removed(model, deck, role(Role.U_BAR, x=(2000, 2600))), "slab.free_edge")[0].required == 375
    assert (
        found(shortened(model, deck, role(Role.U_BAR, x=(2000, 2600)), 100, (0, 0, 1), 1), "slab.free_edge")[
            0
        ].required
        == 280
    )


def test_missing_thin_and_short_trimmers_are_caught(model, deck):
    beside = along(1, Role.TRIMMER, x=(6500, 7000))
    assert (
        "at the top"
        in found(removed(model, deck, along(0, Role.TRIMMER, y=(-1500, 0), z=(3430, 3500))))[0].message
    )
    assert found(reshaped(model, deck, beside, diameter=8))[0].required == pytest.approx(0.8 * 335 / 2, abs=1)
    assert found(shortened(model, deck, beside, 200, (0, 1, 0), 1))[0].required == pytest.approx(429, abs=1)


def test_a_round_hole_needs_trimmers_too():
    model = model_of(SHAPES["holes at a beam and a column"])
    broken = removed(model, member_at(model, Slab), role(Role.TRIMMER, x=(7000, 9000)))
    assert len(found(broken, "slab.trimmers")) == 4


def test_a_balcony_needs_four_chairs_a_square_metre(model, deck):
    (finding,) = found(removed(model, deck, role(Role.CHAIR, y=(-1500, 0)), 1))
    assert (finding.rule, finding.required) == ("slab.chairs", 17)  # 3.0 × 1.35 × 4


def test_a_panel_on_no_beam_is_caught(model):
    bare = replace(model, members=tuple(own for own in model.members if not isinstance(own, Beam)))
    assert len(found(bare, "slab.support")) == 3


def test_two_slabs_that_meet_with_no_beam_are_caught():
    model = model_of(small_frame(slabs=[slab(WHOLE)]))
    deck = member_at(model, Slab)
    halves = [
        replace(deck.panels[0], plan=deck.panels[0].plan & shapely.box(*own))
        for own in ((0, 0, 1e4, 2000), (0, 2000, 1e4, 4500))
    ]
    assert (
        "no beam between" in found(with_member(model, deck, panels=tuple(halves)), "slab.support")[0].message
    )
