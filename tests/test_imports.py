"""Imports go one way, also those inside functions."""

import ast
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FILES = {
    path.relative_to(ROOT).with_suffix("").parts: path
    for path in (ROOT / "detailer").rglob("*.py")
    if path.name != "__init__.py"
}


def imports(depth):
    """Between the modules or packages that many levels down."""
    graph = defaultdict(set)
    for module, path in FILES.items():
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("detailer."):
                package = tuple(node.module.split("."))
                named = {(*package, own.name) for own in node.names} & FILES.keys()
                graph[module[:depth]] |= {own[:depth] for own in named or {package}} - {module[:depth]}
    return graph


@pytest.mark.parametrize("depth", [2, 9], ids=["packages", "modules"])
def test_nothing_imports_what_imports_it(depth):
    assert len(list(TopologicalSorter(imports(depth)).static_order())) > 20
