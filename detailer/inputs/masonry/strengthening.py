"""Reinforced jackets on an existing masonry building, and its underpinning."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from detailer.inputs.fields import Diameter, Entry, Flag, Name, SpacedText, as_list, length, quantity
from detailer.inputs.project import ConcreteClass
from detailer.model.bars import Spaced


class UnderpinningEntry(Entry):
    """New concrete beside and under the footings of the outer walls, or of those named."""

    walls: Annotated[list[Name], BeforeValidator(as_list), Field(min_length=1)] | None = None
    footing_width: Annotated[float, length(200, 2000)] | None = None
    footing_depth: Annotated[float, length(300, 5000)] | None = None
    concrete: ConcreteClass = "C16/20"
    width: Annotated[float, length(150, 600)] = 150
    depth: Annotated[float, length(200, 1500)] = 200
    transverse: SpacedText = Spaced(8, 150)
    longitudinal: SpacedText = Spaced(10, 250)
    bay: Annotated[float, length(600, 3000)] | None = None


class StrengtheningEntry(Entry):
    """Jackets on both faces. Left out, the mesh and the dowels are chosen."""

    walls: Annotated[list[Name], BeforeValidator(as_list), Field(min_length=1)] | None = None
    thickness: Annotated[float, length(40, 200)] = 50
    mesh: SpacedText | None = None
    welded: Flag = True
    dowels: SpacedText | None = None
    q: Annotated[float, quantity(1, 4, "q")] | None = None
    target: Annotated[float, quantity(0.35, 2, "shares of the demand")] | None = None
    connectors: Annotated[float, quantity(2, 12, "connectors per m²")] = 4
    connector_diameter: Diameter = 8
    underpinning: UnderpinningEntry | None = None
