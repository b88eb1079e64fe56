"""A whole building, written and read back."""

import ifcopenshell.validate
import numpy as np
import pytest
from ifcopenshell.util.element import get_container, get_parts, get_psets

from detailer.model.geometry import to_world
from detailer.model.members import Column
from detailer.schedule.rows import schedule_rows
from tests.buildings import model_of
from tests.ifc.reading import centre_lines, mesh, read_back

LINKS = {"critical": "Ø8/100", "other": "Ø8/200"}
BEAM = {"section": {"b": 300, "h": 500}, "top": "3Ø16", "bottom": "3Ø14", "stirrups": LINKS}
MESH = {"x": "Ø8/200", "y": "Ø8/200"}
CORNERS = ["1/A", "2/A", "2/B", "1/B"]
DESIGN = {
    "format": "detailer-design/1",
    "structure": {"ductility": "DCM", "concrete": "C25/30"},
    "grid": {"x": {"1": 0, "2": 5600}, "y": {"A": 0, "B": 4550}},
    "levels": {"base": 0, "L1": 3400, "L2": 6800},
    "columns": [
        {"name": "S", "from": "base", "to": "L2", "at": CORNERS, "section": {"b": 450, "h": 450}}
        | {"bars": "8Ø18", "ties": LINKS | {"inner": "diamond"}}
    ],
    "beams": [
        {"name": "G", "levels": ["L1", "L2"], "lines": [[CORNERS[i - 1], CORNERS[i]] for i in range(4)]}
        | BEAM
    ],
    "slabs": [
        {"name": "P", "levels": ["L2"], "thickness": 150, "outline": CORNERS, "bottom": MESH, "top": MESH}
        | {"edge": "Ø8/200", "distribution": "Ø6/250"}
    ],
    "stairs": [
        {"name": "SC", "from": "base", "to": "L1", "bay": ["1/A", "2/B"], "up": "+x", "landing_beam": BEAM}
        | {"width": 1200, "well": 200, "waist": 200, "max_riser": 170, "going": 290}
        | {"bottom": "Ø14/150", "top": "Ø12/150", "distribution": "Ø8/200"}
    ],
}


@pytest.fixture(scope="module")
def model():
    return model_of(DESIGN)


@pytest.fixture(scope="module")
def file(model):
    return read_back(model)


def elements_of(file, member):
    """A column's lifts, a stair's parts, or the member itself."""
    tagged = (each for each in file.by_type("IfcBuildingElement") if each.Tag == member.key)
    return [each for each in tagged if each.Representation]


def test_the_file_is_valid(file):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    assert log.statements == []


def test_every_bar_is_within_a_millimetre_of_the_model_on_every_storey(model, file):
    unmatched = {}
    for element in file.by_type("IfcReinforcingBar"):
        host = element.HasAssignments[0].RelatingProduct
        unmatched.setdefault((host.Tag, element.Tag), []).append(centre_lines(element))
    for member in model.members:
        for bars in member.sets:
            # The file's points are the ends of the straights, and the ends and middles of the arcs.
            path = bars.shape.path
            own = [
                path[0].start,
                *(p for s in path for p in (getattr(s, "middle", None), s.end) if p is not None),
            ]
            wanted = np.array([to_world(placement, own) for placement in bars.placements])
            found = unmatched[member.key, model.marks[bars.shape]]
            gaps = [np.abs(each - wanted).max() if each.shape == wanted.shape else np.inf for each in found]
            assert min(gaps) < 1
            del found[int(np.argmin(gaps))]
    assert not any(unmatched.values())


def test_every_member_has_its_volume_and_place(model, file):
    for member in model.members:
        meshes = [mesh(element) for element in elements_of(file, member)]
        volume = sum(np.linalg.det(vertices[faces]).sum() / 6 for vertices, faces in meshes)
        assert volume == pytest.approx(member.volume, rel=1e-4)
        outlines = [(s, s.profile.exterior.coords) for s in member.solids]
        wanted = [to_world(s.frame, (x, y, z)) for s, ring in outlines for x, y in ring for z in (0, s.depth)]
        found = np.vstack([vertices for vertices, _ in meshes])
        assert found.min(axis=0) == pytest.approx(np.min(wanted, axis=0), abs=1)
        assert found.max(axis=0) == pytest.approx(np.max(wanted, axis=0), abs=1)


def test_a_column_is_an_element_in_each_storey(model, file):
    for column in model.all(Column):
        storeys = [get_container(element).Name for element in elements_of(file, column)]
        assert sorted(storeys) == sorted(lift.foot for lift in column.lifts)


def test_a_stair_is_two_flights_and_a_landing(file):
    parts = {tuple(sorted(part.is_a() for part in get_parts(stair))) for stair in file.by_type("IfcStair")}
    assert parts == {("IfcSlab", "IfcStairFlight", "IfcStairFlight")}


def test_the_bars_weigh_what_the_schedule_says(model, file):
    sets = [
        get_psets(each, qtos_only=True, should_inherit=False) for each in file.by_type("IfcReinforcingBar")
    ]
    weight = sum(each["Qto_ReinforcingElementBaseQuantities"]["Weight"] for each in sets)
    assert weight == pytest.approx(sum(row.mass_kg for row in schedule_rows(model, {})))
