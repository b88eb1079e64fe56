"""What a section shows of a set of bars: dots where it cuts them, or the nearest one behind it."""

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.view import View
from detailer.model.bars import BarSet
from detailer.model.geometry import Array
from detailer.model.members import Beam

BEHIND = 300  # mm behind the cut within which bars are seen


def seen_bar(plane: Plane, bars: BarSet, window: Polygon) -> BaseGeometry:
    """The nearest bar of a set that lies just behind the plane and along it, or nothing."""
    depths = -plane.depth(bars.corners)
    along = np.flatnonzero((np.ptp(depths, axis=1) < 50) & (depths[:, 0] > -1) & (depths[:, 0] < BEHIND))
    if not len(along):
        return shapely.LineString()
    nearest = along[np.argmin(depths[along, 0])]
    return shapely.clip_by_rect(shapely.LineString(plane.project(bars.points[nearest])), *window.bounds)


def cut_bars(plane: Plane, bars: BarSet, window: Polygon) -> Array:
    if np.ptp(plane.depth(bars.corners[0])) < 50:
        return np.empty((0, 2))
    centres = plane.crossings(bars)
    return centres[shapely.contains_xy(window, *centres.T)]


def draw_cage(view: View, plane: Plane, beam: Beam, window: Polygon) -> None:
    """A cut beam's own steel, thin: it belongs to another plate."""
    for bars in beam.sets:
        view.outline(seen_bar(plane, bars, window), Layer.TIE)
        for centre in cut_bars(plane, bars, window):
            view.circle(centre, bars.shape.diameter / 2, Layer.TIE)
