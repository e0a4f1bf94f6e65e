"""A hinged edge of a slab, which may rest on springs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely

from grids.terms import RowTerm
from scheibe.bending.singular.corners import STRAIGHT
from scheibe.bending.stencil.balance import planes
from scheibe.bending.stencil.contribution import Contribution, Forces
from scheibe.bending.supports import EdgeSupport
from scheibe.core.dimensions import MOMENT_PER_LENGTH_AND_RADIAN, STRESS
from scheibe.core.fields import Number
from scheibe.core.records import entry
from scheibe.core.tables import Values
from scheibe.refine.features import Feature
from scheibe.slabs.advice import of_tension
from scheibe.slabs.supports.shortening import shortening

if TYPE_CHECKING:
    from scheibe.bending.model import BendingModel
    from scheibe.bending.moments.field import BendingField
    from scheibe.bending.moments.result import BendingResult
    from scheibe.bending.outline.plate import Plate
    from scheibe.bending.stencil.equations import Equations
    from scheibe.bending.stencil.loading import Loading

_SHEAR_JUMPS = 2.0  # the exponent where springs against the deflection end
_MOMENT_JUMPS = 1.0  # and where those against the turning end
_STEP = 1e-4  # of the distance from its vertex: for the slope of a closed form


@dataclass(frozen=True)
class Simple(EdgeSupport):
    """An edge that cannot deflect, up or down, but is free to turn.

    With `stiffness` it yields: the reaction per length is that times the deflection. With `rotational_stiffness`, a
    moment per length of that times the slope across the edge resists its turning.
    """

    kind = "simple"
    _straight_hint = 'On the straight line between its ends, use a support of the kind "wall".'

    stiffness: float | None = entry(Number(STRESS, above=0), default=None, kw_only=True)
    rotational_stiffness: float = entry(Number(MOMENT_PER_LENGTH_AND_RADIAN, at_least=0), default=0.0, kw_only=True)

    @property
    def _has_springs(self) -> bool:
        return bool(self.stiffness or self.rotational_stiffness)

    def _covered(self, plate: Plate) -> np.ndarray:
        return plate.body.span(self).covers(plate.edges.middle)

    def _footprint(self, model: BendingModel) -> shapely.Geometry | None:
        return None if self.stiffness else super()._footprint(model)

    def _hold(self, plate: Plate, number: int) -> None:
        if not self.stiffness:
            super()._hold(plate, number)

    def _features(self, plate: Plate) -> Iterable[Feature]:
        """Where the springs end. At a corner with a held edge they have faded out."""
        if not self._has_springs:
            return
        exponent = _MOMENT_JUMPS if self.rotational_stiffness else _SHEAR_JUMPS
        covered = self._covered(plate)
        edges = plate.edges
        for fan in plate.fans:
            first, last = plate.rays(fan)[[0, -1]]
            if covered[first] == covered[last]:
                continue
            other = last if covered[first] else first
            kink = abs(np.angle(edges.curves.first_tangent[first] / edges.curves.last_tangent[last]))
            if not (plate.held[other] and kink > STRAIGHT):
                yield Feature(complex(edges.curves.start[first]), exponent, exponent)

    def _contributions(self, loading: Loading, number: int) -> Sequence[Contribution]:
        if not self._has_springs:
            return []
        plate = loading.plate
        against_sinking = (self.stiffness or 0.0) * plate.size**3 / plate.rigidity
        against_turning = self.rotational_stiffness * plate.size / plate.rigidity
        return [EdgeSprings(loading, number, self._covered(plate), against_sinking, against_turning)]

    def _profile(self, result: BendingResult, number: int, shares: np.ndarray) -> Values:
        profile = super()._profile(result, number, shares)
        if not self.stiffness:
            return profile
        places = np.column_stack([profile.x, profile.y])
        return Values({**profile, "z": self.stiffness * shortening(result, number, places)})

    def _advice(self, result: BendingResult, name: str) -> Iterable[str]:
        return of_tension(result, name)


class EdgeSprings(Contribution):
    """The energy ∫ (sinking (W - foot)² + turning (∂W/∂n)²) / 2 along the `covered` edges, in the solver's units."""

    def __init__(self, loading: Loading, support: int, covered: np.ndarray, sinking: float, turning: float) -> None:
        self.support = support
        self.foot = loading.settled[support]
        self.groups = np.flatnonzero(covered[loading.points.curve])
        self.points = loading.points[self.groups]
        self.stiffness = np.array([sinking, turning, 0.0])  # on W, ∂W/∂n and ∂W/∂t

    def held_motions(self) -> np.ndarray:
        heights = planes(self.points.position.ravel())
        slopes = planes(1j * self.points.tangent.ravel())
        slopes[:, 0] = 0
        held = [rows for rows, stiffness in zip((heights, slopes), self.stiffness, strict=False) if stiffness]
        return np.vstack(held)

    def add_to(self, equations: Equations, first: int) -> None:
        points = self.points
        of_columns = np.zeros(equations.on_edges.shape)
        of_columns[self.groups, :, 0, : len(self.foot)] = -self.foot
        for column, mode in equations.modes:  # they vanish on the edges that they reach, but their slopes do not
            step = _STEP * abs(points.position - mode.centre)
            inside = mode.value(points.part, points.position + 1j * points.tangent * step)
            of_columns[self.groups, :, 1, column] = -inside / step
        stretch = equations.trace.rows(equations.trace.values, of_columns, self.groups)
        self.term = RowTerm(stretch, (points.ds[..., None] * self.stiffness).ravel())
        equations.terms.append(self.term)

    def forces(self, field: BendingField) -> list[Forces]:
        position = self.points.position.ravel()
        forces = self.term.forces(field.ordinates, field.amplitudes).reshape(len(position), 3, -1)
        outwards = -1j * self.points.tangent.reshape(-1, 1)
        return [Forces(np.full(len(position), self.support), position, forces[:, 0], forces[:, 1] * outwards)]
