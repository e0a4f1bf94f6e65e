"""The weight of a plate."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.hooks import Action, BendingLoad, action_of
from scheibe.bending.outline.patches import lying_on
from scheibe.core.model import SelfWeight

if TYPE_CHECKING:
    from scheibe.bending.outline.body import Rib
    from scheibe.bending.outline.plate import Plate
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
        for rib in body.ribs:
            loading.add_line(group, rib, _downstand_weight(loading.plate, rib))

    def _on_edges(self, plate: Plate, edge: np.ndarray, t: np.ndarray) -> np.ndarray:
        total = np.zeros(len(edge))
        for rib in plate.body.ribs:
            total += _downstand_weight(plate, rib) * lying_on(plate.edges, *plate.body.ends(rib))[edge]
        return total


def _downstand_weight(plate: Plate, rib: Rib) -> float:
    """Per length, of what hangs below the plate."""
    width, depth = rib.size
    return (plate.model.material.unit_weight or 0.0) * width * (depth - plate.body.thickness_at_middle(rib))


@action_of.register
def _weight(load: SelfWeight) -> Action:
    return action_of(Weight(case=load.case))
