"""What a file of any format holds, and what it leaves in doubt about the body that is chosen from it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import shapely

from scheibe.files.drawings.edges import Edge

# Of the body's size. A survey's scatter stays below it, and a slope this small foreshortens by 1e-5.
LEVEL = 5e-3


class Piece(NamedTuple):
    """Edges that were drawn together, and their least and greatest z."""

    edges: list[Edge]
    low: float = 0.0
    high: float = 0.0


class Obstacle(NamedTuple):
    """Something that cannot be read as it is shown. The drawing is refused if it may be part of the body."""

    message: str
    region: shapely.Geometry


class Contents(NamedTuple):
    pieces: list[Piece]
    unit: str | None = None  # in which the drawing was taken to be
    layers: Sequence[str] = ()  # from which the pieces come
    left_out: Sequence[str] = ()  # each with its count
    obstacles: Sequence[Obstacle] = ()
    warnings: Sequence[str] = ()
    titled_unit: str | None = None  # one that a title mentions, which need not be that of the coordinates


def unevenness(pieces: Sequence[Piece], size: float, length: str) -> list[str]:
    """A warning if these pieces do not lie in one level plane."""
    low = min((piece.low for piece in pieces), default=0.0)
    high = max((piece.high for piece in pieces), default=0.0)
    if high - low <= LEVEL * size:
        return []
    return [
        f"Its curves do not lie in one level plane: z runs from {low + 0.0:.4g} to {high + 0.0:.4g} {length}. Seen "
        "from above, a tilted outline is foreshortened, and a ring on another level becomes a hole. Draw the body "
        "alone, flat in the x-y plane."
    ]
