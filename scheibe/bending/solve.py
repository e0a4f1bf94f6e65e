"""From a slab or a shallow shell to its result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from time import perf_counter
from typing import Any, TypeVar

import numpy as np

from scheibe.bending.moments.result import BendingResult
from scheibe.bending.stencil.problem import BendingProblem
from scheibe.core.audit import audit
from scheibe.fields.driver import geometry_warnings
from scheibe.plane.body import body_of
from scheibe.refine.adapt import Options, load_sets, one_thread, solve_to_tolerance

SomeResult = TypeVar("SomeResult", bound=BendingResult)


def solved(
    model: Any,
    options: Options,
    problem_of: Callable[[Any, Options], BendingProblem],
    result_of: type[SomeResult],
    advice: Callable[[SomeResult], Iterable[str]],
) -> SomeResult:
    start = perf_counter()
    with one_thread():
        problem = problem_of(model, options)
        outcome = solve_to_tolerance(problem, model, options, load_sets(model))
        result = result_of(
            model=model,
            tolerance=options.tolerance,
            estimated_error=outcome.error,
            unknowns=outcome.field.unknowns,
            seconds=0.0,
            scheme=problem.recipe.scheme,
            _outcome=outcome,
            _features=problem.layout.features,
        )
        warnings = [*outcome.warnings, *_slips(result), *advice(result)]
    warnings += geometry_warnings(model, result._features, options.tolerance)
    warnings += audit(model)
    return replace(result, warnings=tuple(dict.fromkeys(warnings)), seconds=perf_counter() - start)


def _slips(result: BendingResult) -> Iterator[str]:
    """Input that can be solved, but is more often a slip than meant."""
    field = result._solved
    body = body_of(result.model)
    noun = result.model.kind.replace("-", " ")
    if not field.magnitude.any():
        yield f"The {noun} carries no load, so all results are zero."
    if field.load_totals.sum() < -1e-3 * field.magnitude.sum():
        yield f"The net load points upwards. On a {noun}, a downward load is positive."
    if body.rounded_chords:
        yield (
            f"{body.rounded_chords} short chords of a hinged edge were replaced by the smooth curve through their "
            "ends, since each kink would act like a clamp. Give a circle or bulges for an exact curve."
        )
    cells = field.space.cells
    inner = np.flatnonzero(cells.share > 0.5)[:: max(len(cells) // 500, 1)]
    deflection = abs(result._linear(cells.part[inner], cells.centre[inner], False).w).max(initial=0)
    if deflection > max(law.values.max() for law in body.laws):
        yield (
            f"The deflection of {deflection:.3g} {result.model.units.length} is more than the thickness. "
            "The linear theory leaves out the stretching that this causes."
        )
