"""The chapters of a frame's calculation note."""

from detailer.designer.closing import Detailed
from detailer.report.document import Document
from detailer.report.earthquake import write_earthquake
from detailer.report.hand import write_hand_methods
from detailer.report.inputs import write_given_forces, write_inputs, write_sizes
from detailer.report.loads import write_loads
from detailer.report.members import write_members
from detailer.report.totals import write_quantities, write_reactions
from detailer.report.verdict import write_verdict
from detailer.wording import Wording


def report_document(detailed: Detailed) -> Document:
    model, statics = detailed.model, detailed.sized.statics if detailed.sized else None
    document = Document(Wording(model.project.language))
    write_verdict(document, model, detailed.findings, statics)
    if detailed.sized and statics:
        write_inputs(document, model, statics)
        write_loads(document, statics)
        write_sizes(document, model, detailed.sized)
        write_earthquake(document, statics)
        write_hand_methods(document, model, statics)
    else:
        write_given_forces(document, model)
    write_members(document, model, statics)
    if statics:
        write_reactions(document, model, statics)
    write_quantities(document, model, statics.skeleton.grid if statics else None)
    return document
