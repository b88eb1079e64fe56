"""Chairs that stand on the bottom mesh and carry the top bars."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.layout.site import Bar, Site, bent
from detailer.layout.slabs.fields import Field
from detailer.layout.slabs.floor import Floor
from detailer.model.bars import Role
from detailer.model.geometry import Array, plan_frame, round_down
from detailer.model.plan import grown

_SEAT, _FOOT = 300, 200  # outside dimensions: each spans two bars of a mesh
_REACH = 250  # mm in plan from a chair's middle to its furthest point
_PITCH = 100  # mm between the places that are tried
_APART = 20  # mm clear between the feet of two chairs
_ROUNDS = 6  # of evening out


def fix_chairs(site: Site, floor: Floor, field: Field) -> None:
    is_flat = bool(field.panel.heads)
    carried = field.plan if is_flat else (floor.under_strips(0) | floor.under_strips(1)) & field.plan
    if carried.is_empty:
        return
    bottom = field.bottom_layer(1 - field.lower_axis)[1]
    if not (chair := _chair(site, round_down(floor.underside - bottom, 1))):
        message = "the meshes lie too close together for a bent chair. Carry the top bars on bought spacers."
        site.report(field.slab, "chairs", field.place, message, "warning")
        return
    density = site.rules["cantilever_chairs_per_m2" if field.cantilevers else "chairs_per_m2"]
    wanted = math.ceil(density * carried.area / 1e6)
    pitch = _PITCH * (1.7 if is_flat else 1)  # out of step with the usual meshes
    spots = _grid(carried.intersection(grown(field.plan, -_REACH - floor.cover)), pitch)
    if not len(spots) or not len(shares := _grid(carried, pitch)):
        return
    places = np.column_stack([spots, np.full(len(spots), field.slab.top + bottom)])
    steel = site.steel.within(places.min(axis=0) - (_REACH, _REACH, -1), places.max(axis=0) + _REACH)
    untried, chairs = np.ones(len(spots), bool), []
    for aim in _evenly(shares, wanted):
        nearest = np.argsort(np.linalg.norm(spots - aim, axis=1).round(), kind="stable")
        for index in nearest[untried[nearest]]:
            untried[index], placed = False, chair.moved(places[index])
            if steel.is_free(placed.points, chair.shape.diameter, _APART):
                steel.add(placed.points, chair.shape.diameter)
                chairs.append(placed)
                break
    site.fix(field.slab, chairs, Role.CHAIR, spacing=round(1000 / math.sqrt(density)), part=field.index)


def _evenly(points: Array, count: int) -> Array:
    """Places that each serve a like share of the points: far apart at first, then drawn to their middles."""
    chosen, apart = [], np.full(len(points), np.inf)
    for _ in range(min(count, len(points))):
        chosen.append(points[apart.argmax()])
        apart = np.minimum(apart, np.linalg.norm(points - chosen[-1], axis=1).round())
    aims = np.array(chosen)
    for _ in range(_ROUNDS):
        served_by = ((aims**2).sum(axis=1) - 2 * points @ aims.T).argmin(axis=1)
        for index in np.unique(served_by):
            aims[index] = points[served_by == index].mean(axis=0).round()
    return aims


def _chair(site: Site, height: float) -> Bar | None:
    """Turned by 45°, so that its feet and its seat cross the bars of both ways."""
    for diameter in (10, 8, 6):
        if height >= en1992.mandrel(diameter, site.rules) + 2 * diameter + (60 if diameter == 10 else 2):
            half, foot, low, high = (
                (_SEAT - diameter) / 2,
                _FOOT - diameter / 2,
                diameter / 2,
                height - diameter / 2,
            )
            corners = [
                (-half, -foot, low),
                (-half, 0, low),
                (-half, 0, high),
                (half, 0, high),
                (half, 0, low),
                (half, foot, low),
            ]
            return bent(corners, diameter, site.rules).within(plan_frame((0, 0, 0), -math.pi / 4))
    return None


def _grid(room: BaseGeometry, pitch: float) -> Array:
    """In whole millimetres, so that every machine rounds alike."""
    if room.is_empty:
        return np.empty((0, 2))
    left, bottom, right, far = room.bounds
    xs, ys = (
        np.linspace(low + 1, high - 1, int((high - low) / pitch) + 2).round()
        for low, high in ((left, right), (bottom, far))
    )
    spots = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    return spots[shapely.contains_xy(room, spots[:, 0], spots[:, 1])]
