"""Columns and their joints: bending both ways, and the rules of capacity design."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from detailer.codes import p100, shear
from detailer.codes.interaction import Section, Surface, surface
from detailer.model.forces import LiftForces
from detailer.model.members import Column, Joint, Lift
from detailer.resistance.beams import hinge_moment, hinge_steel
from detailer.resistance.buckling import restraints_of
from detailer.resistance.proof import Proof, severity, worst, worst_of_each
from detailer.resistance.second_order import SlenderLift
from detailer.resistance.setting import BeamEnd, Setting, axes_of
from detailer.resistance.steel import Steel

_AXES = "xy"


@dataclass(frozen=True)
class _End:
    """What bends a column between two heights."""

    bottom: float
    top: float
    beams: float  # ΣMRb
    other: float = 0  # the least MRc of the column on the joint's other side
    is_landing: bool = False


@dataclass(frozen=True, eq=False)
class LoadedLift:
    """An axis is the direction of the sway, in the lift's own plan. Moments are kNm and forces kN."""

    column: Column
    number: int
    forces: LiftForces
    setting: Setting
    steel: Steel

    @property
    def lift(self) -> Lift:
        return self.column.lifts[self.number]

    @property
    def place(self) -> str:
        return f"storey {self.lift.foot} to {self.lift.head}"

    @cached_property
    def section(self) -> Section:
        return self.steel.section(self.column, self.number)

    @cached_property
    def surface(self) -> Surface:
        return surface(self.section, self.setting.model.rules)

    @cached_property
    def axial_ratios(self) -> list[float]:
        """νd: the least and the greatest."""
        squash = self.section.gross * self.setting.model.rules.fcd / 1000
        return [axial / squash for axial in self.forces.seismic_axial or (0, 0)]

    @cached_property
    def hinges(self) -> np.ndarray:
        """[axis, (least, greatest)]: MRc over the axial forces of the seismic combination."""
        least, greatest = self.forces.seismic_axial or (0, 0)
        axials = least, least + (greatest - least) / 2, greatest
        moments = self.surface.resistances([(1000 * own, k, 1 - k) for k in (0, 1) for own in axials])
        return np.array([(min(own), max(own)) for own in (moments[:3], moments[3:])]) / 1e6

    @cached_property
    def slender(self) -> SlenderLift | None:
        """None where the forces hold their second order already."""
        if not (buckling := self.forces.buckling):
            return None
        restraints = restraints_of(self.column, self.number, self.setting)
        return SlenderLift(self.section, buckling, restraints, self.setting.model.rules)

    @cached_property
    def combinations(self) -> list[tuple[float, float, float]]:
        """N, Mx and My, with imperfections and second order."""
        given = self.forces.combinations
        return [own for first in given for own in self.slender.cases(first)] if self.slender else list(given)

    def neighbour(self, step: int) -> "LoadedLift | None":
        return loaded_lift(self.column, self.number + step, self.setting, self.steel)

    def proof(
        self, rule: str, demand: float, capacity: float, figures: dict[str, float], place: str = ""
    ) -> Proof:
        return Proof(
            rule, self.column.key, place or self.place, float(demand), float(capacity), figures, self.number
        )

    def bending_proofs(self) -> Iterator[Proof]:
        cases, steel = self.combinations, {"As, mm²": self.section.steel}
        capacities = self.surface.resistances([(1000 * axial, mx, my) for axial, mx, my in cases])
        (axial, mx, my), capacity = max(
            zip(cases, capacities, strict=True),
            key=lambda own: severity(math.hypot(*own[0][1:]), own[1] / 1e6),
        )
        figures = {"NEd, kN": axial, "Mx, kNm": mx, "My, kNm": my} | steel
        yield self.proof("column.bending", math.hypot(mx, my), capacity / 1e6, figures)
        axials = [own[0] for own in self.forces.combinations]
        pulled, squashed = np.abs(self.surface.axial_range) / 1000
        pairs = (max(axials), squashed), (-min(axials), pulled)
        yield from worst([self.proof("column.axial", max(own, 0), limit, steel) for own, limit in pairs])
        least = 100 * max(axials) / self.setting.model.rules.fyd
        yield self.proof("column.least_steel", least, self.section.steel, {"NEd, kN": max(axials)})
        if slender := self.slender:
            loads = (
                (own[0], *load) for own in self.forces.combinations for load in slender.buckling_loads(own)
            )
            yield from worst([self.proof("column.buckling", abs(n), most, own) for n, most, own in loads])

    def axial_ratio_proofs(self) -> Iterator[Proof]:
        if self.forces.seismic_axial:
            figures = {"NEd, kN": self.forces.seismic_axial[1], "Ac, cm²": self.section.gross / 100}
            yield self.proof(
                "column.axial_ratio",
                self.axial_ratios[1],
                self.setting.model.rules["column_axial_limit"],
                figures,
            )

    def beam_moments(self, joint: Joint, axis: int) -> float:
        """ΣMRb, for the worse way of swaying."""
        return self.setting.once(self._in_worse_sway, hinge_moment, joint, axis)

    def _in_worse_sway(
        self, measure: Callable[[BeamEnd, bool, Setting, Steel], float], joint: Joint, axis: int
    ) -> float:
        """The sum over the hinges that a sway opens in a joint's beams."""
        ends = self.setting.ends_along(self.column, joint, axes_of(self.lift)[axis])
        return max(
            sum(
                abs(cosine) * measure(end, sense * cosine > 0, self.setting, self.steel)
                for end, cosine in ends
            )
            for sense in (-1, 1)
        )

    def _beyond(self, joint: Joint) -> "LoadedLift | None":
        """What stands on one of its joints."""
        return self if joint.top < self.lift.top else self.neighbour(1)

    def design_shear(self, axis: int) -> float:
        """From hinges at both ends of each clear length (P100-1 eq. 5.10), and no less than the analysis.

        Where a landing makes short columns, they get no relief, up to the shear of an elastic earthquake.
        """
        forces, rules = self.forces, self.setting.model.rules
        if not forces.seismic_axial:
            return forces.shear[axis]
        factor = rules["column_overstrength" if self.number else "base_overstrength"]
        ends = self._ends(axis)
        usual = max(forces.seismic_shear[axis], self._hinge_shear(axis, ends, relieved=True))
        short = self._hinge_shear(axis, ends, relieved=False) if len(ends) > 2 else 0
        elastic = forces.elastic_shear[axis] if forces.elastic_shear else math.inf
        return max(forces.shear[axis], factor * usual, min(factor * short, elastic))

    def _hinge_shear(self, axis: int, ends: list[_End], *, relieved: bool) -> float:
        own, side = self.hinges[axis, 1], (self.lift.b, self.lift.h)[axis]

        def moment(end: _End) -> float:
            if not relieved:  # a short length takes all of a floor's beams
                return own if end.is_landing else min(own, end.beams)
            return own * min(1.0, end.beams / max(own + end.other, 1e-9))

        # Joints that overlap, or nearly do, leave a stub that is no shorter than it is deep.
        return max(
            1000 * (moment(low) + moment(high)) / max(high.bottom - low.top, side)
            for low, high in pairwise(ends)
        )

    def _ends(self, axis: int) -> list[_End]:
        """Upwards. With no beam that way it is taken as fixed, unless it ends there."""
        lift, below = self.lift, self.neighbour(-1)
        foot = _End(lift.bottom, lift.bottom, math.inf)
        head = _End(lift.top, lift.top, 0 if self.number == len(self.column.lifts) - 1 else math.inf)
        for joint in below.lift.joints[-1:] if below else ():
            if below and joint.top == lift.bottom and (beams := below.beam_moments(joint, axis)):
                foot = _End(lift.bottom, lift.bottom, beams, below.hinges[axis, 0])
        landings = []
        for joint in lift.joints:
            if beams := self.beam_moments(joint, axis):
                other = beyond.hinges[axis, 0] if (beyond := self._beyond(joint)) else 0
                end = _End(joint.bottom, joint.top, beams, other, joint.top < lift.top)
                if end.is_landing:
                    landings.append(end)
                else:
                    head = end
        return [foot, *landings, head]

    def head_stress(self) -> float:
        """The most of fyd in its bars at a roof: under its own forces, or when the beams there yield."""
        own = next(self.bending_proofs()).utilisation
        if self.forces.seismic_axial and self.lift.joints:
            factor = self.setting.model.rules["beam_overstrength"]
            beams = (factor * self.beam_moments(self.lift.joints[-1], axis) for axis in (0, 1))
            return min(max(own, *(np.fromiter(beams, float) / self.hinges[:, 0].clip(min=1e-9))), 1.0)
        return 1.0

    def shear_proofs(self) -> Iterator[Proof]:
        rules, section = self.setting.model.rules, self.section
        links, struts = [], []
        for axis in (0, 1):
            demand, depth, legs = (
                self.design_shear(axis),
                section.depth(axis),
                self.steel.ties(self.column, self.number, axis),
            )
            place, width = f"{self.place}, along {_AXES[axis]}", (section.h, section.b)[axis]
            figures = {"d, mm": depth, "MRc, kNm": self.hinges[axis, 1]}
            held = shear.link_resistance(legs.area_per_mm, depth, 1, rules) / 1000
            links.append(
                self.proof(
                    "column.shear", demand, held, figures | {"Asw/s, mm²/m": 1000 * legs.area_per_mm}, place
                )
            )
            struts.append(
                self.proof(
                    "column.struts",
                    demand,
                    shear.strut_resistance(width, depth, 1, rules) / 1000,
                    figures | {"b, mm": width},
                    place,
                )
            )
        yield from worst(links) + worst(struts)

    def strong_column_demand(self, joint: Joint, axis: int) -> float:
        """γRd·ΣMRb, or 0 at a roof, where the rule is waived (P100-1 5.2.3.3.3)."""
        if not (self._beyond(joint) and self.forces.seismic_axial):
            return 0
        return self.setting.model.rules["strong_column_factor"] * self.beam_moments(joint, axis)

    def strong_column_proofs(self) -> Iterator[Proof]:
        for joint in self.lift.joints:
            proofs = []
            for axis in (0, 1):
                if (demand := self.strong_column_demand(joint, axis)) and (beyond := self._beyond(joint)):
                    below, above = self.hinges[axis, 0], beyond.hinges[axis, 0]
                    figures = {
                        "MRc,inf, kNm": below,
                        "MRc,sup, kNm": above,
                        "γRd": self.setting.model.rules["strong_column_factor"],
                    }
                    proofs.append(
                        self.proof(
                            "joint.strong_columns", demand, below + above, figures, self._at(joint, axis)
                        )
                    )
            yield from worst(proofs)

    def _at(self, joint: Joint, axis: int) -> str:
        level = self.lift.head if joint.top == self.lift.top else f"the landing above {self.lift.foot}"
        return f"joint at {level}, along {_AXES[axis]}"

    def is_exterior(self, joint: Joint, axis: int) -> bool:
        return len(self.setting.ends_along(self.column, joint, axes_of(self.lift)[1 - axis])) <= 1

    def joint_hoop_area(self, joint: Joint, axis: int) -> float:
        """Ash in a DCH joint, for the same steel as loads its strut."""
        ends = [end for end, _ in self.setting.ends_along(self.column, joint, axes_of(self.lift)[axis])]
        if self.setting.model.rules.ductility != "DCH" or not ends:
            return 0
        tops, bottoms = (
            [hinge_steel(end, top, self.setting, self.steel) for end in ends] for top in (True, False)
        )
        area = max(tops[0] + bottoms[-1], tops[-1] + bottoms[0]) if len(ends) > 1 else bottoms[0]
        return p100.joint_hoop_area(area, self.axial_ratios[0], exterior=self.is_exterior(joint, axis))

    def joint_proofs(self) -> Iterator[Proof]:
        for joint in self.lift.joints if self.forces.seismic_axial else ():
            proofs = [own for axis in (0, 1) for own in self._joint_proofs(joint, axis)]
            yield from worst_of_each(proofs)

    def _joint_proofs(self, joint: Joint, axis: int) -> Iterator[Proof]:
        rules, section, place = self.setting.model.rules, self.section, self._at(joint, axis)
        if not (ends := self.setting.ends_along(self.column, joint, axes_of(self.lift)[axis])):
            return
        area = self._in_worse_sway(hinge_steel, joint, axis)
        beyond, factor = self._beyond(joint), rules["joint_overstrength"]
        tallest = max(own.lift.top - own.lift.bottom for own in (self, beyond) if own)
        relief = 1000 * self.beam_moments(joint, axis) / tallest if beyond else 0
        depth, breadth = (section.b, section.h)[axis], (section.h, section.b)[axis]
        width = min(breadth, min(end.beam.b for end, _ in ends) + depth / 2)
        share = (0.25 if self.is_exterior(joint, axis) else 0.30) * (math.pi / 4 if section.circular else 1)
        figures = {"ΣAs, mm²": area, "Vc, kN": relief, "k": share, "bj, mm": width, "hc, mm": depth}
        yield self.proof(
            "joint.strut",
            factor * area * rules.fyd / 1000 - relief,
            share * width * depth * rules.fcd / 1000,
            figures,
            place,
        )
        if hoops := self.joint_hoop_area(joint, axis):
            across, end = 2 * max(abs(bar[axis]) for bar in section.bars), ends[0][0]
            between = (
                sum(self.steel.face(end.beam, top, end.station).depth for top in (True, False)) - end.beam.h
            )
            upright = sum(bar[2] for bar in section.bars if abs(bar[axis]) < across / 2 - 20)
            figures = {"Ash, mm²": hoops, "hjc, mm": across, "hjw, mm": between}
            yield self.proof("joint.upright_steel", 2 / 3 * hoops * across / between, upright, figures, place)

    def proofs(self) -> list[Proof]:
        kinds = (
            self.bending_proofs,
            self.axial_ratio_proofs,
            self.shear_proofs,
            self.strong_column_proofs,
            self.joint_proofs,
        )
        return [proof for kind in kinds for proof in kind()]


def loaded_lift(column: Column, number: int, setting: Setting, steel: Steel) -> LoadedLift | None:
    """None where there is no such lift, or it has no forces."""
    forces = column.lifts[number].forces if 0 <= number < len(column.lifts) else None
    return setting.once(_loaded, column, number, setting, steel) if forces else None


def _loaded(column: Column, number: int, setting: Setting, steel: Steel) -> LoadedLift:
    forces = column.lifts[number].forces
    assert forces
    return LoadedLift(column, number, forces, setting, steel)


def loaded_lifts(column: Column, setting: Setting, steel: Steel) -> list[LoadedLift]:
    return [
        own for number in range(len(column.lifts)) if (own := loaded_lift(column, number, setting, steel))
    ]
