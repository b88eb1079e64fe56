"""Slabs and stairs, by the metre."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from detailer.codes import bending, service, shear
from detailer.codes.rules import Rules
from detailer.model.bars import Spaced
from detailer.model.members import Panel, Slab, Stair
from detailer.resistance.proof import Layer, Proof, worst, worst_of_each
from detailer.resistance.setting import Setting
from detailer.resistance.steel import Steel
from detailer.resistance.stresses import service_stresses

ACROSS_BEAM = 700  # mm beyond a panel's edge, where the next one is looked for
BEARING = 250  # mm that a span is longer than its clear length


@dataclass(frozen=True)
class Strip:
    """One metre of one layer of bars."""

    kind: str
    member: str
    part: int
    place: str
    bars: Spaced
    depth: float
    thickness: float
    moment: float  # kNm
    rules: Rules
    layer: Layer | None = None

    @property
    def resistance(self) -> float:
        return bending.resistance(self.bars.area_per_metre, 1000, self.depth, self.rules) / 1e6

    def proof(self, rule: str, demand: float, capacity: float, **more: float) -> Proof:
        figures = {"as, mm²/m": self.bars.area_per_metre, "d, mm": self.depth} | more
        name = f"{self.kind}.{rule}"
        return Proof(name, self.member, self.place, demand, capacity, figures, self.part, layer=self.layer)

    def in_bending(self) -> Proof:
        return self.proof("bending", self.moment, self.resistance)

    def in_shear(self, force: float) -> Proof:
        return self.proof(
            "shear",
            force,
            shear.concrete_resistance(1000, self.depth, self.bars.area_per_metre, self.rules) / 1000,
        )

    def cracked(self, share: float) -> Proof:
        """Nothing opens if the characteristic load has never cracked it (EN 1992-1-1 7.1(2))."""
        moment, bars, size = share * self.moment * 1e6, self.bars, (1000, self.thickness)
        most = service.characteristic(self.moment * 1e6, moment, self.rules)
        opens = most > self.rules.concrete.fctm * 1000 * self.thickness**2 / 6
        width = service.crack_width(
            moment, bars.area_per_metre, bars.diameter, bars.spacing, size, self.depth, self.rules
        )
        return self.proof("crack_width", width * opens, service.crack_limit(self.rules))

    def in_service(self, share: float) -> Iterator[Proof]:
        yield self.cracked(share)
        section = self.bars.area_per_metre, 1000, self.depth
        for rule, stress, limit, moment in service_stresses(
            self.moment, share * self.moment, *section, self.rules
        ):
            yield replace(self.proof(rule, stress, limit, **moment), rule=rule)

    def deflected(self, span: float, system: float) -> Proof:
        used = min(self.moment / self.resistance, 1)
        ratio = used * self.bars.area_per_metre / (1000 * self.depth)
        return self.proof(
            "deflection",
            span / self.depth,
            service.span_depth_limit(span, system, ratio, used, self.rules),
            K=system,
        )


def panel_proofs(slab: Slab, index: int, setting: Setting, steel: Steel) -> Iterator[Proof]:
    panel = slab.panels[index]
    yield from _proofs(slab, index, panel, panel, setting, steel)
    for patch in panel.patches:
        yield from _proofs(slab, index, panel, patch, setting, steel)


def _proofs(
    slab: Slab, index: int, whole: Panel, panel: Panel, setting: Setting, steel: Steel
) -> Iterator[Proof]:
    """Of a `whole` panel, or of a zone in a flat one."""
    rules = setting.model.rules
    if not (forces := panel.forces):
        return
    x, y = panel.plan.representative_point().coords[0]
    place = f"panel around ({x:.0f}, {y:.0f})"
    moments = {"bottom": forces.bottom, "top": forces.top, "edge": (forces.edge,) * 2}
    strips = {
        (face, axis): Strip(
            "slab",
            slab.key,
            index,
            f"{place}, {face} along {'xy'[axis]}",
            steel.slab_bars(slab, panel, face, axis)[0],
            steel.slab_bars(slab, whole, face, axis)[1],
            slab.thickness,
            pair[axis],
            rules,
            (face, axis),
        )
        for face, pair in moments.items()
        for axis in (0, 1)
    }
    for face in moments:
        yield from worst([strips[face, axis].in_bending() for axis in (0, 1)])
    if not whole.heads:
        plain, figures = bending.plain_resistance(slab.thickness, rules) / 1000, {"h, mm": slab.thickness}
        yield Proof("slab.beyond_top", slab.key, place, forces.beyond_top, plain, figures, index)
    if forces.shear is not None:
        yield from worst([strip.in_shear(forces.shear) for strip in strips.values()])
    if forces.service_share is not None:
        yield from worst_of_each(
            [own for strip in strips.values() for own in strip.in_service(forces.service_share)]
        )
    axis, span, system = _spanning(slab, index, setting)
    yield strips["top" if system == service.CANTILEVER_FACTOR else "bottom", axis].deflected(span, system)


def _spanning(slab: Slab, index: int, setting: Setting) -> tuple[int, float, float]:
    """The axis of a panel's short span, its span, and K."""
    plan, heads = slab.panels[index].plan, slab.panels[index].heads
    if heads:  # a flat slab sags by its longer span
        span, axis = max((max(head.spans[axis]), axis) for head in heads for axis in (0, 1))
        return axis, span or 1.0, service.FLAT_FACTOR
    low, high = np.reshape(plan.bounds, (2, 2))
    beams = setting.once(_beam_tree, slab.top, setting)
    panels, ways = setting.once(_panel_tree, slab), []
    for axis, step in enumerate(np.eye(2)):
        line = shapely.LineString([(low + high) / 2 + sense * 1e5 * step for sense in (-1, 1)])
        ends = shapely.get_coordinates(plan.convex_hull.intersection(line))
        ends = ends[np.argsort(ends[:, axis])][[0, -1]]
        outward, clear = np.outer([-1, 1], step), float(np.ptp(ends[:, axis]))
        held = sum(len(beams.query(end, "dwithin", 5)) > 0 for end in map(shapely.Point, ends))
        beyond = [
            len(panels.query(at, "within")) > 0 for at in map(shapely.Point, ends + ACROSS_BEAM * outward)
        ]
        system = service.SYSTEM_FACTORS[int(sum(beyond))] if held == 2 else service.CANTILEVER_FACTOR
        ways.append((not held, clear if held == 2 else 1e9 + clear, axis, clear + held * BEARING / 2, system))
    return min(ways)[2:]


def _beam_tree(top: float, setting: Setting) -> shapely.STRtree:
    return shapely.STRtree([beam.plan for beam in setting.beams_at(top)])


def _panel_tree(slab: Slab) -> shapely.STRtree:
    return shapely.STRtree([panel.plan for panel in slab.panels])


def stair_span(stair: Stair) -> float:
    """In plan: a slope adds no more to the sag than to the length that the sag is measured against."""
    return stair.length + BEARING


def stair_proofs(stair: Stair, setting: Setting, steel: Steel) -> Iterator[Proof]:
    if not (forces := stair.forces):
        return
    bottom, top = (
        Strip(
            "stair",
            stair.key,
            0,
            f"{name} bars",
            *steel.stair_bars(stair, name == "top"),
            stair.waist,
            moment,
            setting.model.rules,
            (name, 0),
        )
        for name, moment in (("bottom", forces.sagging), ("top", forces.hogging))
    )
    yield from (bottom.in_bending(), top.in_bending())
    # Either face is in tension at a support, as its beam holds the flight or lets it turn.
    yield from worst(
        [strip.in_shear(forces.shear) for strip in (bottom, top) if strip is bottom or strip.moment]
    )
    if forces.service_share is not None:
        yield from worst_of_each(
            [own for strip in (bottom, top) for own in strip.in_service(forces.service_share)]
        )
    yield bottom.deflected(stair_span(stair), service.SYSTEM_FACTORS[0])
