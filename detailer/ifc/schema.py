"""The attributes of the IFC4 classes that are written, in order. A dot marks an enumeration."""

DERIVED = "*"

_ROOT = "GlobalId OwnerHistory Name Description"
_PRODUCT = f"{_ROOT} ObjectType ObjectPlacement Representation"
_ELEMENT = f"{_PRODUCT} Tag"
_SPATIAL = f"{_PRODUCT} LongName .CompositionType"
_TYPE = f"{_ROOT} ApplicableOccurrence HasPropertySets RepresentationMaps Tag ElementType .PredefinedType"
_BAR = "NominalDiameter CrossSectionArea BarLength"
_BENDING = "BendingShapeCode BendingParameters"
_MESH = (
    "MeshLength MeshWidth LongitudinalBarNominalDiameter TransverseBarNominalDiameter "
    "LongitudinalBarCrossSectionArea TransverseBarCrossSectionArea "
    "LongitudinalBarSpacing TransverseBarSpacing"
)

_LISTED = {
    # The project
    "IfcProject": f"{_ROOT} ObjectType LongName Phase RepresentationContexts UnitsInContext",
    "IfcUnitAssignment": "Units",
    "IfcSIUnit": "* .UnitType .Prefix .Name",
    "IfcDocumentReference": "Location Identification Name Description ReferencedDocument",
    "IfcSite": f"{_SPATIAL} RefLatitude RefLongitude RefElevation LandTitleNumber SiteAddress",
    "IfcBuilding": f"{_SPATIAL} ElevationOfRefHeight ElevationOfTerrain BuildingAddress",
    "IfcBuildingStorey": f"{_SPATIAL} Elevation",
    "IfcGrid": f"{_PRODUCT} UAxes VAxes WAxes .PredefinedType",
    "IfcGridAxis": "AxisTag AxisCurve SameSense",
    # Elements
    **dict.fromkeys(
        ("IfcBeam", "IfcColumn", "IfcFooting", "IfcSlab", "IfcStair", "IfcWall"),
        f"{_ELEMENT} .PredefinedType",
    ),
    "IfcStairFlight": f"{_ELEMENT} NumberOfRisers NumberOfTreads RiserHeight TreadLength .PredefinedType",
    "IfcElementAssembly": f"{_ELEMENT} .AssemblyPlace .PredefinedType",
    "IfcReinforcingBar": f"{_ELEMENT} SteelGrade {_BAR} .PredefinedType .BarSurface",
    "IfcReinforcingBarType": f"{_TYPE} {_BAR} .BarSurface {_BENDING}",
    "IfcReinforcingMesh": f"{_ELEMENT} SteelGrade {_MESH} .PredefinedType",
    "IfcReinforcingMeshType": f"{_TYPE} {_MESH} {_BENDING}",
    # Geometry
    "IfcArbitraryClosedProfileDef": ".ProfileType ProfileName OuterCurve",
    "IfcArbitraryProfileDefWithVoids": ".ProfileType ProfileName OuterCurve InnerCurves",
    "IfcAxis2Placement3D": "Location Axis RefDirection",
    "IfcCartesianPoint": "Coordinates",
    "IfcCartesianPointList3D": "CoordList",
    "IfcCartesianTransformationOperator3D": "Axis1 Axis2 LocalOrigin Scale Axis3",
    "IfcDirection": "DirectionRatios",
    "IfcExtrudedAreaSolid": "SweptArea Position ExtrudedDirection Depth",
    "IfcGeometricCurveSet": "Elements",
    "IfcIndexedPolyCurve": "Points Segments SelfIntersect",
    "IfcLocalPlacement": "PlacementRelTo RelativePlacement",
    "IfcMappedItem": "MappingSource MappingTarget",
    "IfcPolyline": "Points",
    "IfcSweptDiskSolid": "Directrix Radius InnerRadius StartParam EndParam",
    # Representations and their looks
    "IfcGeometricRepresentationContext": (
        "ContextIdentifier ContextType CoordinateSpaceDimension Precision WorldCoordinateSystem TrueNorth"
    ),
    "IfcGeometricRepresentationSubContext": (
        "ContextIdentifier ContextType * * * * ParentContext TargetScale .TargetView UserDefinedTargetView"
    ),
    "IfcProductDefinitionShape": "Name Description Representations",
    "IfcRepresentationMap": "MappingOrigin MappedRepresentation",
    "IfcShapeRepresentation": "ContextOfItems RepresentationIdentifier RepresentationType Items",
    "IfcColourRgb": "Name Red Green Blue",
    "IfcStyledItem": "Item Styles Name",
    "IfcSurfaceStyle": "Name .Side Styles",
    "IfcSurfaceStyleShading": "SurfaceColour Transparency",
    # Properties
    "IfcMaterial": "Name Description Category",
    "IfcPropertySet": f"{_ROOT} HasProperties",
    "IfcPropertySingleValue": "Name Description NominalValue Unit",
    "IfcElementQuantity": f"{_ROOT} MethodOfMeasurement Quantities",
    **{
        f"IfcQuantity{measure}": f"Name Description Unit {measure}Value Formula"
        for measure in ("Count", "Length", "Volume", "Weight")
    },
    # Relations
    "IfcRelAggregates": f"{_ROOT} RelatingObject RelatedObjects",
    "IfcRelAssignsToProduct": f"{_ROOT} RelatedObjects .RelatedObjectsType RelatingProduct",
    "IfcRelAssociatesDocument": f"{_ROOT} RelatedObjects RelatingDocument",
    "IfcRelAssociatesMaterial": f"{_ROOT} RelatedObjects RelatingMaterial",
    "IfcRelContainedInSpatialStructure": f"{_ROOT} RelatedElements RelatingStructure",
    "IfcRelDeclares": f"{_ROOT} RelatingContext RelatedDefinitions",
    "IfcRelDefinesByProperties": f"{_ROOT} RelatedObjects RelatingPropertyDefinition",
    "IfcRelDefinesByType": f"{_ROOT} RelatedObjects RelatingType",
}

ATTRIBUTES = {ifc_class: tuple(names.replace(".", "").split()) for ifc_class, names in _LISTED.items()}
ENUMERATIONS = {
    ifc_class: {name[1:] for name in names.split() if name[0] == "."} for ifc_class, names in _LISTED.items()
}
