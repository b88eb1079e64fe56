"""Second order in columns: the criterion for the whole building, and both nominal methods for a lift."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from detailer.codes.interaction import biaxial_exponent, exponent_sum
from detailer.codes.slenderness import METHODS, negligible_sway_load
from detailer.designer.statics import Statics
from detailer.report.document import Document, Row, fixed
from detailer.resistance.columns import LoadedLift
from detailer.resistance.second_order import Combination, SlenderLift


def bracing_inertia(statics: Statics, axis: int) -> float:
    """Of the cantilever whose top moves as the uncracked frame's does, under a like force on each floor."""
    heights = statics.skeleton.grid.heights[1:]
    moved = statics.earthquake.whole.unit.floors[axis::3, -1, axis].sum()
    bent = (heights**2 * (3 * heights[-1] - heights)).sum() / 6
    return float(bent / moved / statics.skeleton.rules.concrete.ecm)


def write_sway_criterion(document: Document, statics: Statics) -> None:
    grid, load, rows = statics.skeleton.grid, statics.gravity.factored_weights.sum(), []
    for axis, name in enumerate("xy"):
        inertia = bracing_inertia(statics, axis)
        limit = negligible_sway_load(grid.storeys, grid.heights[-1], inertia, statics.skeleton.rules)
        figures = fixed(inertia / 1e12, 3), fixed(load / 1000), fixed(limit / 1000), fixed(load / limit, 2)
        rows.append([name, *figures, fixed(statics.sway_factors[axis].max(), 3)])
    document.text("sway_criterion_text")
    document.table(document.listed("sway_criterion_columns"), rows)


def write_slenderness(document: Document, lifts: Sequence[LoadedLift]) -> None:
    """For the hardest combination of each lift whose forces are of first order."""
    bowed, biaxial = list[Row](), list[Row]()
    for lift in lifts:
        storey = document.storey(lift.lift.foot, lift.lift.head)
        given = lift.forces.combinations
        cases = [
            (own, case) for own in given for case in (lift.slender.cases(own) if lift.slender else [own])
        ]
        first, design = max(cases, key=lambda own: round(_used(lift, own[1]), 6))
        if lift.slender:
            bowed += [[storey, *cells] for cells in _by_axis(lift.slender, first)]
        biaxial.append([storey, *_biaxial(lift, design)])
    document.table(document.listed("slenderness_columns"), bowed, (1.4, 0.6, 0.9, 1.5), left=2)
    document.table(document.listed("biaxial_columns"), biaxial)


def _used(lift: LoadedLift, case: Combination) -> float:
    most = lift.surface.resistance(1000 * case[0], case[1:]) / 1e6
    return math.hypot(*case[1:]) / most if most else math.inf


def _by_axis(slender: SlenderLift, first: Combination) -> Iterator[list[str]]:
    for axis, strut in enumerate(slender.struts):
        restraint, creep = slender.restraint(axis), slender.creep(first, axis)
        is_given = bool(slender.buckling.length)
        yield [
            "xy"[axis],
            fixed(restraint.clear),
            "–" if is_given else "; ".join(fixed(k, 2) for k in restraint.flexibilities),
            fixed(strut.length),
            "–" if is_given else fixed(restraint.length(braced=False)),
            fixed(strut.slenderness, 1),
            fixed(strut.limit(1000 * first[0], creep), 1),
            fixed(creep, 2),
            fixed(strut.imperfection, 1),
            fixed(slender.first_order(first, axis), 1),
            *(fixed(slender.moment(first, axis, method), 1) for method in METHODS),
        ]


def _biaxial(lift: LoadedLift, case: Combination) -> list[str]:
    axial, rules = 1000 * case[0], lift.setting.model.rules
    resistances = np.array([lift.surface.about(axis, axial) for axis in (0, 1)]) / 1e6
    return [
        *map(fixed, (*case, *resistances)),
        fixed(biaxial_exponent(lift.section, axial, rules), 2),
        fixed(exponent_sum(lift.section, axial, (1e6 * case[1], 1e6 * case[2]), rules), 2),
        fixed(_used(lift, case), 2),
    ]
