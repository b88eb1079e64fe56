"""The design results format, detailer-design/1. Lengths are mm."""

from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    ValidationInfo,
    field_validator,
    model_validator,
)

from detailer.inputs import flights
from detailer.inputs.buildups import Buildups
from detailer.inputs.faults import BY_ZONE, EACH, ONE, Fault, quoted
from detailer.inputs.fields import (
    Axes,
    BarsText,
    Corners,
    Entry,
    File,
    Flag,
    Floor,
    Floors,
    Level,
    Levels,
    Line,
    Name,
    Number,
    Outline,
    Point,
    SpacedText,
    as_list,
    choice,
    length,
    setting_out_of,
)
from detailer.inputs.forces import (
    AnalysisEntry,
    BeamAreas,
    ColumnAreas,
    FlightForcesEntry,
    LiftForcesEntry,
    PanelForcesEntry,
    ParapetForcesEntry,
    Reinforced,
    SlabAreas,
    SpanForcesEntry,
    StairAreas,
)
from detailer.inputs.heads import HeadEntry
from detailer.inputs.project import OwnRules, ProjectEntry, Structure
from detailer.inputs.setting_out import coordinates
from detailer.inputs.values import Gap, read_legs
from detailer.model.bars import Bars

FORMAT = "detailer-design/1"

Side = Annotated[float, length(100, 5000)]
Thickness = Annotated[float, length(50, 2000)]


class Grid(Entry):
    """Axis names and their coordinates."""

    x: Axes
    y: Axes


class ColumnSection(Entry):
    """b along x and h along y, or a diameter d."""

    b: Side | None = None
    h: Side | None = None
    d: Side | None = None
    rotation: Number = 0

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        given = [key for key in "bhd" if getattr(self, key)]
        if given not in (["b", "h"], ["d"]):
            raise Fault(
                f"the section gives {' and '.join(map(quoted, given)) or 'no size'}",
                'Give "b" and "h" for a rectangle, or "d" alone for a circle',
            )
        return self


class Stirrups(Entry):
    critical: SpacedText
    other: SpacedText
    legs: Annotated[int, BeforeValidator(read_legs)] | None = None


class Ties(Entry):
    critical: SpacedText
    other: SpacedText
    inner: (
        Annotated[Literal["diamond", "crossties"], choice("inner tie", ("diamond", "crossties"))] | None
    ) = None


def _branch(value: object) -> str:
    return BY_ZONE if isinstance(value, dict | Entry) else ONE


def _one_or_each(value: object) -> str:
    return EACH if isinstance(value, list | tuple) else ONE


def _with_corner_bars(bars: Bars, corners: int) -> Bars:
    if bars.diameters[:corners] != bars.diameters[:1] * corners:
        raise Fault(
            f"the first term of {quoted(str(bars))} holds the corner bars, and has fewer than {corners}",
            f'Begin with at least {corners} bars of one diameter, such as "{corners}Ø{bars.diameters[0]}"',
        )
    return bars


_OneSpacing = Annotated[SpacedText, Tag(ONE)]
_SpanStirrups = Annotated[Annotated[Stirrups, Tag(BY_ZONE)] | _OneSpacing, Discriminator(_branch)]
_FaceBars = Annotated[BarsText, AfterValidator(lambda bars: _with_corner_bars(bars, 2))]
_BarsAlong = Annotated[
    Annotated[_FaceBars, Tag(ONE)] | Annotated[list[_FaceBars], Tag(EACH)], Discriminator(_one_or_each)
]


class _Rising(Reinforced):
    name: Name
    start: Level = Field(alias="from")
    to: Level

    @field_validator("to")
    @classmethod
    def _above_start(cls, to: str, info: ValidationInfo) -> str:
        if "start" in info.data:
            setting_out_of(info).check_rise(info.data["start"], to)
        return to


class ColumnEntry(_Rising):
    """Columns of one section. Entries at the same point on consecutive levels are one stack."""

    STAND_INS = {"bars": "4Ø16", "ties": "Ø10/100"}

    name: Name = "S"
    at: list[Point] = Field(min_length=1)
    section: ColumnSection
    rotation: Number = 0
    bars: BarsText
    ties: Annotated[Annotated[Ties, Tag(BY_ZONE)] | _OneSpacing, Discriminator(_branch)]
    spiral: Flag = False
    forces: LiftForcesEntry | None = None
    areas: ColumnAreas | None = None

    @field_validator("bars")
    @classmethod
    def _enough_bars(cls, bars: Bars, info: ValidationInfo) -> Bars:
        if len(bars.diameters) < 4:
            raise Fault(f"{quoted(str(bars))} is too few bars for a column", "Give at least 4")
        section = info.data.get("section")
        return _with_corner_bars(bars, 4) if section and not section.d else bars

    @field_validator("spiral")
    @classmethod
    def _round_a_circle(cls, spiral: bool, info: ValidationInfo) -> bool:
        section, ties = info.data.get("section"), info.data.get("ties")
        if spiral and section and not section.d:
            raise Fault("a spiral needs a circular column", 'Give the section as "d", or leave out "spiral"')
        if spiral and isinstance(ties, Ties) and ties.inner:
            raise Fault("inner ties cannot be threaded into a spiral", 'Leave out "ties.inner" or "spiral"')
        return spiral


class BeamSection(Entry):
    """Width, and depth with the slab."""

    b: Side
    h: Side


class BeamBars(Reinforced):
    STAND_INS = {"top": "2Ø16", "bottom": "2Ø16", "stirrups": "Ø8/100"}

    section: BeamSection
    top: _BarsAlong
    bottom: _BarsAlong
    stirrups: Annotated[
        Annotated[_SpanStirrups, Tag(ONE)] | Annotated[list[_SpanStirrups], Tag(EACH)],
        Discriminator(_one_or_each),
    ]
    forces: Annotated[list[SpanForcesEntry], BeforeValidator(as_list), Field(min_length=1)] | None = None
    areas: BeamAreas | None = None

    @classmethod
    def _points_by_line(cls, info: ValidationInfo) -> dict[str, int]:
        return {f"lines[{index}]": len(line) for index, line in enumerate(info.data.get("lines", ()))}

    @field_validator("top", "bottom", "stirrups")
    @classmethod
    def _one_for_each(cls, values: object, info: ValidationInfo) -> object:
        if isinstance(values, list):
            cls._check_count(len(values), str(info.field_name), "the list", info)
        return values

    @field_validator("forces", "areas")
    @classmethod
    def _one_or_one_for_each(cls, given: object, info: ValidationInfo) -> object:
        lists = dict(given) if isinstance(given, BeamAreas) else {"forces": given}
        for key, values in lists.items():
            if isinstance(values, list) and len(values) > 1:
                cls._check_count(len(values), key, quoted(key), info)
        return given

    @classmethod
    def _check_count(cls, given: int, key: str, what: str, info: ValidationInfo) -> None:
        for line, points in cls._points_by_line(info).items():
            part, count = ("point", points) if key == "top" else ("span", points - 1)
            if given != count:
                raise Fault(
                    f"{what} has {given} and needs {count}, one for each {part} of {line}",
                    f"Give a value for each {part}, or a single value without [ ] for all of them",
                )


class _BeamLines(Entry):
    """Apart from the bars, so that the lines are read before the lists that must match them."""

    name: Name = "G"
    levels: Floors
    lines: list[Line] = Field(min_length=1)
    offset: Annotated[float, length(-2500, 2500, Gap)] = 0


class BeamEntry(BeamBars, _BeamLines):
    """Each line is one straight continuous beam, on each of the levels."""


class LandingBeam(BeamBars):
    """Spans between the two far columns of a stair's bay."""

    name: Name = "GP"

    @classmethod
    def _points_by_line(cls, info: ValidationInfo) -> dict[str, int]:
        return {"the landing beam": 2}


class MeshEntry(Entry):
    """x bars run along x."""

    x: SpacedText
    y: SpacedText


class ZoneMesh(Entry):
    x: SpacedText | None = None
    y: SpacedText | None = None


class SlabZone(Entry):
    """Other bars for the panels within an area."""

    area: Outline
    bottom: ZoneMesh = ZoneMesh()
    top: ZoneMesh = ZoneMesh()
    edge: SpacedText | None = None
    distribution: SpacedText | None = None
    forces: PanelForcesEntry | None = None
    areas: SlabAreas | None = None


def _within_outline(part: SlabZone | list[Point], info: ValidationInfo) -> SlabZone | list[Point]:
    if outline := info.data.get("outline"):
        area = part.area if isinstance(part, SlabZone) else part
        setting_out_of(info).check_overlap(area, outline, wholly=area is part)
    return part


class SlabEntry(Reinforced):
    STAND_INS = dict.fromkeys(("bottom", "top"), {"x": "Ø8/200", "y": "Ø8/200"}) | dict.fromkeys(
        ("edge", "distribution"), "Ø8/200"
    )

    name: Name = "PL"
    levels: Floors
    thickness: Thickness
    outline: Outline
    openings: list[Annotated[Outline, AfterValidator(_within_outline)]] = []
    bottom: MeshEntry
    top: MeshEntry
    edge: SpacedText
    distribution: SpacedText
    zones: list[Annotated[SlabZone, AfterValidator(_within_outline)]] = []
    heads: Annotated[list[HeadEntry], BeforeValidator(as_list)] = []
    forces: PanelForcesEntry | None = None
    areas: SlabAreas | None = None


class StairEntry(_Rising):
    """Two equal flights and a half landing in each storey."""

    STAND_INS = dict.fromkeys(("bottom", "top", "distribution"), "Ø10/200")

    name: Name = "SC"
    bay: Corners
    up: flights.Climb
    width: flights.Width
    well: flights.Well = flights.WELL
    waist: Thickness
    max_riser: flights.Riser = flights.MAX_RISER
    going: flights.Going = flights.GOING
    bottom: SpacedText
    top: SpacedText
    distribution: SpacedText
    landing_beam: LandingBeam
    forces: FlightForcesEntry | None = None
    areas: StairAreas | None = None


_FACES = "outer", "inner", "centre", "left", "right"


class ParapetEntry(Reinforced):
    """A concrete wall on beams. A line turns at its points, and is a ring if it ends where it began."""

    STAND_INS = dict.fromkeys(("upright", "horizontal"), "Ø6/200")

    name: Name = "AT"
    level: Floor
    lines: list[Annotated[list[Point], Field(min_length=2)]] = Field(min_length=1)
    thickness: Annotated[float, length(50, 600)]
    height: Annotated[float, length(150, 3000)]
    flush: Annotated[
        Literal["outer", "inner", "centre", "left", "right"], choice("face", _FACES, {"center": "centre"})
    ] = "outer"
    upright: SpacedText
    horizontal: SpacedText
    forces: ParapetForcesEntry | None = None


class Design(File):
    """Design results: the members of a frame, and the bars that each needs. Lengths are mm."""

    format: Annotated[Literal["detailer-design/1"], choice("format", (FORMAT,))]
    project: ProjectEntry = ProjectEntry()
    structure: Structure
    rules: OwnRules = {}
    grid: Grid
    levels: Levels
    columns: list[ColumnEntry] = []
    beams: list[BeamEntry] = []
    slabs: list[SlabEntry] = []
    stairs: list[StairEntry] = []
    parapets: list[ParapetEntry] = []
    buildups: Buildups = Field(default_factory=Buildups)
    analysis: AnalysisEntry | None = None

    @model_validator(mode="after")
    def _has_members(self) -> Self:
        if not (self.columns or self.beams or self.slabs or self.stairs):
            raise Fault("there is no member to detail", 'Add "columns", "beams", "slabs" or "stairs"')
        return self

    @property
    def entries(self) -> dict[str, Reinforced]:
        """By their place in the file."""
        found: dict[str, Reinforced] = {}
        for key in ("columns", "beams", "slabs", "stairs", "parapets"):
            found |= {f"{key}[{index}]": entry for index, entry in enumerate(getattr(self, key))}
        for index, slab in enumerate(self.slabs):
            found |= {f"slabs[{index}].heads[{number}]": own for number, own in enumerate(slab.heads)}
        return found | {f"stairs[{i}].landing_beam": own.landing_beam for i, own in enumerate(self.stairs)}

    @property
    def lacks_bars(self) -> bool:
        return any(entry.open_keys for entry in self.entries.values())

    def point(self, point: Point) -> tuple[float, float]:
        """The plan coordinates of a point."""
        return coordinates(point, self.grid.x, self.grid.y)
