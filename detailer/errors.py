"""Errors that a user can mend."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    place: str  # a path into the file, such as beams[0].top
    cause: str
    fix: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}. {self.fix}."


class InputError(Exception):
    """The input cannot be built as it stands. Nothing has been written."""

    def __init__(self, *problems: Problem, file: str = "") -> None:
        super().__init__(*problems)
        self.problems = tuple(dict.fromkeys(problems))
        self.file = file

    def __str__(self) -> str:
        prefix = f"{self.file}: " if self.file else ""
        return "\n".join(f"{prefix}{problem}" for problem in self.problems)
