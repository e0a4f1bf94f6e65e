"""The deflection of a slab on one grid, with the moments of its columns and the forces of its beams."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, cast

import numpy as np

from scheibe.bending.moments.field import BendingField
from scheibe.slabs.beams.energy import Beams
from scheibe.slabs.beams.forces import BeamForces
from scheibe.slabs.beams.nodes import SAME_NODE
from scheibe.slabs.beams.tables import across_cut

if TYPE_CHECKING:
    from collections.abc import Sequence

    from grids.system import Solution
    from scheibe.bending.stencil.contribution import Contribution
    from scheibe.bending.stencil.equations import Equations
    from scheibe.bending.stencil.loading import Loading
    from scheibe.bending.stencil.problem import BendingProblem
    from scheibe.slabs.problem import SlabProblem
    from scheibe.slabs.supports.bedding import Bedding

_COMPARED_STATIONS = 61  # along each beam, for the estimate of the error
_LEAST_TORSION = 0.02  # of the beams' largest moment: the least scale for the error of their torsion
_LEAST_LEVER = 1e-3  # of the slab's size: the loads on this lever are the least scale for the error of a moment


class SlabField(BendingField):
    def __init__(self, problem: BendingProblem, equations: Equations, solution: Solution, free: np.ndarray) -> None:
        super().__init__(problem, equations, solution, free)
        beams = [own for own in equations.contributions if isinstance(own, Beams)]
        self._at_nodes = [forces for own in beams for forces in own.forces(self)]
        # Of each support that may lift: whether it touches at each (cell, Gauss point).
        self.pressed: dict[int, np.ndarray] = {}

    def laid_anew(self, support: int, loading: Loading) -> Sequence[Contribution]:
        found = super().laid_anew(support, loading)
        if support in self.pressed:
            for bedding in cast("Sequence[Bedding]", found):
                bedding.keep_only(self.pressed[support][bedding.area.cell])
        return found

    def beam_bearing(self, vertex: complex) -> np.ndarray:
        here = [forces.force.sum(0) for forces in self._at_nodes if abs(forces.position[0] - vertex) < SAME_NODE]
        return sum(here, super().beam_bearing(vertex))

    @cached_property
    def head_moments(self) -> np.ndarray:
        """∫ p (x - x₀) dA and ∫ p (y - y₀) dA of the pressure on each head: (support, 2, group). 0 without a head."""
        forces = self.forces
        moments = np.zeros((len(self.plate.bearings), 2, len(self.magnitude)))
        for number, bearing in enumerate(self.plate.bearings):
            if bearing.head is not None:
                couple = forces.couple[forces.support == number].sum(0) * self.plate.size
                moments[number] = couple.real, couple.imag
        return moments

    @cached_property
    def beams(self) -> dict[str, BeamForces]:
        return {name: BeamForces(axis, self) for name, axis in cast("SlabProblem", self.problem).axes.items()}

    def in_beams(self, start: complex, end: complex, factors: np.ndarray) -> dict[str, float]:
        return across_cut(self.beams.values(), start, end, factors)

    def _beam_families(self, least: np.ndarray) -> list[np.ndarray]:
        """The moments and the torsion of all beams, outside the zones of singular points."""
        found = []
        for beam in self.beams.values():
            s = np.linspace(0, beam.axis.length, _COMPARED_STATIONS)
            clear = self.problem.features.zone_at(beam.axis.at(s)) == 0
            found.append(beam.moments(s[clear]))
        if not found:
            return []
        moments, torsion = np.concatenate(found, axis=1)
        return [np.vstack([moments, least]), np.vstack([torsion, _LEAST_TORSION * moments, least])]

    @property
    def totals(self) -> list[np.ndarray]:
        least = _LEAST_LEVER * self.plate.size * self.magnitude
        of_columns = np.vstack([*self.head_moments, least])
        return [*super().totals, of_columns, *self._beam_families(least)]
