"""Makes the plates, the schedules, the IFC model and the report. Each loads its own heavy libraries."""

import gc
import math
from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

from detailer.crew import Crew
from detailer.drawing.office import Office
from detailer.drawing.style import Style
from detailer.folder.changes import Drawn
from detailer.folder.register import PlateState
from detailer.garbage import give_back
from detailer.model.building import Model
from detailer.outcome import Outcome
from detailer.run import Progress

if TYPE_CHECKING:
    from detailer.drawing.finishing import Finished
    from detailer.drawing.plates import PlateSet
    from detailer.drawing.sheets import Plate

    _Jobs = dict[Plate, Callable[[], Finished]]

REPORT = "report.pdf"
_WITH_PLATES = {"dxf", "pdf", "schedule"}  # a schedule names the plate of each row


def modules_for(wanted: Collection[str]) -> list[str]:
    """What workers can load ahead."""
    needs = {"drawing.kinds": _WITH_PLATES, "drawing.dxf": {"dxf"}, "ifc.writer": {"ifc"}}
    return [f"detailer.{name}" for name, outputs in needs.items() if outputs.intersection(wanted)]


def make_views(
    outcome: Outcome, wanted: set[str], arrangement: object, office: Office, crew: Crew, progress: Progress
) -> tuple[dict[str, bytes], Drawn | None]:
    """The files by name. The crew draws while the checks and the report are made here."""
    model, style = outcome.model, Style(outcome.model, office)
    give_back()
    if modules_for(wanted):
        _ = model.marks  # once, and not in each worker
        crew.share(
            [style, office, model, *model.members, *(bars for own in model.members for bars in own.sets)]
        )
    subjects = [crew.start(kind, style) for kind in outcome.plates()] if wanted & _WITH_PLATES else []
    ifc = crew.start(_ifc, model) if "ifc" in wanted else None
    findings, report = outcome.findings, {}
    if "report" in wanted and (document := outcome.report()):
        from detailer.report.pdf import report_pdf

        progress("Writing the report")
        report[REPORT] = report_pdf(document, model.project)
    files, schedules, drawn = dict[str, bytes](), dict[str, bytes](), None
    if subjects:
        from detailer.drawing.plates import plate_set

        gc.collect()  # the analysis and the measures refer to themselves
        give_back()
        progress("Drawing the plates")
        plates = plate_set([own for result in subjects for own in result()], style, findings, arrangement)
        jobs = _start_finishing(plates, wanted, crew)
        schedules = _schedules(outcome, plates, progress) if "schedule" in wanted else {}
        files, drawn = _collected(model, plates, jobs, wanted, progress)
    if ifc:
        progress("Making the IFC model")
    return files | schedules | ({"model.ifc": ifc()} if ifc else {}) | report, drawn


def _start_finishing(plates: "PlateSet", wanted: set[str], crew: Crew) -> "_Jobs":
    """The largest first, so that no worker is left alone with one at the end."""
    from detailer.drawing.finishing import drawn_only, finished

    largest_first = sorted(plates.plates, key=lambda plate: -plate.fill * math.prod(plate.size))
    return {
        plate: crew.start(finished, drawn_only(plate), "dxf" in wanted, "pdf" in wanted)
        for plate in largest_first
    }


def _collected(
    model: Model, plates: "PlateSet", jobs: "_Jobs", wanted: set[str], progress: Progress
) -> tuple[dict[str, bytes], Drawn]:
    from detailer.drawing.pdf import pdf_bytes

    files, states, pages = dict[str, bytes](), {}, []
    for number, plate in enumerate(plates.plates, 1):
        progress(f"Writing plate {number} of {len(jobs)}")
        done = jobs[plate]()
        states[plate.number] = PlateState(title=plate.title, content=done.likeness)
        files |= {f"drawings/{plate.file_name}": done.dxf} if done.dxf else {}
        pages += [done.page] if done.page else []
    files |= {"drawings.pdf": pdf_bytes(model.project.name, pages)} if pages else {}
    return files, Drawn(states, plates.arrangement, is_written=bool(wanted & {"dxf", "pdf"}))


def _schedules(outcome: Outcome, plates: "PlateSet", progress: Progress) -> dict[str, bytes]:
    from detailer.schedule.files import schedule_files
    from detailer.schedule.rows import schedule_rows

    progress("Scheduling the bars")
    rows = schedule_rows(outcome.model, plates.sheets)
    return schedule_files(outcome.model, rows, outcome.findings, plates.plates)


def _ifc(model: Model) -> bytes:
    from detailer.ifc.writer import ifc_bytes

    return ifc_bytes(model)
