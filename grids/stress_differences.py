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
from grids.polynomials import EdgeRows, Equations, from_curvatures, from_values, second_derivatives, solved
from grids.splines import HESSIAN, cell_basis, gauss_square
from grids.system import Solution

_APART = 8.0  # the parts of a body are moved this far apart in y, so that no fit sees two of them
_BATCH = 48


class Fit(NamedTuple):
    radius: float  # in cells
    degree: int
    edge_weight: float
    ridge: float  # on the highest terms, against the noise in the samples
    moment_weight: float  # of M_nn against that of a slope


FITS = {
    2: Fit(7, 7, 10, 1e-3, 0.3),
    3: Fit(4, 8, 1, 1e-8, 1),
    4: Fit(4, 10, 2, 1e-8, 1),
    5: Fit(3.5, 10, 8, 1e-9, 0.5),
}


class EdgeSamples(NamedTuple):
    """Points on all the edges. φ and ∂φ/∂n (point, column) are known where their `length` (2, point) is not zero.

    Where `poisson` is a number, `slope` holds M_nn for a stiffness of 1 instead.
    """

    cell: np.ndarray
    position: np.ndarray
    tangent: np.ndarray
    length: np.ndarray
    value: np.ndarray
    slope: np.ndarray
    poisson: np.ndarray

    def combined(self, factors: np.ndarray) -> EdgeSamples:
        """The samples under sums of the loads, with `factors` (load, sum)."""
        return self._replace(value=self.value @ factors, slope=self.slope @ factors)


def edge_samples(
    term: EdgeTerm, solution: Solution, moments: tuple[np.ndarray, np.ndarray] | None = None
) -> EdgeSamples:
    """The values that the edge term holds, at one or two points of each piece.

    `moments` marks the curves on which M_nn vanishes, and gives that of the modes: (group, point, mode).
    """
    trace = term.trace
    points = term.trace.points
    count = points.t.shape[1]
    degree = trace.space.degree
    chosen = [count // 2] if degree == 2 else [count // 4, count - 1 - count // 4]
    offsets = term.offsets.reshape(len(points.t), count, 3, -1)[:, chosen, :2] @ solution.amplitudes
    if trace.space.extra:
        offsets += trace.values[:, chosen, :2, -3:] @ solution.ordinates[trace.unknowns[:, None, -3:]]
    known = points.form.held[points.curve, :2].T
    poisson = np.full(len(offsets), np.nan)
    if moments is not None and (free := moments[0][points.curve]).any():
        offsets[free, :, 1] = (
            moments[1][free][:, chosen] @ solution.amplitudes / points.stiffness[free][:, chosen, None]
        )
        known[1, free] = 1
        poisson[free] = points.form.law.poisson[points.part[free, 0]]
    value, slope = -offsets.reshape(-1, 2, offsets.shape[-1]).transpose(1, 0, 2)
    position = points.position[:, chosen].ravel()
    tangent = points.tangent[:, chosen].ravel()
    cell, length, poisson = (x.repeat(len(chosen), axis=-1) for x in (points.cell, points.ds.sum(1) * known, poisson))
    return EdgeSamples(cell, position, tangent, length, value, slope, poisson)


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
        across = self.position.real[box] - centre.real[:, None]
        up = self.position.imag[box] - centre.imag[:, None]
        across *= across
        across += np.square(up, out=up)
        row, sample = np.divmod(np.flatnonzero(across < radius[:, None] ** 2), max(len(box), 1))
        kept = self.width[box[sample]] > width[row] / 5  # far finer cells add many rows and little weight
        count = np.bincount(row[kept], minlength=len(centre))
        used = np.arange(max(count.max(), 1)) < count[:, None]
        chosen = np.zeros(used.shape, np.intp)
        chosen[used] = box[sample[kept]]
        return self.source[chosen], np.where(used, self.position[chosen] - centre[:, None], radius[:, None])


@dataclass(eq=False)
class Recovery:
    """`clear` gives the largest radius of a fit from its centre and its cell. `source` is Δ²φ: (cell, column)."""

    space: Space
    ordinates: np.ndarray
    edges: EdgeSamples
    clear: Callable[[np.ndarray, np.ndarray], np.ndarray]
    source: np.ndarray | None = None

    def __post_init__(self) -> None:
        terms = np.zeros((0, 2 * FITS[self.space.degree].degree, self.ordinates.shape[1]), complex)
        self._known = np.full(len(self.space.cells), -1), np.zeros(0), terms

    def _fitted(self, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each cell's place among the fits made so far, which include the wanted ones; their radii; and their terms."""
        slot, radii, terms = self._known
        if len(new := wanted[slot[wanted] < 0]):
            if len(new) > _BATCH:  # neighbours go into one batch, which then looks at few samples
                new = new[np.argsort(self.space.cells.key[new] & ~(7 << 25 | 7), kind="stable")]
            batches = [self._fit(batch) for batch in np.array_split(new, -(-len(new) // _BATCH))]
            slot = slot.copy()  # another thread may be reading it
            slot[new] = len(radii) + np.arange(len(new))
            radii, terms = (np.concatenate(arrays) for arrays in zip((radii, terms), *batches, strict=True))
            self._known = slot, radii, terms
        return slot, radii, terms

    def hessian(self, cell: np.ndarray, points: np.ndarray) -> np.ndarray:
        """φ_xx, φ_yy and φ_xy at points in the given cells: (3, point, column)."""
        slot, radii, terms = self._fitted(distinct(cell))
        fit = slot[cell]
        hessian = np.empty((3, len(cell), self.ordinates.shape[1]))
        served = radii[fit] >= 2 * self.space.cells.width[cell]
        if not served.all():
            hessian[:, ~served] = self.space.derivatives(self.ordinates, cell[~served], points[~served], HESSIAN)
        cell, fit, offset = cell[served], fit[served], points[served] - self._centres[cell[served]]
        laplacian, deviator = second_derivatives(terms[fit], offset / radii[fit])
        laplacian = laplacian / radii[fit, None] ** 2
        deviator = deviator / radii[fit, None] ** 2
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
        """The samples inside, the weight of each, and there φ, or for degree 2 its Laplacian and its deviator.

        The 13-point φ is off by a little that changes with the width of the cells, but its second differences are not.
        """
        cells = self.space.cells
        degree = self.space.degree
        solid = np.flatnonzero(cells.share > 0.3)
        local = gauss_square(1 if degree == 2 else 2)[0]
        width = cells.width[solid]
        ordinates = self.ordinates[self.space.of_cell[solid].T]
        position = ((cells.corner + 1j * _APART * cells.part)[solid] + width * local[:, None]).ravel()
        if degree == 2:
            xx, yy, xy = np.tensordot(cell_basis(2, local, HESSIAN)[:, 0], ordinates, 1) / width[:, None] ** 2
            return _Cloud.of(position, width), width * cells.share[solid] ** 2.5, np.array([xx + yy, xx - yy - 2j * xy])
        values = np.tensordot(cell_basis(degree, local, ((0, 0),))[0], ordinates, 1)
        width = np.tile(width, len(local))
        return _Cloud.of(position, width), width, values.reshape(len(width), -1)

    @cached_property
    def _outer(self) -> tuple[_Cloud, np.ndarray]:
        cells = self.space.cells
        edges = self.edges
        width = cells.width[edges.cell]
        weight = np.sqrt(edges.length * width) * FITS[self.space.degree].edge_weight
        return _Cloud.of(edges.position + 1j * _APART * cells.part[edges.cell], width), weight

    def _fit(self, cell: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The radius R, and the terms of a polynomial in r, the offset over R."""
        cells = self.space.cells
        fit = FITS[self.space.degree]
        edges = self.edges
        width = cells.width[cell]
        centre = self._centres[cell] + 1j * _APART * cells.part[cell]
        cloud, inner_weight, inner = self._inner
        rim, edge_weight = self._outer
        radius = np.clip(self.clear(self._centres[cell], cell), width, fit.radius * width)
        on_edge, edge_offset = rim.near(centre, radius, width)
        radius = np.clip(_distance_to_gap(edge_offset, edges.tangent[on_edge]), width, radius)
        inside, offset = cloud.near(centre, radius, width)
        r = np.hstack([offset, edge_offset]) / radius[:, None]
        count = offset.shape[1]
        taper = np.maximum(1 - r.real**2 - r.imag**2, 0) / width[:, None]
        weight = np.hstack([inner_weight[inside], edge_weight[0, on_edge]]) * taper
        slope_weight = edge_weight[1, on_edge] * taper[:, count:] * width[:, None]
        rows, slopes = self._edge_rows(cell, radius, on_edge, edge_offset, slope_weight)
        source = None if self.source is None else self.source[cell, None] * radius[:, None, None] ** 4

        def on_values(r: np.ndarray, weight: np.ndarray, values: np.ndarray) -> Equations:
            values = values - values[:, :1] - (0 if source is None else source * (abs(r) ** 4 / 64)[..., None])
            return from_values(r, weight, rows, np.hstack([values * weight[..., None], slopes]), fit.degree)

        if self.space.degree > 2:
            equations = on_values(r, weight, np.hstack([inner[inside], edges.value[on_edge]]))
            return radius, solved(equations, fit.ridge * equations[0][:, 0, 0])
        matrix, right = on_values(r[:, count:], weight[:, count:], edges.value[on_edge])
        r = r[:, :count]
        weight = weight[:, :count] * (width / radius)[:, None] ** 2
        laplacian, deviator = inner[:, inside] * radius[:, None, None] ** 2
        if source is not None:
            laplacian -= source * (abs(r) ** 2 / 4)[..., None]
            deviator -= source * (r.conj() ** 2 / 8)[..., None]
        more = from_curvatures(r, weight, laplacian.real, deviator, fit.degree)
        return radius, solved((matrix + more[0], right + more[1]), fit.ridge * (weight**2).sum(1))

    def _edge_rows(
        self, cell: np.ndarray, radius: np.ndarray, on_edge: np.ndarray, offset: np.ndarray, weight: np.ndarray
    ) -> tuple[EdgeRows, np.ndarray]:
        """The condition on the slope, or else on M_nn, and its weighted data."""
        edges = self.edges
        data = edges.slope[on_edge]
        normal = -1j * edges.tangent[on_edge]
        poisson = edges.poisson[on_edge]
        if self.source is not None:
            data = data - self.source[cell, None] * (abs(offset) ** 2 * (offset * normal.conj()).real / 16)[..., None]
        rows = EdgeRows(normal * (weight / radius[:, None]))
        if (bent := ~np.isnan(poisson)).any():
            width = self.space.cells.width[cell, None]
            weight = np.where(bent, FITS[self.space.degree].moment_weight * width * weight, weight)
            share = bent * weight / radius[:, None] ** 2
            poisson = np.where(bent, poisson, 0)
            rows = EdgeRows(rows.normal * ~bent, share * (1 + poisson) / 2, share * (1 - poisson) * normal**2)
        return rows, data * weight[..., None]


def _distance_to_gap(offset: np.ndarray, tangent: np.ndarray) -> np.ndarray:
    """To the nearest edge that lies across a slot or a notch. What is beyond it belongs to another stress field."""
    distance = abs(offset)
    nearest = np.take_along_axis(tangent, distance.argmin(1)[:, None], 1)
    across = ((offset * tangent.conj()).imag > 0.2 * distance) & ((tangent * nearest.conj()).real < -0.3)
    return np.where(across, distance, np.inf).min(1)
