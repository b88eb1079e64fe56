"""Welded meshes: a type with its wires for each mark, and one element for each sheet."""

from collections.abc import Mapping
from dataclasses import astuple

import numpy as np

from detailer.ifc.concrete import Host
from detailer.ifc.document import Document, rounded
from detailer.ifc.step import Entity
from detailer.model.geometry import frame
from detailer.model.mesh import Mesh, MeshShape
from detailer.model.shape import bar_area


class Meshes:
    def __init__(self, document: Document, marks: Mapping[MeshShape, str], project: Entity) -> None:
        self._document, self._project = document, project
        self._style = document.surface_style("Mesh", (0.2, 0.35, 0.6), transparency=0.0)
        self._types = {shape: self._type(shape, mark) for shape, mark in marks.items()}
        origin = document.point((0.0, 0.0, 0.0))
        self._unmoved = document.add("IfcCartesianTransformationOperator3D", None, None, origin)

    def add(self, mesh: Mesh, host: Host) -> None:
        document, kind = self._document, self._types[mesh.shape]
        item = document.add("IfcMappedItem", kind.RepresentationMaps[0], self._unmoved)
        element = document.rooted(
            "IfcReinforcingMesh",
            (host.identity, kind.GlobalId, rounded(mesh.placement[:3, 3], 1)),
            Name=kind.Name,
            ObjectPlacement=document.placement(
                host.storey, frame((0, 0, -host.storey.Elevation)) @ mesh.placement
            ),
            Representation=document.product_shape(document.body_of("MappedRepresentation", [item])),
            Tag=kind.Tag,
            SteelGrade=mesh.shape.steel,
            **_sizes(mesh.shape),
        )
        document.relate("IfcRelDefinesByType", kind, element)
        document.relate("IfcRelContainedInSpatialStructure", host.storey, element)
        document.relate("IfcRelAssignsToProduct", host.element, element)
        document.made_of(element, mesh.shape.steel, "steel")
        weight = {"Weight": ("IfcQuantityWeight", round(mesh.shape.mass, 5))}
        document.quantify(element, "Qto_ReinforcingElementBaseQuantities", weight)

    def _type(self, shape: MeshShape, mark: str) -> Entity:
        document, solids = self._document, []
        for ends in (own for wires in shape.wires for own in rounded(wires.corners, 3)):
            line = document.add("IfcPolyline", [document.point(own) for own in ends])
            solids.append(document.add("IfcSweptDiskSolid", line, shape.diameter / 2))
            document.add("IfcStyledItem", solids[-1], [self._style])
        body = document.body_of("AdvancedSweptSolid", solids)
        kind = document.rooted(
            "IfcReinforcingMeshType",
            repr([shape.steel, *rounded(astuple(shape)[1:], 2)]),
            Name=f"{mark}: Ø{shape.diameter}/{shape.pitch:g} {shape.width:g}×{shape.height:g}",
            RepresentationMaps=[document.add("IfcRepresentationMap", document.axes(np.eye(4)), body)],
            Tag=mark,
            PredefinedType="NOTDEFINED",
            **_sizes(shape),
        )
        document.made_of(kind, shape.steel, "steel")
        document.relate("IfcRelDeclares", self._project, kind)
        return kind


def _sizes(shape: MeshShape) -> dict[str, float]:
    """The longitudinal wires are the upright ones."""
    wires = {
        "NominalDiameter": float(shape.diameter),
        "CrossSectionArea": round(bar_area(shape.diameter) / 1e6, 9),
        "Spacing": float(shape.pitch),
    }
    both = {
        f"{way}Bar{name}": value for way in ("Longitudinal", "Transverse") for name, value in wires.items()
    }
    return {"MeshLength": float(shape.height), "MeshWidth": float(shape.width), **both}
