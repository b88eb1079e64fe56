"""Ring beams and lintels: an elevation, the bars drawn out, sections and stirrups."""

from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import axis, section_mark, title
from detailer.drawing.confined.cages import (
    bars_of,
    bars_seen,
    draw_zones,
    links_apart,
    links_of,
    places,
    section,
    side_plane,
    stations,
    together,
)
from detailer.drawing.confined.pulled import lanes_of, pull_bars
from detailer.drawing.lettering import SMALL
from detailer.drawing.masonry.walls import axis_of
from detailer.drawing.plans.formwork import served_levels
from detailer.drawing.plans.grid import chain
from detailer.drawing.primitives import CENTRE, Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject, by_name
from detailer.drawing.view import View
from detailer.model.confined import Lintel, RingBeam, TieColumn
from detailer.model.geometry import to_world
from detailer.model.plan import unmapped

Level = RingBeam | Lintel
_STUB = 5  # on paper, of what stands under a beam


def ring_subjects(style: Style) -> list[Subject]:
    drawings = [_ring(style, own) for own in by_name(style.model.alike(RingBeam))]
    notes = [style.say(f"confined.note_{own}") for own in ("pulled", "levels", "links", "pour")]
    return [Subject("rings", style.say("confined.rings"), drawings, notes)] if drawings else []


def lintel_subjects(style: Style) -> list[Subject]:
    drawings = [_lintel(style, own) for own in by_name(style.model.alike(Lintel))]
    notes = [style.say(f"confined.note_{own}") for own in ("lintel_view", "lintel_pour", "links")]
    return [Subject("lintels", style.say("confined.lintels"), drawings, notes, 20)] if drawings else []


def _ring(style: Style, rings: Sequence[RingBeam]) -> Drawing:
    ring, view = rings[0], View(style)
    k, low = axis_of(ring), _elevation(view, ring)
    grid = {name: at - ring.frame[k, 3] for name, at in (style.model.grid_x, style.model.grid_y)[k].items()}
    grid = {name: at for name, at in grid.items() if 0 <= at <= ring.length}
    faces = sorted({0, ring.length, *(at for own in ring.supports for at in (own.start, own.end))})
    chain(view, 0, faces, view.paper(13))
    chain(view, 0, [0, *grid.values(), ring.length], view.paper(21), 2.5)
    for name, station in grid.items():
        view.guide([(station, low), (station, view.paper(24))])
        axis(view, name, (station, view.paper(24)), (station, view.paper(27)))
    if ring.bridges:
        jambs = [at for own in ring.bridges for at in (own.start, own.end)]
        deep = [
            at
            for own in ring.solids
            if own.frame[2, 3] < ring.top - ring.h
            for at in _stretch(ring, own.profile)
        ]
        chain(view, 0, [0, *jambs, *deep, ring.length], low - view.paper(6))
        low -= view.paper(13)
    for part, span in enumerate(ring.spans):
        draw_zones(
            view,
            ring,
            [own for own in links_of(ring) if own.part == part],
            (span.start, span.end),
            0,
            low - view.paper(6),
        )
    sections = _sections(view, ring, [_plain_station(ring)])
    pull_bars(view, ring, faces, view.bounds[1] - view.paper(2))
    name = style.say("confined.ring", name=ring.name, size=style.section(ring.b, ring.h))
    levels = served_levels(style, [*dict.fromkeys(own.level for own in rings)])
    title(
        view,
        style.say("sheet.pieces", name=name, count=len(rings)),
        [f"{places(style, rings)}. {levels}", style.say(f"confined.seen_{'xy'[k]}")],
    )
    return Drawing(ring.name, [together(view, sections, beside=False)], rings, [Steel.of(rings)])


def _lintel(style: Style, lintels: Sequence[Lintel]) -> Drawing:
    lintel, view = lintels[0], View(style, 20)
    low, jambs = _elevation(view, lintel), [at for own in lintel.bridges for at in (own.start, own.end)]
    chain(view, 0, [0, *jambs, lintel.length], view.paper(13), 2.5)
    chain(view, 0, [0, lintel.length], view.paper(20), 2.5)
    faces = [0, *(at for own in _ties_in(style, lintel) for at in own), lintel.length]
    for part, ends in enumerate(zip(faces[::2], faces[1::2], strict=True)):
        draw_zones(
            view, lintel, [own for own in links_of(lintel) if own.part == part], ends, 0, low - view.paper(6)
        )
    sections = _sections(view, lintel, [])
    pull_bars(view, lintel, [0, lintel.length], view.bounds[1] - view.paper(1))
    name = style.say("confined.lintel", name=lintel.name, size=style.section(lintel.b, lintel.h))
    levels: dict[str, list[str]] = {}
    for own in lintels:
        levels.setdefault(f"{'/'.join(own.walls)} {style.place(own.place)}", []).append(
            style.level(own.top - own.h)
        )
    where = "; ".join(f"{place}: {', '.join(own)}" for place, own in levels.items())
    title(
        view,
        style.say("sheet.pieces", name=name, count=len(lintels)),
        [style.say("confined.lintel_places", places=where)],
    )
    return Drawing(lintel.name, [together(view, sections, beside=False)], lintels, [Steel.of(lintels)])


def _stretch(member: Level, plan: BaseGeometry) -> tuple[float, float]:
    start, _, end, _ = unmapped(plan, member.frame).bounds
    return start, end


def _ties_in(style: Style, member: Level) -> list[tuple[float, float]]:
    shared = (own.plan & member.plan for own in style.model.all(TieColumn))
    return sorted(_stretch(member, own.envelope) for own in shared if own.area > 1)


def _elevation(view: View, member: Level) -> float:
    """Returns its lowest line."""
    plane = side_plane(member)
    concrete = plane.silhouette(member.solids) | shapely.box(0, -member.h, member.length, 0)
    view.outline(concrete.simplify(0.1), Layer.CUT)
    low = concrete.bounds[1] - view.paper(_STUB)
    for start, end in _ties_in(view.style, member):
        stub = shapely.box(start, low, end, view.paper(_STUB) * isinstance(member, Lintel))
        view.fill(stub - concrete, avoid=False)
        for at in (start, end):
            view.line([(at, low), (at, stub.bounds[3])], Layer.CONCRETE)
    for own in member.bridges:
        for at in (own.start, own.end):
            view.line([(at, own.head - member.top), (at, low)], Layer.CONCRETE)
        if own.head < member.top - member.h:
            middle = own.start + (own.end - own.start) / 4
            view.dimension((middle, 0), (middle, own.head - member.top), (middle, 0), height=SMALL)
    for bars in links_of(member):
        for points in plane.project(bars.points):
            view.guide(
                [(points[:, 0].mean(), z) for z in (points[:, 1].min(), points[:, 1].max())], Layer.TIE
            )
    for line in bars_seen(member, plane):
        view.line([line[line[:, 0].argmin()], line[line[:, 0].argmax()]], Layer.BAR)
    return low


def _plain_station(ring: RingBeam) -> float:
    """As far as may be from supports, openings, laps and the ends of bars."""
    tips = [
        at
        for own in bars_of(ring)
        for corners in Plane(ring.frame).project(own.corners)
        for at in corners[:, 0]
    ]
    marks = [*tips, *(at for own in ring.supports for at in (own.start, own.end))]
    options = [(at, own) for own in links_of(ring) for at in stations(ring, own, 0).tolist()]

    def worth(station: float, length: int, spacing: float) -> tuple[float, ...]:
        return -length, spacing, round(min(abs(station - own) for own in marks))

    best = max(options, key=lambda own: worth(own[0], own[1].shape.length, own[1].spacing or 0), default=None)
    return best[0] + 20 if best else ring.length / 2


def _sections(view: View, member: Level, usual: Sequence[float]) -> list[View]:
    """One more at each opening whose concrete or bars differ. Then the stirrups."""
    style, views, seen = view.style, [], set()
    for station in (*usual, *((own.start + own.end) / 2 + 1 for own in member.bridges)):
        plane = Plane.upright(to_world(member.frame, (station, 0, 0)), -member.frame[:3, 1])
        concrete = plane.cut(member.solids)
        likeness = (
            round(concrete.area),
            frozenset(own.shape for own in bars_of(member) if len(plane.crossings(own))),
        )
        if likeness in seen or concrete.is_empty:
            continue
        seen.add(likeness)
        name, own = str(len(seen)), section(style, member, plane, concrete)
        for lane, letter in lanes_of(member).items() if isinstance(member, RingBeam) else ():
            own.text(letter, (-lane, own.paper(1.5)), align=CENTRE)
        section_mark(view, name, (station, view.paper(1)), (station, concrete.bounds[1] - view.paper(1)))
        title(own, f"{member.name}: {name}–{name}", width=40)
        views.append(own)
    return [*views, *links_apart(style, member, plane)]
