"""What LibreCAD needs to show a plate as other CAD programs do. They show none of it."""

import numpy as np

from detailer.drawing.dxf_contents import Contents
from detailer.drawing.dxf_shapes import ORIGIN, Plotter, start_of
from detailer.drawing.lettering import NORMAL, letter_shape, text_width
from detailer.drawing.primitives import Dimension, Fill, Layer, Text, axes
from detailer.model.geometry import Array

APPLICATION = "LIBRECAD"
_NO_FIGURE = " "


class StandIns:
    """LibreCAD shows no attributes, but shows what is flagged invisible: there, these are the lettering."""

    def __init__(self, contents: Contents, plotter: Plotter) -> None:
        self._contents, self._plotter = contents, plotter
        self._names: dict[str, str] = {}

    def add(self, text: Text, shift: Array) -> None:
        plotter, text = self._plotter, self._plotter.office.shown(text)
        size = text.height * plotter.scale
        settings = {"xscale": round(size * text.stretch, 4), "yscale": round(size, 4), "rotation": text.angle}
        place = {"name": self._words(text.text), "insert": plotter.at(start_of(text), shift)}
        plotter.space.add("INSERT", {**plotter.on(text.layer), **place, **settings, "invisible": 1})

    def _words(self, words: str) -> str:
        if words not in self._names:
            name = self._names[words] = f"STAND-IN-{len(self._names) + 1}"
            block = self._contents.new_block(name)
            for index, letter in enumerate(words):
                if letter_shape(letter):
                    at = round(text_width(words[:index], 1), 3), 0
                    block.add("INSERT", {"layer": "0", "name": self._letter(letter), "insert": at})
        return self._names[words]

    def _letter(self, letter: str) -> str:
        if (name := f"LETTER-{ord(letter):04X}") not in self._contents.blocks:
            inside = Plotter(self._contents.new_block(name), self._plotter.office, 1, inherit=True)
            for part in letter_shape(letter):
                inside.draw(Fill(part, Layer.TEXT), ORIGIN)
        return name

    def figure(self, dimension: Dimension, shift: Array) -> str | None:
        """What LibreCAD must show in place of its own measurement, if anything.

        It measures by the main scale, rounds nothing, and moves a figure that is wider than its line.
        """
        length = abs(np.subtract(dimension.end, dimension.start) @ axes(dimension.text.angle)[0])
        if text_width(dimension.text.text, NORMAL) > length:
            self.add(dimension.text, shift)
            return _NO_FIGURE
        if dimension.scale != self._plotter.scale or dimension.step > 1:
            return self._plotter.coded(dimension.text.text)
        return None


def figure_group(figure: str) -> str:
    """LibreCAD reads an application's own group as the entity's: there, group 1 replaces the figure."""
    return f"102\n{{{APPLICATION}\n  1\n{figure}\n102\n}}\n"
