"""Runs every check on a model."""

from dataclasses import replace

from detailer.checks.bars import check_materials, check_shapes
from detailer.checks.beams.anchorage import check_anchorage
from detailer.checks.beams.cage import Cage
from detailer.checks.beams.flexure import check_flexure
from detailer.checks.beams.stirrups import check_stirrups
from detailer.checks.clashes import check_clashes
from detailer.checks.clauses import layout_clause
from detailer.checks.clearance import check_clearance
from detailer.checks.columns.bends import check_roof_bends
from detailer.checks.columns.confinement import check_ties
from detailer.checks.columns.joints import Meeting, check_joints
from detailer.checks.columns.spirals import check_spirals
from detailer.checks.columns.stack import Stack
from detailer.checks.columns.uprights import check_uprights
from detailer.checks.cover import check_cover
from detailer.checks.fire import check_fire
from detailer.checks.log import Log
from detailer.checks.parapets.run import check_parapets
from detailer.checks.placed import PlacedSteel, placed_steel
from detailer.checks.proofs import check_proofs
from detailer.checks.slabs.run import check_slabs
from detailer.checks.stairs.run import check_stairs
from detailer.checks.steel import Steel
from detailer.checks.unchecked import report_unchecked
from detailer.model.building import Finding, Model
from detailer.resistance.beams import hinge_steel
from detailer.resistance.columns import loaded_lifts
from detailer.resistance.setting import BeamEnd


def check_model(model: Model) -> list[Finding]:
    """What the layout could not do, then what is measured, then what could not be checked."""
    log = Log(model.rules)
    check_materials(log)
    check_every_bar(model, log)
    placed = placed_steel(model)
    for cage in placed.cages.values():
        _check_beam(placed, cage, log)
    for stack in placed.stacks.values():
        _check_column(placed, stack, log)
    check_slabs(model, log)
    check_stairs(model, log)
    check_parapets(model, log)
    check_fire(placed, log)
    check_proofs(placed, log)
    report_unchecked(model, log)
    unmet = (replace(own, clause=own.clause or layout_clause(own.rule)) for own in model.findings)
    return [*unmet, *log.findings()]


def check_every_bar(model: Model, log: Log) -> None:
    if not any(bars.count for member in model.members for bars in member.sets):
        return
    if not model.rules.steel.is_ribbed:
        text = (
            f"{model.rules.steel.name} is plain. Its strength and its bond are used, but its end hooks "
            "are not drawn, and the codes ask for ribbed bars. Use B500C or PC52"
        )
        log.at().say("material.steel", text)
    steel = Steel(model)
    check_clashes(steel, log)
    check_clearance(model, log)
    check_cover(model, steel, log)
    for member in model.members:
        check_shapes(member, log)


def _check_beam(placed: PlacedSteel, cage: Cage, log: Log) -> None:
    check_flexure(cage, placed.setting, log)
    check_anchorage(placed.model, cage, log)
    check_stirrups(cage, placed.neighbours(cage.beam), log)


def _check_column(placed: PlacedSteel, stack: Stack, log: Log) -> None:
    def yielding(meeting: Meeting, top: bool) -> float:
        end = BeamEnd(meeting[0].beam, meeting[1].span, int(meeting[1].sense < 0))
        return hinge_steel(end, top, placed.setting, placed)

    lifts = loaded_lifts(stack.column, placed.setting, placed)
    check_uprights(stack, log)
    check_roof_bends(stack, lifts, placed.cages, log)
    check_spirals(stack, log)
    for storey in stack.storeys:
        for kinds, rows in placed.ties_in(storey):
            check_ties(stack, storey, kinds, rows, log)
            check_joints(storey, kinds, rows, placed.cages, yielding, log)
