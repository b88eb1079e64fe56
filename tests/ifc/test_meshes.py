"""Every kind of bar and its mirror image, meshed by two independent engines."""

import json
import os
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from detailer.model.geometry import frame, to_world, unit
from detailer.model.shape import shape_through
from tests.ifc.reading import mesh, read_back
from tests.schedule.bar_shapes import SHAPES, model_holding, row_of, slab

MESH_IFC = Path(__file__).parents[1] / "tools" / "mesh_ifc.mjs"
TILTED = frame((21000, -3000, 6000), unit((2, 1, 2)), unit((-1, 2, 0)))
CASES = [(name, side) for name in SHAPES for side in (1, -1)]


def placed(name, side):
    shape = SHAPES[name]
    corners = to_world(TILTED, shape.corners) * (side, 1, 1)
    options = {"hooked": shape.hooked, "lift": shape.lift, "ring": shape.ring}
    found, placement = shape_through(corners, shape.steel, shape.diameter, shape.mandrel, **options)
    return row_of(found, 2, placement)


def tube_bounds(bars):
    """Of the discs at both ends of every chord of the centre lines."""
    points = bars.points
    along = np.diff(points, axis=1)
    along /= np.linalg.norm(along, axis=2, keepdims=True)
    reach = bars.shape.diameter / 2 * np.sqrt(np.clip(1 - along**2, 0, 1))
    rims = np.hstack([ends + side * reach for ends in (points[:, :-1], points[:, 1:]) for side in (1, -1)])
    return np.array([rims.min(axis=(0, 1)), rims.max(axis=(0, 1))])


def run_web_ifc(file, folder):
    folders = filter(None, os.environ.get("NODE_PATH", "").split(os.pathsep))
    if not shutil.which("node") or not any((Path(each) / "web-ifc").is_dir() for each in folders):
        pytest.skip("needs node, and web-ifc on NODE_PATH")
    file.write(str(folder / "model.ifc"))
    return subprocess.run(
        ["node", MESH_IFC, folder / "model.ifc", "--bounds"], capture_output=True, text=True
    )


@pytest.fixture(scope="module")
def sets():
    return {case: placed(*case) for case in CASES}


@pytest.fixture(scope="module")
def file(sets):
    return read_back(model_holding(slab(*sets.values())))


@pytest.fixture(scope="module")
def elements(file):
    return dict(zip(CASES, file.by_type("IfcReinforcingBar"), strict=True))


@pytest.fixture(scope="module")
def web_bounds(file, tmp_path_factory):
    run = run_web_ifc(file, tmp_path_factory.mktemp("web"))
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


@pytest.mark.parametrize("case", CASES, ids=str)
def test_ifcopenshell_gives_the_models_bounds(case, sets, elements):
    vertices, _ = mesh(elements[case])
    assert np.array([vertices.min(axis=0), vertices.max(axis=0)]) == pytest.approx(
        tube_bounds(sets[case]), abs=1
    )


@pytest.mark.parametrize("case", CASES, ids=str)
def test_web_ifc_gives_the_models_bounds(case, sets, elements, web_bounds):
    assert np.array(web_bounds[elements[case].GlobalId]) == pytest.approx(tube_bounds(sets[case]), abs=1)


def test_web_ifc_puts_the_concrete_in_its_place(file, web_bounds):
    box = np.array(web_bounds[file.by_type("IfcSlab")[0].GlobalId])
    assert box == pytest.approx(np.array([[0, 0, 6250], [4000, 5000, 6400]]), abs=1)


def test_the_web_ifc_check_fails_on_a_member_with_no_geometry(tmp_path):
    run = run_web_ifc(read_back(model_holding(replace(slab(row_of(SHAPES["L"])), solids=()))), tmp_path)
    assert run.returncode == 1
    assert "IFCSLAB P1" in run.stderr
