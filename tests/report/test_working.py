"""The numbers that the note puts into each formula."""

import math
from dataclasses import replace
from functools import cache

import pytest

from detailer.checks.placed import PlacedSteel
from detailer.report.arithmetic import in_numbers, in_symbols, worked_out
from detailer.report.working import working
from tests.checks.loaded import whole, with_forces


@cache
def steel():
    return PlacedSteel(with_forces(whole()))


def test_a_formula_is_worked_out_as_it_is_printed():
    formula, known = "√({a}² + {b}²)·max({a} − {b}; 2)^3/10", {"a": 3, "b": -4}
    assert in_symbols(formula) == "√(a² + b²)·max(a − b; 2)^3/10"
    assert in_numbers(formula, known) == "√(3² + (−4)²) × max(3 − (−4); 2)^3/10"
    assert worked_out(formula, known) == pytest.approx(171.5)
    assert math.isnan(worked_out("{a}/{c}", known))
    assert math.isnan(worked_out("1/({a} − 3)", known))


def test_the_bending_of_four_14s_by_hand():
    proof = next(own for own in steel().proofs if round(own.figures.get("As,sup, mm²", 0)) == 616)
    axis, moment = working(proof, steel()).capacity
    assert axis.numbers == "616 × 435/(0.8 × 300 × 20)"
    assert moment.value == pytest.approx(616 * 434.8 * (proof.figures["d, mm"] - 22.3) / 1e6, rel=0.002)


def test_every_member_proof_has_its_working_and_a_calculator_agrees():
    proofs = [own for own in steel().proofs if own.member and own.demand]
    assert {own.rule.split(".")[0] for own in proofs} == {
        "beam",
        "column",
        "joint",
        "slab",
        "stair",
        "service",
    }
    for proof in proofs:
        own = working(proof, steel())
        assert own.demand or own.capacity, proof
        for step in (*own.demand, *own.capacity):
            typed = worked_out(step.numbers.replace(" × ", "·"), {})
            assert any(typed / unit == pytest.approx(step.value, rel=0.02) for unit in (1, 1e3, 1e6)), step


def test_a_formula_that_does_not_give_the_proofs_figure_is_not_printed():
    proof = next(own for own in steel().proofs if own.rule == "beam.struts")
    assert working(proof, steel()).capacity
    assert not working(replace(proof, capacity=1.01 * proof.capacity), steel()).capacity
