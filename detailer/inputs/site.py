"""A building's site and the loads on its floors, which frames and masonry give alike."""

from collections.abc import Sequence
from typing import Annotated, Protocol, Self

from pydantic import AfterValidator, Field, ValidationInfo

from detailer.codes.actions import action_values, partition_allowance, usual_imposed
from detailer.codes.sites import MAPPED, Site, find_locality, near_localities
from detailer.inputs.buildups import Buildups
from detailer.inputs.faults import Fault, one_of, quoted
from detailer.inputs.fields import Entry, choice, quantity
from detailer.inputs.project import ProjectEntry

USES = ("A", "B", "C", "D", "E", "F")
_CLASSES = ("I", "II", "III", "IV")
_NUMERALS = {str(index + 1): name for index, name in enumerate(_CLASSES)}


class Storeyed(Protocol):
    storeys: list[float]


def _corner_period(tc: float) -> float:
    periods = [corners[1] for corners in action_values()["spectrum"]["corners"]]
    if tc not in periods:
        raise Fault(f"P100-1 has no spectrum for a corner period of {tc:g} s", one_of(periods))
    return tc


class SiteEntry(Entry):
    """ag, tc, snow and wind, where left out, come from the project's locality."""

    ag: Annotated[float, quantity(0.05, 0.6, "g")] | None = None
    tc: Annotated[float, quantity(0.1, 5, "s"), AfterValidator(_corner_period)] | None = None
    snow: Annotated[float, quantity(0, 15, "kN/m²")] | None = None
    wind: Annotated[float, quantity(0, 3, "kN/m²")] | None = None
    terrain: Annotated[str, choice("terrain category", ("0", *_CLASSES), _NUMERALS)] = "III"
    importance: Annotated[str, choice("importance class", _CLASSES, _NUMERALS)] = "III"

    @property
    def left_out(self) -> tuple[str, ...]:
        return tuple(name for name in MAPPED if getattr(self, name) is None)

    def known_at(self, project: ProjectEntry | None, needed: Sequence[str]) -> Self:
        """Raises Fault if a value is neither given nor in the table of localities."""
        lacking = [name for name in self.left_out if name in needed]
        if not project or not lacking or find_locality(project.locality):
            return self
        missing = f"{', '.join(lacking)} {'is' if len(lacking) == 1 else 'are'} left out"
        names = f"{', '.join(needed[:-1])} and {needed[-1]}"
        fix = f"Give {names} under [site], from the maps of P100-1, CR 1-1-3 and CR 1-1-4"
        if not project.locality:
            raise Fault(f"{missing}, and there is no project.locality", f"{fix}, or name a county seat")
        if near := [f"{quoted(town.name)} ({town.county})" for town in near_localities(project.locality)]:
            fix += f". Or did you mean {' or '.join(near)}?"
        raise Fault(f"{missing}, and {quoted(project.locality)} is not in the table of county seats", fix)

    def values_at(self, project: ProjectEntry) -> Site:
        """Its own values, and its locality's for those left out. One that nothing needs may be 0."""
        known = find_locality(project.locality)
        ag, tc, snow, wind = (getattr(known if name in self.left_out else self, name, 0.0) for name in MAPPED)
        locality = known.name if known else project.locality
        return Site(ag, tc, snow, wind, self.terrain, self.importance, locality, self.left_out)


class Loads(Entry):
    """On the floors. Left out, `imposed` follows from the use and `partitions` from their build-up."""

    use: Annotated[str, choice("category of use", USES)] = "B"
    imposed: Annotated[float, quantity(0.5, 30, "kN/m²")] = Field(default_factory=float)
    partitions: Annotated[float, quantity(0, 10, "kN/m²")] = Field(default_factory=float)

    @property
    def defaulted(self) -> tuple[str, ...]:
        return tuple(name for name in Loads.model_fields if name not in self.model_fields_set)

    def with_usual(self, plan: Storeyed | None, buildups: Buildups | None) -> "Loads":
        imposed = usual_imposed(self.use) if "imposed" in self.defaulted else self.imposed
        partitions = _usual_partitions(plan, buildups) if "partitions" in self.defaulted else self.partitions
        given = set(self.model_fields_set)
        return Loads.model_construct(given, use=self.use, imposed=imposed, partitions=partitions)


def _usual_partitions(plan: Storeyed | None, buildups: Buildups | None) -> float:
    # The lowest storey's partitions stand on the ground.
    if not (plan and buildups and buildups.partition.load and plan.storeys[1:]):
        return action_values()["partitions"]["usual"]
    wall, height = buildups.partition.load, max(plan.storeys[1:])
    if (allowance := partition_allowance(wall, height)) is None:
        raise Fault(
            f"the partitions weigh {wall * height / 1000:.1f} kN/m, too much for the usual allowance",
            'Give "partitions": their whole weight on a floor, divided by its area, in kN/m²',
        )
    return allowance


def needing(*names: str) -> AfterValidator:
    """For a `site`, read after its file's `project`."""
    return AfterValidator(lambda site, info: site.known_at(info.data.get("project"), names))


def _with_usual(loads: Loads, info: ValidationInfo) -> Loads:
    return loads.with_usual(info.data.get("plan"), info.data.get("buildups"))


FloorLoads = Annotated[Loads, AfterValidator(_with_usual)]  # read after its file's `plan` and `buildups`
