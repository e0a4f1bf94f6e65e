"""The terminal: its encoding, its width, and a sign of life during long work."""

from __future__ import annotations

import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

PATIENCE = 0.7  # seconds before progress is shown
_STAND_INS = dict(
    zip("²³⁴·×−–—°µ‰≤≥“”‘’…", [*"234*x---", "deg", "u", "o/oo", "<=", ">=", *"\"\"''", "..."], strict=True)
)


def prepare_streams() -> None:
    """A console that lacks a sign gets a stand-in for it."""
    codecs.register_error("scheibe", _stand_in)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed before the start
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        with suppress(AttributeError, ValueError):
            getattr(sys, name).reconfigure(errors="scheibe")


def _stand_in(error: Any) -> tuple[str, int]:
    import unicodedata

    def plain(sign: str) -> str:
        name = unicodedata.name(sign, "")
        if name.startswith("GREEK"):
            return name.split()[-1].lower()
        return _STAND_INS.get(sign) or unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode() or "?"

    return "".join(map(plain, error.object[error.start : error.end])), error.end


def tell(message: str) -> None:
    """One line on standard error."""
    with suppress(OSError):
        print("".join(sign if sign.isprintable() else " " for sign in message), file=sys.stderr, flush=True)


def width() -> int:
    import shutil

    return max(shutil.get_terminal_size((120, 24)).columns - 1, 40)


@contextmanager
def progress() -> Iterator[None]:
    """Show the step that the library is at, if there is a terminal and the work takes a while."""
    if not sys.stderr.isatty():
        yield
        return
    import threading
    import time

    from scheibe.core.progress import listening

    steps = ["solving"]
    done = threading.Event()
    start = time.monotonic()

    def show() -> None:
        shown = 0
        while not done.wait(0.2 if shown else PATIENCE):
            line = f"{time.monotonic() - start:4.0f} s  {steps[-1]}"[: width()]
            print(f"\r{line:{shown}}", end="", file=sys.stderr, flush=True)
            shown = len(line)
        if shown:
            print(f"\r{'':{shown + 2}}\r", end="", file=sys.stderr, flush=True)  # also wipes an echoed ^C

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        with listening(steps.append):
            yield
    finally:
        done.set()
        thread.join()
