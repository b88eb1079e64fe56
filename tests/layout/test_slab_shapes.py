"""Slabs of odd shapes, which the checker must find sound. Other tests borrow them by name."""

import math
import random

import pytest

from detailer.checks.run import check_model
from detailer.model.members import Slab
from tests.buildings import beam, model_of, slab, small_frame

WHOLE = ["1/A", "3/A", "3/B", "1/B"]


def box(left, bottom, right, far):
    return [[left, bottom], [right, bottom], [right, far], [left, far]]


def with_balcony(depth=1500, **changes):
    """A balcony 3000 long on the first bay, and an opening of 800 × 600 in the second."""
    outline = ["1/A", [1000, 0], [1000, -depth], [4000, -depth], [4000, 0], *WHOLE[1:]]
    return small_frame(slabs=[slab(outline, openings=[box(7000, 2000, 7800, 2600)], **changes)])


def triangular():
    design = small_frame(slabs=[slab(["1/A", "3/A", "2/B", "1/B"])])
    design["columns"][0]["at"].remove("3/B")
    design["beams"] = [
        beam("GL", [["1/A", "2/A", "3/A"], ["1/B", "2/B"]], 300, 500),
        beam("GT", [["1/A", "1/B"], ["2/A", "2/B"]], 300, 450),
        beam("GD", [["3/A", "2/B"]], 300, 550),
    ]
    return design


def longer_than_stock():
    """One panel 15 m long, with a balcony all along it."""
    grid = {"x": {"1": 0, "2": 5000, "3": 10000, "4": 15000}, "y": {"A": 0, "B": 4000}}
    design = small_frame(grid=grid, slabs=[slab([[0, -1400], [15000, -1400], "4/B", "1/B"])])
    rows = [[f"{x}/{y}" for x in "1234"] for y in "AB"]
    design["columns"][0]["at"] = rows[0] + rows[1]
    design["beams"] = [beam("GL", rows, 300, 500), beam("GT", [["1/A", "1/B"], ["4/A", "4/B"]], 300, 450)]
    return design


def floor(*outline, **changes):
    return small_frame(slabs=[slab(list(outline), **changes)])


def mesh(bars):
    return {"x": bars, "y": bars}


ROUND_HOLE = [
    [8000 + 300 * math.cos(n * math.pi / 6), 2000 + 300 * math.sin(n * math.pi / 6)] for n in range(12)
]
SHAPES = {
    "balcony and opening": with_balcony(),
    "triangle": triangular(),
    "long": longer_than_stock(),
    "L": floor("1/A", "3/A", [10000, 2500], [7500, 2500], [7500, 4500], "1/B"),
    "U": floor(*WHOLE[:3], [8500, 4500], [8500, 2000], [6500, 2000], [6500, 4500], "1/B"),
    "holes at a beam and a column": floor(
        *WHOLE, openings=[box(1500, 0, 2500, 900), box(5000, 3500, 6000, 4500), ROUND_HOLE]
    ),
    "large and skew holes": floor(
        *WHOLE, openings=[box(1000, 1000, 4000, 3500), [[6500, 1000], [8500, 1300], [7000, 3000]]]
    ),
    "balcony before an opening": floor(*box(-900, -900, 10000, 4500), openings=[box(0, 0, 1100, 900)]),
    "balcony all round": floor(*box(-1200, -1200, 11200, 5700)),
    "thin": with_balcony(
        1000, thickness=90, bottom=mesh("Ø6/125"), top=mesh("Ø8/125"), edge="Ø6/125", distribution="Ø6/200"
    ),
    "thick": with_balcony(
        thickness=300, bottom=mesh("Ø12/150"), top=mesh("Ø12/150"), edge="Ø12/200", distribution="Ø8/200"
    ),
    "two thicknesses": small_frame(
        slabs=[
            slab(["1/A", "2/A", "2/B", "1/B"]),
            slab(["2/A", "3/A", "3/B", "2/B"], thickness=200, bottom=mesh("Ø10/150"), top=mesh("Ø12/200")),
        ]
    ),
}


def slab_errors(design):
    model = model_of(design)
    assert (keys := {own.key for own in model.all(Slab)})
    return [own.message for own in check_model(model) if own.severity == "error" and own.member in keys]


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.wide
def test_an_odd_slab_is_sound(name):
    assert slab_errors(SHAPES[name]) == []


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.wide
def test_a_slab_with_a_random_opening_and_slanting_balcony_is_sound(seed):
    dice = random.Random(seed)
    x, y, start = dice.randrange(5600, 8000, 10), dice.randrange(600, 2600, 10), dice.randrange(400, 2000, 10)
    tips = [[at, -dice.randrange(900, 1700, 10)] for at in (start, start + dice.randrange(2000, 6000, 10))]
    hole = box(x, y, x + dice.randrange(300, 1400, 10), y + dice.randrange(300, 1400, 10))
    assert slab_errors(floor("1/A", [start, 0], *tips, [tips[1][0], 0], *WHOLE[1:], openings=[hole])) == []
