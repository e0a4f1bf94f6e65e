"""Second derivatives by higher-order differences.

Round each cell, a biharmonic polynomial is fitted to φ on the cells nearby and to the given values on the edges nearby.
Its derivatives are several times closer than the plain ones of the splines, most of all at an edge.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from grids.edges import EdgeTerm
from grids.lattice import distinct
from grids.nested import Space
from grids.splines import HESSIAN, cell_basis, gauss_square, powers
from grids.system import Solution

_APART = 8.0  # the parts of a body are moved this far apart in y, so that no fit sees two of them
_BATCH = 48


class Fit(NamedTuple):
    radius: float  # in cells
    degree: int
    samples: int  # along each side of a cell
    edge_weight: float
    ridge: float  # on the highest terms, against the noise in the samples


FITS = {2: Fit(8, 8, 1, 0.3, 1e-5), 3: Fit(4, 8, 2, 1, 1e-8), 4: Fit(4, 10, 2, 2, 1e-8), 5: Fit(4.5, 10, 2, 2, 1e-8)}


class EdgeSamples(NamedTuple):
    """Points on all the edges. φ and ∂φ/∂n (point, column) are known where their `length` (2, point) is not zero."""

    cell: np.ndarray
    position: np.ndarray
    tangent: np.ndarray
    length: np.ndarray
    value: np.ndarray
    slope: np.ndarray


def edge_samples(term: EdgeTerm, solution: Solution) -> EdgeSamples:
    """The values that the edge term holds, at one or two points of each piece."""
    trace, points = term.trace, term.trace.points
    count, degree = points.t.shape[1], trace.space.degree
    chosen = [count // 2] if degree == 2 else [count // 4, count - 1 - count // 4]
    offsets = term.offsets.reshape(len(points.t), count, 3, -1)[:, chosen, :2] @ solution.amplitudes
    if trace.space.extra:
        offsets += trace.values[:, chosen, :2, -3:] @ solution.ordinates[trace.unknowns[:, None, -3:]]
    held = -offsets.reshape(-1, 2, offsets.shape[-1])
    length = points.ds.sum(1) * points.form.held[points.curve, :2].T
    position, tangent = points.position[:, chosen].ravel(), points.tangent[:, chosen].ravel()
    return EdgeSamples(
        points.cell.repeat(len(chosen)), position, tangent, length.repeat(len(chosen), axis=1), held[:, 0], held[:, 1]
    )


class _Cloud(NamedTuple):
    """Samples, sorted by height."""

    position: np.ndarray
    width: np.ndarray
    source: np.ndarray

    @classmethod
    def of(cls, position: np.ndarray, width: np.ndarray) -> _Cloud:
        order = np.argsort(position.imag)
        return cls(position[order], width[order], order)

    def near(self, centre: np.ndarray, radius: np.ndarray, width: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each centre, the samples within its radius and their offsets, padded with offsets of one radius."""
        low, high = self.position.imag.searchsorted([(centre.imag - radius).min(), (centre.imag + radius).max()])
        x = self.position.real[low:high]
        box = low + np.flatnonzero((x >= (centre.real - radius).min()) & (x <= (centre.real + radius).max()))
        points = self.position[box]
        inside = (points.real - centre.real[:, None]) ** 2 + (points.imag - centre.imag[:, None]) ** 2 < radius[
            :, None
        ] ** 2
        inside &= self.width[box] > width[:, None] / 5  # far finer cells add many rows and little weight
        count = np.count_nonzero(inside, axis=1)
        used = np.arange(max(count.max(), 1)) < count[:, None]
        chosen = np.zeros(used.shape, np.intp)
        chosen[used] = box[np.nonzero(inside)[1]]
        return self.source[chosen], np.where(used, self.position[chosen] - centre[:, None], radius[:, None])


@dataclass(frozen=True, eq=False)
class Recovery:
    """`clear` gives the largest radius of a fit from its centre and its cell. `source` is Δ²φ: (cell, column)."""

    space: Space
    ordinates: np.ndarray
    edges: EdgeSamples
    clear: Callable[[np.ndarray, np.ndarray], np.ndarray]
    source: np.ndarray | None = None

    def hessian(self, cell: np.ndarray, points: np.ndarray) -> np.ndarray:
        """φ_xx, φ_yy and φ_xy at points in the given cells: (3, point, column)."""
        hessian = self.space.derivatives(self.ordinates, cell, points, HESSIAN)
        wanted = distinct(cell)
        if not len(wanted):
            return hessian
        if len(wanted) > _BATCH:  # neighbours go into one batch, which then looks at few samples
            tiles = self.space.cells.key[wanted] & ~(7 << 25 | 7)
            wanted = wanted[np.argsort(tiles, kind="stable")]
        batches = [self._fit(wanted[start : start + _BATCH]) for start in range(0, len(wanted), _BATCH)]
        radius, analytic, mixed = (np.concatenate(arrays) for arrays in zip(*batches, strict=True))
        fit = np.full(len(self.space.cells), -1)
        fit[wanted] = np.where(radius >= 2 * self.space.cells.width[wanted], np.arange(len(wanted)), -1)
        served = np.flatnonzero(fit[cell] >= 0)
        cell, fit, offset = cell[served], fit[cell[served]], points[served] - self._centres[cell[served]]
        laplacian, deviator = _second_derivatives(analytic, mixed, fit, offset / radius[fit])
        laplacian, deviator = laplacian / radius[fit, None] ** 2, deviator / radius[fit, None] ** 2
        if self.source is not None:
            laplacian += self.source[cell] * (abs(offset) ** 2 / 4)[:, None]
            deviator += self.source[cell] * (offset.conj() ** 2 / 8)[:, None]
        hessian[:, served] = np.array([laplacian + deviator.real, laplacian - deviator.real, -deviator.imag]) / 2
        return hessian

    @cached_property
    def _centres(self) -> np.ndarray:
        """A cut cell is fitted round a point of its edge, which is sure to touch the material."""
        centres = self.space.cells.centre.copy()
        centres[self.edges.cell] = self.edges.position
        return centres

    @cached_property
    def _inner(self) -> tuple[_Cloud, np.ndarray, np.ndarray]:
        """The samples inside, the width of each one's cell, and φ there."""
        cells, degree = self.space.cells, self.space.degree
        solid, local = np.flatnonzero(cells.share > 0.3), gauss_square(FITS[degree].samples)[0]
        position = (cells.corner + 1j * _APART * cells.part)[solid] + cells.width[solid] * local[:, None]
        values = np.tensordot(cell_basis(degree, local, ((0, 0),))[0], self.ordinates[self.space.of_cell[solid].T], 1)
        width = np.tile(cells.width[solid], len(local))
        return _Cloud.of(position.ravel(), width), width, values.reshape(len(width), -1)

    @cached_property
    def _outer(self) -> tuple[_Cloud, np.ndarray]:
        cells, edges = self.space.cells, self.edges
        width = cells.width[edges.cell]
        weight = np.sqrt(edges.length * width) * FITS[self.space.degree].edge_weight
        return _Cloud.of(edges.position + 1j * _APART * cells.part[edges.cell], width), weight

    def _fit(self, cell: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The radius R, and the a and b of φ = Re Σ (a_m r^m + b_m conj(r) r^m), where r is the offset over R."""
        cells, fit, edges = self.space.cells, FITS[self.space.degree], self.edges
        width, centre = cells.width[cell], self._centres[cell] + 1j * _APART * cells.part[cell]
        (cloud, inner_weight, inner_value), (rim, edge_weight) = self._inner, self._outer
        radius = np.clip(self.clear(self._centres[cell], cell), width, fit.radius * width)
        on_edge, edge_offset = rim.near(centre, radius, width)
        tangent = edges.tangent[on_edge]
        radius = np.clip(_distance_to_gap(edge_offset, tangent), width, radius)
        inside, offset = cloud.near(centre, radius, width)

        r = np.concatenate([offset, edge_offset], axis=1) / radius[:, None]
        taper = np.maximum(1 - r.real**2 - r.imag**2, 0) / width[:, None]
        weight = np.concatenate([inner_weight[inside], *edge_weight[:, on_edge]], axis=1)
        weight *= np.concatenate([taper, taper[:, offset.shape[1] :]], axis=1)
        values = np.concatenate([inner_value[inside], edges.value[on_edge]], axis=1) - inner_value[inside[:, :1]]
        slopes, normal = edges.slope[on_edge], -1j * tangent
        if self.source is not None:
            squared, source = (abs(r) * radius[:, None]) ** 2, self.source[cell, None]
            values = values - source * (squared**2 / 64)[..., None]
            slopes = (
                slopes - source * (squared[:, offset.shape[1] :] * (edge_offset * normal.conj()).real / 16)[..., None]
            )
        data = np.concatenate([values, slopes * width[:, None, None]], axis=1)
        data *= weight[..., None]
        design = _design(r, weight, normal * (width / radius)[:, None], fit.degree)
        return radius, *_least_squares(design, data, fit)


def _distance_to_gap(offset: np.ndarray, tangent: np.ndarray) -> np.ndarray:
    """To the nearest edge that lies across a slot or a notch. What is beyond it belongs to another stress field."""
    distance = abs(offset)
    nearest = np.take_along_axis(tangent, distance.argmin(1)[:, None], 1)
    across = ((offset * tangent.conj()).imag > 0.2 * distance) & ((tangent * nearest.conj()).real < -0.3)
    return np.where(across, distance, np.inf).min(1)


def _design(r: np.ndarray, weight: np.ndarray, normal: np.ndarray, degree: int) -> np.ndarray:
    """The weighted polynomials at all points, then their normal slopes at the last ones: (fit, polynomial, row)."""
    count, first_edge = r.shape[1], r.shape[1] - normal.shape[1]
    table = np.empty((2 * degree, len(r), count + normal.shape[1]), complex)
    values, slopes = table[..., :count], table[..., count:]
    values[0], slopes[0] = weight[:, :count], 0
    for exponent in range(degree):
        np.multiply(values[exponent], r, out=values[exponent + 1])
    np.multiply(values[1:degree], r.conj(), out=values[degree + 1 :])
    on_edge = powers(r[:, first_edge:], degree) * weight[:, count:]
    slopes[1 : degree + 1] = np.arange(1, degree + 1)[:, None, None] * normal * on_edge
    slopes[degree + 1 :] = slopes[1:degree] * r[:, first_edge:].conj() + on_edge[1:] * normal.conj()
    return np.concatenate([table.real, table.imag[1 : degree + 1], table.imag[degree + 2 :]]).transpose(1, 0, 2)


def _least_squares(design: np.ndarray, data: np.ndarray, fit: Fit) -> tuple[np.ndarray, np.ndarray]:
    normal_matrix, degree = design @ design.transpose(0, 2, 1), fit.degree
    order = np.r_[0 : degree + 1, 2 : degree + 1, 1 : degree + 1, 3 : degree + 1]
    # Where the samples are too few for the highest terms, this ridge lets them go.
    ridge = np.where(order > 2, fit.ridge * 10.0 ** (order - degree), 1e-18)
    diagonal = np.arange(len(order))
    normal_matrix[:, diagonal, diagonal] += ridge * normal_matrix[:, :1, 0] + 1e-30
    found = np.linalg.solve(normal_matrix, design @ data)
    analytic, mixed = found[:, : degree + 1] + 0j, found[:, degree + 1 : 2 * degree] + 0j
    analytic[:, 1:] -= 1j * found[:, 2 * degree : 3 * degree]
    mixed[:, 1:] -= 1j * found[:, 3 * degree :]
    return analytic, mixed


def _second_derivatives(
    analytic: np.ndarray, mixed: np.ndarray, fit: np.ndarray, r: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Δφ and φ_xx - φ_yy - 2i φ_xy of each point's polynomial. `mixed` starts at m = 1."""
    degree = analytic.shape[1] - 1
    power, m = powers(r, degree - 1).T, np.arange(1, degree + 1)
    laplacian = 4 * np.einsum("pm,pmc->pc", power * m[:-1], mixed[fit]).real
    curved = power * (m * (m - 1))[1:]
    from_mixed = np.einsum("pm,pmc->pc", curved[:, :-1], mixed[fit, 1:])
    return laplacian, 2 * (np.einsum("pm,pmc->pc", curved, analytic[fit, 2:]) + r.conj()[:, None] * from_mixed)
