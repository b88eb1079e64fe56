"""Cover for exposure and bond (SR EN 1992-1-1 4.4.1) and for fire (EN 1992-1-2 section 5)."""

import math
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from detailer.codes.en1992 import Mm
from detailer.codes.rules import Rules


@cache
def tables() -> Mapping[str, Any]:
    return tomllib.loads(Path(__file__).with_name("durability.toml").read_text(encoding="utf-8"))


def cover_class(exposure: str) -> str:
    """Table 4.4N has no column for frost or chemical attack, which take that of XC4."""
    return exposure if exposure in tables()["cover"] else "XC4"


def nominal_cover(diameter: Mm, rules: Rules, *, slab: bool) -> Mm:
    """cnom to one bar (eq. 4.1, 4.2)."""
    durable = tables()["cover"][cover_class(rules.exposure)]
    bond = diameter + (5 if rules.aggregate > 32 else 0)
    return max(durable, bond, 10) + rules["slab_cover_allowance" if slab else "cover_allowance"]


def listed_rating(minutes: int) -> int | None:
    """The lowest rating in the tables that gives those minutes; None if they are beyond the tables."""
    return min((int(own) for own in tables()["fire"]["column"] if int(own) >= minutes), default=None)


def _fire_pairs(table: str, minutes: int) -> list[list[Mm]]:
    return tables()["fire"][table].get(str(listed_rating(minutes)), [])


def fire_axis_distance(table: str, minutes: int, size: Mm) -> Mm | None:
    """The least axis distance for a member of that size; None if it is too small, or the rating unlisted."""
    pairs = _fire_pairs(table, minutes)
    return min((distance for least, distance in pairs if size >= least), default=None)


def fire_least_size(table: str, minutes: int) -> Mm | None:
    """The least width or thickness; None if the table does not list the rating."""
    return min((least for least, _ in _fire_pairs(table, minutes)), default=None)


def column_fire_pairs(minutes: int, level: float, bars: int) -> list[tuple[Mm, Mm]]:
    """Least sizes with their axis distances, interpolated in table 5.2a for a load level μfi up to 0.7."""
    few = "_few_bars" if bars < 8 else ""
    if level <= 0.5:
        share, names = max(level - 0.2, 0) / 0.3, ("light_column", f"half_loaded_column{few}")
    else:
        share, names = min((level - 0.5) / 0.2, 1), (f"half_loaded_column{few}", f"column{few}")
    lower, upper = (_fire_pairs(name, minutes) for name in names)
    return [
        (size + share * (larger - size), distance + share * (further - distance))
        for size, distance in lower
        for larger, further in (upper if share else lower)
    ]


def column_minutes(
    level: float, steel: float, distance: Mm, length: Mm, sides: tuple[Mm, Mm], bars: int
) -> float:
    """A column's fire resistance by EN 1992-1-2 eq. 5.7. `steel` is ω, and `length` is l0,fi."""
    short, long = min(sides), min(max(sides), 1.5 * min(sides))
    terms = (
        83 * (1 - level * (1 + steel) / (0.85 + steel)),
        1.6 * (min(distance, 80) - 30),
        9.6 * (5 - max(length / 1000, 2)),
        0.09 * min(2 * short * long / (short + long), 450),
        12 * (bars > 4),
    )
    return 120 * (max(sum(terms), 0) / 120) ** 1.8


def fire_corner_extra(table: str, minutes: int, width: Mm) -> Mm:
    """How much further from a beam's side than from its soffit a corner bar lies (tables 5.5, 5.6)."""
    wide_enough = _fire_pairs(table, minutes)[2 if table == "simple_beam" else 1][0]
    return 0 if width > wide_enough else 10


def least_strength(exposure: str) -> float | None:
    """The least fck for an exposure class; None if it is unlisted."""
    return tables()["strength"].get(exposure)


def least_cover(
    kind: str, size: Mm, main_bars: tuple[int, ...], link: int, minutes: int | None, rules: Rules
) -> Mm:
    """To the outermost bar, in steps of 5 mm. For fire, the least favourable table of the kind is taken."""
    slab = kind in ("slab", "stair")
    covers = [nominal_cover(link, rules, slab=slab), nominal_cover(max(main_bars), rules, slab=slab) - link]
    table = {"column": "column", "beam": "simple_beam"}.get(kind, "one_way_slab")
    if minutes and (distance := fire_axis_distance(table, minutes, size)):
        corner_extra = 10 if kind == "beam" else 0
        covers.append(distance + corner_extra - link - min(main_bars) / 2)
    return 5 * math.ceil(max(covers) / 5)
