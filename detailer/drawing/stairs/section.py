"""The section along one flight and the landing: its concrete, its sizes and its levels."""

import numpy as np
import shapely
from shapely import Polygon

from detailer.drawing.annotation import axis, broken_outline, level_mark
from detailer.drawing.cages.tape import taped
from detailer.drawing.plans.cut_steel import draw_cage
from detailer.drawing.plans.floors import floor_at, in_plan, square_axis
from detailer.drawing.plans.grid import axes_for
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.stairs.bars import draw_bars
from detailer.drawing.stairs.plan import beam_of, middle_of, riser_size
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.geometry import unit
from detailer.model.members import Stair

_FLOOR_SHOWN = 300  # mm of slab behind the beam
_TO_RISERS = 9  # mm on paper, from the landing beam to their dimension
_ROUND_STARTERS = 100  # mm of foundation


def draw_flight(style: Style, stair: Stair, flight: int) -> View:
    """x and y on the page are x and z of the stair's frame."""
    view, foot = View(style, 20), float(stair.frame[2, 3])
    plane = Plane.upright((*in_plan(stair, 0, middle_of(stair, flight)), foot), stair.frame[:3, 0])
    near_key = stair.head_beam if flight else stair.foot_beam
    beams = [beam_of(style, key) for key in (stair.landing_beam, near_key) if key]
    solids = [solid for member in (stair, *beams) for solid in member.solids]
    near = plane.cut(beams[-1].solids).bounds[0] if near_key else 0
    far = stair.length + beams[0].b
    concrete = plane.cut(solids)
    if near_key:
        slabs = floor_at(style.model, beams[-1].level).slabs
        behind = plane.cut(solid for slab in slabs for solid in slab.solids) & shapely.box(
            -1e5, -1e5, near + 1, 1e5
        )
        concrete = shapely.union(concrete, behind.buffer(0.1, join_style="mitre"))
    window = shapely.box(near - _FLOOR_SHOWN, -1e5, far + 1, 1e5)
    broken_outline(view, concrete, window)
    concrete &= window
    for beam in beams:
        draw_cage(view, plane, beam, window)
        own = plane.cut(beam.solids)
        text = f"{beam.name} {style.section(beam.b, beam.h)}"
        view.label(text, (own.centroid.x, own.bounds[1] - view.paper(1)), side=-1)
    if not near_key:
        concrete |= _foundation(view, stair, plane)
    start = 2 * stair.rise * flight
    marks = [
        (near - view.paper(13) if near_key else -view.paper(16), start),
        (far + view.paper(_TO_RISERS + 4), stair.rise),
    ]
    for x, z in marks:
        level_mark(view, (x, z), foot + z)
    _thicknesses(view, stair, flight)
    signs = [shapely.box(x, z, x + view.paper(13), z + view.paper(8)) for x, z in marks]
    taken = draw_bars(view, plane, stair, flight, shapely.union_all([concrete, *signs]))
    _chains(view, plane, stair, flight, (near, far), taken.bounds)
    return view


def _foundation(view: View, stair: Stair, plane: Plane) -> Polygon:
    points = np.vstack([plane.project(bars.corners[0]) for bars in stair.sets])
    low = np.minimum(points.min(axis=0), 0) - _ROUND_STARTERS
    right = (plane.cut(stair.solids) & shapely.box(-1e5, -1, 1e5, 1)).bounds[2]
    outline = shapely.box(min(low[0], -view.paper(20)), low[1], right + 2 * _ROUND_STARTERS, 0)
    view.outline(outline, Layer.HIDDEN)
    view.label(view.style.say("stairs.foundation"), (outline.centroid.x, low[1] - view.paper(1)), side=-1)
    return outline


def _thicknesses(view: View, stair: Stair, flight: int) -> None:
    """The waist, the landing and one step."""
    sense, step = (-1 if flight else 1), stair.risers // 2
    corner = np.array(
        [stair.run * flight + sense * step * stair.going, stair.rise * flight + step * stair.riser]
    )
    down = unit((sense * stair.riser, -stair.going))
    view.dimension(corner, corner + down * stair.waist, corner)
    x = stair.length - view.paper(8)
    view.dimension((x, stair.rise), (x, stair.rise - stair.waist), (x, 0))
    corner += 2 * np.array([sense * stair.going, stair.riser]) * (1 if stair.risers > 7 else -0.5)
    nose = corner + (0, stair.riser)
    view.dimension(corner, nose, corner - (sense * view.paper(4), 0))
    view.dimension(nose, nose + (sense * stair.going, 0), nose + (0, view.paper(3)))


def _chains(
    view: View, plane: Plane, stair: Stair, flight: int, ends: tuple[float, float], bounds: tuple[float, ...]
) -> None:
    style, (left, bottom, right, top) = view.style, bounds
    line = bottom - view.paper(9)
    goings = f"{stair.risers - 1}×{style.size(stair.going)} = <>"
    stations = [ends[0], 0, stair.run, stair.length, ends[1]]
    for number, (start, end) in enumerate(zip(stations, stations[1:], strict=False)):
        view.dimension((start, line), (end, line), (0, line), template=goings if number == 1 else "<>")
    k = square_axis(stair.frame[:2, 0]) or 0
    low, high = sorted(in_plan(stair, x)[k] for x in ends)
    grid = {
        n: (v - plane.frame[k, 3]) * plane.frame[k, 0] for n, v in axes_for(style.model, k, low, high).items()
    }
    grid = {name: x for name, x in grid.items() if left <= x <= right}
    line -= view.paper(7)
    under = stair.rise - stair.waist
    knee = plane.cut(stair.solids).boundary & shapely.box(0, under - 0.01, stair.length, under + 0.01)
    flat = max(shapely.get_parts(shapely.line_merge(knee)), key=lambda part: part.length).bounds[0]
    flat = taped(0, flat)
    view.guide([(flat, under), (flat, line)], Layer.DIMENSION)
    view.chain([(x, line) for x in (0, flat, stair.length, *grid.values())], (0, line))
    for name, x in grid.items():
        view.guide([(x, top), (x, line)])
        axis(view, name, (x, line), (x, line - view.paper(2)))
    x, z = ends[1] + view.paper(_TO_RISERS), flight * stair.rise
    risers = f"{stair.risers}×{riser_size(style, stair)} = <>"
    view.dimension((x, z), (x, z + stair.rise), (x, z), template=risers)
    view.guide([(ends[1], stair.rise), (x + view.paper(7), stair.rise)], Layer.DIMENSION)
    level_mark(view, (x + view.paper(4), 2 * z), stair.frame[2, 3] + 2 * z)
    view.line([(x - view.paper(6), 2 * z), (x + view.paper(7), 2 * z)], Layer.DIMENSION)
