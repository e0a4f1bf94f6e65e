"""The modes of a slab on grids of their own. Frequencies converge twice as fast as moments, so those can be coarse."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from scipy.linalg import eigh

from grids.cut_cells import Cells
from grids.direct import direct
from grids.edges import EdgePoints
from grids.system import Solution, Solver, System
from grids.terms import total_residual
from scheibe.bending.moments.field import BendingField
from scheibe.bending.stencil.equations import Equations
from scheibe.bending.stencil.loading import Loading
from scheibe.bending.stencil.problem import Band
from scheibe.core.dimensions import LENGTH
from scheibe.core.errors import InputError, LimitError, MechanismError
from scheibe.core.units import GRAVITY, in_si
from scheibe.refine.adapt import Options, Outcome
from scheibe.refine.estimate import SAFETY
from scheibe.refine.plain import solve_on_plain_grid
from scheibe.refine.problem import solve_pair
from scheibe.refine.splits import TooManyCells
from scheibe.refine.widths import Demand
from scheibe.slabs.problem import SlabProblem
from scheibe.slabs.vibration.lanczos import lowest_modes
from scheibe.slabs.vibration.masses import MassMatrix, Weights
from scheibe.slabs.vibration.request import Vibration, mass_factors

if TYPE_CHECKING:
    from scheibe.slabs.model import Slab

_LOOSER = 10  # the first grid is laid out as for moments at so many times the tolerance ...
_LOOSEST = 0.1  # ... but at no more than this
_WIDER_RINGS = 2  # and its cells round patches and singular points are so many times wider
_LOOSE_WIDTH = 2  # of the cells along a wall that no joint follows, over the tolerance
_USUAL_MODES = 6  # that such a grid serves. More have shorter waves.
_SHRINKING = 1.5  # of the cells, from one pass to the next
_MOST_PASSES = 5
_ITERATED = 1e-3  # times the tolerance: the accuracy of the iteration, which leaves good shapes too
_POLISHED = 0.05  # times the tolerance: a change that ends the corrections against rounding
_MOST_CORRECTIONS = 6


class Flexibility:
    """From forces to shapes, in the order of `MassMatrix`. Props and pins take what they must."""

    def __init__(self, equations: Equations, system: System) -> None:
        self.equations = equations
        self.system = system
        self.size = equations.space.size
        self.loads = equations.loading.groups
        self.modes = len(equations.modes)
        alone = np.eye(equations.columns)[:, self.loads :]
        self.answers = np.zeros((self.size, 0))  # of the grid to each unknown column
        self.schur = np.zeros((0, 0))
        if alone.size:
            on_ordinates, _ = total_residual(system.terms, self.size, None, alone)
            self.answers = system.answer(on_ordinates)
            on_ordinates, on_columns = total_residual(system.terms, self.size, self.answers, alone)
            self.schur = on_columns[self.loads :] + self.answers.T @ on_ordinates

    def __call__(self, forces: np.ndarray) -> np.ndarray:
        """Quickly, but with the rounding of the factor."""
        on_ordinates = forces[: self.size]
        condensed = self.answers.T @ on_ordinates
        condensed[: self.modes] += forces[self.size :]
        amplitudes = np.linalg.solve(self.schur, condensed)
        ordinates = self.system.answer(-on_ordinates) + self.answers @ amplitudes
        return np.vstack([ordinates, amplitudes[: self.modes]])

    def exactly(self, forces: np.ndarray) -> tuple[Solution, np.ndarray]:
        """As static loads, one to each group. Also gives the shapes."""
        equations = self.equations
        of_modes = slice(self.loads, self.loads + self.modes)
        equations.on_ordinates[:, : self.loads] = -forces[: self.size]
        equations.on_columns[of_modes, : self.loads] = -forces[self.size :]
        solution = self.system.solve(self.loads, equations.columns)
        return solution, np.vstack([solution.ordinates, solution.amplitudes[of_modes]])


class ModalField(BendingField):
    """Each group is a mode, with ∫ weight W² = 1."""

    frequencies: np.ndarray


class VibrationProblem(SlabProblem):
    def __init__(self, slab: Slab, vibration: Vibration, options: Options) -> None:
        super().__init__(slab, replace(options, tolerance=min(_LOOSER * options.tolerance, _LOOSEST), scheme=None))
        self.count = vibration.modes
        self.factors = mass_factors(vibration, slab)
        self.wanted = options.tolerance
        self.gravity = GRAVITY / in_si(slab.units, LENGTH)

    def _rings(self) -> list[Band]:
        return [(curves, _WIDER_RINGS * width) for curves, width in super()._rings()]

    def _bands(self) -> list[Band]:
        """A wall that no joint follows stiffens the slab in proportion to the cells along it."""
        loose = [self.plate.loose_pieces(line)[0] for line in self.plate.body.supported_lines]
        width = _LOOSE_WIDTH * self.wanted / self.recipe.scale(self.tolerance)
        return super()._bands() + [(curves, width) for curves in loose]

    def loading(self, cells: Cells, firmness: float = 1.0) -> Loading:
        """Without loads, but with a group for each mode."""
        form = replace(self.plate.form, firmness=firmness)
        return Loading(self.plate, EdgePoints.gauss(cells, form, self.recipe.edge_points), [], self.count)

    def _field(self, loading: Loading, degree: int, solver: Solver) -> ModalField:
        weights = Weights(self.plate, loading.points, self.factors)
        equations, system, free = self.system(loading, degree, solver)
        if free.size:
            raise MechanismError(
                "the slab is free to move as a rigid body, so its lowest frequency is zero. Add supports that hold it.",
                ("vibration",),
            )
        system.keep_only_inverse()
        flexibility = Flexibility(equations, system)
        mass = MassMatrix(weights, equations.space, self.corners.modes)
        size = equations.space.size + len(equations.modes)
        values, shapes = lowest_modes(flexibility, mass, size, self.count, _ITERATED * self.wanted)
        if len(values) < self.count:
            raise InputError(
                f"these masses have only {len(values)}. Ask for no more, or add the slab's self-weight.",
                ("vibration", "modes"),
            )
        values, solution = self._polished(flexibility, mass, values, shapes)

        field = ModalField(self, equations, solution, free)
        circular = np.sqrt(values * self.gravity * self.plate.rigidity) / self.plate.size
        field.frequencies = circular / (2 * math.pi)
        return field

    def _polished(
        self, flexibility: Flexibility, mass: MassMatrix, values: np.ndarray, shapes: np.ndarray
    ) -> tuple[np.ndarray, Solution]:
        """Steps of subspace iteration with the static solver, which corrects the rounding on very fine cells."""
        for _ in range(_MOST_CORRECTIONS):
            forces = mass(shapes) * values
            solution, shapes = flexibility.exactly(forces)
            stiffness = shapes.T @ forces
            before = values
            values, mixture = eigh((stiffness + stiffness.T) / 2, shapes.T @ mass(shapes))
            shapes = shapes @ mixture
            if np.allclose(before, values, rtol=_POLISHED * self.wanted, atol=0):
                break
        return values, Solution(solution.ordinates @ mixture, solution.amplitudes @ mixture)

    def to_tolerance(self, spacing: float | None) -> Outcome[ModalField]:
        """On a plain grid if there is a `spacing`. The error is that of the frequencies."""
        if spacing is not None:
            return self._compared(*solve_on_plain_grid(self, spacing / self.plate.size, direct))
        shorter_waves = math.sqrt(min(_USUAL_MODES / self.count, 1))
        demand = Demand(self.recipe.scale(self.tolerance) * shorter_waves, self.wanted)
        outcome = None
        for _ in range(_MOST_PASSES):
            try:
                grids = self.layout.grids(demand)
            except TooManyCells:
                break
            outcome = self._compared(*solve_pair(self, grids, direct))
            if outcome.error <= self.wanted:
                break
            demand = Demand(demand.scale / _SHRINKING, demand.tolerance / _SHRINKING**3)
        if outcome is None:
            raise LimitError("these modes need too many cells. Ask for fewer, or a larger tolerance.", ("vibration",))
        return outcome

    def _compared(self, field: BendingField, check: BendingField) -> Outcome[ModalField]:
        assert isinstance(field, ModalField) and isinstance(check, ModalField)
        error = SAFETY * float(abs(check.frequencies / field.frequencies - 1).max())
        if error <= self.wanted:
            return Outcome(field, check, error, ())
        missed = f"The frequencies do not meet the tolerance of {self.wanted:g}: their estimated error is {error:.2g}."
        return Outcome(field, check, error, (missed,))
