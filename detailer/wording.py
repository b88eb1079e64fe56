"""What the outputs say, in each language. The words are data in symbols/wording."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from detailer.resources import symbols_folder


@cache
def _topic(name: str) -> Mapping[str, Mapping[str, str]]:
    return tomllib.loads((symbols_folder() / "wording" / f"{name}.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Wording:
    language: str

    def __call__(self, key: str, **values: object) -> str:
        """`key` is "topic.entry": symbols/wording/topic.toml holds entry = { ro = "…", en = "…" }."""
        topic, entry = key.split(".")
        return _topic(topic)[entry][self.language].format(**values)
