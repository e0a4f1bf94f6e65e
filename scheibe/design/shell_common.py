"""What the checks of a shell share: their segments, their combinations and the search for the worst place."""

from __future__ import annotations

from abc import ABC
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from scheibe.core.errors import InputError, suggest
from scheibe.core.model import Check
from scheibe.core.records import entry
from scheibe.core.tables import Quantity
from scheibe.shells.tabulated import NAMES

if TYPE_CHECKING:
    from scheibe.shells import ShellResult

COMBINATION = Quantity("combination", meaning="the one that governs")
ALL_LOADS = "all loads, unfactored"


@dataclass(frozen=True, kw_only=True)
class ShellCheck(Check, ABC):
    """A check of the parts named in `on`, under the `combinations` named. By default all, of both."""

    applies_to = ("shell",)

    on: Sequence[str] | None = entry(NAMES, default=None)
    combinations: Sequence[str] | None = entry(NAMES, default=None)

    def _parts(self, model: Any) -> list[str]:
        return list(model.segments)

    def _check_model(self, model: Any) -> None:
        for key, word, known in (
            ("on", "part", self._parts(model)),
            ("combinations", "combination", model.combinations),
        ):
            for name in getattr(self, key) or ():
                if name not in known:
                    raise InputError(f"there is no {word} '{name}' to check. {suggest(name, known)}", (key,))

    def _results(self, result: Any) -> Mapping[str, ShellResult]:
        """Also for a check that is handed a result whose model has never seen it."""
        if result.model.kind not in self.applies_to:
            raise InputError(f"'{self.kind}' checks a shell, not a {result.model.kind}.")
        self._check_model(result.model)
        if not result.combinations:
            return {ALL_LOADS if result._factors is None else "these loads": result}
        return {name: result.combinations[name] for name in self.combinations or result.combinations}

    def _key(self, result: Any, key: str) -> str:
        """The key of a table: with a number from the second check of one kind on, so that none hides another."""
        alike = [check for check in result.model.checks if check.kind == self.kind]
        return f"{key}_{alike.index(self) + 1}" if self in alike[1:] else key
