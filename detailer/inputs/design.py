"""The design results format, detailer-design/1."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, PlainValidator

from detailer.inputs.notation import read_bars, read_spaced
from detailer.model.bars import Bars, Spaced

BarsText = Annotated[Bars, PlainValidator(read_bars)]
SpacedText = Annotated[Spaced, PlainValidator(read_spaced)]
Point = str | tuple[float, float]


class Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class ProjectEntry(Entry):
    name: str = ""
    locality: str = ""
    number: str = ""
    phase: str = ""
    client: str = ""
    firm: str = ""
    designer: str = ""
    checker: str = ""
    lead: str = ""
    date: str = ""
    revision: str = ""
    language: Literal["ro", "en"] = "ro"
    units: Literal["cm", "mm"] | None = None


class Fire(Entry):
    slab: int | None = None
    beam: int | None = None
    column: int | None = None
    stair: int | None = None


class Covers(Entry):
    slab: float | None = None
    beam: float | None = None
    column: float | None = None
    stair: float | None = None


class Structure(Entry):
    ductility: Literal["DCM", "DCH"]
    concrete: str
    steel: str = "B500C"
    exposure: str = "XC1"
    aggregate: float = 16
    fire: Fire = Fire()
    cover: Covers = Covers()
    foundation_depth: float | None = None


class Grid(Entry):
    x: dict[str, float]
    y: dict[str, float]


class ColumnSection(Entry):
    b: float | None = None
    h: float | None = None
    d: float | None = None
    rotation: float = 0


class Stirrups(Entry):
    critical: SpacedText
    other: SpacedText
    legs: int | None = None


class Ties(Entry):
    critical: SpacedText
    other: SpacedText
    inner: Literal["diamond", "crossties"] | None = None


class ColumnEntry(Entry):
    name: str = "S"
    start: str = Field(alias="from")
    to: str
    at: list[Point]
    section: ColumnSection
    rotation: float = 0
    bars: BarsText
    ties: Ties | SpacedText


class BeamSection(Entry):
    b: float
    h: float


class BeamBars(Entry):
    section: BeamSection
    top: BarsText | list[BarsText]
    bottom: BarsText | list[BarsText]
    stirrups: Stirrups | SpacedText | list[Stirrups | SpacedText]


class BeamEntry(BeamBars):
    name: str = "G"
    levels: list[str]
    lines: list[list[Point]]
    offset: float = 0


class LandingBeam(BeamBars):
    name: str = "GP"


class MeshEntry(Entry):
    x: SpacedText
    y: SpacedText


class ZoneMesh(Entry):
    x: SpacedText | None = None
    y: SpacedText | None = None


class SlabZone(Entry):
    area: list[Point]
    bottom: ZoneMesh = ZoneMesh()
    top: ZoneMesh = ZoneMesh()
    edge: SpacedText | None = None
    distribution: SpacedText | None = None


class SlabEntry(Entry):
    name: str = "PL"
    levels: list[str]
    thickness: float
    outline: list[Point]
    openings: list[list[Point]] = []
    bottom: MeshEntry
    top: MeshEntry
    edge: SpacedText
    distribution: SpacedText
    zones: list[SlabZone] = []


class StairEntry(Entry):
    name: str = "SC"
    start: str = Field(alias="from")
    to: str
    bay: tuple[Point, Point]
    up: Literal["+x", "-x", "+y", "-y"]
    width: float
    well: float = 200
    waist: float
    max_riser: float = 170
    going: float = 290
    bottom: SpacedText
    top: SpacedText
    distribution: SpacedText
    landing_beam: LandingBeam


class Design(Entry):
    format: Literal["detailer-design/1"]
    project: ProjectEntry = ProjectEntry()
    structure: Structure
    rules: dict[str, float] = {}
    grid: Grid
    levels: dict[str, float]
    columns: list[ColumnEntry] = []
    beams: list[BeamEntry] = []
    slabs: list[SlabEntry] = []
    stairs: list[StairEntry] = []

    def point(self, point: Point) -> tuple[float, float]:
        """The plan coordinates of a point."""
        if isinstance(point, str):
            x, y = point.split("/")
            return self.grid.x[x], self.grid.y[y]
        return point
