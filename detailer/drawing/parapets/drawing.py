"""Gathers the views of parapets, and their notes."""

from collections.abc import Mapping, Sequence

from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.parapets.corners import corner_details
from detailer.drawing.parapets.elevation import draw_elevation
from detailer.drawing.parapets.plan import draw_plan
from detailer.drawing.parapets.section import Cut, draw_section, sections_of
from detailer.drawing.parapets.walls import beams_under
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject, by_name
from detailer.model.members import Parapet

_BETWEEN_GROOVES = 6000


def parapet_subjects(style: Style) -> list[Subject]:
    if not (walls := style.model.all(Parapet)):
        return []
    beams = [beam for wall in walls for beam in beams_under(style, wall)]
    return [kept(Reads([*walls, *beams], concrete=style.model.members), _subject, style, walls)]


def _subject(style: Style, walls: Sequence[Parapet]) -> Subject:
    model, say = style.model, style.say
    roofs = ([wall for wall in walls if wall.level == level] for level in model.levels)
    sections = {own[0].level: (own, sections_of(style, own)) for own in roofs if own}
    drawings = [_roof_drawing(style, *own) for own in sections.values()]
    for alike in by_name(model.alike(Parapet)):
        _, cuts = sections[alike[0].level]
        names = [name for name, own in cuts.items() if any(cut.wall in alike for cut in own)]
        view = draw_elevation(style, alike, names)
        drawings.append(Drawing(alike[0].name, [view], alike, [Steel.of(alike)]))
    notes = [say(f"parapets.note_{key}") for key in ("starters", "joint", "order", "exposure")]
    if max(wall.length for wall in walls) > _BETWEEN_GROOVES:
        notes.append(say("parapets.note_grooves", metres=_BETWEEN_GROOVES // 1000))
    return Subject("parapets", say("parapets.plate"), drawings, notes)


def _roof_drawing(style: Style, walls: Sequence[Parapet], sections: Mapping[str, Sequence[Cut]]) -> Drawing:
    views = [
        draw_plan(style, walls, sections),
        *(draw_section(style, name, cuts) for name, cuts in sections.items()),
        *corner_details(style, walls),
    ]
    return Drawing(style.level(walls[0].foot), views, walls)
