"""Draws each plate: its frame, its views and tables, and the title block."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from detailer.drawing.arrangement import Slot
from detailer.drawing.excerpt import Reads, excerpt
from detailer.drawing.library import TITLE_BLOCK
from detailer.drawing.primitives import CENTRE, Layer, Symbol, point
from detailer.drawing.sheetful import BINDING, MARGIN, Sheetful, inside
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.building import Finding
from detailer.model.geometry import Point2
from detailer.schedule.rows import Row

_NAMES_IN_TITLE = 6
_LETTERS_IN_TITLE = 150


@dataclass(frozen=True, eq=False)
class Plate:
    slot: Slot
    title: str
    paper: str
    size: Point2
    scale: int
    view: View  # the whole sheet, in mm on paper
    rows: tuple[Row, ...]
    errors: tuple[Finding, ...]
    fill: float  # the share of the area inside the frame that views, tables and the title block take

    @property
    def number(self) -> str:
        return self.slot.name

    @property
    def kind(self) -> str:
        return self.slot.kind

    @property
    def scales(self) -> str:
        """Those of its views, as the title block lists them."""
        return _scales(self.view)

    @property
    def file_name(self) -> str:
        return self.slot.file_name


class _Sheet(View):
    def title_block(self, corner: Point2, fields: Mapping[str, str]) -> None:
        """The office's, with its bottom right corner at `corner`."""
        office = self.style.office
        at = point(corner - office.title_block.corners[1])
        texts = office.title_block.texts(at, {tag: office.spelt(value) for tag, value in fields.items()})
        self._canvas.items.append(Symbol(TITLE_BLOCK, at, 1, 0, Layer.SYMBOL, texts))


def plates_for(sheets: Sequence[tuple[Slot, Sheetful]]) -> list[Plate]:
    """Plates that would have one title are told apart as (1/2) and (2/2)."""
    titles = [_title(sheetful) for _, sheetful in sheets]
    plates, alike, seen = [], Counter(titles), Counter[str]()
    for (slot, sheetful), title in zip(sheets, titles, strict=True):
        seen[title] += 1
        plates.append(_plate(slot, sheetful, f" ({seen[title]}/{alike[title]})" if alike[title] > 1 else ""))
    return plates


def _plate(slot: Slot, sheetful: Sheetful, part: str) -> Plate:
    style, (paper, size), placed = sheetful.style, sheetful.paper, sheetful.placed()
    view = _Sheet(excerpt(style, Reads()), 1)  # those who write it out can read no member
    right, top = size[0] - MARGIN, size[1] - MARGIN
    view.line([(0, 0), (size[0], 0), size, (0, size[1])], Layer.TABLE, closed=True)
    view.line([(BINDING, MARGIN), (right, MARGIN), (right, top), (BINDING, top)], Layer.FRAME, closed=True)
    view.text(paper, (right - 20, MARGIN - 4.5), align=CENTRE)
    for own, corner in placed:
        view.inset(own, corner)
    titles = (_title(sheetful, most) for most in (_NAMES_IN_TITLE, 2))
    fields = {
        **_project_fields(style),
        "TITLE": next((own for own in titles if len(own) <= _LETTERS_IN_TITLE), _title(sheetful, 2)) + part,
        "PLATE": slot.name,
        "SCALE": _scales(view),
        "PAPER": paper,
    }
    view.title_block((right, MARGIN), fields)
    rows = tuple(
        replace(row, sheet=slot.name, revision=style.model.project.revision) for row in sheetful.rows
    )
    used = sum(math.prod(own.size) for own, _ in placed) + math.prod(style.office.title_block.size)
    scale, fill = sheetful.items[0].subject.scale, used / inside(size)
    return Plate(
        slot.holding(sheetful), _title(sheetful) + part, paper, size, scale, view, rows, sheetful.errors, fill
    )


def _scales(view: View) -> str:
    return ", ".join(f"1:{scale}" for scale in sorted(view.scales - {1}, reverse=True)) or "–"


def _title(sheetful: Sheetful, most: float = math.inf) -> str:
    """Each subject's title with the names of its drawings, or with the ends of a list of more than `most`."""
    named: dict[str, list[str]] = {}
    for item in sheetful.items:
        named.setdefault(item.subject.title, []).append(item.drawing.name)
    titles = []
    for title, every in named.items():
        names = [name for name in dict.fromkeys(every) if name]
        comma = "; " if any("; " in name for name in names) else ", "
        listed = comma.join(names) if len(names) <= most else f"{names[0]} … {names[-1]}"
        titles.append(f"{title} {listed}".strip())
    return ". ".join(titles)


def _project_fields(style: Style) -> dict[str, str]:
    project = style.model.project
    same = "firm", "client", "number", "phase", "lead", "designer", "checker", "date", "revision", "locality"
    apart = any(field.tag == "LOCALITY" for field in style.office.title_block.attributes)
    name = ", ".join(filter(None, (project.name, "" if apart else project.locality)))
    return {"PROJECT": name, **{key.upper(): getattr(project, key) for key in same}}
