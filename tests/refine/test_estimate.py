"""The estimate of the error belongs to a pair of solutions, and not to the tolerance that it is set against."""

from pathlib import Path

import pytest

import scheibe as sb
from scheibe.plane.body import body_of
from scheibe.refine.adapt import load_sets
from scheibe.refine.estimate import estimate

WALL = Path(__file__).parents[1] / "cases" / "deep-beam-window.toml"


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4])
def test_all_tolerances_that_are_met_give_one_estimate(tolerance):
    model = sb.read(WALL)
    result = model.solve(tolerance=tolerance)
    fields = (result._outcome.field, result._outcome.check)
    for factor in (2, 4, 10):
        found = estimate(fields[0].problem, fields, body_of(model).probe_places, load_sets(model), factor * tolerance)
        assert found.error == pytest.approx(result.estimated_error, rel=1e-9)
