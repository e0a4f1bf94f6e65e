"""Anderson's acceleration of an iteration (Iterative procedures for nonlinear integral equations, 1965).

Rounding in the matrix acts like a weak spring at each nest of very narrow cells. Plain corrections remove the error of
these few springs only slowly. A mixture of the earlier corrections removes it in about as many steps.
"""

from __future__ import annotations

import numpy as np


class Acceleration:
    """Arrays are (unknown, load), and each load is mixed on its own. Only the first `measured` unknowns count."""

    def __init__(self, measured: int) -> None:
        self._measured = slice(measured)
        self._last: tuple[np.ndarray, np.ndarray] | None = None  # a plain correction, and the step taken for it
        # Orthonormal changes of the plain correction, each with the step that causes it.
        self._known: list[tuple[np.ndarray, np.ndarray]] = []

    def step(self, correction: np.ndarray) -> np.ndarray:
        """The step to take in place of this plain correction."""
        if self._last is not None:
            earlier, taken = self._last
            self._learn(correction - earlier, taken)
        left, moved = self._without_known(correction, np.zeros(correction.shape))
        step = moved + left
        self._last = correction, step
        return step

    def _learn(self, change: np.ndarray, cause: np.ndarray) -> None:
        change, cause = self._without_known(change, cause)
        length = np.linalg.norm(change[self._measured], axis=0)
        length[length == 0] = np.inf  # a load that is solved already
        self._known.append((change / length, cause / length))

    def _without_known(self, correction: np.ndarray, step: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What is left of a correction after all known changes are taken off, and the step less their causes."""
        for change, cause in self._known:
            share = np.einsum("ul,ul->l", change[self._measured], correction[self._measured])
            correction = correction - share * change
            step = step - share * cause
        return correction, step
