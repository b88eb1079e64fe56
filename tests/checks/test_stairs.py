"""Each rule of stairs catches a sound stair that is broken for it.

C30/37: a Ø12 bar has lb,min 129, lbd 429 and l0 643. A flight rises 1600 over 2520, and its waist is 160.
"""

import numpy as np
import pytest

from detailer.checks.log import Log
from detailer.checks.stairs.run import check_stairs
from detailer.model.bars import Role, Spaced
from detailer.model.geometry import to_world
from detailer.model.members import Stair
from tests.buildings import model_of
from tests.checks.breaking import rebent, removed, reshaped, role, shortened, with_member
from tests.layout.test_stair_bars import stair_tower

FIRST, SECOND, LANDING = range(3)


@pytest.fixture
def model():
    return model_of(stair_tower(storeys=2))


@pytest.fixture
def stair(model):
    return model.all(Stair)[0]


def found(model, rule=None, severity="error"):
    log = Log(model.rules)
    check_stairs(model, log)
    return [own for own in log.findings() if own.severity == severity and rule in (None, own.rule)]


def of(stair, kind, part, diameter=None, **ranges):
    pick = role(kind, frame=stair.frame, **ranges)
    return lambda bars, points: (
        bars.part == part and diameter in (None, bars.shape.diameter) and pick(bars, points)
    )


def test_the_sound_stair_has_no_error(model):
    assert found(model) == []


@pytest.mark.parametrize(
    ("kind", "part", "y", "place"),
    [
        (Role.BOTTOM, FIRST, (-900, -500), "first flight, bottom"),
        (Role.TOP, SECOND, (500, 900), "second flight, top"),
        (Role.BOTTOM, LANDING, (-900, -500), "half landing, bottom"),
        (Role.TOP, LANDING, (-100, 100), "half landing, top"),
        (Role.STARTER, FIRST, (-900, -500), "first flight, bottom"),
    ],
)
def test_a_missing_bar_is_caught(model, stair, kind, part, y, place):
    broken = removed(model, stair, of(stair, kind, part, y=y))
    assert any(own.place.startswith(place) for own in found(broken, "stair.steel"))


def test_less_steel_than_asked_is_caught(model, stair):
    assert len(found(with_member(model, stair, bottom=Spaced(14, 150)), "stair.steel")) == 3


@pytest.mark.parametrize("part", [FIRST, SECOND, LANDING])
def test_missing_distribution_bars_are_caught(model, stair, part):
    x = (3400, 3700) if part == LANDING else (1000, 1300)
    broken = removed(model, stair, of(stair, Role.DISTRIBUTION, part, x=x), 1)
    assert [own.rule for own in found(broken)] == ["stair.distribution"]


@pytest.mark.parametrize("storey", [0, 1])
def test_a_short_lap_with_a_starter_is_caught(model, storey):
    stair = model.all(Stair)[storey]
    (finding,) = found(shortened(model, stair, of(stair, Role.STARTER, FIRST, 12), 150, (1, 0, 0), 1))
    assert (finding.rule, finding.required) == ("stair.lap_length", pytest.approx(643, abs=1))


@pytest.mark.parametrize(
    ("kind", "part", "towards", "where"),
    [
        (Role.STARTER, FIRST, (0, 0, -1), "in the foundation"),
        (Role.BOTTOM, FIRST, (1, 0, 0), "past the fold"),
        (Role.BOTTOM, LANDING, (-1, 0, 0), "past the fold"),
    ],
)
def test_an_anchorage_under_lbd_is_caught(model, stair, kind, part, towards, where):
    pick = of(stair, kind, part, 12, y=(-900, -500))
    (finding,) = found(shortened(model, stair, pick, 200, towards), "stair.anchorage")
    assert where in finding.message
    assert finding.required == pytest.approx(429, abs=1)


@pytest.mark.parametrize(("depth", "severity", "required"), [(80, "error", 129), (200, "unchecked", 429)])
def test_a_bar_in_a_beam_needs_lb_min_and_under_lbd_is_unchecked(model, stair, depth, severity, required):
    def straight(corners):
        corners = corners if corners[0, 0] < corners[-1, 0] else corners[::-1]
        corners = corners[: np.flatnonzero(corners[:, 0] > 4850)[0] + 1]
        corners[-1, 0] = 4850 + depth
        return corners

    broken = rebent(model, stair, of(stair, Role.BOTTOM, LANDING, y=(-900, -500)), straight)
    (finding,) = found(broken, "stair.anchorage", severity)
    assert (finding.found, finding.required) == pytest.approx((depth, required), abs=1)


@pytest.mark.parametrize(
    ("kind", "part", "corners"),
    [
        (Role.BOTTOM, FIRST, [(500, -700, 131), (2835, -700, 1466), (4500, -700, 1466)]),
        (Role.TOP, SECOND, [(500, 700, 2725), (2513, 700, 1575), (4500, 700, 1575)]),
    ],
)
def test_a_bar_bent_round_a_re_entrant_corner_is_caught(model, stair, kind, part, corners):
    broken = rebent(model, stair, of(stair, kind, part), lambda _: to_world(stair.frame, corners), 1)
    assert len(found(broken, "stair.re_entrant_corner")) == 1


def test_what_is_asked_is_held_against_the_code():
    model = model_of(stair_tower(bottom="Ø16/100", top="Ø6/330", distribution="Ø6/250"))
    limits = {own.rule: own.required for own in found(model)}
    assert 1.5 * 160 in {own.required for own in found(model, "stair.spacing")}
    assert limits["stair.secondary_steel"] == pytest.approx(0.2 * 2011, abs=1)
    assert limits["stair.least_steel"] == pytest.approx(0.26 * 2.896 / 500 * 1000 * 135, rel=0.05)


def test_too_much_steel_is_caught(model, stair):
    broken = reshaped(model, stair, of(stair, Role.BOTTOM, SECOND), diameter=40)
    assert found(broken, "stair.greatest_steel")[0].required == pytest.approx(0.04 * 160 * 1000)
