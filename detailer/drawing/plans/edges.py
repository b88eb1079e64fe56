"""Details of the U bars and trimmers at a slab's openings and free edges."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from detailer.drawing.annotation import along, title
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.callouts import draw_runs
from detailer.drawing.plans.floors import Floor, segments
from detailer.drawing.plans.grid import axes_across
from detailer.drawing.plans.leaders import label_size
from detailer.drawing.plans.locating import trimmer_lines
from detailer.drawing.plans.outlines import cross_out
from detailer.drawing.plans.runs import Run
from detailer.drawing.primitives import Layer, axes, reading_angle
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.members import Slab

_MARKS_LISTED = 6
_ROUND_DETAIL = 250  # mm
_DETAIL_SCALES = (10, 2000), (20, 8000), (50, math.inf)  # each with the longest detail that it takes
_NAMED = 45  # on paper: a shorter piece of beam in a detail goes without its name

Cluster = tuple[Polygon, list[Run]]


def clusters_of(runs: Sequence[Run]) -> list[Cluster]:
    """Runs that lie near each other, with a window round them."""
    areas = shapely.get_parts(shapely.union_all([run.area.buffer(_ROUND_DETAIL) for run in runs]))
    return [
        (area.envelope, [run for run in runs if shapely.contains_xy(area, *run.bars[0].at(0.5))])
        for area in sorted(areas, key=lambda area: area.bounds)
    ]


def edge_detail(
    style: Style, floor: Floor, slab: Slab, name: str, cluster: Cluster, names: Mapping[Run, str]
) -> View:
    """The U bars and trimmers of one opening or one stretch of free edge, enlarged if it is not long."""
    window, runs = cluster
    length = np.ptp(shapely.get_coordinates(window), axis=0).max()
    view = View(style, next(scale for scale, longest in _DETAIL_SCALES if length <= longest))
    columns = floor.columns & window
    view.fill(columns)
    draw_runs(view, floor, slab, runs, names, [columns] if columns else [])
    for edge in segments(floor.edge_lines & window):
        view.guide(edge, Layer.CONCRETE)
    for hole in (hole for hole in floor.openings if window.contains(hole)):
        cross_out(view, hole)
    for beam in floor.beams:
        if (own := beam.plan & window).length > 2 * view.paper(_NAMED):
            angle = reading_angle(beam.frame[:2, 0])
            steps = np.outer([0, 1, -1], axes(angle)[0]) * view.paper(_NAMED / 3)
            size = style.say("plans.beam", size=style.section(beam.b, beam.h))
            view.label(size, own.centroid.coords[0] + steps, angle=angle, side=0, height=SMALL)
    axes_across(view, window)
    title(view, style.say("plans.edges", detail=name), trimmer_lines(style, floor, runs))
    return view


def call_detail(view: View, floor: Floor, name: str, window: Polygon, runs: Sequence[Run]) -> None:
    """Its name and marks, outside its window, and off the formwork if they can be."""
    style, corners = view.style, shapely.get_coordinates(window)
    marks = {style.mark(bar.bars.shape) for run in runs for bar in run.bars}
    text = f"{name}\n{style.marks(marks).lower()}" if len(marks) <= _MARKS_LISTED else name
    half = (label_size(text, None) / 2 + 1) * view.scale
    low, high = np.reshape(window.bounds, (2, 2))
    tips = np.vstack([along(start, end) for start, end in pairwise(corners)])
    outward = np.isclose(tips, high).astype(float) - np.isclose(tips, low)
    centres = tips + outward * (half + view.paper(3))
    off = ~shapely.intersects(shapely.box(*(centres - half).T, *(centres + half).T), floor.edge_lines)
    view.label(text, centres[np.argsort(~off, kind="stable")], side=0, targets=tips, arrow=True)
