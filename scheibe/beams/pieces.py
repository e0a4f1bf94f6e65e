"""Functions along a beam that are smooth on each of its pieces, held by their values at Chebyshev points.

An array of values has the axes (piece, point) or (piece, point, column).
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev

POINTS = 24
SAME = 1e-12  # of the whole length: places closer than this differ by rounding only
_SPARE_TERMS = 6  # the last terms of a series must be idle, so that it can be multiplied by a moment
_RESOLVED = 1e-11  # of the largest term: what counts as idle
_MOST_HALVINGS = 14  # ends the halving where rounding keeps those terms up
_UNIT = chebyshev.chebpts2(POINTS)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_UNIT, POINTS - 1))
_INTEGRAL = chebyshev.chebvander(_UNIT, POINTS) @ chebyshev.chebint(_TO_SERIES, lbnd=-1)
_INTEGRAL[0] = 0.0


@dataclass(frozen=True, eq=False)
class Pieces:
    edges: np.ndarray

    def __len__(self) -> int:
        return len(self.edges) - 1

    def part(self, pieces: slice) -> Pieces:
        return Pieces(self.edges[pieces.start : pieces.stop + 1])

    @cached_property
    def x(self) -> np.ndarray:
        return (np.outer(self.edges[:-1], 1 - _UNIT) + np.outer(self.edges[1:], 1 + _UNIT)) / 2

    def edge_at(self, x: float) -> int:
        return int(np.abs(self.edges - x).argmin())

    def integral(self, values: np.ndarray, jumps: np.ndarray | None = None) -> np.ndarray:
        """The running integral from the left end, with a jump at the start of each piece."""
        within = _INTEGRAL @ values * (np.diff(self.edges) / 2)[:, None, None]
        steps = np.zeros_like(within[:, 0]) if jumps is None else jumps.copy()
        steps[1:] += within[:-1, -1]
        return within + np.cumsum(steps, axis=0)[:, None]

    def total(self, values: np.ndarray) -> np.ndarray:
        return np.diff(self.edges) / 2 @ (_INTEGRAL[-1] @ values)

    def evaluate(self, values: np.ndarray, x: np.ndarray, side: str = "right") -> np.ndarray:
        """The values at `x`, by (place, column). At an edge they are those on the given `side` of it."""
        nudge = SAME * (self.edges[-1] - self.edges[0]) * (1 if side == "right" else -1)
        piece = np.clip(np.searchsorted(self.edges, x + nudge) - 1, 0, len(self) - 1)
        unit = np.clip(2 * (x - self.edges[piece]) / np.diff(self.edges)[piece] - 1, -1, 1)
        weights = chebyshev.chebvander(unit, POINTS - 1) @ _TO_SERIES
        answer = np.empty((len(x), values.shape[2]))
        for index in np.unique(piece):
            answer[piece == index] = weights[piece == index] @ values[index]
        return answer

    def peak(self, piece: int, values: np.ndarray) -> tuple[float, float]:
        """The greatest value on a piece, and its place, from the values at its points."""
        series = _TO_SERIES @ values
        series = chebyshev.chebtrim(series, 1e-13 * np.abs(series).max())
        level = chebyshev.chebroots(chebyshev.chebder(series)).real
        unit = np.concatenate([[-1.0, 1.0], level[np.abs(level) < 1]])
        heights = np.concatenate([values[[0, -1]], chebyshev.chebval(unit[2:], series)])
        best = np.argmax(heights >= heights.max() - 1e-13 * np.abs(values).max())  # an end, if it is as good
        start, end = self.edges[piece : piece + 2]
        return float(heights[best]), float((start * (1 - unit[best]) + end * (1 + unit[best])) / 2)


def resolve(function: Callable[[np.ndarray], np.ndarray], start: float, end: float, depth: int = 0) -> list[float]:
    """The right edges of pieces on which a polynomial follows `function`, with room for a cubic factor."""
    series = np.abs(_TO_SERIES @ function(start + (end - start) * (1 + _UNIT) / 2))
    if series[-_SPARE_TERMS:].max() <= _RESOLVED * series.max() or depth == _MOST_HALVINGS:
        return [end]
    middle = (start + end) / 2
    return resolve(function, start, middle, depth + 1) + resolve(function, middle, end, depth + 1)
