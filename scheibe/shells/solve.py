"""From a shell of revolution to its result."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from time import perf_counter
from typing import TYPE_CHECKING

import numpy as np

from scheibe.core.fields import FrozenDict
from scheibe.core.result import combined, has_values
from scheibe.fields.separate import solve_separately
from scheibe.shells.advice.collect import shell_warnings
from scheibe.shells.equations.accuracy import load_sets
from scheibe.shells.equations.basis import DEGREE
from scheibe.shells.equations.lift_off import solve_with_contact
from scheibe.shells.equations.refinement import SolvedShell, solve_statics
from scheibe.shells.inputs.supports import holds_of
from scheibe.shells.result import FloatingShellResult, ShellResult, shell_state

if TYPE_CHECKING:
    from scheibe.shells.model import Shell

# Whatever the tolerance, the statics are solved at least so finely.
_FOR_BUCKLING = 1e-4  # a buckling factor may hang on a compression that is small against the largest force
_FOR_CHECKS = 1e-3  # so may a verdict, on a part that carries little
_FOR_CONTACT = 1e-5  # the end of contact lies where the displacement is small


def solve_shell(model: Shell, tolerance: float) -> ShellResult:
    start = perf_counter()
    if holds_of(model).may_lift:
        result = _with_lift_off(model, tolerance)
        states = [shell_state(own) for own in (*combined(result).values(), result) if has_values(own)]
        solutions = [(state.solution, state.weights[None]) for state in states]
    else:
        solution, error = solve_statics(model, _static_tolerance(model, tolerance), {}, load_sets(model))
        result = _result(ShellResult, tolerance, solution, error)
        solutions = [(solution, load_sets(model))]

    warnings = [*result.warnings, *shell_warnings(result, solutions)]
    error = result.estimated_error
    if result.buckling is not None:
        error = max(error, result.buckling.estimated_error or 0.0)
        if result.buckling.factor is None:
            warnings.append("No factor on all loads together makes the shell bifurcate while its strains are small.")
    if error > tolerance:
        warnings.append(f"The tolerance of {tolerance:g} was not reached. The error is about {error:.1g}.")
    return replace(result, estimated_error=error, warnings=tuple(warnings), seconds=perf_counter() - start)


def _result(kind: type[ShellResult], tolerance: float, solution: SolvedShell, error: float) -> ShellResult:
    return kind(
        model=solution.mesh.model,
        tolerance=tolerance,
        estimated_error=error,
        unknowns=sum(part.unknowns for part in solution.parts),
        seconds=0.0,
        scheme=f"ring elements of degree {DEGREE}",
        _solution=solution,
        _static_error=error,
    )


def _with_lift_off(model: Shell, tolerance: float) -> ShellResult:
    def floating(first: ShellResult) -> ShellResult:
        return _result(FloatingShellResult, tolerance, shell_state(first).solution, first.estimated_error)

    return solve_separately(model, partial(_solve_one, model, tolerance), floating)


def _solve_one(model: Shell, tolerance: float, factors: list[float], loads: str) -> ShellResult:
    solution, error = solve_with_contact(model, min(tolerance, _FOR_CONTACT), np.array(factors), loads)
    return replace(_result(ShellResult, tolerance, solution, error), _separate=FrozenDict())


def _static_tolerance(model: Shell, tolerance: float) -> float:
    if model.buckling:
        return min(tolerance, _FOR_BUCKLING)
    if model.checks:
        return min(tolerance, _FOR_CHECKS)
    return tolerance
