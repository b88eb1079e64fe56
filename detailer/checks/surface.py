"""The faces that formwork or air will touch: those of every solid, less what other solids cover."""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.checks.once import measured_once
from detailer.checks.space import Boxes, Index, dot, groups, nearest, sides_of
from detailer.model.geometry import Array, Solid, to_local, to_world

_SEAM = 0.5  # mm within which two faces are cast together


@dataclass(frozen=True, eq=False)
class Face:
    """An area in the xy plane of a frame whose z points out of the concrete."""

    frame: Array
    area: BaseGeometry

    def distances(self, starts: Array, ends: Array) -> tuple[Array, Array]:
        """From each segment to the face, and the segment's nearest point."""
        starts, ends = to_local(self.frame, starts), to_local(self.frame, ends)
        to_edges, at_edges = nearest(starts[:, None], ends[:, None], *_rim(self.area))
        fall = starts[:, 2] - ends[:, 2]
        share = np.clip(starts[:, 2] / np.where(fall == 0, 1, fall), 0, 1)
        tried = np.stack([starts, ends, starts + share[:, None] * (ends - starts)], axis=1)
        over = shapely.intersects_xy(self.area, tried[..., 0], tried[..., 1])
        distances = np.hstack([to_edges, np.where(over, np.abs(tried[..., 2]), np.inf)])
        least = np.arange(len(starts)), distances.argmin(axis=1)
        return distances[least], to_world(self.frame, np.hstack([at_edges, tried])[least])


def _rim(area: BaseGeometry) -> Array:
    """The starts and the ends of its sides, at z = 0."""
    return np.pad(sides_of(area), ((0, 0), (0, 0), (0, 1))).swapaxes(0, 1)


def exposed_faces(solids: list[Solid], base: float) -> list[Face]:
    """What stands on the foundation, whose top is at `base`, is cast against it."""
    faces = [face for solid in solids for face in _faces(solid)]
    frames = np.array([face.frame for face in faces])
    areas = np.array([face.area for face in faces])
    normals, origins = frames[:, :3, 2], frames[:, :3, 3]
    first, second = boxes_of(faces).grown(_SEAM).pairs()
    against = (dot(normals[first], normals[second]) < -0.999999) & (
        np.abs(dot(origins[second] - origins[first], normals[first])) < _SEAM
    )
    own, other = np.r_[first[against], second[against]], np.r_[second[against], first[against]]
    covers = _moved(areas[other], frames[other], frames[own])
    packed, packed_covers = shapely.to_wkb(areas), shapely.to_wkb(covers)
    left: dict[tuple[bytes, ...], BaseGeometry] = {}  # in their own frames, many faces are alike
    for index, pairs in groups(own):
        if (key := (packed[index], *packed_covers[pairs])) not in left:
            grown = shapely.buffer(covers[pairs], _SEAM, join_style="mitre")
            left[key] = reduce(shapely.difference, grown, areas[index])
        areas[index] = left[key]
    founded = (normals[:, 2] < -0.999999) & (origins[:, 2] < base + _SEAM)
    return [replace(faces[i], area=areas[i]) for i in np.flatnonzero(~founded & (shapely.area(areas) > 1))]


def least_distances(faces: list[Face], face: Index, starts: Array, ends: Array) -> Array:
    """No segment is nearer to its `face` than this: its least height, with its least distance in plan."""
    frames = np.array([own.frame for own in faces])[face]
    offsets = np.stack([starts, ends], axis=1) - frames[:, None, :3, 3]
    local = offsets @ frames[:, :3, :3]
    height = np.maximum(local[..., 2].min(axis=1), -local[..., 2].max(axis=1)).clip(min=0)
    areas = np.array([own.area for own in faces])[face]
    return np.hypot(height, shapely.distance(areas, shapely.linestrings(local[..., :2])))


def soffits(solid: Solid) -> list[Face]:
    """Its faces that look down."""
    return [face for face in _faces(solid) if face.frame[2, 2] < -0.1]


def boxes_of(faces: list[Face]) -> Boxes:
    flat, face = shapely.get_coordinates([face.area for face in faces], return_index=True)
    corners = _placed(flat, np.array([face.frame for face in faces])[face])
    return Boxes.around(corners, corners).merged(np.searchsorted(face, np.arange(len(faces))))


def _placed(flat: Array, frames: Array) -> Array:
    return dot(frames[:, :3, :2], flat[:, None]) + frames[:, :3, 3]


def _moved(areas: np.ndarray, old_frames: Array, new_frames: Array) -> np.ndarray:
    """The same areas, in other frames of their plane."""
    flat, area = shapely.get_coordinates(areas, return_index=True)
    offsets = _placed(flat, old_frames[area]) - new_frames[area, :3, 3]
    return shapely.set_coordinates(areas, np.einsum("ni,nij->nj", offsets, new_frames[area, :3, :2]))


def _faces(solid: Solid) -> list[Face]:
    under, over = solid.frame @ np.diag([1.0, 1, -1, 1]), solid.frame.copy()
    over[:3, 3] += solid.depth * over[:3, 2]
    frames, lengths = _walls(solid.profile)
    walls = map(Face, solid.frame @ frames, shapely.box([0], [0], lengths, [solid.depth]))
    return [Face(under, solid.profile), Face(over, solid.profile), *walls]


@measured_once
def _walls(profile: shapely.Polygon) -> tuple[Array, Array]:
    """The frame and the length of each side."""
    starts, ends = sides_of(shapely.orient_polygons(profile)).swapaxes(0, 1)
    lengths = np.hypot(*(ends - starts).T)
    real = lengths > _SEAM
    headings = (ends - starts)[real] / lengths[real, None]
    frames = np.zeros((len(headings), 4, 4))
    frames[:, :2, 0], frames[:, :2, 2] = headings, headings[:, ::-1] * (1, -1)
    frames[:, :2, 3], frames[:, 2, 1], frames[:, 3, 3] = starts[real], 1, 1
    return frames, lengths[real]
