"""Lays out a whole building."""

from collections import defaultdict
from dataclasses import dataclass, replace

from detailer.crew import ALONE, Crew
from detailer.inputs.design import Design
from detailer.inputs.resolved import project_of
from detailer.layout.beams.sides import fix_side_ties
from detailer.layout.beams.stirrups import fix_stirrups
from detailer.layout.columns.bars import OpenEnd, Top, raise_bars
from detailer.layout.columns.hoops import start_ties
from detailer.layout.columns.stack import Stack, plan_stack
from detailer.layout.deck import Deck
from detailer.layout.formwork.beams import floor_lines, set_out_beams
from detailer.layout.formwork.columns import set_out_columns, with_joints
from detailer.layout.formwork.parapets import set_out_parapets
from detailer.layout.formwork.setting import Setting, ascending
from detailer.layout.formwork.slabs import set_out_slabs
from detailer.layout.formwork.stairs import landing_line, set_out_stair, stair_storeys
from detailer.layout.joints import Threaded, thread_deck
from detailer.layout.names import named
from detailer.layout.parapets.bars import reinforce_parapets
from detailer.layout.site import Site
from detailer.layout.slabs.repeating import reinforce_floors
from detailer.layout.stairs.bars import reinforce_stair
from detailer.layout.steps import Pending, start_step
from detailer.layout.threading.blocked import Blocked
from detailer.model.building import Model
from detailer.model.buildups import Course, Layered
from detailer.model.forces import Sway
from detailer.model.members import Beam, Column, Member, Parapet, Slab, Stair
from detailer.model.numbering import FRESH, Numbering


@dataclass(frozen=True)
class _Formwork:
    columns: list[Column]
    beams: list[Beam]
    slabs: list[Slab]
    stairs: list[Stair]
    parapets: list[Parapet]

    @property
    def members(self) -> list[Member]:
        return [*self.columns, *self.beams, *self.slabs, *self.stairs, *self.parapets]


def lay_out(design: Design, earlier: Numbering = FRESH, crew: Crew = ALONE) -> Model:
    """Raises InputError for what cannot be built. What could not be threaded is in the model's findings."""
    if design.lacks_bars:
        raise ValueError("the bars of these design results have not all been chosen")
    setting = Setting(design)
    formwork = _set_out(setting)
    site = Site(setting.rules, len(design.levels) - 1)
    _reinforce(crew, site, formwork, design.structure.foundation_depth)
    members, names = named([replace(own, sets=site.sets_of(own)) for own in formwork.members], earlier.names)
    return replace(
        _model(setting, members), findings=tuple(site.findings), numbering=replace(earlier, names=names)
    )


def set_out(design: Design) -> Model:
    """The concrete alone."""
    setting = Setting(design)
    return _model(setting, _set_out(setting).members)


def _model(setting: Setting, members: list[Member]) -> Model:
    design = setting.design
    return Model(
        project=project_of(design.project),
        rules=setting.rules,
        fire={kind: minutes for kind, minutes in dict(design.structure.fire).items() if minutes},
        grid_x=ascending(design.grid.x),
        grid_y=ascending(design.grid.y),
        levels=setting.levels,
        members=tuple(members),
        sway=tuple(Sway(**dict(own)) for own in design.analysis.sway) if design.analysis else (),
        buildups=tuple(
            Layered(kind, tuple(Course(own.name, own.thickness, own.load, own.below) for own in given.layers))
            for kind, given in design.buildups
            if given.layers
        ),
    )


def _set_out(setting: Setting) -> _Formwork:
    columns = set_out_columns(setting)
    storeys = list(stair_storeys(setting))
    lines = [*floor_lines(setting), *(landing_line(storey, columns, setting) for storey in storeys)]
    beams = set_out_beams(lines, columns, setting)
    slabs = set_out_slabs(setting, columns, beams, lines)
    stairs = [set_out_stair(storey, columns, beams, slabs, setting) for storey in storeys]
    parapets = set_out_parapets(setting, columns, beams, slabs)
    return _Formwork(with_joints(columns, beams, slabs), beams, slabs, stairs, parapets)


def _reinforce(crew: Crew, site: Site, formwork: _Formwork, foundation_depth: float | None) -> None:
    """In order of precedence: column bars, beam bars, ties and stirrups, stair and slab bars, parapets."""
    stacks = [plan_stack(column, site.rules) for column in formwork.columns]
    open_ends: dict[float, dict[Stack, list[OpenEnd]]] = defaultdict(lambda: defaultdict(list))
    for end in (end for stack in stacks for end in raise_bars(site, stack, foundation_depth)):
        open_ends[end.stack.column.lifts[end.lift].top][end.stack].append(end)
    heights = {lift.top for column in formwork.columns for lift in column.lifts}
    heights |= {beam.top for beam in formwork.beams} | {slab.top for slab in formwork.slabs}
    decks = [_deck(height, formwork, stacks, site) for height in sorted(heights)]
    threaded = {deck: thread_deck(site, deck, open_ends[deck.top]) for deck in decks}
    ties = [start_ties(crew, site, stack, foundation_depth, *_at_floors(stack, threaded)) for stack in stacks]
    for pending in ties:
        pending().add_to(site)
    for pending in [_start_stirrups(crew, site, deck, own) for deck, own in threaded.items()]:
        pending().add_to(site)
    by_key = {beam.key: beam for beam in formwork.beams}
    for stair in formwork.stairs:
        reinforce_stair(site, stair, by_key)
    reinforce_floors(crew, site, [deck.floor for deck in decks])
    reinforce_parapets(site, formwork.parapets, by_key)


def _at_floors(stack: Stack, threaded: dict[Deck, Threaded]) -> tuple[dict[float, Blocked], dict[float, Top]]:
    key = stack.column.key
    bands = {deck.top: own.bands.get(key, Blocked.of()) for deck, own in threaded.items()}
    return bands, {deck.top: own.tops[key] for deck, own in threaded.items() if key in own.tops}


def _start_stirrups(crew: Crew, site: Site, deck: Deck, threaded: Threaded) -> Pending[None]:
    depth = max((beam.h for beam in deck.beams), default=0)
    part = site.part(site.steel.between(deck.top - depth, deck.top))
    bare = replace(deck)  # without its cached properties, which would all go to the worker
    return start_step(crew, part, (deck.content, threaded), _link_beams, bare, threaded)


def _link_beams(site: Site, deck: Deck, threaded: Threaded) -> None:
    for key, cage in threaded.cages.items():
        fix_stirrups(site, deck, cage)
        fix_side_ties(site, cage, threaded.side_rows[key])


def _deck(top: float, formwork: _Formwork, stacks: list[Stack], site: Site) -> Deck:
    beams = [beam for beam in formwork.beams if beam.top == top]
    return Deck(
        top, beams, stacks, [slab for slab in formwork.slabs if slab.top == top], formwork.stairs, site.rules
    )
