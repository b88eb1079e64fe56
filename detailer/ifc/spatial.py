"""The project with its units, site, building, storeys and grid."""

from collections.abc import Mapping

from detailer.ifc.document import Document, label
from detailer.ifc.step import Entity
from detailer.model.building import Model
from detailer.model.geometry import Point2, frame

AXIS_OVERRUN = 1500.0  # mm past the outermost axes
UNITS = (
    ("LENGTHUNIT", "MILLI", "METRE"),
    ("AREAUNIT", None, "SQUARE_METRE"),
    ("VOLUMEUNIT", None, "CUBIC_METRE"),
    ("MASSUNIT", "KILO", "GRAM"),
    ("PLANEANGLEUNIT", None, "RADIAN"),
)


def add_project(document: Document, model: Model) -> Entity:
    units = [
        document.add("IfcSIUnit", UnitType=kind, Prefix=prefix, Name=name) for kind, prefix, name in UNITS
    ]
    project = document.rooted(
        "IfcProject",
        "",
        Name=label(model.project.number or model.project.name or "Project"),
        LongName=label(model.project.name),
        Phase=label(model.project.phase),
        RepresentationContexts=[document.context],
        UnitsInContext=document.add("IfcUnitAssignment", units),
    )
    standard = document.add("IfcDocumentReference", Identification="ISO 3766:2003", Name="Bar shape codes")
    document.relate("IfcRelAssociatesDocument", standard, project)
    return project


def add_storeys(document: Document, model: Model, project: Entity) -> Mapping[str, Entity]:
    """By level name, in a building on a site. The grid lies in the lowest."""

    def part_of(whole: Entity, ifc_class: str, identity: str, name: str, height: float = 0) -> Entity:
        placement = document.placement(None if whole is project else whole, frame((0, 0, height)))
        part = document.rooted(
            ifc_class, identity, Name=label(name), ObjectPlacement=placement, CompositionType="ELEMENT"
        )
        document.relate("IfcRelAggregates", whole, part)
        return part

    site = part_of(project, "IfcSite", "", model.project.locality or "Site")
    building = part_of(site, "IfcBuilding", "", model.project.name or "Building")
    storeys = {}
    for name, height in model.levels.items():
        storeys[name] = part_of(building, "IfcBuildingStorey", name, name, height)
        storeys[name].Elevation = float(height)
    if model.grid_x and model.grid_y:
        _add_grid(document, model, next(iter(storeys.values())))
    return storeys


def _add_grid(document: Document, model: Model, storey: Entity) -> None:
    def axis(name: str, *ends: Point2) -> Entity:
        line = document.add("IfcPolyline", [document.point(map(float, end)) for end in ends])
        return document.add("IfcGridAxis", label(name), line, True)

    (left, right), (near, far) = (
        (min(axes.values()) - AXIS_OVERRUN, max(axes.values()) + AXIS_OVERRUN)
        for axes in (model.grid_x, model.grid_y)
    )
    across = [axis(name, (x, near), (x, far)) for name, x in model.grid_x.items()]
    along = [axis(name, (left, y), (right, y)) for name, y in model.grid_y.items()]
    lines = document.add("IfcGeometricCurveSet", [each.AxisCurve for each in across + along])
    context = document.subcontext("FootPrint", "MODEL_VIEW")
    footprint = document.add("IfcShapeRepresentation", context, "FootPrint", "GeometricCurveSet", [lines])
    grid = document.rooted(
        "IfcGrid",
        "",
        Name="Grid",
        ObjectPlacement=document.placement(storey),
        Representation=document.product_shape(footprint),
        UAxes=across,
        VAxes=along,
        PredefinedType="RECTANGULAR",
    )
    document.relate("IfcRelContainedInSpatialStructure", storey, grid)
