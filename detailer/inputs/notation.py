"""Reads bars as engineers write them."""

import re

from detailer.model.bars import Bars, Spaced


def read_bars(text: str) -> Bars:
    diameters: list[int] = []
    for term in str(text).split("+"):
        if not (match := re.fullmatch(r"\s*(\d+)\s*Ø\s*(\d+)\s*", term)):
            raise ValueError(f"{text!r} is not a count of bars")
        diameters += [int(match[2])] * int(match[1])
    return Bars(tuple(diameters))


def read_spaced(text: str) -> Spaced:
    if not (match := re.fullmatch(r"\s*Ø\s*(\d+)\s*/\s*(\d+)\s*", str(text))):
        raise ValueError(f"{text!r} is not a diameter and a spacing")
    return Spaced(int(match[1]), float(match[2]))
