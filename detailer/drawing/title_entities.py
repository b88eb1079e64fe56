"""What an office's DXF prints: its blocks opened, and its hidden layers left out."""

from collections.abc import Iterable, Iterator
from typing import Any

from detailer.errors import InputError, Problem

CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
LETTERED = ("TEXT", "MTEXT", "ATTDEF", "ATTRIB")
_COMPOSITE = ("INSERT", "DIMENSION", "LEADER", "MULTILEADER", "MLINE", "ACAD_TABLE")
_UNPRINTED = ("POINT", "VIEWPORT", "XLINE", "RAY", "WIPEOUT")
DEEPEST, MOST_ENTITIES = 16, 20_000


def _flat(entities: Iterable[Any], depth: int = 0, outer: Any = None) -> Iterator[Any]:
    """Copies of all that prints, with blocks opened and with the colour and weight that each shows."""
    if depth > DEEPEST:
        raise InputError(Problem("", "a block holds itself", "Explode the title block and save it again"))
    for entity in entities:
        kind = entity.dxftype()
        if kind in _UNPRINTED or entity.dxf.get("invisible") or getattr(entity, "is_invisible", False):
            continue
        if kind not in (*CURVES, *LETTERED, *_COMPOSITE, "HATCH", "SOLID", "TRACE"):
            fix = "Draw a logo with lines and hatches, explode other objects, or erase it"
            raise InputError(Problem(f"{kind} on layer {entity.dxf.layer}", "it cannot be printed", fix))
        own = _resolved(entity, outer)
        if kind == "INSERT":
            for insert in own.multi_insert() if own.mcount > 1 else [own]:
                yield from _flat(_inserted(insert), depth + 1, own)
        elif kind in _COMPOSITE:
            yield from _flat(entity.virtual_entities(), depth + 1, own)
        elif _prints(own):
            yield own


def _inserted(insert: Any) -> list[Any]:
    """Its attributes stand in for their definitions."""
    filled = {attrib.dxf.tag for attrib in insert.attribs}
    if insert.block() is None:
        return []
    unfilled = [own for own in insert.block().query("ATTDEF") if own.dxf.tag not in filled]
    moved = [own.copy().transform(insert.matrix44()) for own in unfilled]
    return [*insert.virtual_entities(), *insert.attribs, *moved]


def _resolved(entity: Any, outer: Any) -> Any:
    own = entity if entity.dxftype() == "ACAD_TABLE" else entity.copy()
    if outer is not None and own.dxf.layer == "0":
        own.dxf.layer = outer.dxf.layer
    layer = own.doc.layers.get(own.dxf.layer) if own.dxf.layer in own.doc.layers else None
    if own.dxf.color == 0 and outer is not None:
        own.dxf.color = outer.dxf.color
    elif own.dxf.color == 256 and layer:
        own.dxf.color = layer.color
    if own.dxf.lineweight == -2 and outer is not None:
        own.dxf.lineweight = outer.dxf.lineweight
    elif own.dxf.lineweight == -1 and layer:
        own.dxf.lineweight = layer.dxf.lineweight
    return own


def _prints(entity: Any) -> bool:
    name, layers = entity.dxf.layer, entity.doc.layers
    if name.casefold() == "defpoints":
        return False
    layer = layers.get(name) if name in layers else None
    return not layer or bool(layer.is_on() and not layer.is_frozen() and layer.dxf.get("plot", 1))


def printed(entities: Iterable[Any]) -> list[Any]:
    found = [entity for entity, _ in zip(_flat(entities), range(MOST_ENTITIES + 1), strict=False)]
    if len(found) > MOST_ENTITIES:
        cause = f"the drawing has more than {MOST_ENTITIES} objects"
        raise InputError(Problem("", cause, "Save the title block alone"))
    return found
