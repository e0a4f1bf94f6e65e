"""A concentrated force on a plate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.hooks import BendingLoad
from scheibe.core.dimensions import FORCE
from scheibe.core.errors import located
from scheibe.core.fields import POINT, Number
from scheibe.core.records import entry
from scheibe.plane.body import Body, body_of
from scheibe.refine.features import Feature

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.loading import Loading

_EXPONENT = 0.98  # the moments grow with log r: without bound, but more slowly than any power


@dataclass(frozen=True)
class SlabPointLoad(BendingLoad):
    """A concentrated `force`, downwards, inside or on the edge."""

    kind = "point"

    at: Sequence[float] = entry(POINT)
    force: float = entry(Number(FORCE), kw_only=True)

    def _place(self, body: Body) -> tuple[np.ndarray, np.ndarray]:
        """Its part and the solver's point, as arrays of one."""
        return body.place(body.frame.inward([self.at]))

    def _check_model(self, model: BendingModel) -> None:
        with located("at"):
            self._place(body_of(model))

    def _features(self, plate: Plate) -> Iterator[Feature]:
        _, place = self._place(plate.body)
        if self.force and plate.support_at(place[0]) < 0:
            yield Feature(complex(place[0]), _EXPONENT, 1.0)

    def _apply(self, loading: Loading, group: int) -> None:
        part, place = self._place(loading.plate.body)
        loading.add_force(group, part, place, self.force)
