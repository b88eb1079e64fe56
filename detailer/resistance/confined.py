"""Lintels, and slabs in rooms of any rectilinear shape."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from detailer.codes import bending, en1992, service, shear
from detailer.codes.rules import Rules
from detailer.model.confined import Bridge, RoomForces
from detailer.model.members import Beam, Slab
from detailer.resistance.proof import Proof, worst
from detailer.resistance.setting import Setting
from detailer.resistance.slabs import ACROSS_BEAM, BEARING, Strip, panel_proofs
from detailer.resistance.steel import Steel

_AT_CORNER = 1.2  # of the largest circle in a panel: the diagonal of the square where two equal wings meet


@dataclass(frozen=True)
class Spanning:
    """A simply supported span over one opening, with its steel. N and mm."""

    bridge: Bridge
    width: float
    depth: float  # effective
    area: float  # of the bottom bars
    diameter: float
    links: float  # mm² for each mm
    rules: Rules

    @property
    def span(self) -> float:
        """EN 1992-1-1 5.3.2.2."""
        return self.bridge.clear + min(self.bridge.depth, self.rules["lintel_bearing"])

    @property
    def moment(self) -> float:
        return self.bridge.load * self.span**2 / 8

    @property
    def force(self) -> float:
        """The shear at a jamb."""
        return self.bridge.load * self.bridge.clear / 2

    @property
    def cot(self) -> float:
        return shear.flattest_strut(self.force, self.width, self.depth, self.rules)

    @property
    def anchorage(self) -> float:
        """Past a jamb, for FE = V·cot θ/2 (9.2.1.4(2))."""
        stress = min(self.force * self.cot / 2 / (self.area * self.rules.fyd), 1)
        basic = en1992.basic_anchorage(self.diameter, self.rules)
        return max(stress * basic, en1992.least_anchorage(self.diameter, self.rules))

    def proofs(self, member: str = "") -> list[Proof]:
        rules, section = self.rules, (self.width, self.depth)
        resistance = bending.resistance(self.area, *section, rules)
        used = min(self.moment / resistance, 1)
        limit = service.span_depth_limit(
            self.span, 1, used * self.area / self.width / self.depth, used, rules
        )
        pairs = {
            "bending": (self.moment / 1e6, resistance / 1e6),
            "shear": (self.force / 1e3, shear.link_resistance(self.links, self.depth, self.cot, rules) / 1e3),
            "struts": (self.force / 1e3, shear.strut_resistance(*section, self.cot, rules) / 1e3),
            "deflection": (self.span / self.depth, limit),
        }
        figures = {"q, kN/m": self.bridge.load, "l, mm": self.span, "As, mm²": self.area, "d, mm": self.depth}
        return [
            Proof(f"beam.{name}", member, self.bridge.place, *own, figures) for name, own in pairs.items()
        ]


def room_proofs(slab: Slab, index: int, setting: Setting, steel: Steel) -> list[Proof]:
    """As a frame's panel, but it sags by the longest way that any of its points has to carry its load."""
    panel, rules = slab.panels[index], setting.model.rules
    proofs = [own for own in panel_proofs(slab, index, setting, steel) if own.rule != "slab.deflection"]
    if not isinstance(panel.forces, RoomForces):
        return proofs
    x, y = panel.plan.representative_point().coords[0]
    sags = []
    for axis, span, system in dict.fromkeys(_ways(slab, index, setting.model.all(Beam))):
        face = "top" if system == service.CANTILEVER_FACTOR else "bottom"
        place, moment = (
            f"panel around ({x:.0f}, {y:.0f}), {face} along {'xy'[axis]}",
            getattr(panel.forces, face),
        )
        bars = steel.slab_bars(slab, panel, face, axis)
        strip = Strip(
            "slab", slab.key, index, place, *bars, slab.thickness, moment[axis], rules, (face, axis)
        )
        sags.append(strip.deflected(span, system))
    depth = min(steel.slab_bars(slab, panel, face, axis)[1] for face in ("top", "edge") for axis in (0, 1))
    place, bars_across = f"panel around ({x:.0f}, {y:.0f}), top {panel.distribution}", panel.distribution
    across = Strip(
        "slab", slab.key, index, place, bars_across, depth, slab.thickness, panel.forces.across, rules
    )
    return [*proofs, across.in_bending(), *worst(sags)]


def _ways(slab: Slab, index: int, beams: Sequence[Beam]) -> Iterator[tuple[int, float, float]]:
    """For each rectangle of a panel: the axis of its short span, that span, and K."""
    plan, floor = slab.panels[index].plan, shapely.union_all([own.plan for own in slab.panels])
    supports = shapely.union_all([own.plan for own in beams if own.top == slab.top])
    corners, outward = shapely.get_coordinates(plan), np.array([[-1], [1]])
    # Where two wings meet, the corner that juts in carries the slab by a shorter way than either.
    is_held_all_round = supports.buffer(1).covers(plan.boundary)
    widest = (
        _AT_CORNER * 2 * shapely.maximum_inscribed_circle(plan, 1).length if is_held_all_round else np.inf
    )
    xs, ys = ([(a + b) / 2 for a, b in pairwise(np.unique(corners[:, k]))] for k in (0, 1))
    for point in (shapely.Point(x, y) for x in xs for y in ys if shapely.contains_xy(plan, x, y)):
        ways = []
        for axis, step in enumerate(np.eye(2)):
            line = shapely.LineString(point.coords[0] + 1e6 * outward * step)
            ends = np.reshape(min(shapely.get_parts(plan & line), key=point.distance).bounds, (2, 2))
            held = int(shapely.contains_xy(supports, *(ends + outward * step).T).sum())
            beyond = int(shapely.contains_xy(floor, *(ends + ACROSS_BEAM * outward * step).T).sum())
            system = service.SYSTEM_FACTORS[beyond] if held == 2 else service.CANTILEVER_FACTOR
            clear = float(np.ptp(ends[:, axis]))
            system = system if clear <= widest else service.SYSTEM_FACTORS[0]
            span = min(clear, float(np.round(widest, -1))) + held * BEARING / 2
            ways.append((not held, span / system if held < 2 else clear, axis, span, system))
        yield min(ways)[2:]
