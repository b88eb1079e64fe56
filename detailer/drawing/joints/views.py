"""The plans and sections of one joint."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from detailer.drawing.annotation import along, axis, broken_outline, level_mark, section_mark
from detailer.drawing.joints.nodes import REACH, RISE, Bar, Node
from detailer.drawing.joints.tubes import Seen, seen_bars
from detailer.drawing.lettering import SMALL
from detailer.drawing.plans.floors import in_plan, solids_near, square_axis
from detailer.drawing.plans.grid import at, chain
from detailer.drawing.plans.outlines import column_size
from detailer.drawing.primitives import Layer, axes, reading_angle
from detailer.drawing.projection import Plane
from detailer.drawing.sections.beyond import faces_beyond
from detailer.drawing.style import Style
from detailer.drawing.view import View
from detailer.model.bars import Role, Zone
from detailer.model.geometry import Array, to_local
from detailer.model.members import Beam, Column, Member, Slab

SCALE = 10
SECTION_NAMES = "abcdefghijklmnop"
_OUTLINE = 0.18  # mm on paper: a bar's usual line would fill it
_ROW = 5.5  # mm on paper, between dimensions
_SLIVER = 12  # mm² of a bar, too little to draw
_ACROSS = 0.2  # the cosine under which a beam is seen end on
ONE_LAYER = 8  # mm between the axes of bars of different sizes
_TIP_PITCH = 30  # mm between a leader's possible tips
_NEAR = 20  # mm from a tip to another bar
_FAR = 2000  # mm, past any window's edge

Count = Callable[[Bar], bool]


def draw_plan(style: Style, node: Node, role: Role) -> View:
    """From above: the upper half of the joint for its top bars, or the lower half for its bottom ones."""
    view, window = View(style, SCALE), node.window
    middle = _between_links(node)
    height, floor = (node.top - 1, middle) if role is Role.TOP else (middle, node.bottom)
    plane = Plane.plan(height)
    solids = [solid for member in node.members for solid in member.solids]
    concrete = plane.cut([*solids, *solids_near(style.model.all(Column), node.window)])
    broken_outline(view, concrete, window)
    view.outline(node.core.boundary - concrete.boundary.buffer(1), Layer.CONCRETE)
    bars = _with_one_hoop(node, height)
    seen = seen_bars(plane, bars, [(floor - height, 0)] * len(bars), window)
    _draw_bars(view, seen)
    _dimension_lanes(view, node, role)
    centre = node.origin[:2]
    if role is Role.TOP:
        _name_members(view, node)
        for name, line in zip(SECTION_NAMES, node.lines, strict=False):
            origin, way = _cutting_line(node, line[0])
            reach = (shapely.get_coordinates(concrete & window) - origin) @ way
            start, end = reach.min() - view.paper(13), reach.max() + view.paper(13)
            section_mark(view, name, origin + way * start, origin + way * end)
    else:
        _locate(view, node)
        _label(view, seen, centre, node, lambda bar: bar.member is node.host and _passes(bar, middle, node))
    _label(view, seen, centre, node, lambda bar: bar.of.role in (role, *[Role.CARRIER] * (role is Role.TOP)))
    return view


def draw_section(style: Style, node: Node, line: Sequence[Beam]) -> View:
    """Along the centre of a line of beams."""
    view, (origin, way) = View(style, SCALE), _cutting_line(node, line[0])
    plane = Plane.upright((*origin, 0), (*way, 0))
    core = to_local(plane.frame, np.insert(shapely.get_coordinates(node.core), 2, 0, axis=1))
    left, right = core[:, 0].min(), core[:, 0].max()
    rise = RISE if node.lift else 1
    window = shapely.box(left - REACH, node.bottom - rise, right + REACH, node.top + rise)
    slabs = [slab for slab in style.model.all(Slab) if abs(slab.top - node.top) < 1]
    solids = [solid for member in node.members for solid in member.solids]
    concrete = plane.cut([*solids, *solids_near([*slabs, *style.model.all(Column)], node.window)])
    broken_outline(view, concrete, window)
    if "skew" in node.kind:
        for face in faces_beyond(plane, [beam for beam in node.beams if beam not in line], concrete):
            view.outline((face.shape.boundary - concrete.buffer(1)) & window, Layer.CONCRETE)
            _name_beyond(view, face.member, (face.shape - concrete.buffer(1)) & window)
    bars = [bar for bar in node.bars if bar.member in (node.host, *line) or not bar.is_link]
    behind = -core[:, 2].min()
    depths: dict[Member, float] = {b: _depth(b, way, behind, (right - left) / 2 + REACH) for b in node.beams}
    # The line's own long bars are all drawn, or a layer that lies in front of the cut would be missed.
    front = max(beam.b for beam in line)
    ranges = [
        (-depths.get(bar.member, behind), front * (bar.member in line and not bar.is_link)) for bar in bars
    ]
    seen = seen_bars(plane, bars, ranges, window)
    if node.host in line and "skew" not in node.kind:
        for beam in (beam for beam in node.beams if beam not in line):
            view.guide(
                [(left, beam.top), (left, beam.top - beam.h), (right, beam.top - beam.h), (right, beam.top)],
                Layer.HIDDEN,
            )
    _draw_bars(view, seen)
    centre = np.array([0, (node.top + node.bottom) / 2])
    _label(view, seen, centre, node, lambda bar: bar.member in line and not bar.is_link)
    _label(view, seen, centre, node, lambda bar: bar.member in line and bar.of.role is Role.HOOP)
    if line[0] is node.lines[0][0] and node.lift:
        _label(
            view,
            seen,
            centre,
            node,
            lambda bar: bar.member is node.host and bar.of.role is Role.HOOP and _in_joint(bar, node),
        )
        _label(view, seen, centre, node, lambda bar: bar.is_spiral)
    drawn = shapely.total_bounds([concrete & window, *(own.shape for own in seen)])
    _dimension(view, node, line, plane, window, drawn)
    return view


def _name_beyond(view: View, beam: Member, showing: BaseGeometry) -> None:
    """Or its bars would seem to stand out of the concrete."""
    part = max(shapely.get_parts(showing), key=lambda own: own.area, default=showing)
    if part.area > view.paper(_ROW) ** 2:
        left, low, right, _ = part.bounds
        text = view.style.say("joints.beyond", name=beam.name)
        view.label(text, along((left, low), (right, low)), side=-1, height=SMALL)


def _cutting_line(node: Node, beam: Beam) -> tuple[Array, Array]:
    """A point of the beam's centre line in the middle of the joint, and the way to the right."""
    station = to_local(beam.frame, node.origin)[0]
    return in_plan(beam, station), axes(reading_angle(beam.frame[:2, 0]))[0].round(12)


def _depth(beam: Beam, way: Array, core: float, half_width: float) -> float:
    """A skew beam's bars are followed until they leave the picture."""
    cosine = abs(float(beam.frame[:2, 0] @ way))
    if cosine < _ACROSS:
        return core
    return max(core, (half_width + beam.b) * float(np.sqrt(max(0, 1 - cosine**2))) / cosine + beam.b)


def _between_links(node: Node) -> float:
    """A height half way down the shallowest beam, just over a hoop of the column if one is near."""
    depth = min(beam.h for beam in node.beams)
    middle = node.top - depth / 2
    hoops = [z for z in _hoop_heights(node) if abs(z - middle) < depth / 5]
    return min(hoops, key=lambda z: abs(z - middle)) + 30 if hoops else middle


def _hoop_heights(node: Node) -> list[float]:
    own = (bar for bar in node.bars if isinstance(bar.member, Column) and bar.of.role is Role.HOOP)
    return [float(bar.corners[:, 2].mean()) for bar in own if not bar.is_spiral]


def _with_one_hoop(node: Node, under: float) -> list[Bar]:
    """Of the column's links, only the first set under a height: the rest would hide the beams' bars."""
    heights = _hoop_heights(node)
    first = max((z for z in heights if z < under), default=None)

    def is_shown(bar: Bar) -> bool:
        z = float(bar.corners[:, 2].mean())
        return not bar.is_spiral and min(heights, key=lambda own: abs(own - z), default=None) == first

    return [bar for bar in node.bars if not (bar.is_link and isinstance(bar.member, Column)) or is_shown(bar)]


def _in_joint(bar: Bar, node: Node) -> bool:
    return bar.is_link and node.bottom <= bar.corners[:, 2].mean() <= node.top


def _passes(bar: Bar, height: float, node: Node) -> bool:
    if bar.is_link:
        return bool(node.lift) and _in_joint(bar, node)
    return bool(node.lift) and bar.corners[:, 2].min() < height < bar.corners[:, 2].max()


def _draw_bars(view: View, seen: Sequence[Seen]) -> None:
    for own in seen:
        parts = shapely.get_parts(own.shape)
        for shape in parts[shapely.area(parts) > _SLIVER]:
            if isinstance(own.bar.member, Beam) and not own.bar.is_link:
                view.fill(shape)
            view.outline(shape, Layer.TIE if own.bar.is_link else Layer.BAR, weight=_OUTLINE)
        for dot in own.dots:
            view.circle(dot, own.bar.of.shape.diameter / 2, Layer.BAR, filled=True)


def _label(view: View, seen: Sequence[Seen], centre: Array, node: Node, counts: Count) -> None:
    """One label for each member's mark, with the number of such bars in the joint, hidden ones included."""
    style = view.style
    numbers = Counter((bar.member, bar.of.shape) for bar in node.bars if counts(bar))
    for (member, shape), number in numbers.items():
        own = [one for one in seen if one.bar.member is member and one.bar.of.shape == shape]
        own = [one for one in own if counts(one.bar)]
        others = [one for one in seen if one.bar.of.shape != shape]
        if not (own and len(tips := _tips(own, others, centre))):
            continue
        bars = max((one.bar.of for one in own), key=lambda bars: bars.zone is Zone.HANGER)
        text = f"{number}Ø{shape.diameter}"
        if own[0].bar.is_spiral or (own[0].bar.is_link and isinstance(member, Beam)):
            text = f"Ø{shape.diameter}" + (f"/{style.size(bars.spacing)}" if bars.spacing else "")
        text = f"{style.prefix(bars)} {text}".strip()
        view.label(text, tips, mark=style.mark(shape), leader=True)


def _tips(own: Sequence[Seen], others: Sequence[Seen], centre: Array) -> Array:
    """Where a leader may point: at a dot, or along a bar where the fewest others are near, and well out."""
    points = np.reshape([dot for one in own for dot in one.dots], (-1, 2))
    crowd = np.zeros(len(points), int)
    if own[0].bar.is_link or isinstance(own[0].bar.member, Beam) or not len(points):
        found = []
        for one in own[:: max(1, len(own) // 3)]:
            line = shapely.clip_by_rect(shapely.LineString(one.axis), *(centre - _FAR), *(centre + _FAR))
            places = shapely.get_coordinates(shapely.segmentize(line, _TIP_PITCH))
            found.append(places[shapely.contains_xy(one.shape, *places.T)])
        if len(showing := np.vstack(found)):
            near = shapely.STRtree([one.shape for one in others]).query(
                shapely.points(showing), "dwithin", _NEAR
            )
            points, crowd = showing, np.bincount(near[0], minlength=len(showing))
    order = np.lexsort((-np.abs(points - centre).sum(axis=1).round(), crowd))
    return points[order[crowd[order] == crowd.min(initial=len(others))]][:8:3]


def _dimension_lanes(view: View, node: Node, role: Role) -> None:
    """Across the end of each beam: the centres of the bars in its outer layer."""
    for beam, sense in dict(node.arms).items():
        outer = node.layers(beam, role)[:1]
        lanes = {y for y, z in node.lanes(beam, role) if abs(z - outer[0]) < ONE_LAYER}
        end = to_local(beam.frame, np.insert(shapely.get_coordinates(node.window & beam.plan), 2, 0, axis=1))
        station = sense * ((sense * end[:, 0]).max() + view.paper(6))
        places = sorted({-beam.b / 2, beam.b / 2, *lanes}) if lanes else []
        for start, stop in pairwise(in_plan(beam, station, y) for y in places):
            view.dimension(start, stop, start, height=SMALL)


def _name_members(view: View, node: Node) -> None:
    style = view.style
    for beam, sense in dict(node.arms).items():
        station = node.faces(beam)[sense > 0] + sense * REACH * 0.55
        sides = [in_plan(beam, station, side * (beam.b / 2 + view.paper(3))) for side in (1, -1)]
        text, angle = f"{beam.name} {style.section(beam.b, beam.h)}", reading_angle(beam.frame[:2, 0])
        view.label(text, sides, angle=angle, side=0, height=SMALL, targets=in_plan(beam, station, beam.b / 2))
    if node.lift:
        corners = shapely.get_coordinates(node.core)
        corners = corners[np.argsort(-np.abs(corners - node.origin[:2]).min(axis=1).round(), kind="stable")]
        view.label(
            f"{node.host.name} {column_size(style, node.lift)}", corners[:4], height=SMALL, leader=True
        )


def _locate(view: View, node: Node) -> None:
    """The faces of the core and of the square beams, and the axes."""
    model, corner = view.style.model, view.bounds[:2]
    for k, grid in enumerate((model.grid_x, model.grid_y)):
        line = corner[1 - k] - view.paper(8)
        own = {name: value for name, value in grid.items() if node.box[0, k] < value < node.box[1, k]}
        faces = [*node.core.bounds[k::2], *own.values()]
        for beam in (beam for beam in node.beams if square_axis(beam.frame[:2, 0]) == 1 - k):
            faces += [beam.frame[k, 3] - beam.b / 2, beam.frame[k, 3] + beam.b / 2]
        chain(view, k, faces, line)
        for name, value in own.items():
            axis(view, name, at(k, value, line + view.paper(5)), at(k, value, line - view.paper(5)))


def _dimension(
    view: View, node: Node, line: Sequence[Beam], plane: Plane, window: Polygon, bounds: Array
) -> None:
    """Each layer from its face at the end of its beam, then the column's hoops, and the first links."""
    edges = {-1: bounds[0], 1: bounds[2]}
    reached = dict(edges)
    sides = {
        beam: sense * int(np.sign(beam.frame[:3, 0] @ plane.frame[:3, 0]))
        for beam, sense in node.arms
        if beam in line
    }
    for beam, side in sides.items():
        rows, edge, start = 0, edges[side], reached[side]
        for role, face in ((Role.TOP, beam.top), (Role.BOTTOM, beam.top - beam.h)):
            for row, z in enumerate(node.layers(beam, role), 1):
                through = start + side * view.paper(_ROW * row + 1), z
                view.dimension((edge, face), (edge, z), through, angle=90, extend=True, height=SMALL)
                rows = max(rows, row)
        reached[side] = x = start + side * view.paper(_ROW * (rows + 1) + 2)
        view.dimension((x, beam.top), (x, beam.top - beam.h), (x, 0))
    _first_links(view, node, line, plane, window.bounds[1])
    if line[0] is node.lines[0][0] and (heights := _hoop_heights(node)):
        side = -1 if reached[-1] == edges[-1] or reached[1] != edges[1] else 1
        reached[side] += side * view.paper(_ROW + 2)
        within = [z for z in heights if node.bottom < z < node.top]
        chain(view, 1, [node.bottom, *within, node.top], reached[side])
        # It stands at the end of a beam, whose own dimensions it would be taken for.
        reached[side] += side * view.paper(_ROW + 1)
        caption = along((reached[side], node.bottom), (reached[side], node.top))
        view.label(view.style.say("joints.hoop_chain"), caption, angle=90, side=0, height=SMALL)
    x = reached[1] + view.paper(7)
    level_mark(view, (x, node.top), node.top)
    view.line([(x - view.paper(3), node.top), (x + view.paper(4), node.top)], Layer.DIMENSION)


def _first_links(view: View, node: Node, line: Sequence[Beam], plane: Plane, low: float) -> None:
    """From the faces of a column or of a carried beam; under the host, each of its hangers."""
    for beam in line:
        own = (bar for bar in node.bars if bar.member is beam and bar.of.role is Role.HOOP)
        links = [float(to_local(beam.frame, bar.corners.mean(axis=0))[0]) for bar in own]
        start, end = node.faces(beam)
        groups = [[start, end, *links]] if beam is node.host else []
        for face, sense in ((start, -1), (end, 1)) if not groups else ():
            if outside := [x for x in links if (x - face) * sense > 0]:
                groups.append([face, min(outside, key=lambda x: abs(x - face))])
        y = (beam.top - beam.h if node.lift else low) - view.paper(6)
        for stations in groups:
            chain(view, 0, [plane.project((*in_plan(beam, x), 0))[0] for x in stations], y)
