"""DXF entities as ready tags: ezdxf's own classes are several times slower."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ezdxf.lldxf import const

# Group codes by ezdxf's names for them, in the order of the DXF reference.
_COMMON = {"layer": 8, "lineweight": 370, "invisible": 60}
_TEXT = {
    **{"insert": 10, "height": 40, "text": 1, "rotation": 50},
    **{"width": 41, "style": 7, "halign": 72, "align_point": 11},
}
_INSERT = {"attribs_follow": 66, "name": 2, "insert": 10, "xscale": 41, "yscale": 42, "rotation": 50}
_DIMENSION = {
    **{"version": 280, "geometry": 2, "dimstyle": 3, "defpoint": 10, "text_midpoint": 11},
    **{"dimtype": 70, "attachment_point": 71, "text": 1},
}
_SUBCLASSES: dict[str, dict[str, dict[str, int]]] = {
    "LINE": {"AcDbLine": {"start": 10, "end": 11}},
    "CIRCLE": {"AcDbCircle": {"center": 10, "radius": 40}},
    "TEXT": {"AcDbText": _TEXT},
    "ATTRIB": {"AcDbText": _TEXT, "AcDbAttribute": {"tag": 2, "flags": 70}},
    "ATTDEF": {"AcDbText": _TEXT, "AcDbAttributeDefinition": {"prompt": 3, "tag": 2, "flags": 70}},
    "INSERT": {"AcDbBlockReference": _INSERT},
    "DIMENSION": {
        "AcDbDimension": _DIMENSION,
        "AcDbAlignedDimension": {"defpoint2": 13, "defpoint3": 14, "angle": 50},
        "AcDbRotatedDimension": {},
    },
    "BLOCK": {"AcDbBlockBegin": {"name": 2, "flags": 70, "base_point": 10, "name2": 3, "xref_path": 1}},
    "ENDBLK": {"AcDbBlockEnd": {}},
}
_POINTS = range(10, 15)
_IN_PLAN = " 10\n0.0\n 20\n0.0\n 30\n0.0\n210\n0.0\n220\n0.0\n230\n1.0\n"  # a hatch's elevation and normal
_SOLID = " 75\n0\n 76\n1\n"
_ANSI31_PITCH = 3.175

Vertices = Sequence[Sequence[float]]


def _pattern(code: int) -> str:
    return f" {code}\n%s\n {code + 10}\n%s\n {code + 20}\n0.0\n" if code in _POINTS else f"{code:3}\n%s\n"


def _fields(codes: Mapping[str, int]) -> list[tuple[str, bool, str]]:
    return [(name, code in _POINTS, _pattern(code)) for name, code in codes.items()]


_ENTITY = "100\nAcDbEntity\n", _fields(_COMMON)
_PARTS = {
    kind: [_ENTITY, *((f"100\n{name}\n", _fields(codes)) for name, codes in subclasses.items())]
    for kind, subclasses in _SUBCLASSES.items()
}
_PARTS["TEXT"].append(("100\nAcDbText\n", []))


def entity_tags(kind: str, values: Mapping[str, Any]) -> str:
    """Those after its owner. `values` are as ezdxf's `dxfattribs`, and are not checked."""
    tags = ""
    for subclass, fields in _PARTS.get(kind) or [_ENTITY]:
        tags += subclass
        for name, is_point, pattern in fields:
            if name in values:
                tags += pattern % (tuple(values[name]) if is_point else values[name])
    return tags


def polyline_tags(points: Vertices, *, closed: bool) -> str:
    return f"100\nAcDbPolyline\n 90\n{len(points)}\n 70\n{closed:d}\n{_vertices(points)}"


def fill_tags(rings: Sequence[Vertices], pitch: float | None = None) -> str:
    """The outer ring comes first, then its holes. With a `pitch`, it is hatched at 45°."""
    paths = [_path(_vertices(ring), len(ring), is_hole=index > 0) for index, ring in enumerate(rings)]
    if pitch is None:
        return _hatch("SOLID", paths, _SOLID)
    step = round(pitch / math.sqrt(2), 10)
    line = f" 53\n45.0\n 43\n0.0\n 44\n0.0\n 45\n{-step}\n 46\n{step}\n 79\n0\n"
    pattern = f" 75\n1\n 76\n1\n 52\n0.0\n 41\n{pitch / _ANSI31_PITCH}\n 77\n0\n 78\n1\n{line}"
    return _hatch("ANSI31", paths, pattern)


def disc_tags(ends: Vertices) -> str:
    """A solid fill, from the ends of a diameter."""
    halves = "".join([f" 10\n{x}\n 20\n{y}\n 42\n1.0\n" for x, y in ends])
    return _hatch("SOLID", [_path(halves, 2, has_arcs=True)], _SOLID)


def override_tags(rounding: float | None, words: str | None) -> str:
    """Where a dimension departs from its style: DIMRND and DIMPOST."""
    own = (f"1070\n45\n1040\n{rounding}\n" if rounding else "") + (
        f"1070\n3\n1000\n{words}\n" if words else ""
    )
    return own and f"1001\nACAD\n1000\nDSTYLE\n1002\n{{\n{own}1002\n}}\n"


def _hatch(name: str, paths: Sequence[str], pattern: str) -> str:
    head = f"100\nAcDbHatch\n{_IN_PLAN}  2\n{name}\n 70\n{name == 'SOLID':d}\n 71\n0\n 91\n{len(paths)}\n"
    return f"{head}{''.join(paths)}{pattern} 98\n0\n"


def _path(vertices: str, count: int, *, is_hole: bool = False, has_arcs: bool = False) -> str:
    place = const.BOUNDARY_PATH_OUTERMOST if is_hole else const.BOUNDARY_PATH_EXTERNAL
    flags = place | const.BOUNDARY_PATH_POLYLINE
    return f" 92\n{flags}\n 72\n{has_arcs:d}\n 73\n1\n 93\n{count}\n{vertices} 97\n0\n"


def _vertices(points: Vertices) -> str:
    return "".join([f" 10\n{x}\n 20\n{y}\n" for x, y in points])
