"""The rules that need forces, or parts of the building, which design results do not hold."""

from detailer.checks.log import Log
from detailer.model.building import Model
from detailer.model.members import Beam, Column

_ALWAYS = {
    "forces.resistance": "Resistance to bending, shear, torsion and axial force is not checked: the input "
    "has no forces. Check the sections with the bars and depths as placed",
    "forces.serviceability": "Deflection, crack widths and stresses in service are not checked: the input "
    "has no loads. Check them in the design",
    "forces.bends": "The bearing stress inside bends, and the force at the ends of bottom bars that go only "
    "lb,min into a beam, are not checked. Check them where bars are fully stressed there",
}
_FRAMES = {
    "forces.capacity_shear": "Capacity-design shear in beams and columns, and diagonal bars for shear that "
    "reverses, are not checked. Check them with the moments that the placed bars resist",
    "forces.span_hinges": "Critical regions are taken only at columns' faces. If a hinge can form in a span, "
    "ask for the critical stirrups over the whole of it",
    "forces.strong_columns": "ΣMRc ≥ {strong:g}·ΣMRb is not checked: the columns' axial forces are unknown. "
    "Check it at each joint, with the factor {strong:g} and the slab bars in the flange",
    "forces.axial_ratio": "The columns' axial ratio νd, and the least steel that follows from NEd, are not "
    "checked. Check them in the seismic combination",
    "forces.column_tension": "Column bars are anchored as if no column were in tension under earthquake. "
    "Where one is, lengthen its anchorages by half",
    "forces.joint_shear": "The joints' struts and upright steel are not checked: the columns' shear and "
    "axial force are unknown. Check the joint shear",
    "building.infill": "Masonry infill is not modelled. Where it makes a column critical over its whole "
    "height, ask for the critical ties throughout",
    "building.foundation": "The foundation is not modelled. Check the starters' cover in it, and that they "
    "miss its bars",
}


def report_unchecked(model: Model, log: Log) -> None:
    framed = model.all(Column) or any(beam.seismic for beam in model.all(Beam))
    for rule, text in (_ALWAYS | _FRAMES if framed else _ALWAYS).items():
        log.at().say(rule, text.format(strong=log.rules["strong_column_factor"]), "unchecked")
