"""Runs every check on a model."""

from dataclasses import replace

import shapely

from detailer.checks.bars import check_materials, check_shapes
from detailer.checks.beams.anchorage import check_anchorage
from detailer.checks.beams.cage import Cage
from detailer.checks.beams.flexure import check_flexure
from detailer.checks.beams.stirrups import check_stirrups
from detailer.checks.clashes import check_clashes
from detailer.checks.clauses import layout_clause
from detailer.checks.clearance import check_clearance
from detailer.checks.columns.confinement import check_ties, rows_in
from detailer.checks.columns.joints import check_joints, tie_ceiling
from detailer.checks.columns.stack import Stack
from detailer.checks.columns.ties import kinds_of
from detailer.checks.columns.uprights import check_uprights
from detailer.checks.cover import check_cover
from detailer.checks.fire import check_fire
from detailer.checks.log import Log
from detailer.checks.slabs.run import check_slabs
from detailer.checks.stairs.run import check_stairs
from detailer.checks.steel import Steel
from detailer.checks.unchecked import report_unchecked
from detailer.model.building import Finding, Model
from detailer.model.members import Beam, Column


def check_model(model: Model) -> list[Finding]:
    """What the layout could not do, then what is measured, then what could not be checked."""
    log = Log(model.rules)
    check_materials(log)
    _check_every_bar(model, log)
    cages = {beam.key: Cage.of(beam, model.rules) for beam in model.all(Beam)}
    for cage in cages.values():
        _check_beam(model, cage, log)
    stacks = [Stack(column, model.rules) for column in model.all(Column)]
    for stack in stacks:
        _check_column(stack, cages, log)
    check_slabs(model, log)
    check_stairs(model, log)
    check_fire(model, cages.values(), stacks, log)
    report_unchecked(model, log)
    unmet = (replace(own, clause=own.clause or layout_clause(own.rule)) for own in model.findings)
    return [*unmet, *log.findings()]


def _check_every_bar(model: Model, log: Log) -> None:
    if not any(bars.count for member in model.members for bars in member.sets):
        return
    steel = Steel.of(model)
    check_clashes(steel, log)
    check_clearance(model, log)
    check_cover(model, steel, log)
    for member in model.members:
        check_shapes(member, log)


def _check_beam(model: Model, cage: Cage, log: Log) -> None:
    beam = cage.beam
    level = [other for other in model.all(Beam) if other.top == beam.top and other is not beam]
    meeting = shapely.intersects([other.plan for other in level], beam.plan)
    check_flexure(cage, log)
    check_anchorage(model, cage, log)
    check_stirrups(cage, [other for other, meets in zip(level, meeting, strict=True) if meets], log)


def _check_column(stack: Stack, cages: dict[str, Cage], log: Log) -> None:
    ceiling = tie_ceiling(stack.column, cages)
    check_uprights(stack, log)
    for storey in stack.storeys:
        kinds = kinds_of(storey)
        rows = rows_in(stack, storey, kinds, ceiling)
        check_ties(stack, storey, kinds, rows, log)
        check_joints(storey, kinds, rows, cages, log)
