"""What the outputs say, in each language. The words are data in symbols/wording."""

import tomllib
from collections.abc import Collection, Mapping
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

    def marks(self, marks: Collection[str]) -> str:
        """`Mark 3`, or `Marks 3, 12`."""
        listed = ", ".join(sorted(marks, key=lambda mark: (len(mark), mark)))
        return self("sheet.marks" if len(marks) > 1 else "sheet.mark", marks=listed)

    def rule(self, rule: str) -> str:
        """The name of a check, or else of its family. Empty where the language has neither."""
        names = _topic("rules")
        return (names.get(rule) or names.get(rule.partition(".")[0]) or {}).get(self.language, "")
