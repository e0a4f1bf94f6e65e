"""The loop that walls, slabs and shallow shells share: lay a grid, solve twice, compare, and refine if need be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Generic

import numpy as np
from threadpoolctl import ThreadpoolController

from grids.cut_cells import Cells
from grids.direct import direct
from grids.stencils import SCHEMES
from grids.system import Solver
from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, LimitError, SolverError, located
from scheibe.core.fields import Choice, Number
from scheibe.core.model import case_names, check_tolerance, load_groups
from scheibe.core.progress import announce
from scheibe.plane.body import body_of
from scheibe.plane.model import PlaneModel
from scheibe.refine.estimate import Estimate, estimate
from scheibe.refine.layout import Demand, Layout, Spots, TooManyCells
from scheibe.refine.problem import Problem, SomeField

_MOST_PLAIN_CELLS = 2_000_000  # of a 13-point grid with a given spacing
_CHECK_CELLS = 30_000  # beyond this, the second solution of a plain grid has cells of its own


@dataclass(frozen=True)
class Options:
    """The keywords of `solve`, checked."""

    tolerance: float
    spacing: float | None
    scheme: str | None
    solver: str

    @classmethod
    def checked(cls, tolerance: float, spacing: float | None, scheme: str | None, solver: str) -> Options:
        with located("spacing"):
            spacing = None if spacing is None else Number(LENGTH, above=0).clean(spacing)
        with located("scheme"):
            scheme = None if scheme is None else Choice(*SCHEMES).clean(scheme)
        with located("solver"):
            solver = Choice("direct", "gauss-seidel").clean(solver)
        return cls(check_tolerance(tolerance), spacing, scheme, solver)

    @property
    def method(self) -> Solver:
        if self.solver == "direct":
            return direct
        from grids.gauss_seidel import GaussSeidel

        return partial(GaussSeidel, report=announce)


@dataclass(frozen=True)
class Outcome(Generic[SomeField]):
    """The solution, the second one that it was compared with, and the estimate of its error."""

    field: SomeField
    check: SomeField
    error: float
    warnings: tuple[str, ...]

    @property
    def smoothest(self) -> SomeField:
        """Of two solutions on the same cells, that of the wider stencil."""
        field = self.field
        check = self.check
        return check if check.space.cells is field.space.cells and check.space.degree > field.space.degree else field


def one_thread() -> AbstractContextManager[Any]:
    """The dense blocks are small, and threads only get in each other's way on them."""
    return _controller().limit(limits=1, user_api="blas")


@cache
def _controller() -> ThreadpoolController:
    # Once it has freed a block this large, glibc keeps its heap instead of asking the system for every large array.
    np.empty(31 << 20, np.uint8)
    return ThreadpoolController()


def load_sets(model: PlaneModel) -> np.ndarray:
    """The factors (group of loads, set) of every set of loads that is reported."""
    groups = load_groups(model)
    sets = [dict.fromkeys(groups, 1.0), *({name: 1.0} for name in case_names(model)), *model.combinations.values()]
    return np.array([[factors.get(group, 0.0) for factors in sets] for group in groups])  # type: ignore[attr-defined]


def solve_to_tolerance(
    problem: Problem[SomeField], model: PlaneModel, options: Options, weights: np.ndarray
) -> Outcome[SomeField]:
    def judged(fields: Sequence[SomeField]) -> tuple[Sequence[SomeField], Estimate]:
        return fields, estimate(
            problem, (fields[0], fields[1]), body_of(model).probe_places, weights, options.tolerance
        )

    if options.spacing is not None:
        fields, found = judged(_on_plain_grid(problem, options.spacing / body_of(model).frame.size, options.method))
        error = max(found.error, _unresolved(problem, fields[0].space.cells))
        return _outcome(fields, error, options, "Choose a smaller spacing, or leave it out.")
    recipe = problem.layout.recipe
    attempts = []
    cells, demand = _first_grid(problem, Demand(recipe.scale(options.tolerance), options.tolerance))
    first_count = len(cells)
    least_error = demand.tolerance * (demand.tolerance > options.tolerance)
    while True:
        attempts.append(judged(_solved(problem, cells, (recipe.degree, recipe.check_degree), options.method)))
        errors = [found.error for _, found in attempts]
        # While the grid has hardly grown, a pass may only have moved the worst place.
        patient = len(errors) == 3 and len(cells) < 1.5 * first_count
        stalled = len(errors) > 2 and not patient and not errors[-1] < 0.8 * errors[-3]
        if errors[-1] <= options.tolerance or stalled or len(errors) == recipe.most_passes:
            break
        demand = _finer(problem.layout, demand, attempts[-1][1], options.tolerance, first=len(errors) == 1)
        attempts = [attempt if attempt[1].error <= min(errors) else ((), attempt[1]) for attempt in attempts]
        try:
            cells = problem.layout.nested(demand)
        except TooManyCells:
            break
        if len(cells) > recipe.most_growth * first_count:
            break
    fields, found = min((attempt for attempt in attempts if attempt[0]), key=lambda attempt: attempt[1].error)
    place = body_of(model).frame.text(found.position[found.errors.argmax()])
    mend = f"The error is largest near {place}, and the grid cannot usefully be made finer."
    return _outcome(fields, max(found.error, least_error), options, mend)


def _outcome(fields: Sequence[SomeField], error: float, options: Options, mend: str) -> Outcome[SomeField]:
    if not math.isfinite(error):
        raise SolverError("the equations gave no finite answer. Check the sizes of the values and their units.")
    missed = f"The tolerance of {options.tolerance:g} is not met: the estimated error is {error:.2g}. {mend}"
    return Outcome(fields[0], fields[1], error, (missed,) * (error > options.tolerance))


def _solved(problem: Problem[SomeField], cells: Cells, degrees: Sequence[int], solver: Solver) -> list[SomeField]:
    announce(f"Solving on {len(cells):,} cells")
    for firmness in (1, 5, 40):  # an unlucky cut of the cells can call for larger penalties
        try:
            return problem.solve(cells, degrees, solver, firmness)
        except np.linalg.LinAlgError:
            continue
    raise SolverError(
        "the grid equations have no stable solution. Look for a feature far smaller than the rest, "
        "or stiffnesses that differ by many powers of ten." + " Or use the direct solver." * (solver is not direct)
    )


def _first_grid(problem: Problem[SomeField], demand: Demand) -> tuple[Cells, Demand]:
    """The grid that is asked for, or else a coarser one within the limit."""
    recipe = problem.layout.recipe
    while True:
        try:
            return problem.layout.nested(demand), demand
        except TooManyCells:
            if demand.scale > 1.5:
                raise LimitError(
                    f"this body needs more than {recipe.most_cells:,} cells, the limit of the {recipe.scheme} scheme. "
                    "Solve a part of it, leave out its finest details, or allow a larger tolerance."
                ) from None
            demand = Demand(1.25 * demand.scale, min(demand.tolerance * 1.25**recipe.order, 0.1))


def _finer(layout: Layout, demand: Demand, found: Estimate, tolerance: float, first: bool) -> Demand:
    """All widths shrink as far as the error is widespread. The worst places get finer cells of their own."""
    wanted = 0.6 * tolerance
    order = layout.recipe.order
    widespread = np.median(found.errors) if found.error <= found.errors.max() else found.error
    if first and widespread < 0.5 * wanted:  # elsewhere the cells stay as they are, and so do their errors
        shrink = 1.0
        share = 1.0
        bad = found.errors > 0.8 * tolerance
    else:
        shrink = float(np.clip((wanted / max(widespread, 1e-300)) ** (1 / order), 0.5, 0.9))
        share = min(shrink**order, 0.5)
        bad = found.errors * shrink**order > wanted
    widths = found.width[bad] * np.clip((wanted / found.errors[bad]) ** (1 / min(order, 3)), 0.25, 0.7)
    spots = Spots(np.append(demand.spots.position, found.position[bad]), np.append(demand.spots.width * shrink, widths))
    # An error beside a singular zone mostly comes from its centre, where it cannot be measured.
    near = layout.features.worst_beside(found.position[bad], found.errors[bad])
    at_features = np.where(near > 0, np.clip(np.sqrt(wanted / np.maximum(near, wanted)), 0.2, 0.5), 1)
    return Demand(demand.scale * shrink, demand.tolerance * share, spots, demand.at_features * at_features)


def _on_plain_grid(problem: Problem[SomeField], width: float, solver: Solver) -> list[SomeField]:
    layout = problem.layout
    recipe = problem.layout.recipe
    most = _MOST_PLAIN_CELLS if recipe.degree == 2 else 2 * recipe.most_cells
    degrees = (recipe.degree, recipe.check_degree)
    count = layout.area / width**2
    if width > 0.5:
        raise InputError("is more than half the size of the body. Choose a smaller one.", ("spacing",))
    try:
        if count <= _CHECK_CELLS:
            return _solved(problem, layout.uniform(width, 2 * max(degrees) + 1, most), degrees, solver)
        fine = _solved(problem, layout.uniform(width, 2 * degrees[0] + 1, most), degrees[:1], solver)
    except TooManyCells:
        message = f"gives about {count:,.0f} cells; the limit is {most:,}. Choose a larger one, or leave it out."
        raise LimitError(message, ("spacing",)) from None
    return fine + _solved(problem, _check_grid(layout, width * math.sqrt(count / _CHECK_CELLS)), degrees[1:], direct)


def _check_grid(layout: Layout, width: float) -> Cells:
    """For a large plain grid. It is nested, or else its own error at the corners would pass for that of the other."""
    recipe = layout.recipe
    try:
        scale = min(math.sqrt(len(Layout.nested(layout, Demand(1, recipe.tolerance))) / _CHECK_CELLS), 1)
        return Layout.nested(layout, Demand(scale, recipe.tolerance * scale**2))
    except TooManyCells:
        return layout.uniform(width, 2 * recipe.check_degree + 1, math.inf)


def _unresolved(problem: Problem[SomeField], cells: Cells) -> float:
    """An error that a plain grid may have though both solutions agree: at singular points, members and gaps."""
    layout = problem.layout
    width = float(cells.width[0])
    features = layout.features
    strong = features.rest < 1
    exponent = features.rest[strong]
    share = np.minimum(width / features.room[strong], 1)
    pollution = (((1 - exponent) / 0.46) ** 2 * share ** (2 * exponent) / 2.4).max(initial=0)
    narrow = [np.median(abs(layout.members.across))] if len(layout.members.across) else []
    narrow += [np.median(abs(layout.gaps.across))] if layout.gaps is not None and len(layout.gaps.across) else []
    return 1.0 if min(narrow, default=np.inf) < 2 * width else float(pollution)
