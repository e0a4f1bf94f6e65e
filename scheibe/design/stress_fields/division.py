"""A wall on one set of triangles: its steel, strengths, loads and supports there, and the program that they share."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from scheibe.core.errors import LimitError
from scheibe.design.stress_fields import equilibrium
from scheibe.design.stress_fields.equilibrium import Equilibrium
from scheibe.design.stress_fields.holding import Holding
from scheibe.design.stress_fields.loading import Loading, carry
from scheibe.design.stress_fields.meshing import triangulate
from scheibe.design.stress_fields.program import Unsolved
from scheibe.design.stress_fields.rim import Rim
from scheibe.design.stress_fields.setting import Setting
from scheibe.design.stress_fields.ties import Tie, Ties
from scheibe.design.stress_fields.triangles import ON_LINE, Triangles, distance_to

_LEAST_ACROSS = 4  # cells across the mean width of the wall, which is twice its area over its perimeter
_MOST_AT_FIRST = 15_000  # triangles: one program then takes minutes, and about 1 GB
_FANNINGS = 3  # how often the angles at a sheared corner are halved at the start
_FLAW = 1e-4  # the most by which the triangles' area and perimeter may differ from the wall's
_NO_PRESSURE = 1e-6  # of the greatest force along a side


class Loads(NamedTuple):
    """One combination."""

    name: str
    factors: np.ndarray  # on the groups of loads
    pulling: frozenset[str] = frozenset()  # the bearings that are tied down


def cell_for(setting: Setting, cells: int) -> float:
    """The width that gives about so many cells."""
    material = setting.material
    width = 2 * material.area / material.length
    return min(np.sqrt(material.area / cells), max(width / _LEAST_ACROSS, np.sqrt(material.area / cells) / 1.5))


def first_division(setting: Setting, cells: int) -> Division:
    triangles = triangulate(setting.drawing, cell_for(setting, cells))
    poles = setting.sheared_corners
    for _ in range(_FANNINGS):
        triangles = triangles.refined(np.flatnonzero(triangles.at(poles).any(axis=1)), poles)
    if len(triangles) > _MOST_AT_FIRST:
        raise LimitError(
            f"a stress field of this wall needs {len(triangles):,} triangles before any refinement, and the limit is "
            f"{_MOST_AT_FIRST:,}. Check a part of the wall, or give rows of bars as a mesh with a region."
        )
    return Division(setting, triangles)


class Division:
    def __init__(self, setting: Setting, triangles: Triangles, candidates: Sequence[Tie] = ()) -> None:
        """`candidates` are lines on which bars could be added. They follow the setting's own ties."""
        self.setting = setting
        self.triangles = triangles
        self._check_cover()
        body = setting.body
        self.parts, _, _ = body.edges.settle(triangles.centres)
        self.thickness = body.thickness(self.parts[:, None], triangles.points)  # (triangle, corner)
        self.mesh = setting.mesh_at(triangles.centres)  # (triangle, axis)
        self.rim = Rim(body, setting.edges, triangles)
        self.holding = Holding(setting, self.rim)
        self.ties = Ties(triangles, [*setting.ties, *candidates], setting.runs_on)
        self.unit = setting.strengths.web * self.thickness.max()  # the force per length that is 1 in a program
        self._loadings = [Loading(self) for _ in setting.used]
        for group, action in setting.actions:
            carry(action, self._loadings[group])

    def _check_cover(self) -> None:
        triangles = self.triangles
        material = self.setting.material
        area = triangles.areas.sum() / material.area
        perimeter = triangles.lengths[triangles.boundary].sum() / material.length
        if triangles.areas.min() <= 0 or max(abs(area - 1), abs(perimeter - 1)) > _FLAW:
            raise Unsolved("the triangles do not fill the wall")

    def refined(self, marked: np.ndarray) -> Division:
        return Division(self.setting, self.triangles.refined(marked, self.setting.outer_corners))

    @cached_property
    def exact(self) -> Equilibrium:
        return equilibrium.exact(self.triangles)

    @cached_property
    def averaged(self) -> Equilibrium:
        return equilibrium.averaged(self.triangles)

    @property
    def weights(self) -> np.ndarray:
        """Per area of each triangle. What the polygons cut off the arcs is spread over all."""
        body = self.setting.body
        unit_weights = np.array([material.unit_weight or 0.0 for material in body.materials])
        restored = body.region.area / self.triangles.areas.sum()
        return unit_weights[self.parts] * self.thickness.mean(axis=1) * body.frame.size * restored

    def forces(self, loads: Loads) -> tuple[np.ndarray, np.ndarray]:
        """Along the sides and on the triangles, as an `Equilibrium` takes them."""
        lines = loads.factors @ np.array([loading.lines.ravel() for loading in self._loadings])
        body = loads.factors @ np.array([loading.body for loading in self._loadings])
        return lines, body

    def total(self, loads: Loads) -> float:
        """The sizes of all forces, added up."""
        lines, body = self.forces(loads)
        return float(abs(lines) @ self.triangles.lengths.repeat(2) / 2 + abs(body) @ self.triangles.areas)

    def balance(self, equations: Equilibrium, loads: Loads) -> dict[str, sparse.csr_array]:
        """Complex rows that must add up to zero, on the stresses, the bars' forces, the reactions and the factor."""
        lines, body = self.forces(loads)
        applied = equations.lines @ lines + equations.body @ body
        return {
            "stress": equations.stress,
            "ties": -equations.lines @ self.ties.line_forces,
            "reactions": -equations.lines @ self.holding.line_forces,
            "factor": sparse.csr_array(-applied[:, None]),
        }

    def pressing_pads(self, loads: Loads) -> list[str]:
        """The bearings that can only press."""
        return [name for name, pad in self.holding.pads.items() if pad.pressing.any() and name not in loads.pulling]

    def pressed_sides(self, loads: Loads) -> np.ndarray:
        """Whether a bearing or a load presses on each side."""
        pressure = loads.factors @ np.array([loading.pressure for loading in self._loadings])
        lines, _ = self.forces(loads)
        is_pressed = pressure > _NO_PRESSURE * abs(lines).max()
        for name in self.pressing_pads(loads):
            is_pressed[self.holding.pads[name].sides] = True
        return is_pressed

    def crushing(self, loads: Loads, places: np.ndarray) -> np.ndarray:
        """(triangle, point): the force per length that crushes the concrete.

        A triangle has the strength of a node if all its points lie within one thickness of one pressed stretch.
        """
        strengths = self.setting.strengths
        thickness = self.thickness @ places.T
        points = self.triangles.points @ places.T
        reach = thickness / self.setting.body.frame.size + ON_LINE
        in_node = np.zeros(len(points), bool)
        for start, end in self._stretches(self.pressed_sides(loads)):
            in_node |= (distance_to(start, end, points) <= reach).all(axis=1)
        return np.where(in_node, max(strengths.node, strengths.web), strengths.web)[:, None] * thickness

    def _stretches(self, chosen: np.ndarray) -> list[tuple[complex, complex]]:
        """These sides, joined into straight lines."""
        ends = self.triangles.ends[chosen]
        if not len(ends):
            return []
        lines = shapely.multilinestrings(np.stack([ends.real, ends.imag], axis=-1))
        stretches: list[tuple[complex, complex]] = []
        for chain in shapely.get_parts(shapely.line_merge(lines).simplify(ON_LINE)):
            points = shapely.get_coordinates(chain) @ (1, 1j)
            stretches += pairwise(points.tolist())
        return stretches
