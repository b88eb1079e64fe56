"""Against beam formulas, statics and PyNiteFEA."""

import numpy as np
import pytest
from Pynite import FEModel3D
from pytest import approx

from detailer.analysis.frame import CELLS, Frame, RigidFloor

EA, GJ, EIY, EIZ = STIFFNESS = (4e9, 2e13, 8e13, 3e13)
PLAN = [(0, 0), (5000, 0), (6000, 4500), (0, 4000)]
# PyNite's Y is up, so its X, Y and Z are our y, z and x.
OUR_AXES = [2, 0, 1, 5, 3, 4]


def member(end, fixed):
    nodes = np.array([(0, 0, 0), end], float)
    return Frame(nodes, np.array([(0, 1)]), np.array([STIFFNESS]), np.array(fixed))


def skew_frame(rigid):
    """Two storeys with no two members alike. The first eight are columns."""
    nodes = np.array([(x, y, z) for z in (0, 3500, 6500) for x, y in PLAN], float)
    columns = [(n, n + 4) for n in range(8)]
    beams = [(first + n, first + (n + 1) % 4) for first in (4, 8) for n in range(4)]
    stiffness = STIFFNESS * np.random.default_rng(1).uniform(0.5, 2, (16, 4))
    floors = RigidFloor(np.arange(4, 8), (2000, 1500)), RigidFloor(np.arange(8, 12), (3000, 2500))
    return Frame(nodes, np.array(columns + beams), stiffness, np.arange(4), floors if rigid else ())


def random_loads(frame, cases=1):
    random, loads = np.random.default_rng(2), frame.no_loads(cases)
    loads.nodal[:, 4:] = random.normal(size=(cases, 8, 6)) * np.repeat([2e4, 1e7], 3)
    loads.spread[:, 8:] = np.repeat(random.uniform(0, 40, (cases, 8, 4)), CELLS // 4, axis=2)
    loads.floors[:] = random.normal(size=loads.floors.shape) * (1e5, 1e5, 2e8)
    return loads


def in_pynite(frame, loads):
    model = FEModel3D()
    model.add_material("unit", 1, 1, 0.2, 0)

    def add_node(name, place, forces):
        model.add_node(name, *np.roll(place, -1))
        for direction, force in zip(("FZ", "FX", "FY", "MZ", "MX", "MY"), forces, strict=True):
            model.add_node_load(name, direction, force)

    for number, place in enumerate(frame.nodes):
        add_node(f"n{number}", place, loads.nodal[0, number])
    for number in frame.fixed:
        model.def_support(f"n{number}", *[True] * 6)
    for number, ((start, end), (ea, gj, eiy, eiz)) in enumerate(
        zip(frame.ends, frame.stiffness, strict=True)
    ):
        name, quarter = f"m{number}", frame.lengths[number] / 4
        model.add_section(name, ea, eiz, eiy, gj)  # its y is our z
        model.add_member(name, f"n{start}", f"n{end}", "unit", name)
        for part, load in enumerate(loads.spread[0, number, :: CELLS // 4]):
            model.add_member_dist_load(name, "FY", -load, -load, part * quarter, (part + 1) * quarter)
    # A rigid floor is a star of members that are very stiff in plan, and limp out of it.
    model.add_section("spoke", 1e15, 1e21, 1e3, 1e3)
    for number, floor in enumerate(frame.floors):
        name, (fx, fy, mz) = f"f{number}", loads.floors[0, number]
        add_node(name, (*floor.centre, frame.nodes[floor.nodes[0], 2]), (fx, fy, 0, 0, 0, mz))
        model.def_support(name, False, True, False, True, False, True)
        for node in floor.nodes:
            model.add_member(f"s{node}", name, f"n{node}", "unit", "spoke")
    model.analyze_linear(check_stability=False)
    return model


def movement(node):
    return np.array([getattr(node, name)["Combo 1"] for name in ("DX", "DY", "DZ", "RX", "RY", "RZ")])[
        OUR_AXES
    ]


def assert_within_a_thousandth(ours, theirs):
    assert ours == approx(np.array(theirs), rel=1e-3, abs=1e-5 * np.abs(theirs).max())


@pytest.mark.parametrize("rigid", [False, True])
def test_a_skew_frame_moves_and_bends_as_in_pynite(rigid):
    frame = skew_frame(rigid)
    loads = random_loads(frame)
    ours, theirs = frame.solve(loads), in_pynite(frame, loads)
    moved = np.array([movement(theirs.nodes[f"n{number}"]) for number in range(12)])
    for freedom in range(6):
        assert_within_a_thousandth(ours.displacements[0, :, freedom], moved[:, freedom])
    for number in range(len(frame.floors)):
        assert ours.floors[0, number] == approx(movement(theirs.nodes[f"f{number}"])[[0, 1, 5]], rel=1e-3)
    shares = np.array([0, 0.13, 0.51, 0.87, 1])
    moments, shears = ours.along(np.arange(8, 16), np.tile(shares, (8, 1)))
    for row, number in enumerate(range(8, 16)):
        beam, places = theirs.members[f"m{number}"], shares * frame.lengths[number]
        assert_within_a_thousandth(moments[0, row], [-beam.moment("Mz", x) for x in places])
        assert_within_a_thousandth(shears[0, row], [beam.shear("Fy", x) for x in places])
    columns = [theirs.members[f"m{number}"].sub_members[f"m{number}a"] for number in range(8)]
    forces = np.array([own.f("Combo 1").reshape(4, 3)[:, [0, 2, 1]] * (1, 1, -1) for own in columns])
    for freedom in range(12):
        assert_within_a_thousandth(ours.end_forces[0, :8, freedom], forces.reshape(8, 12)[:, freedom])


@pytest.mark.parametrize("rigid", [False, True])
def test_the_reactions_balance_each_load_case(rigid):
    frame = skew_frame(rigid)
    loads = random_loads(frame, cases=3)
    feet = frame.solve(loads).end_forces[
        :, :4, [1, 2, 0, 4, 5, 3]
    ]  # a column's y, z, x are the world's x, y, z

    def about_origin(places, actions):
        forces = actions[..., :3]
        return np.concatenate([forces, actions[..., 3:] + np.cross(places, forces)], axis=-1).sum(axis=1)

    total = about_origin(frame.nodes[:4], feet) + about_origin(frame.nodes, loads.nodal)
    for number, (start, end) in enumerate(frame.nodes[frame.ends]):
        places = start + (np.arange(CELLS)[:, None] + 0.5) / CELLS * (end - start)
        weights = loads.spread[:, number, :, None] * frame.lengths[number] / CELLS
        total += about_origin(places, weights * (0, 0, -1, 0, 0, 0))
    for number, floor in enumerate(frame.floors):
        centre = np.array([(*floor.centre, frame.nodes[floor.nodes[0], 2])])
        total += about_origin(centre, loads.floors[:, number, None] @ np.eye(6)[[0, 1, 5]])
    assert total / np.repeat([1e3, 1e6], 3) == approx(0, abs=1e-6)


def test_a_column_sways_along_x_on_eiz_and_along_y_on_eiy():
    frame = member((0, 0, 3000), [0])
    loads = frame.no_loads(1)
    loads.nodal[0, 1] = (1000, 1000, 1000, 0, 0, 1e6)
    expected = (1000 * 3000**3 / 3 / EIZ, 1000 * 3000**3 / 3 / EIY, 1000 * 3000 / EA, 1e6 * 3000 / GJ)
    assert frame.solve(loads).displacements[0, 1, [0, 1, 2, 5]] == approx(expected)


@pytest.mark.parametrize("end", [(3000, 0, 0), (0, -3000, 0), (-1800, 2400, 0)])
def test_a_cantilever_hogs_whichever_way_it_points(end):
    frame = member(end, [0])
    loads = frame.no_loads(1)
    loads.spread[:] = 20
    response = frame.solve(loads)
    moments, shears = response.along(np.array([0]), np.array([(0, 0.5, 1)]))
    assert moments.ravel() / 1e6 == approx((-90, -22.5, 0), abs=1e-6)
    assert shears.ravel() / 1e3 == approx((60, 30, 0), abs=1e-6)
    assert response.displacements[0, 1, 2] == approx(-20 * 3000**4 / 8 / EIY)


def test_a_fixed_beam_under_a_triangle_has_5_ql2_by_96_at_its_ends():
    nodes = np.array([(0, 0, 0), (3000, 0, 0), (6000, 0, 0)], float)
    frame = Frame(nodes, np.array([(0, 1), (1, 2)]), np.array([STIFFNESS] * 2), np.array([0, 2]))
    loads, rising = frame.no_loads(1), 20 * (np.arange(CELLS) + 0.5) / CELLS
    loads.spread[0] = rising, rising[::-1]
    moments, _ = frame.solve(loads).along(np.array([0]), np.array([(0.0, 1.0)]))
    assert moments.ravel() == approx(20 * 6000**2 * np.array([-5 / 96, 1 / 32]), rel=1e-3)
