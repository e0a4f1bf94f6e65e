"""The weights that swing with a slab, and the matrix ∫ weight W² that they make on one grid."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from grids.area_terms import SpringTerm
from grids.edges import EdgePoints
from grids.integrals import AreaRule, PointRule, point_rows
from grids.nested import Space
from grids.system import assemble
from scheibe.bending.outline.plate import Plate
from scheibe.bending.singular.modes import CornerMode
from scheibe.bending.stencil.loading import Loading
from scheibe.core.errors import InputError
from scheibe.core.model import load_groups
from scheibe.slabs.vibration.request import no_mass

_ROUNDING = 1e-9  # of all weights


class Weights:
    """Forces on the Gauss points of the `area`, and on `points` for line and point loads."""

    def __init__(self, plate: Plate, edge_points: EdgePoints, factors: Sequence[float]) -> None:
        cases = load_groups(plate.model)
        heavy = [(cases.index(action.case), action) for action in plate.body.actions if action.has_mass]
        loading = Loading(plate, edge_points, heavy)
        on_area = np.zeros(loading.everywhere.weights.shape)
        on_points = [PointRule(np.zeros(0, int), np.zeros(0, complex), np.zeros(0))]
        for group, rule in loading.rules:
            weights = factors[group] * rule.weights
            if isinstance(rule, AreaRule):
                on_area[rule.cell] += weights
            else:
                on_points.append(rule._replace(weights=weights))
        self.area = loading.everywhere._replace(weights=on_area)
        self.points = PointRule(*(np.concatenate(arrays) for arrays in zip(*on_points, strict=True)))
        self._check(plate, _ROUNDING * float(loading.magnitude @ np.abs(factors)))

    def _check(self, plate: Plate, noise: float) -> None:
        weights = np.append(self.area.weights.sum(1), self.points.weights)
        if weights.min() < -noise:
            places = np.append(self.area.cells.centre, self.points.points)
            place = plate.body.frame.text(places[weights.argmin()])
            raise InputError(
                f"the mass is negative near {place}, where a load points upwards. "
                "Name a 'combination' that has weights only.",
                ("vibration",),
            )
        if weights.sum() <= noise:
            raise no_mass(("vibration",))


class MassMatrix:
    """It acts on shapes: columns of all ordinates, followed by the amplitudes of the closed forms."""

    def __init__(self, weights: Weights, space: Space, modes: Sequence[CornerMode]) -> None:
        self.size = space.size
        self.free = space.keys.searchsorted(space.free)
        half = assemble(space, [SpringTerm(space, weights.area)])
        self.of_area = sparse.csr_array(half + half.T)  # on the free ordinates, which fix all the others
        self.rows = point_rows(space, weights.points.cell, weights.points.points)
        self.on_rows = weights.points.weights[:, None]

        part = space.cells.part
        points = weights.points
        self.coupling = np.zeros((space.size, len(modes)))
        self.among_modes = np.zeros((len(modes), len(modes)))
        for column, mode in enumerate(modes):
            near = mode.nearby(weights.area)
            on_area = near.times(mode.value(near.part, near.points))
            on_points = points._replace(weights=points.weights * mode.value(part[points.cell], points.points))
            self.coupling[:, column] = on_area.loads(space) + on_points.weights @ self.rows
            for row, other in enumerate(modes):
                if other.centre == mode.centre:
                    self.among_modes[row, column] = other.work(on_area, part) + other.work(on_points, part)

    def __call__(self, shapes: np.ndarray) -> np.ndarray:
        ordinates = shapes[: self.size]
        amplitudes = shapes[self.size :]
        of_points = self.rows.T @ (self.on_rows * (self.rows @ ordinates))
        on_ordinates = of_points + self.coupling @ amplitudes
        on_ordinates[self.free] += self.of_area @ ordinates[self.free]
        return np.vstack([on_ordinates, self.coupling.T @ ordinates + self.among_modes @ amplitudes])
