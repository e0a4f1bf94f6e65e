"""Finding the samples near the centres of many fits at once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.lattice import counted

# All three were found by trial on the validation cases.
_MOST_FINER = 5  # samples from cells that are finer by this factor add many rows and little weight
_FACING = 0.2  # the least sine of the angle under which an edge is seen from outside its material
_OPPOSED = -0.3  # the largest cosine between its tangent and that of the nearest edge

_STRIP = 2  # its height, in cells of the typical width; found by timing
_STRIP_LENGTH = 4  # more than the width of any body and of any circle in it
_ROUNDING = 1e-9  # of a place in the order


class Near(NamedTuple):
    """For each centre, its samples and their offsets: (centre, sample). Rows are padded with offsets of one radius."""

    sample: np.ndarray
    offset: np.ndarray


class Found(NamedTuple):
    """The same without padding: centre by centre, with the `counts` of their samples."""

    sample: np.ndarray
    offset: np.ndarray
    counts: np.ndarray

    def padded(self, centres: np.ndarray, radius: np.ndarray) -> Near:
        """For the centres with these numbers and radii."""
        count = self.counts[centres, None]
        if not count.any():
            return Near(np.zeros(count.shape, np.intp), radius[:, None] + 0j)
        first = (self.counts.cumsum() - self.counts)[centres, None]
        step = np.arange(count.max())
        used = step < count
        place = (first + step) * used
        return Near(self.sample.take(place), np.where(used, self.offset.take(place), radius[:, None]))


class Cloud(NamedTuple):
    """Samples, with the width of each one's cell and its number before sorting.

    They are sorted into level strips of one `height`, and along each. `place` is the distance along all those strips.
    A k-d tree would serve too, but importing one takes longer than most solves.
    """

    position: np.ndarray
    width: np.ndarray
    number: np.ndarray
    place: np.ndarray
    height: float

    @classmethod
    def of(cls, position: np.ndarray, width: np.ndarray) -> Cloud:
        height = _STRIP * float(np.median(width)) if len(width) else 1.0
        place = np.floor(position.imag / height) * _STRIP_LENGTH + position.real
        order = np.argsort(place)
        return cls(position[order], width[order], order, place[order], height)

    def _candidates(self, centre: np.ndarray, radius: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The pairs of a centre and a sorted sample in the strips that its circle meets, centre by centre."""
        lowest = np.floor((centre.imag - radius) / self.height)
        highest = np.floor((centre.imag + radius) / self.height)
        row, up = counted((highest - lowest + 1).astype(int))
        middle = (lowest[row] + up) * _STRIP_LENGTH + centre.real[row]
        reach = np.minimum(radius[row] + _ROUNDING, _STRIP_LENGTH / 2)
        first, end = self.place.searchsorted([middle - reach, middle + reach])
        count = end - first
        shift = first - (count.cumsum() - count)
        return row.repeat(count), shift.repeat(count) + np.arange(count.sum())

    def within(self, centre: np.ndarray, radius: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The pairs of a centre and a sorted sample within its radius, centre by centre."""
        row, sample = self._candidates(centre, radius)
        offset = self.position[sample] - centre[row]
        inside = offset.real**2 + offset.imag**2 < radius[row] ** 2
        return row[inside], sample[inside]

    def near(self, centre: np.ndarray, radius: np.ndarray, width: np.ndarray) -> Found:
        """The samples within the radius of each centre, whose cell has this width."""
        row, sample = self._candidates(centre, radius)
        offset = self.position[sample] - centre[row]
        inside = offset.real**2 + offset.imag**2 < (radius**2)[row]
        wide_enough = self.width[sample] > (width / _MOST_FINER)[row]
        kept = np.flatnonzero(inside & wide_enough)
        count = np.bincount(row[kept], minlength=len(centre))
        return Found(self.number[sample[kept]], offset[kept], count)


def distance_to_gap(offset: np.ndarray, tangent: np.ndarray) -> np.ndarray:
    """To the nearest edge that lies across a slot or a notch. What is beyond it belongs to another stress field.

    The offsets and tangents of the edge samples are (centre, sample).
    """
    distance = abs(offset)
    nearest = np.take_along_axis(tangent, distance.argmin(1)[:, None], 1)
    seen_from_outside = (offset * tangent.conj()).imag > _FACING * distance
    opposed = (tangent * nearest.conj()).real < _OPPOSED
    return np.where(seen_from_outside & opposed, distance, np.inf).min(1)
