"""A beam's elevation, with its top bars pulled out above it and the others below."""

from collections.abc import Mapping, Sequence
from functools import partial

import shapely

from detailer.drawing.annotation import along, axis, broken_outline, label_width, level_mark, section_mark
from detailer.drawing.cages.elevation import Elevation
from detailer.drawing.cages.runs import Bar, Cage, Run
from detailer.drawing.lettering import SMALL
from detailer.drawing.placing import spread_out
from detailer.drawing.primitives import Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import Role
from detailer.model.geometry import to_world
from detailer.model.members import Beam, Bearing, Support
from detailer.model.shape import Shape

_STUB = 8  # mm on paper of column shown over and under the beam
_LABEL_ROW = 6.2
_NUDGES = 0, 1, -1, 2, -2, 3, -3, 4.5, -4.5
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


def draw_elevation(style: Style, beams: Sequence[Beam], cage: Cage, cuts: Mapping[float, str]) -> View:
    """Of the first of some identical beams."""
    view, beam = View(style), beams[0]
    elevation = Elevation(view, cage)
    lowest = min([-beam.h, *(cage.plane.project(run.first.points)[:, 1].min() for run in cage.runs)])
    top, bottom = view.paper(_STUB), min(-beam.h - view.paper(_STUB), lowest - view.paper(2))
    _concrete(view, beams, cage, bottom, top)
    elevation.draw_bars()
    for station, name in cuts.items():
        section_mark(view, name, (station, view.paper(1)), (station, -beam.h - view.paper(1)))
    faces = sorted({x for s in beam.supports for x in in_view(beam, cage, s.start, s.end)})
    view.line([(faces[0] - view.paper(18), 0), (faces[0] - view.paper(1), 0)], Layer.DIMENSION)
    level_mark(view, (faces[0] - view.paper(16), 0), beam.top)
    view.dimension((faces[-1], -beam.h), (faces[-1], 0), (faces[-1] + view.paper(8), 0))

    carried = [x for other in beam.carried for x in in_view(beam, cage, other.start, other.end)]
    elevation.chain([*faces, *carried], top + view.paper(3))
    bottom = _stirrup_zones(elevation, beam, bottom - view.paper(7))
    datum = partial(_face_behind, [x for span in spans_in_view(beam, cage) for x in span])
    upper = [run for run in cage.runs if _is_upper(run, beam)]
    lower = sorted((r for r in cage.runs if r not in upper), key=lambda r: r.first.of.role is not Role.SIDE)
    top = elevation.pull_out(upper, top + view.paper(8), 1, datum) + view.paper(3)
    bottom = elevation.pull_out(lower, bottom - view.paper(3), -1, datum)
    _axes(elevation, beam, bottom, top)
    return view


def _is_upper(run: Run, beam: Beam) -> bool:
    if run.first.of.role is Role.CARRIER:
        return bool(run.first.points[0, 2] > beam.top - beam.h / 2)
    return run.first.of.role is Role.TOP


def _concrete(view: View, beams: Sequence[Beam], cage: Cage, bottom: float, top: float) -> None:
    beam, members = beams[0], view.style.model.by_key
    keys = [*(s.on for s in beam.supports if s.on), *(other.beam for other in beam.carried)]
    left, right = in_view(beam, cage, beam.supports[0].start, beam.supports[-1].end)
    whole = shapely.box(left, -beam.h, right, 0)
    shape = cage.plane.cut(solid for key in keys for solid in members[key].solids)
    window = shapely.box(left - view.paper(4), bottom, right + view.paper(4), top)
    broken_outline(view, shapely.union(shape, whole, grid_size=0.5), window)
    for alike in zip(*map(_crossing, beams), strict=False):
        key, start, end = alike[0]
        other, (low, high) = members[key], in_view(beam, cage, start, end)
        if isinstance(other, Beam):
            view.outline(shapely.box(low, -other.h, high, 0), Layer.HIDDEN)
            names = "/".join(dict.fromkeys(members[key].name for key, _, _ in alike))
            view.label(names, [((low + high) / 2, view.paper(1))], height=SMALL)


def _crossing(beam: Beam) -> list[tuple[str, float, float]]:
    """The beams that it rests on or carries, with the stations of their faces."""
    under = [(s.on, s.start, s.end) for s in beam.supports if s.bearing is Bearing.BEAM and s.on]
    return [*under, *((other.beam, other.start, other.end) for other in beam.carried)]


def _face_behind(faces: Sequence[float], run: Run, end: float) -> float | None:
    """The nearest face that the bar passes; for a bar within one span, the nearest of all."""
    passed = [face for face in faces if run.first.start <= face <= run.first.end]
    return min(passed or faces, key=lambda face: abs(face - end))


def _stirrup_zones(elevation: Elevation, beam: Beam, across: float) -> float:
    """Returns how far down the labels reach."""
    view, cage = elevation.view, elevation.cage
    elevation.chain_zones([x for span in spans_in_view(beam, cage) for x in span], across)
    first = across - view.paper(7)
    # Labels stand upright under a short zone, so that there is no doubt which zone they name.
    upright, level = [], []
    for zone in cage.zones:
        middle, labels = (zone.start + zone.end) / 2, elevation.zone_labels(zone)
        if zone.end - zone.start < view.paper(max(label_width(text) for _, text in labels) + 2):
            upright += [(middle, *label) for label in labels]
        else:
            level += [(middle, row, *label) for row, label in enumerate(labels)]
    places = spread_out([middle for middle, _, _ in upright], view.paper(_LABEL_ROW))
    for x, (middle, mark, text) in zip(places, upright, strict=True):
        view.guide([(middle, across), (x, first)], Layer.DIMENSION)
        view.label(text, (x, first - view.paper(label_width(text) / 2)), mark=mark, side=0, angle=90)
    for middle, row, mark, text in level:
        anchors = [(middle + view.paper(nudge), first - view.paper(_LABEL_ROW * row)) for nudge in _NUDGES]
        view.label(text, anchors, mark=mark, side=0)
    _side_ties(view, cage, view.bounds[1] - view.paper(5))
    return min(view.bounds[1], first)


def _side_ties(view: View, cage: Cage, height: float) -> None:
    """They have their own spacing, all along a span."""
    spans: dict[tuple[int, Shape], list[Bar]] = {}
    for tie in (tie for tie in cage.ties if tie.of.role is Role.SIDE_TIE):
        spans.setdefault((tie.of.part, tie.shape), []).append(tie)
    for ties in spans.values():
        rows = len({tie.of for tie in ties})
        text = view.style.say(
            "beams.side_ties", ties=view.style.callout(ties[0].of, len(ties), length=False), rows=rows
        )
        anchors = along((ties[0].station, height), (ties[-1].station, height))
        view.label(text, anchors, mark=view.style.mark(ties[0].shape), side=0)


def _axes(elevation: Elevation, beam: Beam, bottom: float, top: float) -> None:
    view = elevation.view
    supports = supports_in_view(beam, elevation.cage)
    for support, x in supports:
        if name := _axis_name(view.style, beam, support):
            axis(view, name, (x, top), (x, top + view.paper(5)))
        if name or support.bearing is not Bearing.FREE:
            view.guide([(x, top), (x, bottom)])
    elevation.chain([x for _, x in supports], top)


def _axis_name(style: Style, beam: Beam, support: Support) -> str:
    """The axis that crosses the beam there; for a skew beam, both."""
    at = to_world(beam.frame, (support.station, 0, 0))
    for index, grid in enumerate((style.model.grid_x, style.model.grid_y)):
        if abs(beam.frame[index, 0]) > 1 - 1e-6:
            return next((name for name, place in grid.items() if abs(place - at[index]) < 1), "")
    return support.place if len(support.place) <= _LONGEST_AXIS_NAME else ""
