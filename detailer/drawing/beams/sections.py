"""A section for each arrangement of a beam's bars."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from detailer.drawing.annotation import broken_outline, marks_after, title
from detailer.drawing.beams.elevation import in_view, spans_in_view
from detailer.drawing.cages.details import DETAIL_SCALE, LABEL_PITCH, Section, fine_chain
from detailer.drawing.cages.runs import Cage, Run
from detailer.drawing.cages.tape import taped
from detailer.drawing.lettering import SMALL
from detailer.drawing.primitives import RIGHT, Layer, point
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import Note, Role
from detailer.model.geometry import Array, Point2, Solid
from detailer.model.members import Beam, Member, Slab
from detailer.model.shape import Shape

_FLANGE = 140  # mm of slab shown on each side
_FROM_FACE = 250
_SHORT_SPAN = 1500
_CROWDED_SCALE = 10
_PILE = 15, 120  # mm across and up
_SLANTS = 0, 0.3, -0.3, 0.6, -0.6, 1, -1
_MOST_MARKS = 3  # on one leader
_LEADER_ROOM = 18  # mm
_JUNCTION = 0.3  # mm on paper; a dot tells a leader that joins a rail from one that crosses it
_FINE = 5  # mm; the step of a bar's place in a section
_OUT_OF_PLACE = 12  # mm from the link's corner, or from an even spread


def section_at(cage: Cage, station: float) -> Section:
    """Looking to the right of the elevation."""
    way, towards, origin = (cage.plane.frame[:3, column] for column in (0, 2, 3))
    return Section(cage, station, Plane.upright(origin + way * station, towards))


@dataclass(frozen=True, eq=False)
class Arrangement:
    """Sections that hold like bars in like places. One is drawn, with the marks of them all."""

    name: str
    section: Section
    stations: list[float]
    shapes: dict[Run, list[Shape]]  # from left to right, for each run of the section drawn


def choose_sections(beam: Beam, cage: Cage) -> list[Arrangement]:
    sections = [section_at(cage, station) for station in _stations(beam, cage)]
    for tie in cage.ties:
        if not any(tie.shape in section.tie_counts for section in sections):
            sections.append(section_at(cage, tie.station))
    for run in cage.runs:
        if not any(run in section.dots for section in sections):
            sections.append(section_at(cage, run.first.station))
    groups: list[list[Section]] = []
    for section in sorted(sections, key=lambda section: section.station):
        if group := next((group for group in groups if _shapes(group[0], [*group, section])), None):
            group.append(section)
        else:
            groups.append([section])
    middle = float(np.mean(in_view(beam, cage, beam.spans[0].start, beam.spans[-1].end)))
    arrangements = []
    for number, group in enumerate(groups, 1):
        # The most central is drawn, as a landing does not reach its beam's ends.
        central = sorted(group, key=lambda section: round(abs(section.station - middle)))
        drawn, shapes = next((one, shapes) for one in central if (shapes := _shapes(one, group)) is not None)
        arrangements.append(Arrangement(str(number), drawn, [one.station for one in group], shapes))
    return arrangements


def _shapes(drawn: Section, group: Sequence[Section]) -> dict[Run, list[Shape]] | None:
    """None unless `drawn` can stand for the group, and leave no doubt which bar lies where."""
    shapes: dict[Run, list[Shape]] = {run: [] for run in drawn.dots}
    for section in group:
        if (pairs := drawn.counterparts(section)) is None:
            return None
        for run, twin in pairs.items():
            shapes[run] = list(dict.fromkeys([*shapes[run], twin.first.shape]))
    # A span's top and bottom carriers share a mark, which leaves no doubt.
    places = Counter(s for run, own in shapes.items() if run.first.of.role is not Role.CARRIER for s in own)
    several = [own for own in shapes.values() if len(own) > 1]
    if any(len(own) > _MOST_MARKS or any(places[shape] > 1 for shape in own) for own in several):
        return None
    return shapes


def _stations(beam: Beam, cage: Cage) -> Iterator[float]:
    """Beside each support, and where the span has the fewest bars, so clear of laps."""
    carried = [in_view(beam, cage, other.start - _FLANGE, other.end + _FLANGE) for other in beam.carried]

    def crowding(x: float) -> tuple[bool, int]:
        return any(low < x < high for low, high in carried), sum(len(run.bars) for run in cage.runs_at(x))

    for start, end in spans_in_view(beam, cage):
        middle = min((start + share * (end - start) for share in (0.5, 0.42, 0.58, 0.34, 0.66)), key=crowding)
        ends = [] if end - start < _SHORT_SPAN else [start + _FROM_FACE, end - _FROM_FACE]
        yield from sorted([middle, *(x for x in ends if not crowding(x)[0])])


def draw_sections(style: Style, beam: Beam, arrangements: Sequence[Arrangement]) -> list[View]:
    """With their titles at one height, so that side by side the beam's top is level."""
    slabs = _slabs(style, beam)
    views = [_drawn(style, beam, arrangement, slabs) for arrangement in arrangements]
    top = max((view.bounds[3] / view.scale for view in views), default=0)
    for one, view in zip(arrangements, views, strict=True):
        title(view, f"{beam.name}: {one.name}–{one.name}", over=view.paper(top))
    return views


def _is_crowded(section: Section) -> bool:
    """Three bars close over one another, as where two layers lap: leaders could not tell them apart."""
    dots = np.vstack([np.empty((0, 2)), *section.dots.values()])
    return bool(((np.abs(dots[:, None] - dots) < _PILE).all(axis=2).sum(axis=1) > 2).any())


def _drawn(style: Style, beam: Beam, arrangement: Arrangement, slabs: Sequence[Solid]) -> View:
    section = arrangement.section
    view = View(style, _CROWDED_SCALE if _is_crowded(section) else DETAIL_SCALE)
    half = beam.b / 2
    window = shapely.box(-half - _FLANGE, -beam.h - 1, half + _FLANGE, 1)
    slab = shapely.intersection(section.plane.cut(slabs), window.buffer(10))
    broken_outline(view, shapely.union(slab, shapely.box(-half, -beam.h, half, 0), grid_size=0.5), window)
    section.draw_steel(view)
    lowest = _label_bars(view, beam, arrangement)
    beside = shapely.bounds(slab)[1] if shapely.area(slab) else 0
    x, y = half + view.paper(4), min(beside - view.paper(4), -beam.h * 0.35)
    section.mark_ties(view, (x, y))
    _label_side_bars(view, arrangement, (x, y - view.paper(LABEL_PITCH) * len(section.tie_shapes)))
    _dimension(view, beam, section, slab, lowest)
    return view


def decks_beside(style: Style, beam: Beam) -> list[Member]:
    """The slabs of its level, and the stairs, of which one may be beside a landing beam."""
    return [
        m for m in style.model.members if m.kind == "stair" or (isinstance(m, Slab) and m.top == beam.top)
    ]


def _slabs(style: Style, beam: Beam) -> list[Solid]:
    members, near = decks_beside(style, beam), beam.plan.buffer(_FLANGE)
    return [s for m in members for s in m.solids if s.is_upright and s.profile.intersects(near)]


def _label(view: View, arrangement: Arrangement, run: Run, at: Point2) -> None:
    text = view.style.callout(run.first.of, len(arrangement.section.dots[run]), length=False)
    marks_after(view, text, [view.style.mark(shape) for shape in arrangement.shapes[run]], at)


def _label_bars(view: View, beam: Beam, arrangement: Arrangement) -> float:
    """A rail for each mark, with a leader to each of its bars. Returns the lowest rail's height."""
    rails = {1: view.paper(4), -1: -beam.h - view.paper(4)}
    start = beam.b / 2 + view.paper(2)
    section, dots = arrangement.section, arrangement.section.dots
    every = np.vstack([np.empty((0, 2)), *dots.values()])
    leaders: list[Array] = []
    uneven: dict[Point2, Array] = {}
    for run, centres in sorted(
        dots.items(), key=lambda item: round(np.abs(item[1][:, 0]).min()), reverse=True
    ):
        if run.first.of.role is Role.SIDE:
            continue
        way = 1 if centres[:, 1].mean() > -beam.h / 2 else -1
        feet = []
        for centre in centres:
            leaders.append(_leader(centre, every, rails[way], leaders, start))
            view.line(leaders[-1], Layer.DIMENSION)
            feet.append(point(leaders[-1][1]))
            view.circle(feet[-1], view.paper(_JUNCTION), Layer.DIMENSION, filled=True)
        end = max(start, *(x + view.paper(1) for x, _ in feet))
        view.line([min(feet), (end, rails[way])], Layer.DIMENSION)
        _label(view, arrangement, run, (end, rails[way]))
        if not _evenly_spread(section, beam, way):
            uneven[min(feet)] = centres[:, 0]
        rails[way] += way * view.paper(LABEL_PITCH)
    _give_places(view, beam, uneven, min((leader[1, 0] for leader in leaders), default=0))
    return rails[-1] + view.paper(LABEL_PITCH)


def _give_places(view: View, beam: Beam, rails: Mapping[Point2, Array], leftmost: float) -> None:
    """The bars' distances from the left face, at the left end of their rail and clear of all leaders."""
    left = min(-beam.b / 2, leftmost - view.paper(1))
    for (x, y), across in rails.items():
        places = "; ".join(
            map(view.style.size, sorted({taped(0, at + beam.b / 2, -at, _FINE) for at in across}))
        )
        view.line([(left, y), (x, y)], Layer.DIMENSION)
        view.text(f"x={places}", (left - view.paper(1), y - view.paper(SMALL / 2)), SMALL, align=RIGHT)


def _evenly_spread(section: Section, beam: Beam, way: int) -> bool:
    """Whether the top bars (`way` 1) or the bottom ones lie as a fixer would place them untold."""
    dots = [at for run, own in section.dots.items() if run.first.of.role is not Role.SIDE for at in own]
    across = np.sort([x for x, y in dots if (y + beam.h / 2) * way > 0])
    if not (hoop := section.hoop_box) or not len(across):
        return True
    across = across[np.r_[True, np.diff(across) > _OUT_OF_PLACE]]
    thickest = max(run.first.shape.diameter for run in section.dots)
    inset = 1.3 * section.ties[0].shape.diameter + thickest / 2
    even = np.linspace(hoop[0] + inset, hoop[2] - inset, len(across))
    return bool(np.abs(across - even).max() <= _OUT_OF_PLACE)


def _leader(centre: Array, every: Array, rail: float, others: Sequence[Array], right: float) -> Array:
    """Straight to the rail, or else at the least slant that passes other bars and runs along no leader."""
    feet = [(centre[0] + slant * abs(rail - centre[1]), rail) for slant in _SLANTS]
    options = np.array([(centre, foot) for foot in feet if foot[0] <= right])
    # From a little way out, as a lapped bar touches this one.
    ways = options[:, 1] - centre
    outset = centre + ways / np.linalg.norm(ways, axis=1, keepdims=True) * _LEADER_ROOM
    lines = shapely.linestrings(np.stack([outset, options[:, 1]], axis=1))
    bars = shapely.multipoints(every[np.linalg.norm(every - centre, axis=1) > 1])
    room = np.fmin(shapely.distance(lines, bars), _LEADER_ROOM)
    for line in map(shapely.LineString, others):
        shared = shapely.length(shapely.intersection(lines, line.buffer(_LEADER_ROOM / 2)))
        room -= np.maximum(shared - 2 * _LEADER_ROOM, 0) / 10 + 2 * (shared > 0) * (ways[:, 0] != 0)
    return options[np.argmax(room.round())]


def _label_side_bars(view: View, arrangement: Arrangement, first: Point2) -> None:
    """They come in pairs, so the leaders go to the nearer face alone."""
    sides = {run: dots for run, dots in arrangement.section.dots.items() if run.first.of.role is Role.SIDE}
    for row, (run, centres) in enumerate(sides.items()):
        hub = np.array(first) - (0, row * view.paper(LABEL_PITCH))
        for centre in centres[centres[:, 0] >= centres[:, 0].mean()]:
            view.line([centre, hub], Layer.DIMENSION)
        _label(view, arrangement, run, point(hub))


def _dimension(view: View, beam: Beam, section: Section, slab: Geometry, lowest: float) -> None:
    """Sizes, and where the cage is not at the nominal cover, its place too."""
    half, step = beam.b / 2, view.paper(5.5)
    flange = max(shapely.bounds(slab)[0], -half - _FLANGE) if shapely.area(slab) else -half
    left, under = min(flange, -half) - view.paper(4), min(lowest, -beam.h) - view.paper(8)
    placed = (pair for run, dots in section.dots.items() for pair in zip(run.bars, dots, strict=False))
    depths = [y for bar, (_, y) in placed if bar.of.role is Role.SIDE or Note.SECOND_LAYER in bar.of.notes]
    if hoop := section.hoop_box:
        if section.covers_differ((-beam.h, 0), hoop[1::2]):
            fine_chain(view, [-beam.h, *hoop[1::2], 0], left, 90)
            left -= step
        if section.covers_differ((-half, half), hoop[::2]):
            fine_chain(view, [-half, *hoop[::2], half], under, 0)
            under -= step
    if depths:
        fine_chain(view, [-beam.h, *(taped(0, y, step=_FINE) for y in depths), 0], left, 90)
        left -= step
    if shapely.area(slab) and -beam.h < (soffit := shapely.bounds(slab)[1]) < 0:
        fine_chain(view, [-beam.h, soffit, 0], left, 90)
        left -= step
    view.dimension((-half, -beam.h), (-half, 0), (left, 0))
    view.dimension((-half, -beam.h), (half, -beam.h), (0, under))
