"""CPU time and memory, in this process or in a fresh one. CPU time is less disturbed by other work than a clock."""

from __future__ import annotations

import gc
import json
import os
import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Sequence
from pathlib import Path
from time import process_time
from typing import Any, TypeVar

ROOT = Path(__file__).parents[1]
Answer = TypeVar("Answer")


def least_time(work: Callable[[], Answer], repeats: int) -> tuple[float, Answer]:
    """The least CPU seconds of some runs, and the answer."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = process_time()
        answer = work()
        times.append(process_time() - start)
    return min(times), answer


def allocated(work: Callable[[], object]) -> int:
    """The most bytes that the work holds at once in Python objects and arrays."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def peak_memory() -> int:
    """The most bytes that this process has had resident."""
    if (status := Path("/proc/self/status")).exists():  # Linux's getrusage would include the parent's peak
        return 1024 * int(status.read_text().partition("VmHWM:")[2].split()[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def run_python(arguments: Sequence[str], bytecode: str | None = None) -> tuple[float, str]:
    """The CPU seconds of a new interpreter and what it prints. It keeps compiled modules in the folder `bytecode`."""
    import resource

    environment = dict(os.environ)
    if bytecode is not None:
        environment |= {"PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, cwd=ROOT, env=environment)
    if done.returncode:
        raise ChildProcessError(f"`python {' '.join(arguments)}` failed:\n{done.stderr}")
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, done.stdout


def in_fresh_process(job: str, *arguments: object, bytecode: str | None = None) -> Any:
    """What a function of `benchmarks.jobs` returns."""
    return json.loads(run_python(["-m", "benchmarks.jobs", job, json.dumps(arguments)], bytecode)[1])
