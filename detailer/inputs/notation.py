"""Reads and writes bars as engineers type them."""

import math
import re
from itertools import groupby

from detailer.inputs.faults import Fault, quoted
from detailer.inputs.values import MM_PER_UNIT, read_diameter, read_mm, read_text
from detailer.model.bars import Bars, Spaced

MOST_BARS = 200
# Romanian drawings give spacings in cm, so a bare figure below this could be either unit.
PLAINLY_MM = 50
CLOSEST, WIDEST = 25, 1000

# "o" is what Windows-1250 makes of Ø, and "%%c" is how CAD programs spell it.
_SIGN = r"(?:[øφϕ⌀∅фdo]|fi|phi|%%c)"
_COUNTED = re.compile(rf"(\d+) ?[x×]? ?{_SIGN} ?(\d+)(?: ?mm)?")
_SPACED = re.compile(rf"(?:etr\.? ?)?{_SIGN}? ?(\d+) ?(?:/|@|la) ?(\d+(?:[.,]\d+)?) ?(mm|cm|m)?")
_PER_METRE = re.compile(rf"(\d+(?:[.,]\d+)?) ?{_SIGN} ?(\d+) ?/ ?ml?")


def read_bars(value: object) -> Bars:
    """Counted bars, such as 2Ø16+2Ø14."""
    diameters: list[int] = []
    for term in _plain(value).split("+"):
        if not (match := _COUNTED.fullmatch(term.strip())):
            raise Fault(
                f"{quoted(value)} is not a count of bars", 'Write count and diameter: "4Ø14" or "2Ø16+2Ø14"'
            )
        if not 0 < int(match[1]) <= MOST_BARS - len(diameters):
            raise Fault(f"{quoted(value)} has a count out of range", f"Give 1 to {MOST_BARS} bars")
        diameters += [read_diameter(float(match[2]))] * int(match[1])
    return Bars(tuple(diameters))


def read_spaced(value: object) -> Spaced:
    """Spaced bars, such as Ø8/150, Ø8/15cm or 5Ø8/m."""
    text = _plain(value)
    if (match := _PER_METRE.fullmatch(text)) and (count := _decimal(match[1])) >= 1:
        diameter, spacing = read_diameter(float(match[2])), float(math.floor(1000 / count))
    elif match := _SPACED.fullmatch(text):
        diameter, spacing = read_diameter(float(match[1])), _decimal(match[2])
        if not match[3] and CLOSEST / 10 <= spacing < PLAINLY_MM:
            typed = f"Ø{diameter}/{spacing:g}"
            really_mm = f', or "{typed}mm" if you mean mm' if spacing >= CLOSEST else ""
            raise Fault(
                f"the spacing in {quoted(value)} could be mm or cm",
                f'Write "Ø{diameter}/{spacing * 10:g}" or "{typed}cm"{really_mm}',
            )
        spacing = round(spacing * MM_PER_UNIT[match[3] or "mm"], 2)
    else:
        raise Fault(f"{quoted(value)} is not a diameter and a spacing", 'Write them in mm: "Ø8/150"')
    if not CLOSEST <= spacing <= WIDEST:
        raise Fault(f"{quoted(value)} gives a spacing of {spacing:g} mm", f"Give {CLOSEST} to {WIDEST} mm")
    return Spaced(diameter, spacing)


def read_size(value: object) -> int:
    """A diameter by itself, such as 8, "Ø8" or "8 mm"."""
    return read_diameter(read_mm(re.sub(rf"^{_SIGN} ?(?=\d)", "", _plain(value)) or value))


def write_bars(bars: Bars) -> str:
    return "+".join(f"{len(list(run))}Ø{diameter}" for diameter, run in groupby(bars.diameters))


def write_spaced(spaced: Spaced) -> str:
    return f"{spaced}mm" if spaced.spacing < PLAINLY_MM else str(spaced)


def _plain(value: object) -> str:
    """Empty for what is not text, which no pattern matches."""
    return " ".join(read_text(value).lower().split()) if isinstance(value, str) else ""


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))
