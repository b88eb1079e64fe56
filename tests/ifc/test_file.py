import ifcopenshell.validate
import numpy as np
import pytest
from ifcopenshell.util.element import get_aggregate, get_container, get_material, get_psets, get_type

from detailer.ifc.writer import ifc_bytes
from detailer.model.geometry import frame
from tests.ifc.reading import mesh, read_back
from tests.schedule.bar_shapes import SHAPES, model_holding, row_of, slab

AWKWARD = "Școala 'A' \\X2\\ \"b\"; #1=(x)\nîn două rânduri"


def two_slabs(first_shape="L", **project):
    first = slab(row_of(SHAPES[first_shape], 3), row_of(SHAPES["hoop"], 2), key="a")
    second = slab(row_of(SHAPES["hoop"], 10), row_of(SHAPES["U"], 2), name="P2", key="b")
    return model_holding(first, second, **project)


def guids(file, ifc_class="IfcRoot"):
    return [each.GlobalId for each in file.by_type(ifc_class)]


@pytest.fixture(scope="module")
def file():
    return read_back(two_slabs(name=AWKWARD, locality="x" * 300))


def test_the_file_is_valid_ifc4_by_the_schemas_own_rules(file):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=True)
    assert (file.schema, log.statements) == ("IFC4", [])


def test_users_text_stays_text(file):
    assert file.by_type("IfcBuilding")[0].Name == AWKWARD


def test_storeys_and_axes_have_their_names_and_places(file):
    assert [(each.Name, each.Elevation) for each in file.by_type("IfcBuildingStorey")] == [
        ("P", 0),
        ("E2", 6400),
    ]
    (grid,) = file.by_type("IfcGrid")
    assert [(a.AxisTag, a.AxisCurve.Points[0].Coordinates[0]) for a in grid.UAxes] == [("1", 0), ("2", 4000)]
    assert [(a.AxisTag, a.AxisCurve.Points[0].Coordinates[1]) for a in grid.VAxes] == [("A", 0), ("B", 5000)]


def test_a_slab_keeps_its_hole_and_states_its_concrete(file):
    element = file.by_type("IfcSlab")[0]
    vertices, faces = mesh(element)
    volume = (4 * 5 - 1) * 0.15
    assert np.linalg.det(vertices[faces] / 1000).sum() / 6 == pytest.approx(volume)
    properties = get_psets(element)
    assert properties["Qto_SlabBaseQuantities"]["NetVolume"] == pytest.approx(volume)
    assert properties["Pset_SlabCommon"]["FireRating"] == "R60"
    assert (get_material(element).Name, get_container(element).Name) == ("C25/30", "E2")


def test_a_set_has_its_mark_code_quantities_and_host(file):
    hoops = file.by_type("IfcReinforcingBar")[2]
    assert (hoops.Tag, hoops.NominalDiameter, get_material(hoops).Name) == ("2", 8, "B500C")
    assert get_type(hoops).BendingShapeCode == "31"
    assert [each.wrappedValue for each in get_type(hoops).BendingParameters] == [250, 450, 250, 450, 16, 104]
    quantities = get_psets(hoops)["Qto_ReinforcingElementBaseQuantities"]
    assert [quantities[key] for key in ("Count", "Length", "Weight")] == pytest.approx(
        [10, 16100, 16.1 * 0.395]
    )
    assert hoops.HasAssignments[0].RelatingProduct.Tag == "b"
    assert get_aggregate(hoops).PredefinedType == "REINFORCEMENT_UNIT"
    assert get_container(hoops).Name == "E2"


def test_each_mark_has_one_solid_with_no_trim_parameters(file):
    solids = file.by_type("IfcSweptDiskSolid")
    assert len(solids) == len(file.by_type("IfcReinforcingBarType")) == 3
    assert {(solid.InnerRadius, solid.StartParam, solid.EndParam) for solid in solids} == {(None, None, None)}


def test_guids_survive_a_change_that_renumbers_the_marks():
    before, after = read_back(two_slabs("L")), read_back(two_slabs("U"))
    assert [bar.Tag for bar in after.by_type("IfcReinforcingBar")] == ["1", "2", "2", "1"]
    old, new = guids(before, "IfcReinforcingBar"), guids(after, "IfcReinforcingBar")
    assert old[1:] == new[1:] and old[0] != new[0]
    assert guids(before, "IfcSlab") == guids(after, "IfcSlab")


def test_guids_are_unique_even_for_a_doubled_set_and_across_projects():
    sets = [row_of(SHAPES["L"]), row_of(SHAPES["L"]), row_of(SHAPES["L"], first=frame((0, 0, 0)))]
    found = [guid for name in "AB" for guid in guids(read_back(model_holding(slab(*sets), name=name)))]
    assert len(set(found)) == len(found)


def test_two_runs_give_the_same_bytes_with_no_clock():
    content = ifc_bytes(two_slabs())
    assert content == ifc_bytes(two_slabs())
    assert b"2000-01-01T00:00:00" in content
