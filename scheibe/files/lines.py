"""The line on which a key stands in a problem file. The TOML parser keeps none, so an error has the text scanned."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from scheibe.core.errors import Key
from scheibe.core.fields import keyword
from scheibe.files.keys import resolve
from scheibe.files.typography import TEXT_OR_COMMENT

_TOKEN = re.compile(rf"""{TEXT_OR_COMMENT}|[\n\[\]{{}},=.]|[^\s\[\]{{}},=.#"']+""", re.DOTALL)


def line_of(key: Key, text: str, table: dict[str, Any]) -> int | None:
    """The line of `key`, or of as much of it as the file has."""
    wanted = tuple(part if isinstance(part, int) else keyword(part) for part in resolve(key, table))
    if wanted:
        for path, position in _Scanner(text).places():
            if path[: len(wanted)] == wanted:
                return text.count("\n", 0, position) + 1
    return None


class _Scanner:
    """Walks valid TOML, and gives the path and the position of each heading, key and entry of a list."""

    def __init__(self, text: str) -> None:
        self._tokens: Iterator[re.Match[str]] = (found for found in _TOKEN.finditer(text) if found[0][0] != "#")
        self._entries: dict[Key, int] = {}  # of each list of tables so far
        self._advance()

    def _advance(self) -> None:
        found = next(self._tokens, None)
        self._token, self._position = (found[0], found.start()) if found else ("", 0)

    def places(self) -> Iterator[tuple[Key, int]]:
        table: Key = ()
        while self._token:
            if self._token in "\n]":
                self._advance()
            elif self._token == "[":
                position = self._position
                table = self._heading()
                yield table, position
            else:
                yield from self._pair(table)

    def _heading(self) -> Key:
        self._advance()
        if is_list := self._token == "[":
            self._advance()
        names = self._dotted()
        path: Key = ()
        for depth, name in enumerate(names, 1):
            path += (name,)
            if is_list and depth == len(names):
                self._entries[path] = self._entries.get(path, 0) + 1
            if path in self._entries:
                path += (self._entries[path] - 1,)
        return path

    def _dotted(self) -> Key:
        names = []
        while self._token not in ("=", "]", ""):
            if self._token != ".":
                names.append(keyword(self._token.strip("\"'")))
            self._advance()
        self._advance()
        return tuple(names)

    def _pair(self, table: Key) -> Iterator[tuple[Key, int]]:
        position = self._position
        path = table + self._dotted()
        yield path, position
        yield from self._value(path)

    def _value(self, path: Key) -> Iterator[tuple[Key, int]]:
        opening = self._token
        index = 0
        if opening not in ("[", "{"):
            while self._token not in (",", "]", "}", "\n", ""):
                self._advance()
            return
        self._advance()
        while self._token not in ("]", "}", ""):
            if self._token in (",", "\n"):
                self._advance()
            elif opening == "{":
                yield from self._pair(path)
            else:
                yield (*path, index), self._position
                yield from self._value((*path, index))
                index += 1
        self._advance()
