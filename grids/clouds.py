"""Finding the samples near the centres of many fits at once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from scipy.spatial import KDTree

# All three were found by trial on the validation cases.
_MOST_FINER = 5  # samples from cells that are finer by this factor add many rows and little weight
_FACING = 0.2  # the least sine of the angle under which an edge is seen from outside its material
_OPPOSED = -0.3  # the largest cosine between its tangent and that of the nearest edge

# Both found by timing.
_WORTH_A_TREE = 8000  # samples
_LEAF = 64


class Near(NamedTuple):
    """For each centre, its samples and their offsets: (centre, sample). Rows are padded with offsets of one radius."""

    sample: np.ndarray
    offset: np.ndarray


@dataclass(frozen=True, eq=False)
class Cloud:
    """Samples, sorted by height, with the width of each one's cell and its number before sorting."""

    position: np.ndarray
    width: np.ndarray
    number: np.ndarray

    @classmethod
    def of(cls, position: np.ndarray, width: np.ndarray) -> Cloud:
        order = np.argsort(position.imag)
        return cls(position[order], width[order], order)

    def near(self, centre: np.ndarray, radius: np.ndarray, width: np.ndarray) -> Near:
        """The samples within the radius of each centre, whose cell has this width."""
        search = self._by_tree if len(self.position) > _WORTH_A_TREE else self._by_table
        row, sample = search(centre, radius)
        kept = self.width[sample] > width[row] / _MOST_FINER
        count = np.bincount(row[kept], minlength=len(centre))
        used = np.arange(max(count.max(), 1)) < count[:, None]
        chosen = np.zeros(used.shape, np.intp)
        chosen[used] = sample[kept]
        offset = self.position[chosen] - centre[:, None]
        return Near(self.number[chosen], np.where(used, offset, radius[:, None]))

    @cached_property
    def _tree(self) -> KDTree:
        from scipy.spatial import KDTree  # slow to import, and small bodies do without

        points = np.column_stack([self.position.real, self.position.imag])
        return KDTree(points, _LEAF, compact_nodes=False, balanced_tree=False)

    def _by_tree(self, centre: np.ndarray, radius: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The pairs of a centre and a sample within its radius."""
        found = self._tree.query_ball_point(np.column_stack([centre.real, centre.imag]), radius, return_sorted=True)
        row = np.repeat(np.arange(len(found)), [len(samples) for samples in found])
        return row, np.concatenate(found).astype(np.intp)

    def _by_table(self, centre: np.ndarray, radius: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The same, from all distances."""
        box = self._in_box(centre, radius)
        # These are the largest arrays of a fit, so they are worked on in place.
        squared = self.position.real[box] - centre.real[:, None]
        up = self.position.imag[box] - centre.imag[:, None]
        squared *= squared
        squared += np.square(up, out=up)
        within = np.flatnonzero(squared < radius[:, None] ** 2)
        row, place = np.divmod(within, max(len(box), 1))
        return row, box[place]

    def _in_box(self, centre: np.ndarray, radius: np.ndarray) -> np.ndarray:
        """The samples in the box round all these circles."""
        bottom = (centre.imag - radius).min()
        top = (centre.imag + radius).max()
        left = (centre.real - radius).min()
        right = (centre.real + radius).max()
        low, high = self.position.imag.searchsorted([bottom, top])
        x = self.position.real[low:high]
        return low + np.flatnonzero((x >= left) & (x <= right))


def distance_to_gap(offset: np.ndarray, tangent: np.ndarray) -> np.ndarray:
    """To the nearest edge that lies across a slot or a notch. What is beyond it belongs to another stress field.

    The offsets and tangents of the edge samples are (centre, sample).
    """
    distance = abs(offset)
    nearest = np.take_along_axis(tangent, distance.argmin(1)[:, None], 1)
    seen_from_outside = (offset * tangent.conj()).imag > _FACING * distance
    opposed = (tangent * nearest.conj()).real < _OPPOSED
    return np.where(seen_from_outside & opposed, distance, np.inf).min(1)
