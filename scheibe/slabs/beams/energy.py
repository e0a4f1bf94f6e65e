"""The share of the beams in the equations of a slab."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from grids.integrals import VALUE, point_rows
from grids.nested import Space
from grids.splines import HESSIAN
from grids.terms import Rows, RowTerm
from scheibe.bending.stencil.contribution import Contribution, Forces
from scheibe.slabs.beams.axis import Axis, Span
from scheibe.slabs.beams.nodes import Nodes, SpanEnd

if TYPE_CHECKING:
    from scheibe.bending.moments.field import BendingField
    from scheibe.bending.stencil.equations import Equations

_PLANE = (VALUE, (1, 0), (0, 1))
_PENALTY = 8  # twice the least that is safe: two ends with two forces each may draw on the energy of one stretch


class Beams(Contribution):
    """The energy along the spans, and the ties at their ends. Only what the ties pass to supports is a reaction."""

    def __init__(self, axes: Sequence[Axis]) -> None:
        self.axes = axes

    def add_to(self, equations: Equations, first: int) -> None:
        spans = [_SpanOnGrid(axis, span, equations.space) for axis in self.axes for span in axis.spans]
        rows = []
        stiffness = []
        for span in spans:
            for curvature, rigidity in ((span.curvature, span.axis.bending), (span.twist, span.axis.twisting)):
                if rigidity:
                    rows.append(curvature)
                    stiffness.append(rigidity * span.weights)
        strains = sparse.vstack(rows, format="csr")
        no_columns = np.zeros((strains.shape[0], equations.columns))
        equations.terms.append(RowTerm(Rows(strains, no_columns), np.concatenate(stiffness)))

        self.nodes = Nodes([span.end(sign) for span in spans for sign in (-1, 1)], equations)
        equations.terms.append(self.nodes.term)

    def forces(self, field: BendingField) -> list[Forces]:
        return self.nodes.reactions(field)


class _SpanOnGrid:
    """W_ss (`curvature`) and W_sn (`twist`) at the Gauss points of a span, as rows on the ordinates."""

    def __init__(self, axis: Axis, span: Span, space: Space) -> None:
        self.axis = axis
        self.span = span
        self.space = space
        self.s, self.weights = axis.gauss(span, space.cells, space.degree + 2)
        points = axis.at(self.s)
        self.cells = np.array([space.cells.locate(points, part) for part in span.parts])  # (side, point)
        hessian = [self._mean(self.cells, points, order) for order in HESSIAN]
        self.curvature, self.twist = (_combined(factors, hessian) for factors in axis.on_hessian)

    def _mean(self, cells: np.ndarray, points: np.ndarray, order: tuple[int, int]) -> sparse.csr_array:
        return _combined(self.span.shares, [point_rows(self.space, cell, points, order) for cell in cells])

    def end(self, sign: int) -> SpanEnd:
        """The first (-1) or the last (1) end."""
        axis = self.axis
        s = self.span.last if sign > 0 else self.span.first
        point = axis.at(np.array([s]))
        cells = self.cells[:, [-1 if sign > 0 else 0]]
        value, slope_x, slope_y = (self._mean(cells, point, order) for order in _PLANE)
        to_value, to_slope = self._extrapolation(abs(self.s - s), self.space.cells.width[cells[0, 0]])

        ways = [axis.way]
        forces = [(to_slope, axis.bending, self.curvature), (sign * to_value, axis.bending, self.curvature)]
        if axis.twisting:
            ways.append(1j * axis.way)
            forces.append((sign * to_value, axis.twisting, self.twist))
        slopes = [way.real * slope_x + way.imag * slope_y for way in ways]
        fluxes = [sparse.csr_array(rigidity * kernel[None]) @ strain for kernel, rigidity, strain in forces]
        penalty = [_PENALTY * rigidity * (kernel**2 / self.weights).sum() for kernel, rigidity, _ in forces]
        return SpanEnd(complex(point[0]), ways, [value, *slopes], fluxes, penalty)

    def _extrapolation(self, distance: np.ndarray, width: float) -> tuple[np.ndarray, np.ndarray]:
        """Factors on the Gauss points that give the value of a strain at an end, and its slope away from that.

        They fit a polynomial over about one cell. A force that is found so is bounded by the energy of that stretch,
        however the grid cuts it.
        """
        near = distance < width
        root = np.sqrt(self.weights[near])
        reach = distance[near].max()
        degree = max(self.space.degree - 2, 1)
        powers = np.vander(distance[near] / reach, degree + 1, increasing=True)
        kernels = np.zeros((degree + 1, len(distance)))
        kernels[:, near] = np.linalg.pinv(root[:, None] * powers) * root
        return kernels[0], kernels[1] / reach


def _combined(factors: Sequence[float], rows: Sequence[sparse.csr_array]) -> sparse.csr_array:
    first, *others = (factor * own for factor, own in zip(factors, rows, strict=True))
    return sum(others, first)
