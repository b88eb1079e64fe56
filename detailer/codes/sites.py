"""Earthquake, snow and wind values by locality. The table, sites.csv, rests on one secondary source."""

import csv
import difflib
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

BUCHAREST = "București"
MAPPED = ("ag", "tc", "snow", "wind")
_OTHER_NAMES = {"bucharest": BUCHAREST, "cluj": "Cluj-Napoca", "turnu severin": "Drobeta-Turnu Severin"}
_SHORT_FORMS = {"tg": "targu", "rm": "ramnicu", "sf": "sfantu", "tirgu": "targu", "rimnicu": "ramnicu"}
_ADDRESS_WORDS = r"\b(mun|municipiul|oras|orasul|jud|judet|judetul|county|romania|sect(or|orul)? ?[1-6])\b"


@dataclass(frozen=True)
class Site:
    ag: float  # g
    tc: float  # s
    snow: float  # sk, kN/m²
    wind: float  # qb, kN/m²
    terrain: str = "III"
    importance: str = "III"
    locality: str = ""  # as the table spells it, if it is there
    defaulted: tuple[str, ...] = ()  # the values taken from the table, for the engineer to confirm


@dataclass(frozen=True)
class Locality:
    name: str
    county: str
    ag: float
    tc: float
    snow: float
    wind: float


@cache
def localities() -> Mapping[str, Locality]:
    _, *rows = csv.reader(Path(__file__).with_name("sites.csv").read_text(encoding="utf-8").splitlines())
    return {name: Locality(name, county, *map(float, figures)) for name, county, *figures in rows}


def find_locality(typed: str) -> Locality | None:
    """Whatever the case and diacritics. Only its own county may follow: villages share towns' names."""
    if _unaccented(typed).lstrip().startswith("jud"):  # a county alone may span several zones
        return None
    return _spellings().get(_plain(typed))


def near_localities(typed: str) -> list[Locality]:
    spellings = _spellings()
    matches = difflib.get_close_matches(_plain(typed.split(",")[0]), spellings, n=3, cutoff=0.7)
    return list(dict.fromkeys(spellings[match] for match in matches))


@cache
def _spellings() -> Mapping[str, Locality]:
    table = localities()
    names = {**{name: name for name in table}, **_OTHER_NAMES}
    return {
        _plain(f"{spelling} {county}"): table[name]
        for spelling, name in names.items()
        for county in ("", table[name].county)
    }


def _plain(text: str) -> str:
    words = re.sub(_ADDRESS_WORDS, " ", re.sub(r"[\W_]+", " ", _unaccented(text))).split()
    return " ".join(_SHORT_FORMS.get(word, word) for word in words)


def _unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)).casefold()
