"""The result of a wall."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, Self

import numpy as np

from scheibe.core.dimensions import ANGLE, FORCE, LENGTH, MOMENT, STRESS
from scheibe.core.fields import FrozenDict
from scheibe.core.tables import Quantity, Table, Values
from scheibe.fields.principal import on_cut, principal
from scheibe.fields.result import PlaneResult
from scheibe.plane.body import body_of
from scheibe.refine.adapt import one_thread
from scheibe.walls.outline.model import Wall
from scheibe.walls.stresses import sections
from scheibe.walls.stresses.field import WallField

_RESULTANT = (Quantity("x", FORCE), Quantity("y", FORCE), Quantity("moment", MOMENT, "counter-clockwise"))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class WallResult(PlaneResult):
    """Stresses, strains and displacements at any point of a wall; its reactions; and the forces on any cut."""

    quantities = (
        Quantity("sigma_x", STRESS, "tension positive"),
        Quantity("sigma_y", STRESS, "tension positive"),
        Quantity("tau_xy", STRESS, "along +y on the face that looks towards +x"),
        Quantity("sigma_1", STRESS, "the larger principal stress"),
        Quantity("sigma_2", STRESS, "the smaller principal stress"),
        Quantity("angle", ANGLE, "of sigma_1, counter-clockwise from x"),
        Quantity("tau_max", STRESS, "the largest shear in the plane"),
        Quantity("epsilon_x", meaning="strain, stretching positive"),
        Quantity("epsilon_y", meaning="strain, stretching positive"),
        Quantity("gamma_xy", meaning="engineering shear strain"),
        Quantity("u_x", LENGTH, "displacement along x"),
        Quantity("u_y", LENGTH, "displacement along y"),
    )
    conventions = (
        "x runs to the right and y up. Tension is positive, and moments are counter-clockwise. Reactions act on the "
        "wall, with their moment about the middle of the support. Section forces act on the face that looks to the "
        "right of the cut, so a cut drawn upwards through a sagging beam has a positive moment."
    )
    _tensor = ("sigma_x", "sigma_y", "tau_xy")
    _reported = ("sigma_x", "sigma_y", "tau_xy", "sigma_1", "sigma_2", "angle", "u_x", "u_y")
    _extremes = (("sigma_1", 1), ("sigma_2", -1))

    model: Wall
    # Where springs lift, results do not add up, and each combination is a solution of its own.
    _separate: Mapping[str, Self] | None = field(default=None)

    @property
    def _solved(self) -> WallField:
        return self._outcome.field

    @property
    def _smoothest(self) -> WallField:
        """Where plain derivatives are taken, those of the 13-point solution are too jagged."""
        smoothest: WallField = self._outcome.smoothest
        return smoothest

    @property
    def _columns(self) -> np.ndarray:
        """The factor on each column of the solution."""
        return np.ones(1) if self._separate is not None else np.array(self._weights)

    @property
    def _unbounded_motion(self) -> np.ndarray:
        """Under a point force."""
        statics = self._solved.problem.statics
        forces = statics.edges.curves.start[statics.funicular.forces.point.any(1)]
        return self._features.singular & (abs(self._features.position[:, None] - forces) < 1e-5).any(1)

    @cached_property
    def cases(self) -> Mapping[str, Self]:
        """The result of each named load case alone. There is none where a spring takes no tension."""
        return super().cases if self._separate is None else FrozenDict()

    @cached_property
    def combinations(self) -> Mapping[str, Self]:
        """The result of each combination."""
        return super().combinations if self._separate is None else self._separate

    def _linear(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> Values:
        solved = self._solved
        check = self._outcome.check
        sheet = self._solved.problem.statics.sheet
        smooth = solved if fitted else self._smoothest
        # Displacements add up the errors of the strains, those in singular zones too, so the wider stencil gives them.
        # A huge plain grid gets no fit at all.
        moving = self._smoothest if check.space.cells is solved.space.cells else check
        with one_thread():
            xx, yy, xy = solved.problem.measure([smooth.under(self._columns)], [fitted], part, points)[0][0, :, :, 0]
        modulus = sheet.modulus[part]
        poisson = sheet.poisson[part]

        @cache
        def moved() -> np.ndarray:
            with one_thread():
                return moving.displacements.at(part, points) @ self._columns

        strains = {"epsilon_x": (xx - poisson * yy) / modulus, "epsilon_y": (yy - poisson * xx) / modulus}
        known = {"sigma_x": xx, "sigma_y": yy, "tau_xy": xy, **strains, "gamma_xy": 2 * (1 + poisson) * xy / modulus}
        return Values(known, {"u_x": lambda: moved().real, "u_y": lambda: moved().imag})

    def _resultants(self, part: np.ndarray, points: np.ndarray, fitted: bool) -> np.ndarray:
        """The forces per length of each load case: (component, point, column)."""
        field = self._solved if fitted else self._smoothest
        with one_thread():
            stresses = field.problem.measure([field], [fitted], part, points)[0][0]
        return stresses * body_of(self.model).thickness(part, points)[:, None]

    def _completed(self, linear: Values) -> Values:
        larger, smaller, angle = principal(linear.sigma_x, linear.sigma_y, linear.tau_xy)
        found = {"sigma_1": larger, "sigma_2": smaller, "angle": angle, "tau_max": (larger - smaller) / 2}
        known = {
            q.name: (found if q.name in found else linear)[q.name] for q in self.quantities if q.dimension != LENGTH
        }
        return Values(known, {"u_x": lambda: linear.u_x, "u_y": lambda: linear.u_y})

    def _along(self, values: Values, direction: complex) -> dict[str, np.ndarray]:
        return dict(
            zip(("sigma_n", "tau"), on_cut(values.sigma_x, values.sigma_y, values.tau_xy, direction), strict=True)
        )

    def section(self, start: Any, end: Any) -> Values:
        """`normal`, `shear`, `moment` and `tension` on a straight cut, with the places of its centroid and its tension.

        `pieces` holds the same for each pier or lintel that the cut crosses.
        """
        first, last, _ = self._stretches(start, end)
        return sections.section(self._smoothest.under(self._columns), first, last)

    @cached_property
    def reactions(self) -> Mapping[str, Values]:
        """`x`, `y` and `moment` that each support exerts on the wall."""
        rows = self._solved.reactions @ self._columns
        return FrozenDict(
            {name: Values(self._resultant(row)) for name, row in zip(self.model.supports, rows, strict=True)}
        )

    def _resultant(self, scaled: np.ndarray) -> dict[str, float]:
        size = body_of(self.model).frame.size
        noise = 1e-12 * self._solved.problem.statics.magnitude @ abs(self._columns)
        x, y, moment = (np.where(abs(scaled) > noise, scaled, 0) * size).tolist()
        return {"x": x, "y": y, "moment": moment * size}

    def _equilibrium(self) -> Table:
        frame = body_of(self.model).frame
        pivots = self.model._pivots
        loads = self._solved.problem.statics.load_totals @ self._columns
        reactions = self._solved.reactions @ self._columns
        held = reactions.sum(0) + np.array([0, 0, pivots.real @ reactions[:, 1] - pivots.imag @ reactions[:, 0]])
        rows = {"loads": loads, "reactions": held, "sum": loads + held}
        note = f"Moments are about {frame.text(0j)}."
        return Table(
            "equilibrium", "Equilibrium", _RESULTANT, {name: self._resultant(row) for name, row in rows.items()}, note
        )

    def _tables(self) -> list[Table]:
        cuts = {name: self.section(cut.start, cut.end) for name, cut in self.model.sections.items()}
        several = {name: cut.pieces for name, cut in cuts.items() if len(cut.pieces) > 1}
        pieces = {f"{name} {number}": piece for name, own in several.items() for number, piece in enumerate(own, 1)}
        tables = [
            self._probe_table(),
            Table("reactions", "Reactions", _RESULTANT, self.reactions),
            self._equilibrium(),
            Table("sections", "Sections", sections.COLUMNS, cuts),
        ]
        if pieces:
            tables.append(Table("section_pieces", "Piers and lintels of the sections", sections.COLUMNS, pieces))
        return tables + self._field_tables()
