"""The closed forms that carry loads from inside a wall to its edges. The stress function adds the rest."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from grids.curves import Curves
from scheibe.geometry.curves import nearest
from scheibe.walls.outline.divided import DividedOutline
from scheibe.walls.outline.floors import LEAST_CLEARANCE, FloorLine
from scheibe.walls.outline.sheet import Sheet
from scheibe.walls.singular.closed_forms import BodyForce, ClosedForm, Floor, Kelvin

OF_FORCE = 0.5  # the exponent that a point force counts with, as in singular/corners.py


class SingularPoint(NamedTuple):
    """Of the closed forms of a part. It may lie outside that. `exponent` is as in `Feature`."""

    part: int
    position: complex
    exponent: float


class Break(NamedTuple):
    """Lines across which the stress of a part jumps (exponent 1) or has a kink (2)."""

    part: int
    curves: Curves
    exponent: float


class InnerFields:
    """Gathers what the actions add. Those of a kind share one form in each part, which is evaluated at once.

    A force has a value for each load column. So have the rigid motion of the `ground` under each support (3, column),
    and the `least_stress` against which errors are judged where an imposed movement may leave no stress at all.
    """

    def __init__(self, sheet: Sheet, outline: DividedOutline) -> None:
        self.sheet = sheet
        self.wall = outline.wall
        self.edges = outline.edges
        self.ground = {name: np.zeros((3, outline.load_columns)) for name in outline.wall.supports}
        self.least_stress = np.zeros(outline.load_columns)
        self.singular_points: list[SingularPoint] = []
        self.breaks: list[Break] = []
        self.force_points: list[complex] = []
        self._point_forces: list[np.ndarray] = []
        self.floor_lines: list[FloorLine] = []
        self.poles: list[complex] = []  # where a field is singular
        self._floor_forces: list[np.ndarray] = []
        self._accelerations: list[np.ndarray] = []
        self._others: list[ClosedForm] = []

    def add_acceleration(self, factor: np.ndarray) -> None:
        """A force on the whole body, as a multiple of its weight."""
        self._accelerations.append(factor)

    def add_floor(self, line: FloorLine, force: np.ndarray) -> None:
        """A force per length along a line."""
        self.floor_lines.append(line)
        self._floor_forces.append(force)
        self.poles += line.poles

    def add_force(self, point: complex, force: np.ndarray) -> None:
        """A force at a point inside a part."""
        self.force_points.append(point)
        self._point_forces.append(force)
        part = self.edges.part_at(np.array([point]))[0]
        self.add_singular_point(int(part), point, OF_FORCE)

    def add_singular_point(self, part: int, point: complex, exponent: float) -> None:
        self.singular_points.append(SingularPoint(part, point, exponent))
        self.poles.append(point)

    def add_break(self, part: int, curves: Curves, exponent: float) -> None:
        if len(curves):
            self.breaks.append(Break(part, curves, exponent))

    def clear_poles(self) -> np.ndarray:
        """The singular points that lie on no edge of their part."""
        clear = []
        for part, point, _ in self.singular_points:
            _, _, distance = nearest(self.edges.curves[self.edges.part == part], np.array([point]))
            if distance[0] > LEAST_CLEARANCE:
                clear.append(point)
        return np.array(clear, complex)

    def add_form(self, form: ClosedForm, poles: list[complex]) -> None:
        """Any other field. The edges are kept short near its `poles`, and the grid ignores them."""
        self._others.append(form)
        self.poles += poles

    def forms(self) -> list[ClosedForm]:
        return [*self._body_forms(), *self._floor_forms(), *self._force_forms(), *self._others]

    def _body_forms(self) -> list[ClosedForm]:
        body = self.sheet.body
        acceleration = np.sum(self._accelerations, axis=0)
        forms: list[ClosedForm] = []
        for part, material in enumerate(body.materials):
            force = acceleration * (material.unit_weight or 0) * body.frame.size
            if force.any():
                x = self.edges.curves.start.real[self.edges.part == part]
                centre = (x.min() + x.max()) / 2
                forms.append(BodyForce(part, self.sheet.poisson[part], force, body.laws[part], centre))
        return forms

    def _force_forms(self) -> list[ClosedForm]:
        if not self.force_points:
            return []
        points = np.array(self.force_points)
        forces = np.array(self._point_forces)
        parts = self.edges.part_at(points)
        forms: list[ClosedForm] = []
        for part in np.unique(parts).tolist():
            own = parts == part
            forms.append(Kelvin(part, self.sheet.poisson[part], points[own], forces[own], np.zeros(forces[own].shape)))
        return forms

    def _floor_forms(self) -> list[ClosedForm]:
        lines = self.floor_lines
        parts = np.array([line.part for line in lines])
        starts = np.array([line.start for line in lines])
        ends = np.array([line.end for line in lines])
        poles = np.array([line.poles for line in lines])
        forces = np.array(self._floor_forces)
        forms: list[ClosedForm] = []
        for part in np.unique(parts).tolist():
            own = parts == part
            forms.append(Floor(part, self.sheet.poisson[part], starts[own], ends[own], poles[own], forces[own]))
        return forms
