"""Design results → model → findings → files."""

from collections.abc import Callable, Collection
from pathlib import Path

from detailer.checks.run import check_model
from detailer.errors import InputError, Problem
from detailer.folder import check_folder, write_set
from detailer.inputs.design import Design
from detailer.inputs.reader import errors_in, read_design
from detailer.inputs.writer import design_text
from detailer.layout.building import lay_out
from detailer.model.building import Finding, Model
from detailer.results import BuildResult, CheckResult, checks_json, reported

OUTPUTS = ("dxf", "pdf", "ifc", "schedule", "report")
Progress = Callable[[str], object]


def _quiet(step: str) -> None:
    """Reports no progress."""


def check(source: str | Path, *, progress: Progress = _quiet) -> CheckResult:
    """Lays out the design results in `source` and checks them. Writes nothing.

    Raises InputError on bad input. `progress` is told of each step as it begins.
    """
    _, model, findings = _checked_model(Path(source), progress)
    return reported(model, findings)


def build(
    source: str | Path,
    out: str | Path,
    *,
    only: str | Collection[str] | None = None,
    progress: Progress = _quiet,
) -> BuildResult:
    """Writes checks.json and every output, or `only` some of OUTPUTS, to the folder `out`.

    Raises InputError, and leaves the folder as it was, on bad input or if a file cannot be written.
    """
    wanted, folder = _outputs(OUTPUTS if only is None else only), Path(out)
    check_folder(folder)
    design, model, findings = _checked_model(Path(source), progress)
    result = reported(model, findings)
    files, plates = _views(model, findings, wanted, progress)
    files["checks.json"] = checks_json(result)
    progress("Writing the files")
    outdated = write_set(folder, files, design_text(design))
    return BuildResult(
        findings=result.findings,
        folder=folder,
        files=tuple(folder / name for name in files),
        outdated=outdated,
        plates=plates,
        steel_kg=sum(member.steel_mass for member in model.members),
        concrete_m3=sum(member.volume for member in model.members) / 1e9,
    )


def _checked_model(source: Path, progress: Progress) -> tuple[Design, Model, list[Finding]]:
    design = read_design(source)
    progress("Laying out the bars")
    with errors_in(source):
        model = lay_out(design)
    progress("Checking")
    return design, model, check_model(model)


def _views(
    model: Model, findings: list[Finding], wanted: set[str], progress: Progress
) -> tuple[dict[str, bytes], int]:
    """The files by name, and how many plates they show. Each view loads its own heavy libraries."""
    files: dict[str, bytes] = {}
    if wanted & {"dxf", "pdf", "schedule"}:  # a schedule names the plate of each row
        from detailer.drawing.plates import draw_plates

        progress("Drawing the plates")
        plates = draw_plates(model, findings)
    if "dxf" in wanted:
        files |= {f"drawings/{name}": content for name, content in plates.dxf_files().items()}
    if "pdf" in wanted:
        progress("Printing the plates")
        files["drawings.pdf"] = plates.pdf()
    if "schedule" in wanted:
        from detailer.schedule.files import schedule_files
        from detailer.schedule.rows import schedule_rows

        progress("Scheduling the bars")
        files |= schedule_files(model, schedule_rows(model, plates.sheets), findings)
    if "ifc" in wanted:
        from detailer.ifc.writer import ifc_bytes

        progress("Making the IFC model")
        files["model.ifc"] = ifc_bytes(model)
    return files, len(plates.plates) if wanted & {"dxf", "pdf"} else 0


def _outputs(only: str | Collection[str]) -> set[str]:
    names = {name.strip().lower() for name in (only.split(",") if isinstance(only, str) else only)}
    fix = f"Choose from {','.join(OUTPUTS)}"
    if unknown := sorted(names.difference(OUTPUTS)):
        raise InputError(*(Problem("--only", f'no output is named "{name}"', fix) for name in unknown))
    return names
