"""The model of a slab."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from scheibe.bending.model import BendingModel, overlap
from scheibe.bending.outline.patches import Patch
from scheibe.bending.supports import Clamped
from scheibe.core.audit import Statement
from scheibe.core.errors import InputError, located
from scheibe.core.model import DEFAULT_TOLERANCE, NOTHING, Model
from scheibe.core.records import Named, OneOf, entry
from scheibe.slabs.overlaps import overlaps
from scheibe.slabs.supports import Bed, Column, InnerWall, Simple

if TYPE_CHECKING:
    from scheibe.slabs.result import SlabResult

SUPPORTS = OneOf(Simple, Clamped, InnerWall, Column, Bed)
_LEAST_HEAD = 1e-4  # of the slab's size


@dataclass(frozen=True, kw_only=True)
class Slab(BendingModel):
    """A slab or plate, loaded across its plane. An edge without a support is free."""

    kind = "slab"

    supports: Mapping[str, Any] = entry(Named(SUPPORTS), default=NOTHING)

    def solve(
        self,
        *,
        tolerance: float = DEFAULT_TOLERANCE,
        spacing: float | None = None,
        scheme: str | None = None,
        solver: str = "direct",
    ) -> SlabResult:
        """Solve to within `tolerance` (1e-5 to 0.1) of the largest deflection, moment and reaction.

        `spacing` asks for a plain grid of that width instead. `scheme` is "13-point", "49-point", "81-point" or
        "121-point"; by default the tolerance picks it. `solver` is "direct" or "gauss-seidel".
        """
        from scheibe.bending.solve import solved
        from scheibe.refine.adapt import Options
        from scheibe.slabs.advice import advice
        from scheibe.slabs.problem import SlabProblem
        from scheibe.slabs.result import SlabResult

        return solved(self, Options.checked(tolerance, spacing, scheme, solver), SlabProblem, SlabResult, advice)

    def _statements(self, model: Model) -> Iterator[Statement]:
        yield from super()._statements(model)
        yield from overlaps(self)

    def _of_kind(self, kind: type) -> dict[str, Any]:
        return {name: support for name, support in self.supports.items() if isinstance(support, kind)}

    @property
    def _walls(self) -> dict[str, InnerWall]:
        return self._of_kind(InnerWall)

    @cached_property
    def _heads(self) -> dict[str, Patch]:
        """The material over each column."""
        heads = {}
        size = self._body.frame.size
        for name, column in self._of_kind(Column).items():
            with located("supports", name):
                if min(column.size) < _LEAST_HEAD * size:
                    raise InputError(
                        f"is too small for a slab of {size:g} {self.units.length}. Check its unit.", ("size",)
                    )
                heads[name] = self._body.patch(column._head)
                if heads[name].area * size**2 < 1e-3 * column.size[0] * column.size[1]:
                    place = self._body.frame.text(self._body.frame.inward(column.at))
                    raise InputError(f"the column at {place} lies outside the slab, or in a hole. Move it.", ("at",))
        return heads

    def _check(self) -> None:
        super()._check()
        columns = self._of_kind(Column)
        names = list(self._heads)
        boxes = np.reshape([(*own.at, *own.size) for own in columns.values()], (-1, 2, 2))
        for number, (at, size) in enumerate(boxes):
            gaps = abs(boxes[:number, 0] - at) / (boxes[:number, 1] + size) * 2
            for other in np.flatnonzero((gaps < 1 - 1e-6).all(1)):
                raise overlap(names[other], names[number])
