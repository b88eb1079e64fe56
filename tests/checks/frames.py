"""Small sound frames to break. All but one have no slab, which keeps them quick."""

from detailer.model.bars import Role
from detailer.model.members import Beam
from tests.buildings import beam, model_of, slab, small_frame
from tests.checks.breaking import member_at, role, shortened, with_member

LINES_X = [["1/A", "2/A", "3/A"], ["1/B", "2/B", "3/B"]]


def bare_design(*, structure=(), column=(), long=(), **changes):
    """Columns 450 × 450 under 300 × 500 beams along x. `long` changes those beams."""
    design = small_frame(slabs=[])
    design["structure"] |= dict(structure)
    design["columns"][0] |= dict(column)
    design["beams"][0] |= dict(long)
    return design | changes


def bare(**changes):
    return model_of(bare_design(**changes))


def high_ductility():
    return bare(structure={"ductility": "DCH"})


def twelve_bars():
    """Two lines of crossties each way."""
    return bare(
        column={"bars": "12Ø16", "ties": {"critical": "Ø8/100", "other": "Ø8/200", "inner": "crossties"}}
    )


def two_storeys(**upper):
    """`upper` changes the columns of the second storey."""
    design = bare_design(levels={"base": 0, "L1": 3500, "L2": 7000})
    design["columns"].append(design["columns"][0] | {"from": "L1", "to": "L2"} | upper)
    design["beams"] = [entry | {"levels": ["L1", "L2"]} for entry in design["beams"]]
    return model_of(design)


def shrinking():
    return two_storeys(section={"b": 300, "h": 300}, bars="8Ø14")


def lapped():
    """Its beams along x are longer than a stock bar."""
    return bare(grid={"x": {"1": 0, "2": 7000, "3": 14000}, "y": {"A": 0, "B": 4500}})


def with_secondary():
    """A beam at x = 2500 rests on the two long ones."""
    design = bare_design()
    design["beams"].append(beam("GS", [[[2500, 0], [2500, 4500]]], 250, 400, top="2Ø12"))
    return model_of(design)


def secondary_cut_short(by):
    model = with_secondary()
    return shortened(model, member_at(model, Beam, "x=2500/A–x=2500/B"), role(Role.BOTTOM), by, (0, 1, 0))


def shifted(model, by):
    """The first beam's axis lies `by` further along y."""
    first = member_at(model, Beam)
    frame = first.frame.copy()
    frame[1, 3] += by
    return with_member(model, first, frame=frame)


def with_stub():
    """The beam on axis A ends in a cantilever, 375 mm clear."""
    design = bare_design(long={"lines": LINES_X[1:]})
    design["beams"].append(beam("GC", [[*LINES_X[0], [10600, 0]]], 300, 500))
    return model_of(design)


def with_slab():
    """Two panels of 4700 × 4200, 140 thick."""
    return bare(slabs=[slab(["1/A", "3/A", "3/B", "1/B"])])
