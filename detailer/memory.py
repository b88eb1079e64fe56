"""Keeps finished work for the next build into the same folder.

It lies in the user's own cache and not with the outputs: those are passed around, and a pickle can run code.
"""

import os
import shutil
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

from platformdirs import user_cache_path

from detailer.digest import digest
from detailer.packing import Shared
from detailer.resources import symbols_folder

T = TypeVar("T")
_MOST_FOLDERS, _MOST_BYTES = 8, 500_000_000  # the bytes are for each folder
_LIBRARIES = ("ezdxf", "fontpkg-arimo", "highspy", "numpy", "pillow", "scipy", "shapely", "typst")
_open: ContextVar[Path | None] = ContextVar("memory", default=None)


def recall(key: object, work: Callable[[], T], shared: Sequence[object] = ()) -> T:
    """What `work` returned when `key` last had this content. `key` must hold all that `work` reads.

    The result may refer to `shared` objects, which are known by their place in the list.
    """
    return recall_or_start(key, lambda: work, shared)()


def recall_or_start(
    key: object, start: Callable[[], Callable[[], T]], shared: Sequence[object] = ()
) -> Callable[[], T]:
    """The same for work that goes on elsewhere: both `start` and this return what waits for the result."""
    if (store := _open.get()) is None:
        return start()
    file, objects = store / digest(key).hex(), Shared(shared)
    with suppress(OSError, zlib.error):
        content = zlib.decompress(file.read_bytes())  # its checksum shows damage
        os.utime(file)
        return partial(objects.unpack, content)
    wait = start()

    def keep() -> T:
        result = wait()
        with suppress(OSError):  # a full disk only costs time
            draft = file.with_suffix(f".{os.getpid()}")
            draft.write_bytes(zlib.compress(objects.pack(result), 1))
            draft.replace(file)
        return result

    return keep


@contextmanager
def remembering(folder: Path, *, afresh: bool = False) -> Iterator[None]:
    """Opens the memory of an output folder; `afresh` empties it first."""
    store = _store_of(folder, afresh)
    try:
        with using(store):
            yield
    finally:
        if store:
            with suppress(OSError):  # another build may be tidying too
                _tidy(store)


def open_store() -> Path | None:
    """For another process to be `using`."""
    return _open.get()


@contextmanager
def using(store: Path | None) -> Iterator[None]:
    token = _open.set(store)
    try:
        yield
    finally:
        _open.reset(token)


def _store_of(folder: Path, afresh: bool) -> Path | None:
    if (asked := os.environ.get("DETAILER_CACHE", "").strip()).lower() == "off":
        return None
    try:
        root = Path(asked or user_cache_path("detailer", appauthor=False)).absolute() / "detailer-builds"
        store = root / digest((str(folder.resolve()), _program())).hex()
        if afresh:
            shutil.rmtree(store, ignore_errors=True)
        root.mkdir(0o700, parents=True, exist_ok=True)
        if hasattr(os, "getuid") and root.stat().st_uid != os.getuid():
            return None
        store.mkdir(exist_ok=True)
        os.utime(store)
    except (OSError, ImportError):
        return None
    return store


@cache
def _program() -> bytes:
    """Work of any other code is not ours to reuse."""
    files = {*Path(__file__).parent.rglob("*.py"), *symbols_folder().rglob("*.*")}
    contents = [own.read_bytes() for own in sorted(files) if own.is_file()]
    return digest((sys.version, [version(name) for name in _LIBRARIES], contents))


def _tidy(store: Path) -> None:
    """What was used longest ago goes first."""
    for folder in [own for own in _latest_first(store.parent) if own != store][_MOST_FOLDERS - 1 :]:
        shutil.rmtree(folder, ignore_errors=True)
    room = _MOST_BYTES
    for file in _latest_first(store):
        if (room := room - file.stat().st_size) < 0:
            file.unlink()


def _latest_first(folder: Path) -> list[Path]:
    return sorted(folder.iterdir(), key=lambda own: -own.stat().st_mtime_ns)
