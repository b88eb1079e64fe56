"""A detail for each family of joints, headed with the joints that it is true of."""

from collections.abc import Sequence
from dataclasses import replace

from detailer.drawing.annotation import title
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.joints.nodes import Family, Node, bearing_of, families_of
from detailer.drawing.joints.views import ONE_LAYER, SCALE, SECTION_NAMES, draw_plan, draw_section
from detailer.drawing.lettering import NORMAL
from detailer.drawing.primitives import Layer
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Subject
from detailer.drawing.view import View
from detailer.model.bars import Role
from detailer.model.members import Beam, Column, Slab

_GAP = 7  # mm on paper
_NOTES = "key", "layers", "counts", "typical", "left_out"


def joint_subjects(style: Style) -> list[Subject]:
    say = style.say
    families = [family for family in families_of(style.model) if family.drawn.bars]
    drawings = [_drawing(style, say("joints.name", number=n), own) for n, own in enumerate(families, 1)]
    notes = [say(f"joints.note_{key}") for key in _NOTES]
    return [Subject("joints", say("joints.plate"), drawings, notes, SCALE)] if drawings else []


def _drawing(style: Style, name: str, family: Family) -> Drawing:
    node, model = family.drawn, style.model
    around = [*model.all(Column), *model.all(Slab)]
    reads = Reads(node.members, concrete=around, only=[bar.of for bar in node.bars])
    views = kept(reads, _views, style, name, replace(node))  # a copy has nothing worked out yet
    members = dict.fromkeys(member for own in family.alike for member in own.members)
    return Drawing(name, _blocks(style, name, family, views), list(members))


def _views(style: Style, name: str, node: Node) -> list[View]:
    say = style.say
    named = [(say(f"joints.plan_{role}"), draw_plan(style, node, role)) for role in (Role.TOP, Role.BOTTOM)]
    for letter, line in zip(SECTION_NAMES, node.lines, strict=False):
        text = say("joints.along", section=say("sheet.section", name=letter), beams=_names(line))
        named.append((text, draw_section(style, node, line)))
    for row in (named[:2], named[2:]):
        top = max(view.bounds[3] for _, view in row)
        for text, view in row:
            title(view, f"{name}: {text}", over=top)
    return [view for _, view in named]


def _blocks(style: Style, name: str, family: Family, views: Sequence[View]) -> list[View]:
    """The heading, the plans in a row and the sections under them; all apart if no sheet takes that."""
    rows = [views[:2], views[2:]]
    width = max(sum(view.size[0] + _GAP for view in row) - _GAP for row in rows)
    heading = _heading(style, name, family, min(width, style.largest_view[0]))
    block = View(style, 1)
    y = 0.0
    for row in ([heading], *rows):
        x = 0.0
        for view in row:
            block.inset(view, (x, y))
            x += view.size[0] + _GAP
        y -= max(view.size[1] for view in row) + _GAP
    left, right = -3, max(width, heading.size[0]) + 3
    block.line([(left, 3), (right, 3), (right, y + 4), (left, y + 4)], Layer.TABLE, closed=True)
    fits = all(own <= room for own, room in zip(block.size, style.largest_view, strict=True))
    return [block] if fits else [heading, *views]


def _heading(style: Style, name: str, family: Family, width: float) -> View:
    node, say, view = family.drawn, style.say, View(style, 1)
    kind = ", ".join(say(f"joints.{key}") for key in node.kind)
    lines = [say("joints.drawn", place=_places(style, [node]))]
    if alike := [own for own in family.alike if own is not node]:
        lines[0] += " " + say("joints.true_for", places=_places(style, alike))
    if family.others:
        lines.append(say("joints.typical_for", places=_places(style, family.others)))
    for role in (Role.TOP, Role.BOTTOM):
        if order := node.order(role):
            lines.append(say(f"joints.order_{role}", beams=_in_order(style, node, order, role)))
    if marks := {style.mark(bar.of.shape) for bar in node.early_bars}:
        lines.append(f"{style.marks(marks)}: {say('sheet.freedom_below_soffit')}")
    y = view.paragraph(f"{name} – {kind}", (0, 0), width, 2 * NORMAL - 0.5)
    for line in lines:
        y = view.paragraph(line, (0, y), width)
    return view


def _in_order(style: Style, node: Node, order: Sequence[Sequence[Beam]], role: Role) -> str:
    """Lines whose outer layers are level with each other are joined by an equals sign."""
    text, before = "", None
    for line in order:
        outer = (max if role is Role.TOP else min)(z for beam in line for z in node.layers(beam, role))
        if before is not None:
            text += " = " if abs(outer - before) < ONE_LAYER else "; "
        text, before = f"{text}{_names(line)} ({_way(style, node, line)})", outer
    return text


def _names(beams: Sequence[Beam]) -> str:
    return ", ".join(dict.fromkeys(beam.name for beam in beams))


def _way(style: Style, node: Node, line: Sequence[Beam]) -> str:
    if not node.lift:
        return style.say("joints.carrying" if node.host in line else "joints.carried")
    return style.say("joints.way_" + {0: "x", 90: "y"}.get(bearing_of(line[0]), "skew"))


def _places(style: Style, nodes: Sequence[Node]) -> str:
    """Places that have the same levels go together."""
    heights: dict[str, list[float]] = {}
    for node in nodes:
        heights.setdefault(style.place(node.place), []).append(node.top)
    places: dict[tuple[float, ...], list[str]] = {}
    for place, own in heights.items():
        places.setdefault(tuple(sorted(own)), []).append(place)
    return "; ".join(
        style.say("joints.at", places=", ".join(places[own]), levels=", ".join(map(style.level, own)))
        for own in sorted(places)
    )
