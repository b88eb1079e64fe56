"""Reads plates back as CAD would, and makes views that need no building."""

import io
from dataclasses import replace

import ezdxf
import numpy as np
import shapely

from detailer.codes.materials import STEELS, Concrete
from detailer.codes.rules import Rules
from detailer.drawing.dxf import dxf_bytes
from detailer.drawing.office import Office
from detailer.drawing.pdf import page_of, pdf_bytes
from detailer.drawing.plates import plate_set
from detailer.drawing.primitives import Dimension, Layer, Line, Symbol, Text
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.view import View
from detailer.model.building import Model, Project


def bare_style(units="mm", language="en", name="House", office=None, **project):
    project = replace(Project(name, *[""] * 10, language, units), **project)
    rules = Rules("DCM", Concrete("C25/30"), STEELS["B500C"])
    return Style(Model(project, rules, {}, {}, {}, {}, ()), office or Office())


def blank(width, height, style=None):
    view = View(style or bare_style(), 1)
    view.outline(shapely.box(0, 0, width, height), Layer.CONCRETE)
    return view


def title_fields(cad):
    (block,) = cad.modelspace().query("INSERT[name=='TITLE_BLOCK']")
    return {own.dxf.tag: own.plain_text() for own in block.attribs}


def plates_of(*views):
    subject = Subject("trial", "Trial", [Drawing("", [view], []) for view in views])
    return plate_set([subject], views[0].style)


def dxf_files(plates):
    return {plate.file_name: dxf_bytes(plate) for plate in plates.plates}


def pdf_of(plates):
    return pdf_bytes("Trial", [*map(page_of, plates.plates)])


def document(content):
    return ezdxf.read(io.StringIO(content.decode("utf-8")))


def lettering(view):
    """Each text with its box on paper."""
    found = []
    for item, shift in view.contents():
        match item:
            case Text():
                texts = [item]
            case Dimension():
                texts = [item.text]
            case Symbol():
                texts = [text for _, text in item.attributes if text.text]
            case _:
                texts = []
        found += [(text.text, shapely.Polygon(text.corners + shift)) for text in texts]
    return found


def words(view):
    return [text for text, _ in lettering(view)]


def overlaps(view):
    texts, boxes = zip(*lettering(view), strict=True)
    pairs = shapely.STRtree(boxes).query(boxes, predicate="intersects").T
    return [(texts[i], texts[j]) for i, j in pairs if i < j]


def struck(view):
    lines = []
    for item, shift in view.contents():
        for line in [item] if isinstance(item, Line) else getattr(item, "lines", ()):
            points = np.vstack([line.points, line.points[:1]]) if line.closed else line.points
            lines.append(shapely.LineString(points + shift))
    texts, boxes = zip(*lettering(view), strict=True)
    return [texts[i] for i in set(shapely.STRtree(lines).query(boxes, predicate="intersects")[0])]
