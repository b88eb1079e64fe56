"""Against the closed form of a two-storey shear building."""

import numpy as np
from pytest import approx

from detailer.analysis.modes import Modes

GOLDEN = (1 + 5**0.5) / 2
MASS, STIFFNESS = 100, 40_000  # t and N/mm along x, of each storey: √(k/m) = 20


def two_storeys():
    """Half as stiff along y, and ten times as stiff in the turn for its inertia."""
    flexibility = np.kron([[1, 1], [1, 2]], np.diag([1, 2, 1e-8]) / STIFFNESS)
    return Modes.of(flexibility, np.tile([MASS, MASS, MASS * 1e7], 2))


def test_periods_and_shapes():
    modes, first = two_storeys(), 2 * np.pi * GOLDEN / 20
    expected = np.outer([first, first / GOLDEN**2], [2**0.5, 1, 0.1**0.5])
    assert modes.periods == approx(sorted(expected.ravel(), reverse=True))
    assert (modes.period_along(0), modes.period_along(1)) == approx((first, first * 2**0.5))
    assert modes.shapes[1, 3] / modes.shapes[1, 0] == approx(GOLDEN)
    assert modes.shapes * modes.masses @ modes.shapes.T == approx(np.eye(6), abs=1e-9)


def test_the_first_mode_moves_94_7_per_cent_of_the_mass():
    for freedom in range(3):
        assert sorted(two_storeys().mass_shares(freedom))[-2:] == approx((0.0528, 0.9472), abs=1e-4)


def test_modal_forces():
    forces = two_storeys().forces(0, np.full(6, 2000.0))
    assert forces[1, [0, 3]] == approx(MASS * 2000 * np.array([0.7236, 1.1708]), rel=1e-4)
    assert forces.sum(axis=0) == approx(np.tile([MASS * 2000, 0, 0], 2), abs=1e-3)


def test_mass_off_the_centre_of_stiffness_couples_sway_and_turn():
    """With e/r = 0.5 and equal uncoupled frequencies, λ² − 2.25·λ + 1 = 0 for λ = ω²·m/k."""
    stiffness = STIFFNESS * np.array([[4, 0, 0], [0, 1, 2000], [0, 2000, 4000**2 + 2000**2]])
    modes = Modes.of(np.linalg.inv(stiffness), MASS * np.array([1, 1, 4000.0**2]))
    assert modes.periods == approx(2 * np.pi / 20 / np.sqrt([0.60961, 1.64039, 4]), rel=1e-5)


def combined(periods, values):
    return Modes(np.ones(2), np.array(periods), np.eye(2)).combined(np.array(values))


def test_cqc_adds_modes_of_one_period_and_takes_the_root_of_distant_ones():
    assert combined((1, 1), [(3, 3), (4, -4)]) == approx((7, 1))
    assert combined((1, 0.01), [(3, 3), (4, -4)]) == approx((5, 5), rel=1e-4)


def test_cqc_of_close_modes():
    """ρ = 8·0.05²·1.9·0.9^1.5 / (0.19² + 4·0.05²·0.9·1.9²) = 0.4730."""
    assert combined((1, 0.9), (3, 4)) == approx((25 + 24 * 0.4730) ** 0.5, rel=1e-4)
