"""The deflection of a slab on one grid, with what its columns carry besides their forces."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from scheibe.bending.moments.field import BendingField

_LEAST_LEVER = 1e-3  # of the slab's size: the loads on this lever are the least scale for the error of a moment


class SlabField(BendingField):
    @cached_property
    def head_moments(self) -> np.ndarray:
        """∫ p (x - x₀) dA and ∫ p (y - y₀) dA of the pressure on each head: (support, 2, group). 0 without a head."""
        forces = self.forces
        moments = np.zeros((len(self.plate.bearings), 2, len(self.magnitude)))
        for number, bearing in enumerate(self.plate.bearings):
            if bearing.head is not None:
                couple = forces.couple[forces.support == number].sum(0) * self.plate.size
                moments[number] = couple.real, couple.imag
        return moments

    @property
    def totals(self) -> list[np.ndarray]:
        least = _LEAST_LEVER * self.plate.size * self.magnitude
        of_columns = np.vstack([*self.head_moments, least])
        return [*super().totals, of_columns]
