"""Beams: bending along the shifted envelope, shear by capacity design, cracks and deflection."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from detailer.codes import bending, en1992, p100, service, shear
from detailer.model.forces import SpanForces, read_at
from detailer.model.geometry import Array
from detailer.model.members import Beam, Bearing, Span
from detailer.resistance import twisting
from detailer.resistance.proof import Proof, worst_of_each
from detailer.resistance.setting import BeamEnd, Setting
from detailer.resistance.steel import FaceBars, Steel
from detailer.resistance.stresses import service_stresses

Mask = NDArray[np.bool_]
PLACES = np.linspace(0, 1, 41)  # shares of the clear span


def hinge_steel(end: BeamEnd, top: bool, setting: Setting, steel: Steel) -> float:
    """The area that yields at a column's face. At the top, the slab's bars in the flange count too."""
    return setting.once(_hinge_steel, end, top, setting, steel)


def _hinge_steel(end: BeamEnd, top: bool, setting: Setting, steel: Steel) -> float:
    area, (x, y) = steel.yielding(end.beam, top, end.station), end.heading
    for wing, width in setting.overhangs_at(end) if top else []:
        bars = wing.panel.top.along(abs(y) > abs(x)) if setting.goes_on(end) else wing.panel.edge
        area += bars.area_per_metre * width / 1000
    return area


def hinge_moment(end: BeamEnd, top: bool, setting: Setting, steel: Steel) -> float:
    """MRb in kNm, on the high side: the lever arm is at least that between the two layers."""
    return setting.once(_hinge_moment, end, top, setting, steel)


def _hinge_moment(end: BeamEnd, top: bool, setting: Setting, steel: Steel) -> float:
    beam, rules = end.beam, setting.model.rules
    area, depth = hinge_steel(end, top, setting, steel), steel.face(beam, top, end.station).greatest_depth
    wings = [] if top else setting.overhangs_at(end)
    flange = beam.b + sum(width for _, width in wings), min((w.slab.thickness for w, _ in wings), default=0)
    between = depth + steel.face(beam, not top, end.station).greatest_depth - beam.h
    return max(bending.resistance(area, beam.b, depth, rules, flange), area * rules.fyd * between) / 1e6


@dataclass(frozen=True, eq=False)
class LoadedSpan:
    """Moments are kNm and forces kN, at each of PLACES."""

    beam: Beam
    index: int
    forces: SpanForces
    setting: Setting
    steel: Steel
    hardening: float = 1.1  # by so much a hinge at the face may grow stronger before one opens in the span

    @property
    def span(self) -> Span:
        return self.beam.spans[self.index]

    @property
    def place(self) -> str:
        first, second = self.beam.supports[self.index : self.index + 2]
        return f"span {first.place}–{second.place}"

    @cached_property
    def stations(self) -> Array:
        return np.clip(self.span.start + PLACES * self.span.clear, self.span.start + 0.5, self.span.end - 0.5)

    @cached_property
    def bars(self) -> dict[bool, list[FaceBars]]:
        return {
            top: [self.steel.face(self.beam, top, x) for x in self.stations.tolist()] for top in (True, False)
        }

    def moments(self, top: bool) -> Array:
        return self._moments[top]

    def resistances(self, top: bool) -> Array:
        return self._resistances[top]

    @cached_property
    def _moments(self) -> list[Array]:
        shift = shear.tension_shift(self.beam.h - self.beam.cover) / self.span.clear
        return [twisting.face_moments(self.beam, self.forces, top, PLACES, shift) for top in (False, True)]

    @cached_property
    def _resistances(self) -> list[Array]:
        return [self._face_resistances(top) for top in (False, True)]

    def _face_resistances(self, top: bool) -> Array:
        flange, rules = (
            (0, 0) if top else self.setting.flange(self.beam, self.index),
            self.setting.model.rules,
        )
        each = {
            own: bending.resistance(own.area, self.beam.b, own.depth, rules, flange)
            for own in set(self.bars[top])
        }
        return np.array([each[own] for own in self.bars[top]]) / 1e6

    @cached_property
    def hinges(self) -> Array:
        """[side, top]: nothing at an end that is not on a column, nor in a cantilever."""
        bearings = [own.bearing for own in self.beam.supports[self.index : self.index + 2]]
        moments = np.zeros((2, 2))
        for side, top in product((0, 1), repeat=2):
            if bearings[side] is Bearing.COLUMN and Bearing.FREE not in bearings:
                moments[side, top] = hinge_moment(
                    BeamEnd(self.beam, self.index, side), bool(top), self.setting, self.steel
                )
        return moments

    @cached_property
    def sway_shears(self) -> Array:
        """With the start hogging, and with the end hogging (P100-1 eq. 5.9, without its relief)."""
        factor = self.setting.model.rules["beam_overstrength"]
        return factor * (self.hinges[:, 1] + self.hinges[::-1, 0]) / self.span.clear * 1000

    @cached_property
    def critical(self) -> Mask:
        """Whether each place lies in a critical region."""
        reach = p100.beam_critical_length(self.beam.h, self.setting.model.rules) / self.span.clear
        first, last = (
            own.bearing is Bearing.COLUMN for own in self.beam.supports[self.index : self.index + 2]
        )
        return (first & (reach > PLACES)) | (last & (1 - reach < PLACES))

    @cached_property
    def shears(self) -> Array:
        analysed = read_at(self.forces.shear, PLACES)
        if self.forces.gravity_shear is None or not self.hinges.any():
            return analysed
        gravity = read_at(self.forces.gravity_shear, PLACES)
        # Gravity adds to one sway on each side of the place where its own shear is nil.
        adding = np.arange(len(PLACES)) <= gravity.argmin()
        first, second = self.sway_shears
        capacity = np.where(
            adding,
            np.maximum(gravity + first, second - gravity),
            np.maximum(gravity + second, first - gravity),
        )
        least = self.setting.model.rules["beam_overstrength"] * self.forces.seismic_shear * self.critical
        return np.max([analysed, capacity, least], axis=0)

    @cached_property
    def shear_depth(self) -> float:
        return min(own.depth for bars in self.bars.values() for own in bars if own.area)

    @cached_property
    def cots(self) -> Array:
        """45° in critical regions (P100-1 5.3.4.1.1(4))."""
        rules, outside = self.setting.model.rules, self.shears[~self.critical].max(initial=0)
        outside += (self.forces.torsion or 0) / twisting.strut_torsion(self.beam, self.shear_depth)
        cot = shear.flattest_strut(outside * 1000, self.beam.b, self.shear_depth, rules)
        return np.where(self.critical | self.span_hinge, 1.0, cot)

    @cached_property
    def links(self) -> Array:
        """Area for each mm, and spacing."""
        both = {own: self.steel.stirrups(self.beam, self.index, own) for own in (True, False)}
        return np.array([(both[own].area_per_mm, both[own].spacing) for own in self.critical.tolist()])

    @cached_property
    def link_shears(self) -> Array:
        """With torsion, as the shear that would ask as much of every leg."""
        return self.shears + twisting.link_shear(self.beam, self.span, self.links, self.shear_depth)

    @property
    def link_resistances(self) -> Array:
        return (
            self.links[:, 0]
            * self.cots
            * shear.link_resistance(1, self.shear_depth, 1, self.setting.model.rules)
            / 1000
        )

    @cached_property
    def span_hinge(self) -> Mask:
        """The places within a critical length of where the bottom bars would yield before those at a face."""
        near = np.zeros(len(PLACES), bool)
        if self.forces.gravity_moment is None or not self.hinges.any():
            return near
        gravity, strength = read_at(self.forces.gravity_moment, PLACES), self.resistances(False)
        free = gravity - np.interp(PLACES, (0, 1), gravity[[0, -1]])
        reach = p100.beam_critical_length(self.beam.h, self.setting.model.rules) / self.span.clear
        for ends in ((self.hinges[0, 0], -self.hinges[1, 1]), (-self.hinges[0, 1], self.hinges[1, 0])):
            excess = free + np.interp(PLACES, (0, 1), ends) - self.hardening * np.maximum(strength, max(ends))
            if excess.max() > 0:
                near |= np.abs(PLACES - PLACES[excess.argmax()]) < reach
        return near

    def proof(self, rule: str, at: int, demand: float, capacity: float, figures: dict[str, float]) -> Proof:
        along = round(float(PLACES[at] * self.span.clear))
        place = f"{self.place}, {along} mm from the first face"
        return Proof(rule, self.beam.key, place, float(demand), float(capacity), figures, self.index, along)

    def bending_proofs(self) -> Iterator[Proof]:
        for top in (True, False):
            moments, strengths = self.moments(top), self.resistances(top)
            at = int((moments / np.maximum(strengths, 1e-9)).argmax())
            own, width = (
                self.bars[top][at],
                self.beam.b if top else self.setting.flange(self.beam, self.index)[0],
            )
            figures = {f"As,{'sup' if top else 'inf'}, mm²": own.area, "b, mm": width, "d, mm": own.depth}
            figures |= twisting.figures(self.forces, PLACES[at])
            yield self.proof("beam.bending", at, moments[at], strengths[at], figures)

    def shear_proofs(self) -> Iterator[Proof]:
        beam, rules, depth = self.beam, self.setting.model.rules, self.shear_depth
        at = int((self.link_shears / np.maximum(self.link_resistances, 1e-9)).argmax())
        figures = {"Asw/s, mm²/m": 1000 * self.links[at, 0], "d, mm": depth, "cot θ": self.cots[at]}
        figures["γRd·ΣMRb/l, kN"] = self.sway_shears.max()
        yield self.proof("beam.shear", at, self.link_shears[at], self.link_resistances[at], figures)
        cots = self.cots.tolist()
        each = {cot: shear.strut_resistance(beam.b, depth, cot, rules) / 1000 for cot in set(cots)}
        struts = np.array([each[cot] for cot in cots])
        at = int((self.shears / struts).round(6).argmax())
        yield self.proof(
            "beam.struts",
            at,
            self.shears[at],
            struts[at] * (1 + 1e-6),
            {"b, mm": beam.b, "d, mm": depth, "cot θ": self.cots[at]},
        )
        yield from self._torsion_proofs(struts)
        for side, at in enumerate((0, len(PLACES) - 1)):
            if self.forces.gravity_shear is not None and self.hinges[side].any():
                gravity = self.forces.gravity_shear[-side]
                most, least = gravity + self.sway_shears[side], gravity - self.sway_shears[1 - side]
                if (ratio := max(least / most, -1)) < -0.5:
                    limit = (2 + ratio) * beam.b * depth * rules.fctd / 1000
                    yield self.proof(
                        "beam.shear_reversal",
                        at,
                        max(most, -least),
                        limit,
                        {"ζ": ratio, "b, mm": beam.b, "d, mm": depth},
                    )
        for at in np.flatnonzero(self.span_hinge & ~self.critical)[:1].tolist():
            thinnest = min(self.bars[False][at].diameters, default=0)
            limit = p100.beam_hoop_spacing_limit(beam.h, thinnest, rules)
            yield self.proof(
                "beam.span_hinge", at, self.links[at, 1], limit, {"h, mm": beam.h, "Ø, mm": thinnest}
            )

    def _torsion_proofs(self, struts: Array) -> Iterator[Proof]:
        beam, rules = self.beam, self.setting.model.rules
        if not (torsion := self.forces.torsion):
            at, least = int(self.links[:, 0].argmin()), 100 * en1992.least_shear_ratio(rules)
            yield self.proof("beam.compatibility_torsion", at, least, 100 * self.links[at, 0] / beam.b, {})
            return
        most = twisting.strut_torsion(beam, self.shear_depth) * struts
        at = int((used := torsion / most + self.shears / struts).argmax())
        figures = {"TEd, kNm": torsion, "TRd,max, kNm": most[at], "VEd, kN": self.shears[at]}
        yield self.proof("beam.torsion", at, used[at], 1, figures | {"VRd,max, kN": struts[at]})
        at, widest = int(self.links[:, 1].argmax()), shear.torsion_link_spacing(beam.b, beam.h)
        yield self.proof("beam.torsion_links", at, self.links[at, 1], widest, {})

    def axial_proofs(self) -> Iterator[Proof]:
        if (axial := self.forces.axial) is not None:
            rules = self.setting.model.rules
            ratio = 1000 * axial / (self.beam.b * self.beam.h * rules.fcd)
            yield self.proof("beam.axial_ratio", 0, ratio, rules["beam_axial_limit"], {"NEd, kN": axial})

    def service_proofs(self) -> Iterator[Proof]:
        if self.forces.gravity_moment is None:
            return
        beam, rules, moments = (
            self.beam,
            self.setting.model.rules,
            read_at(self.forces.gravity_moment, PLACES),
        )
        proofs = []
        for at in {0, int(moments.argmax()), len(PLACES) - 1}:
            own = self.bars[bool(moments[at] < 0)][at]
            if own.area:
                apart, size = (beam.b - 2 * beam.cover) / max(len(own.diameters) - 1, 1), (beam.b, beam.h)
                width = service.crack_width(
                    abs(moments[at]) * 1e6, own.area, max(own.diameters), apart, size, own.depth, rules
                )
                figures = {"Mqp, kNm": moments[at], "As, mm²": own.area, "d, mm": own.depth}
                proofs.append(self.proof("beam.crack_width", at, width, service.crack_limit(rules), figures))
                proofs += self._stress_proofs(at, float(moments[at]))
        yield from worst_of_each(proofs)

    def _stress_proofs(self, at: int, lasting: float) -> Iterator[Proof]:
        top, rules = lasting < 0, self.setting.model.rules
        own, (width, thickness) = self.bars[top][at], self.setting.flange(self.beam, self.index)
        # A T is at least as good as a rectangle whose overhangs are thinned out over the compressed depth.
        axis = service.cracked_section(0, own.area, self.beam.b, own.depth, rules)[0]
        width = self.beam.b + (not top) * (width - self.beam.b) * min(thickness / axis, 1)
        ultimate = float(read_at(self.forces.hogging if top else self.forces.sagging, PLACES[at]))
        for rule, stress, limit, moment in service_stresses(
            ultimate, abs(lasting), own.area, width, own.depth, rules
        ):
            yield self.proof(rule, at, stress, limit, moment | {"As, mm²": own.area, "d, mm": own.depth})

    def deflection_proofs(self) -> Iterator[Proof]:
        beam, rules, ends = (
            self.beam,
            self.setting.model.rules,
            self.beam.supports[self.index : self.index + 2],
        )
        cantilever = any(own.bearing is Bearing.FREE for own in ends)
        continuous = (self.index > 0) + (self.index < len(beam.spans) - 1)
        system = service.CANTILEVER_FACTOR if cantilever else service.SYSTEM_FACTORS[continuous]
        at = int(self.moments(cantilever).argmax()) if cantilever else len(PLACES) // 2
        own, length = self.bars[cantilever][at], ends[1].station - ends[0].station
        used = min(self.moments(cantilever)[at] / max(self.resistances(cantilever)[at], 1e-9), 1)
        width = beam.b if cantilever else self.setting.flange(beam, self.index)[0]
        ratio = used * own.area / (beam.b * own.depth)
        limit = service.span_depth_limit(length, system, ratio, used, rules) * (
            0.8 if width > 3 * beam.b else 1
        )
        yield self.proof(
            "beam.deflection",
            at,
            length / own.depth,
            limit,
            {"K": system, "ρ, %": 100 * ratio, "d, mm": own.depth},
        )

    def proofs(self) -> list[Proof]:
        kinds = (
            self.bending_proofs,
            self.shear_proofs,
            self.axial_proofs,
            self.service_proofs,
            self.deflection_proofs,
        )
        return [proof for kind in kinds for proof in kind()]


def loaded_spans(beam: Beam, setting: Setting, steel: Steel) -> list[LoadedSpan]:
    return [
        LoadedSpan(beam, index, span.forces, setting, steel)
        for index, span in enumerate(beam.spans)
        if span.forces
    ]
