"""The commands, their messages and their exit status."""

import gc
import io
import json
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.text import Text

import detailer
from detailer.calculations.cli import app as calculations
from detailer.errors import BAD_INPUT, CHECK_FAILED, DONE, OUR_FAULT
from detailer.garbage import collect_seldom
from detailer.summary import Line, build_summary, check_summary

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
Source = Annotated[
    Path,
    typer.Argument(
        metavar="INPUT", help="A brief, design results or a masonry building.", show_default=False
    ),
]


def _show_version(asked: bool) -> None:
    if asked:
        print("detailer", detailer.__version__)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Formwork and reinforcement drawings, bar schedules and an IFC model from a brief or design results.

    Exit status: 0 done; 1 a check failed; 2 bad input, nothing written.
    """


@app.command()
def build(
    source: Source,
    out: Annotated[Path, typer.Option("--out", "-o", metavar="OUT", help="The output folder.")] = Path("out"),
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="LIST", help="Some of dxf,pdf,ifc,schedule,report; checks.json always."),
    ] = None,
    office: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Your own title block, layers, sheets and notes.")
    ] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Number marks, members and plates anew.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace files that were edited by hand.")] = False,
) -> None:
    """Write the plates, the schedules, the IFC model and checks.json; from a brief, the design too."""
    with _working() as progress:
        some = ",".join(only) if only else None
        result = detailer.build(
            source, out, only=some, office=office, fresh=fresh, force=force, progress=progress
        )
    _say(build_summary(result))
    raise typer.Exit(DONE if result.passed else CHECK_FAILED)


@app.command()
def check(source: Source) -> None:
    """Print every finding, and write nothing."""
    with _working() as progress:
        result = detailer.check(source, progress=progress)
    _say(check_summary(result))
    raise typer.Exit(DONE if result.passed else CHECK_FAILED)


@app.command()
def design(
    source: Source,
    out: Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help="The design results.")] = Path(
        "design.json"
    ),
    thread: Annotated[
        bool | None,
        typer.Option(
            "--thread/--no-thread",
            help="Place and check the bars too, which may correct the design.",
            show_default="only where they are crowded",
        ),
    ] = None,
) -> None:
    """Size the frame and choose its bars, and stop at the design results."""
    with _working() as progress:
        result = detailer.design(source, out, thread=thread, progress=progress)
    _say([*check_summary(result), (f"Written to {out}", "")])
    raise typer.Exit(DONE if result.passed else CHECK_FAILED)


@app.command()
def init(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A new file.")] = Path("building.toml"),
    masonry: Annotated[bool, typer.Option("--masonry", help="A masonry house in place of a frame.")] = False,
) -> None:
    """Write a commented brief to start from."""
    with _working():
        detailer.init(path, masonry=masonry)
    _say([(f'Written to {path}. Edit it, then run: detailer build "{path}" -o out', "")])


@app.command()
def schema(
    brief: Annotated[bool, typer.Option("--brief", help="That of a brief, in its place.")] = False,
    masonry: Annotated[
        bool, typer.Option("--masonry", help="That of a masonry building, in its place.")
    ] = False,
) -> None:
    """Print the JSON Schema of design results, for editors."""
    with _working():
        content = detailer.schema(brief=brief, masonry=masonry)
    print(json.dumps(content, indent=2))


app.add_typer(calculations)


@contextmanager
def _working() -> Iterator[Callable[[str], None]]:
    """Shows the step in hand on a terminal, and turns a failure into a message and an exit status."""
    try:
        with Console(stderr=True).status("Reading the input", spinner="line") as status:
            yield status.update
    except detailer.InputError as error:
        _say([(str(error), "red"), ("Nothing was written.", "")], stderr=True)
        raise typer.Exit(BAD_INPUT) from None
    except Exception as error:
        # Python's own status for a crash is 1, which here would mean that the files were written.
        frame = traceback.extract_tb(error.__traceback__)[-1]
        fault = f"detailer failed: {error!r} in {Path(frame.filename).name}, line {frame.lineno}."
        advice = "This is a fault in detailer: please report it with the input file. Nothing was written."
        _say([(fault, "red"), (advice, "")], stderr=True)
        raise typer.Exit(OUR_FAULT) from None


def _say(lines: Iterable[Line], *, stderr: bool = False) -> None:
    """As Text, so that brackets and colons in users' names are never taken for markup."""
    console = Console(stderr=stderr, soft_wrap=True)
    for text, style in lines:
        console.print(Text(text, style))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page lacks ș, ț or Ø
    collect_seldom()
    try:
        app(prog_name="detailer")
    finally:
        gc.freeze()  # or Python would go through the whole model once more, on its way out
