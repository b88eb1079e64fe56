"""Reads an office's title block from a DXF file, as the plates' own primitives."""

import io
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import ezdxf.path
import ezdxf.units
import numpy as np
import shapely
from ezdxf.math import BoundingBox, Matrix44

from detailer.drawing.library import Block
from detailer.drawing.primitives import Fill, Line, Text
from detailer.drawing.title_entities import DEEPEST, LETTERED, printed
from detailer.drawing.title_fields import FIELDS, field_named, folded, in_cells
from detailer.drawing.title_shapes import paths_of, shapes_of
from detailer.drawing.title_text import texts_of
from detailer.errors import InputError, Problem
from detailer.inputs.faults import one_of, quoted, suggestion
from detailer.inputs.files import read_file

_PLACEHOLDER = re.compile(r"\s*[<\[{](.+)[>\]}]\s*")
_WIDTHS = 50, 1200  # mm
_TALLEST = 190  # mm: more than this is a whole sheet's frame


def read_title_block(path: Path, name: str | None, width: float | None, tags: Mapping[str, str]) -> Block:
    """`name` picks a block, `width` sets the size in mm, and `tags` maps the office's tags to fields."""
    try:
        document = _document(path)
        entities = _chosen(document, name, tags)
        return _block(entities, _scale(document, entities, width), tags)
    except InputError:
        raise
    except Exception as error:  # a damaged file fails in ezdxf in many ways
        cause = f"the file is damaged or is not DXF ({str(error)[:80] or type(error).__name__})"
        raise InputError(Problem("", cause, "Open it in CAD and save it again as DXF")) from None


def _document(path: Path) -> Any:
    start = b""
    with suppress(OSError), path.open("rb") as file:  # read_file says what is wrong
        start = file.read(5000)
    if re.match(rb"AC10\d\d", start):
        raise InputError(Problem("", "this is a DWG file under another name", "Save it as DXF in CAD"))
    # An old file names its code page, which is trusted unless it is merely CAD's default.
    is_old = re.match(rb"\s*(0|999)\s.*AC10[01]\d.*ANSI_(?!125[02])", start, re.DOTALL)
    if is_old or start.startswith(b"AutoCAD Binary DXF"):
        document = ezdxf.readfile(path)
    elif "SECTION" in (text := read_file(path)):
        document = ezdxf.read(io.StringIO(text))
    else:
        raise InputError(Problem("", "this is not a DXF file", "Save the title block as DXF in CAD"))
    document.audit()
    return document


def _tag(entity: Any) -> str | None:
    """LibreCAD has no attributes, so a text such as <TITLE> is one too."""
    if entity.dxftype() in ("ATTDEF", "ATTRIB"):
        return str(ezdxf.decode_dxf_unicode(entity.dxf.tag))
    match = entity.dxftype() in LETTERED and _PLACEHOLDER.fullmatch(entity.plain_text())
    return ezdxf.decode_dxf_unicode(match[1]) if match else None


def _field(entity: Any, tags: Mapping[str, str]) -> str | None:
    if (tag := _tag(entity)) is None:
        return None
    given = next((name.upper() for own, name in tags.items() if folded(own) == folded(tag)), None)
    return (given if given in FIELDS else None) if given else field_named(tag)


def _chosen(document: Any, name: str | None, tags: Mapping[str, str]) -> list[Any]:
    """The named block; or else model space, a layout or a block: the first with the most fields."""
    blocks = {block.name: block for block in document.blocks if not block.name.startswith(("*", "_", "$"))}
    if name is None:
        spaces = [*map(document.layouts.get, document.layouts.names_in_taborder()), *blocks.values()]
        found = [printed(space) for space in spaces if _is_tagged(space)] or [[]]
        entities = max(found, key=lambda own: len({_field(e, tags) for e in own} - {None}))
        # A block that holds the one with the fields is the whole of it.
        if len(found) > 1 and not any(_is_tagged(space) for space in document.layouts):
            entities = max(found, key=lambda own: (len({_field(e, tags) for e in own} - {None}), len(own)))
    elif name in document.blocks:
        entities = printed(document.blocks.get(name))
    else:
        fix = suggestion(name, blocks) if blocks else "Leave out title_block.block in office.toml"
        raise InputError(Problem("", f"it has no block named {quoted(name)}", fix))
    _check_tags(entities, tags)
    return entities


def _is_tagged(space: Any, depth: int = 0) -> bool:
    inner = (own.block() or () for own in space if own.dxftype() == "INSERT" and depth <= DEEPEST)
    return any(map(_tag, space)) or any(_is_tagged(own, depth + 1) for own in dict.fromkeys(inner))


def _check_tags(entities: list[Any], tags: Mapping[str, str]) -> None:
    present = [tag for tag in dict.fromkeys(map(_tag, entities)) if tag]
    if not present:
        fix = "Add attribute definitions, or texts such as <TITLE> and <PLATE>"
        raise InputError(Problem("", "it has no attribute", fix))
    problems = [
        Problem(f"tag {tag}", "office.toml maps it, but no attribute has it", suggestion(tag, present))
        for tag in tags
        if folded(tag) not in map(folded, present)
    ]
    fields = {_field(entity, tags) for entity in entities}
    unused = [tag for entity in entities if (tag := _tag(entity)) and not _field(entity, tags)]
    for name, what in (("PLATE", "number"), ("TITLE", "title")):
        if name not in fields:
            fix = f'Tag one {name}, or write TAG = "{name.lower()}" under [title_block.fields] in office.toml'
            fix += f". For TAG, {one_of(unused).replace('Use', 'use', 1)}" if unused else ""
            problems.append(Problem("", f"no attribute takes the plate's {what}", fix))
    if problems:
        raise InputError(*problems)


def _scale(document: Any, entities: list[Any], width: float | None) -> float:
    """mm in a unit of the drawing. A template's $INSUNITS is often wrong, so the size must be plausible."""
    extent = _extent(entities)
    if not extent.has_data or not (drawn := extent.size.x):
        raise InputError(Problem("", "the title block has no lines", "Draw its outline"))
    if width:
        return width / drawn
    units = document.header.get("$INSUNITS", 0)
    declared = 1 / ezdxf.units.METER_FACTOR[units] * 1000 if ezdxf.units.METER_FACTOR[units] else 1
    for scale in (round(declared, 6), 1):
        if _WIDTHS[0] <= drawn * scale <= _WIDTHS[1]:
            return float(scale)
    cause = f"the title block would be {drawn * declared:.4g} mm wide"
    raise InputError(Problem("$INSUNITS", cause, "Give its width in mm as title_block.width in office.toml"))


def _extent(entities: list[Any]) -> BoundingBox:
    return ezdxf.path.bbox([path for entity in entities for path in paths_of(entity)])


def _block(entities: list[Any], scale: float, tags: Mapping[str, str]) -> Block:
    low = _extent(entities).extmin
    to_paper = Matrix44.translate(-low.x, -low.y, 0) @ Matrix44.scale(scale)
    shapes: list[Line | Fill | Text] = []
    fields = []
    for entity in entities:
        entity.transform(to_paper)
        if name := _field(entity, tags):
            fields += texts_of(entity, name)[:1]
        else:
            shapes += texts_of(entity) if entity.dxftype() in LETTERED else shapes_of(entity)
    shapes.sort(key=lambda shape: not isinstance(shape, Fill))
    outlines = [_outline(shape) for shape in shapes]
    reach = [*outlines, *(shapely.Polygon(replace(own, text="00").corners) for own in fields)]
    left, bottom, right, top = shapely.total_bounds(reach)
    if min(right - left, top - bottom) > _TALLEST:
        cause = f"the drawing is {right - left:.0f} × {top - bottom:.0f} mm, a whole sheet"
        fix = "Erase the sheet's frame, or name the title block's block as title_block.block in office.toml"
        raise InputError(Problem("", cause, fix))
    corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
    return Block(tuple(shapes), tuple(in_cells(fields, outlines, corners)), (), False, corners)


def _outline(shape: Line | Fill | Text) -> shapely.Geometry:
    if isinstance(shape, Line):
        return shapely.LineString(shape.points)
    return shape.polygon.boundary if isinstance(shape, Fill) else shapely.Polygon(shape.corners)
