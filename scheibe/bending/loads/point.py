"""A concentrated force on a plate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.hooks import BendingLoad
from scheibe.bending.singular.corners import LOGARITHMIC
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


@dataclass(frozen=True)
class SlabPointLoad(BendingLoad):
    """A concentrated `force`, downwards, inside or on the edge.

    It acts at the point `at`.
    """

    kind = "point"
    _has_mass = True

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
            yield Feature(complex(place[0]), LOGARITHMIC, 1.0)

    def _apply(self, loading: Loading, group: int) -> None:
        part, place = self._place(loading.plate.body)
        loading.add_force(group, part, place, self.force)
