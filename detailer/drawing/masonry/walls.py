"""The walls of one storey in plan."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import along
from detailer.drawing.lettering import NORMAL, SMALL
from detailer.drawing.plans.grid import SIDES, Side, chain, draw_grid
from detailer.drawing.primitives import Layer
from detailer.drawing.view import View
from detailer.model.masonry import Opening, Wall
from detailer.model.members import Member

Stations = Callable[[Wall], Iterable[float]]  # more points for a wall's chain, along it
_BESIDE = 7  # on paper, from an inner wall to its chain
_OUTERMOST = 300  # mm from the building's extent, within which a wall's chain stands outside


def axis_of(member: Member) -> int:
    """0 if it runs along x, and 1 if along y, as a wall's `axis`."""
    return int(abs(member.frame[1, 0]) > 0.5)


def masonry_in(walls: Sequence[Wall], storey: int | None) -> BaseGeometry:
    """Cut through every opening of a storey (0 is the lowest), or through none."""
    gaps = [wall.box(own.start, own.end) for wall in walls for own in wall.openings if storey in own.storeys]
    return (shapely.union_all([wall.plan for wall in walls]) - shapely.union_all(gaps)).simplify(0)


def draw_wall_plan(
    view: View,
    storey: int,
    *,
    concrete: BaseGeometry | None = None,
    stations: Stations = lambda wall: (),
    hatched: bool = True,
    margin: float = 16,
) -> None:
    """Masonry less any `concrete`, openings, names, chains and axes. `margin` is on paper, to the chains."""
    walls = view.style.model.walls
    masonry = masonry_in(walls, storey)
    masonry = masonry if concrete is None else masonry - concrete
    if hatched:
        view.fill(masonry, Layer.HATCH, hatched=True)
    view.outline(masonry, Layer.CUT)
    for wall in walls:
        for opening in wall.openings_in(storey):
            _draw_opening(view, wall, opening)
        start, end = max(wall.piers_in(storey), key=lambda pier: pier[1] - pier[0])
        _beside(view, wall, start, end, f"{wall.name} ({view.style.size(wall.thickness)})")

    def points(wall: Wall) -> list[float]:
        return [*(at for own in wall.openings_in(storey) for at in (own.start, own.end)), *stations(wall)]

    dimension_walls(view, points, margin)


def dimension_walls(view: View, stations: Stations, margin: float = 16) -> None:
    """Each wall's `stations` are chained with the axes: outside the plan, or beside an inner wall."""
    model = view.style.model
    bounds = np.reshape(masonry_in(model.walls, None).bounds, (2, 2))
    faces: dict[Side, list[float]] = {side: [] for side in SIDES}
    for wall in model.walls:
        k, own = wall.axis, list(stations(wall))
        for way in (-1, 1):
            faces[1 - k, way] += [wall.at - wall.thickness / 2, wall.at + wall.thickness / 2]
        apart = np.abs(bounds[:, 1 - k] - wall.at) - wall.thickness / 2
        if apart.min() < _OUTERMOST:
            faces[k, -1 if apart[0] < apart[1] else 1] += [*own, *wall.reach]
        elif own:
            ends = [at for at in (model.grid_x, model.grid_y)[k].values() if _within(wall, at)]
            chain(view, k, [*own, *ends], wall.at + wall.thickness / 2 + view.paper(_BESIDE))
    draw_grid(view, bounds, faces, margin, overall=True)


def _within(wall: Wall, at: float) -> bool:
    return wall.reach[0] <= at <= wall.reach[1]


def _draw_opening(view: View, wall: Wall, opening: Opening) -> None:
    """A window's sill is seen below the cut; over a door there is only its head."""
    style = view.style
    for aside in (-wall.thickness / 2, wall.thickness / 2):
        face = [wall.point(at, aside) for at in (opening.start, opening.end)]
        view.line(face, Layer.CONCRETE if opening.sill else Layer.HIDDEN)
    text = style.section(opening.end - opening.start, opening.head - opening.sill)
    if opening.sill:
        text += f" {style.say('confined.sill', size=style.size(opening.sill))}"
    _beside(view, wall, opening.start, opening.end, text, SMALL)


def _beside(view: View, wall: Wall, start: float, end: float, text: str, height: float = NORMAL) -> None:
    """On the face towards less of the other coordinate."""
    face = along(*(wall.point(at, -wall.thickness / 2) for at in (start, end)))
    view.label(text, face, angle=90 * wall.axis, side=1 if wall.axis else -1, height=height)
