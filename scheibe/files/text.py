"""The text of a file, in whichever encoding an editor or a spreadsheet saved it."""

from __future__ import annotations

import json
import logging
import os

from scheibe.core.errors import InputError, LimitError

FilePath = str | os.PathLike[str]

LARGEST_TEXT = 16_000_000  # bytes
# Windows-1252 leaves five bytes undefined. Palm OS has its quotes, dashes and nearly all its letters, and no such gaps.
_LEGACY_ENCODINGS = ("windows-1252", "palmos")

logging.getLogger("bs4.dammit").addHandler(logging.NullHandler())  # it would print a complaint about an empty file


def read_bytes(path: FilePath, limit: int) -> bytes:
    name = os.fspath(path)
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            content = b"" if size > limit else file.read((size or limit) + 1)
    except FileNotFoundError:
        raise InputError(f"there is no such file.{_neighbour(name)}", file=name) from None
    except (OSError, ValueError) as error:
        reason = "it is a folder" if os.path.isdir(name) else getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read: {reason}.", file=name) from None
    if max(size, len(content)) > limit:
        raise LimitError(f"is larger than the limit of {limit / 1e6:g} MB. Is it the right file?", file=name)
    return content


def read_text(path: FilePath, limit: int = LARGEST_TEXT) -> str:
    """The text, with newlines as line ends."""
    text = _decode(read_bytes(path, limit))
    if "\0" in text:
        raise InputError("is not a text file. Save it as plain text, in UTF-8.", file=os.fspath(path))
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")


def _decode(content: bytes) -> str:
    from bs4 import UnicodeDammit

    # As `user_encodings` these come after a byte-order mark, which alone tells big-endian from little-endian.
    encodings = [json.detect_encoding(content), *_LEGACY_ENCODINGS]
    return str(UnicodeDammit(content, user_encodings=encodings).unicode_markup)


def _neighbour(name: str) -> str:
    from difflib import get_close_matches

    folder, wanted = os.path.split(name)
    try:
        by_lower_case = {entry.lower(): entry for entry in os.listdir(folder or ".")}
    except OSError:
        return f" The folder '{folder}' does not exist."
    close = get_close_matches(wanted.lower(), by_lower_case, n=1, cutoff=0.6)
    return f" Did you mean '{by_lower_case[close[0]]}'?" if close else ""
