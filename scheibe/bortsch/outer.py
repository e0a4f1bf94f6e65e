"""The outer stress function as users meet it, with the force polygon and the funicular polygon."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from scheibe.bortsch.funicular import compact_pole, funicular, single_forces
from scheibe.bortsch.roof import Roof
from scheibe.core.errors import InputError, located
from scheibe.core.fields import POINT
from scheibe.core.tables import Values
from scheibe.plane.points import as_points
from scheibe.walls import Wall

AT_INFINITY = 1e9  # in lengths of the edge: a corner so far away is where two parallel lines meet


def _pairs(z: np.ndarray) -> np.ndarray:
    return np.stack([z.real, z.imag], axis=-1)


class OuterFunction:
    """The stress function that the loads and reactions of a wall fix on its edge and outside it.

    Ordinates are per thickness, so that their second differences are stresses. Any plane may be added to them; here
    it is the one that brings the corners of the wall nearest to zero.
    """

    def __init__(self, wall: Wall) -> None:
        self.wall = wall
        self._roof = Roof(wall)

    @property
    def reactions(self) -> dict[str, Values]:
        """The force `x`, `y` of each bearing on the wall."""
        forces = self._roof.edge.reactions
        return {name: Values({"x": force.real, "y": force.imag}) for name, force in forces.items()}

    def at(self, points: ArrayLike) -> np.ndarray:
        """The ordinates at points on the edge or outside it. Inside, the roof goes on as over the nearest edge."""
        return self._roof.heights(as_points(points) @ (1, 1j))

    def force_polygon(self) -> np.ndarray:
        """The corners, (n + 1, 2), of the closed polygon of the n `forces`."""
        _, forces = single_forces(self._roof.edge)
        return _pairs(np.r_[0, np.cumsum(forces)])

    def forces(self) -> Values:
        """Loads and reactions as single forces, counter-clockwise: `force`, and `at` on its line of action."""
        at, forces = single_forces(self._roof.edge)
        return Values({"at": _pairs(at), "force": _pairs(forces)})

    def funicular_polygon(self, pole: ArrayLike | None = None) -> Values:
        """The `corners` (n, 2), one on each line of action, and the `pole` in the force polygon.

        Each side is parallel to a ray from the pole. The polygon is the base of a roof with ridges over the forces.
        """
        edge = self._roof.edge
        at, forces = single_forces(edge)
        with located("pole"):
            chosen = compact_pole(at, forces) if pole is None else complex(*POINT.clean(pole))
            corners = funicular(at, forces, chosen)
            finite = abs(corners - edge.centre) < AT_INFINITY * edge.length
            if not finite.all():
                raise InputError("lies in line with a force of the force polygon. Move it aside.")
        return Values({"corners": _pairs(corners), "pole": _pairs(np.array(chosen))})
