"""Does a piece of the layout on a part of the site, or takes it from the last build.

A step sees only the steel of its part and its own arguments, so the same content gives the same bars.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from detailer.crew import Crew
from detailer.layout.site import Site
from detailer.memory import recall_or_start
from detailer.model.bars import BarSet
from detailer.model.building import Finding

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Done(Generic[T]):
    sets: list[tuple[str, BarSet]]  # by member key, in the order of fixing
    findings: list[Finding]
    result: T

    def add_to(self, site: Site) -> T:
        for key, bars in self.sets:
            site.fix_set(key, bars)
        site.findings.extend(own for own in self.findings if own not in site.findings)
        return self.result


Pending = Callable[[], Done[T]]


def start_step(
    crew: Crew, part: Site, reads: object, work: Callable[..., None], *arguments: object
) -> Pending[None]:
    """Has the crew do `work(part, *arguments)`. `reads` holds all that is in the arguments."""
    return recall_or_start((work, reads, content_of(part)), partial(crew.start, done, part, work, *arguments))


def content_of(part: Site) -> object:
    return part.rules, part.storeys, part.steel.batches()


def done(part: Site, work: Callable[..., T], *arguments: object) -> Done[T]:
    result = work(part, *arguments)
    return Done(part.newly_fixed, part.findings, result)
