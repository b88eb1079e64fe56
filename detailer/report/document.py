"""The note as a list of blocks, which report.typ prints."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from detailer.codes.sites import Site
from detailer.report.charts import Chart
from detailer.wording import Wording

Tone = Literal["plain", "strong", "good", "warning", "error"]


@dataclass(frozen=True)
class Cell:
    text: str
    under: str = ""  # further lines, in grey
    tone: Tone = "plain"
    rows: int = 1  # that it spans, which then stay on one page


Row = Sequence[str | Cell]


def fixed(value: float, decimals: int = 0) -> str:
    """With a true minus, and none before a zero."""
    if not math.isfinite(value):
        return "∞"
    return f"{round(float(value), decimals) + 0.0:.{decimals}f}".replace("-", "−")


def figure(value: float) -> str:
    """Three digits, or all of those before the point."""
    if not value or not math.isfinite(value):
        return fixed(value)
    return fixed(value, min(max(2 - math.floor(math.log10(abs(value))), 0), 4))


def name_order(name: str) -> tuple[str, int, str]:
    """GL2 comes before GL10."""
    return name.rstrip("0123456789"), len(name), name


def sides(pair: Iterable[float]) -> str:
    return " × ".join(f"{own:g}" for own in pair)


def strong(row: Iterable[str]) -> list[Cell]:
    return [Cell(text, tone="strong") for text in row]


def utilisation(ratio: float, holds: bool) -> Cell:
    """What fails never reads 1.00."""
    return Cell(fixed(ratio, 2), tone="strong") if holds else Cell(fixed(max(ratio, 1.01), 2), tone="error")


@dataclass
class Document:
    """A `key` is an entry of symbols/wording/report.toml, or names another topic: "masonry.piers"."""

    wording: Wording
    blocks: list[dict[str, object]] = field(default_factory=list)
    pictures: dict[str, str] = field(default_factory=dict)
    explained: set[str] = field(default_factory=set)  # the formulas that have been written out in symbols

    def say(self, key: str, **values: object) -> str:
        return self.wording(key if "." in key else f"report.{key}", **values)

    def listed(self, key: str, **values: object) -> list[str]:
        """An entry whose items are parted by bars, or by lines. Users' text may hold either: keep it out."""
        return [own.strip() for own in self.say(key, **values).strip().replace("\n", "|").split("|")]

    def level(self, name: str) -> str:
        """A brief calls its lowest level "base"."""
        return self.say("base") if name == "base" else name

    def storey(self, foot: str, head: str) -> str:
        return f"{self.level(foot)}–{self.level(head)}"

    def site_values(self, site: Site, names: Iterable[str]) -> str:
        return "; ".join(self.say(f"site_{own}", value=getattr(site, own)) for own in names)

    def in_english(self) -> "Document":
        return Document(Wording("en"))

    def heading(self, key: str, level: int = 2) -> None:
        self._add("heading", text=self.say(key), level=level)

    def title(self, text: str, remark: str = "") -> None:
        """Without a number, and kept with what follows."""
        self._add("title", text=text, remark=remark)

    def text(self, key: str, **values: object) -> None:
        self._add("text", text=self.say(key, **values))

    def bullets(self, items: Sequence[str]) -> None:
        self._add("bullets", items=items)

    def box(self, title: str, items: Sequence[str], tone: Tone) -> None:
        self._add("box", text=title, items=items, tone=tone)

    def contents(self) -> None:
        self._add("contents", text=self.say("contents"))

    def table(
        self,
        headings: Sequence[str],
        rows: Iterable[Row],
        widths: Sequence[float] = (),
        left: int = 1,
        keep: bool = False,
    ) -> None:
        """`widths` are the first columns' shares of the page; the rest have 1. `left` columns hold words."""
        cells = [[vars(own if isinstance(own, Cell) else Cell(own)) for own in row] for row in rows]
        if cells:
            shares = [*widths, *[1] * (len(cells[0]) - len(widths))]
            tall = any(len(own["text"]) > 150 or own["under"] for row in cells for own in row)
            long = tall or len(cells) > 12
            self._add(
                "table", headings=headings, rows=cells, widths=shares, left=left, breakable=long, keep=keep
            )

    def charts(self, *charts: Chart, keep: bool = False) -> None:
        """Side by side. With `keep`, on the page of what follows."""
        named = {f"{len(self.pictures) + number}.svg": own for number, own in enumerate(charts)}
        self.pictures |= {name: own.svg() for name, own in named.items()}
        items = [{"file": name, "width": own.size[0]} for name, own in named.items()]
        self._add("charts", items=items, keep=keep)

    def _add(self, kind: str, **content: object) -> None:
        self.blocks.append({"kind": kind, **content})
