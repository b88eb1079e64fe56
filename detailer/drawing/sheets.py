"""Puts a subject's drawings on the fewest and smallest sheets, with notes and schedule."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from itertools import chain, count

from detailer.drawing import bar_table, library
from detailer.drawing.notes import error_banner, errors_box, general_notes, notes_box
from detailer.drawing.packing import Space
from detailer.drawing.primitives import CENTRE, Layer
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.tables import WIDTH, stacked
from detailer.drawing.view import View
from detailer.model.building import Finding
from detailer.model.geometry import Point2
from detailer.schedule.rows import Row

_BINDING, _MARGIN, _INSIDE = 20, 10, 5
_GAPS = (8, 14, 22, 32)  # between views: the widest that fits spreads them over the sheet
_FOLD = 210  # a sheet larger than the largest grows by this much at a time
_BLOCK_ROOM = 200  # under and over the notes: the title block, and the end of a schedule
_NAMES_IN_TITLE = 6
_DENSEST = 0.85  # of a sheet: margins and gaps take the rest
_SHEET_COST = 30_000  # mm² of paper that one more plate in the set is worth

Paper = tuple[str, Point2]  # name and size
Placed = list[tuple[View, Point2]]


@dataclass(frozen=True, eq=False)
class Plate:
    number: str
    kind: str
    title: str
    paper: str
    size: Point2
    scale: int
    view: View  # the whole sheet, in mm on paper
    rows: tuple[Row, ...]
    errors: tuple[Finding, ...]


@dataclass(frozen=True, eq=False)
class _Sheet:
    paper: str
    size: Point2
    placed: Placed


class _Composer:
    def __init__(self, subject: Subject, style: Style, findings: Sequence[Finding]) -> None:
        self.subject, self.style = subject, style
        self.errors = [finding for finding in findings if finding.severity == "error"]
        self.head = cache(partial(bar_table.table_head, style))
        self.notes = cache(partial(notes_box, style))
        self.rows = cache(lambda steel: bar_table.rows_of(steel, style))
        self.entries = cache(lambda steel: bar_table.member_entries(self.rows(steel), style))

    def loads(self) -> list["_Load"]:
        """The drawings in order, parted between sheets so as to use the least paper."""
        drawings = [part for whole in self.subject.drawings for part in self._parts(self._flagged(whole))]
        best: list[tuple[float, list[_Load]]] = [(0, [])]  # for the first so many drawings
        for end in range(1, len(drawings) + 1):
            alone = _Load(self, drawings[end - 1 : end])
            cheapest = best[-1][0] + _cost(alone.paper[1]), [*best[-1][1], alone]
            for start in reversed(range(end - 1)):
                load, (spent, earlier) = _Load(self, drawings[start:end]), best[start]
                if load.least_area > math.prod(_largest()):
                    break
                if paper := load.standard_paper(under=cheapest[0] - spent):
                    cheapest = spent + _cost(paper[1]), [*earlier, load]
            best.append(cheapest)
        return best[-1][1]

    def _flagged(self, drawing: Drawing) -> Drawing:
        keys = {error.member for error in self.errors}
        failed = dict.fromkeys(member.name for member in drawing.members if member.key in keys)
        if not (failed and drawing.name and drawing.views):
            return drawing
        first = stacked([error_banner(self.style, ", ".join(failed)), drawing.views[0]], gap=3)
        return replace(drawing, views=[first, *drawing.views[1:]])

    def _parts(self, drawing: Drawing) -> list[Drawing]:
        """A drawing too large for one sheet parts between its views. The schedule goes with the last."""
        if len(drawing.views) < 2 or _Load(self, [drawing]).standard_paper():
            return [drawing]
        last = len(drawing.views) - 1
        return [
            replace(drawing, views=[view], steel=drawing.steel if index == last else ())
            for index, view in enumerate(drawing.views)
        ]


@dataclass(frozen=True, eq=False)
class _Load:
    """What one sheet is to carry."""

    composer: _Composer
    drawings: Sequence[Drawing]

    @cached_property
    def rows(self) -> list[Row]:
        return [r for d in self.drawings for s in d.steel for r in self.composer.rows(s)]

    @cached_property
    def errors(self) -> list[Finding]:
        """Those of its members and of the whole building."""
        keys = {member.key for drawing in self.drawings for member in drawing.members}
        known = self.composer.style.model.by_key
        return [error for error in self.composer.errors if error.member in keys or error.member not in known]

    @cached_property
    def notes(self) -> View:
        style = self.composer.style
        members = [member for drawing in self.drawings for member in drawing.members]
        general = general_notes(style, members or style.model.members, {row.shape for row in self.rows})
        notes = self.composer.notes((*general, *self.composer.subject.notes))
        return stacked([errors_box(style, self.errors), notes], gap=3) if self.errors else notes

    @cached_property
    def entries(self) -> list[bar_table.Entry]:
        entries = [e for d in self.drawings for steel in d.steel for e in self.composer.entries(steel)]
        return entries and bar_table.with_totals(
            entries, bar_table.totals_table(self.rows, self.composer.style)
        )

    @cached_property
    def least_area(self) -> float:
        """No smaller sheet is worth trying."""
        views = [view for drawing in self.drawings for view in drawing.views]
        views += [e.view for d in self.drawings for steel in d.steel for e in self.composer.entries(steel)]
        return sum(math.prod(view.size) for view in views) / _DENSEST

    def standard_paper(self, under: float = math.inf) -> Paper | None:
        """The smallest that holds it, either way up, among those that cost less than `under`."""
        for name, (width, height) in library.sheet_sizes().items():
            if width * height < self.least_area or _cost((width, height)) >= under:
                continue
            for size in ((width, height), (height, width)):
                if self.packed(size, _GAPS[0]) is not None:
                    return name, size
        return None

    @cached_property
    def paper(self) -> Paper:
        return self.standard_paper() or self._long_paper()

    def _long_paper(self) -> Paper:
        """Cut from the narrowest roll that takes its views, and as long as they need."""
        sizes = [view.size for drawing in self.drawings for view in drawing.views]
        wide, tall = (max((size[axis] for size in sizes), default=0) for axis in (0, 1))
        needed = max(min(wide, tall), self.notes.size[1] + _BLOCK_ROOM) + _BINDING + _MARGIN + 2 * _INSIDE
        rolls = chain((short for _, short in library.sheet_sizes().values()), count(_largest()[1], _FOLD))
        roll = next(width for width in rolls if width >= needed)
        lengths = count(_FOLD * math.ceil(max(wide, tall, roll) / _FOLD), _FOLD)
        papers = ((roll, length) if tall > wide else (length, roll) for length in lengths)
        size = next(size for size in papers if self.packed(size, _GAPS[0]) is not None)
        return f"{size[0]:g}×{size[1]:g}", size

    @cached_property
    def sheet(self) -> _Sheet:
        paper, size = self.paper
        tight = self.packed(size, _GAPS[0])
        assert tight is not None
        roomy = (self.packed(size, gap) for gap in _GAPS[:0:-1])
        # Spreading the views must not push the schedule out of its place.
        roomy = (p for p in roomy if p and len(p) <= len(tight) and p[-1][1][0] >= tight[-1][1][0])
        return _Sheet(paper, size, next(roomy, tight))

    def packed(self, size: Point2, gap: float) -> Placed | None:
        return self._packed(size, gap, down_first=False) or self._packed(size, gap, down_first=True)

    def _packed(self, size: Point2, gap: float, *, down_first: bool) -> Placed | None:
        right, top = size[0] - _MARGIN, size[1] - _MARGIN
        block_width, block_height = library.block("title_block").corners[2]
        corner = right - WIDTH, _MARGIN + block_height + self.notes.size[1]
        if corner[1] > top:
            return None
        space = Space((_BINDING + _INSIDE, _MARGIN + _INSIDE, right, top - _INSIDE), gap)
        space.take((right - max(WIDTH, block_width), _MARGIN, right, corner[1]))
        placed: Placed = [(self.notes, corner)]
        for view in (view for drawing in self.drawings for view in drawing.views):
            if (at := space.place(view.size[0] + _INSIDE, view.size[1], down_first=down_first)) is None:
                return None
            placed.append((view, at))
        table = self._flowed(space)
        return None if table is None else placed + table

    def _flowed(self, space: Space) -> Placed | None:
        """The schedule: whole and to the right if there is room, else in columns from left to right."""
        placed: Placed = []
        waiting = self.entries
        for part in count(1):
            if not waiting:
                break
            head = self.composer.head(part)
            whole, least = (_height(bar_table.column_of(some, head)[0]) for some in (waiting, waiting[:4]))
            if part == 1 and (rooms := space.rooms(WIDTH, whole)):
                head = self.composer.head(0)
                _, bottom, right, top = max(rooms, key=lambda box: (box[2], box[3] - box[1]))
                left = right - WIDTH
            elif rooms := space.rooms(WIDTH, least):
                tallest = min(whole, max(box[3] - box[1] for box in rooms))
                rooms = [box for box in rooms if box[3] - box[1] >= tallest / 2]
                left, bottom, _, top = min(rooms, key=lambda box: (box[0], box[1] - box[3]))
            else:
                return None
            strips, held = bar_table.column_of(waiting, head, top - bottom)
            space.take((left, top - _height(strips), left + WIDTH, top))
            for strip in strips:
                placed.append((strip, (left, top)))
                top -= strip.size[1]
            waiting = waiting[held:]
        return placed


def _largest() -> Point2:
    return [*library.sheet_sizes().values()][-1]


def _cost(size: Point2) -> float:
    """Its paper, and more for the largest sheets, which are awkward on site."""
    return _SHEET_COST + math.prod(size) * (1 + math.prod(size) / math.prod(_largest()) / 5)


def _height(strips: Sequence[View]) -> float:
    return sum(strip.size[1] for strip in strips)


def compose(subject: Subject, style: Style, findings: Sequence[Finding], first: int) -> list[Plate]:
    """The subject's plates, numbered from `first`."""
    loads = _Composer(subject, style, findings).loads()
    return [_plate(load, number) for number, load in enumerate(loads, first)]


def single_plate(subject: Subject, style: Style, findings: Sequence[Finding], number: int) -> Plate:
    """The whole subject on one sheet, however large."""
    return _plate(_Load(_Composer(subject, style, findings), subject.drawings), number)


def _plate(load: _Load, position: int) -> Plate:
    number = f"R{position:02}"
    subject, style, sheet = load.composer.subject, load.composer.style, load.sheet
    names = list(dict.fromkeys(drawing.name for drawing in load.drawings if drawing.name))
    listed = ", ".join(names) if len(names) <= _NAMES_IN_TITLE else f"{names[0]} … {names[-1]}"
    title = f"{subject.title} {', '.join(names)}".strip()
    view = View(style, 1)
    right, top = sheet.size[0] - _MARGIN, sheet.size[1] - _MARGIN
    view.line([(0, 0), (sheet.size[0], 0), sheet.size, (0, sheet.size[1])], Layer.TABLE, closed=True)
    view.line(
        [(_BINDING, _MARGIN), (right, _MARGIN), (right, top), (_BINDING, top)], Layer.FRAME, closed=True
    )
    view.text(sheet.paper, (right - 20, _MARGIN - 4.5), align=CENTRE)
    for part, corner in sheet.placed:
        view.inset(part, corner)
    scales = ", ".join(f"1:{scale}" for scale in sorted(view.scales - {1}, reverse=True))
    fields = {
        **_project_fields(style),
        "TITLE": f"{subject.title} {listed}",
        "PLATE": number,
        "SCALE": scales,
    }
    view.symbol("title_block", (right - library.block("title_block").corners[2, 0], _MARGIN), fields)
    rows = tuple(replace(row, sheet=number) for row in load.rows)
    return Plate(
        number, subject.kind, title, sheet.paper, sheet.size, subject.scale, view, rows, (*load.errors,)
    )


def _project_fields(style: Style) -> dict[str, str]:
    project = style.model.project
    same = "firm", "client", "number", "phase", "lead", "designer", "checker", "date", "revision"
    name = ", ".join(filter(None, (project.name, project.locality)))
    return {"PROJECT": name, **{key.upper(): getattr(project, key) for key in same}}
