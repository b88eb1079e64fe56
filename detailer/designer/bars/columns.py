"""Upright bars and ties for columns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from detailer.codes import en1992, p100, shear
from detailer.designer.bars.nominal import tie_legs
from detailer.designer.bars.task import Chosen, Shortfall, Task
from detailer.inputs.design import ColumnEntry
from detailer.model.bars import Bars, Spaced
from detailer.model.building import Model
from detailer.model.members import Column, Lift
from detailer.model.shape import bar_area
from detailer.resistance.columns import LoadedLift, loaded_lift
from detailer.resistance.setting import Setting

_DIAMETERS = (16, 18, 20, 22, 25)
_CLOSEST_BARS = 125  # mm between centres, so that beam bars can pass
_MOST_STEEL = 0.025  # over this, laps and joints choke
_TIES = tuple(
    Spaced(*own) for own in ((8, 100), (10, 100), (12, 100), (12, 90), (14, 100), (14, 90), (14, 80))
)
_ROUND_TIES = Spaced(16, 90), Spaced(16, 80)  # a large circle has no inner ties to help its hoops
_SPACINGS = (200, 175, 150, 125, 100, 90, 80)
_NO_TIES_AT_ROOF, _NO_TIES_AT_FLOOR = 250, 60  # mm of a joint's depth


@dataclass(frozen=True, eq=False)
class _Entry:
    task: Task
    setting: Setting
    lifts: list[tuple[Column, int]]

    @property
    def column(self) -> Column:
        return self.lifts[0][0]

    @property
    def lift(self) -> Lift:
        return self.column.lifts[self.lifts[0][1]]

    @property
    def given(self) -> ColumnEntry:
        entry = self.task.design.entries[self.lift.source]
        assert isinstance(entry, ColumnEntry)
        return entry

    @cached_property
    def loaded(self) -> list[LoadedLift]:
        return [own for at in self.lifts if (own := loaded_lift(*at, self.setting, self.task.steel))]

    @cached_property
    def longest(self) -> list[tuple[Column, int]]:
        """Its lifts share their forces, so those that buckle most easily along each axis set the bars."""
        if not any(own.slender for own in self.loaded):
            return self.lifts[:1]
        lengths = [[strut.length for strut in own.slender.struts] for own in self.loaded if own.slender]
        return [self.lifts[index] for index in sorted(set(np.round(lengths).argmax(axis=0).tolist()))]

    @cached_property
    def strengths(self) -> list[float]:
        """For a sway along each axis: half of what the joints at its foot and in it ask of columns."""
        below = [own for lift in self.loaded if (own := lift.neighbour(-1))]
        joints = [(own, j) for own in self.loaded for j in own.lift.joints] + [
            (own, j) for own in below for j in own.lift.joints[-1:]
        ]
        return [
            max((own.strong_column_demand(joint, axis) / 2 for own, joint in joints), default=0)
            for axis in (0, 1)
        ]

    @cached_property
    def joint_hoops(self) -> list[float]:
        """Asw/s along each axis."""
        needs = [0.0, 0.0]
        for own in self.loaded:
            for joint in own.lift.joints:
                bare = _NO_TIES_AT_ROOF if joint.top == own.column.lifts[-1].top else _NO_TIES_AT_FLOOR
                needs = [
                    max(needs[k], own.joint_hoop_area(joint, k) / max(joint.top - joint.bottom - bare, 100))
                    for k in (0, 1)
                ]
        return needs

    @cached_property
    def uprights(self) -> float:
        return max(
            (p.demand for own in self.loaded for p in own.joint_proofs() if p.rule == "joint.upright_steel"),
            default=0,
        )

    def counts(self) -> Iterator[int]:
        """From the fewest that P100-1 lets ties hold, to the most that leave the beams' bars their lanes."""
        lift = self.lift
        cores = np.array([lift.b, lift.h]) - 2 * self.column.cover - 35
        held = self.task.rules["held_bar_spacing"]
        if lift.circular:
            fewest = 4 * max(2, math.ceil(math.pi * cores[0] / held / 4))
            yield from range(fewest, max(fewest, int(math.pi * cores[0] / _CLOSEST_BARS)) + 1, 4)
            return
        gaps = np.maximum(np.ceil(cores / held), 2)
        yield int(2 * gaps.sum())
        while (cores / (gaps := gaps + 1)).min() >= _CLOSEST_BARS:
            yield int(2 * gaps.sum())

    def suffices(self, bars: Bars) -> bool:
        lift, rules = replace(self.lift, bars=bars), self.task.rules
        margin = self.task.margin(self.lift.source)
        section = self.task.steel.section_of(self.column, lift)
        asked = self.given.areas.bars if self.given.areas else 0
        if bars.area < max(asked, rules["column_steel_ratio"] * section.gross):
            return False
        if not lift.forces:
            return True
        trials = [
            LoadedLift(
                replace(
                    column,
                    lifts=(*column.lifts[:n], replace(column.lifts[n], bars=bars), *column.lifts[n + 1 :]),
                ),
                n,
                lift.forces,
                self.setting,
                self.task.steel,
            )
            for column, n in self.longest
        ]
        between = min(
            bars.area - 2 * tie_legs(section, axis) * bar_area(bars.diameters[0]) for axis in (0, 1)
        )
        return (
            all(margin * proof.utilisation <= 1 for own in trials for proof in own.bending_proofs())
            and all(trials[0].hinges[axis, 0] >= margin * self.strengths[axis] for axis in (0, 1))
            and between >= margin * self.uprights
        )

    def thinnest(self, count: int) -> int | None:
        """Thin bars would need ties under 100 mm apart, which do not pass between the beams' bars."""
        rules, gross = self.task.rules, self.lift.plan.area
        usable = (
            d
            for d in _DIAMETERS
            if d * rules["column_base_hoop_bars"] >= 100 and count * bar_area(d) <= _MOST_STEEL * gross
        )
        return next((d for d in usable if self.suffices(Bars((d,) * count))), None)

    def ties(self) -> dict[str, str]:
        lift, rules, margin = self.lift, self.task.rules, self.task.margin(self.lift.source)
        section, at_base = (
            self.task.steel.section_of(self.column, lift),
            any(number == 0 for _, number in self.lifts),
        )
        legs, sides = np.array([tie_legs(section, axis) for axis in (0, 1)]), np.array([lift.b, lift.h])
        shears = [max((own.design_shear(axis) for own in self.loaded), default=0) for axis in (0, 1)]
        usual = np.array(
            [1000 * margin * shears[k] / shear.link_resistance(1, section.depth(k), 1, rules) for k in (0, 1)]
        )
        usual = usual.clip(min=self.given.areas.ties / 1000 if self.given.areas else 0)
        prefix, cores = "base_" if at_base else "", sides - 2 * self.column.cover - 25
        close = np.max(
            [usual, margin * np.array(self.joint_hoops), rules[f"{prefix}hoop_ratio"] * sides[::-1]], axis=0
        )
        thinnest, thickest = min(lift.bars.diameters), max(lift.bars.diameters)
        limit = 5 * math.floor(p100.column_hoop_spacing_limit(cores.min(), thinnest, rules, base=at_base) / 5)

        def suits(ties: Spaced) -> bool:
            area = legs * ties.area_per_metre / 1000
            confined = (
                p100.confinement(float(area @ cores), float(cores.prod()), rules)
                >= rules[f"{prefix}confinement"]
            )
            return (
                confined
                and bool((area >= close).all())
                and ties.diameter >= en1992.least_tie(thickest, rules)
            )

        listed = (*_TIES, *_ROUND_TIES) if lift.circular else _TIES
        options = [Spaced(own.diameter, min(own.spacing, limit)) for own in listed]
        if not (critical := next(filter(suits, options), None)):
            remedy = "beam_depth" if max(self.joint_hoops) >= usual.max() else "column"
            member = (
                self.loaded[0].lift.joints[-1].beams[0]
                if remedy == "beam_depth" and self.loaded
                else self.column.key
            )
            self.task.shortfalls.append(
                Shortfall(
                    member,
                    "beam_depth" if remedy == "beam_depth" else "column",
                    "no ties are enough for the columns and their joints",
                )
            )
            critical = options[-1]
        by_shear = (legs * bar_area(critical.diameter) / usual.clip(min=1e-9)).min()
        widest = min(en1992.tie_spacing_limit(thinnest, sides.min(), rules), by_shear)
        other = max(next((own for own in _SPACINGS if own <= widest), 0), critical.spacing)
        return {"critical": str(critical), "other": str(Spaced(critical.diameter, other))}


def _open_entries(task: Task, model: Model, key: str) -> dict[str, _Entry]:
    lifts: dict[str, list[tuple[Column, int]]] = {}
    entries, setting = task.design.entries, task.setting(model)
    for column in model.all(Column):
        for number, lift in enumerate(column.lifts):
            if key in entries[lift.source].open_keys:
                lifts.setdefault(lift.source, []).append((column, number))
    return {source: _Entry(task, setting, own) for source, own in lifts.items()}


def _stacks(entries: list[_Entry]) -> list[list[_Entry]]:
    """Entries of one section that stand on each other, upwards. They keep one pattern of bars."""
    stacks: list[list[_Entry]] = []
    for entry in entries:
        columns = {column for column, _ in entry.lifts}
        joined = [
            stack
            for stack in stacks
            if stack[0].given.section == entry.given.section
            and any(c in columns for own in stack for c, _ in own.lifts)
        ]
        stacks = [stack for stack in stacks if stack not in joined] + [
            [*(own for s in joined for own in s), entry]
        ]
    return [sorted(stack, key=lambda own: own.lift.bottom) for stack in stacks]


def choose_column_bars(task: Task, model: Model) -> Chosen:
    chosen: Chosen = {}
    for stack in _stacks(list(_open_entries(task, model, "bars").values())):
        for count in stack[0].counts():
            if all(found := [entry.thinnest(count) for entry in stack]):
                break
        else:
            task.shortfalls.append(
                Shortfall(
                    stack[0].column.key, "column", "no bars that can be threaded are enough for the columns"
                )
            )
        diameters = [own or _DIAMETERS[-1] for own in found]
        for number, entry in enumerate(stack):
            chosen[entry.lift.source] = {"bars": f"{count}Ø{max(diameters[number:])}"}
    return chosen


def choose_ties(task: Task, model: Model) -> Chosen:
    return {source: {"ties": entry.ties()} for source, entry in _open_entries(task, model, "ties").items()}
