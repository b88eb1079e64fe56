"""The schedule's files."""

from collections.abc import Sequence

from detailer.model.building import Finding, Model
from detailer.schedule.heading import warning
from detailer.schedule.pdf import schedule_pdf
from detailer.schedule.rows import Row
from detailer.schedule.tables import schedule_csv, totals_csv
from detailer.schedule.workbook import schedule_workbook


def schedule_files(model: Model, rows: Sequence[Row], findings: Sequence[Finding] = ()) -> dict[str, bytes]:
    """File name to content. The files for people warn of errors among the model's findings and these."""
    failed = warning(model, findings)
    return {
        "schedule.csv": schedule_csv(rows),
        "totals.csv": totals_csv(rows),
        "schedule.xlsx": schedule_workbook(model.project, rows, failed),
        "schedule.pdf": schedule_pdf(model.project, rows, failed),
    }
