"""Adds a column's imperfection and its own second order to first-order forces. kN and kNm."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from detailer.codes.interaction import Section
from detailer.codes.rules import Rules
from detailer.codes.slenderness import Method, Strut, effective_creep
from detailer.model.forces import Buckling
from detailer.resistance.buckling import Restraint

Combination = tuple[float, float, float]  # N, Mx, My


@dataclass(frozen=True, eq=False)
class SlenderLift:
    """An axis is the direction of the deflection, so My goes with x, and Mx with y."""

    section: Section
    buckling: Buckling
    modelled: tuple[Restraint, Restraint]
    rules: Rules

    def restraint(self, axis: int) -> Restraint:
        given = self.buckling.flexibility
        return replace(self.modelled[axis], flexibilities=given[axis]) if given else self.modelled[axis]

    def is_braced(self, axis: int) -> bool:
        return self.buckling.braced[axis] and not self.modelled[axis].is_free

    @cached_property
    def struts(self) -> list[Strut]:
        return [self._strut(axis) for axis in (0, 1)]

    def _strut(self, axis: int) -> Strut:
        given, restraint, braced = self.buckling, self.restraint(axis), self.is_braced(axis)
        length = given.length[axis] if given.length else restraint.length(braced=braced)
        if braced:
            return Strut(self.section, axis, length, self.rules, ratio=given.moment_ratio[axis])
        return Strut(self.section, axis, length, self.rules, swaying=restraint.clear)

    def first_order(self, combination: Combination, axis: int) -> float:
        """M0Ed"""
        imperfection = max(combination[0], 0) * self.struts[axis].imperfection / 1000
        return abs(combination[2 - axis]) + imperfection

    def creep(self, combination: Combination, axis: int) -> float:
        """φef. With no quasi-permanent forces, all the load is taken to last."""
        given, final = self.buckling, self.rules["creep"]
        if given.lasting is None:
            return final if given.creep is None else given.creep
        return effective_creep(
            final, self.first_order(given.lasting, axis), self.first_order(combination, axis)
        )

    def moment(self, combination: Combination, axis: int, method: Method) -> float:
        """MEd"""
        return self._moments(combination, axis, method)[0]

    def cases(self, combination: Combination) -> list[Combination]:
        """The imperfection lies along one axis at a time (EN 1992-1-1 5.8.9(2))."""
        if any(combination[0] >= most or not most for most, _ in self.buckling_loads(combination)):
            return [combination]  # it fails by buckling, and has no moment to show
        axial, method = combination[0], self.buckling.method
        (my, upright_my), (mx, upright_mx) = (self._moments(combination, axis, method) for axis in (0, 1))
        return list(dict.fromkeys([(axial, upright_mx, my), (axial, mx, upright_my)]))

    def _moments(self, combination: Combination, axis: int, method: Method) -> list[float]:
        """MEd with the imperfection, and without."""
        strut, creep = self.struts[axis], self.creep(combination, axis)
        firsts = self.first_order(combination, axis), abs(combination[2 - axis])
        return [strut.design_moment(method, 1e6 * own, 1000 * combination[0], creep) / 1e6 for own in firsts]

    def buckling_loads(self, combination: Combination) -> Iterator[tuple[float, dict[str, float]]]:
        """NB with its figures: where the nominal stiffness is used, or where the column is a mechanism."""
        axial = 1000 * combination[0]
        for axis, strut in enumerate(self.struts):
            if math.isinf(strut.length):
                yield 0, {}
            elif self.buckling.method == "stiffness":
                creep = self.creep(combination, axis)
                if strut.slenderness > strut.limit(axial, creep):
                    figures = {"EI, kNm²": strut.stiffness(axial, creep) / 1e9, "l0, mm": strut.length}
                    yield strut.buckling_load(axial, creep) / 1000, figures
