"""What to do when a tolerance is out of reach: try looser ones, and keep the best solution of all.

On very narrow cells rounding can spoil a wide stencil, so a coarser grid may well give the better answer.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from scheibe.core.errors import LimitError, SolverError
from scheibe.refine.adapt import Options, Outcome
from scheibe.refine.problem import SomeField

_LOOSER = (1e-4, 1e-3, 1e-2)
_USUAL_SHARE = 0.5  # of its tolerance: about the error that a solve ends with


def best_within_reach(solve: Callable[[Options], Outcome[SomeField]], options: Options) -> Outcome[SomeField]:
    """The solution for these options, or that of a looser tolerance if it is better or the only one."""
    if options.spacing is not None or options.scheme is not None:  # the user has chosen the grid or the stencil
        return solve(options)
    looser = [tolerance for tolerance in _LOOSER if tolerance > options.tolerance]
    best = None
    for tolerance in (options.tolerance, *looser):
        if best is not None and best.error <= max(options.tolerance, _USUAL_SHARE * tolerance):
            break
        try:
            outcome = solve(replace(options, tolerance=tolerance))
        except (LimitError, SolverError):
            if best is None and tolerance == max(options.tolerance, *_LOOSER):
                raise
            continue
        if best is None or outcome.error < best.error:
            best = outcome
    assert best is not None
    return best.judged_by(options.tolerance)
