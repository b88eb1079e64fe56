"""Formwork and reinforcement drawings, bar schedules and an IFC model from a brief or design results."""

from importlib import import_module
from typing import TYPE_CHECKING

from detailer.calculations.run import calc
from detailer.errors import InputError, Problem
from detailer.results import BuildResult, Changes, CheckResult, ReportedFinding

if TYPE_CHECKING:
    from detailer.authoring import init, schema
    from detailer.pipeline import build, check, design

__version__ = "0.1.0"
__all__ = [
    "BuildResult",
    "Changes",
    "CheckResult",
    "InputError",
    "Problem",
    "ReportedFinding",
    "build",
    "calc",
    "check",
    "design",
    "init",
    "schema",
]


def __getattr__(name: str) -> object:
    """The pipeline brings in the geometry libraries, which `detailer --help` should not wait for."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(
        import_module("detailer.authoring" if name in ("init", "schema") else "detailer.pipeline"), name
    )
