"""Where springs without tension touch, under one set of loads.

Solve, keep the springs at the Gauss points that press into them, and repeat: that is Newton's method. The pressure is
continuous at the rim of contact, so the grid need not follow that rim. Only the Gauss rules miss its kink a little.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np

from grids.curves import Curves
from grids.cut_cells import Cells
from grids.splines import gauss_square
from grids.system import Solver
from scheibe.bending.moments.deflection import at_points, of_field
from scheibe.bending.moments.field import BendingField
from scheibe.bending.stencil.contribution import Contribution
from scheibe.bending.stencil.loading import Loading
from scheibe.bending.stencil.problem import Band
from scheibe.core.errors import MechanismError, SolverError
from scheibe.core.progress import announce
from scheibe.refine.adapt import Options, Outcome, solve_to_tolerance
from scheibe.slabs.field import SlabField
from scheibe.slabs.problem import SlabProblem
from scheibe.slabs.supports.bedding import Bedding

if TYPE_CHECKING:
    from scheibe.slabs.model import Slab

_MOST_STEPS = 80  # on one grid. In each, the rim moves by about an elastic length.
_SETTLED = 1e-3  # times the tolerance: the share of the pressure that may still be of the wrong sign
_KINK_ERROR = 1 / 400  # of a Gauss rule in the mean pressure on a cell, over the range of modulus W there
_KINK_MARGIN = 10  # the moments can be that much smaller than the loads
_MOST_RIM_PASSES = 3
_RIM_SHRINKING = (0.25, 0.5)  # the least and the greatest factor on the cells at the rim, in one pass


def lifting_among(contributions: Sequence[Contribution], supports: Collection[int]) -> list[Bedding]:
    """The springs of these supports."""
    return [own for own in contributions if isinstance(own, Bedding) and own.support in supports and len(own.area.cell)]


def sunk_into(bedding: Bedding, field: BendingField, factors: np.ndarray) -> np.ndarray:
    """How far a solution sinks into springs, at their Gauss points. It may come from another grid."""
    area = bedding.area
    if area.cells is field.space.cells:
        nodes, _ = gauss_square(area.cells.gauss_points)
        return of_field(field, area.cell, nodes, factors[:, None])[..., 0] - bedding.foot @ factors
    # As a first guess, the value at one point of the material serves a whole cell.
    part, points, _ = field.plate.edges.settle(area.cells.centre[area.cell])
    sunk = (at_points(field, part, points) - bedding.foot) @ factors
    return np.broadcast_to(sunk[:, None], area.weights.shape)


class Rim(NamedTuple):
    """The cells that the rim of contact cuts, and the relative error that its kink may cause."""

    cell: np.ndarray
    error: float


class ContactProblem(SlabProblem):
    """Under `factors` on the groups of loads, which messages call `loads`. `guess` is a solution to start from."""

    def __init__(
        self,
        slab: Slab,
        options: Options,
        lifting: Collection[int],
        factors: np.ndarray,
        loads: str,
        guess: BendingField,
        finer: Sequence[Band] = (),
    ) -> None:
        super().__init__(slab, options)
        self.lifting = lifting
        self.factors = factors
        self.loads = loads
        self.guess = guess
        self.finer = finer

    def _bands(self) -> list[Band]:
        scale = self.recipe.scale(self.tolerance)
        return [*super()._bands(), *((curves, width / scale) for curves, width in self.finer)]

    def solve(self, cells: Cells, degrees: Sequence[int], solver: Solver, firmness: float) -> list[BendingField]:
        """The lowest degree takes most of the steps, since it is the cheapest."""
        fields = super().solve(cells, sorted(degrees), solver, firmness)
        by_degree = {field.space.degree: field for field in fields}
        return [by_degree[degree] for degree in degrees]

    def _all_springs(self, loading: Loading) -> list[Bedding]:
        """Those that may lift, as in full contact."""
        return lifting_among(super().contributions(loading), self.lifting)

    def contributions(self, loading: Loading) -> list[Contribution]:
        found = super().contributions(loading)
        for bedding in lifting_among(found, self.lifting):
            bedding.keep_only(sunk_into(bedding, self.guess, self.factors) > 0)
        return found

    def _field(self, loading: Loading, degree: int, solver: Solver) -> BendingField:
        beddings = self._all_springs(loading)
        before = [sunk_into(bedding, self.guess, self.factors) for bedding in beddings]
        for step in range(_MOST_STEPS):
            announce(f"Finding the contact under {self.loads}, step {step + 1}")
            try:
                self.guess = super()._field(loading, degree, solver)
            except MechanismError:
                break
            after = [sunk_into(bedding, self.guess, self.factors) for bedding in beddings]
            wrong = 0.0
            total = float(abs(loading.totals[0] @ self.factors))
            for bedding, old, new in zip(beddings, before, after, strict=True):
                forces = abs(bedding.springs.weights * new)
                wrong += forces[(old > 0) != (new > 0)].sum()
                total += forces[new > 0].sum()
            if wrong <= _SETTLED * self.tolerance * total:
                _note_contact(cast(SlabField, self.guess), beddings, before)
                return self.guess
            before = after
        raise SolverError(
            f"under {self.loads} the contact with the springs does not settle: the slab is close to tipping, "
            "or lies loose over a long stretch. Add its self-weight, or widen it."
        )

    def rim(self, field: BendingField) -> Rim:
        loading = self.loading(field.space.cells)
        cell = []
        missed = 0.0
        total = float(abs(loading.totals[0] @ self.factors))
        pressed = 0.0
        for bedding in self._all_springs(loading):
            sunk = sunk_into(bedding, field, self.factors)
            springs = bedding.springs.weights
            cut = (sunk.min(1) < 0) & (sunk.max(1) > 0)
            cell.append(bedding.area.cell[cut])
            missed += _KINK_ERROR * springs[cut].sum(1) @ np.ptp(sunk[cut], axis=1)
            pressed += (springs * np.maximum(sunk, 0)).sum()
        error = _KINK_MARGIN * missed / max(total, pressed) if missed else 0.0
        return Rim(np.concatenate(cell), error)


def _note_contact(field: SlabField, beddings: Sequence[Bedding], sunk: Sequence[np.ndarray]) -> None:
    """Sections need the very springs that the solution was found with."""
    for bedding, own in zip(beddings, sunk, strict=True):
        pressed = np.zeros((len(field.space.cells), own.shape[1]), bool)
        pressed[bedding.area.cell] = own > 0
        field.pressed[bedding.support] = pressed


def in_contact(
    slab: Slab, options: Options, lifting: Collection[int], factors: np.ndarray, loads: str, guess: BendingField
) -> Outcome[BendingField]:
    """The solution with the contact that it implies. Where the contact is narrow, the cells at its rim are finer."""
    finer: list[Band] = []
    for _ in range(_MOST_RIM_PASSES + 1):
        problem = ContactProblem(slab, options, lifting, factors, loads, guess, tuple(finer))
        outcome = solve_to_tolerance(problem, slab, options, factors[:, None])
        guess = outcome.field
        rim = problem.rim(guess)
        if rim.error <= options.tolerance or options.spacing is not None:
            break
        shrinking = np.clip((options.tolerance / rim.error) ** 0.5, *_RIM_SHRINKING)
        finer += _bands_over(guess.space.cells, rim.cell, shrinking)

    warnings = outcome.warnings
    if rim.error > options.tolerance:
        warnings += (
            f"The tolerance of {options.tolerance:g} is not met under {loads}: the contact is so narrow that the "
            f"error may be {rim.error:.2g}. The slab is close to tipping.",
        )
    return replace(outcome, error=max(outcome.error, rim.error), warnings=warnings)


def _bands_over(cells: Cells, cell: np.ndarray, shrinking: float) -> list[Band]:
    """The diagonals of some cells, with a width that is so much narrower than theirs."""
    bands = []
    for width in np.unique(cells.width[cell]):
        corner = cells.corner[cell[cells.width[cell] == width]]
        start = np.append(corner, corner + width)
        end = np.append(corner + (1 + 1j) * width, corner + 1j * width)
        bands.append((Curves.lines(start, end), float(shrinking * width)))
    return bands
