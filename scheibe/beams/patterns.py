"""The worst of all combinations and all patterns of live load, found by superposition and not by trying each."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scheibe.beams.division import Division
from scheibe.core.model import load_groups
from scheibe.core.tables import Values

SIDES = (("min", -1), ("max", 1))
NOISE = 1e-12  # of the largest value of a quantity
_HIDDEN = 0.05  # of a curve's range on a piece: its peak cannot hide further above its values at the points


class _Peak(NamedTuple):
    value: float
    place: float
    by: str


def without_noise(values: np.ndarray, scale: np.ndarray | float) -> np.ndarray:
    return np.where(np.abs(values) > NOISE * scale, values, 0.0)


@dataclass(frozen=True, eq=False)
class Choices:
    """The factors on the columns in each combination, and which columns may be left off."""

    division: Division
    factors: Mapping[str, np.ndarray]
    optional: np.ndarray

    def bounds(self, effects: np.ndarray) -> Values:
        """The least and greatest sums of `effects`, which are by (place, column)."""
        answer = {}
        names = list(self.factors)
        for side, sign in SIDES:
            weights = np.array([self._worst(sign * effects, factors) for factors in self.factors.values()])
            sums = (weights * effects).sum(2)
            best = (sign * sums).argmax(0)
            answer[side] = without_noise(sums[best, np.arange(len(best))], np.abs(effects).sum(1))
            answer[f"{side}_by"] = np.array([self._name(names[c], weights[c, i]) for i, c in enumerate(best)])
        return Values(answer)

    def extremes(self, field: np.ndarray) -> Values:
        """The least and greatest of a field in each span, with their places."""
        answer = {}
        scale = np.abs(field).max(axis=(0, 1)) @ np.abs(list(self.factors.values())).max(0)
        for side, sign in SIDES:
            peaks = [self._peak(sign * field[span], span, scale) for span in self.division.spans]
            values, places, names = zip(*peaks, strict=True)
            answer[side] = without_noise(sign * np.array(values), scale)
            answer |= {f"{side}_at": np.array(places), f"{side}_by": np.array(names)}
        return Values(answer)

    def _peak(self, field: np.ndarray, span: slice, scale: float) -> _Peak:
        """Each pattern that is the worst somewhere gives a smooth curve, and the highest of their peaks governs."""
        best = _Peak(-np.inf, 0.0, "")
        field = without_noise(field, np.abs(field).max(axis=(0, 1)))
        for name, factors in self.factors.items():
            for piece, effects in enumerate(field, span.start):
                distinct = {row.tobytes(): row for row in self._worst(effects, factors)}
                for weights in distinct.values():
                    curve = effects @ weights
                    if curve.max() + _HIDDEN * np.ptp(curve) <= best.value:
                        continue
                    value, place = self.division.pieces.peak(piece, curve)
                    if value > best.value + NOISE * scale:
                        best = _Peak(value, place, self._name(name, weights))
        return best

    def _worst(self, effects: np.ndarray, factors: np.ndarray) -> np.ndarray:
        """The factors at each place, without the optional loads that do not raise the value there."""
        return np.where(self.optional & (effects * factors <= 0), 0.0, factors)

    def _name(self, combination: str, weights: np.ndarray) -> str:
        """Such as `ULS; Q on spans 1, 3`."""
        groups = load_groups(self.division.model)
        loaded = dict[str | None, list[int]]()
        for index in np.flatnonzero(self.optional & (self.factors[combination] != 0)):
            group, bay = self.division.columns[index]
            spans = loaded.setdefault(groups[group], [])
            if weights[index]:
                spans.extend(self.division.bays[bay or 0].spans)
        parts = [f"{case} on {_spans(indices)}" for case, indices in loaded.items()]
        return "; ".join(filter(None, [combination, *parts])) or "all loads"


def _spans(indices: list[int]) -> str:
    if not indices:
        return "no span"
    word = "span" if len(indices) == 1 else "spans"
    numbers = ", ".join(str(index + 1) for index in indices)
    return f"{word} {numbers}"
