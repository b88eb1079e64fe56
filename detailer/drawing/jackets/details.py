"""Details cut from the model: one for each way in which the steel turns, laps, starts or ends."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely

from detailer.drawing.annotation import level_mark, title
from detailer.drawing.cages.details import fine_chain
from detailer.drawing.jackets.cuts import PAST, Cut, Owned, cut_at
from detailer.drawing.jackets.signs import jacket_notes, legend
from detailer.drawing.jackets.turns import turn_details
from detailer.drawing.lettering import SMALL
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role
from detailer.model.geometry import Array, frame
from detailer.model.jackets import Jacket
from detailer.model.mesh import Mesh
from detailer.model.shape import Shape

_UPRIGHT = Role.BASE_DOWEL, Role.FLOOR_DOWEL, Role.ANCHOR


def detail_subjects(style: Style) -> list[Subject]:
    jackets = style.model.all(Jacket)
    owned = sorted(((own, bars) for own in jackets for bars in own.sets), key=lambda own: -own[1].count)
    key, drawings = legend(style), []
    groups = (
        [*_wall(style, owned), *_lap(style, jackets)],
        list(turn_details(style, owned)),
        *(list(_sections(style, owned, role)) for role in _UPRIGHT),
    )
    for found in filter(None, groups):
        shapes = {own: None for _, cut in found for own in _shapes(cut)}
        drawings.append(Drawing("", [*(view for view, _ in found), key], jackets, bent=list(shapes)))
    notes = jacket_notes(style, "details", "holes", "connectors", "dowels", "rows", "jambs")
    return [Subject("details", style.say("jackets.details"), drawings, notes, scale=10)]


def _shapes(cut: Cut) -> list[Shape]:
    return [own.bars.shape for own in cut.steel if own.bars.role is not Role.WIRE]


def _across(jacket: Jacket, along: float) -> Plane:
    """x runs out of the wall from the jacket's face, and y is the world's height."""
    return Plane.upright(jacket.face.spot(along, 0, 0), jacket.face.normal)


def _plainest(style: Style, jacket: Jacket, bars: BarSet) -> Array:
    """The corners of the bar that is furthest from crossing walls and jambs, whose bars would crowd a cut."""
    face = jacket.face
    crossing = (own for own in style.model.walls if own.axis != face.axis)
    edges = [own.at for own in crossing if own.reach[0] - 1 <= face.at <= own.reach[1] + 1]
    edges += [at for wall in face.walls for own in wall.openings for at in (own.start, own.end)]
    apart = np.abs(bars.corners[:, :1, face.axis] - [face.start, face.end, *edges]).min(axis=1)
    off_middle = np.abs(bars.corners[:, 0, 2] - (jacket.foot + jacket.soffit) / 2)
    return bars.corners[np.argmax((apart - off_middle).round())]


def _wall(style: Style, owned: Sequence[Owned]) -> Iterator[tuple[View, Cut]]:
    for jacket, bars in [own for own in owned if own[1].role is Role.CONNECTOR][:1]:
        corners = _plainest(style, jacket, bars)
        plane, view, thick = _across(jacket, corners[0, jacket.face.axis]), View(style, 5), jacket.thickness
        (left, low), (right, _) = plane.project(corners).min(axis=0), plane.project(corners).max(axis=0)
        wall = -left - right
        cut = Cut(style.model, plane, shapely.box(-wall - thick - 1, low - 120, thick + 1, low + 230), 100)
        cut.draw(view)
        y = low - 120 - view.paper(8)
        view.chain([(at, y) for at in (-wall - thick, -wall, 0, thick)], (0, y))
        wires = [x for own in cut.steel for x in own.dots[:, 0] if x > 0]
        fine_chain(view, [0, *wires[:1], thick], low + 230 + view.paper(6), 0)
        title(view, style.say("jackets.detail_wall"), [cut_at(style, jacket), style.say("jackets.to_wires")])
        yield view, cut


def _lap(style: Style, jackets: Sequence[Jacket]) -> Iterator[tuple[View, Cut]]:
    """In plan, the shortest lap of two whole-height sheets."""
    laps: list[tuple[int, int, Jacket, float, Mesh]] = []
    for jacket in jackets:
        whole = [own for own in jacket.meshes if own.shape.height > jacket.soffit - jacket.foot - 200]
        for pair in combinations(whole, 2):
            ends = [Plane(jacket.frame).project(own.corners)[:, 0] for own in pair]
            if (start := max(map(min, ends))) < (end := min(map(max, ends))):
                laps.append((round(end - start), len(laps), jacket, start, pair[0]))
    for length, _, jacket, start, mesh in sorted(laps)[:1]:
        face, thick = jacket.face, jacket.thickness
        height = mesh.wires[0].corners[mesh.shape.levels // 2, 0, 2]
        plane = Plane(frame((*jacket.frame[:2, 3], height), face.right, -face.normal))
        window = shapely.box(start - 100, -thick - 1, start + length + 100, 60)
        view, cut = View(style, 5), Cut(style.model, plane, window, 1.5 * mesh.shape.diameter)
        cut.draw(view)
        y = -thick - view.paper(8)
        view.dimension((start, y), (start + length, y), (0, y), template=style.say("sheet.lap"))
        title(
            view, style.say("jackets.detail_lap"), [cut_at(style, jacket), style.say("jackets.face_to_face")]
        )
        yield view, cut


def _sections(style: Style, owned: Sequence[Owned], role: Role) -> Iterator[tuple[View, Cut]]:
    """As many as show each shape of that role on each kind of face."""
    shown = set()
    for jacket, bars in (own for own in owned if own[1].role is role):
        if (bars.shape, jacket.face.is_outdoors) not in shown:
            view, cut = _section(style, jacket, bars)
            shown |= {(bars.shape, jacket.face.is_outdoors)}
            shown |= {
                (own.bars.shape, own.member.face.is_outdoors)
                for own in cut.steel
                if isinstance(own.member, Jacket)
            }
            title(view, style.say(f"jackets.detail_{role.value}"), [cut_at(style, jacket)])
            yield view, cut


def _section(style: Style, jacket: Jacket, bars: BarSet) -> tuple[View, Cut]:
    """Across the wall at a dowel or an anchor, with the heights of their ends."""
    model, view, face = style.model, View(style, 10), jacket.face
    corners = _plainest(style, jacket, bars)
    along = corners[0, face.axis]
    plane, thick = _across(jacket, along + 0.3), jacket.thickness
    wall = min(face.walls, key=lambda own: max(own.reach[0] - along, along - own.reach[1])).thickness
    level = jacket.foot if bars.role is Role.BASE_DOWEL else jacket.top
    low, high = corners[:, 2].min() - 2 * PAST, max(corners[:, 2].max(), level) + 2 * PAST
    left, right = -wall - thick - PAST, thick + PAST
    reach = (bars.spacing or 0) * 0.75
    whole = Cut(model, plane, shapely.box(left, low, right, high), reach)
    heights, widths = [level, jacket.soffit], []
    if bars.role is Role.BASE_DOWEL:
        under = (whole.old | whole.new) & shapely.box(-1e6, -1e6, 1e6, -1)
        own = min(shapely.get_parts(under), key=lambda part: part.distance(shapely.Point(-wall / 2, -2)))
        if own.bounds[2] - own.bounds[0] < wall + 3000:
            left, right = min(left, own.bounds[0] - 1), max(right, own.bounds[2] + 1)
            widths = [*own.bounds[::2], *(own & whole.old).bounds[::2]]
        low, heights = own.bounds[1] - 1, [level, own.bounds[1], (own & whole.old).bounds[1]]
    cut = Cut(model, plane, shapely.box(left, low, right, high), reach)
    cut.draw(view)
    x = left - view.paper(8)
    for side in (-1, 1):
        sets = (own for own in cut.steel if own.bars.role is bars.role and own.lines)
        lines = [
            plane.project(own.bars.corners[0]) for own in sets if (own.lines[0][:, 0].max() > 0) == (side > 0)
        ]
        for line in lines[:1]:
            view.chain([(x, at) for at in (level, *line[:, 1])], (x, 0), 90, step=5)
            text = style.say(f"jackets.face_{'right' if side > 0 else 'left'}")
            view.label(
                text, (x, max(line[:, 1].max(), level) + view.paper(12)), angle=90, side=0, height=SMALL
            )
            x -= view.paper(9)
    view.chain([(x, at) for at in heights if low <= at <= high], (x, 0), 90)
    level_mark(view, (x - view.paper(14), level), level)
    view.guide([(x - view.paper(17), level), (left, level)], Layer.DIMENSION)
    y = high + view.paper(5)
    view.chain([(at, y) for at in (-wall - thick, -wall, 0, thick)], (0, y))
    if widths:
        view.chain([(at, low) for at in widths], (0, low - view.paper(8)))
    return view, cut
