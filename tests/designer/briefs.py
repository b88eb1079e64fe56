import tomllib

from detailer.designer.grid import Grid
from detailer.designer.sizes import first_sizes
from detailer.designer.skeleton import Skeleton
from detailer.designer.statics import Statics
from detailer.inputs.reader import parse_brief
from detailer.inputs.resolved import rules_of
from tests.buildings import EXAMPLES

PUBLISHED_SIZES = {"slab": 120, "column": [450, 450], "beam_x": [300, 600], "beam_y": [300, 500]}


def published():
    return tomllib.loads((EXAMPLES / "frame.toml").read_text(encoding="utf-8")) | {"sizes": PUBLISHED_SIZES}


def one_bay(**changes):
    return {
        "format": "detailer-building/1",
        "site": {"ag": 0.2, "tc": 0.7, "snow": 2.0, "wind": 0.5},
        "structure": {"ductility": "DCM", "concrete": "C25/30"},
        "plan": {"x": [5000], "y": [4000], "storeys": [3200]},
        "buildups": {"floor": 2.0, "roof": 3.0, "facade": 2.5},
    } | changes


def statics_of(data):
    brief = parse_brief(data)
    grid, rules = Grid(brief), rules_of(brief.structure, brief.rules)
    return Statics(Skeleton(grid, first_sizes(grid, rules), rules))
