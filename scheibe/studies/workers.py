"""Where the variants are solved: on this machine's cores, through the user's executor, or on a Dask cluster."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, as_completed
from contextlib import contextmanager
from itertools import islice

from scheibe.core.errors import InputError, SolverError
from scheibe.studies.outcomes import Answer, solve
from scheibe.studies.variants import Task

Tasks = dict[str, Task]  # by fingerprint
Keep = Callable[[str, Answer], None]
CONNECTING = 10  # seconds
_ACCELERATE_THREADS = "VECLIB_MAXIMUM_THREADS"


def on_executor(tasks: Tasks, keep: Keep, executor: Executor) -> None:
    for fingerprint in _submit(tasks, keep, executor):
        keep(fingerprint, Answer({}, {}, "its process was killed, perhaps for want of memory."))


def on_cores(tasks: Tasks, keep: Keep, workers: int | None) -> None:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = min(workers or cores, len(tasks), 61)  # Windows allows no more
    if count <= 1:
        for fingerprint, task in tasks.items():
            keep(fingerprint, solve(task))
        return
    while tasks:
        with _pool(count) as pool:
            tasks = _submit(tasks, keep, pool)
        # A killed process breaks the whole pool. Each variant that may have been running gets a pool to itself.
        for fingerprint in list(islice(tasks, count)):
            with _pool(1) as pool:
                on_executor({fingerprint: tasks.pop(fingerprint)}, keep, pool)


def on_cluster(tasks: Tasks, keep: Keep, address: str) -> None:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a cluster needs Dask. Install it with: pip install distributed", ("cluster",)) from None
    try:
        client = Client(address, timeout=CONNECTING, set_as_default=False)
    except (OSError, ValueError, TypeError):
        message = f"no Dask scheduler answers at '{address}'. Give its address as tcp://HOST:PORT."
        raise InputError(message, ("cluster",)) from None
    with client:
        on_executor(tasks, keep, client.get_executor())


def _submit(tasks: Tasks, keep: Keep, executor: Executor) -> Tasks:
    """Keep each outcome as it arrives. Returns the tasks that were lost because the executor broke."""
    lost = dict(tasks)
    futures: dict[Future[Answer], str] = {}
    try:
        for fingerprint, task in tasks.items():
            try:
                futures[executor.submit(solve, task)] = fingerprint
            except BrokenExecutor:
                break
        for future in as_completed(futures):
            error = CancelledError("it was cancelled") if future.cancelled() else future.exception()
            if isinstance(error, KeyboardInterrupt):
                raise error
            if not isinstance(error, BrokenExecutor):
                keep(futures[future], Answer.failure(error) if error else future.result())
                del lost[futures[future]]
    finally:
        for future in futures:
            future.cancel()
    return lost


@contextmanager
def _pool(count: int) -> Iterator[Executor]:
    from concurrent.futures import ProcessPoolExecutor

    with _one_accelerate_thread(), ProcessPoolExecutor(count, initializer=_prepare_worker) as pool:
        if pool.submit(int).exception():
            raise SolverError(
                'worker processes cannot start. In a script, call sweep under `if __name__ == "__main__":`, '
                "or with workers=1."
            )
        yield pool


@contextmanager
def _one_accelerate_thread() -> Iterator[None]:
    """threadpoolctl cannot limit Apple's linear algebra, which reads the environment that a worker starts with."""
    before = os.environ.get(_ACCELERATE_THREADS)
    os.environ[_ACCELERATE_THREADS] = "1"
    try:
        yield
    finally:
        if before is None:
            os.environ.pop(_ACCELERATE_THREADS, None)
        else:
            os.environ[_ACCELERATE_THREADS] = before


def _prepare_worker() -> None:
    """One thread of linear algebra each; and no worker outlives Ctrl-C or the death of its parent."""
    import multiprocessing
    import signal
    import threading

    signal.signal(signal.SIGINT, signal.SIG_DFL)

    import scipy.linalg  # noqa: F401  the limit applies to the libraries that are loaded
    from threadpoolctl import threadpool_limits

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threadpool_limits(1)
    threading.Thread(target=follow_parent, daemon=True).start()
