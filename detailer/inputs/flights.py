"""A stair's flights, which a brief and design results give alike."""

from typing import Annotated, Literal

from detailer.inputs.fields import choice, length
from detailer.inputs.values import Gap

WELL, GOING, MAX_RISER = 200, 290, 170  # unless given

Climb = Annotated[
    Literal["+x", "-x", "+y", "-y"], choice("direction", ("+x", "-x", "+y", "-y"), {"x": "+x", "y": "+y"})
]
Width = Annotated[float, length(500, 10_000)]
Well = Annotated[float, length(0, 10_000, Gap)]
Going = Annotated[float, length(150, 1000)]
Riser = Annotated[float, length(80, 300)]
