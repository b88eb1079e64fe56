"""Errors that a user can mend."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

DONE, CHECK_FAILED, BAD_INPUT, OUR_FAULT = 0, 1, 2, 3  # exit statuses


@dataclass(frozen=True)
class Problem:
    place: str  # a path into the file, such as beams[0].top; empty for the file as a whole
    cause: str
    fix: str

    def __str__(self) -> str:
        place = f"{self.place}: " if self.place else ""
        return f"{place}{self.cause}. {self.fix}{'' if self.fix.endswith('?') else '.'}"


class InputError(Exception):
    """The input cannot be built as it stands, or the output folder cannot take it. Nothing is written."""

    def __init__(self, *problems: Problem, file: str = "") -> None:
        super().__init__(*problems)
        self.problems = tuple(dict.fromkeys(problems))
        self.file = file

    def __str__(self) -> str:
        prefix = f"{self.file}: " if self.file else ""
        return "\n".join(f"{prefix}{problem}" for problem in self.problems)


@contextmanager
def errors_in(path: Path) -> Iterator[None]:
    """Names the file in an InputError."""
    try:
        yield
    except InputError as error:
        error.file = error.file or str(path)
        raise
