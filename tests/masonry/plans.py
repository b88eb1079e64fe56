"""Masonry buildings for the tests of their calculation."""

from detailer.inputs.reader import parse_masonry
from detailer.masonry.building import Building
from detailer.masonry.walls import set_out_walls

KNOWN = {"knowledge": "KL2", "built": 1960, "scores": [8] * 10, "damage": {"walls": 60, "floors": 30}}


def wall(start, end, thickness=250, *openings):
    """An opening is at, width, height and, for a window, sill."""
    keys = "at", "width", "height", "sill"
    return {
        "from": list(start),
        "to": list(end),
        "thickness": thickness,
        "openings": [dict(zip(keys, own, strict=False)) for own in openings],
    }


def ring(x, y, thickness=250):
    corners = [0, 0], [x, 0], [x, y], [0, y]
    return [wall(corners[n], corners[(n + 1) % 4], thickness) for n in range(4)]


def house(walls=None, storeys=(3000,), **changes):
    """Walls of 5 kN/m², under a roof of 5 kN/m² with no snow."""
    return {
        "format": "detailer-masonry/1",
        "project": {"language": "en"},
        "site": {"ag": 0.2, "tc": 0.7, "snow": 0},
        "plan": {"storeys": list(storeys), "slab": 120},
        "masonry": {"units": 10, "mortar": "M5", "weight": 18, "plaster": 0.5},
        "buildups": {"roof": 2.0, "floor": 2.0},
        "walls": walls or ring(6000, 4000),
        **({} if "assessment" in changes else {"design": {}}),
    } | changes


def building_of(data):
    given = parse_masonry(data)
    return Building(given, set_out_walls(given))
