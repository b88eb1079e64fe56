"""One beam's drawing: its elevation, and under it the sections and stirrups."""

from collections.abc import Sequence

from detailer.drawing.annotation import title
from detailer.drawing.beams.elevation import beam_cage, draw_elevation, supports_in_view
from detailer.drawing.beams.sections import choose_sections, decks_beside, draw_sections, section_at
from detailer.drawing.cages.details import ties_apart
from detailer.drawing.cages.parts import attach, part_lines, parts_of
from detailer.drawing.cages.runs import Cage
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.freedoms import freedom_lines
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject, by_name
from detailer.drawing.view import View
from detailer.model.bars import Role, Zone
from detailer.model.members import Beam

_MARGINS = 60  # mm on paper that an elevation takes beyond its end supports


def beam_subjects(style: Style) -> list[Subject]:
    groups = [beams for beams in by_name(style.model.alike(Beam)) if not beams[0].landing]
    drawings = [beam_drawing(style, beams) for beams in groups]
    return [Subject("beams", style.say("beams.plate"), drawings, beam_notes(style))]


def beam_notes(style: Style) -> list[str]:
    return [style.say(f"beams.note_{key}") for key in ("alike", "ends", "sections", "zones")]


def beam_drawing(style: Style, beams: Sequence[Beam]) -> Drawing:
    """The first of some identical beams, standing for them all."""
    members = style.model.by_key
    keys = [
        key for beam in beams for key in (*(s.on for s in beam.supports), *(c.beam for c in beam.carried))
    ]
    met = [members[key] for key in keys if key]
    named = [*beams, *(member for member in met if isinstance(member, Beam))]
    return kept(Reads(beams[:1], named, [*met, *decks_beside(style, beams[0])]), _drawing, style, beams)


def _drawing(style: Style, beams: Sequence[Beam]) -> Drawing:
    beam = beams[0]
    cage = beam_cage(beam)
    name = style.say("beams.title", name=beam.name, section=style.section(beam.b, beam.h))
    lines = [*_whereabouts(style, beams, cage), *freedom_lines(style, beam.sets)]
    if carriers := {style.mark(bars.shape) for bars in beam.sets if bars.role is Role.CARRIER}:
        lines.append(style.say("beams.why_carriers", marks=style.marks(carriers)))
    if any(bars.zone is Zone.HANGER for bars in beam.sets):
        carried = dict.fromkeys(style.model.by_key[other.beam].name for one in beams for other in one.carried)
        lines.append(style.say("beams.hangers", beams=", ".join(carried)))
    arrangements = choose_sections(beam, cage)
    room = View(style).paper(style.largest_view[0] - _MARGINS)
    parts, views = parts_of(cage, [x for _, x in supports_in_view(beam, cage)], room), []
    for part in parts:
        cuts = {x: one.name for one in arrangements for x in one.stations if part.holds(x)}
        view = draw_elevation(style, beams, cage, cuts, part)
        details = draw_sections(style, beam, [one for one in arrangements if one.name in cuts.values()])
        details += ties_apart(style, cage, section_at(cage, 0).plane, part)
        heading = style.say("sheet.pieces", name=name, count=len(beams))
        title(view, heading, [*part_lines(view, parts, part), *lines])
        attach(view, details)
        views.append(view)
    return Drawing(beam.name, views, beams, [Steel.of(beams)])


def _whereabouts(style: Style, beams: Sequence[Beam], cage: Cage) -> list[str]:
    """Each line from the left of the elevation to its right, with the levels that share the same lines."""
    backwards = supports_in_view(beams[0], cage)[0][0] is not beams[0].supports[0]
    levels: dict[str, list[str]] = {}
    for beam in beams:
        ends = [style.place(beam.supports[end].place) for end in (0, -1)]
        levels.setdefault(" – ".join(ends[::-1] if backwards else ends), []).append(style.level(beam.top))
    places: dict[str, list[str]] = {}
    for place, heights in levels.items():
        places.setdefault(", ".join(heights), []).append(place)
    lines = [style.say("beams.where", places="; ".join(p), levels=heights) for heights, p in places.items()]
    if len(beams) > 1:
        lines[-1] += " " + style.say("beams.drawn", place=next(iter(levels)), level=style.level(beams[0].top))
    return lines
