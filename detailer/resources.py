"""Finds the data that an office may replace."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def symbols_folder() -> Path:
    """Inside the package once installed, beside it in a checkout."""
    installed = _PACKAGE / "_symbols"
    return installed if installed.is_dir() else _PACKAGE.parent / "symbols"
