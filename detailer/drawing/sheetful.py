"""What one sheet is to carry, and the smallest sheet that holds it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count, islice, pairwise, product

from detailer.drawing import bar_table, notes
from detailer.drawing.flowing import Strip, Table, TableColumn
from detailer.drawing.packing import Space
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject
from detailer.drawing.table_cache import TableCache
from detailer.drawing.tables import WIDTH
from detailer.drawing.view import View
from detailer.model.building import Finding
from detailer.model.geometry import Point2
from detailer.schedule.rows import Row

BINDING, MARGIN, _INSIDE = 20, 10, 5
_GAPS = (7, 14, 22, 32, 46)  # between views: the widest that fits spreads them over the sheet
_FOLD = 210  # a sheet larger than the largest grows by this much at a time
_NOTE_WIDTHS = (WIDTH, 130, 95)
_FLUSH = 150, 200
_NOTE_COLUMNS = 3
_DENSEST = 0.93  # of the room inside the frame: gaps take the rest
_USUAL_NOTES = 40 * WIDTH  # mm², at least

Paper = tuple[str, Point2]  # name and size
_Columns = list[TableColumn]
Placed = list[tuple[View, Point2]]


@dataclass(frozen=True, eq=False)
class Item:
    """A drawing, or a part of one that is too large for a sheet."""

    identity: str  # the same from build to build
    subject: Subject
    drawing: Drawing


@dataclass(frozen=True, eq=False)
class _Layout:
    corners: dict[View, Point2]
    disorder: tuple[bool, bool]  # its views are not placed as given; its drawings do not read in rows
    notes_width: float
    notes: _Columns
    schedule: _Columns

    def untidiness(self, size: Point2) -> tuple[float, ...]:
        """Tables are best in one piece, and at the right edge, which shows when the sheet is folded."""
        inwards = [
            any(size[0] - MARGIN - width - column.corner[0] > 1 for column in columns[-1:])
            for columns, width in ((self.notes, self.notes_width), (self.schedule, WIDTH))
        ]
        pieces = len(self.notes) + len(self.schedule)
        return pieces, -min(self.notes_width, _FLUSH[0]), *self.disorder, *inwards


@dataclass(frozen=True, eq=False)
class Sheetful:
    tables: TableCache
    items: Sequence[Item]

    @property
    def style(self) -> Style:
        return self.tables.style

    @cached_property
    def views(self) -> list[View]:
        """A section that two plans share is drawn once."""
        return list(dict.fromkeys(view for item in self.items for view in item.drawing.views))

    @cached_property
    def steels(self) -> list[tuple[Steel, ...]]:
        """By member, so that the two faces of a slab make one table."""
        named: dict[tuple[str, ...], list[Steel]] = {}
        for steel in (steel for item in self.items for steel in item.drawing.steel):
            named.setdefault(tuple(member.key for member in steel.members), []).append(steel)
        return [tuple(own) for own in named.values()]

    @cached_property
    def rows(self) -> list[Row]:
        return [row for steels in self.steels for row in self.tables.rows(steels)]

    @cached_property
    def errors(self) -> tuple[Finding, ...]:
        """Those of its members and of the whole building."""
        keys = {member.key for item in self.items for member in item.drawing.members}
        known = self.style.model.by_key
        return tuple(e for e in self.tables.errors if e.member in keys or e.member not in known)

    @cached_property
    def notes(self) -> list[str]:
        members = [member for item in self.items for member in item.drawing.members]
        subjects = dict.fromkeys(item.subject for item in self.items)
        shapes, kinds = {row.shape for row in self.rows}, {subject.kind for subject in subjects}
        shapes.update(shape for item in self.items for shape in item.drawing.bent)
        own = [note for subject in subjects for note in subject.notes]
        own += [note for item in self.items for note in item.drawing.notes]
        said = (*notes.general_notes(self.style, members, shapes, kinds), *own)
        return list(dict.fromkeys(map(self.style.office.spelt, (*said, *notes.office_notes(self.style)))))

    @cached_property
    def area(self) -> float:
        """Of all that it holds, near enough."""
        strips = [strip for steels in self.steels for strip in self.tables.strips(steels)]
        views = sum(math.prod(self.tables.size(view)) for view in self.views)
        fixed = math.prod(self.style.office.title_block.size) + _USUAL_NOTES
        return views + WIDTH * sum(strip.height for strip in strips) + fixed

    def may_fit(self, size: Point2) -> bool:
        return self.area <= _DENSEST * inside(size)

    def turned_to_fit(self, size: Point2) -> Point2 | None:
        """The sheet lying, or else standing."""
        ways = (size, (size[1], size[0])) if self.may_fit(size) else ()
        return next((way for way in ways if any(self._layouts(way, _GAPS[0]))), None)

    @cached_property
    def standard_paper(self) -> Paper | None:
        fitting = ((name, self.turned_to_fit(size)) for name, size in self.style.office.sheets.items())
        return next(((name, size) for name, size in fitting if size), None)

    @cached_property
    def paper(self) -> Paper:
        return self.standard_paper or self._long_paper()

    def _long_paper(self) -> Paper:
        """Cut from the narrowest roll that takes its views, and as long as they need."""
        office, sizes = self.style.office, [view.size for view in self.views]
        wide, tall = (max((size[axis] for size in sizes), default=0) for axis in (0, 1))
        column = self._notes_table(WIDTH).height + self._errors_height(WIDTH) + office.title_block.size[1]
        across = office.title_block.size[0] if tall > wide else 0
        needed = max(min(wide, tall), column + 140, across) + BINDING + MARGIN + 2 * _INSIDE
        widths = sorted(short for _, short in office.sheets.values())
        roll = next(width for width in chain(widths, count(widths[-1], _FOLD)) if width >= needed)
        lengths = count(_FOLD * math.ceil(max(wide, tall, roll) / _FOLD), _FOLD)
        papers = ((roll, length) if tall > wide else (length, roll) for length in lengths)
        size = next(size for size in papers if any(self._layouts(size, _GAPS[0])))
        return f"{size[0]:g}×{size[1]:g}", size

    def placed(self) -> Placed:
        """On its paper, spread as widely as the tidiest layout allows."""
        layouts = (own for gap in _GAPS[::-1] for own in self._layouts(self.paper[1], gap))
        best = min(layouts, key=lambda own: own.untidiness(self.paper[1]))
        return [*best.corners.items(), *self._placed_notes(best), *self._placed_schedule(best)]

    def _layouts(self, size: Point2, gap: float) -> Iterator[_Layout]:
        """Those that succeed, the most usual first."""
        width = self._width_over_block
        orders = [self.views] if self._largest_first == self.views else [self.views, self._largest_first]
        for (empty, notes_at, schedule), order, down_first in product(
            self._beginnings(size, gap), orders, (False, True)
        ):
            space = empty.copy()
            if (corners := self._place_views(space, order, down_first)) is None:
                continue
            disorder = order is not self.views, not self._reads_in_rows(corners)
            layout = _Layout(corners, disorder, width, notes_at, schedule)
            if not notes_at:
                yield from islice(self._in_what_is_left(space, layout), 1)
            elif (columns := schedule or self._place_schedule(space)) is not None:
                yield replace(layout, schedule=columns)

    def _reads_in_rows(self, corners: dict[View, Point2]) -> bool:
        """Whether each drawing of one view stands after the one before it, or under it."""
        views = [item.drawing.views[0] for item in self.items if len(item.drawing.views) == 1]
        for before, view in pairwise(views):
            (left, top), (x, y), slack = corners[before], corners[view], self.tables.size(before)[1] / 2
            if y > top + slack or (x < left and y > top - slack):
                return False
        return True

    @cached_property
    def _largest_first(self) -> list[View]:
        """The views of one drawing still follow each other."""

        def rank(view: View) -> float:
            return -math.prod(self.tables.size(view))

        drawings = [sorted(item.drawing.views, key=rank) for item in self.items if item.drawing.views]
        return list(dict.fromkeys(chain(*sorted(drawings, key=lambda views: rank(views[0])))))

    @property
    def _width_over_block(self) -> float:
        """The notes are flush with a title block of a usual width."""
        width = self.style.office.title_block.size[0]
        return width if _FLUSH[0] <= width <= _FLUSH[1] else WIDTH

    def _beginnings(self, size: Point2, gap: float) -> Iterator[tuple[Space, _Columns, _Columns]]:
        """The sheet before its views: with the notes over the title block and the schedule, or with less."""
        block_width, block_height = self.style.office.title_block.size
        right, top, foot = size[0] - MARGIN, size[1] - MARGIN, MARGIN + block_height
        if block_width > right - BINDING or foot > top:
            return
        bare = Space((BINDING + _INSIDE, MARGIN + _INSIDE, right, top - _INSIDE), gap)
        bare.take((right - block_width, MARGIN, right, foot), _GAPS[0])
        width = self._width_over_block
        if (head := foot + self._notes_table(width).height + self._errors_height(width)) <= top:
            noted = bare.copy()
            noted.take((right - width, foot, right, head), _GAPS[0])
            notes_at = [TableColumn((right - width, head), 0, len(self.notes) + bool(self.errors))]
            scheduled = noted.copy()
            if self._schedule.strips and (schedule := self._schedule.whole(scheduled, low=False)):
                yield scheduled, notes_at, schedule
            yield noted, notes_at, []
        yield bare, [], []

    def _place_views(self, space: Space, views: list[View], down_first: bool) -> dict[View, Point2] | None:
        corners = {}
        for view in views:
            size = self.tables.size(view)
            if (at := space.place(*size, down_first=down_first, short_of=_INSIDE)) is None:
                return None
            corners[view] = at
        return corners

    def _in_what_is_left(self, space: Space, layout: _Layout) -> Iterator[_Layout]:
        for most, width in product((1, _NOTE_COLUMNS), _NOTE_WIDTHS):
            left, table = space.copy(), self._notes_table(width)
            if self.errors:
                table = Table(width, table.head, [Strip(self._errors_height(width)), *table.strips])
            columns = table.whole(left, low=True) if most == 1 else table.flowed(left, most=most)
            if columns and (schedule := self._place_schedule(left)) is not None:
                yield replace(layout, notes_width=width, notes=columns, schedule=schedule)

    def _place_schedule(self, space: Space) -> list[TableColumn] | None:
        """Drawings go to another sheet sooner than break their schedule into scraps."""
        table = self._schedule
        most = math.ceil(table.height / space.height) + 1 if len(self.items) > 1 else math.inf
        return (table.whole(space, low=False) or table.flowed(space, most=most)) if table.strips else []

    def _notes_table(self, width: float) -> Table:
        return Table(width, notes.HEAD, [Strip(self.tables.note_height(own, width)) for own in self.notes])

    def _errors_height(self, width: float) -> float:
        return self.tables.errors_box(self.errors, width).size[1] + notes.ERRORS_GAP if self.errors else 0

    @cached_property
    def _schedule(self) -> Table:
        strips = [strip for steels in self.steels for strip in self.tables.strips(steels)]
        if strips:
            last = strips.pop()
            strips.append(Strip(last.height + self.tables.totals_height(self.rows), last.group, last.heading))
        return Table(WIDTH, self.tables.head(1).size[1], strips)

    def _placed_notes(self, layout: _Layout) -> Iterator[tuple[View, Point2]]:
        """The box of errors is the first strip."""
        ahead, width = bool(self.errors), layout.notes_width
        for column in layout.notes:
            (left, top), start = column.corner, max(0, column.start - ahead)
            if ahead and not column.start:
                yield self.tables.errors_box(self.errors, width), column.corner
                top -= self._errors_height(width)
            yield (
                notes.notes_box(self.style, self.notes[start : column.end - ahead], width, start + 1),
                (left, top),
            )

    def _placed_schedule(self, layout: _Layout) -> Iterator[tuple[View, Point2]]:
        if entries := [entry for steels in self.steels for entry in self.tables.entries(steels)]:
            entries = bar_table.with_totals(entries, bar_table.totals_table(self.rows, self.style))
        for part, column in enumerate(layout.schedule, len(layout.schedule) > 1):
            left, top = column.corner
            for strip in bar_table.column_of(entries[column.start : column.end], self.tables.head(part)):
                yield strip, (left, top)
                top -= strip.size[1]


def inside(size: Point2) -> float:
    """The area within a sheet's frame."""
    return (size[0] - BINDING - MARGIN) * (size[1] - 2 * MARGIN)
