"""One storey of a stair: its plan, a section along each flight, and its landing beam."""

from collections.abc import Sequence

from detailer.drawing.annotation import title
from detailer.drawing.beams import beam_drawing, beam_notes
from detailer.drawing.excerpt import Reads, kept
from detailer.drawing.freedoms import freedom_lines
from detailer.drawing.stairs.plan import SECTION_NAMES, draw_plan
from detailer.drawing.stairs.section import draw_flight
from detailer.drawing.style import Style
from detailer.drawing.subject import Drawing, Steel, Subject
from detailer.model.members import Beam, Stair


def stair_subjects(style: Style) -> list[Subject]:
    """A landing beam shares the drawing, and so the plate, of the first stair that rests on it."""
    model, say = style.model, style.say
    waiting = {name: beams for name, beams in model.alike(Beam).items() if beams[0].landing}
    notes = [say(f"stairs.note_{key}") for key in ("corners", "starters", "spacing", "finishes")]
    drawings = []
    for stairs in model.alike(Stair).values():
        keys = [key for own in stairs for key in (own.foot_beam, own.landing_beam, own.head_beam) if key]
        reads = Reads([*stairs, *(model.by_key[key] for key in keys)], concrete=model.members)
        drawing = kept(reads, _stair_drawing, style, stairs)
        for name in dict.fromkeys(model.by_key[stair.landing_beam].name for stair in stairs):
            if name in waiting:
                drawing = _with_beam(style, drawing, beam_drawing(style, waiting.pop(name)))
        drawings.append(drawing)
    return [Subject("stairs", say("stairs.plate"), drawings, notes)] if drawings else []


def _with_beam(style: Style, stair: Drawing, beam: Drawing) -> Drawing:
    return Drawing(
        f"{stair.name}, {beam.name}",
        [*stair.views, *beam.views],
        [*stair.members, *beam.members],
        [*stair.steel, *beam.steel],
        beam_notes(style),
    )


def _stair_drawing(style: Style, stairs: Sequence[Stair]) -> Drawing:
    stair, say = stairs[0], style.say
    plan = draw_plan(style, stair)
    lines = [_whereabouts(style, own) for own in stairs]
    if len(stairs) > 1:
        lines.append(say("stairs.drawn"))
    lines.append(say("stairs.volume", volume=f"{stair.volume / 1e9:.2f}"))
    lines += freedom_lines(style, stair.sets)
    title(plan, say("sheet.pieces", name=say("stairs.title", name=stair.name), count=len(stairs)), lines)
    sections = [draw_flight(style, stair, flight) for flight in (0, 1)]
    for flight, (name, view) in enumerate(zip(SECTION_NAMES, sections, strict=True), 1):
        section = say("sheet.section", name=name)
        title(view, say("stairs.flight", section=section, name=stair.name, number=flight))
    return Drawing(stair.name, [*sections, plan], stairs, [Steel.of(stairs)])


def _whereabouts(style: Style, stair: Stair) -> str:
    foot, landing, head = (style.level(stair.frame[2, 3] + flights * stair.rise) for flights in range(3))
    beam = style.model.by_key[stair.landing_beam].name
    return style.say(
        "stairs.where", place=style.place(stair.place), foot=foot, landing=landing, head=head, beam=beam
    )
