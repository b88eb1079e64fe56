"""The state of the job while steel is placed."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from detailer.codes import en1992
from detailer.codes.rules import Rules
from detailer.layout.threading.obstacles import Obstacles
from detailer.layout.threading.spacing import Spread
from detailer.model.bars import BarSet, Note, Role, Zone
from detailer.model.building import Finding
from detailer.model.geometry import Array, to_world
from detailer.model.members import Member
from detailer.model.shape import Shape, shape_through


@dataclass(frozen=True, eq=False)
class Bar:
    """One bent bar in a trial position."""

    shape: Shape
    placement: Array

    @property
    def points(self) -> Array:
        return to_world(self.placement, self.shape.points)

    def moved(self, by: ArrayLike) -> "Bar":
        placement = self.placement.copy()
        placement[:3, 3] += np.asarray(by, float)
        return Bar(self.shape, placement)

    def within(self, frame: Array) -> "Bar":
        """This bar, whose coordinates were local to `frame`, in the world."""
        return Bar(self.shape, frame @ self.placement)


def bent(corners: ArrayLike, diameter: int, rules: Rules) -> Bar:
    """The bar through `corners`, bent on the least mandrel."""
    return Bar(*shape_through(corners, rules.steel.name, diameter, en1992.mandrel(diameter, rules)))


@dataclass
class Site:
    rules: Rules
    storeys: int = 1  # of the building
    steel: Obstacles = field(default_factory=Obstacles)
    findings: list[Finding] = field(default_factory=list)
    groups: int = 0  # how many numbers have been given to runs of stepped bars
    solved: dict[Hashable, Any] = field(default_factory=dict)  # joints alike are threaded once
    visiting: dict[str, list[Bar]] = field(default_factory=dict)  # others' bars that run along a beam
    newly_fixed: list[tuple[str, BarSet]] = field(default_factory=list)  # by member key
    _sets: dict[str, list[BarSet]] = field(default_factory=lambda: defaultdict(list))

    def part(self, steel: Obstacles, members: Iterable[Member] = ()) -> "Site":
        """A site of its own with some of this one's steel, and the sets of `members`."""
        sets = defaultdict(list, {own.key: list(self._sets[own.key]) for own in members})
        return Site(self.rules, self.storeys, steel, _sets=sets)

    def new_group(self) -> int:
        self.groups += 1
        return self.groups

    def copy(self) -> "Site":
        sets = defaultdict(list, {key: list(own) for key, own in self._sets.items()})
        findings, fixed = list(self.findings), list(self.newly_fixed)
        return replace(self, steel=self.steel.copy(), findings=findings, newly_fixed=fixed, _sets=sets)

    def fix(
        self,
        member: Member,
        bars: list[Bar],
        role: Role,
        *,
        spacing: float | None = None,
        zone: Zone | None = None,
        part: int = 0,
        group: int | None = None,
        notes: tuple[Note, ...] = (),
    ) -> None:
        """Puts bars in place for good, as one set for each shape among them."""
        by_shape = defaultdict(list)
        for bar in bars:
            by_shape[bar.shape].append(bar.placement)
        for shape, placements in by_shape.items():
            own = BarSet(shape, np.array(placements), role, spacing, zone, part, group, notes)
            self.fix_set(member.key, own)

    def fix_set(self, key: str, bars: BarSet) -> None:
        self._sets[key].append(bars)
        self.newly_fixed.append((key, bars))
        self.steel.add(bars.points, bars.shape.diameter, key)

    def sets_of(self, member: Member) -> tuple[BarSet, ...]:
        """Its sets, with counted bars that were fixed one by one gathered again."""
        gathered: dict[object, BarSet] = {}
        for index, bars in enumerate(self._sets[member.key]):
            key = (
                index
                if bars.spacing
                else (bars.shape, bars.role, bars.part, bars.group, bars.notes, _reach(member, bars))
            )
            if known := gathered.get(key):
                bars = replace(known, placements=np.concatenate([known.placements, bars.placements]))
            gathered[key] = bars
        return tuple(gathered.values())

    def long_bars(self, beam: Member) -> Obstacles:
        """A beam's bars without its stirrups: what a bar from the side cannot dodge sideways."""
        bars = Obstacles()
        for own in self._sets[beam.key]:
            if own.role in (Role.TOP, Role.BOTTOM, Role.SIDE, Role.CARRIER):
                bars.add(own.points, own.shape.diameter)
        for bar in self.visiting.get(beam.key, ()):
            bars.add(bar.points, bar.shape.diameter)
        return bars

    def report(
        self,
        member: Member,
        rule: str,
        place: str,
        message: str,
        severity: Literal["error", "warning", "unchecked"] = "error",
    ) -> None:
        finding = Finding(severity, f"layout.{rule}", member.key, f"{place}: {message}", place=place)
        if finding not in self.findings:
            self.findings.append(finding)

    def report_gap(self, member: Member, run: Spread, what: str, place: str, advice: str) -> None:
        if not run.fits:
            self.report(
                member,
                "spacing",
                place,
                f"other bars leave no room for {what} over {run.widest:.0f} mm, where {run.limit:.0f} mm is "
                f"the most allowed. {advice}.",
            )


def figures(*values: ArrayLike) -> tuple[float, ...]:
    """For a key in `Site.solved`."""
    return tuple(np.round(np.concatenate([np.ravel(own) for own in values]) + 1.3e-4, 2).tolist())


def _reach(member: Member, bars: BarSet) -> tuple[float, ...]:
    """Where the bars start and end along a beam or up a column: bars elsewhere are another set."""
    axis = member.frame[:3, 2 if member.kind.endswith("column") else 0]
    stations = bars.corners[0] @ axis
    return round(stations.min()), round(stations.max())
