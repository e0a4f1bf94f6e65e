"""The weight of a plate."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.hooks import Action, BendingLoad, action_of
from scheibe.core.model import SelfWeight

if TYPE_CHECKING:
    from scheibe.bending.stencil.loading import Loading


@dataclass(frozen=True)
class Weight(BendingLoad):
    """Stands in for `SelfWeight`, which all structures share."""

    _has_mass = True

    def _apply(self, loading: Loading, group: int) -> None:
        body = loading.plate.body
        area = loading.everywhere
        unit_weights = np.array([material.unit_weight for material in body.materials])
        # Without a taper, one point gives the thickness of a whole cell.
        places = area.points if body.tapered.any() else loading.cells.centre[:, None]
        pressure = unit_weights[area.part] * body.thickness(area.part, places)
        loading.add(group, area.times(pressure * body.frame.size**2))


@action_of.register
def _weight(load: SelfWeight) -> Action:
    return action_of(Weight(case=load.case))
