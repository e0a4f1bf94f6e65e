"""The body of a shallow shell: a slab's, with the shape of its middle surface."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.outline.body import DividedBody

if TYPE_CHECKING:
    from scheibe.shallow.model import ShallowShell


class CurvedBody(DividedBody):
    """The surface falls away from its `apex` with the curvatures in `hessian`, both in the user's coordinates."""

    def __init__(self, model: ShallowShell) -> None:
        super().__init__(model)
        k_x, k_y = model.curvature
        self.hessian = np.array([[k_x, model.twist], [model.twist, k_y]])
        self.apex = self.frame.outward(np.array(0j)) if model.apex is None else np.array(model.apex)

    def heights(self, points: np.ndarray) -> np.ndarray:
        offset = points - self.apex
        return 0.0 - (offset @ self.hessian * offset).sum(1) / 2
