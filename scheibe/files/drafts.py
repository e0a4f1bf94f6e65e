"""The hidden file in which an output is written, and its removal however the process ends.

A draft's name says which process on which machine writes it. So a later run can tell one that a killed process left
from one that is still being written.
"""

from __future__ import annotations

import os
import platform
import re
import signal
import threading
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType

ABANDONED_AFTER = 24 * 3600  # seconds; far longer than any writing takes, and than the clocks of two machines differ
_NAME = re.compile(r"\.scheibe-(?:(?P<machine>[0-9a-f]{8})-(?P<process>[0-9]{1,9})-)?[0-9a-f]{12}\.(?:part|vtu)")
_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_in_progress: set[str] = set()


@contextmanager
def draft_in(folder: str, suffix: str) -> Iterator[str]:
    """A new name in `folder`. Whatever has that name when the block ends, or the process, is removed."""
    _remove_abandoned(folder)
    draft = os.path.join(folder, f".scheibe-{_machine()}-{os.getpid()}-{os.urandom(6).hex()}{suffix}")
    with _tidy_termination():
        try:
            _in_progress.add(draft)
            yield draft
        finally:
            _remove(draft)
            _in_progress.discard(draft)


@contextmanager
def _tidy_termination() -> Iterator[None]:
    """Catch the signals that would end the process on the spot. One that the program handles or ignores is left."""
    caught = []
    if threading.current_thread() is threading.main_thread():  # no other may set a handler
        caught = [number for number in _ENDING_SIGNALS if signal.getsignal(number) == signal.SIG_DFL]
    try:
        for number in caught:
            signal.signal(number, _terminate)
        yield
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _terminate(number: int, _: FrameType | None) -> None:
    for draft in list(_in_progress):
        _remove(draft)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


def _remove_abandoned(folder: str) -> None:
    with suppress(OSError):  # one may be allowed to write into a folder, but not to list it
        for name in os.listdir(folder):
            path = os.path.join(folder, name)
            if (parts := _NAME.fullmatch(name)) and _is_abandoned(path, parts):
                _remove(path)


def _is_abandoned(path: str, parts: re.Match[str]) -> bool:
    if parts["machine"] == _machine():
        from psutil import pid_exists

        return not pid_exists(int(parts["process"]))
    try:
        return time.time() - os.lstat(path).st_mtime > ABANDONED_AFTER
    except OSError:
        return False


def _machine() -> str:
    """A mark of the place where our process number holds: the host, and on Linux the container."""
    place = platform.node()
    with suppress(OSError):
        place += os.readlink("/proc/self/ns/pid")
    return f"{zlib.crc32(os.fsencode(place)):08x}"


def _remove(path: str) -> None:
    with suppress(OSError):
        os.remove(path)
