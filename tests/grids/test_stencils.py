"""The rows of the matrix that `Wall.solve` hands to its solver."""

from pathlib import Path

import numpy as np
import pytest

import scheibe as sb
from grids import system
from grids.lattice import find, level_of, square
from grids.splines import line_basis

CASES = Path(__file__).parents[1] / "cases"
THIRTEEN = np.array([[0, 0, 1, 0, 0], [0, 2, -8, 2, 0], [1, -8, 20, -8, 1], [0, 2, -8, 2, 0], [0, 0, 1, 0, 0]])


def interior_rows(monkeypatch, name, **options):
    """The result, and the rows, times the width squared, of the ordinates far from any edge and any other level."""
    assembled, assemble = [], system.assemble

    def watched(space, terms):
        assembled.append((space, assemble(space, terms)))
        return assembled[-1][1]

    monkeypatch.setattr(system, "assemble", watched)
    result = sb.read(CASES / f"{name}.toml").solve(**options)
    ((space, half),) = [pair for pair in assembled if pair[0] is result._outcome.field.space]
    degree, cells, matrix = space.degree, space.cells, (half + half.T).tocsr()
    whole = np.delete(cells.key, cells.cut)
    inner = np.flatnonzero((find(whole, space.free[:, None] + square(-2 * degree, degree)) >= 0).all(1))
    assert len(inner) > 10
    neighbours = find(space.free, space.free[inner, None] + square(-degree, degree))
    rows = matrix[inner].toarray()
    stencils = np.take_along_axis(rows, neighbours, 1)
    assert abs(rows).sum() == pytest.approx(abs(stencils).sum(), rel=1e-12)  # nothing lies further away
    stencils *= cells.lattice.width(level_of(space.free[inner]))[:, None] ** 2
    return result, stencils.reshape(len(inner), 2 * degree + 1, -1)


@pytest.mark.parametrize("name", ["bortsch-square", "deep-beam", "dam-pier"])
@pytest.mark.parametrize("options", [{}, {"solver": "gauss-seidel"}], ids=["direct", "gauss-seidel"])
def test_an_interior_row_is_20_minus_8_2_1_by_default(monkeypatch, name, options):
    result, stencils = interior_rows(monkeypatch, name, **options)
    assert result.scheme == "13-point"
    assert abs(stencils - THIRTEEN).max() < 1e-10
    assert (np.count_nonzero(stencils, axis=(1, 2)) == 13).all()


@pytest.mark.parametrize(
    ("scheme", "points"), [("13-point", 13), ("49-point", 49), ("81-point", 81), ("121-point", 121)]
)
def test_each_stencil_is_the_biharmonic_operator(monkeypatch, scheme, points):
    spacing = sb.read(CASES / "bortsch-square.toml").polygon.area ** 0.5 / 24
    result, stencils = interior_rows(monkeypatch, "bortsch-square", scheme=scheme, spacing=spacing)
    stencil, reach = stencils[0], len(stencils[0]) // 2
    y, x = np.mgrid[-reach : reach + 1, -reach : reach + 1]
    assert result.scheme == scheme
    assert np.count_nonzero(stencil) == points
    assert np.allclose(stencil, stencil.T) and np.allclose(stencil, stencil[::-1])
    for i in range(6):
        for j in range(6 - i):
            expected = {(4, 0): 24, (0, 4): 24, (2, 2): 8}.get((i, j), 0)
            assert (stencil * x**i * y**j).sum() == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("degree", [2, 3, 4, 5])
def test_the_splines_are_those_of_scipy(degree):
    from scipy.interpolate import BSpline

    x = np.linspace(0.01, 0.99, 9)
    splines = BSpline(np.arange(-degree, degree + 2.0), np.eye(degree + 1), degree)
    for order in range(min(degree, 3) + 1):
        assert line_basis(degree, x)[:, order] == pytest.approx(splines(x, order), abs=1e-12)
