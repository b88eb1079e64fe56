"""The lines and fills of an office's DXF, as the plates' own primitives."""

from collections.abc import Iterable
from typing import Any

import ezdxf.path
import numpy as np
from ezdxf import colors
from ezdxf.render import hatching

from detailer.drawing.lettering import inside_rings
from detailer.drawing.primitives import Fill, Layer, Line
from detailer.drawing.title_entities import CURVES, LETTERED, MOST_ENTITIES
from detailer.model.geometry import Array

_SAG = 0.03  # mm: of a chord that stands for a curve
_LIGHT = 0.6  # a fill of a lighter colour prints grey


def paths_of(entity: Any) -> list[Any]:
    if entity.dxftype() in LETTERED:
        return []
    whole = ezdxf.path.from_hatch(entity) if entity.dxftype() == "HATCH" else [ezdxf.path.make_path(entity)]
    return [path for paths in whole for path in paths.sub_paths() if len(path)]


def shapes_of(entity: Any) -> list[Line | Fill]:
    runs = [_points(path.flattening(_SAG)) for path in paths_of(entity)]
    if entity.dxftype() in CURVES:
        weight = max(entity.dxf.lineweight / 100, _width(entity))
        return [Line(run, Layer.SYMBOL, weight=weight if weight > 0 else None) for run in runs]
    if entity.dxftype() == "HATCH" and entity.has_pattern_fill and not entity.has_gradient_data:
        rules = zip(hatching.hatch_entity(entity), range(MOST_ENTITIES), strict=False)
        return [Line(_points(ends), Layer.SYMBOL, weight=0.13) for ends, _ in rules]
    layer = Layer.FILL if _is_light(entity) else Layer.SYMBOL
    return [Fill(part, layer) for part in inside_rings(run for run in runs if len(run) > 3)]


def _points(vertices: Iterable[Any]) -> Array:
    return np.array([(vertex.x, vertex.y) for vertex in vertices]).round(3)


def _width(entity: Any) -> float:
    """Of a wide polyline."""
    if entity.dxftype() == "LWPOLYLINE":
        return float(entity.dxf.const_width or max(width for (width,) in entity.get_points("s")))
    return float(entity.dxf.default_start_width) if entity.dxftype() == "POLYLINE" else 0


def _is_light(entity: Any) -> bool:
    index = entity.dxf.color
    rgb = entity.rgb or (colors.aci2rgb(index) if 0 < index < 256 and index != 7 else (0, 0, 0))
    return bool(np.dot(rgb, (0.3, 0.59, 0.11)) / 255 > _LIGHT)
