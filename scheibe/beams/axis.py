"""The axis of a beam: where its spans end, and which of those ends are held."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheibe.beams.spans import stiffening_of
from scheibe.beams.supports import fixity_of
from scheibe.core.errors import InputError, located

if TYPE_CHECKING:
    from scheibe.beams.model import Beam

SNAP = 1e-6  # of the beam's length: how far a support may miss a span's end, or any point the beam's


class Axis:
    """Refuses a support that is not alone at the end of a span."""

    def __init__(self, model: Beam) -> None:
        self.model = model
        self.held: dict[int, str] = {}  # the name of the support at each span end that has one
        self.clamped: set[str] = set()  # the supports that hold the rotation
        sums = np.cumsum([0.0, *(span.length for span in model.spans)])
        # The x of the span ends. Where there is a support its own x counts, so that the user's number finds it.
        self.ends = sums.copy()
        for name, support in model.supports.items():
            with located("supports", name, "at"):
                index = self._vacant_end(sums, support.at)
            self.held[index] = name
            self.ends[index] = support.at
            if fixity_of(support).rotation:
                self.clamped.add(name)

    def _vacant_end(self, sums: np.ndarray, x: float) -> int:
        index = int(np.abs(sums - x).argmin())
        if abs(sums[index] - x) > SNAP * sums[-1]:
            raise InputError(
                f"{x:.10g} is not the end of a span; the nearest is at {sums[index]:.10g}. "
                "Move the support there, or change the spans."
            )
        if index in self.held:
            raise InputError(f"the support '{self.held[index]}' is there already. Remove one of the two.")
        return index

    def stiffening(self, index: int, x: np.ndarray) -> np.ndarray:
        """The inertia at `x` in a span, over that of its plain part."""
        start, end = self.ends[index : index + 2]
        span = self.model.spans[index]
        return stiffening_of(span, (x - start) / (end - start) * span.length)


def check_on_beam(model: Beam, x: float) -> None:
    if not -SNAP <= x / model.length <= 1 + SNAP:
        raise InputError(f"{x:.10g} is not on the beam. Give an x from 0 to {model.length:.10g}.")
