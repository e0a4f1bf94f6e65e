"""The fields that the solver gives, and how each varies round the axis."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

FORCES = ("n_meridional", "n_hoop", "n_shear", "m_meridional", "m_hoop", "m_twist", "q", "q_meridional", "q_hoop")
PRIMARY = (*FORCES, "u_r", "u_z", "u_hoop", "rotation")
SINE = np.isin(PRIMARY, ("n_shear", "m_twist", "q_hoop", "u_hoop"))  # the others vary as cos(n angle)

# Under this harmonic the twist stays finite at a crown, so its share of Kirchhoff's shear grows as 1/r. No polynomial
# can hold that: the share is left out of the amplitudes of q, and added at each point that is asked for.
OVAL = 2


def waves(harmonics: Sequence[int], angles: np.ndarray) -> np.ndarray:
    """cos and sin of each harmonic times each angle, with exact zeros at the quarter points."""
    phase = np.radians(np.multiply.outer(harmonics, angles) % 360)
    both = np.array([np.cos(phase), np.sin(phase)])
    return np.where(abs(both) < 1e-15, 0.0, both)


def fields_named(*names: str) -> list[int]:
    """Their places in PRIMARY."""
    return [PRIMARY.index(name) for name in names]
