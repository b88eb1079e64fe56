"""What is asked of a new masonry building."""

from typing import Annotated, Literal

from pydantic import Field

from detailer.inputs.fields import BarsText, Entry, choice, quantity
from detailer.inputs.masonry.walls import MOST_PARTS, Place


class DesignEntry(Entry):
    """New masonry, to CR 6 and P100-1. What is left out is chosen."""

    system: Annotated[
        Literal["confined", "unreinforced"],
        choice("system", ("confined", "unreinforced"), {"ZC": "confined", "ZNA": "unreinforced"}),
    ] = "confined"
    q: Annotated[float, quantity(1, 4, "q")] | None = None
    cs: Annotated[float, quantity(0.01, 2, "shares of the weight")] | None = None
    tie_bars: BarsText | None = None
    ties: Annotated[list[Place], Field(max_length=MOST_PARTS)] = []
