"""Puts a set of files into the output folder: all or none, and never at the cost of the user's own."""

import hashlib
import json
import shutil
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from detailer.errors import InputError, Problem

RECORD = ".detailer.json"  # which files in the folder are ours
_WORK = ".detailer-work"  # inside the folder, so that moving a file into place is only a rename
_PLATES = "drawings"


class _Written(NamedTuple):
    """Digests of a file as it was written, and of the design results that it shows."""

    content: str
    design: str


def check_folder(folder: Path) -> None:
    """Refuses a hopeless folder before the long work begins."""
    for path in (folder / _PLATES, folder, *folder.parents):
        with suppress(OSError):  # what cannot be looked at is reported when it is written
            if path.is_file():
                problem = Problem(
                    "", "this is a file, and a folder is needed", "Choose another output folder"
                )
                raise InputError(problem, file=str(path))


def write_set(folder: Path, files: Mapping[str, bytes], design: str) -> tuple[Path, ...]:
    """Writes `files`, by their names within the folder, and removes the plates that they supersede.

    Returns the files that earlier builds made from another `design` text, and that are still there.
    """
    current = _digest(design.encode())
    try:
        earlier = _earlier(folder)
        retired = _retired(folder, earlier, files)
        record = {name: written for name, written in earlier.items() if name not in retired}
        record |= {name: _Written(_digest(content), current) for name, content in files.items()}
        record_text = json.dumps({name: record[name]._asdict() for name in sorted(record)}, indent=1)
        _exchange(folder, {**files, RECORD: record_text.encode()}, retired)
    except OSError as error:
        fix = "Check that the disk has room and that you may write there, or choose another output folder"
        problem = Problem("", f"the folder cannot be written ({error.strerror})", fix)
        raise InputError(problem, file=str(folder)) from None
    return tuple(folder / name for name in sorted(record) if record[name].design != current)


def write_file(path: Path, content: bytes) -> None:
    """Whole or not at all."""
    try:
        _exchange(path.parent, {path.name: content}, [])
    except OSError as error:
        problem = Problem("", f"the file cannot be written ({error.strerror})", "Choose another place for it")
        raise InputError(problem, file=str(path)) from None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _earlier(folder: Path) -> dict[str, _Written]:
    """Our files that are still there. The names come from the folder, so no record can point outside it."""
    present = [
        path.relative_to(folder).as_posix() for path in (*folder.glob("*"), *folder.glob(f"{_PLATES}/*"))
    ]
    try:
        record = json.loads((folder / RECORD).read_bytes())
        return {name: _Written(**record[name]) for name in present if name in record}
    except (FileNotFoundError, ValueError, TypeError):
        return {}  # without a sound record, every file counts as the user's


def _retired(folder: Path, earlier: Mapping[str, _Written], files: Mapping[str, bytes]) -> list[str]:
    """Plates that no longer belong to the set. One that has been edited holds the user's work, and stays."""
    if not any(name.startswith(f"{_PLATES}/") for name in files):
        return []
    return [
        name
        for name, written in earlier.items()
        if name.startswith(f"{_PLATES}/") and name not in files and _content(folder / name) == written.content
    ]


def _content(path: Path) -> str | None:
    try:
        return _digest(path.read_bytes())
    except OSError:
        return None


def _exchange(folder: Path, files: Mapping[str, bytes], retired: list[str]) -> None:
    # A file that has not changed is left alone, so it may stay open in CAD. On Windows, a retired
    # plate whose name differs only in letter case is the same file.
    going = {name.casefold() for name in retired}
    changed = [
        name
        for name, content in files.items()
        if name.casefold() in going or _content(folder / name) != _digest(content)
    ]
    new, old = folder / _WORK / "new", folder / _WORK / "old"
    shutil.rmtree(folder / _WORK, ignore_errors=True)
    try:
        for name in changed:
            (new / name).parent.mkdir(parents=True, exist_ok=True)
            (new / name).write_bytes(files[name])
        with ExitStack() as undo:
            for name in (*retired, *changed):
                if (folder / name).is_file():
                    _set_aside(folder / name, old / name, undo)
            for name in changed:
                _move(new / name, folder / name, undo)
            undo.pop_all()
    finally:
        shutil.rmtree(folder / _WORK, ignore_errors=True)


def _set_aside(path: Path, aside: Path, undo: ExitStack) -> None:
    try:
        _move(path, aside, undo)
    except PermissionError:
        cause = "the file is open in another program, or is protected"
        problem = Problem("", cause, "Close it in CAD, Excel or the PDF viewer, and build again")
        raise InputError(problem, file=str(path)) from None


def _move(path: Path, target: Path, undo: ExitStack) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    path.replace(target)
    undo.callback(target.replace, path)
