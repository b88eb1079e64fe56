"""What tie-columns, ring beams and lintels show alike: a section, zones of links, and each link apart."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import along, bar_dots, label_after
from detailer.drawing.cages.details import DETAIL_SCALE, LABEL_PITCH, fine_chain, tie_apart
from detailer.drawing.plans.grid import at
from detailer.drawing.primitives import TAPE, Layer
from detailer.drawing.projection import Plane
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import BarSet, Role, Zone
from detailer.model.geometry import Array, to_local
from detailer.model.members import Member
from detailer.model.shape import Shape

_GAP = 6  # on paper, between the views of one member
_LEAST_ROW = 110


def links_of(member: Member) -> list[BarSet]:
    return [own for own in member.sets if own.role is Role.HOOP]


def bars_of(member: Member) -> list[BarSet]:
    return [own for own in member.sets if own.role is not Role.HOOP]


def side_plane(member: Member) -> Plane:
    """Of its elevation, with its own x to the right."""
    return Plane.upright(member.frame[:3, 3], member.frame[:3, 0])


def bars_seen(member: Member, plane: Plane) -> list[Array]:
    """The corners of its long bars on the page. Those that hide each other come once."""
    lines = (own for bars in bars_of(member) for own in plane.project(bars.corners))
    return list({tuple(own.round().ravel()): own for own in lines}.values())


def stations(member: Member, links: BarSet, k: int) -> Array:
    """Ascending, along axis `k` of the member's frame."""
    return np.sort(to_local(member.frame, links.corners)[..., k].mean(axis=1))


def places(style: Style, members: Sequence[Member]) -> str:
    return ", ".join(dict.fromkeys(style.place(own.place) for own in members))


def together(main: View, details: Sequence[View], *, beside: bool) -> View:
    """As one view, so that no detail strays on the sheet. They stand beside it, or under it."""
    whole, (width, height) = View(main.style, 1), main.size
    whole.inset(main, (0, 0))
    k, room = int(beside), max(main.size[beside], _LEAST_ROW)
    across, reached, deepest = (height, width)[k] + _GAP, 0.0, 0.0
    for view in details:
        if reached and reached + view.size[k] > room:
            across, reached, deepest = across + deepest + _GAP, 0, 0
        whole.inset(view, (across, -reached) if beside else (reached, -across))
        reached, deepest = reached + view.size[k] + _GAP, max(deepest, view.size[1 - k])
    return whole


def draw_zones(
    view: View, member: Member, sets: Sequence[BarSet], faces: tuple[float, float], k: int, other: float
) -> None:
    """Between two faces, along the page's x (`k` = 0) or y. A link between zones counts in the closer."""
    zones = sorted(((stations(member, own, 2 * k), own) for own in sets), key=lambda zone: zone[0][0])
    edges = [faces[0]]
    for (first, one), (second, two) in pairwise(zones):
        is_first = (one.shape.length, -(one.spacing or 0)) > (two.shape.length, -(two.spacing or 0))
        edges.append(first[-1] if is_first else second[0])
    for (_, own), (low, high) in zip(zones, pairwise([*edges, faces[1]]), strict=False):
        start, end = at(k, low, other), at(k, high, other)
        view.dimension(start, end, start, angle=90 * k, step=TAPE)
        text = (
            view.style.callout(own, length=False, prefix=False)
            if own.count > 1 and own.zone is not Zone.FOUNDATION
            else f"{own.count}Ø{own.shape.diameter}"
        )
        view.label(text, along(start, end), mark=view.style.mark(own.shape), angle=90 * k, side=-1)


def section(
    style: Style, member: Member, plane: Plane, concrete: BaseGeometry, around: BaseGeometry | None = None
) -> View:
    """With the nearest link, its covers, and the bars that the plane cuts. `around` is masonry."""
    view = View(style, DETAIL_SCALE)
    view.outline(concrete, Layer.CUT)
    if around:
        view.fill(around, Layer.HATCH, hatched=True)
    left, low, right, high = concrete.bounds
    outer = (around | concrete).bounds if around else concrete.bounds
    called: list[tuple[Array, Shape, str]] = []
    if links := [(own, index) for own in links_of(member) for index in range(own.count)]:
        nearest, index = min(links, key=lambda own: round(abs(plane.depth(own[0].corners[own[1]]).mean())))
        points, radius = plane.project(nearest.points[index]), nearest.shape.diameter / 2
        view.line(points, Layer.TIE)
        (x0, y0), (x1, y1) = points.min(axis=0) - radius, points.max(axis=0) + radius
        fine_chain(view, [left, x0, x1, right], outer[1] - view.paper(9), 0)
        fine_chain(view, [low, y0, y1, high], outer[0] - view.paper(6), 90)
        called.append(
            (
                np.array([x1, (y0 + y1) / 2]),
                nearest.shape,
                f"{style.prefix(nearest)} Ø{nearest.shape.diameter}",
            )
        )
    cut: dict[tuple[Shape, Role, int], list[Array]] = {}
    for own in bars_of(member):
        cut.setdefault((own.shape, own.role, own.part), []).extend(plane.crossings(own))
    for (shape, _, _), dots in cut.items():
        if dots:
            bar_dots(view, np.array(dots), shape.diameter)
            called.append(
                (max(dots, key=lambda dot: tuple(dot.round())), shape, f"{len(dots)}Ø{shape.diameter}")
            )
    view.dimension((left, low), (right, low), (left, outer[1] - view.paper(16)))
    view.dimension((left, low), (left, high), (outer[0] - view.paper(13), low))
    pitch = view.paper(LABEL_PITCH)
    for row, (tip, shape, text) in enumerate(sorted(called, key=lambda own: (-round(own[0][1]), own[0][0]))):
        hub = outer[2] + view.paper(8), (low + high + pitch * (len(called) - 1)) / 2 - pitch * row + pitch / 3
        view.arrow(hub, tip)
        label_after(view, text, style.mark(shape), hub)
    return view


def links_apart(style: Style, member: Member, plane: Plane) -> list[View]:
    """Each shape as it lies in a section on `plane`, with its legs and its count."""
    counts = Counter[Shape]()
    for own in links_of(member):
        counts[own.shape] += own.count
    samples = {own.shape: own for own in links_of(member)}
    return [tie_apart(style, sample, 0, plane, counts[shape]) for shape, sample in samples.items()]
