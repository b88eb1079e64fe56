"""Tunes how memory is freed. `detailer --help` loads this, so it imports nothing heavy."""

import gc
import sys


def collect_seldom() -> None:
    """For a process of our own. A build makes millions of objects that last, and few cycles."""
    gc.set_threshold(100_000, 20, 100)


def give_back() -> None:
    """glibc keeps freed memory for its own process, while the others of a large build need it."""
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)
