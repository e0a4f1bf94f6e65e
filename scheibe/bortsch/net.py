"""The net over a wall, and the thirteen-term equation at each of its nodes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import spsolve

from scheibe.bortsch.lattice import CENTRE, MARGIN, Lattice, spelt, stencil
from scheibe.bortsch.outer import OuterFunction
from scheibe.bortsch.roof import Roof
from scheibe.bortsch.solution import Solution
from scheibe.core.errors import InputError, located
from scheibe.core.fields import POINT, Integer, Number, Pair, shown
from scheibe.core.tables import Values
from scheibe.walls import Wall


class Net:
    """Nodes `spacing` apart, or `spacing=(along x, along y)`, with one at `origin`.

    The ordinates inside the wall are unknown. Those on the edge, and the ghosts beyond it, are the outer function's.
    """

    def __init__(self, wall: Wall, *, spacing: ArrayLike, origin: ArrayLike | None = None) -> None:
        self.wall = wall
        self.outer = OuterFunction(wall)
        with located("spacing"):
            both_ways = [spacing, spacing] if np.isscalar(spacing) else spacing
            self.spacing = Pair(Number(above=0)).clean(both_ways)
        with located("origin"):
            node = POINT.clean(wall.polygon.bounds[:2] if origin is None else origin)
        self._lattice = Lattice(wall, Roof(wall), self.spacing, node)

    @property
    def stencil(self) -> np.ndarray:
        """His formula 4, with y down the rows and x along them: 20, -8, 2, 1 on square meshes."""
        return stencil(self.spacing)

    @property
    def nodes(self) -> Values:
        """`x` and `y` of the nodes inside the wall, in the order of the unknowns."""
        points = self._lattice.points[self._lattice.inside]
        return Values({"x": points.real, "y": points.imag})

    @property
    def ghosts(self) -> Values:
        """`x`, `y` and `ordinate` of the known nodes that the equations use, and whether each is `on_edge`."""
        lattice = self._lattice
        used = np.setdiff1d(lattice.neighbours, lattice.unknown)
        points = lattice.points.flat[used]
        ordinates = lattice.known.flat[used]
        on_edge = lattice.on_edge.flat[used]
        return Values({"x": points.real, "y": points.imag, "ordinate": ordinates, "on_edge": on_edge})

    def equations(self) -> tuple[sparse.csr_array, np.ndarray]:
        """The matrix and the right-hand side, one row for each of the `nodes`."""
        lattice = self._lattice
        count = len(lattice.unknown)
        rows = np.repeat(np.arange(count), len(lattice.weights))
        columns = lattice.neighbours.ravel()
        weights = np.tile(lattice.weights, count)
        on_all_nodes = sparse.csr_array((weights, (rows, columns)), shape=(count, lattice.points.size))
        right = -(on_all_nodes @ lattice.known.ravel())
        return on_all_nodes[:, lattice.unknown], right

    def equation(self, point: ArrayLike) -> str:
        """The equation of the node at this point, with the known ordinates gathered on the right."""
        lattice = self._lattice
        nodes = lattice.nodes_at(point)
        if len(nodes) != 1 or not lattice.inside.flat[nodes[0]]:
            raise InputError("only a single node inside the wall has an equation.", ("point",))
        row = np.searchsorted(lattice.unknown, nodes[0])
        neighbours = lattice.neighbours[row]

        terms = []
        for index in np.argsort(-abs(lattice.weights), kind="stable"):
            weight = lattice.weights[index]
            node = neighbours[index]
            if lattice.inside.flat[node]:
                sign = "-" if weight < 0 else "+"
                terms.append(f"{sign} {abs(weight):g} z{spelt(lattice.points.flat[node])}")
        left = " ".join(terms).removeprefix("+ ")
        right = 0 - lattice.weights @ lattice.known.flat[neighbours]  # a plain minus would print -0
        return f"{left} = {right:.6g}"

    def solve(self) -> Solution:
        """The exact solution of the equations."""
        unknowns = spsolve(*self.equations())
        return Solution(self, self._lattice, self._lattice.completed(unknowns))

    def sweeps(self, count: int, *, start: Solution | None = None) -> Iterator[Solution]:
        """The ordinates after 0, 1, ... `count` Gauss-Seidel sweeps, each from the edge towards the middle.

        They begin as those of `start`, interpolated; by default as the solution on a net twice as wide.
        """
        with located("count"):
            count = Integer().clean(count)
        if start is None:
            start = self._coarser().solve()
        if not isinstance(start, Solution) or start.net.wall != self.wall:
            raise InputError(f"expected a solution for the same wall, not {shown(start)}.", ("start",))
        return self._sweep(self._taken_from(start.net, start.ordinates()), count)

    def _coarser(self) -> Net:
        corner = self._lattice.points[MARGIN, MARGIN]
        try:
            return Net(self.wall, spacing=2 * np.array(self.spacing), origin=(corner.real, corner.imag))
        except InputError:
            raise InputError("a net twice as wide does not fit this wall. Give a solution.", ("start",)) from None

    def _taken_from(self, other: Net, unknowns: np.ndarray) -> np.ndarray:
        """All ordinates of this net, with the unknown ones interpolated from those of another."""
        source = other._lattice
        between = source.spline(source.completed(unknowns))
        nodes = self.nodes
        return self._lattice.completed(between(np.c_[nodes.y, nodes.x]))

    def _sweep(self, ordinates: np.ndarray, count: int) -> Iterator[Solution]:
        lattice = self._lattice
        weights = lattice.weights
        # Of nodes that are equally deep, the one with the greatest ordinate comes first.
        depths = (lattice.depths() / min(self.spacing)).round(6)
        order = np.lexsort((-abs(ordinates[lattice.inside]), depths))
        z = ordinates.ravel()  # a view
        yield Solution(self, lattice, ordinates.copy(), sweep=0)
        for sweep in range(1, count + 1):
            before = z.copy()
            for node, neighbours in zip(lattice.unknown[order], lattice.neighbours[order], strict=True):
                z[node] -= weights @ z[neighbours] / weights[CENTRE]
            change = float(abs(z - before).max())
            yield Solution(self, lattice, ordinates.copy(), sweep=sweep, change=change)

    def __repr__(self) -> str:
        width, height = self.spacing
        return f"<Net: meshes of {width:g} by {height:g}, {len(self._lattice.unknown)} unknowns>"
