"""What the results of slabs and shallow shells share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from scheibe.bending.model import BendingModel
from scheibe.bending.moments import edge_forces, sections
from scheibe.bending.moments.field import BendingField
from scheibe.bending.moments.reactions import across
from scheibe.core.dimensions import ANGLE, FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT_PER_LENGTH
from scheibe.core.errors import InputError, located, suggest
from scheibe.core.fields import FrozenDict, Integer, shown
from scheibe.core.tables import Quantity, Table, Values
from scheibe.fields.principal import on_cut, principal
from scheibe.fields.result import PlaneResult
from scheibe.plane.body import body_of
from scheibe.refine.adapt import one_thread

DEFLECTION = Quantity("w", LENGTH, "deflection, downwards")
BENDING = (
    Quantity("m_x", MOMENT_PER_LENGTH, "bending along x, sagging positive"),
    Quantity("m_y", MOMENT_PER_LENGTH, "bending along y, sagging positive"),
    Quantity("m_xy", MOMENT_PER_LENGTH, "twisting moment"),
    Quantity("m_1", MOMENT_PER_LENGTH, "the larger principal moment"),
    Quantity("m_2", MOMENT_PER_LENGTH, "the smaller principal moment"),
    Quantity("angle", ANGLE, "of m_1, counter-clockwise from x"),
    Quantity("q_x", FORCE_PER_LENGTH, "shear, downwards on the face that looks towards +x"),
    Quantity("q_y", FORCE_PER_LENGTH, "shear, downwards on the face that looks towards +y"),
)
UPWARDS = Quantity("z", FORCE, "upwards")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BendingResult(PlaneResult):
    _reaction: ClassVar[tuple[Quantity, ...]] = (UPWARDS,)
    _on_section: ClassVar[tuple[Quantity, ...]] = sections.BENDING

    model: BendingModel

    @property
    def _solved(self) -> BendingField:
        """The 13-point stencil has no third derivatives, so shear forces come from the wider of the two solutions."""
        field = self._outcome.field
        check = self._outcome.check
        return check if field.space.degree < 3 else field

    def _linear(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Values:
        if (part < 0).any():
            part, points, _ = body_of(self.model).edges.settle(points)
        field = self._outcome.field
        with one_thread():
            values = self._solved.values(part, points, fitted)
            if fitted and field is not self._solved:
                values |= {name: own for name, own in field.values(part, points, True).items() if name[0] != "q"}
        return Values({name: columns @ np.array(self._weights) for name, columns in values.items()})

    @property
    def _columns(self) -> np.ndarray:
        """The factor on each column of the solution."""
        return np.array(self._weights)

    def _resultants(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> np.ndarray:
        """The moments per length of each load case: (component, point, column)."""
        if (part < 0).any():
            part, points, _ = body_of(self.model).edges.settle(points)
        field = self._outcome.field if fitted else self._solved
        with one_thread():
            values = field.values(part, points, fitted)
        return np.array([values["m_x"], values["m_y"], values["m_xy"]])

    def _principal(self, linear: Values) -> dict[str, np.ndarray]:
        return dict(zip(("m_1", "m_2", "angle"), principal(linear.m_x, linear.m_y, linear.m_xy), strict=True))

    def _completed(self, linear: Values) -> Values:
        found = {**linear, **self._principal(linear)}
        return Values({quantity.name: found[quantity.name] for quantity in self.quantities})

    def _along(self, values: Values, direction: Any) -> dict[str, np.ndarray]:
        bending, twisting = on_cut(values.m_x, values.m_y, values.m_xy, direction)
        return {"m_n": bending, "m_nt": twisting, "q_n": across(dict(values), direction)[0]}

    def _membrane_reaction(
        self, points: np.ndarray, tangent: np.ndarray, on_edge: dict[str, np.ndarray], shear: np.ndarray
    ) -> dict[str, np.ndarray]:
        """What membrane forces add to the reaction per length, or change in it."""
        return {}

    def _stretches(self, start: Any, end: Any) -> tuple[complex, complex, list[tuple[int, complex, complex]]]:
        """A piece of material runs on over walls and line loads, so each of its points finds its own part."""
        first, last, _ = super()._stretches(start, end)
        return first, last, [(-1, a, b) for _, a, b in sections.on_the_left(body_of(self.model).whole, first, last)]

    def section(self, start: Any, end: Any) -> Values:
        """The `moment`, `twist` and `shear` that cross a straight cut, and the `length` of material in it.

        They act on the face that looks to the right of the cut; along a wall, just left of it. The shear includes the
        forces into which the twisting moment turns at the edges. `pieces` holds the same for each strip between
        openings.
        """
        first, last, _ = super()._stretches(start, end)
        return sections.section(self, first, last)

    @cached_property
    def reactions(self) -> Mapping[str, Values]:
        """The force that each support exerts. Supports that meet share the force at their corner equally."""
        rows = self._outcome.field.reactions @ np.array(self._weights)
        return FrozenDict({name: Values(self._force(row)) for name, row in zip(self.model.supports, rows, strict=True)})

    def _force(self, components: np.ndarray) -> dict[str, float]:
        noise = 1e-9 * self._outcome.field.magnitude @ np.abs(self._weights)
        cleaned = np.where(abs(components) > noise, components, 0).tolist()
        return {quantity.name: value for quantity, value in zip(self._reaction, cleaned, strict=True)}

    def reaction_profile(self, support: str, *, count: int = 101) -> Values:
        """The reaction per length at `count` points along an edge support or an inner wall, from its start to its end.

        `z` is Kirchhoff's effective shear, upwards, and `moment` the bending moment across the line. `s`, `x` and `y`
        place each point, and `singular` marks those near a singular point. `corner_forces` make up the rest.
        """
        lines = {**self.model._edge_supports, **self.model._walls}
        if not isinstance(support, str) or support not in lines:
            raise InputError(f"{shown(support)} is no support along a line. {suggest(support, lines)}", ("support",))
        with located("count"):
            return edge_forces.along(self, support, Integer(at_least=2).clean(count))

    @cached_property
    def corner_forces(self) -> tuple[Values, ...]:
        """`x`, `y` and the upward force `z` at each corner of the supports. A negative one holds the corner down.

        At a singular corner `z` is None: there it is unbounded, and so is the opposite force per length beside it.
        """
        return tuple(map(Values, edge_forces.at_corners(self)))

    def _equilibrium(self) -> Table:
        field = self._outcome.field
        weights = np.array(self._weights)
        loads = -np.eye(len(self._reaction))[0] * (field.load_totals @ weights)
        held = field.reactions.sum(0) @ weights
        rows = {"loads": self._force(loads), "reactions": self._force(held), "sum": self._force(loads + held)}
        return Table("equilibrium", "Equilibrium", self._reaction, rows)

    def _tables(self) -> list[Table]:
        tables = [
            self._probe_table(),
            Table("reactions", "Reactions", self._reaction, self.reactions),
            self._equilibrium(),
        ]
        if self.corner_forces:
            rows = {str(number): corner for number, corner in enumerate(self.corner_forces, 1)}
            note = "Part of the reactions above. At a singular corner the force has no finite value."
            tables.append(Table("corner_forces", "Corner forces", edge_forces.CORNER, rows, note))
        cuts = {name: self.section(cut.start, cut.end) for name, cut in self.model.sections.items()}
        return [*tables, Table("sections", "Sections", self._on_section, cuts), *self._field_tables()]
