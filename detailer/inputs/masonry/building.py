"""A masonry building: walls in plan or a table of piers, to be designed or assessed."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from detailer.codes.sites import Site
from detailer.inputs.buildups import Buildups
from detailer.inputs.faults import Fault
from detailer.inputs.fields import Entry, File, Flag, Text, as_list, choice, length, quantity
from detailer.inputs.masonry.assessment import AssessmentEntry
from detailer.inputs.masonry.concrete import ConcreteEntry
from detailer.inputs.masonry.design import DesignEntry
from detailer.inputs.masonry.strengthening import StrengtheningEntry
from detailer.inputs.masonry.walls import MOST_PARTS, MOST_STOREYS, Place, WallEntry
from detailer.inputs.project import ConcreteClass, Ductility, OwnRules, ProjectEntry, Structure
from detailer.inputs.site import FloorLoads, Loads, SiteEntry, needing
from detailer.inputs.values import Gap, read_sides

FORMAT = "detailer-masonry/1"
MOST_WALLS = 400
_Side = Annotated[float, length(2000, 300_000)]


def _without_class(value: object) -> object:
    """M5 is 5 MPa."""
    return value.strip().lstrip("Mm") if isinstance(value, str) else value


class MasonryStructure(Structure):
    """Of the new concrete. The ductility class is a frame's, and is not used."""

    ductility: Ductility = "DCM"
    concrete: ConcreteClass = "C20/25"


class MasonryPlan(Entry):
    """Storeys from slab top to slab top. `size` and `centre` go with a table of piers."""

    storeys: Annotated[
        list[Annotated[float, length(2000, 8000)]],
        BeforeValidator(as_list),
        Field(min_length=1, max_length=MOST_STOREYS),
    ]
    slab: Annotated[float, length(0, 400, Gap)] = 130
    voids: Annotated[list[tuple[Place, Place]], Field(max_length=MOST_PARTS)] = []
    piers: Text = ""
    size: Annotated[tuple[_Side, _Side], BeforeValidator(read_sides)] | None = None
    centre: Place | None = None


class MasonryEntry(Entry):
    """Strengths in MPa. Those left out follow from the units and the mortar."""

    units: Annotated[float, quantity(1, 50, "MPa")]
    mortar: Annotated[float, quantity(0.2, 20, "MPa"), BeforeValidator(_without_class)]
    kind: Annotated[
        Literal["solid", "hollow", "aac"], choice("kind of unit", ("solid", "hollow", "aac"), {"BCA": "aac"})
    ] = "solid"
    long_joint: Flag | None = None
    fk: Annotated[float, quantity(0.3, 20, "MPa")] | None = None
    fvk0: Annotated[float, quantity(0, 1, "MPa")] | None = None
    weight: Annotated[float, quantity(3, 28, "kN/m³")] | None = None
    plaster: Annotated[float, quantity(0, 3, "kN/m²")] = 0.8


class Masonry(File):
    """A masonry building. Lengths are mm."""

    format: Annotated[Literal["detailer-masonry/1"], choice("format", (FORMAT,))]
    project: ProjectEntry = ProjectEntry()
    site: Annotated[SiteEntry, needing("ag", "tc", "snow")] = Field(SiteEntry(), validate_default=True)
    structure: MasonryStructure = MasonryStructure()
    rules: OwnRules = {}
    plan: MasonryPlan
    masonry: MasonryEntry
    buildups: Buildups = Field(default_factory=Buildups)
    loads: FloorLoads = Field(default_factory=Loads, validate_default=True)
    walls: Annotated[list[WallEntry], Field(max_length=MOST_WALLS)] = []
    design: DesignEntry | None = None
    concrete: ConcreteEntry = ConcreteEntry()
    assessment: AssessmentEntry | None = None
    strengthening: StrengtheningEntry | None = None

    @model_validator(mode="after")
    def _asks_one_thing(self) -> Self:
        if bool(self.walls) == bool(self.plan.piers):
            given = "both walls and plan.piers are given" if self.walls else "there is no wall"
            raise Fault(given, 'Give [[walls]], or name a table of piers, as in piers = "piers.csv"')
        if (self.design is None) == (self.assessment is None):
            given = "both design and assessment are" if self.design else "neither design nor assessment is"
            raise Fault(
                f"{given} given", "Give [design] for a new building, or [assessment] for an existing one"
            )
        if self.design and self.strengthening:
            raise Fault("a new building is given strengthening", "Give [assessment] in place of [design]")
        if self.plan.piers and not self.plan.size:
            fix = "Add it under [plan], as in size = [45500, 18500]: accidental torsion depends on it"
            raise Fault("a table of piers needs plan.size, the building's overall sides", fix)
        if self.walls and (self.plan.size or self.plan.centre):
            raise Fault("plan.size and plan.centre follow from the walls", "Leave them out")
        return self

    @property
    def site_values(self) -> Site:
        return self.site.values_at(self.project)
