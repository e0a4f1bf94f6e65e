"""What the grid equations of slabs and shallow shells share: the layout of the grid, and what the tolerance is for."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from grids.curves import Curves
from grids.cut_cells import Cells
from grids.edges import EdgePoints
from grids.stencils import SCHEMES
from grids.system import Solver
from scheibe.bending.loads import SlabLineLoad
from scheibe.bending.model import BendingModel
from scheibe.bending.moments.field import BendingField
from scheibe.bending.outline.patches import Patch, inner_pieces
from scheibe.bending.outline.plate import Plate
from scheibe.bending.singular.corners import Corners
from scheibe.bending.stencil.loading import Loading
from scheibe.geometry.curves import nearest
from scheibe.plane.body import body_of
from scheibe.refine.adapt import Options
from scheibe.refine.features import Features
from scheibe.refine.plates import PlateLayout, notch_bands, rings
from scheibe.refine.recipes import PLATE_RECIPES

_WORTH_A_MODE = 0.7  # the exponent of a vertex, below which a closed form saves cells
_NOISE = 1e-6  # of the loads: smaller moments are rounding, as in an evenly loaded raft


class BendingProblem(ABC):
    families: ClassVar[tuple[tuple[str, ...], ...]] = (("w",), ("m_x", "m_y", "m_xy"))

    def __init__(self, model: BendingModel, options: Options) -> None:
        self.plate = Plate(model)
        self.tolerance = options.tolerance
        wide = 4 if options.tolerance >= 1e-2 and not model._curved else 5
        self.recipe = PLATE_RECIPES[SCHEMES[options.scheme] if options.scheme else wide]
        self.corners = Corners(self.plate, _WORTH_A_MODE if options.spacing is None else 0)
        self.features = Features(self.corners.features, self.plate.edges, body_of(model).probe_places.points)
        self.corners.confine(self.features)

    @abstractmethod
    def _field(self, loading: Loading, degree: int, solver: Solver) -> BendingField:
        """The solution with splines of one degree."""

    @abstractmethod
    def _widest(self) -> float:
        """Of all cells, at the recipe's tolerance."""

    def _patches(self) -> list[Patch]:
        """The areas at whose rim the pressure jumps."""
        return list(self.plate.model._regions.values())

    def solve(self, cells: Cells, degrees: Sequence[int], solver: Solver, firmness: float) -> list[BendingField]:
        form = replace(self.plate.form, firmness=firmness)
        loading = Loading(self.plate, EdgePoints.gauss(cells, form, self.recipe.edge_points))
        return [self._field(loading, degree, solver) for degree in degrees]

    def measure(
        self, fields: Sequence[BendingField], fitted: Sequence[bool], part: np.ndarray, points: np.ndarray
    ) -> list[np.ndarray]:
        values = [field.values(part, points, fit) for field, fit in zip(fields, fitted, strict=True)]
        floor = np.broadcast_to(_NOISE * fields[0].magnitude, values[0]["w"].shape)
        floors = {"w": 0 * floor, "m": floor, "n": floor / self.plate.size}
        return [np.array([[*map(own.get, names), floors[names[0][0]]] for own in values]) for names in self.families]

    @cached_property
    def layout(self) -> PlateLayout:
        lines = [(curves, width) for curves, width in self._lines() if len(curves)]
        return PlateLayout(self.plate.edges, self.features, self.recipe, lines=lines, widest=self._widest())

    def _lines(self) -> list[tuple[Curves, float]]:
        """Curves, each with the width of the cells along it at the recipe's tolerance."""
        tolerance = self.tolerance
        scale = self.recipe.scale(self.tolerance)
        widest = self.recipe.degree == 5
        patches = self._patches()
        features = self.features
        breadths = np.array([4 * patch.area / patch.curves.length.sum() for patch in patches])
        # At the rim of a patch the moments have an error of about p h² / 100, and under it they are p b² / 5.
        share = 2.3 * math.sqrt(tolerance) / scale
        lines = [(patch.curves[: patch.inner], share * b) for patch, b in zip(patches, breadths, strict=True)]
        lines += [(curves, min(2 * tolerance, 0.01) / scale) for curves in self._loose_lines]
        # From further off, a small patch looks like a singular point.
        centres = np.array([patch.curves.start.mean() for patch in patches])
        centres = np.append(centres, features.position)
        radii = np.append(breadths, features.radius)
        lines += rings(centres, radii, 4)
        lines += [(band, width / scale) for band, width in notch_bands(self.plate.edges, features, tolerance)]
        for mode in {mode.centre: mode for mode in self.corners.modes}.values():
            rims = mode.centre + mode.radius * np.array([[0.3], [0.7]]) * np.exp(1j * mode.angles)
            arcs = Curves(rims[:, :-1].ravel(), rims[:, 1:].ravel(), np.tile(np.diff(mode.angles), 2))
            lines.append((arcs, mode.radius / (14 if widest else 8)))
        return lines

    @cached_property
    def _loose_lines(self) -> list[Curves]:
        """Walls and line loads that no joint follows."""
        plate = self.plate
        loads = (load for load in self.plate.model.loads if isinstance(load, SlabLineLoad))
        loaded = [inner_pieces(plate.edges, Curves.lines(*plate.body.ends(load)))[0] for load in loads]
        return [*(lines for _, lines, _ in plate.loose_walls), *loaded]

    def clear_radius(self, centres: np.ndarray, least: np.ndarray) -> np.ndarray:
        """How far a fitted polynomial may reach from each centre."""
        radius = self.layout.features.clear_radius(centres, least)
        rims = [patch.curves[: patch.inner] for patch in self._patches()] + self._loose_lines
        if rims and len(curves := Curves.joined(rims)):
            radius = np.minimum(radius, nearest(curves, centres)[2])
        for mode in self.corners.modes:
            radius = np.minimum(radius, abs(centres - mode.centre) - mode.radius)
        return radius

    @cached_property
    def _unprobed(self) -> Features:
        return Features(self.corners.features, self.plate.edges, np.zeros(0, complex))

    def sharing_radius(self, vertex: complex) -> float:
        """Within which supports share what they carry round a singular vertex. The probes do not change it."""
        features = self._unprobed
        return float(features.room[abs(features.position - vertex).argmin()]) / 3
