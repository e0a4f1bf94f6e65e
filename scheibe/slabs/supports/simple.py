"""A hinged edge of a slab."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from scheibe.bending.supports import EdgeSupport
from scheibe.slabs.advice import of_tension

if TYPE_CHECKING:
    from scheibe.bending.moments.result import BendingResult


@dataclass(frozen=True)
class Simple(EdgeSupport):
    """An edge that cannot deflect, up or down, but is free to turn."""

    kind = "simple"
    _straight_hint = 'On the straight line between its ends, use a support of the kind "wall".'

    def _advice(self, result: BendingResult, name: str) -> Iterable[str]:
        return of_tension(result, name)
