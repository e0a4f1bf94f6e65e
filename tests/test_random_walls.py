"""Fifty seeded walls with sloping edges, holes, slots, thin ligaments and sharp tips, against finite elements."""

import pytest

import scheibe as sb
from docs.scripts.validation_random import TOLERANCES, WALLS, true_errors


def test_all_the_walls_are_there():
    assert len(WALLS) == 50


@pytest.mark.parametrize("tolerance", TOLERANCES)
@pytest.mark.parametrize("path", WALLS, ids=lambda path: path.stem)
def test_a_random_wall_is_within_the_tolerance(path, tolerance):
    result = sb.read(path).solve(tolerance=tolerance)
    errors = true_errors(path, result)
    assert {"stress", "displacement", "moment"} <= set(errors)
    assert max(errors.values()) <= tolerance, errors
    assert result.estimated_error <= tolerance
