"""A net of parallelograms. Bortsch names it, but does not work it out."""

from __future__ import annotations

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy import sparse

from scheibe.bortsch.fitted import Differences, Direction, FittedNet, Nodes, has_shape
from scheibe.bortsch.roof import Roof
from scheibe.core.errors import InputError
from scheibe.walls import Wall

LEAST_TURN = 0.02  # rad: a vertex at which the edge turns less is no corner


class SkewNet(FittedNet):
    """A net along the sides of a `wall` that is a parallelogram.

    `meshes` is their number along the more level pair of sides, and along the other. The ghosts lie on the outer
    function, as his do, and the error falls like the width of the mesh. With `mirror=True` they curve away from it as
    the inner function does, and the error falls like the square of the width.
    """

    def __init__(self, wall: Wall, *, meshes: ArrayLike, mirror: bool = False) -> None:
        super().__init__(wall, meshes, mirror)
        origin, base, side = _parallelogram(wall)
        self._roof = Roof(wall)
        self._arms = np.array([base, side]) / self.meshes  # the two sides of a mesh
        self._along = Direction(self.meshes[0])
        self._across = Direction(self.meshes[1])
        points = origin + self._arms[0] * self._along.steps[:, None] + self._arms[1] * self._across.steps
        self._nodes = Nodes(points, self._along, self._across)

    def _differences(self) -> Differences:
        along = sparse.kron(self._along.second, self._across.same, format="csr")
        mixed = sparse.kron(self._along.first, self._across.first, format="csr")
        across = sparse.kron(self._along.same, self._across.second, format="csr")

        def derivative(one: np.ndarray, other: np.ndarray) -> sparse.csr_array:
            """The second derivative in two directions, each given in meshes per length."""
            crossed = one[0] * other[1] + one[1] * other[0]
            return one[0] * other[0] * along + crossed * mixed + one[1] * other[1] * across

        x, y = np.linalg.inv([self._arms.real, self._arms.imag]).T
        return derivative(y, y), derivative(x, x), -derivative(x, y)


def _parallelogram(wall: Wall) -> tuple[complex, complex, complex]:
    """A corner, the side from it that points most to the right, and the other side from it."""
    outline = shapely.remove_repeated_points(shapely.orient_polygons(wall.polygon).exterior)
    vertices = shapely.get_coordinates(outline) @ (1, 1j)
    edges = np.diff(vertices)
    turns = np.angle(edges / np.roll(edges, 1))
    corners = vertices[:-1][abs(turns) > LEAST_TURN]
    if len(corners) == 4:
        sides = np.roll(corners, -1) - corners
        first = np.sign(sides).real.argmax()
        origin = corners[first]
        base = sides[first]
        side = -sides[first - 1]
        ideal = origin + np.array([0, base, base + side, side])
        if has_shape(wall, shapely.Polygon(np.column_stack([ideal.real, ideal.imag]))):
            return origin, base, side
    raise InputError("a skew net needs a parallelogram without holes. Use bortsch.Net or wall.solve().", ("geometry",))
