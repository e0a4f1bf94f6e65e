"""From a slab whose springs may lift to its result. Each combination has a solution of its own."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from scheibe.bending.moments.field import BendingField
from scheibe.core.fields import FrozenDict
from scheibe.fields.driver import result_of
from scheibe.fields.result import solution_of
from scheibe.fields.separate import solve_separately
from scheibe.refine.adapt import Options, Outcome, load_sets, solve_to_tolerance
from scheibe.slabs.problem import SlabProblem
from scheibe.slabs.rafts.contact import in_contact, lifting_among, sunk_into
from scheibe.slabs.rafts.result import ToppledRaftResult, ToppledSlabResult
from scheibe.slabs.rafts.tipping import Tipping
from scheibe.slabs.result import SlabResult

if TYPE_CHECKING:
    from scheibe.slabs.model import Slab


def solve_with_lift_off(slab: Slab, options: Options, lifting: list[int], kind: type[SlabResult]) -> SlabResult:
    """`lifting` has the numbers of the supports that take no tension.

    One solution in full contact serves all the combinations under which nothing lifts, and starts the others.
    """
    problem = SlabProblem(slab, options)
    full = solve_to_tolerance(problem, slab, options, load_sets(slab))
    loading = problem.loading(full.field.space.cells)
    contributions = problem.contributions(loading)
    beddings = lifting_among(contributions, lifting)
    tipping = Tipping(loading, beddings, [own for own in contributions if own not in beddings])

    def result(of_kind: type[SlabResult], outcome: Outcome[BendingField]) -> SlabResult:
        return result_of(of_kind, slab, options, outcome, problem.layout.features, problem.recipe.scheme)

    in_full_contact = replace(result(kind, full), _separate=FrozenDict())

    def solve_one(on_groups: list[float], loads: str) -> SlabResult:
        factors = np.array(on_groups)
        if all(sunk_into(bedding, full.field, factors).min() >= 0 for bedding in beddings):
            return in_full_contact
        tipping.check(factors, loads)
        outcome = in_contact(slab, options, lifting, factors, loads, full.field)
        return replace(result(kind, outcome), _separate=FrozenDict())

    def toppled(first: SlabResult) -> SlabResult:
        return result(ToppledSlabResult if kind is SlabResult else ToppledRaftResult, solution_of(first).outcome)

    return solve_separately(slab, solve_one, toppled)
