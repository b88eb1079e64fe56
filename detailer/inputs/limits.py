"""Refuses what is far larger than any building, before time is spent on it."""

from collections.abc import Iterator

import numpy as np
import shapely

from detailer.errors import InputError, Problem
from detailer.inputs.brief import Brief
from detailer.inputs.design import Design, Stirrups, Ties
from detailer.inputs.files import value_of
from detailer.inputs.masonry.building import Masonry
from detailer.model.bars import Spaced

MOST_MEMBERS = 30_000
MOST_BARS = 3_000_000
MOST_POINTS = 500  # in one outline or line
_BARS_A_SQUARE_METRE = 12  # of a brief's floors, with their beams and columns
_BARS_A_METRE = 25  # of masonry wall, in each storey
_MEAN_SLAB_BAR = 4000  # mm
_FIX = "Part the building at its joints, and give each part a file of its own"


def check_count(data: object) -> None:
    """Of design results as the file has them, since even reading too many entries takes long."""
    storeys = max(len(_under(data, "levels")) - 1, 1)
    levels = {name: n for n, name in enumerate(_under(data, "levels")) if isinstance(name, str)}
    count = 0
    for key in ("columns", "beams", "slabs", "stairs", "parapets"):
        for number, entry in enumerate(_under(data, key)):
            lines = [*_under(entry, "lines"), _under(entry, "outline"), *_under(entry, "openings")]
            points = [len(own) for own in lines if isinstance(own, list)]
            zones = [len(_under(own, "area")) for own in _under(entry, "zones")]
            if (most := max(points + zones, default=0)) > MOST_POINTS:
                cause = f"a line or an outline has {most} points"
                raise InputError(Problem(f"{key}[{number}]", cause, f"Give {MOST_POINTS} at most"))
            ends = (
                [levels.get(str(entry.get(own))) for own in ("from", "to")] if isinstance(entry, dict) else []
            )
            rise = abs(ends[1] - ends[0]) if ends and ends[0] is not None and ends[1] is not None else 1
            parts = len(_under(entry, "at")) + sum(points) + len(zones) + len(_under(entry, "heads"))
            count += max(parts, 1) * max(len(_under(entry, "levels")), min(rise, storeys), 1)
            _check("", count, "members", MOST_MEMBERS)
    for axis in "xy":
        _check(f"grid.{axis}", len(_under(value_of(data, "grid"), axis)), "axes", MOST_POINTS)
    _check("levels", storeys, "storeys", MOST_POINTS)


def check_size(given: Design | Brief | Masonry) -> None:
    if isinstance(given, Brief):  # each bay brings a column, two spans and a panel
        _check("plan", 4 * len(given.plan.bays) * len(given.plan.storeys), "members", MOST_MEMBERS)
    place = "plan" if isinstance(given, Brief) else "walls" if isinstance(given, Masonry) else ""
    _check(place, rough_count(given), "bars", MOST_BARS)


def rough_count(given: Design | Brief | Masonry) -> float:
    """Of its bars."""
    if isinstance(given, Design):
        return sum(_bars_of(given))
    if isinstance(given, Masonry):
        is_detailed = bool(given.design or given.strengthening)
        metres = sum(own.length for own in given.walls) / 1000
        return is_detailed * _BARS_A_METRE * metres * len(given.plan.storeys)
    area = sum(given.plan.x[i] * given.plan.y[j] for i, j in given.plan.bays) / 1e6
    return _BARS_A_SQUARE_METRE * area * len(given.plan.storeys)


def _check(place: str, count: float, what: str, most: int) -> None:
    if count > most:
        raise InputError(Problem(place, f"the building has more than {most:,} {what}", _FIX))


def _under(data: object, key: str) -> list[object] | dict[object, object]:
    own = value_of(data, key)
    return own if isinstance(own, list | dict) else []


def _bars_of(design: Design) -> Iterator[float]:
    """Roughly: the hoops, and the slabs' bottom bars."""
    for column in design.columns:
        height = abs(design.levels[column.to] - design.levels[column.start])
        yield len(column.at) * height / _spacing(column.ties)
    for beam in design.beams:
        ends = np.array([[design.point(line[0]), design.point(line[-1])] for line in beam.lines])
        first = beam.stirrups[0] if isinstance(beam.stirrups, list) else beam.stirrups
        yield (
            len(beam.levels) * float(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum()) / _spacing(first)
        )
    for slab in design.slabs:
        area = shapely.MultiPoint([design.point(own) for own in slab.outline]).envelope.area
        per_length = 1 / slab.bottom.x.spacing + 1 / slab.bottom.y.spacing
        yield len(slab.levels) * area * per_length / _MEAN_SLAB_BAR


def _spacing(links: Stirrups | Ties | Spaced) -> float:
    return links.spacing if isinstance(links, Spaced) else links.other.spacing
