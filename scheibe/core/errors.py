"""The errors that scheibe raises. Each message names the place and the mend."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

Key = tuple[str | int, ...]

_MOST_OFFERED = 60  # of the known words; actions generate thousands


class ScheibeError(Exception):
    """The base of every error that scheibe raises on purpose."""


class InputError(ScheibeError, ValueError):
    """Input that cannot be used.

    `key` is the path to the value as a problem file spells it, such as `("loads", 0, "q")`; a named entry stands
    there by its name. `file` and `line` are set where the input came from a file.
    """

    def __init__(self, message: str, key: Key = (), file: str | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.key = tuple(key)
        self.file = file
        self.line = line

    def __str__(self) -> str:
        source = f"{self.file}, line {self.line}" if self.file and self.line else self.file
        return ": ".join(part for part in (source, spell_key(self.key), self.message) if part)


class MechanismError(InputError):
    """The loads do not balance, and the supports leave a rigid motion free."""


class LimitError(InputError):
    """The problem is beyond a stated limit on its size."""


class SolverError(ScheibeError):
    """The equations could not be solved well enough to give any answer."""


def spell_key(key: Key) -> str:
    """`loads[1].q`. Entries are counted from 1, as a reader counts them."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")


@contextmanager
def located(*key: str | int) -> Iterator[None]:
    """Put `key` in front of the key of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        error.key = (*key, *error.key)
        raise


def suggest(word: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of the known words, or else all of them."""
    from difflib import get_close_matches

    words = list(known)
    by_lower_case = {candidate.lower(): candidate for candidate in words}
    close = get_close_matches(str(word).lower(), by_lower_case, n=1)
    if close:
        return f"Did you mean '{by_lower_case[close[0]]}'?"
    if len(words) > _MOST_OFFERED:
        words = [*words[:_MOST_OFFERED], f"and {len(words) - _MOST_OFFERED} more"]
    return f"Use one of: {', '.join(words)}." if words else "None is defined."
