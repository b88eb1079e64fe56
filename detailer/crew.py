"""Runs independent jobs on the machine's other cores. The results are the same with any number of them."""

import os
import pickle
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from functools import lru_cache, partial
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from detailer import memory
from detailer.garbage import collect_seldom, give_back
from detailer.packing import Shared

T = TypeVar("T")
_IDLE = 300  # seconds after which a worker leaves, as it must if the build is killed


class Crew:
    """With no pool, a job is done here when its result is asked for."""

    def __init__(self, pool: Any = None, folder: Path = Path()) -> None:
        self._pool, self._folder = pool, folder
        self._file: Path | None = None
        self._shared = Shared()

    def share(self, objects: Sequence[object]) -> None:
        """These are sent once, and keep their identity in jobs and results."""
        if self._pool:
            self._shared, self._file = Shared(objects), self._folder / "shared.pickle"
            self._file.write_bytes(pickle.dumps(objects, pickle.HIGHEST_PROTOCOL))

    def start(self, job: Callable[..., T], *arguments: object) -> Callable[[], T]:
        """Returns what waits for the result. `job` is a module's own function."""
        here = partial(job, *arguments)
        if not self._pool:
            return here
        try:
            future = self._pool.submit(_work, self._file, memory.open_store(), self._shared.pack(here))
        except BrokenExecutor:
            return here

        def result() -> T:
            try:
                return self._shared.unpack(future.result())
            except BrokenExecutor:  # a worker was killed, as when memory is short
                return here()

        return result


ALONE = Crew()


@contextmanager
def crew_for(modules: Sequence[str], most: int = 2) -> Iterator[Crew]:
    """Its workers load `modules` while the caller goes on. With none to load, there are no workers."""
    pool, count = None, _workers(most) if modules else 0
    with tempfile.TemporaryDirectory() as folder:
        try:
            if count > 1:
                from loky import ProcessPoolExecutor  # unlike Python's own, it does not run __main__ again

                pool = ProcessPoolExecutor(count, timeout=_IDLE, env={"OPENBLAS_NUM_THREADS": "1"})
                for _ in range(count):
                    pool.submit(_load, modules)
        except (OSError, NotImplementedError):  # some sandboxes allow no processes
            pool = None
        try:
            yield Crew(pool, Path(folder))
        finally:
            if pool:
                pool.shutdown(kill_workers=True)


def _workers(most: int) -> int:
    from loky import cpu_count

    asked = os.environ.get("DETAILER_JOBS", "")
    return min(int(asked), cpu_count()) if asked.isdecimal() else min(cpu_count(), most)


def _load(modules: Sequence[str]) -> None:
    collect_seldom()
    for name in modules:
        import_module(name)


@lru_cache(maxsize=1)
def _read(file: Path | None) -> Shared:
    give_back()
    return Shared(pickle.loads(file.read_bytes()) if file else ())


def _work(file: Path | None, store: Path | None, job: bytes) -> bytes:
    shared = _read(file)
    with memory.using(store):
        return shared.pack(shared.unpack(job)())
