"""A beam's elevation, with its top bars pulled out above it and the others below."""

from collections.abc import Mapping, Sequence
from functools import partial

import shapely

from detailer.drawing.annotation import axis, axis_across, broken_outline, level_mark, section_mark
from detailer.drawing.beams.links import draw_link_zones
from detailer.drawing.cages.elevation import Elevation
from detailer.drawing.cages.parts import Part
from detailer.drawing.cages.pulling import pull_out
from detailer.drawing.cages.runs import Cage, Run
from detailer.drawing.lettering import SMALL
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import Role
from detailer.model.geometry import to_world
from detailer.model.members import Beam, Bearing, Support

_STUB = 7  # mm on paper of column shown over and under the beam
_LONGEST_AXIS_NAME = 7


def beam_cage(beam: Beam) -> Cage:
    """Seen as on the plan: from the bottom of the sheet, or from its right."""
    way = beam.frame[:3, 0]
    forwards = way[0] > 1e-6 or (abs(way[0]) <= 1e-6 and way[1] > 0)
    return Cage(beam, Plane.upright(beam.frame[:3, 3], way if forwards else -way), 0)


def in_view(beam: Beam, cage: Cage, *stations: float) -> list[float]:
    """Stations of the beam as the page's x, ascending."""
    return sorted(cage.stations(to_world(beam.frame, [(station, 0, 0) for station in stations])).tolist())


def supports_in_view(beam: Beam, cage: Cage) -> list[tuple[Support, float]]:
    return sorted(((s, in_view(beam, cage, s.station)[0]) for s in beam.supports), key=lambda pair: pair[1])


def spans_in_view(beam: Beam, cage: Cage) -> list[list[float]]:
    return sorted(in_view(beam, cage, span.start, span.end) for span in beam.spans)


def draw_elevation(
    style: Style, beams: Sequence[Beam], cage: Cage, cuts: Mapping[float, str], part: Part
) -> View:
    """Of the first of some identical beams."""
    view, beam = View(style), beams[0]
    every_face = [x for span in spans_in_view(beam, cage) for x in span]
    elevation = Elevation(view, cage, part)
    supports = [(support, x) for support, x in supports_in_view(beam, cage) if part.shows(x)]
    faces = sorted({x for s, _ in supports for x in in_view(beam, cage, s.start, s.end)})
    lowest = min([-beam.h, *(cage.plane.project(run.first.points)[:, 1].min() for run in cage.runs)])
    top, bottom = view.paper(_STUB), min(-beam.h - view.paper(_STUB), lowest - view.paper(2))
    window = faces[0] - view.paper(4), bottom, faces[-1] + view.paper(4), top
    _concrete(view, beams, cage, shapely.box(*window))
    elevation.draw_bars(*window[::2])
    for station, name in cuts.items():
        section_mark(view, name, (station, view.paper(1)), (station, -beam.h - view.paper(1)))
    view.line([(faces[0] - view.paper(18), 0), (faces[0] - view.paper(1), 0)], Layer.DIMENSION)
    level_mark(view, (faces[0] - view.paper(16), 0), beam.top)
    view.dimension((window[2], -beam.h), (window[2], 0), (window[2] + view.paper(5), 0), extend=True)

    carried = [x for other in beam.carried for x in in_view(beam, cage, other.start, other.end)]
    elevation.chain([*faces, *filter(part.shows, carried)], top + view.paper(3))
    bottom = draw_link_zones(elevation, every_face, bottom - view.paper(6))
    datum = partial(_face_behind, [x for x in every_face if faces[0] <= x <= faces[-1]])
    upper = [run for run in cage.runs if _is_upper(run, beam)]
    lower = sorted((r for r in cage.runs if r not in upper), key=lambda r: r.first.of.role is not Role.SIDE)
    top = pull_out(elevation, upper, top + view.paper(7.5), 1, datum).reach() + view.paper(2)
    bottom = pull_out(elevation, lower, bottom - view.paper(1.5), -1, datum).reach()
    _axes(elevation, beam, supports, bottom, top)
    elevation.draw_match_lines(top, bottom)
    return view


def _is_upper(run: Run, beam: Beam) -> bool:
    if run.first.of.role is Role.CARRIER:
        return bool(run.first.points[0, 2] > beam.top - beam.h / 2)
    return run.first.of.role is Role.TOP


def _concrete(view: View, beams: Sequence[Beam], cage: Cage, window: shapely.Polygon) -> None:
    beam, members = beams[0], view.style.model.by_key
    keys = [*(s.on for s in beam.supports if s.on), *(other.beam for other in beam.carried)]
    left, right = in_view(beam, cage, beam.supports[0].start, beam.supports[-1].end)
    whole = shapely.box(left, -beam.h, right, 0)
    shape = cage.plane.cut(solid for key in keys for solid in members[key].solids)
    broken_outline(view, shapely.union(shape, whole, grid_size=0.5), window)
    for alike in zip(*map(_crossing, beams), strict=False):
        key, start, end = alike[0]
        other, (low, high) = members[key], in_view(beam, cage, start, end)
        if isinstance(other, Beam) and window.bounds[0] < low < high < window.bounds[2]:
            view.outline(shapely.box(low, -other.h, high, 0), Layer.HIDDEN)
            names = "/".join(dict.fromkeys(members[key].name for key, _, _ in alike))
            view.label(names, [((low + high) / 2, view.paper(1))], height=SMALL)


def _crossing(beam: Beam) -> list[tuple[str, float, float]]:
    """The beams that it rests on or carries, with the stations of their faces."""
    under = [(s.on, s.start, s.end) for s in beam.supports if s.bearing is Bearing.BEAM and s.on]
    return [*under, *((other.beam, other.start, other.end) for other in beam.carried)]


def _face_behind(faces: Sequence[float], run: Run, end: float) -> float | None:
    """The nearest face that the bar passes; for a bar within one span, the nearest of all.

    A carrier fills its span, and needs no setting out.
    """
    if run.first.of.role is Role.CARRIER:
        return None
    passed = [face for face in faces if run.first.start <= face <= run.first.end]
    return min(passed or faces, key=lambda face: abs(face - end))


def _axes(
    elevation: Elevation, beam: Beam, supports: Sequence[tuple[Support, float]], bottom: float, top: float
) -> None:
    view = elevation.view
    for support, x in supports:
        if name := _axis_name(view.style, beam, support):
            axis(view, name, (x, top), (x, top + view.paper(2)))
        if (name or support.bearing is not Bearing.FREE) and x not in elevation.part.match_lines:
            view.guide([(x, top), (x, bottom)])
    elevation.chain([x for _, x in supports], top)


def _axis_name(style: Style, beam: Beam, support: Support) -> str:
    """The axis that crosses the beam there; for a skew beam, both."""
    name = axis_across(style.model, beam.frame[:3, 0], to_world(beam.frame, (support.station, 0, 0)))
    if name is not None:
        return name
    return support.place if len(support.place) <= _LONGEST_AXIS_NAME else ""
