"""Declares the flags of `detailer calc`, and prints a calculation or what is wrong with its values."""

import json
import sys
from dataclasses import replace
from typing import Annotated, Any

import typer

from detailer.calculations.run import working_of
from detailer.errors import BAD_INPUT, CHECK_FAILED, InputError

AsJson = Annotated[bool, typer.Option("--json", help="Print the results as JSON, without the working.")]


def flag(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text, show_default=False)


def show(kind: str, as_json: bool, **typed: str | None) -> None:
    try:
        working = working_of(
            kind, {key: _number_or_text(text) for key, text in typed.items() if text is not None}
        )
    except InputError as error:
        for problem in error.problems:
            print(replace(problem, place="--" + problem.place.replace("_", "-")), file=sys.stderr)
        raise typer.Exit(BAD_INPUT) from None
    print(json.dumps(working.results, indent=2) if as_json else working)
    if working.failure:
        print(working.failure, file=sys.stderr)
        raise typer.Exit(CHECK_FAILED)


def _number_or_text(text: str) -> float | str:
    """On a command line, the point of 1.125 is a decimal one."""
    try:
        return float(text)
    except ValueError:
        return text
