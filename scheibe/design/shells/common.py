"""What the checks of a shell share."""

from __future__ import annotations

from abc import ABC
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from scheibe.core.fields import NAMES
from scheibe.core.records import entry
from scheibe.design.common import CombinedCheck, check_names, materials_of, strengths_in_words


@dataclass(frozen=True, kw_only=True)
class ShellCheck(CombinedCheck, ABC):
    """A check of the parts named in `on`, or by default of all."""

    _applies_to = ("shell",)

    on: Sequence[str] | None = entry(NAMES, default=None)

    def _parts(self, model: Any) -> list[str]:
        return list(model.segments)

    def _check_model(self, model: Any) -> None:
        super()._check_model(model)
        check_names("on", "part", self.on, self._parts(model))

    def _results(self, result):
        return self._basis(result).loaded

    def _key(self, model, key):
        number = self._number(model)
        return f"{key}_{number}" if number > 1 else key

    def _left_out(self, result):
        return self._basis(result).left_out

    def _verdict(self, result, passes, outcome):
        return self._basis(result).verdict(passes, outcome)

    def _grades(self, units):
        return materials_of(self, units)

    def _strengths(self, units):
        return strengths_in_words(self, units)


def spell_place(row: Mapping[str, Any]) -> str:
    """Such as " in wall at [12, 0], 70°". It is empty for a row without a place."""
    if row.get("segment") is None:
        return ""
    angle = f", {row['angle']:.0f}°" if round(row["angle"]) else ""
    return f" in {row['segment']} at [{row['r']:.5g}, {row['z']:.5g}]{angle}"
