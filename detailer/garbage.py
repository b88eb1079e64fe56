"""Tunes Python's garbage collector. `detailer --help` loads this, so it imports nothing heavy."""

import gc


def collect_seldom() -> None:
    """For a process of our own. A build makes millions of objects that last, and few cycles."""
    gc.set_threshold(100_000, 20, 100)
