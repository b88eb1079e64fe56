"""One section, or a part of it: its concrete, names, axes, levels and chains."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import along, axis, broken_outline, level_mark
from detailer.drawing.lettering import NORMAL, SMALL, text_width
from detailer.drawing.placing import spread_out
from detailer.drawing.plans.grid import axes_for, chain
from detailer.drawing.plans.outlines import column_size
from detailer.drawing.primitives import Layer, axes, reading_angle
from detailer.drawing.sections.beyond import Face
from detailer.drawing.sections.cuts import Cut
from detailer.drawing.stairs.plan import riser_size
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.geometry import Array
from detailer.model.members import Beam, Column, Member, Parapet, Slab, Stair

_ROW = 8  # mm on paper, between chains
_BUBBLES, _LEVELS = 10, 11  # mm on paper that an axis and a level's sign take
_ROUND_STARTERS = 100  # mm of foundation
_LEAST_FOUNDATION = 400  # mm
_FOOTING = 300  # mm of foundation past the columns


def draw_section(style: Style, cut: Cut, scale: int, window: Polygon) -> View:
    view = View(style, scale)
    pieces, beyond = (_within(faces, window) for faces in (cut.pieces, cut.beyond))
    view.fill(cut.concrete & window)
    broken_outline(view, cut.concrete, window)
    edges = shapely.union_all([face.shape.boundary for face in beyond], grid_size=0.5)
    edges -= shapely.union(cut.concrete.buffer(1, join_style="mitre"), window.boundary.buffer(1))
    view.outline(shapely.line_merge(edges), Layer.CONCRETE)
    shown = np.reshape(shapely.total_bounds([face.shape for face in (*pieces, *beyond)]), (2, 2))
    bottom = _foundation(view, [*pieces, *beyond], shown)
    _axes(view, cut, [*pieces, *beyond], shown, bottom)
    _heights(view, [*pieces, *beyond], pieces, shown)
    _name_cut(view, pieces)
    _name_beyond(view, beyond, {piece.member for piece in pieces})
    return view


def _within(faces: Sequence[Face], window: Polygon) -> list[Face]:
    clipped = (replace(face, shape=(face.shape & window).buffer(0)) for face in faces)
    return [face for face in clipped if face.shape.area]


def _foundation(view: View, faces: Sequence[Face], shown: Array) -> float:
    """In outline, deep enough for the starters. Returns the lowest height drawn."""
    base = min(view.style.model.levels.values())
    standing = [face for face in faces if face.shape.bounds[1] < base + 1]
    if not standing:
        return float(shown[0, 1])
    members = {face.member for face in standing}
    feet = [bars.corners[..., 2].min() - _ROUND_STARTERS for member in members for bars in member.sets]
    left, _, right, _ = shapely.total_bounds([face.shape for face in standing])
    left, right, low = left - _FOOTING, right + _FOOTING, float(min([base - _LEAST_FOUNDATION, *feet]))
    view.line([(left, base), (right, base)], Layer.CONCRETE)
    view.line([(left, base), (left, low), (right, low), (right, base)], Layer.HIDDEN)
    middle = (base + low) / 2
    view.label(
        view.style.say("stairs.foundation"), along((left, middle), (right, middle)), side=0, height=SMALL
    )
    return low


def _axes(view: View, cut: Cut, faces: Sequence[Face], shown: Array, bottom: float) -> None:
    """Under it, the faces of what the lowest floor's cut passes through; over it, those of the highest."""
    (left, _), (right, top) = shown
    grid = axes_for(view.style.model, cut.k, left, right)
    grid = {name: x for name, x in grid.items() if left - view.paper(5) < x < right + view.paper(5)}
    lowest = [
        face for face in faces if isinstance(face.member, Column) and face.shape.bounds[1] < shown[0, 1] + 1
    ]
    own = [x for face in lowest if _is_whole(face, cut.k) for x in face.solid.box[:, cut.k]]
    rows = [([*own, *grid.values()], SMALL)] * bool(own) + [([*grid.values()], NORMAL)] * (len(grid) > 1)
    if np.abs(shown[:, 0] - cut.bounds[:, 0]).max() < 1:
        rows.append(([left, right], NORMAL))
    line = bottom
    for values, height in rows:
        line -= view.paper(_ROW)
        chain(view, 0, values, line, height)
    top += view.paper(_ROW + 3)
    decks = [face for face in cut.pieces if isinstance(face.member, Beam | Slab)]
    decks = [face for face in decks if face.shape.bounds[3] <= shown[1, 1] + 1]
    highest = max((face.shape.bounds[3] for face in decks), default=0)
    parts = shapely.get_parts(
        [face.shape for face in decks if face.shape.bounds[3] > highest - 1] or Polygon()
    )
    upper = [x for part in parts if part.area for x in part.bounds[::2]]
    chain(view, 0, [x for x in (*upper, *grid.values()) if left - 1 < x < right + 1], top)
    line -= view.paper(4)
    moved = spread_out([*grid.values()], view.paper(_BUBBLES))
    for (name, x), bubble in zip(grid.items(), moved, strict=True):
        view.guide([(x, top + view.paper(2)), (x, line), (bubble, line - view.paper(2))])
        axis(view, name, (bubble, line - view.paper(2)), (bubble, line - view.paper(3)))


def _is_whole(face: Face, k: int) -> bool:
    """Whether no nearer member hides a side of it."""
    return bool(np.abs(face.solid.box[:, k] - face.shape.bounds[::2]).max() < 2)


def _heights(view: View, faces: Sequence[Face], pieces: Sequence[Face], shown: Array) -> None:
    """On each side, the cut members nearest to it and the storeys; on the left, the whole height too."""
    low, high = shown[0, 1] - 1, shown[1, 1] + 1
    levels = [z for z in view.style.model.levels.values() if low < z < high]
    walls = [face.member.top for face in faces if isinstance(face.member, Parapet) and face.member.top < high]
    marked = sorted({*levels, *walls})
    for side, edge in ((-1, shown[0, 0]), (1, shown[1, 0])):
        close = [*marked]
        for z in levels:
            deck = [piece.shape.bounds for piece in pieces if abs(piece.shape.bounds[3] - z) < 1]
            if deck:
                close.append(max(deck, key=lambda box: side * box[1 + side])[1])
        rows = [([z for z in close if z > low], SMALL)] * (len(close) > len(marked)) + [(marked, NORMAL)]
        rows += [([marked[0], marked[-1]], NORMAL)] * (side < 0 and len(marked) > 2) if marked else []
        x = edge + side * view.paper(6)
        for values, height in rows:
            x += side * view.paper(_ROW)
            chain(view, 1, values, x, height)
        _levels(view, marked, x + view.paper(7 if side > 0 else -19), edge + side * view.paper(10), side)


def _levels(view: View, heights: Sequence[float], x: float, start: float, side: int) -> None:
    """A sign that is too near the one below it stands further out."""
    below, out = -np.inf, False
    for z in heights:
        out = z - below < view.paper(_LEVELS) and not out
        at, below = x + side * view.paper(18) * out, z
        level_mark(view, (at, z), z)
        view.line([(at - view.paper(3), z), (at + view.paper(3), z)], Layer.DIMENSION)
        view.guide([(start, z), (at, z)], Layer.DIMENSION)


def _text(style: Style, face: Face) -> str:
    match member := face.member:
        case Beam():
            return f"{member.name} {style.section(member.b, member.h)}"
        case Column():
            return f"{member.name} {column_size(style, member.lifts[member.solids.index(face.solid)])}"
        case Slab():
            return f"{member.name} h={style.size(member.thickness)}"
        case Parapet():
            size = style.section(member.thickness, member.height)
            return style.say("sections.parapet", name=member.name, size=size)
        case _:
            return member.name


def _largest(faces: Sequence[Face]) -> list[Face]:
    """The largest piece that shows of each member, or of each storey of a column."""
    found: dict[object, Face] = {}
    for face in faces:
        key = face.solid if isinstance(face.member, Column) else face.member
        part = max(shapely.get_parts(face.shape), key=lambda part: part.area)
        if key not in found or part.area > found[key].shape.area + 1:
            found[key] = replace(face, shape=part)
    return list(found.values())


def _name_cut(view: View, pieces: Sequence[Face]) -> None:
    for piece in _largest([piece for piece in pieces if not isinstance(piece.member, Stair)]):
        left, low, right, high = piece.shape.bounds
        text, middle = _text(view.style, piece), (left + right) / 2
        if isinstance(piece.member, Slab):
            view.label(text, along((left, high), (right, high)))
            continue
        half = view.paper(text_width(text) / 2)
        gaps = (2, 6, 8) if isinstance(piece.member, Beam) else (7, 12)
        aside = [middle + way * (half + view.paper(gap)) for gap in gaps for way in (1, -1)]
        if isinstance(piece.member, Beam):
            anchors = [(x, low - view.paper(drop)) for drop in (4, 7) for x in aside]
            view.label(text, anchors, side=0, targets=(middle, low), arrow=True)
        else:
            y = (low + high) / 2
            view.label(text, [(x, y) for x in aside], side=0, targets=(middle, y), arrow=True)
    for stair in dict.fromkeys(piece.member for piece in pieces if isinstance(piece.member, Stair)):
        _name_stair(view, stair, [piece for piece in pieces if piece.member is stair])


def _name_stair(view: View, stair: Stair, pieces: Sequence[Face]) -> None:
    style = view.style
    for piece in pieces:
        left, low, right, high = piece.shape.bounds
        if piece.solid is stair.solids[2]:
            level_mark(view, (left + min((right - left) / 3, view.paper(6)), high), high)
            continue
        steps = style.say(
            "stairs.steps", count=stair.risers, riser=riser_size(style, stair), going=style.size(stair.going)
        )
        line = _soffit(piece.shape)
        angle = reading_angle(line[1] - line[0])
        anchors = along(*line) - axes(angle)[1] * view.paper(0.8)
        view.label(f"{stair.name}: 2×{steps}", anchors, angle=angle, side=-1)


def _soffit(flight: BaseGeometry) -> Array:
    """Its longest edge."""
    ring = shapely.get_coordinates(max(shapely.get_parts(flight), key=lambda part: part.area))
    index = int(np.argmax(np.hypot(*np.diff(ring, axis=0).T)))
    return ring[index : index + 2]


def _name_beyond(view: View, faces: Sequence[Face], named: set[Member]) -> None:
    """Each on or beside its own face; what shows too little to be told from its neighbours has no name."""
    for face in _largest([face for face in faces if face.member not in named]):
        left, low, right, high = face.shape.bounds
        text, upright = _text(view.style, face), high - low > right - left
        length, width = sorted((right - left, high - low), reverse=True)
        if length < view.paper(text_width(text, SMALL) + 2) or face.shape.area < length * view.paper(2):
            continue
        if upright:
            x = (left + right) / 2
            # A column's axis runs up its middle, so its name stands beside it.
            lines = [((own, low), (own, high)) for own in (left - view.paper(2.2), right + view.paper(2.2))]
            targets = along((x, low), (x, high))[:1]
        else:
            y = (low + high) / 2
            lines = [((left, own), (right, own)) for own in (y, low - view.paper(2.2))]
            targets = along((left, y), (right, y))[:1]
        if isinstance(face.member, Stair) or width < view.paper(2):
            lines, targets = [], shapely.get_coordinates(face.shape.point_on_surface())
        anchors = np.vstack([along(*line) for line in lines] or [targets])
        # A name under a mere strip would be read as that of the nearer, shallower beam over it.
        if strip := bool(lines) and not upright and width < view.paper(SMALL + 1):
            # Off the middle, where a secondary beam is likely to have its own.
            anchors = along((left, low - view.paper(5)), (right, low - view.paper(5)))[3:]
            targets = along((left, y), (right, y))
        view.label(text, anchors, angle=90 * upright, side=0, height=SMALL, targets=targets, arrow=strip)
