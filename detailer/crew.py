"""Runs independent jobs on the machine's other cores. The results are the same with any number of them."""

import os
import pickle
import tempfile
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache, partial
from importlib import import_module
from pathlib import Path
from threading import RLock
from typing import Any, TypeVar

from detailer import memory
from detailer.garbage import collect_seldom, give_back
from detailer.packing import Shared

T = TypeVar("T")
_IDLE = 300  # seconds after which a worker leaves, as it must if the build is killed


@dataclass(eq=False)
class _Job:
    here: Callable[[], Any]
    store: Path | None
    outcome: Future[Callable[[], Any]] = field(default_factory=Future)  # gives its result, or raises


class Crew:
    """The caller is one of the crew: while it waits for a result, it does the jobs that no worker has.

    With no pool, a job is done when its result is asked for.
    """

    def __init__(self, pool: Any = None, folder: Path = Path(), workers: int = 0) -> None:
        self._pool, self._folder = pool, folder
        self._file: Path | None = None
        self._shared = Shared()
        self._waiting: deque[tuple[_Job, bytes]] = deque()  # each is packed for a worker too
        self._idle, self._lock = workers, RLock()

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
        self._waiting.append((own := _Job(here, memory.open_store()), self._shared.pack(here)))
        self._hand_out()
        return partial(self._result, own)

    def _result(self, job: _Job) -> Any:
        while not job.outcome.done() and (taken := self._next()):
            other, _ = taken
            try:
                other.outcome.set_result(partial(_itself, other.here()))
            except Exception as error:  # raised for whoever asks for that job, as from a worker
                other.outcome.set_exception(error)
        return job.outcome.result()()

    def _next(self) -> tuple[_Job, bytes] | None:
        with self._lock:
            return self._waiting.popleft() if self._waiting else None

    def _hand_out(self) -> None:
        """One job for each worker, since what lies in the pool's own queue cannot be taken back."""
        with self._lock:
            if not (self._idle and (taken := self._next())):
                return
            self._idle -= 1
        job, packed = taken
        try:
            future = self._pool.submit(_work, self._file, job.store, packed)
        except RuntimeError:  # the pool is broken, or shut
            job.outcome.set_result(job.here)
        else:
            future.add_done_callback(partial(self._returned, job))

    def _returned(self, job: _Job, future: Future[bytes]) -> None:
        def result() -> Any:
            try:
                return self._shared.unpack(future.result())
            except BrokenExecutor:  # a worker was killed, as when memory is short
                return job.here()

        with self._lock:
            self._idle += 1
        job.outcome.set_result(result)
        self._hand_out()


ALONE = Crew()


@contextmanager
def crew_for(modules: Sequence[str], most: int = 1) -> Iterator[Crew]:
    """Its workers load `modules` while the caller goes on. With none to load, there are no workers."""
    pool, count = None, _workers(most) if modules else 0
    with tempfile.TemporaryDirectory() as folder:
        try:
            if count > 0:
                from loky import ProcessPoolExecutor  # unlike Python's own, it does not run __main__ again

                pool = ProcessPoolExecutor(count, timeout=_IDLE, env={"OPENBLAS_NUM_THREADS": "1"})
                for _ in range(count):
                    pool.submit(_load, modules)
        except (OSError, NotImplementedError):  # some sandboxes allow no processes
            pool = None
        try:
            yield Crew(pool, Path(folder), count)
        finally:
            if pool:
                pool.shutdown(kill_workers=True)


def _workers(most: int) -> int:
    """Besides this process."""
    from loky import cpu_count

    asked = os.environ.get("DETAILER_JOBS", "")
    return min(int(asked) if asked.isdecimal() else most + 1, cpu_count()) - 1


def _itself(result: T) -> T:
    return result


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
