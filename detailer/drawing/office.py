"""An office's own look: its title block, layers, sheets, notes and lettering."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from detailer.drawing import library
from detailer.drawing.lettering import text_width
from detailer.drawing.library import TITLE_BLOCK, Block, Pen
from detailer.drawing.primitives import Layer, Text
from detailer.model.geometry import Point2
from detailer.wording import plain


@dataclass(frozen=True, eq=False)
class Office:
    """With no arguments, the look of the symbols folder."""

    pens: Mapping[Layer, Pen] = field(default_factory=lambda: {own: library.pen(own) for own in Layer})
    sheets: Mapping[str, Point2] = field(default_factory=library.sheet_sizes)  # lying, smallest first
    title_block: Block = field(default_factory=lambda: library.block(TITLE_BLOCK))
    notes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by language
    replaces_notes: bool = False
    diacritics: bool = True

    @property
    def largest_sheet(self) -> Point2:
        return [*self.sheets.values()][-1]

    def block(self, name: str) -> Block:
        return self.title_block if name == TITLE_BLOCK else library.block(name)

    def spelt(self, text: str) -> str:
        return text if self.diacritics else plain(text)

    def shown(self, text: Text) -> Text:
        """As it is lettered: never wider than the room that was found for it."""
        if (words := self.spelt(text.text)) == text.text:
            return text
        squeeze = min(1, text_width(text.text) / (text_width(words) or 1))
        return replace(text, text=words, stretch=text.stretch * squeeze)
