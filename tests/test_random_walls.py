"""Fifty seeded walls with sloping edges, holes, slots, thin ligaments and sharp tips, against finite elements."""

import pytest

import scheibe as sb
from docs.scripts.validation_random import TOLERANCES, WALLS, true_errors


def test_all_the_walls_are_there():
    assert len(WALLS) == 50


def trials():
    """Every seventh wall is solved finely in each run, which meets all five kinds."""
    for number, path in enumerate(WALLS):
        for tolerance in TOLERANCES:
            marks = [pytest.mark.slow] if tolerance < 1e-2 and number % 7 else []
            yield pytest.param(path, tolerance, id=f"{path.stem}-{tolerance:g}", marks=marks)


@pytest.mark.parametrize(("path", "tolerance"), list(trials()))
def test_a_random_wall_is_within_the_tolerance(path, tolerance):
    result = sb.read(path).solve(tolerance=tolerance)
    errors = true_errors(path, result)
    assert {"stress", "displacement", "moment"} <= set(errors)
    assert max(errors.values()) <= tolerance, errors
    assert result.estimated_error <= tolerance
