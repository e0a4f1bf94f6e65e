"""The unknowns of a stress field, the conditions that every field meets, and the test of a solved one."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from scheibe.design.stress_fields.division import Division, Loads
from scheibe.design.stress_fields.equilibrium import Equilibrium
from scheibe.design.stress_fields.program import Optimum, Program, Unsolved, each

# With these, a stress (n_x, n_y, n_xy) and a mesh's (s_x, s_y) give the centre and the radius of Mohr's circle.
MOHR = np.array([[0.5, 0.5, 0], [0.5, -0.5, 0], [0, 0, 1]])
_MOST_IMBALANCE = 1e-4  # of all loads: the most that may be left over in all equations together


@dataclass(frozen=True, eq=False)
class Field:
    """In the model's units, but for the size of the frame."""

    division: Division
    loads: Loads
    places: np.ndarray  # (point, corner), as in `Equilibrium`
    factor: float  # on the loads
    stress: np.ndarray  # (triangle, point, 3): of concrete and mesh together
    mesh: np.ndarray  # (triangle, point, axis)
    ties: np.ndarray  # the control values of the bars' forces
    reactions: np.ndarray

    @property
    def concrete(self) -> np.ndarray:
        return self.stress - np.pad(self.mesh, ((0, 0), (0, 0), (0, 1)))

    def verify_balance(self, equations: Equilibrium) -> None:
        """The virtual work of each quadratic displacement. It shares no equation with the exact equilibrium."""
        division = self.division
        at_points = equations.places @ np.linalg.inv(self.places) @ self.stress
        values = {
            "stress": at_points.ravel(),
            "ties": self.ties,
            "reactions": self.reactions,
            "factor": np.array([self.factor]),
        }
        left_over = sum(rows @ values[block] for block, rows in division.balance(equations, self.loads).items())
        imbalance = np.abs(left_over).sum() / (max(self.factor, 1e-2) * division.total(self.loads))
        if not imbalance < _MOST_IMBALANCE:
            raise Unsolved(f"its field is out of balance by {imbalance:.1g} of the loads")


def principal(stress: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The greater and the lesser principal value, and the direction of the greater as x + iy."""
    centre, along, across = np.moveaxis(stress @ MOHR.T, -1, 0)
    radius = np.hypot(along, across)
    return centre + radius, centre - radius, np.exp(0.5j * np.arctan2(across, along))


class FieldProgram(Program):
    """Equilibrium, concrete without tension, bars without force at their ends, and bearings that press.

    Forces per length are in multiples of `unit`, and the unknown `factor` in multiples of `factor_unit`.
    """

    def __init__(self, division: Division, loads: Loads, equations: Equilibrium, unit: float, factor_unit: float):
        self.points = 3 * len(division.triangles)
        ties = division.ties
        sizes = {"stress": 3 * self.points, "mesh": 2 * self.points, "ties": ties.count}
        super().__init__(sizes | {"reactions": division.holding.count, "factor": 1})
        self.division = division
        self.loads = loads
        self.equations = equations
        self.unit = unit
        self.factor_unit = factor_unit

        balance = division.balance(equations, loads)
        balance["factor"] = balance["factor"] * (factor_unit / unit)
        self._row_scale = 1 / abs(equations.stress).max(axis=1).toarray().ravel()
        scaled = {block: sparse.diags_array(self._row_scale) @ rows for block, rows in balance.items()}
        self.zero("balance", {block: sparse.vstack([rows.real, rows.imag]) for block, rows in scaled.items()})
        self.zero("ends", {"ties": ties.pick(ties.loose_ends)})
        self.positive("contact", {"reactions": division.holding.pressures(division.pressing_pads(loads))})
        self.cones("cracks", self.concrete(-MOHR))

    def concrete(self, block: np.ndarray) -> dict[str, sparse.csr_array]:
        """This matrix times the stress in the concrete, at each point."""
        return {"stress": each(self.points, block), "mesh": each(self.points, -block[:, :2])}

    def field(self, optimum: Optimum) -> Field:
        values = optimum.values
        return Field(
            self.division,
            self.loads,
            self.equations.places,
            factor=float(values["factor"][0] * self.factor_unit),
            stress=values["stress"].reshape(-1, 3, 3) * self.unit,
            mesh=values["mesh"].reshape(-1, 3, 2) * self.unit,
            ties=values["ties"] * self.unit,
            reactions=values["reactions"] * self.unit,
        )

    def motion(self, optimum: Optimum) -> np.ndarray:
        """The multiplier of each row of the equilibrium: a displacement, to some scale."""
        along_x, along_y = optimum.multipliers["balance"].reshape(2, -1)
        return (along_x + 1j * along_y) * self._row_scale
