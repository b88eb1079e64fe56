"""Top and bottom bars for beams, and their stirrups."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from detailer.codes import bending, en1992, p100, service, shear
from detailer.designer.bars.alike import unlike_spans
from detailer.designer.bars.nominal import face_bars, in_one_layer
from detailer.designer.bars.task import Chosen, Shortfall, Task
from detailer.inputs.design import BeamBars
from detailer.layout.beams.runs import Face
from detailer.model.bars import Bars, Spaced
from detailer.model.building import Model
from detailer.model.forces import read_at
from detailer.model.members import Beam, Column
from detailer.model.shape import bar_area
from detailer.resistance.beams import PLACES, LoadedSpan, loaded_spans
from detailer.resistance.proof import Remedy
from detailer.resistance.setting import BeamEnd, Setting, side_along

_DIAMETERS = (14, 16, 18, 20, 22, 25)
_IN_SECOND_LAYER = 2  # more bars than this there choke a joint
_CAGE_WIDTH = 10  # diameters at least, or the laps leave no room for hoops
_HOOK_ROOM = {"DCM": 24, "DCH": 30}  # diameters in an end column's side, for the hooks of both beams
_BAR_COST, _LAYER_COST, _NEW_DIAMETER_COST = 25, 80, 1.05  # as mm² of steel, and as a factor
_THICK_COST = 0.02  # for each mm over Ø16: wide bends and long anchorages crowd a joint
_LINK_MARGIN = 1.05  # the hinges, and so the shear, grow with where the bars come to lie
_HARDENING = 1.04  # less than the checker allows, for the same reason
_SPACINGS = (200, 175, 150, 125, 100, 90, 80, 75)
_STIRRUPS = ((8, 2), (10, 2), (12, 2), (12, 3), (12, 4))  # diameter and legs


@dataclass(frozen=True)
class _Need:
    """Of one support's top bars, or one span's bottom bars."""

    top: bool
    moment: float = 0  # kNm
    lasting: float = 0
    area: float = 0
    flange: tuple[float, float] = (0, 0)


@dataclass(frozen=True, order=True)
class _Option:
    """A choice of diameters. Its faults come worst first, so that the least option is the best."""

    short: bool  # two full layers are not enough
    too_thick: bool  # for bond in a joint
    lapless: bool  # their laps would reach into a critical region
    cramped: bool  # for hooks in an end column
    crowded: bool
    cost: int
    top: list[str]
    bottom: list[str]
    diameters: tuple[int, int]


@dataclass(frozen=True, eq=False)
class _Entry:
    """The beams of one entry, which have as many spans each."""

    task: Task
    setting: Setting
    beams: list[Beam]

    @property
    def beam(self) -> Beam:
        return self.beams[0]

    @property
    def given(self) -> BeamBars:
        entry = self.task.design.entries[self.beam.source]
        assert isinstance(entry, BeamBars)
        return entry

    @cached_property
    def loaded(self) -> list[LoadedSpan]:
        return [span for beam in self.beams for span in loaded_spans(beam, self.setting, self.task.steel)]

    @cached_property
    def shapes(self) -> list[LoadedSpan]:
        return unlike_spans(self.loaded, hinged=False)

    def area(self, key: str, index: int) -> float:
        areas = getattr(self.given.areas, key, [0])
        return areas[index % len(areas)]

    def need(self, top: bool, index: int) -> _Need:
        halves = ((index - 1, PLACES >= 0.5), (index, PLACES <= 0.5)) if top else ((index, PLACES >= 0),)
        parts = [(own, half) for number, half in halves for own in self.shapes if own.index == number]
        lasting = (
            read_at(own.forces.gravity_moment or (0,), PLACES[half]) * (-1 if top else 1)
            for own, half in parts
        )
        return _Need(
            top,
            self.task.margin(self.beam.source)
            * max((own.moments(top)[half].max() for own, half in parts), default=0),
            max([0, *map(np.max, lasting)]),
            self.area("top" if top else "bottom", index),
            min((self.setting.flange(own.beam, own.index) for own, _ in parts if not top), default=(0, 0)),
        )

    def count(self, need: _Need, diameter: int) -> int:
        beam, rules = self.beam, self.task.rules
        ratio = (p100 if beam.seismic else en1992).least_tension_ratio(rules)
        most = 2 * in_one_layer(beam, diameter)
        for count in range(2, most):
            own, apart = (
                face_bars(beam, Bars((diameter,) * count), need.top),
                (beam.b - 2 * beam.cover) / (count - 1),
            )
            crack = service.crack_width(
                need.lasting * 1e6, own.area, diameter, apart, (beam.b, beam.h), own.depth, rules
            )
            strong = bending.resistance(own.area, beam.b, own.depth, rules, need.flange) >= need.moment * 1e6
            if (
                strong
                and own.area >= max(need.area, ratio * beam.b * own.greatest_depth)
                and crack <= service.crack_limit(rules)
            ):
                return count
        return most

    @cached_property
    def joints(self) -> list[set[tuple[float, float]]]:
        """At each support: the side of each column along the beam, with its least νd."""
        joints: list[set[tuple[float, float]]] = [
            set() for _ in range(max(len(b.supports) for b in self.beams))
        ]
        for beam in self.beams:
            for index, support in enumerate(beam.supports):
                if isinstance(column := self.setting.model.by_key.get(str(support.on)), Column):
                    lift, _ = self.setting.joint_of(column, beam.top)
                    axial = lift.forces.seismic_axial[0] if lift.forces and lift.forces.seismic_axial else 0
                    joints[index].add(
                        (
                            side_along(lift, BeamEnd(beam, 0, 0).heading),
                            1000 * axial / lift.plan.area / self.task.rules.fcd,
                        )
                    )
        return joints

    def with_compression_steel(
        self, tops: list[int], bottoms: list[int], top_bar: int, bottom_bar: int
    ) -> list[int]:
        """Half the top steel at each column, and enough to keep xu within P100-1's limit."""
        beam, rules, counts = self.beam, self.task.rules, list(bottoms)
        for span, side in np.ndindex(len(counts), 2):
            own = face_bars(beam, Bars((top_bar,) * tops[span + side]), True)
            while self.joints[span + side] and counts[span] < 2 * in_one_layer(beam, bottom_bar):
                under = face_bars(beam, Bars((bottom_bar,) * counts[span]), False)
                axis = en1992.neutral_axis(beam.b, own.area, under.area, beam.h - under.depth, rules)
                if (
                    under.area >= rules["beam_compression_share"] * own.area
                    and axis <= rules["beam_neutral_axis"] * own.depth
                ):
                    break
                counts[span] += 1
        return counts

    def too_thick(self, tops: list[int], bottoms: list[int], top_bar: int, bottom_bar: int) -> bool:
        for index, joints in enumerate(self.joints):
            for under in bottoms[max(index - 1, 0) : index + 1]:
                areas = tops[index] * top_bar**2, under * bottom_bar**2
                ratio = min(areas) / max(areas) * (0 < index < len(bottoms))
                if any(
                    max(top_bar, bottom_bar) > p100.joint_bar_limit(*joint, ratio, self.task.rules)
                    for joint in joints
                ):
                    return True
        return False

    @cached_property
    def can_lap(self) -> dict[tuple[bool, int], bool]:
        """By face and diameter."""
        unlike = {tuple(round(span.clear) for span in beam.spans): beam for beam in self.beams}.values()
        return {
            (top, diameter): all(Face(beam, top, self.task.rules).can_lap(diameter) for beam in unlike)
            for top, diameter in product((True, False), _DIAMETERS)
        }

    def option(
        self, tops: list[int], bottoms: list[int], top_bar: int, bottom_bar: int, used: set[int]
    ) -> _Option:
        bottoms = self.with_compression_steel(tops, bottoms, top_bar, bottom_bar)
        faces = [(n, top_bar) for n in tops] + [(n, bottom_bar) for n in bottoms]
        deeper = [max(n - in_one_layer(self.beam, d), 0) for n, d in faces]
        thickest = max(top_bar, bottom_bar)
        cost = sum(n * (bar_area(d) + _BAR_COST) for n, d in faces) + _LAYER_COST * sum(deeper)
        cost *= (1 + _THICK_COST * max(thickest - 16, 0)) * _NEW_DIAMETER_COST ** len(
            {top_bar, bottom_bar} - used
        )
        hooked = [deeper[index] for index in (0, len(tops) - 1, len(tops), -1)]
        ends = [side for joints in (self.joints[0], self.joints[-1]) for side, _ in joints]
        is_narrow = self.beam.b - 2 * self.beam.cover < _CAGE_WIDTH * thickest
        return _Option(
            short=any(n == 2 * in_one_layer(self.beam, d) for n, d in faces),
            too_thick=self.too_thick(tops, bottoms, top_bar, bottom_bar),
            lapless=not (self.can_lap[True, top_bar] and self.can_lap[False, bottom_bar]),
            cramped=min(ends, default=math.inf) < _HOOK_ROOM[self.task.rules.ductility] * thickest,
            crowded=max(deeper) > _IN_SECOND_LAYER or max(hooked) > (thickest <= 16) or is_narrow,
            cost=round(cost),
            top=[f"{n}Ø{top_bar}" for n in tops],
            bottom=[f"{n}Ø{bottom_bar}" for n in bottoms],
            diameters=(top_bar, bottom_bar),
        )

    def main_bars(self, used: set[int]) -> dict[str, list[str] | str]:
        needs = [[self.need(top, i) for i in range(len(self.joints) - (not top))] for top in (True, False)]
        tops, bottoms = ({d: [self.count(need, d) for need in own] for d in _DIAMETERS} for own in needs)
        best = min(self.option(tops[t], bottoms[b], t, b, used) for t, b in product(_DIAMETERS, repeat=2))
        if best.short or best.too_thick or best.cramped or best.crowded:
            larger: Remedy = "beam_width" if self.beam.h >= 1.8 * self.beam.b else "beam_depth"
            remedy: Remedy = "column" if best.too_thick or best.cramped else larger
            reason = "the beams' bars are too many or too thick for the joints"
            self.task.shortfalls.append(
                Shortfall(self.beam.key, remedy, reason, best.short or best.too_thick)
            )
        elif best.lapless:
            reason = "the laps of the beams' bars do not fit between the critical regions"
            self.task.shortfalls.append(Shortfall(self.beam.key, "beam_width", reason))
        used.update(best.diameters)
        return {"top": _one_or_each(best.top), "bottom": _one_or_each(best.bottom)}

    def link_needs(self, index: int) -> list[tuple[float, float]]:
        """Asw/s and the widest spacing: in the critical regions, and between them."""
        beam, rules = self.beam, self.task.rules
        spans = [
            replace(own, hardening=_HARDENING)
            for own in unlike_spans(o for o in self.loaded if o.index == index)
        ]
        like = next(own for own in self.beams if index < len(own.spans))
        thinnest = min(
            d for bars in (like.spans[index].bottom, *(s.top for s in like.supports)) for d in bars.diameters
        )
        close = p100.beam_hoop_spacing_limit(beam.h, thinnest, rules)
        usual = en1992.stirrup_spacing_limit(face_bars(like, like.spans[index].bottom, False).depth - 35)
        if any(own.forces.torsion for own in spans):
            usual = min(usual, shear.torsion_link_spacing(beam.b, beam.h))
        least = max(en1992.least_shear_ratio(rules) * beam.b * 1.05, self.area("stirrups", index) / 1000)
        needs = []
        for critical in (True, False):
            areas = (
                (1000 * own.link_shears / own.cots / shear.link_resistance(1, own.shear_depth, 1, rules))[
                    own.critical == critical
                ].max(initial=0)
                for own in spans
            )
            hinged = beam.seismic and (critical or any(own.span_hinge[~own.critical].any() for own in spans))
            needs.append(
                (
                    max([least, *(_LINK_MARGIN * self.task.margin(beam.source) * own for own in areas)]),
                    min(close, usual) if hinged else usual,
                )
            )
        return needs

    def stirrups(self) -> list[dict[str, str | int]] | dict[str, str | int]:
        needs = [self.link_needs(index) for index in range(len(self.joints) - 1)]
        options = [(d, legs) for d, legs in _STIRRUPS if legs * 110 <= self.beam.b or legs == 2]
        for closest, (diameter, legs) in product((100, _SPACINGS[-1]), options):
            spacings = [
                [_widest(legs * bar_area(diameter) / area, most) for area, most in own] for own in needs
            ]
            if all(legs * bar_area(diameter) / area >= closest for own in needs for area, _ in own):
                break
        else:
            self.task.shortfalls.append(
                Shortfall(self.beam.key, "beam_width", "no stirrups resist the beams' shear")
            )
        if len({len(beam.spans) for beam in self.beams}) > 1:
            spacings = [np.min(spacings, axis=0).tolist()]
        spans: list[dict[str, str | int]] = []
        for critical, other in spacings:
            first = Spaced(diameter, min(critical, other) if self.beam.seismic else other)
            spans.append({"critical": str(first), "other": str(Spaced(diameter, other))})
            spans[-1] |= {"legs": legs} if legs > 2 else {}
        return spans[0] if all(own == spans[0] for own in spans) else spans


def _widest(by_area: float, by_rule: float) -> float:
    most = min(by_area, by_rule)
    return next((own for own in _SPACINGS if own <= most), min(_SPACINGS[-1], math.floor(by_rule / 5) * 5))


def _one_or_each(values: Sequence[str]) -> list[str] | str:
    return values[0] if len(set(values)) == 1 else list(values)


def _for_all_lines(values: list[str] | str, entry: _Entry) -> list[str] | str:
    """Lines with different numbers of spans can share only one value."""
    if isinstance(values, str) or len({len(beam.spans) for beam in entry.beams}) == 1:
        return values
    return max(values, key=lambda own: int(own.split("Ø")[0]))


def choose_beam_bars(task: Task, model: Model) -> Chosen:
    setting, used, chosen = task.setting(model), set[int](), {}
    for source, beams in task.open_members(model, Beam, "top", "bottom").items():
        entry = _Entry(task, setting, beams)
        chosen[source] = {key: _for_all_lines(bars, entry) for key, bars in entry.main_bars(used).items()}
    return chosen


def choose_stirrups(task: Task, model: Model) -> Chosen:
    setting = task.setting(model)
    return {
        source: {"stirrups": _Entry(task, setting, beams).stirrups()}
        for source, beams in task.open_members(model, Beam, "stirrups").items()
    }
