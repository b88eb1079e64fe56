"""What any input comes to, before it is drawn and written."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from detailer.model.building import Finding, Model

if TYPE_CHECKING:
    from detailer.drawing.kinds import Kind
    from detailer.report.document import Document

DESIGN = "design.json"


@dataclass(frozen=True, eq=False)
class Outcome:
    """Its functions are called only when they are wanted, which spares their time and their libraries."""

    model: Model  # with no member, there is only a calculation
    check: Callable[[], list[Finding]]
    basis: str  # all that the outputs follow from, as text
    plates: Callable[[], Sequence["Kind"]]
    report: Callable[[], "Document | None"]  # asked for once at most
    files: Mapping[str, bytes] = field(default_factory=dict)  # written by every build
    verdicts: tuple[str, ...] = ()

    @cached_property
    def findings(self) -> list[Finding]:
        return self.check()
