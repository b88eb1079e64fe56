"""Over what travel one straight piece of bar, moving along x, would run through another."""

import numpy as np

from detailer.model.geometry import Array

_TINY = 1e-9


def contact_range(corner: Array, first: Array, second: Array, reach: Array) -> tuple[Array, Array]:
    """For each pair of segments, where contact starts and ends; the start is above the end if it never does.

    The vectors from one segment to the other fill the parallelogram `corner + a·first + b·second`. Contact
    lasts while the x axis is within `reach` of it: inside a convex body made of four balls, four
    cylinders and a plate, so the extreme hits on those parts bound it.
    """
    starts = np.stack([corner, corner + first, corner + first + second, corner + second])
    edges = np.stack([first, second, -first, -second])
    with np.errstate(invalid="ignore", divide="ignore"):
        hits = np.vstack(
            [
                *_ball_hits(starts, reach),
                *_cylinder_hits(starts, edges, reach),
                *_plate_hits(corner, first, second, reach),
            ]
        )
    missed = np.isnan(hits)
    return np.where(missed, np.inf, hits).min(axis=0), np.where(missed, -np.inf, hits).max(axis=0)


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("...i,...i->...", a, b)


def _ball_hits(centres: Array, reach: Array) -> list[Array]:
    half = np.sqrt(reach**2 - centres[..., 1] ** 2 - centres[..., 2] ** 2)
    return [centres[..., 0] - half, centres[..., 0] + half]


def _cylinder_hits(starts: Array, edges: Array, reach: Array) -> list[Array]:
    length = np.sqrt(_dot(edges, edges))
    axis = edges / length[..., None]
    across = axis[..., 1] ** 2 + axis[..., 2] ** 2
    along = -(starts[..., 1] * axis[..., 1] + starts[..., 2] * axis[..., 2]) / across
    miss = (starts[..., 1] * axis[..., 2] - starts[..., 2] * axis[..., 1]) ** 2 / across
    half = np.sqrt((reach**2 - miss) / across)
    hits = []
    for offset in (-half, half):
        station = along + offset * axis[..., 0]
        on_edge = (across > _TINY) & (station >= 0) & (station <= length)
        hits.append(np.where(on_edge, starts[..., 0] + along * axis[..., 0] + offset, np.nan))
    return hits


def _plate_hits(corner: Array, first: Array, second: Array, reach: Array) -> list[Array]:
    normal = first[:, [1, 2, 0]] * second[:, [2, 0, 1]] - first[:, [2, 0, 1]] * second[:, [1, 2, 0]]
    seen = normal[:, 0]
    lift = normal * (reach / np.sqrt(_dot(normal, normal)))[:, None]
    hits = []
    for face in (corner - lift, corner + lift):
        a = (face[:, 2] * second[:, 1] - face[:, 1] * second[:, 2]) / seen
        b = (face[:, 1] * first[:, 2] - face[:, 2] * first[:, 1]) / seen
        inside = (np.abs(seen) > 1e-6) & (a >= 0) & (a <= 1) & (b >= 0) & (b <= 1)
        hits.append(np.where(inside, face[:, 0] + a * first[:, 0] + b * second[:, 0], np.nan))
    return hits
