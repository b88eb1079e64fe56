"""Help with writing an input: a file to start from, and a schema for the editor."""

from pathlib import Path
from typing import Any

from detailer.errors import InputError, Problem
from detailer.folder.files import write_file
from detailer.inputs.brief import Brief
from detailer.inputs.design import Design
from detailer.inputs.masonry.building import Masonry
from detailer.starter import starter_brief


def init(path: str | Path) -> None:
    """Writes a commented brief to start from. Raises InputError if the file exists."""
    if (target := Path(path)).exists():
        raise InputError(Problem("", "this file exists already", "Name a new one"), file=str(path))
    write_file(target, starter_brief().encode())


def schema(*, brief: bool = False, masonry: bool = False) -> dict[str, Any]:
    """The JSON Schema of design results, of a brief, or of a masonry building."""
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | (Masonry if masonry else Brief if brief else Design).model_json_schema()
