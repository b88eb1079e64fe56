import ifcopenshell
import numpy as np
import pytest

from detailer.ifc.schema import ATTRIBUTES, ENUMERATIONS
from detailer.ifc.step import StepFile, spelt


def test_each_class_has_the_attributes_of_ifcopenshells_schema():
    schema = ifcopenshell.schema_by_name("IFC4")
    for ifc_class, names in ATTRIBUTES.items():
        declared = schema.declaration_by_name(ifc_class)
        attributes = declared.all_attributes()
        derived = zip(attributes, declared.derived(), strict=True)
        assert names == tuple("*" if is_derived else own.name() for own, is_derived in derived)
        enumerations = {own.name() for own in attributes if str(own.type_of_attribute()).startswith("<enum")}
        assert ENUMERATIONS[ifc_class] == enumerations


@pytest.mark.parametrize(
    "text", ["", "it's", "\\X2\\0103\\X0\\", "\\S\\", "a\r\n\tb\x7f", "ș🏠ț", "');#9=(/*"]
)
def test_text_is_read_back_unchanged(text):
    file = StepFile()
    file.add("IfcMaterial", text, "next")
    (material,) = ifcopenshell.file.from_string(file.as_bytes().decode("ascii")).by_type("IfcMaterial")
    assert (material.Name, material.Description) == (text, "next")


def test_half_a_surrogate_pair_is_a_question_mark():
    assert spelt("\ud800") == "'\\X2\\003F\\X0\\'"


def test_a_real_has_a_point_and_an_integer_has_none():
    values = [100.0, 0.0, -0.25, 1e-5, 1.5e-10, 1e20, np.float64(2), 100, True]
    assert spelt(values) == "(100.,0.,-0.25,1.E-05,1.5E-10,1.E+20,2.,100,.T.)"
    with pytest.raises(ValueError, match="nan"):
        spelt(float("nan"))
