"""A system that keeps its matrix and factor, rows for the curvatures, and the package's own example."""

import doctest

import numpy as np
import pytest
from scipy.sparse.linalg import LinearOperator, eigsh

import grids
from grids.direct import direct
from grids.integrals import VALUE, hessian_rows
from grids.splines import HESSIAN, cell_basis, gauss_square
from grids.stencils import products
from grids.system import System
from grids.terms import CellTerm
from tests.grids.bodies import QUADRILATERAL, cells_of, circle, equations, inner_points, polygon, wave


def test_the_example_of_the_package_runs():
    failed, attempted = doctest.testmod(grids)
    assert attempted and not failed


def test_one_factor_serves_the_loads_and_the_frequency_of_a_clamped_disc():
    factorised = []

    def counting(half, space):
        factorised.append(half)
        return direct(half, space)

    space, terms = equations(cells_of(circle(0.5), 0.08, 4, finer_at=0.1j, levels=1), 4, wave)
    stiffness = System(space, terms, counting)
    stiffness.solve(loads=1, columns=1)
    (values,) = cell_basis(4, gauss_square(space.cells.gauss_points)[0], (VALUE,))
    mass = System(space, [CellTerm(space, products(values, values), space.cells.width**2)], counting)
    matrix = stiffness.matrix()
    inverse = LinearOperator(matrix.shape, lambda forces: stiffness.inverse(forces.reshape(-1, 1)), dtype=float)
    (lowest,), _ = eigsh(matrix, 1, mass.matrix(), sigma=0, OPinv=inverse, v0=np.ones(space.unknowns))
    # 3.19622 is the first root of J0 I1 + I0 J1.
    assert 0.5 * lowest**0.25 == pytest.approx(3.19622, rel=1e-5)
    assert len(factorised) == 1


@pytest.mark.parametrize("degree", [2, 4])
def test_rows_on_the_unknowns_give_the_curvatures_of_the_solution(degree):
    cells = cells_of(polygon(QUADRILATERAL), 0.08, degree, finer_at=0.1j)
    space, terms = equations(cells, degree, wave)
    ordinates = System(space, terms, direct).solve(loads=1, columns=1).ordinates
    unknowns = ordinates[space.keys.searchsorted(space.free)]
    points = inner_points()
    cell = cells.locate(points)
    found = [space.on_free(rows) @ unknowns for rows in hessian_rows(space, cell, points)]
    assert space.unknowns < space.size
    assert np.array(found) == pytest.approx(space.derivatives(ordinates, cell, points, HESSIAN), abs=1e-8)
