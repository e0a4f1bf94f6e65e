"""Whether springs without tension can hold a set of loads at all. Rigid motions decide that."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.optimize import linprog

from scheibe.bending.stencil.balance import edge_rows, planes, unheld
from scheibe.bending.stencil.contribution import Contribution
from scheibe.bending.stencil.loading import Loading
from scheibe.core.errors import MechanismError
from scheibe.slabs.supports.bedding import Bedding, ground_of

_ON_THE_BRINK = 1e-3  # of the way from the rim of the springs to their middle: a resultant so near has tipped
_ROUNDING = 1e-9  # of the loads


class Tipping:
    """The slab tips if it can rise off all `lifting` springs, as a rigid body, without working against the loads."""

    def __init__(self, loading: Loading, lifting: Sequence[Bedding], others: Sequence[Contribution]) -> None:
        plate = loading.plate
        self.loading = loading
        self.names = " and ".join(f"'{plate.names[bedding.support]}'" for bedding in lifting)
        self.motions = unheld(np.vstack([edge_rows(plate), *(other.held_motions() for other in others)]))
        grounds = shapely.union_all([ground_of(plate, bedding.support) for bedding in lifting])
        self.hull = plate.body.frame.inward(shapely.get_coordinates(grounds.convex_hull))

    def check(self, factors: np.ndarray, loads: str) -> None:
        """`loads` are the words for these factors on the groups."""
        if not self.motions.size:
            return
        totals = self.loading.totals @ factors
        heights = planes(self.hull) @ self.motions
        # Among the motions that lift the hull by 1 on average, the one in which the loads do the most work.
        best = linprog(
            -totals @ self.motions,
            A_ub=heights,
            b_ub=np.zeros(len(heights)),
            A_eq=heights.mean(0, keepdims=True),
            b_eq=[-1],
            bounds=(None, None),
        )
        noise = _ROUNDING * float(self.loading.magnitude @ abs(factors))
        if best.success and best.fun <= _ON_THE_BRINK * abs(totals[0]) + noise:
            raise MechanismError(f"under {loads} {self._cause(totals, noise)}", ("supports",))

    def _cause(self, totals: np.ndarray, noise: float) -> str:
        force, about_x, about_y = totals
        if force <= noise:
            direction = "points upwards" if force < -noise else "is zero"
            return (
                f"the slab lifts off {self.names}: the resultant of the loads {direction}. "
                "Add weight, or a support that takes tension."
            )
        place = self.loading.plate.body.frame.text(complex(about_x, about_y) / force)
        return (
            f"the slab tips: the resultant of the loads acts at {place}, which is outside the area that {self.names} "
            "can hold without tension. Widen the slab, add weight, or add a support that takes tension."
        )
