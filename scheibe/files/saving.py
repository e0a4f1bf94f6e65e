"""Writing a file whole or not at all, so that a failure or Ctrl-C leaves the old one as it was."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager

from scheibe.core.errors import InputError
from scheibe.files.drafts import draft_in
from scheibe.files.text import FilePath


def check_target(path: FilePath) -> None:
    """Refuse a path that cannot be written, before any work is spent on it."""
    name = os.fspath(path)
    if not name or os.path.isdir(name):
        raise InputError("expected the name of a file to write, not of a folder.", file=name or "''")
    if not os.path.isdir(folder := os.path.dirname(name) or "."):
        raise InputError(f"cannot be written: the folder '{folder}' does not exist.", file=name)
    if not os.access(name if os.path.exists(name) else folder, os.W_OK):
        raise InputError("cannot be written: it is read-only, or its folder is.", file=name)


@contextmanager
def replacing(path: FilePath, suffix: str = ".part") -> Iterator[str]:
    """The name of a draft beside `path`, which takes its place once the block has ended well."""
    check_target(path)
    target = os.path.realpath(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError("is not a plain file. Name one.", file=os.fspath(path))
        with draft_in(os.path.dirname(target), suffix) as draft:
            yield draft
            if os.path.exists(target):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            os.replace(draft, target)
    except OSError as error:
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        raise InputError(f"cannot be written: {error.strerror or error}.{hint}", file=os.fspath(path)) from None


def save_text(path: FilePath, text: str) -> None:
    with replacing(path) as draft, open(draft, "w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.write(text)
