"""Each distinct jacket as the fixer faces it: its sheets, its loose bars and its connectors."""

from collections.abc import Sequence

import numpy as np
import shapely

from detailer.drawing.annotation import along, axis, level_mark, title
from detailer.drawing.jackets.bars import Lying, draw_connectors, draw_runs, lying_in, page_x, pier_ends
from detailer.drawing.jackets.signs import jacket_notes, legend, old_concrete, old_masonry, sheet_sign
from detailer.drawing.lettering import SMALL
from detailer.drawing.mesh_table import mesh_table
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject, by_name
from detailer.drawing.tables import stacked
from detailer.drawing.view import View
from detailer.model.bars import Role
from detailer.model.jackets import Jacket
from detailer.schedule.meshes import mesh_rows

_MESH = Role.HORIZONTAL, Role.VERTICAL
_DOWELS = Role.BASE_DOWEL, Role.FLOOR_DOWEL, Role.ANCHOR
_ROOM, _ROOM_PER_METRE = 10, 2  # sets of bars that one view can label
_STUB = 200  # mm of a crossing wall that is shown


def elevation_subjects(style: Style) -> list[Subject]:
    drawings, key = [], legend(style, steel=True)
    for alike in by_name(style.model.alike(Jacket)):
        seen = list(lying_in(style, alike[0]))
        views = [_meshes(style, alike, seen), *_other_bars(style, alike[0], seen)]
        if rows := mesh_rows(style.model, alike):
            views.insert(1, mesh_table(style, rows))
        drawings.append(Drawing(alike[0].name, [stacked(views, gap=4), key], alike, [Steel.of(alike)]))
    notes = jacket_notes(style, "sheets", "rows", "connectors", "dowels", "trimmers", "guests")
    return [Subject("jackets", style.say("jackets.elevations"), drawings, notes)]


def _meshes(style: Style, alike: Sequence[Jacket], seen: Sequence[Lying]) -> View:
    """The sheets, or the loose bars that stand for them, and the connectors."""
    jacket, view = alike[0], View(style, 50)
    plane, face = Plane(jacket.frame), jacket.face
    _masonry(view, jacket)
    edges, rows = [0, face.end - face.start], list[float]()
    for mesh in jacket.meshes:
        corners = plane.project(mesh.corners)
        (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
        is_turned = bool(mesh.placement[:3, 2] @ face.normal > 0)
        sheet_sign(view, (left, bottom, right, top), is_turned=is_turned)
        diagonal = along((left, top), (right, bottom)) if is_turned else along((left, bottom), (right, top))
        view.label("", diagonal[:5], mark=style.model.mesh_marks[mesh.shape], side=0)
        edges += [left, right]
    for turn, (owner, bars, legs) in enumerate(seen):
        if bars.role is Role.CONNECTOR:
            rows += draw_connectors(view, bars, legs[:, 0], _guest(jacket, owner))
        elif bars.role in _MESH and owner is jacket:
            draw_runs(view, jacket, bars, legs, "", turn)
            edges += legs[0, :, 0].tolist() if bars.role is Role.HORIZONTAL else []
    _dimensions(view, jacket, edges, rows)
    where = style.say(
        "jackets.where",
        walls="+".join(own.name for own in face.walls),
        place=style.place(jacket.place),
        seen=style.say(f"jackets.seen_{'xy'[1 - face.axis]}_{'more' if face.side > 0 else 'less'}"),
        levels=", ".join(style.level(own.foot) for own in alike),
    )
    title(view, style.say("sheet.pieces", name=jacket.name, count=len(alike)), [where], width=100)
    return view


def _other_bars(style: Style, jacket: Jacket, seen: Sequence[Lying]) -> list[View]:
    """They would hide the sheets. Where they would hide each other, they are parted by kind."""
    others = [own for own in seen if own[1].role not in (*_MESH, Role.CONNECTOR)]
    if len(others) <= _ROOM + _ROOM_PER_METRE * (jacket.face.end - jacket.face.start) / 1000:
        return [_bars(style, jacket, others, "other_bars")]
    upright = [own for own in others if own[1].role in (*_DOWELS, Role.TRIMMER)]
    level = [own for own in others if own[1].role not in (*_DOWELS, Role.TRIMMER)]
    return [
        _bars(style, jacket, own, key) for own, key in ((level, "row_bars"), (upright, "end_bars")) if own
    ]


def _bars(style: Style, jacket: Jacket, seen: Sequence[Lying], name: str) -> View:
    view = View(style, 50)
    _masonry(view, jacket)
    for turn, (owner, bars, legs) in enumerate(seen):
        draw_runs(view, jacket, bars, legs, _guest(jacket, owner), turn)
    x, high = -_STUB - view.paper(8), jacket.top - jacket.foot
    ends = [legs[0, :, 1] for _, bars, legs in seen if bars.role in _DOWELS]
    view.chain([(x, at) for at in np.unique(np.round([0, high, *np.ravel(ends)]))], (x, 0), 90, step=5)
    level_mark(view, (x - view.paper(16), 0), jacket.foot)
    title(view, style.say(f"jackets.{name}", name=jacket.name))
    return view


def _guest(jacket: Jacket, owner: Jacket) -> str:
    return "" if owner is jacket else f" ({owner.name})"


def _masonry(view: View, jacket: Jacket) -> None:
    face, clear, high = jacket.face, jacket.soffit - jacket.foot, jacket.top - jacket.foot
    view.outline(Plane(jacket.frame).silhouette(jacket.solids), Layer.CONCRETE)
    for at, way, nook in zip((face.start, face.end), (-1, 1), face.nooks, strict=True):
        if nook:
            old_masonry(view, shapely.box(page_x(jacket, at), 0, page_x(jacket, at + way * _STUB), clear))
    if high > clear:
        slab = shapely.box(0, clear, face.end - face.start, high)
        view.outline(slab, Layer.HIDDEN if face.is_outdoors else Layer.CONCRETE)
        if not face.is_outdoors:
            old_concrete(view, slab)
    for own in face.openings_in(jacket.storey):
        left, right = sorted(page_x(jacket, at) for at in (own.start, own.end))
        middle = (left + right) / 2, (own.sill + own.head) / 2
        view.label(view.style.say("jackets.opening"), middle, side=0, height=SMALL)


def _dimensions(view: View, jacket: Jacket, edges: Sequence[float], rows: Sequence[float]) -> None:
    """Below, the sheets with their laps and then the masonry. Heights on the left; connectors right."""
    model, face, high = view.style.model, jacket.face, jacket.top - jacket.foot
    length, openings = face.end - face.start, face.openings_in(jacket.storey)
    y = -view.paper(7)
    if len(edges) > 2:
        _fine(view, [(at, y) for at in np.unique(np.round(edges, 1))], 0)
        y -= view.paper(9)
    grid = (model.grid_x, model.grid_y)[face.axis]
    reach = max(own.thickness for own in model.walls) / 2 + 1
    named = {
        name: page_x(jacket, at) for name, at in grid.items() if face.start - reach <= at <= face.end + reach
    }
    view.chain([(at, y) for at in (*pier_ends(jacket), *named.values())], (0, y))
    last, drop = -np.inf, 0
    for name, at in sorted(named.items(), key=lambda own: own[1]):
        last, drop = at, drop + 9 if at - last < view.paper(9) else 0  # close axes stand one under another
        view.guide([(at, y + view.paper(1)), (at, y - view.paper(5 + drop))])
        axis(view, name, (at, y - view.paper(5 + drop)), (at, y - view.paper(6 + drop)))
    x = -_STUB - view.paper(8)
    heights = {0, jacket.soffit - jacket.foot, high, *(at for own in openings for at in (own.sill, own.head))}
    view.chain([(x, at) for at in heights], (x, 0), 90)
    for at in (0, high):
        level_mark(view, (x - view.paper(16), at), jacket.foot + at)
    x = length + _STUB + view.paper(8)
    if rows:
        _fine(view, [(x, at) for at in np.unique(np.round([0, *rows]))], 90)
    feet = [Plane(jacket.frame).project(own.corners)[0, 1] for own in jacket.meshes]
    if raised := [own for own in np.unique(np.round(feet)) if own > 100]:
        lowest = [own for before, own in zip([0, *raised], raised, strict=False) if own - before > 20]
        _fine(view, [(x + view.paper(8), at) for at in (0, *lowest)], 90)


def _fine(view: View, points: Sequence[tuple[float, float]], angle: float) -> None:
    for start, end in zip(points, points[1:], strict=False):
        view.dimension(start, end, start, angle=angle, height=SMALL)
