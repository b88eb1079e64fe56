"""Every bar lies in the concrete, with the cover that is asked for and that durability and bond need."""

import numpy as np
import shapely

from detailer.checks.log import PLAY, Log
from detailer.checks.places import bar_name, coordinates, place_of
from detailer.checks.space import Boxes, Index, dot, groups, spans
from detailer.checks.steel import Steel
from detailer.checks.surface import Face, boxes_of, exposed_faces, least_distances
from detailer.codes import parapets
from detailer.codes.durability import nominal_cover
from detailer.codes.rules import Rules
from detailer.model.bars import BarSet
from detailer.model.building import Model
from detailer.model.geometry import Array, Solid, to_local
from detailer.model.jackets import Jacket
from detailer.model.members import Member, Parapet, Slab, Stair
from detailer.model.plan import grown

_NOISE = 1e-6  # mm


def check_cover(model: Model, steel: Steel, log: Log) -> None:
    solids, base = [solid for member in model.members for solid in member.solids], min(model.levels.values())
    if model.existing:  # the foundation is modelled, and drilled bars lie in the old fabric
        solids += [solid for own in model.existing for solid in own.solids]
        solids += [solid for own in model.brickwork for solid in own.solids]
        base = -np.inf
    _check_inside(steel, solids, base, log)
    covers = np.array([max(member.cover, _durable(member, bars, log.rules)) for member, bars in steel.sets])
    reach = covers[steel.set_of] + steel.radius - PLAY
    faces = exposed_faces(solids, base)
    face, bar, starts, ends = _suspects(steel, faces, reach)
    for index, chords in groups(face):
        bars = bar[chords]
        distances, points = faces[index].distances(starts[chords], ends[chords])
        close = np.flatnonzero(distances < reach[bars])
        close = close[np.argsort(distances[close].round(2), kind="stable")]
        for worst in close[np.unique(bars[close], return_index=True)[1]]:
            _report(*steel.owner(bars[worst]), distances[worst], points[worst], log)


def _durable(member: Member, bars: BarSet, rules: Rules) -> float:
    if isinstance(member, Parapet):
        return parapets.cover(bars.shape.diameter, rules)
    return nominal_cover(bars.shape.diameter, rules, slab=isinstance(member, Slab | Stair | Jacket))


def _suspects(steel: Steel, faces: list[Face], reach: Array) -> tuple[Index, Index, Array, Array]:
    """The face, bar, start and end of each chord that may come within reach of a face."""
    boxes, frames = boxes_of(faces), np.array([face.frame for face in faces])
    bar, face = steel.bar_boxes.grown(reach).pairs_with(boxes)
    pair, piece = spans(steel.pieces[bar], steel.pieces[bar + 1])
    kept = steel.piece_boxes.grown(reach[steel.bar_of]).meeting(piece, boxes, face[pair])
    piece, face = piece[kept], face[pair[kept]]
    pair, starts, ends = steel.chords(piece)
    face, bar = face[pair], steel.bar_of[piece[pair]]
    origins, normals = frames[:, :3, 3][face], frames[:, :3, 2][face]
    start, end = (dot(points - origins, normals) for points in (starts, ends))
    near = (np.maximum(start, end) > -reach[bar]) & (np.minimum(start, end) < reach[bar])
    near[near] = least_distances(faces, face[near], starts[near], ends[near]) <= reach[bar[near]] + _NOISE
    return face[near], bar[near], starts[near], ends[near]


def _report(member: Member, bars: BarSet, distance: float, point: Array, log: Log) -> None:
    spot, found = log.at(member, place_of(member, point)), distance - bars.shape.diameter / 2
    what, durable = (
        f"the cover to a {bar_name(bars)} at {coordinates(point)}",
        _durable(member, bars, log.rules),
    )
    advice = "Raise structure.cover" if member.cover < durable else "Enlarge the section, or use thinner bars"
    if spot.at_least("cover.durability", what, found, durable, advice):
        spot.at_least("cover.asked", what, found, member.cover, advice)


def _check_inside(steel: Steel, solids: list[Solid], base: float, log: Log) -> None:
    """A bar that comes near no face lies wholly in or wholly out, so one point of it tells which."""
    starts, ends = steel.piece_ends(steel.pieces[:-1])[0], steel.piece_ends(steel.pieces[1:] - 1)[1]
    points = np.where(starts[:, 2:] > ends[:, 2:], starts, ends)
    caps = [Face(solid.frame, solid.profile) for solid in solids]
    boxes, extrusions = boxes_of(caps), np.array([solid.depth * solid.frame[:3, 2] for solid in solids]).T
    boxes = Boxes(boxes.low + np.minimum(extrusions, 0), boxes.high + np.maximum(extrusions, 0))
    bar, solid = Boxes.around(points, points).pairs_with(boxes.grown(PLAY))
    inside = points[:, 2] < base
    for index, pairs in groups(solid):
        own, bars = solids[index], bar[pairs]
        x, y, z = to_local(own.frame, points[bars]).T
        within = shapely.intersects_xy(grown(own.profile, PLAY), x, y)
        inside[bars] |= within & (z > -PLAY) & (z < own.depth + PLAY)
    for stray in np.flatnonzero(~inside).tolist():
        member, bars_of = steel.owner(stray)
        text = f"a {bar_name(bars_of)} lies outside the concrete at {coordinates(points[stray])}"
        log.at(member, place_of(member, points[stray])).say(
            "cover.outside", f"{text}. Enlarge the section", "error", 0, member.cover
        )
