"""The model of a wall."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from scheibe.core.fields import Choice, Many
from scheibe.core.model import DEFAULT_TOLERANCE, NOTHING, SelfWeight
from scheibe.core.records import Named, OneOf, entry
from scheibe.plane.model import PlaneModel
from scheibe.walls.loads import FloorLoad, Inertia, LineLoad, PointLoad, Pressure, Water
from scheibe.walls.supports import Bearing, Fixed, Roller, Spring

SUPPORTS = OneOf(Bearing, Fixed, Roller, Spring)
LOADS = OneOf(LineLoad, Pressure, Water, PointLoad, FloorLoad, SelfWeight, Inertia)


@dataclass(frozen=True, kw_only=True)
class Wall(PlaneModel):
    """A wall, deep beam or dam pier, loaded in its own plane. `plane` is "stress" or "strain"."""

    kind = "wall"

    plane: str = entry(Choice("stress", "strain"), default="stress", key="geometry.plane")
    supports: Mapping[str, Any] = entry(Named(SUPPORTS), default=NOTHING)
    loads: Sequence[Any] = entry(Many(LOADS), default=())

    def solve(
        self,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        spacing: float | None = None,
        scheme: str | None = None,
        solver: str = "direct",
    ) -> Any:
        raise NotImplementedError
