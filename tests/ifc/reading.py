"""Reads a written file back through IfcOpenShell's own placement and geometry code."""

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell.util.placement import get_local_placement, get_mappeditem_transformation

from detailer.ifc.writer import ifc_bytes


def read_back(model):
    return ifcopenshell.file.from_string(ifc_bytes(model).decode("ascii"))


def centre_lines(element):
    """(bars, points, 3): the points of each bar's directrix in the world."""
    origin = get_local_placement(element.ObjectPlacement)
    lines = []
    for item in element.Representation.Representations[0].Items:
        matrix = origin @ get_mappeditem_transformation(item)
        points = np.array(item.MappingSource.MappedRepresentation.Items[0].Directrix.Points.CoordList)
        lines.append(points @ matrix[:3, :3].T + matrix[:3, 3])
    return np.array(lines)


def mesh(element):
    """Vertices in the world in mm, and triangles."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    return np.reshape(shape.geometry.verts, (-1, 3)) * 1000, np.reshape(shape.geometry.faces, (-1, 3))
