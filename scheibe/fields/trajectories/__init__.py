"""Trajectories: the two families of lines that follow the principal directions of a symmetric tensor field.

1. `field` keeps the tensor as quadratics in a quadtree.
2. `isotropic` finds the points that have no direction.
3. `placing` chooses where each line starts, and `follow` runs it to its ends.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from scheibe.core.errors import LimitError, located
from scheibe.core.fields import Number
from scheibe.fields.reader import ResultReader
from scheibe.fields.trajectories.field import NOISE, Tensor, TensorField
from scheibe.fields.trajectories.isotropic import isotropic_points
from scheibe.fields.trajectories.placing import place

MOST_LINES_ACROSS = 500

Piece = tuple[int, np.ndarray, np.ndarray]  # the sign, the points and the values of a line


@dataclass(frozen=True, eq=False)
class Trajectories:
    """Shapely lines. `major` follow the greater principal value and `minor` the lesser, each from end to end.

    The same lines, cut where their value changes sign, are in `tension` (on a slab: sagging) and `compression`
    (hogging), or in `unstressed` if it is nil all along. At the `isotropic_points` both principal values are equal.
    """

    major: shapely.MultiLineString
    minor: shapely.MultiLineString
    tension: shapely.MultiLineString
    compression: shapely.MultiLineString
    unstressed: shapely.MultiLineString
    isotropic_points: np.ndarray
    spacing: float

    def __repr__(self) -> str:
        lines = f"{len(self.major.geoms)} major and {len(self.minor.geoms)} minor lines, {self.spacing:.3g} apart"
        return f"<Trajectories: {lines}; {len(self.isotropic_points)} isotropic points>"


# Only figures need the values along the lines, so they are kept beside the public record.
_PIECES: WeakKeyDictionary[Trajectories, list[Piece]] = WeakKeyDictionary()


def signed_pieces(trajectories: Trajectories) -> list[Piece]:
    """The lines in pieces of one sign, with their values as shares of the typical one."""
    return _PIECES[trajectories]


def trace(reader: ResultReader, spacing: float | None = None) -> Trajectories:
    """The trajectories of the result of a wall, slab or shallow shell, about `spacing` apart."""

    def tensor(points: np.ndarray) -> list[np.ndarray]:
        values = reader.rough(points)
        return [values[name] for name in reader.tensor]

    features = reader.features
    singular = reader.body.frame.outward(features.position[features.singular])
    return trace_field(reader.model.polygon, tensor, spacing, singular_points=singular)


def trace_field(
    polygon: shapely.Polygon, tensor: Tensor, spacing: float | None = None, *, singular_points: Any = ()
) -> Trajectories:
    """The trajectories of any field. `tensor` gives the xx, yy and xy components at an (n, 2) array of points."""
    field = TensorField(polygon, tensor, _checked(polygon, spacing))
    singular = field.local(np.reshape(singular_points, (-1, 2)))
    points = isotropic_points(field, singular)
    major, minor = (place(field, family, np.r_[points, singular]) for family in (1, -1))
    pieces = [piece for family, lines in ((1, major), (-1, minor)) for piece in _by_sign(field, family, lines)]

    def gathered(lines: list[np.ndarray]) -> shapely.MultiLineString:
        if not lines:
            return shapely.MultiLineString()
        owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
        return shapely.multilinestrings(shapely.linestrings(field.placed(np.concatenate(lines)), indices=owners))

    def with_sign(wanted: int) -> shapely.MultiLineString:
        return gathered([line for sign, line, _ in pieces if sign == wanted])

    trajectories = Trajectories(
        major=gathered(major),
        minor=gathered(minor),
        tension=with_sign(1),
        compression=with_sign(-1),
        unstressed=with_sign(0),
        isotropic_points=field.placed(points),
        spacing=field.spacing,
    )
    typical = field.noise / NOISE or 1
    _PIECES[trajectories] = [(sign, field.placed(line), values / typical) for sign, line, values in pieces]
    return trajectories


def _checked(polygon: shapely.Polygon, spacing: float | None) -> float:
    left, bottom, right, top = polygon.bounds
    size = max(right - left, top - bottom)
    # About twenty lines across a compact body, and five across the members of a slender one.
    usual = max(min(polygon.area**0.5 / 20, 2 * polygon.area / polygon.length / 5), size / 150)
    if spacing is None:
        return usual
    with located("spacing"):
        spacing = Number(above=0).clean(spacing)
        if spacing < size / MOST_LINES_ACROSS:
            raise LimitError(f"{spacing:g} gives more than {MOST_LINES_ACROSS} lines across. Try about {usual:.2g}.")
    return min(spacing, size)


def _by_sign(field: TensorField, family: int, lines: list[np.ndarray]) -> list[Piece]:
    """The lines in pieces of one sign. Values within the noise take the sign of their neighbours."""
    if not lines:
        return []
    mean, deviator = field.exact(np.concatenate(lines))
    along = np.split(mean + family * abs(deviator), np.cumsum([len(line) for line in lines])[:-1])
    return [piece for line, values in zip(lines, along, strict=True) for piece in _cut(line, values, 4 * field.noise)]


def _cut(line: np.ndarray, values: np.ndarray, noise: float) -> list[Piece]:
    clear = np.flatnonzero(abs(values) > noise)
    if not len(clear):
        return [(0, line, values)]
    signs = np.sign(values[clear]).astype(int)
    both = np.c_[line, values]
    changes = np.flatnonzero(np.diff(signs))
    ends = [(1, both[0])]
    for change in changes:
        after = clear[change] + int(np.argmax(values[clear[change] :] * signs[change] <= 0))
        share = values[after - 1] / (values[after - 1] - values[after])
        ends.append((after, both[after - 1] + share * (both[after] - both[after - 1])))
    ends.append((len(line) - 1, both[-1]))
    pieces = [np.vstack([start, both[i:j], end]) for (i, start), (j, end) in pairwise(ends)]
    return [
        (sign, piece[:, 0], piece[:, 1].real) for sign, piece in zip(signs[np.r_[0, changes + 1]], pieces, strict=True)
    ]
