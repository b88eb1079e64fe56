"""Chairs that stand on the bottom mesh and carry the top bars."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes import en1992
from detailer.layout.plan import grown
from detailer.layout.site import Bar, Site, bent
from detailer.layout.slabs.fields import Field
from detailer.layout.slabs.floor import Floor
from detailer.model.bars import Role
from detailer.model.geometry import Array, plan_frame, round_down

_SEAT, _FOOT = 300, 200  # outside dimensions: each spans two bars of a mesh
_REACH = 250  # mm in plan from a chair's middle to its furthest point, along x or y


def fix_chairs(site: Site, floor: Floor, field: Field) -> None:
    carried = floor.under_strips(0).union(floor.under_strips(1)).intersection(field.plan)
    if carried.is_empty:
        return
    bottom = field.bottom_layer(1 - field.lower_axis)[1]
    if not (chair := _chair(site, round_down(floor.underside - bottom, 1))):
        message = "the meshes lie too close together for a bent chair. Carry the top bars on bought spacers."
        site.report(field.slab, "chairs", field.place, message, "warning")
        return
    density = site.rules["cantilever_chairs_per_m2" if field.cantilevers else "chairs_per_m2"]
    room = carried.intersection(grown(field.plan, -_REACH - floor.cover))
    wanted = math.ceil(density * carried.area / 1e6)
    chairs: list[Bar] = []
    for pitch in np.arange(round_down(1000 / math.sqrt(density), 50), 249, -50):
        spots = _grid(room, pitch)
        if len(spots) < wanted and pitch > 250:
            continue
        chairs = [chair.moved((x, y, field.slab.top + bottom)) for x, y in spots]
        if floor.has_free_edges or pitch < 2 * _REACH:
            chairs = _clear_of_steel(site, chairs, field)
        if len(chairs) >= wanted:
            break
    kept = np.unique(np.linspace(0, len(chairs) - 1, min(wanted, len(chairs))).round().astype(int))
    site.fix(
        field.slab,
        [chairs[index] for index in kept],
        Role.CHAIR,
        spacing=round(1000 / math.sqrt(density)),
        part=field.index,
    )


def _clear_of_steel(site: Site, chairs: list[Bar], field: Field) -> list[Bar]:
    """Only trimmers, U bars and other chairs lie between the meshes."""
    left, bottom, right, far = field.plan.bounds
    steel = site.steel.within(
        (left, bottom, field.slab.top - field.slab.thickness), (right, far, field.slab.top)
    )
    kept = []
    for chair in chairs:
        if steel.is_free(chair.points, chair.shape.diameter):
            steel.add(chair.points, chair.shape.diameter)
            kept.append(chair)
    return kept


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
    if room.is_empty:
        return np.empty((0, 2))
    left, bottom, right, far = room.bounds
    xs, ys = (
        np.linspace(low + 1, high - 1, int((high - low) / pitch) + 1)
        for low, high in ((left, right), (bottom, far))
    )
    spots = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    return spots[shapely.contains_xy(room, spots[:, 0], spots[:, 1])]
