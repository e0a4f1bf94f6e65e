"""The closed forms that carry loads from inside a wall to its edges. The stress function adds the rest."""

from __future__ import annotations

import numpy as np

from scheibe.geometry.edges import Edges
from scheibe.walls.outline.floors import FloorLine
from scheibe.walls.outline.sheet import Sheet
from scheibe.walls.singular.closed_forms import BodyForce, ClosedForm, Floor


class InnerFields:
    """Gathers what the actions add. Those of a kind share one form in each part, which is evaluated at once.

    A force has a value for each load column.
    """

    def __init__(self, sheet: Sheet, edges: Edges) -> None:
        self.sheet = sheet
        self.edges = edges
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

    def add_form(self, form: ClosedForm, poles: list[complex]) -> None:
        """Any other field, with its singular points."""
        self._others.append(form)
        self.poles += poles

    def forms(self) -> list[ClosedForm]:
        return [*self._body_forms(), *self._floor_forms(), *self._others]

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
