"""Brief → design results → model → findings → files."""

from collections.abc import Collection
from contextlib import AbstractContextManager
from pathlib import Path

from detailer.crew import Crew, crew_for
from detailer.drawing.office_reader import read_office
from detailer.errors import InputError, Problem, errors_in
from detailer.folder.changes import CHANGES, revised
from detailer.folder.files import open_folder, shows, write_file, write_set
from detailer.folder.register import REGISTER, Register, read_register, register_bytes
from detailer.inputs.brief import Brief
from detailer.inputs.design import Design
from detailer.inputs.limits import rough_count
from detailer.inputs.masonry.building import Masonry
from detailer.inputs.reader import read_input
from detailer.inputs.writer import design_text
from detailer.memory import remembering
from detailer.model.building import Model
from detailer.outcome import DESIGN, Outcome
from detailer.results import BuildResult, CheckResult, checks_json, reported
from detailer.run import Progress, Run, quiet
from detailer.views import REPORT, make_views, modules_for

OUTPUTS = ("dxf", "pdf", "ifc", "schedule", "report")
_MOST_WORKERS, _BARS_HELD = 6, 300_000  # each holds the whole model, and together no more bars than this
_FEW_BARS = 1500  # with fewer, starting workers takes longer than they save


def check(source: str | Path, *, progress: Progress = quiet) -> CheckResult:
    """Lays out the brief or the design results in `source` and checks them. Writes nothing.

    Raises InputError on bad input. `progress` is told of each step as it begins.
    """
    with _crew_for(given := read_input(Path(source))) as crew:
        outcome = _outcome(Path(source), given, Run(progress, crew=crew))
    return reported(outcome.model, outcome.findings, outcome.verdicts)


def design(
    source: str | Path, out: str | Path, *, thread: bool | None = None, progress: Progress = quiet
) -> CheckResult:
    """Writes design results with every bar to the file `out`, from a brief or from forces.

    Crowded bars are first placed and checked as in a build, which may correct the design.
    `thread` makes that happen always, or never.
    On bad input it raises InputError.
    """
    target = Path(out)
    if target.is_dir() or target.resolve() == Path(source).resolve():
        raise InputError(
            Problem(
                "--out", f'"{out}" is a folder, or the input itself', "Name a new file, such as design.json"
            )
        )
    if isinstance(given := read_input(Path(source)), Masonry):
        problem = Problem("format", "a masonry building has no design results", "Build it, or check it")
        raise InputError(problem, file=str(source))
    if not thread:
        from detailer.designer.draft import draft, is_crowded

        progress("Choosing the sections and the bars")
        with errors_in(Path(source)):
            drafted = draft(given)
        if thread is False or not is_crowded(drafted.model):
            write_file(target, design_text(drafted.design).encode())
            return reported(drafted.model, drafted.findings)
    with _crew_for(given) as crew:
        outcome = _outcome(Path(source), given, Run(progress, crew=crew))
    write_file(target, outcome.basis.encode())
    return reported(outcome.model, outcome.findings, outcome.verdicts)


def build(
    source: str | Path,
    out: str | Path,
    *,
    only: str | Collection[str] | None = None,
    office: str | Path | None = None,
    fresh: bool = False,
    force: bool = False,
    progress: Progress = quiet,
) -> BuildResult:
    """Writes checks.json and every output, or `only` some of OUTPUTS, to the folder `out`.

    `office` is a folder with your own title block, layers, sheets and notes. Marks, names and plate numbers
    go on from the last build into `out`, unless `fresh`. Only `force` replaces a file edited by hand.
    Raises InputError, and leaves the folder as it was, on bad input or if a file cannot be written.
    """
    wanted, folder = _outputs(OUTPUTS if only is None else only), Path(out)
    look = read_office(None if office is None else Path(office))
    open_folder(folder)
    earlier = Register() if fresh else read_register(folder)
    given = read_input(Path(source))
    is_own_design = (folder / DESIGN).resolve() == Path(source).resolve()
    with (
        remembering(folder, afresh=fresh or not (folder / REGISTER).exists()),
        _crew_for(given, wanted) as crew,
    ):
        outcome = _outcome(Path(source), given, Run(progress, earlier.numbering, crew))
        model, shown = outcome.model, _shown(outcome.basis, outcome.model)
        if isinstance(given, Design) and is_own_design and shows(folder, REPORT, shown):
            wanted.discard("report")  # the one from the brief still holds, and says more
        wanted &= set(OUTPUTS) if model.members else {"report"}
        files, drawn = make_views(outcome, wanted, earlier.arrangement, look, crew, progress)
    files |= {name: own for name, own in outcome.files.items() if not (name == DESIGN and is_own_design)}
    result, revision = reported(model, outcome.findings, outcome.verdicts), revised(earlier, model, drawn)
    files |= {"checks.json": checks_json(result), REGISTER: register_bytes(revision.register)}
    if revision.text:
        files[CHANGES] = revision.text.encode("utf-8-sig")  # the mark tells old editors the encoding
    progress("Writing the files")
    timeless = [CHANGES, *[DESIGN] * is_own_design]
    left = write_set(folder, files, shown, without=[CHANGES] * fresh, timeless=timeless, force=force)
    return BuildResult(
        findings=result.findings,
        verdicts=result.verdicts,
        folder=folder,
        files=tuple(folder / name for name in files),
        outdated=left.outdated,
        plates=len(drawn.plates) if drawn and drawn.is_written else 0,
        steel_kg=sum(member.steel_mass for member in model.members),
        concrete_m3=sum(member.volume for member in model.members) / 1e9,
        edited=left.edited,
        changes=revision.changes,
    )


def _crew_for(given: Design | Brief | Masonry, wanted: Collection[str] = ()) -> AbstractContextManager[Crew]:
    bars = rough_count(given)
    modules = ["detailer.layout.building"] * (not isinstance(given, Masonry)) + modules_for(wanted)
    workers = max(min(int(_BARS_HELD // max(bars, 1)), _MOST_WORKERS), 1)
    return crew_for(modules if bars > _FEW_BARS else (), workers)


def _outcome(source: Path, given: Design | Brief | Masonry, run: Run) -> Outcome:
    with errors_in(source):
        if isinstance(given, Masonry):
            from detailer.buildings import masonry

            return masonry.work_out(given, source.parent, run)
        from detailer.buildings import frames

        return frames.work_out(given, run)


def _shown(design: str, model: Model) -> str:
    """What every output of one build agrees on: the design results, with their marks and names."""
    marks = [model.marks[bars.shape] for member in model.members for bars in member.sets]
    return " ".join([design, *marks, *(member.name for member in model.members)])


def _outputs(only: str | Collection[str]) -> set[str]:
    names = {name.strip().lower() for name in (only.split(",") if isinstance(only, str) else only)}
    fix = f"Choose from {','.join(OUTPUTS)}"
    if unknown := sorted(names.difference(OUTPUTS)):
        raise InputError(*(Problem("--only", f'no output is named "{name}"', fix) for name in unknown))
    return names
