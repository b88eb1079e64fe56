"""What the work on an input has besides the input."""

from collections.abc import Callable
from dataclasses import dataclass

from detailer.crew import ALONE, Crew
from detailer.model.numbering import FRESH, Numbering

Progress = Callable[[str], object]


def quiet(step: str) -> None:
    """Reports no progress."""


@dataclass(frozen=True)
class Run:
    progress: Progress = quiet
    earlier: Numbering = FRESH
    crew: Crew = ALONE
