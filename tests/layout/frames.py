"""Small frames to lay out, and ways to read their steel.

All are C30/37 and B500, for which by hand (EN 1992-1-1 8.4):
fbd = 2.25 × 0.7 × 0.3 × 30^(2/3) / 1.5 = 3.041 MPa, and lb,rqd = Ø/4 × 434.8 / 3.041 = 35.74 Ø.
"""

from functools import cache

import numpy as np

from detailer.checks.run import check_model
from detailer.model.bars import Role
from detailer.model.geometry import to_local
from tests.buildings import beam, small_frame

GOOD_BOND = 35.74  # diameters
POOR_BOND = GOOD_BOND / 0.7
TIES = {"critical": "Ø10/100", "other": "Ø10/200"}


def column(at, side=450, bars="8Ø18", foot="base", head="L1", **changes):
    entry = {"name": "S", "from": foot, "to": head, "at": at, "section": {"b": side, "h": side}}
    return entry | {"bars": bars, "ties": TIES} | changes


def design_of(columns, beams, *, heights=(3500,), slabs=(), **structure):
    levels = {"base": 0} | {f"L{number}": height for number, height in enumerate(heights, 1)}
    design = small_frame(columns=columns, beams=beams, slabs=list(slabs), levels=levels)
    design["structure"] |= structure
    return design


def row(stations, b=300, h=500, *, side=450, bars="8Ø18", structure=(), **changes):
    """One beam along x, on a column at each of `stations`."""
    points = [[x, 0] for x in stations]
    return design_of([column(points, side, bars)], [beam("G", [points], b, h, **changes)], **dict(structure))


def stacked(lower, upper, heights=(3500, 7000), **structure):
    """A portal of two storeys. `lower` and `upper` change each storey's columns."""
    points = [[0, 0], [5000, 0]]
    columns = [column(points, **lower), column(points, foot="L1", head="L2", **upper)]
    return design_of(
        columns, [beam("G", [points], 300, 500, levels=["L1", "L2"])], heights=heights, **structure
    )


@cache
def errors(model):
    return [
        f"{own.rule}: {own.member}: {own.message}" for own in check_model(model) if own.severity == "error"
    ]


def bars_of(member, *roles, zone=None):
    """Each bar as its shape, and its corners in the member's frame."""
    return [
        (bars.shape, corners)
        for bars in member.sets
        if bars.role in roles and zone in (None, bars.zone)
        for corners in to_local(member.frame, bars.corners)
    ]


def extents(member, *roles, axis=0):
    """From where to where each bar reaches along an axis, in order."""
    return sorted((own[:, axis].min(), own[:, axis].max()) for _, own in bars_of(member, *roles))


def stations(member, zone=None, role=Role.HOOP):
    """Of a beam's stirrups along it, or a column's hoops up it."""
    axis = 2 if member.kind == "column" else 0
    return np.sort([own[:, axis].mean() for _, own in bars_of(member, role, zone=zone)])


def between(values, low, high):
    return values[(values >= low - 0.5) & (values <= high + 0.5)]


def cut(member, at, *roles):
    """Where bars pass a cross-section: y and z in a beam, x and y in a column, and then the diameter."""
    axis, across = (2, [0, 1]) if member.kind == "column" else (0, [1, 2])
    found = []
    for shape, corners in bars_of(member, *roles):
        for start, end in zip(corners, corners[1:], strict=False):
            if (start[axis] - at) * (end[axis] - at) < 0:
                point = start + (end - start) * (at - start[axis]) / (end[axis] - start[axis])
                found.append((*point[across], shape.diameter))
    return np.array(sorted(found)).reshape(-1, 3)


def length_beyond(member, role, face, sense):
    """For each bar that passes a plane, its length along the centre line on the far side."""
    axis = 2 if member.kind == "column" else 0
    lengths = []
    for bars in (own for own in member.sets if own.role is role):
        for line in to_local(member.frame, bars.points):
            past = sense * (line[:, axis] - face)
            if past.min() < 0 < past.max():
                low, high = np.sort([past[:-1], past[1:]], axis=0)
                share = np.where(low >= 0, 1, np.maximum(high, 0) / np.maximum(high - low, 1e-9))
                lengths.append(share @ np.linalg.norm(np.diff(line, axis=0), axis=1))
    return np.array(lengths)


def least_cover(beam):
    """To the sides and the top, and to the soffit between the supports' faces."""
    covers = []
    for bars in beam.sets:
        x, y, z = to_local(beam.frame, bars.points).reshape(-1, 3).T
        in_span = np.any([(x > span.start) & (x < span.end) for span in beam.spans], axis=0)
        gaps = np.concatenate([beam.b / 2 - np.abs(y), -z, beam.h + z[in_span]])
        covers.append(gaps.min() - bars.shape.diameter / 2)
    return min(covers)


def steel_mass(model):
    return sum(member.steel_mass for member in model.members)
