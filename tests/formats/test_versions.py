"""The files in v1/ stand for those that users keep. Change the readers to suit them, never the reverse."""

import shutil
from pathlib import Path

import pytest

from detailer import InputError
from detailer.drawing.arrangement import arrangement_of
from detailer.folder.register import read_register
from detailer.inputs.reader import read_input
from detailer.model.bars import Bars, Spaced
from detailer.model.shape import Shape

V1 = Path(__file__).parent / "v1"


def test_a_brief_opens():
    brief = read_input(V1 / "brief.toml")
    assert brief.grid_x == {"1": 0, "2": 5000, "3": 10400}
    assert brief.bays == {(0, 0), (1, 0), (0, 1)}
    assert (brief.site_values.ag, brief.buildups.floor.load, brief.structure.steel) == (0.25, 1, "B500C")


def test_design_results_open():
    design = read_input(V1 / "design.json")
    assert design.columns[0].bars == Bars((20,) * 4 + (16,) * 4)
    assert design.beams[0].forces[0].hogging == (80, 0, 80)
    assert "bottom" in design.slabs[0].open_keys


def test_a_masonry_building_opens():
    house = read_input(V1 / "masonry.toml")
    assert [own.length for own in house.walls] == [6000, 4000, 6000, 4000]
    assert (house.masonry.mortar, house.strengthening.mesh) == (2.5, Spaced(6, 150))


def test_a_register_opens_and_a_bar_keeps_its_mark():
    register = read_register(V1)
    old, new = (Shape("B500C", 10, ((0, 0, 0), (length, 0, 0)), 40) for length in (980, 990))
    marks = register.numbering.marks_with([new, old])
    assert (marks[old], marks[new]) == (41, 43)
    assert register.marks[1].shape.turn_count == 21.5
    assert [str(name) for name in register.names] == ["G2"]
    assert [slot.name for slot in arrangement_of(register.arrangement).slots] == ["R05"]


@pytest.mark.parametrize("name", ["brief.toml", "design.json", "masonry.toml", "register.json"])
def test_a_later_version_gets_one_message_whatever_its_keys(name, tmp_path):
    path = Path(shutil.copy(V1 / name, tmp_path))
    text = path.read_text("utf-8").replace('/1"', '/2"', 1)
    path.write_text(text.replace("thickness", "depth").replace("marks", "bars"), "utf-8")
    with pytest.raises(InputError, match="format: a later version .* Upgrade detailer") as caught:
        read_register(tmp_path) if name == "register.json" else read_input(path)
    assert len(caught.value.problems) == 1
