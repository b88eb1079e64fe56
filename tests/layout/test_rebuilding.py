"""A layout that reuses the last one's steps is the layout that would be made afresh."""

import numpy as np
import pytest

from detailer.inputs.reader import parse_design
from detailer.layout import joints
from detailer.layout.building import lay_out
from detailer.layout.columns import hoops
from detailer.layout.slabs import repeating
from detailer.memory import remembering
from tests.buildings import beam, slab, small_frame
from tests.ifc.test_building import DESIGN as WITH_STAIR
from tests.layout.frames import column

LEVELS = ["L1", "L2", "L3"]


def tower(first_floor=(), **changes):
    """One bay and three storeys. `first_floor` changes the beam on axis 1 there."""
    along, across = [["1/A", "2/A"], ["1/B", "2/B"]], [["2/A", "2/B"]]
    entries = {
        "levels": {"base": 0, "L1": 3200, "L2": 6400, "L3": 9600},
        "columns": [column(["1/A", "2/A", "1/B", "2/B"], head="L3")],
        "beams": [
            beam("G", [["1/A", "1/B"]], 300, 450, **dict(first_floor)),
            beam("G", [["1/A", "1/B"]], 300, 450, levels=LEVELS[1:]),
            beam("G", along + across, 300, 450, levels=LEVELS),
        ],
        "slabs": [floor()],
    }
    return small_frame(**entries | changes)


def floor(**changes):
    return slab(["1/A", "2/A", "2/B", "1/B"], levels=LEVELS, **changes)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    with remembering(folder := tmp_path_factory.mktemp("tower")):
        lay_out(parse_design(tower()))
    return folder


def assert_as_afresh(folder, design):
    with remembering(folder):
        again = lay_out(parse_design(design))
    afresh = lay_out(parse_design(design))
    assert again.findings == afresh.findings
    for ours, theirs in zip(again.members, afresh.members, strict=True):
        assert (ours.name, [own.shape for own in ours.sets]) == (
            theirs.name,
            [own.shape for own in theirs.sets],
        )
        for one, other in zip(ours.sets, theirs.sets, strict=True):
            assert np.allclose(one.placements, other.placements, rtol=0, atol=1e-6)


def test_one_changed_beam_gives_the_bars_of_a_first_layout(folder):
    assert_as_afresh(folder, tower({"bottom": "2Ø14+1Ø20"}))


CHANGES = {
    "stirrups": tower({"stirrups": {"critical": "Ø10/100", "other": "Ø10/150"}}),
    "offset": tower({"offset": 50}),
    "slab bars": tower(slabs=[floor(bottom={"x": "Ø10/200", "y": "Ø8/150"})]),
    "slab depth": tower(slabs=[floor(thickness=160)]),
    "column": tower(columns=[column(["1/A", "2/A", "1/B", "2/B"], bars="8Ø20", head="L3")]),
    "storey": tower(levels={"base": 0, "L1": 3200, "L2": 6700, "L3": 9900}),
    "concrete": tower(structure=small_frame()["structure"] | {"concrete": "C25/30"}),
    "foundation": tower(structure=small_frame()["structure"] | {"foundation_depth": 500}),
}


@pytest.mark.wide
@pytest.mark.parametrize("change", CHANGES)
def test_any_change_gives_the_bars_of_a_first_layout(folder, change):
    assert_as_afresh(folder, CHANGES[change])


@pytest.mark.wide
@pytest.mark.parametrize(("key", "change"), [("beams", {"bottom": "4Ø20"}), ("stairs", {"top": "Ø14/150"})])
def test_a_stair_follows_its_own_bars_and_those_of_its_beams(tmp_path, key, change):
    with remembering(tmp_path):
        lay_out(parse_design(WITH_STAIR))
    assert_as_afresh(tmp_path, WITH_STAIR | {key: [WITH_STAIR[key][0] | change]})


def test_entries_in_another_order_are_not_laid_out_again(folder, monkeypatch):
    for module, name in ((joints, "thread_beams"), (hoops, "layered"), (repeating, "reinforce_floor")):
        monkeypatch.delattr(module, name)
    with remembering(folder):
        model = lay_out(parse_design(tower(beams=tower()["beams"][::-1])))
    assert all(member.sets for member in model.members)
