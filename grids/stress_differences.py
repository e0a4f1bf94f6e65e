"""Second derivatives by higher-order differences.

Round each cell, a biharmonic polynomial is fitted to φ on the cells nearby and to the given values on the edges nearby.
Its derivatives are several times closer than the plain ones of the splines, most of all at an edge.

A fit is by weighted least squares in r, the offset over the fit's radius, and the weights taper as 1 - |r|². Where
Δ²φ = q, the part q |offset|⁴ / 64 is taken out of the data first, and put back afterwards. Arrays are (fit, sample),
and data (fit, sample, load). In an anisotropic part φ is not biharmonic, so there the plain derivatives serve.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import NamedTuple, Protocol

import numpy as np

from grids.clouds import Cloud, Near, distance_to_gap
from grids.edges import EdgeTerm
from grids.lattice import distinct
from grids.nested import Space
from grids.polynomials import EdgeRows, Equations, from_curvatures, from_values, second_derivatives, solved
from grids.splines import HESSIAN, cell_basis, gauss_square
from grids.system import Solution

_APART = 8.0  # the parts of a body are moved this far apart in y, so that no fit sees two of them
_SEARCH = 384  # fits whose samples are found at a time
_BATCH = 48  # fits that are solved at a time
# These three, and the settings below, were found by trial on the validation cases.
_LEAST_RADIUS = 2  # in cells; a smaller fit gives way to the plain derivatives
_LEAST_SHARE = 0.3  # a cell with less material gives no sample
_SHARE_EXPONENT = 2.5  # on 13 points, a cut cell's weight falls with this power of its share


class Fit(NamedTuple):
    radius: float  # in cells
    degree: int
    edge_weight: float
    ridge: float  # on the highest terms, against the noise in the samples
    moment_weight: float  # of M_nn against that of a slope


FITS = {  # by the degree of the splines
    2: Fit(7, 7, 10, 1e-3, 0.3),
    3: Fit(4, 8, 1, 1e-8, 1),
    4: Fit(4, 10, 2, 1e-8, 1),
    5: Fit(3.5, 10, 8, 1e-9, 0.5),
}


class EdgeSamples(NamedTuple):
    """Points on all the edges. φ and ∂φ/∂n (point, load) are known where their `length` (2, point) is not zero.

    Where `poisson` is a number, `slope` holds M_nn for a stiffness of 1 instead.
    """

    cell: np.ndarray
    position: np.ndarray
    tangent: np.ndarray
    length: np.ndarray
    value: np.ndarray
    slope: np.ndarray
    poisson: np.ndarray
    is_isotropic: np.ndarray  # for each part

    def combined(self, factors: np.ndarray) -> EdgeSamples:
        """The samples under sums of the loads, with `factors` (load, sum)."""
        return self._replace(value=self.value @ factors, slope=self.slope @ factors)


def edge_samples(
    term: EdgeTerm, solution: Solution, moments: tuple[np.ndarray, np.ndarray] | None = None
) -> EdgeSamples:
    """The values that the edge term holds, at one or two points of each piece.

    `moments` marks the curves on which M_nn vanishes, and gives that of the columns: (group, point, column).
    """
    trace = term.trace
    points = trace.points
    law = points.form.law
    groups, count = points.t.shape
    chosen = [count // 2] if trace.space.degree == 2 else [count // 4, count - 1 - count // 4]
    # What the splines must cancel: (group, point, value or slope, load).
    offsets = term.offsets.reshape(groups, count, 3, -1)[:, chosen, :2] @ solution.amplitudes
    if trace.has_planes:
        planes = solution.ordinates[trace.unknowns[:, None, -3:]]
        offsets += trace.values[:, chosen, :2, -3:] @ planes
    known = points.form.held[points.curve, :2].T
    poisson = np.full(groups, np.nan)
    if moments is not None:
        unbent_curves, of_columns = moments
        unbent = unbent_curves[points.curve]
        moment = of_columns[unbent][:, chosen] @ solution.amplitudes
        offsets[unbent, :, 1] = moment / points.stiffness[unbent][:, chosen, None]
        known[1, unbent] = 1
        poisson[unbent] = law.poisson[points.part[unbent, 0]]
    wanted = -offsets.reshape(-1, 2, offsets.shape[-1])
    length = points.ds.sum(1) * known
    return EdgeSamples(
        cell=points.cell.repeat(len(chosen)),
        position=points.position[:, chosen].ravel(),
        tangent=points.tangent[:, chosen].ravel(),
        length=length.repeat(len(chosen), axis=1),
        value=wanted[:, 0],
        slope=wanted[:, 1],
        poisson=poisson.repeat(len(chosen)),
        is_isotropic=law.is_isotropic,
    )


class Singular(Protocol):
    """The modes of corners that have boxes (`box_term`), with their sizes. The last axis of a result is the load.

    No polynomial follows a mode, so a fit leaves out those of one corner, and they are put back afterwards. The corner
    -1 has none.
    """

    def value(self, cell: np.ndarray, points: np.ndarray) -> np.ndarray:
        """What all boxes add to the splines' φ: (point, load)."""

    def hessian(self, cell: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The same of the second derivatives."""

    def nearest(self, part: np.ndarray, centres: np.ndarray, radius: np.ndarray) -> np.ndarray:
        """The corner for each fit."""

    def value_of(self, corner: np.ndarray, points: np.ndarray) -> np.ndarray:
        """At the points (fit, sample)."""

    def slope_and_moment_of(self, corner: np.ndarray, points: np.ndarray, tangent: np.ndarray) -> np.ndarray:
        """Those of `EdgeSamples`: (2, fit, sample, load)."""

    def hessian_of(self, corner: np.ndarray, points: np.ndarray) -> np.ndarray:
        """At one point for each corner: (3, point, load)."""


class _Samples(NamedTuple):
    cloud: Cloud
    weight: np.ndarray
    data: np.ndarray


class _Fits(NamedTuple):
    """The fits made so far."""

    slot: np.ndarray  # each cell's place among them, or -1
    radius: np.ndarray
    corner: np.ndarray  # whose modes are left out
    terms: np.ndarray  # (fit, term, load)


@dataclass(eq=False)
class Recovery:
    """`clear` gives the largest radius of a fit from its centre and its cell. `source` is Δ²φ: (cell, load)."""

    space: Space
    ordinates: np.ndarray
    edges: EdgeSamples
    clear: Callable[[np.ndarray, np.ndarray], np.ndarray]
    source: np.ndarray | None = None
    singular: Singular | None = None

    def __post_init__(self) -> None:
        self.settings = FITS[self.space.degree]
        no_terms = np.zeros((0, 2 * self.settings.degree, self.ordinates.shape[1]), complex)
        self._fits = _Fits(np.full(len(self.space.cells), -1), np.zeros(0), np.zeros(0, int), no_terms)

    def hessian(self, cell: np.ndarray, points: np.ndarray) -> np.ndarray:
        """φ_xx, φ_yy and φ_xy at points in the given cells: (3, point, load)."""
        cells = self.space.cells
        fitted = self.edges.is_isotropic[cells.part[cell]]
        candidates = cell[fitted]
        fits = self._fits_with(distinct(candidates))
        radius = fits.radius[fits.slot[candidates]]
        fitted[fitted.copy()] = radius >= _LEAST_RADIUS * cells.width[candidates]

        hessian = np.empty((3, len(cell), self.ordinates.shape[1]))
        hessian[:, fitted] = self._evaluate(fits, cell[fitted], points[fitted])
        if not fitted.all():
            hessian[:, ~fitted] = self.plain_hessian(cell[~fitted], points[~fitted])
        return hessian

    def plain_hessian(self, cell: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The same without a fit."""
        hessian = self.space.derivatives(self.ordinates, cell, points, HESSIAN)
        return hessian if self.singular is None else hessian + self.singular.hessian(cell, points)

    def _evaluate(self, fits: _Fits, cell: np.ndarray, points: np.ndarray) -> np.ndarray:
        slot = fits.slot[cell]
        radius = fits.radius[slot]
        offset = points - self.centres[cell]
        laplacian, deviator = second_derivatives(fits.terms[slot], offset / radius)
        laplacian = laplacian / radius[:, None] ** 2
        deviator = deviator / radius[:, None] ** 2
        if self.source is not None:
            own_laplacian, own_deviator = _curvatures_of_source(offset)
            laplacian += self.source[cell] * own_laplacian
            deviator += self.source[cell] * own_deviator
        hessian = np.array([laplacian + deviator.real, laplacian - deviator.real, -deviator.imag]) / 2
        if self.singular is not None:
            hessian += self.singular.hessian_of(fits.corner[slot], points)
        return hessian

    def _fits_with(self, wanted: np.ndarray) -> _Fits:
        """The fits made so far, after adding those of the wanted cells."""
        fits = self._fits
        new = wanted[fits.slot[wanted] < 0]
        if not len(new):
            return fits
        radii = [fits.radius]
        corners = [fits.corner]
        terms = [fits.terms]
        for cells in np.array_split(new, ceil(len(new) / _SEARCH)):
            circles = _Circles(self, cells)
            radii.append(circles.radius)
            corners.append(circles.corner)
            terms.append(circles.terms())
        slot = fits.slot.copy()  # another thread may be reading it
        slot[new] = len(fits.radius) + np.arange(len(new))
        fits = _Fits(slot, np.concatenate(radii), np.concatenate(corners), np.concatenate(terms))
        self._fits = fits
        return fits

    @cached_property
    def centres(self) -> np.ndarray:
        """A cut cell is fitted round a point of its edge, which is sure to touch the material."""
        centres = self.space.cells.centre.copy()
        centres[self.edges.cell] = self.edges.position
        return centres

    @cached_property
    def inner(self) -> _Samples:
        """The samples inside. Their data are φ, or for degree 2 its Laplacian and its deviator.

        The 13-point φ is off by a little that changes with the width of the cells, but its second differences are not.
        """
        cells = self.space.cells
        degree = self.space.degree
        solid = np.flatnonzero(cells.share > _LEAST_SHARE)
        local, _ = gauss_square(1 if degree == 2 else 2)
        width = cells.width[solid]
        ordinates = self.ordinates[self.space.of_cell[solid].T]
        corner = _set_apart(cells.corner[solid], cells.part[solid])
        position = (corner + width * local[:, None]).ravel()
        if degree == 2:
            basis = cell_basis(degree, local, HESSIAN)[:, 0]
            xx, yy, xy = np.tensordot(basis, ordinates, 1) / width[:, None] ** 2
            weight = width * cells.share[solid] ** _SHARE_EXPONENT
            return _Samples(Cloud.of(position, width), weight, np.array([xx + yy, xx - yy - 2j * xy]))
        (basis,) = cell_basis(degree, local, ((0, 0),))
        values = np.tensordot(basis, ordinates, 1)
        if self.singular is not None:
            points = cells.corner[solid] + width * local[:, None]
            values += self.singular.value(np.tile(solid, len(local)), points.ravel()).reshape(values.shape)
        width = np.tile(width, len(local))
        return _Samples(Cloud.of(position, width), width, values.reshape(len(width), -1))

    @cached_property
    def rim(self) -> _Samples:
        """The samples on the edges. Their weights are (value or slope, sample), and their data φ."""
        cells = self.space.cells
        edges = self.edges
        width = cells.width[edges.cell]
        position = _set_apart(edges.position, cells.part[edges.cell])
        weight = np.sqrt(edges.length * width) * self.settings.edge_weight
        return _Samples(Cloud.of(position, width), weight, edges.value)


class _Circles:
    """The circles of the fits round some cells, each with its `radius` and the samples `inside` and `on_edge`."""

    def __init__(self, recovery: Recovery, cell: np.ndarray) -> None:
        cells = recovery.space.cells
        self.recovery = recovery
        self.cell = cell
        self.width = cells.width[cell]
        centre = _set_apart(recovery.centres[cell], cells.part[cell])
        clear = recovery.clear(recovery.centres[cell], cell)
        radius = np.clip(clear, self.width, recovery.settings.radius * self.width)
        self.on_edge = recovery.rim.cloud.near(centre, radius, self.width)
        sample, offset = self.on_edge.padded(np.arange(len(cell)), radius)
        gap = distance_to_gap(offset, recovery.edges.tangent[sample])
        self.radius = np.clip(gap, self.width, radius)
        self.inside = recovery.inner.cloud.near(centre, self.radius, self.width)
        self.corner = np.full(len(cell), -1)
        if recovery.singular is not None:
            self.corner = recovery.singular.nearest(cells.part[cell], recovery.centres[cell], self.radius)

    def terms(self) -> np.ndarray:
        """Those of the polynomials in r: (fit, term, load). They are 0 where the circle is too small to be used."""
        recovery = self.recovery
        terms = np.zeros((len(self.cell), 2 * recovery.settings.degree, recovery.ordinates.shape[1]), complex)
        used = np.flatnonzero(self.radius >= _LEAST_RADIUS * self.width)
        if not len(used):
            return terms
        # A batch is padded to its largest number of samples, so like goes with like.
        used = used[np.argsort(self.inside.counts[used], kind="stable")]
        for chosen in np.array_split(used, ceil(len(used) / _BATCH)):
            terms[chosen] = _Batch(self, chosen).terms()
        return terms


class _Batch:
    """The fits in some of the circles."""

    def __init__(self, circles: _Circles, chosen: np.ndarray) -> None:
        recovery = circles.recovery
        cell = circles.cell[chosen]
        self.recovery = recovery
        self.settings = recovery.settings
        self.source = None if recovery.source is None else recovery.source[cell, None]
        self.centre = recovery.centres[cell, None]
        self.width = circles.width[chosen]
        self.radius = circles.radius[chosen]
        self.corner = circles.corner[chosen]
        self.on_edge = circles.on_edge.padded(chosen, self.radius)
        self.inside = circles.inside.padded(chosen, self.radius)

    def terms(self) -> np.ndarray:
        """Those of the polynomials in r: (fit, term, load)."""
        inner = self.recovery.inner
        rim = self.recovery.rim
        inner_r, inner_taper = self._scaled(self.inside)
        inner_weight = inner.weight[self.inside.sample] * inner_taper
        edge_r, edge_taper = self._scaled(self.on_edge)
        edge_weight, slope_weight = rim.weight[:, self.on_edge.sample] * edge_taper
        slope_weight = slope_weight * self.width[:, None]
        edge_values = rim.data[self.on_edge.sample]

        if self.recovery.space.degree > 2:
            r = np.hstack([inner_r, edge_r])
            weight = np.hstack([inner_weight, edge_weight])
            values = np.hstack([inner.data[self.inside.sample], edge_values])
            if self.recovery.singular is not None:
                values -= self.recovery.singular.value_of(self.corner, self.centre + r * self.radius[:, None])
            equations = self._on_values(r, weight, values, slope_weight)
            total_weight = equations.matrix[:, 0, 0]
            return solved(equations, self.settings.ridge * total_weight)

        # The 13-point stencil: values on the edges, and curvatures inside.
        weight = inner_weight * (self.width / self.radius)[:, None] ** 2
        on_edges = self._on_values(edge_r, edge_weight, edge_values, slope_weight)
        inside = self._on_curvatures(inner_r, weight)
        equations = Equations(on_edges.matrix + inside.matrix, on_edges.right + inside.right)
        total_weight = (weight**2).sum(1)
        return solved(equations, self.settings.ridge * total_weight)

    def _scaled(self, near: Near) -> tuple[np.ndarray, np.ndarray]:
        """The samples' r, and the taper of their weights over the width of the fit's cell."""
        r = near.offset * (1 / self.radius[:, None])  # a complex division is slow
        taper = np.maximum(1 - r.real**2 - r.imag**2, 0)
        return r, taper / self.width[:, None]

    def _on_values(self, r: np.ndarray, weight: np.ndarray, values: np.ndarray, slope_weight: np.ndarray) -> Equations:
        """For φ at these samples, of which the last are those on the edges, and for the edges' second condition."""
        values = values - values[:, :1]  # a constant changes no derivative, and would cost digits
        if self.source is not None:
            source = self.source * self.radius[:, None, None] ** 4
            values -= source * (abs(r) ** 4 / 64)[..., None]
        rows, slopes = self._second_condition(slope_weight)
        data = np.hstack([values * weight[..., None], slopes])
        return from_values(r, weight, rows, data, self.settings.degree)

    def _on_curvatures(self, r: np.ndarray, weight: np.ndarray) -> Equations:
        radius = self.radius[:, None, None]
        laplacian, deviator = self.recovery.inner.data[:, self.inside.sample] * radius**2
        if self.source is not None:
            source = self.source * radius**4
            own_laplacian, own_deviator = _curvatures_of_source(r)
            laplacian -= source * own_laplacian
            deviator -= source * own_deviator
        return from_curvatures(r, weight, laplacian.real, deviator, self.settings.degree)

    def _second_condition(self, weight: np.ndarray) -> tuple[EdgeRows, np.ndarray]:
        """That on the slope, or else on M_nn = (1 + poisson) Δφ / 2 + (1 - poisson) Re(n² ∂²φ/∂r²), and its data."""
        edges = self.recovery.edges
        sample, offset = self.on_edge
        radius = self.radius[:, None]
        data = edges.slope[sample]
        normal = -1j * edges.tangent[sample]
        poisson = edges.poisson[sample]
        if self.source is not None:
            own_slope = abs(offset) ** 2 * (offset * normal.conj()).real / 16
            data = data - self.source * own_slope[..., None]
        on_slope = normal * (weight / radius)
        is_moment = ~np.isnan(poisson)
        singular = self.recovery.singular
        if singular is not None:
            slope, moment = singular.slope_and_moment_of(self.corner, self.centre + offset, edges.tangent[sample])
            data = data - np.where(is_moment[..., None], moment, slope)
        if not is_moment.any():
            return EdgeRows(on_slope), data * weight[..., None]
        moment_weight = self.settings.moment_weight * self.width[:, None] * weight
        weight = np.where(is_moment, moment_weight, weight)
        on_moment = is_moment * weight / radius**2
        poisson = np.where(is_moment, poisson, 0)
        on_laplacian = on_moment * (1 + poisson) / 2
        on_deviator = on_moment * (1 - poisson) * normal**2
        return EdgeRows(on_slope * ~is_moment, on_laplacian, on_deviator), data * weight[..., None]


def _set_apart(points: np.ndarray, part: np.ndarray) -> np.ndarray:
    return points + 1j * _APART * part


def _curvatures_of_source(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The Laplacian and the deviator of |z|⁴ / 64, with a new last axis for the loads."""
    laplacian = abs(z) ** 2 / 4
    deviator = z.conj() ** 2 / 8
    return laplacian[..., None], deviator[..., None]
