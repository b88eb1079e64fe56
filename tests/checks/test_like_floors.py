"""A floor shares another's findings only where it is the same in all that the checks read."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from detailer.checks.log import Log
from detailer.checks.once import measured_once
from detailer.checks.slabs.floor import Floor
from detailer.checks.slabs.run import check_slabs
from detailer.model.bars import Role, Spaced
from detailer.model.geometry import frame
from detailer.model.members import Beam, BothWays, Column, Slab
from tests.buildings import model_of, small_frame
from tests.checks.breaking import asking, member_at, removed, role, with_member

STOREY = 3000


def stacked(model):
    """With a copy of its slab and beams one storey higher, under the same names."""
    up = frame((0, 0, STOREY))
    copies = [
        replace(
            own,
            key=f"upper {own.key}",
            frame=up @ own.frame,
            solids=tuple(replace(solid, frame=up @ solid.frame) for solid in own.solids),
            sets=tuple(replace(bars, placements=up @ bars.placements) for bars in own.sets),
        )
        for own in (*model.all(Slab), *model.all(Beam))
    ]
    for column in model.all(Column):
        model = asking(model, column, "lifts", top=column.lifts[0].top + STOREY)
    return replace(model, members=(*model.members, *copies))


def without_a_bar(model, slab):
    return removed(model, slab, role(Role.BOTTOM, x=(2000, 3000), y=(2000, 2500)), 1)


def faulty(model):
    check_slabs(model, log := Log(model.rules))
    return {own.member for own in log.findings() if own.severity == "error"}


def are_alike(model):
    lower, upper = (Floor.at(own.top, model, Log(model.rules)).figures for own in model.all(Slab))
    return lower == upper


@pytest.fixture
def model():
    return model_of(small_frame())


def test_a_fault_in_like_floors_is_found_on_each(model):
    both = stacked(without_a_bar(model, member_at(model, Slab)))
    assert are_alike(both)
    assert faulty(both) == {own.key for own in both.all(Slab)}


def test_a_fault_in_one_floor_is_not_hidden_by_its_namesake(model):
    both = stacked(model)
    upper = both.all(Slab)[1]
    assert faulty(without_a_bar(both, upper)) == {upper.key}
    assert faulty(asking(both, upper, "panels", bottom=BothWays(Spaced(8, 100), Spaced(8, 100)))) == {
        upper.key
    }


def test_floors_on_other_beams_are_not_alike(model):
    both = stacked(model)
    assert are_alike(both) and not are_alike(with_member(both, both.all(Beam)[-1], b=250))


def test_a_measure_is_taken_again_for_any_other_figure():
    taken = []
    measure = measured_once(lambda points, area: taken.append(1))
    for last, side in ((2, 1), (2, 1), (2 + 1e-12, 1), (2, 1 + 1e-12)):
        measure(np.array([1.0, last]), shapely.box(0, 0, 1, side))
    assert len(taken) == 3
