"""A convex program, put together from blocks of unknowns and groups of conditions, and solved by Clarabel."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

Outcome = TypeVar("Outcome")
Terms = Mapping[str, sparse.sparray]  # the matrix on each block of unknowns

# The equations of crossed cells depend on each other. With Clarabel's own 1e-8 it then often stops at a wrong point.
_REGULARISATIONS = (1e-7, 1e-7, 1e-6, 1e-5)  # tried in turn
_OPTIMALITY = 1e-4  # of the objective: far below any gap, and it spares the slow last steps
_ROUGH_OPTIMALITY = 3e-4
_ROUGH_FEASIBILITY = 1e-6
_FINISHED = ("Solved", "AlmostSolved")
_ZERO, _POSITIVE, _CONES = range(3)


class Unsolved(Exception):
    """The solver did not finish, or its field did not stand the test."""


class _Group(NamedTuple):
    kind: int
    terms: Terms
    constant: np.ndarray


class Optimum(NamedTuple):
    values: dict[str, np.ndarray]  # of each block of unknowns
    multipliers: dict[str, np.ndarray]  # of each group of conditions
    work: dict[str, np.ndarray]  # those times the constants: what each limit adds to the optimum


class Program:
    """Each condition is on `constant` plus the sum of its terms."""

    def __init__(self, sizes: Mapping[str, int]) -> None:
        self._sizes = dict(sizes)
        self._groups: dict[str, _Group] = {}
        self._costs = {block: np.zeros(size) for block, size in sizes.items()}
        self._squares: list[sparse.sparray] = []

    def zero(self, name: str, terms: Terms, constant: ArrayLike = 0.0) -> None:
        self._add(name, _ZERO, terms, constant)

    def positive(self, name: str, terms: Terms, constant: ArrayLike = 0.0) -> None:
        self._add(name, _POSITIVE, terms, constant)

    def cones(self, name: str, terms: Terms, constant: ArrayLike = 0.0) -> None:
        """Of each three rows, the first is at least the length of the other two."""
        self._add(name, _CONES, terms, constant)

    def cost(self, block: str, per_unit: ArrayLike) -> None:
        self._costs[block] += np.asarray(per_unit, float)

    def energy(self, terms: Terms, weights: np.ndarray) -> None:
        """Add half the weighted squares of these rows to the cost."""
        rows = self._matrix(terms)
        self._squares.append(rows.T @ sparse.diags_array(weights) @ rows)

    def _add(self, name: str, kind: int, terms: Terms, constant: ArrayLike) -> None:
        count = next(iter(terms.values())).shape[0]
        self._groups[name] = _Group(kind, terms, np.zeros(count) + constant)

    def _matrix(self, terms: Terms) -> sparse.csr_array:
        count = next(iter(terms.values())).shape[0]
        blocks = [terms.get(block, sparse.csr_array((count, size))) for block, size in self._sizes.items()]
        return sparse.hstack(blocks, format="csr")

    def persist(self, attempt: Callable[[int], Outcome]) -> Outcome:
        """The outcome of the first attempt that succeeds. Each hands its number to `solve`."""
        *early, last = range(len(_REGULARISATIONS))
        for number in early:
            with suppress(Unsolved):
                return attempt(number)
        return attempt(last)

    def solve(self, attempt: int = 0, *, roughly: bool = False) -> Optimum:
        """`roughly` spares a third of the steps, where the field need not be safe."""
        import clarabel

        groups = self._groups
        cones: list[object] = []
        for group in groups.values():
            count = len(group.constant)
            if group.kind == _CONES:
                cones += [clarabel.SecondOrderConeT(3)] * (count // 3)
            elif count:
                cones.append(clarabel.ZeroConeT(count) if group.kind == _ZERO else clarabel.NonnegativeConeT(count))
        matrix = -sparse.vstack([self._matrix(group.terms) for group in groups.values()], format="csc")
        matrix.eliminate_zeros()
        constants = np.concatenate([group.constant for group in groups.values()])
        costs = np.concatenate(list(self._costs.values()))
        squares = sum(self._squares, sparse.csc_array((len(costs), len(costs))))

        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.direct_solve_method = "qdldl"
        settings.static_regularization_constant = _REGULARISATIONS[attempt]
        settings.iterative_refinement_enable = attempt > 0  # it takes a third of the time, and is seldom needed
        settings.tol_gap_rel = _ROUGH_OPTIMALITY if roughly else _OPTIMALITY
        if roughly:
            settings.tol_feas = _ROUGH_FEASIBILITY
        solver = clarabel.DefaultSolver(sparse.triu(squares, format="csc"), costs, matrix, constants, cones, settings)
        solution = solver.solve()
        if str(solution.status) not in _FINISHED:
            raise Unsolved(f"the solver stopped with '{solution.status}'")

        multipliers = _parted(solution.z, {name: len(group.constant) for name, group in groups.items()})
        work = {name: multipliers[name] * group.constant for name, group in groups.items()}
        return Optimum(_parted(solution.x, self._sizes), multipliers, work)


def _parted(values: ArrayLike, sizes: Mapping[str, int]) -> dict[str, np.ndarray]:
    parts = np.split(np.asarray(values), np.cumsum(list(sizes.values()))[:-1])
    return dict(zip(sizes, parts, strict=True))


def matrix_of(rows: ArrayLike, columns: ArrayLike, values: ArrayLike, shape: tuple[int, int]) -> sparse.csr_array:
    """The three are broadcast against each other. Values in the same place add up."""
    at_row, at_column, entries = (array.ravel() for array in np.broadcast_arrays(rows, columns, values))
    return sparse.csr_array((entries, (at_row.astype(int), at_column.astype(int))), shape=shape)


def each(count: int, block: ArrayLike) -> sparse.csr_array:
    """The same small matrix for each of `count` points."""
    return sparse.kron(sparse.eye_array(count), sparse.csr_array(np.array(block, float)), format="csr")
