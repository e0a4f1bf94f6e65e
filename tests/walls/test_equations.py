"""The equations of a wall as an object: its system, and its stresses as rows on the unknowns."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from grids.direct import direct
from scheibe.fields.result import solution_of
from scheibe.walls.stencil.equations import WallEquations
from tests.walls.common import PADS, beam, scattered


@pytest.fixture(scope="module")
def solved():
    """A wall with a window, so that it has corner modes and a hole's plane among its unknowns."""
    model = beam(shapely.box(0, 0, 6, 3) - shapely.box(2, 1, 3, 2))
    reader = solution_of(model.solve(tolerance=0.02))
    field = reader.outcome.smoothest
    equations = WallEquations(field.problem.edge_columns(field.space.cells), field.space.degree)
    return reader, equations, equations.system(direct)


def test_sparse_rows_give_the_stresses_of_the_result(solved):
    reader, equations, system = solved
    solution = system.solve(1, equations.problem.column_count)
    part, points = reader.place(reader.inward(scattered(reader.model, 40)))
    expected = reader.values(part, points, fitted=False)
    for name, rows in zip(("sigma_x", "sigma_y", "tau_xy"), equations.stress_rows(part, points), strict=True):
        assert rows(*solution)[:, 0] == pytest.approx(expected[name], abs=1e-6 * abs(expected[name]).max())
        assert np.diff(rows.of_ordinates.indptr).max() <= (equations.space.degree + 1) ** 2


def test_the_factor_inverts_the_matrix(solved):
    _, equations, system = solved
    unknowns = np.random.default_rng(0).normal(size=(equations.space.unknowns, 1))
    assert system.inverse(system.matrix() @ unknowns) == pytest.approx(unknowns, abs=1e-4)


def test_a_support_brings_its_own_term(solved):
    assert not solved[1].problem.statics.terms(solved[1])
    pads = PADS | {"B": replace(PADS["B"], stiffness=1e5)}
    field = solution_of(beam(supports=pads).solve(spacing=0.5)).solved
    equations = WallEquations(field.problem.edge_columns(field.space.cells), 2)
    (term,) = field.problem.statics.terms(equations)
    statics = field.problem.statics
    force = 300 / statics.body.frame.size  # half the load on the roof, in the solver's units
    assert term.on_columns[0, 0] == pytest.approx(statics.sheet.rigidity * force**2 / 1e5)
