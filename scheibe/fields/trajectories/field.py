"""A tensor field, sampled in a few batches and kept as a quadratic in each cell of a quadtree.

Points are complex numbers, measured from the middle of the body in units of the spacing of the lines. A tensor is its
mean and its deviator (xx - yy)/2 + i xy, whose square root points along the greater principal value.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
import shapely

Tensor = Callable[[np.ndarray], Sequence[np.ndarray]]

NOISE = 1e-3  # of the typical value: below this a field has no direction worth drawing
DEPTH = 4
DEPTH_AT_HOLES = 8
_NODES = (np.array([-1, 0, 1])[:, None] * 1j + np.array([-1, 0, 1])).ravel()
_QUARTERS = np.array([-1 - 1j, 1 - 1j, -1 + 1j, 1 + 1j])
_RIDGE = np.diag([0, 1e-7, 1e-7, 1e-5, 1e-5, 1e-5])  # for slivers, whose samples lie almost on one line

# Found by trial on the validation cases:
_MISFIT = 0.005  # of a cell's deviator: the most by which its quadratic may miss a sample
_BEND = 0.11  # of the same: the most that its terms of second order may add
_FLOOR = 30  # times the noise, added to the deviator for those two limits, so that faint cells are not split
_TYPICAL = 0.9  # the share of the samples that lie below the typical value


def powers(z: np.ndarray) -> np.ndarray:
    x = z.real
    y = z.imag
    return np.stack([np.ones_like(x), x, y, x * x, x * y, y * y], axis=-1)


def as_points(z: np.ndarray) -> np.ndarray:
    return np.stack([z.real, z.imag], axis=-1)


def as_complex(points: np.ndarray) -> np.ndarray:
    return points[..., 0] + 1j * points[..., 1]


class TensorField:
    """The field on a polygon. It is asked only for points of that polygon."""

    def __init__(self, polygon: shapely.Polygon, tensor: Tensor, spacing: float) -> None:
        self.tensor = tensor
        self.spacing = spacing
        self.origin = np.reshape(polygon.bounds, (2, 2)).mean(axis=0)
        self.body = shapely.transform(polygon, lambda points: (points - self.origin) / spacing)
        self.edge = self.body.boundary
        shapely.prepare([self.body, self.edge])
        self.columns, self.rows = (2 * int(half + 1.01) for half in self.body.bounds[2:])
        self.corner = -complex(self.columns, self.rows) / 2
        self.noise = 0.0
        self._grow()

    def local(self, points: np.ndarray) -> np.ndarray:
        return as_complex((points - self.origin) / self.spacing)

    def placed(self, z: np.ndarray) -> np.ndarray:
        return as_points(z) * self.spacing + self.origin

    def holds(self, z: np.ndarray) -> np.ndarray:
        return shapely.intersects_xy(self.body, z.real, z.imag)

    def on_edge(self, z: np.ndarray) -> np.ndarray:
        """The nearest points of the boundary."""
        ways = shapely.shortest_line(self.edge, shapely.points(as_points(z)))
        return as_complex(shapely.get_coordinates(ways)[::2])

    def within(self, z: np.ndarray) -> np.ndarray:
        """The nearest points of the body."""
        moved = z.copy()
        outside = ~self.holds(z)
        moved[outside] = self.on_edge(z[outside])
        return moved

    def exact(self, z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The mean and the deviator, from the field itself."""
        with np.errstate(all="ignore"):
            components = [np.broadcast_to(part, z.size) for part in self.tensor(self.placed(z.ravel()))]
        xx, yy, xy = np.nan_to_num(np.reshape(components, (3, *z.shape)), posinf=0, neginf=0)
        return (xx + yy) / 2, (xx - yy) / 2 + 1j * xy

    def deviator(self, z: np.ndarray) -> np.ndarray:
        """The deviator from the cells; zero outside them and where the field is within the noise."""
        column = np.clip((z - self.corner).real.astype(int), 0, self.columns - 1)
        cell = np.clip((z - self.corner).imag.astype(int), 0, self.rows - 1) * self.columns + column
        while self.children[cell].any():
            first_child = self.children[cell]
            offset = z - self.centres[cell]
            quarter = (offset.real > 0) + 2 * (offset.imag > 0)
            cell = np.where(first_child, first_child + quarter, cell)
        in_cell = (z - self.centres[cell]) / self.halves[cell]
        return (powers(in_cell) * self.terms[cell]).sum(axis=-1)

    def _grow(self) -> None:
        """Fit the cells of one level, split those that fit badly, and go on with their quarters."""
        centres = (self.corner + 0.5 + 0.5j + np.arange(self.columns) + 1j * np.arange(self.rows)[:, None]).ravel()
        holes = shapely.bounds(shapely.get_rings(self.body)[1:]).reshape(-1, 2, 2)
        levels = []
        count = 0
        for depth in range(DEPTH_AT_HOLES + 1):
            half = 0.5 ** (depth + 1)
            terms = np.zeros((len(centres), 6), complex)
            split = np.zeros(len(centres), bool)
            alive = self._touched(centres, half)
            terms[alive], rough = self._fit(centres[alive], half, first=depth == 0)
            split[alive] = (rough & (depth < DEPTH)) | _beside_small_hole(centres[alive], half, holes)
            split &= depth < DEPTH_AT_HOLES
            count += len(centres)
            children = np.where(split, count + 4 * (np.cumsum(split) - 1), 0)
            levels.append((centres, np.full(len(centres), half), terms, children))
            if not split.any():
                break
            centres = (centres[split, None] + _QUARTERS * half / 2).ravel()
        self.centres, self.halves, self.terms, self.children = map(np.concatenate, zip(*levels, strict=True))

    def _touched(self, centres: np.ndarray, half: float) -> np.ndarray:
        touched = self.holds(centres)
        x = centres[~touched].real
        y = centres[~touched].imag
        reach = 1.05 * half
        touched[~touched] = shapely.intersects(self.edge, shapely.box(x - reach, y - reach, x + reach, y + reach))
        return touched

    def _fit(self, centres: np.ndarray, half: float, first: bool) -> tuple[np.ndarray, np.ndarray]:
        """The terms of each cell's quadratic, and whether it is too rough.

        Least squares on nine samples: (BᵀB + ridge) terms = Bᵀ values, with the `powers` B as (cell, 9, 6).
        """
        nodes, index = np.unique((centres[:, None] + half * _NODES).ravel(), return_inverse=True)
        index = index.reshape(-1, 9)
        samples = self.within(nodes)
        mean, deviator = self.exact(samples)
        if first:
            sizes = np.sort(abs(mean) + abs(deviator))
            self.noise = NOISE * float(sizes[int(_TYPICAL * len(sizes))])
        values = deviator[index]
        basis = powers((samples[index] - centres[:, None]) / half)
        across = basis.transpose(0, 2, 1)
        terms = as_complex(np.linalg.solve(across @ basis + _RIDGE, across @ as_points(values)))
        size = abs(values).max(axis=1)
        misfit = abs((basis * terms[:, None]).sum(axis=2) - values).max(axis=1)
        bend = abs((basis[..., 3:] * terms[:, None, 3:]).sum(axis=2)).max(axis=1)
        clear = size > self.noise
        rough = np.maximum(misfit / _MISFIT, bend / _BEND) > size + _FLOOR * self.noise
        return terms * clear[:, None], clear & rough


def _beside_small_hole(centres: np.ndarray, half: float, holes: np.ndarray) -> np.ndarray:
    """Nine samples could miss a hole that is smaller than the cell."""
    beside = np.zeros(len(centres), bool)
    for low, high in holes[np.ptp(holes, axis=1).max(axis=1) < 3 * half]:
        beside |= abs(centres - complex(*(low + high)) / 2) < 3 * half
    return beside
