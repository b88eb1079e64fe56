"""Writes a plate as DXF: all of it in model space, true size at its main scale, and one layout to print."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import count

import ezdxf
import numpy as np
import shapely
from ezdxf.lldxf import const

from detailer.drawing import library
from detailer.drawing.dxf_contents import Contents
from detailer.drawing.dxf_librecad import APPLICATION, StandIns, figure_group
from detailer.drawing.dxf_shapes import LETTERING, ORIGIN, Plotter
from detailer.drawing.dxf_tags import override_tags
from detailer.drawing.lettering import NORMAL
from detailer.drawing.primitives import (
    OVERSHOOT,
    TICK,
    Dimension,
    Fill,
    Layer,
    Line,
    Primitive,
    Symbol,
    Text,
    axes,
    point,
)
from detailer.drawing.sheets import Plate
from detailer.model.geometry import Array, steadily_rounded

_OWN_BLOCK, _TEXT_MOVED = 32, 128  # flags of a dimension
_DIMENSION_POINTS = "defpoint", "defpoint2", "defpoint3", "text_midpoint"
_WITH_ATTRIBUTES = "bar_mark", library.TITLE_BLOCK  # the values of other symbols are plain text


def dxf_bytes(plate: Plate) -> bytes:
    with _without_clock():
        writer = _Writer(plate)
        contents = _with_rules_joined(plate.view.contents())
        for item, shift in sorted(contents, key=lambda entry: not isinstance(entry[0], Fill)):
            writer.draw(item, shift)
        return writer.contents.finished().encode("utf-8")


def _with_rules_joined(contents: Iterable[tuple[Primitive, Array]]) -> Iterator[tuple[Primitive, Array]]:
    """A table is made row by row, but in CAD each of its upright rules is one line."""
    pieces = []
    for item, shift in contents:
        if isinstance(item, Line) and item.layer is Layer.TABLE and len(item.points) == 2 and not item.weight:
            pieces.append(steadily_rounded(item.points + shift, 3))
        else:
            yield item, shift
    if pieces:
        for rule in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(np.array(pieces)))):
            yield Line(shapely.get_coordinates(rule.simplify(1e-3)), Layer.TABLE), ORIGIN


@contextmanager
def _without_clock() -> Iterator[None]:
    """ezdxf's one switch for fixed dates and GUIDs."""
    before = ezdxf.options.write_fixed_meta_data_for_testing
    ezdxf.options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = before


class _Writer:
    def __init__(self, plate: Plate) -> None:
        self.plate, self.office = plate, plate.view.style.office
        self.document = ezdxf.new("R2010", units=4)
        self.document.styles.add(LETTERING, font="arial.ttf")
        unused = () if plate.view.style.model.jacketing else (Layer.EXISTING, Layer.MESH)
        for pen in (pen for layer, pen in self.office.pens.items() if layer not in unused):
            self._add_layer(pen)
        self.document.dimstyles.get(self._dimension_style(plate.scale)).copy_to_header(self.document)
        header = {"$MEASUREMENT": 1, "$LWDISPLAY": 1, "$LTSCALE": plate.scale, "$PSLTSCALE": 0}
        for name, value in header.items():
            self.document.header[name] = value
        self._add_layout()
        self.contents, self._pictures = Contents(self.document), count(1)
        self._plotter = Plotter(self.contents.model, self.office, plate.scale)
        self._stand_ins = StandIns(self.contents, self._plotter)

    def draw(self, item: Primitive, shift: Array) -> None:
        if isinstance(item, Symbol):
            self._symbol(item, shift)
        elif isinstance(item, Dimension):
            self._dimension(item, shift)
        else:
            self._plotter.draw(item, shift)

    def _add_layer(self, pen: library.Pen) -> None:
        layers = self.document.layers
        layer = layers.get(pen.name) if pen.name in layers else layers.add(pen.name)
        if pen.dashes and pen.name not in self.document.linetypes:
            steps = [-step if index % 2 else step for index, step in enumerate(pen.dashes)]
            self.document.linetypes.add(pen.name, [sum(pen.dashes), *steps])
        linetype = pen.name if pen.dashes else "Continuous"
        layer.update_dxf_attribs(
            {"color": pen.colour, "linetype": linetype, "lineweight": round(pen.weight * 100)}
        )

    def _add_layout(self) -> None:
        (width, height), scale = self.plate.size, self.plate.scale
        centre = width * scale / 2, height * scale / 2
        self.document.layouts.rename("Layout1", self.plate.number)
        layout = self.document.paperspace(self.plate.number)
        layout.page_setup(size=(width, height), margins=(0, 0, 0, 0), units="mm")
        layout.add_viewport((width / 2, height / 2), (width, height), centre, height * scale)
        self.document.set_modelspace_vport(height * scale * 1.05, centre)
        self.document.modelspace().reset_extents((0, 0, 0), (width * scale, height * scale, 0))
        self.document.modelspace().reset_limits((0, 0), (width * scale, height * scale))

    def _dimension_style(self, scale: int) -> str:
        """Its name. An enlarged view's style divides by the enlargement, so that it measures true."""
        name, in_cm = f"SCALE-{scale}", self.plate.view.style.in_cm
        if name not in self.document.dimstyles:
            sizes = {"dimtxt": NORMAL, "dimtsz": TICK, "dimasz": TICK, "dimexe": OVERSHOOT, "dimgap": 0.9}
            settings = {
                **{key: size * self.plate.scale for key, size in sizes.items()},
                **{
                    "dimscale": 1,
                    "dimexo": 0,
                    "dimdle": 0,
                    "dimfxlon": 1,
                    "dimfxl": OVERSHOOT * self.plate.scale,
                },
                **{"dimlfac": scale / self.plate.scale / (10 if in_cm else 1), "dimdec": int(in_cm)},
                **{"dimzin": 8, "dimdsep": ord("."), "dimlunit": 2, "dimtxsty": LETTERING},
                **{"dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtofl": 1, "dimtmove": 2},
            }
            self.document.dimstyles.new(name, settings)
        return name

    def _dimension(self, dimension: Dimension, shift: Array) -> None:
        """Its picture is drawn here, so that CAD shows the figure where the search put it."""
        plotter, picture = self._plotter, f"*D{next(self._pictures)}"
        inside = Plotter(self.contents.new_block(picture), self.office, plotter.scale)
        for line in dimension.lines:
            inside.draw(line, shift)
        inside.draw(dimension.text, shift)
        points = dimension.base, dimension.start, dimension.end, dimension.text.corners.mean(axis=0)
        settings = {
            **plotter.on(Layer.DIMENSION),
            **dict(zip(_DIMENSION_POINTS, plotter.at(points, shift), strict=True)),
            "version": 0,
            "dimstyle": self._dimension_style(dimension.scale),
            "dimtype": const.DIM_LINEAR | _OWN_BLOCK | _TEXT_MOVED,
            "attachment_point": const.MTEXT_MIDDLE_CENTER,
            "geometry": picture,
            "angle": dimension.text.angle,
        }
        template, group, words = plotter.coded(dimension.template), "", None
        if (figure := self._stand_ins.figure(dimension, shift)) is None:
            settings["text"] = template
        else:
            # The entity's own text would come later and win, so words round the figure go in its style.
            group, words = figure_group(figure), None if template == "<>" else template
            if APPLICATION not in self.document.appids:
                self.document.appids.add(APPLICATION)
        rounding = dimension.step / (10 if self.plate.view.style.in_cm else 1) if dimension.step > 1 else None
        plotter.space.add("DIMENSION", settings, override_tags(rounding, words), group)

    def _symbol(self, symbol: Symbol, shift: Array) -> None:
        plotter, name = self._plotter, symbol.block.upper()
        attributes = symbol.attributes if symbol.block in _WITH_ATTRIBUTES else ()
        if name not in self.contents.blocks:
            self._define(symbol, attributes)
        size, on = round(symbol.size * plotter.scale, 4), plotter.on(symbol.layer)
        settings = {
            **on,
            "name": name,
            "insert": plotter.at(symbol.at, shift),
            "xscale": size,
            "yscale": size,
        }
        settings |= {"rotation": symbol.angle} if symbol.angle else {}
        reference = plotter.space.add("INSERT", settings | ({"attribs_follow": 1} if attributes else {}))
        for tag, text in attributes:
            plotter.space.add("ATTRIB", {**plotter.lettering(text, shift), "tag": tag, "flags": 0})
        if attributes:
            plotter.space.end_attributes(reference, on)
        for _, text in symbol.attributes:
            if text.text:
                (self._stand_ins.add if attributes else plotter.draw)(text, shift)

    def _define(self, symbol: Symbol, attributes: Sequence[tuple[str, Text]]) -> None:
        """With an attribute for each line that this first reference has."""
        definition = self.contents.new_block(symbol.block.upper(), has_attributes=bool(attributes))
        inside = Plotter(definition, self.office, 1, inherit=True)
        for shape in self.office.block(symbol.block).contents(self.plate.view.style.say):
            inside.draw(shape, ORIGIN)
        for tag, text in attributes:
            at = point(np.subtract(text.at, symbol.at) @ axes(symbol.angle).T / symbol.size)
            blank = replace(text, text="", at=at, angle=text.angle - symbol.angle)
            definition.add(
                "ATTDEF", {**inside.lettering(blank, ORIGIN), "prompt": "", "tag": tag, "flags": 0}
            )
