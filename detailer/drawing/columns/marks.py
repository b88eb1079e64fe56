"""Marks round a column seen from above, each beside the face that is nearest to its bar."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from detailer.drawing.annotation import label_after
from detailer.drawing.cages.details import LABEL_PITCH
from detailer.drawing.placing import spread_out
from detailer.drawing.primitives import Layer
from detailer.drawing.view import View
from detailer.model.geometry import Array
from detailer.model.shape import Shape

_REACH, _BUBBLE = 3.5, 3.2  # mm on paper: from the outline to a leader's end, and on to the mark's centre
_RIGHT, _LEFT, _TOP, _BOTTOM = (0, 1), (0, -1), (1, 1), (1, -1)  # the axis, and the way along it


@dataclass(frozen=True, eq=False)
class Tag:
    """A mark on a leader. One with `text` or `aim` stands on the right, where it has room."""

    shape: Shape
    at: Array
    text: str = ""
    aim: Callable[[Array], Array] | None = None  # for a tie: where to point from the leader's end


def bar_tags(dots: Mapping[Shape, Array], plain: Collection[Shape | None]) -> list[Tag]:
    """A tag for every bar, but only one for each of the `plain` marks. The rightmost carries the count."""
    tags: list[Tag] = []
    up = 1
    for shape, centres in dots.items():
        up = -up if shape in plain and any(tag.shape in plain for tag in tags) else up
        first, *others = sorted(centres, key=lambda at: (-round(at[0] / 30), -up * round(at[1])))
        tags.append(Tag(shape, first, f"{len(centres)}Ø{shape.diameter}"))
        tags += [Tag(shape, at) for at in others if shape not in plain]
    return tags


def mark_round(view: View, tags: Sequence[Tag], half: Array) -> Array:
    """Outside all that is drawn so far. `half` is half the column's sides.

    Returns the lower left corner of what is then taken, those on the right apart.
    """
    box = np.reshape(view.bounds, (2, 2))
    sides: dict[tuple[int, int], list[Tag]] = {}
    for tag in tags:
        sides.setdefault(_RIGHT if tag.aim else _side(tag.at / half), []).append(tag)
    lowest = box[0, 1]
    for (axis, way), own in sides.items():
        own.sort(key=lambda tag: round(tag.at[1 - axis]))
        outward = np.eye(2)[axis] * way
        edge = box[int(way > 0), axis] + way * view.paper(_REACH)
        places = spread_out([tag.at[1 - axis] for tag in own], view.paper(LABEL_PITCH + 1.4 * axis))
        for tag, place in zip(own, places, strict=True):
            hub, mark = np.array((place, edge) if axis else (edge, place)), view.style.mark(tag.shape)
            if tag.aim:
                view.arrow(hub, tag.aim(hub))
            else:
                view.line([tag.at, hub], Layer.DIMENSION)
            if (axis, way) == _RIGHT:
                label_after(view, tag.text, mark, hub)
                lowest = min(lowest, place - view.paper(LABEL_PITCH))
            else:
                view.symbol("bar_mark", hub + outward * view.paper(_BUBBLE), {"MARK": mark})
    # A mark with no bar on the right face still has its count there.
    unsaid = (tag for side, own in sides.items() if side != _RIGHT for tag in own if tag.text)
    for row, tag in enumerate(unsaid):
        at = box[1, 0] + view.paper(_REACH), lowest - view.paper(LABEL_PITCH * row)
        label_after(view, tag.text, view.style.mark(tag.shape), at)
    return box[0] - np.array([_LEFT in sides, _BOTTOM in sides]) * view.paper(_REACH + 2 * _BUBBLE)


def _side(share: Array) -> tuple[int, int]:
    """Corners go to the right, or else over or under, which keeps the left free for a dimension."""
    x, y = share
    if x > abs(y) - 0.15:
        return _RIGHT
    if -x > abs(y) + 0.15:
        return _LEFT
    return _TOP if y > 0 else _BOTTOM
