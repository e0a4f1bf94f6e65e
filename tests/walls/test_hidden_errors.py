"""Walls on which both stencils can make the same error. Each is set against finite elements."""

from pathlib import Path

import pytest

import scheibe as sb
from tests.test_cases import worst_error

WALLS = sorted((Path(__file__).parent / "hidden_errors").glob("*.toml"))


@pytest.mark.parametrize("tolerance", [1e-2, 1e-3, 1e-4])
@pytest.mark.parametrize("path", WALLS, ids=lambda path: path.stem)
def test_the_true_error_is_within_the_tolerance(path, tolerance):
    result = sb.read(path).solve(tolerance=tolerance)
    error, place = worst_error(path, result)
    assert error <= tolerance, place
    assert result.estimated_error <= tolerance
