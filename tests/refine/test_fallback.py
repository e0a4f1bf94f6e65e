"""A finer tolerance gives no worse answer than a looser one, and no exception."""

import numpy as np
import pytest

import scheibe as sb
from grids.acceleration import Acceleration
from scheibe.refine.adapt import Options, Outcome
from scheibe.refine.fallback import best_within_reach


def reached(errors, tolerance):
    """With the error that each tolerance ends with. One that is not listed has no stable solution."""

    def solve(options):
        if options.tolerance not in errors:
            raise sb.SolverError("no stable solution")
        return Outcome(None, None, errors[options.tolerance], ())

    return best_within_reach(solve, Options(tolerance, None, None, "direct"))


@pytest.mark.parametrize(
    ("errors", "best"),
    [({1e-4: 2e-2, 1e-3: 6e-4, 1e-2: 5e-3}, 6e-4), ({1e-2: 5e-3}, 5e-3), ({1e-4: 7e-4, 1e-3: 9e-4}, 7e-4)],
)
def test_the_best_solution_stands_with_a_warning(errors, best):
    outcome = reached(errors, 1e-4)
    assert outcome.error == best
    assert "The tolerance of 0.0001 is not met" in outcome.warnings[0]


def test_a_tolerance_that_is_met_needs_no_other():
    assert reached({1e-4: 9e-5, 1e-3: 1e-5}, 1e-4).error == 9e-5


def test_without_any_solution_the_error_is_raised():
    with pytest.raises(sb.SolverError):
        reached({}, 1e-4)


def test_acceleration_removes_a_few_slow_errors_in_as_many_steps():
    rates = np.array([0.01, 0.2, 1, 1, 1, 1])[:, None]
    exact = np.column_stack([np.arange(1.0, 7), np.zeros(6)])
    found = np.zeros(exact.shape)
    acceleration = Acceleration(measured=6)
    for _ in range(4):
        found += acceleration.step(rates * (exact - found))
    assert found == pytest.approx(exact, abs=1e-8)
