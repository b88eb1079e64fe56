"""Errors that a user can mend."""

from dataclasses import dataclass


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
