"""Help with writing an input: a file to start from, and a schema for the editor."""

from pathlib import Path
from typing import Any

from detailer.errors import InputError, Problem
from detailer.folder.files import write_file
from detailer.inputs.brief import Brief
from detailer.inputs.design import Design
from detailer.inputs.masonry.building import Masonry
from detailer.starter import BRIEF, MASONRY


def init(path: str | Path, *, masonry: bool = False) -> None:
    """Writes a commented brief, or masonry building, to start from. Raises InputError if the file exists."""
    if (target := Path(path)).exists():
        raise InputError(Problem("", "this file exists already", "Name a new one"), file=str(path))
    write_file(target, (MASONRY if masonry else BRIEF).encode())


def schema(*, brief: bool = False, masonry: bool = False) -> dict[str, Any]:
    """The JSON Schema of design results, of a brief, or of a masonry building."""
    if brief and masonry:
        raise InputError(Problem("", "two schemas are asked for", "Give --brief or --masonry, not both"))
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | (Masonry if masonry else Brief if brief else Design).model_json_schema()
