"""The result of a wall that stands under each combination, but not under all its loads together."""

from __future__ import annotations

from dataclasses import dataclass

from scheibe.fields.separate import Toppled
from scheibe.walls.stresses.result import WallResult


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ToppledWallResult(Toppled, WallResult):
    """Only its combinations have values."""
