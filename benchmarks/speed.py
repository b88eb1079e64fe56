"""Times detailer against its yardsticks, within one run: python benchmarks/speed.py [ROW ...]

It needs the test extras. The rows are files, again, design, thread and scale; the last two take many minutes.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import ezdxf
import ifcopenshell
import numpy as np
from Pynite import FEModel3D

from detailer.designer.grid import Grid
from detailer.designer.sizes import first_sizes
from detailer.designer.skeleton import Skeleton
from detailer.inputs.brief import Brief
from detailer.inputs.reader import read_input
from detailer.inputs.resolved import rules_of

EXAMPLES = Path(__file__).parents[1] / "examples"
FRAME, LARGE = EXAMPLES / "frame.design.json", EXAMPLES / "large.toml"
LOAD_CASES = 10
Timed = tuple[float, float]  # the work, and its yardstick


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def command(*words: object) -> float:
    line = [sys.executable, "-m", "detailer", *map(str, words)]
    return seconds(lambda: subprocess.run(line, check=True, stdout=subprocess.DEVNULL))


def files(folder: Path) -> Timed:
    """A build, against ezdxf and ifcopenshell loading and saving what it wrote."""
    ours = command("build", FRAME, "-o", folder, "--only", "dxf,ifc,schedule")

    def load_and_save() -> None:
        for plate in (folder / "drawings").glob("*.dxf"):
            ezdxf.readfile(plate).saveas(folder / "saved.dxf")
        ifcopenshell.open(folder / "model.ifc").write(folder / "saved.ifc")

    return ours, seconds(load_and_save)


def again(folder: Path) -> Timed:
    """A build after one beam's bottom bars have changed, against the first."""
    data, source = json.loads(FRAME.read_bytes()), folder / "changed.json"
    entry = data["beams"][1]
    line = entry["lines"].pop(3)
    data["beams"] += [
        entry | {"lines": [line], "levels": entry["levels"][:1], "bottom": "2Ø14+1Ø16"},
        entry | {"lines": [line], "levels": entry["levels"][1:]},
    ]
    source.write_text(json.dumps(data), encoding="utf-8")
    first = command("build", FRAME, "-o", folder / "out")
    return command("build", source, "-o", folder / "out"), first


def design(folder: Path) -> Timed:
    """The large brief designed, against PyNiteFEA analysing its frame once."""
    return command("design", LARGE, "-o", folder / "design.json"), seconds(analyse_with_pynite)


def thread(folder: Path) -> Timed:
    """The same with every bar placed and checked."""
    ours = command("design", LARGE, "-o", folder / "design.json", "--thread")
    return ours, seconds(analyse_with_pynite)


def analyse_with_pynite() -> None:
    brief = read_input(LARGE)
    assert isinstance(brief, Brief)
    grid, rules = Grid(brief), rules_of(brief.structure, brief.rules)
    skeleton, model = Skeleton(grid, first_sizes(grid, rules), rules), FEModel3D()
    frame = skeleton.frame(np.zeros((grid.storeys, 2)), 0.5)
    model.add_material("unit", 1, 1, 0.2, 0)
    for number, (x, y, z) in enumerate(frame.nodes):
        model.add_node(f"n{number}", y, z, x)  # its Y is up
    for number in frame.fixed:
        model.def_support(f"n{number}", *[True] * 6)
    for number, ((start, end), (ea, gj, eiy, eiz)) in enumerate(
        zip(frame.ends, frame.stiffness, strict=True)
    ):
        model.add_section(f"m{number}", ea, eiz, eiy, gj)
        model.add_member(f"m{number}", f"n{start}", f"n{end}", "unit", f"m{number}")
    for case in range(LOAD_CASES):
        for number in range(case, len(skeleton.beams), LOAD_CASES):
            model.add_member_dist_load(f"m{number}", "FY", -20, -20, case=str(case))
        model.add_load_combo(str(case), {str(case): 1})
    model.analyze_linear(check_stability=False)


def scale(folder: Path) -> Timed:
    """The large brief built, against the small one: for each thousand bars."""

    def for_each_thousand(source: Path) -> float:
        taken = command("build", source, "-o", out := folder / source.stem)
        rows = csv.DictReader((out / "schedule.csv").read_text(encoding="utf-8-sig").splitlines())
        return 1000 * taken / sum(int(row["count"]) for row in rows)

    return for_each_thousand(LARGE), for_each_thousand(EXAMPLES / "frame.toml")


ROWS = {row.__name__: row for row in (files, again, design, thread, scale)}
REPEATS = {"files": 3, "again": 3}  # a single short run is at the mercy of the machine's other work


def timed(row: str) -> Timed:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["DETAILER_CACHE"] = scratch
        return ROWS[row](Path(scratch))


if __name__ == "__main__":
    if set(sys.argv[1:]) - set(ROWS):
        sys.exit(__doc__)
    for name in sys.argv[1:] or ROWS:
        ours, yardstick = np.mean([timed(name) for _ in range(REPEATS.get(name, 1))], axis=0)
        print(f"{name:8}{ours:8.1f} s against {yardstick:6.1f} s: {ours / yardstick:.2f}×", flush=True)
