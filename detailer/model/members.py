"""Members: their concrete, what the design results ask of them, and the steel placed in them."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import ClassVar, Literal

from shapely import Polygon

from detailer.codes.materials import BAR_DIAMETERS
from detailer.model.bars import Bars, BarSet, Spaced
from detailer.model.forces import FlightForces, LiftForces, PanelForces, ParapetForces, SpanForces
from detailer.model.geometry import Array, Point2, Solid
from detailer.model.heads import Head

ONLY_CITED = {"only_cited": True}  # in messages on bad input: it decides no bar and no plate


@dataclass(frozen=True, eq=False, kw_only=True)
class Member:
    kind: ClassVar[str]

    key: str  # unique, and the same from build to build
    name: str  # as on the plates, such as GL2. Identical members share it
    place: str  # by axes where it can be: "2/C", or "1/A–5/A"
    level: str  # a beam's or slab's floor; the level that a column, a stair or its landing beam rises from
    source: str = field(metadata=ONLY_CITED)  # its entry in the input, such as beams[0]
    frame: Array
    cover: float  # the least asked for, to the outermost bar
    solids: tuple[Solid, ...]  # no two in the building overlap
    sets: tuple[BarSet, ...] = ()

    @property
    def volume(self) -> float:
        return sum(solid.volume for solid in self.solids)

    @property
    def steel_mass(self) -> float:
        return sum(bars.mass for bars in self.sets)


@dataclass(frozen=True)
class Links:
    """Stirrups or ties as asked for."""

    critical: Spaced
    other: Spaced


@dataclass(frozen=True)
class Joint:
    """Where beams frame into a column: from the deepest soffit to their top, in world heights."""

    bottom: float
    top: float
    beams: tuple[str, ...]  # keys; none where only a slab meets the column


@dataclass(frozen=True)
class Lift:
    """One storey of a column, from floor to floor."""

    foot: str  # level names
    head: str
    bottom: float
    top: float
    b: float  # along the lift's own x; both are the diameter if it is circular
    h: float
    circular: bool
    angle: float  # radians, from the world's x to its own
    plan: Polygon  # in the world
    joints: tuple[Joint, ...]  # upwards: a landing beam's if there is one, then the floor's
    bars: Bars
    ties: Links
    inner: Literal["diamond", "crossties"] | None
    source: str = field(metadata=ONLY_CITED)
    forces: LiftForces | None = None
    spiral: bool = False  # in place of hoops, between its joints

    @property
    def bond_factor(self) -> float:
        """Bars of a column that an earthquake pulls need half as much anchorage again (P100-1 5.7.2.2)."""
        return 1.5 if self.forces and self.forces.seismic_axial and self.forces.seismic_axial[0] < 0 else 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Column(Member):
    """A whole stack, with one solid for each lift. Its frame is the lowest lift's, at world height 0."""

    kind = "column"

    lifts: tuple[Lift, ...]

    @property
    def centre(self) -> Point2:
        return float(self.frame[0, 3]), float(self.frame[1, 3])


class Bearing(StrEnum):
    COLUMN = "column"
    BEAM = "beam"
    FREE = "free"  # a cantilever's tip


@dataclass(frozen=True)
class Support:
    """One of a beam's points. Stations are x in the beam's frame."""

    bearing: Bearing
    on: str | None  # the key of the member under it
    place: str
    station: float
    start: float  # its faces on the beam's centre line; both are the concrete's end at a free tip
    end: float
    top: Bars


@dataclass(frozen=True)
class Span:
    """The clear stretch between two supports."""

    start: float
    end: float
    bottom: Bars
    stirrups: Links
    legs: int | None  # stirrup legs, where the input fixes them
    forces: SpanForces | None = None

    @property
    def clear(self) -> float:
        return self.end - self.start


@dataclass(frozen=True)
class Carried:
    """Another beam that rests on this one, between two stations."""

    beam: str
    start: float
    end: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Beam(Member):
    """A continuous beam, slab depth included.

    Its frame has x along the centre line from the first point, y to the left and z = 0 at the top.
    """

    kind = "beam"

    b: float
    h: float
    plan: Polygon  # in the world, whole: its solids are this less the columns and deeper beams
    supports: tuple[Support, ...]
    spans: tuple[Span, ...]  # span i lies between supports i and i + 1
    carried: tuple[Carried, ...] = ()
    landing: bool = False  # carries a half landing, between floors

    @property
    def top(self) -> float:
        return float(self.frame[2, 3])

    @property
    def thickest_link(self) -> int:
        return max(
            link.diameter for span in self.spans for link in (span.stirrups.critical, span.stirrups.other)
        )

    @property
    def seismic(self) -> bool:
        """A beam with no column under it is secondary, and has no seismic detailing."""
        return any(support.bearing is Bearing.COLUMN for support in self.supports)


@dataclass(frozen=True)
class BothWays:
    """Bars both ways as asked for; x bars run along x."""

    x: Spaced
    y: Spaced

    def along(self, axis: int) -> Spaced:
        return self.y if axis else self.x


@dataclass(frozen=True)
class Panel:
    """A field of slab between beams and free edges, and what is asked of it with its zones applied."""

    plan: Polygon  # in the world, to the faces of beams and columns, with its openings as holes
    bottom: BothWays
    top: BothWays
    edge: Spaced
    distribution: Spaced
    forces: PanelForces | None = None
    zone: int | None = None  # the last of its entry's zones that holds it
    heads: tuple[Head, ...] = ()  # with any, it is a flat slab, and its top mesh is whole
    patches: tuple["Panel", ...] = ()  # a flat slab's zones, which add to its meshes

    def added_by(self, patch: "Panel", axis: int, *, top: bool) -> Spaced | None:
        """One bar in each gap of the mesh, as thin as makes up what the zone asks for."""
        own, asked = ((panel.top if top else panel.bottom).along(axis) for panel in (self, patch))
        lacking = asked.area_per_metre - own.area_per_metre
        options = [Spaced(diameter, own.spacing) for diameter in BAR_DIAMETERS if diameter >= 8]
        enough = (bars for bars in options if bars.area_per_metre >= lacking)
        return next(enough, options[-1]) if lacking > 0 else None

    @property
    def flat_span(self) -> float:
        """The longest from a column to the next support."""
        return max((span for head in self.heads for pair in head.spans for span in pair), default=0)

    @property
    def top_reach(self) -> float:
        return self.forces.top_reach if self.forces else 0.25


@dataclass(frozen=True, eq=False, kw_only=True)
class Slab(Member):
    """One solid for each panel. Its frame has the world's axes, and z = 0 at the top."""

    kind = "slab"

    thickness: float
    panels: tuple[Panel, ...]
    openings: tuple[Polygon, ...]  # the holes as cast, to the faces of beams

    @property
    def top(self) -> float:
        return float(self.frame[2, 3])


@dataclass(frozen=True, eq=False, kw_only=True)
class Stair(Member):
    """One storey of a stair. Its solids are the first flight, the second flight and the half landing.

    Its frame has its origin on the lower floor, in the middle of the well at the face of the near beam,
    with x the way the first flight climbs. The first flight lies at y < 0, the second at y > 0.
    """

    kind = "stair"

    head: str  # the level that it reaches
    risers: int  # in each flight
    riser: float
    going: float
    width: float  # of a flight
    well: float
    waist: float  # also the landing's thickness
    length: float  # from the face of the near beam to the face of the landing beam
    foot_beam: str | None  # keys; no foot beam where it rises from the foundation
    head_beam: str
    landing_beam: str
    bottom: Spaced
    top: Spaced
    distribution: Spaced
    forces: FlightForces | None = None

    @property
    def run(self) -> float:
        """From the first riser of a flight to its last."""
        return (self.risers - 1) * self.going

    @property
    def rise(self) -> float:
        """Of one flight."""
        return self.risers * self.riser


@dataclass(frozen=True)
class Corner:
    """Where a parapet runs into the next."""

    parapet: str  # its key
    turn: float  # radians, going along x: positive to the left, round the roof; negative is re-entrant


@dataclass(frozen=True, eq=False, kw_only=True)
class Parapet(Member):
    """One straight wall on a floor's beams. Its one solid is upright, and mitred at corners.

    Its frame has x along the wall's centre line from its start, y towards the floor and z = 0 at its foot.
    """

    kind = "parapet"

    thickness: float
    height: float  # above the slab
    length: float  # of the centre line
    plan: Polygon  # in the world
    beams: tuple[str, ...]  # keys of those under it
    stretches: tuple[tuple[float, float], ...] = ()  # of x, clear of columns and crossing beams
    corners: tuple[Corner | None, Corner | None]  # at its start and its end; None at a free end
    upright: Spaced  # on each face
    horizontal: Spaced
    forces: ParapetForces | None = None

    @property
    def foot(self) -> float:
        return float(self.frame[2, 3])

    @property
    def top(self) -> float:
        return self.foot + self.height
