"""The points at which a design sums its demands along a straight cut."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from scheibe.geometry.curves import TOUCH

_GAP = 10 * TOUCH  # two stretches that lie farther apart are separate pieces of material


class Cut(NamedTuple):
    """The solver's points, each with the length that it stands for in the model's units, and its piece of material."""

    part: np.ndarray
    points: np.ndarray
    length: np.ndarray
    piece: np.ndarray


def cuts_along(stretches: Iterable[tuple[int, complex, complex]], size: float, steps: int) -> list[Cut]:
    """One for each piece of material. The points crowd towards the edges, where the stress may be singular."""
    nodes = (1 - np.cos(np.linspace(0, np.pi, 2 * steps + 1))) / 2  # ends and middles of the steps, in turn
    middles = nodes[1::2]
    shares = np.diff(nodes[::2])
    pieces: list[list[Cut]] = []
    last_end = complex(np.inf)
    for part, start, end in stretches:
        if abs(start - last_end) > _GAP:
            pieces.append([])
        points = start + (end - start) * middles
        lengths = abs(end - start) * size * shares
        pieces[-1].append(Cut(np.full(steps, part), points, lengths, np.full(steps, len(pieces))))
        last_end = end
    return [joined(piece) for piece in pieces]


def joined(cuts: Sequence[Cut]) -> Cut:
    by_field = zip(*cuts, strict=True)
    return Cut(*[np.concatenate(arrays) for arrays in by_field])
