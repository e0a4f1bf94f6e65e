"""The net over a wall, and the thirteen-term equation at each of its nodes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import spsolve

from scheibe.bortsch.outer import OuterFunction
from scheibe.bortsch.solution import Solution
from scheibe.core.errors import InputError, LimitError, located
from scheibe.core.fields import POINT, Integer, Number, Pair, shown
from scheibe.core.tables import Values
from scheibe.plane.points import as_points
from scheibe.walls import Wall

MOST_NODES = 250_000
MARGIN = 2  # rows of nodes round the wall


class Net:
    """Nodes `spacing` apart, or `spacing=(along x, along y)`, with one at `origin`.

    The ordinates inside the wall are unknown. Those on the edge, and the ghosts beyond it, are the outer function's.
    """

    def __init__(self, wall: Wall, *, spacing: Any, origin: Any = None) -> None:
        self.wall = wall
        self.outer = OuterFunction(wall)
        with located("spacing"):
            self.spacing = Pair(Number(above=0)).clean([spacing] * 2 if np.isscalar(spacing) else spacing)
        with located("origin"):
            origin = POINT.clean(wall.polygon.bounds[:2] if origin is None else origin)
        self._points = _lattice(wall.polygon, self.spacing, origin)
        near = shapely.points(self._points.real, self._points.imag)
        self._on_edge = shapely.dwithin(wall.polygon.exterior, near, 1e-6 * min(self.spacing))
        self._inside = shapely.contains(wall.polygon, near) & ~self._on_edge
        if not self._inside.any():
            raise InputError("no node of this net lies inside the wall. Make it finer.", ("spacing",))
        self._unknown = np.flatnonzero(self._inside)
        arms = np.argwhere(self.stencil) - MARGIN
        self._neighbours = self._unknown[:, None] + arms @ (self._points.shape[1], 1)
        self._weights = self.stencil[self.stencil != 0]
        self._check_notches()
        self._known = np.zeros(self._points.shape)
        self._known[~self._inside] = self.outer._heights(self._points[~self._inside])

    @property
    def stencil(self) -> np.ndarray:
        """His formula 4, with y down the rows and x along them: 20, -8, 2, 1 on square meshes."""
        one, second, fourth = np.array([[0, 0, 1, 0, 0], [0, 1, -2, 1, 0], [1, -4, 6, -4, 1]])
        ratio = (self.spacing[1] / self.spacing[0]) ** 2
        return np.outer(one, fourth) * ratio + 2 * np.outer(second, second) + np.outer(fourth, one) / ratio

    @property
    def nodes(self) -> Values:
        """`x` and `y` of the nodes inside the wall, in the order of the unknowns."""
        return Values({"x": self._points.real[self._inside], "y": self._points.imag[self._inside]})

    @property
    def ghosts(self) -> Values:
        """`x`, `y` and `ordinate` of the known nodes that the equations use, and whether each is `on_edge`."""
        used = np.setdiff1d(self._neighbours, self._unknown)
        points, ordinates, on_edge = (array.flat[used] for array in (self._points, self._known, self._on_edge))
        return Values({"x": points.real, "y": points.imag, "ordinate": ordinates, "on_edge": on_edge})

    def equations(self) -> tuple[sparse.csr_array, np.ndarray]:
        """The matrix and the right-hand side, one row for each of the `nodes`."""
        count = len(self._unknown)
        rows = np.repeat(np.arange(count), len(self._weights))
        every = sparse.csr_array(
            (np.tile(self._weights, count), (rows, self._neighbours.ravel())), shape=(count, self._points.size)
        )
        return every[:, self._unknown], -(every @ self._known.ravel())

    def equation(self, point: Any) -> str:
        """The equation of the node at this point, with the known ordinates gathered on the right."""
        nodes = self._nodes_at(point)
        if len(nodes) != 1 or not self._inside.flat[nodes[0]]:
            raise InputError("only a single node inside the wall has an equation.", ("point",))
        neighbours = self._neighbours[np.searchsorted(self._unknown, nodes[0])]
        terms = sorted(zip(self._weights, neighbours, strict=True), key=lambda term: -abs(term[0]))
        left = " ".join(
            f"{'-' if weight < 0 else '+'} {abs(weight):g} z{_spelt(self._points.flat[node])}"
            for weight, node in terms
            if self._inside.flat[node]
        )
        return f"{left[2:]} = {0 - self._weights @ self._known.flat[neighbours]:.6g}"

    def solve(self) -> Solution:
        """The exact solution of the equations."""
        ordinates = self._known.copy()
        ordinates[self._inside] = spsolve(*self.equations())
        return Solution(self, ordinates)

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
        ordinates = self._known.copy()
        ordinates[self._inside] = start._between(self._points[self._inside])
        return self._sweep(ordinates, count)

    def _coarser(self) -> Net:
        corner = self._points[MARGIN, MARGIN]
        try:
            return Net(self.wall, spacing=2 * np.array(self.spacing), origin=(corner.real, corner.imag))
        except InputError:
            raise InputError("a net twice as wide does not fit this wall. Give a solution.", ("start",)) from None

    def _sweep(self, ordinates: np.ndarray, count: int) -> Iterator[Solution]:
        order = np.lexsort((-abs(ordinates[self._inside]), (self._depths() / min(self.spacing)).round(6)))
        z = ordinates.ravel()
        centre = self.stencil[MARGIN, MARGIN]
        yield Solution(self, ordinates.copy(), sweep=0)
        for sweep in range(1, count + 1):
            before = z.copy()
            for node, neighbours in zip(self._unknown[order], self._neighbours[order], strict=True):
                z[node] -= self._weights @ z[neighbours] / centre
            yield Solution(self, ordinates.copy(), sweep=sweep, change=float(abs(z - before).max()))

    def _nodes_at(self, points: Any) -> np.ndarray:
        """The flat indices of the nodes at these points."""
        points = as_points(points) @ (1, 1j)
        offsets = points - self._points[0, 0]
        places = np.array([offsets.imag / self.spacing[1], offsets.real / self.spacing[0]])
        indices = np.clip(places.round(), 0, np.array(self._points.shape)[:, None] - 1).astype(int)
        nodes = np.ravel_multi_index(tuple(indices), self._points.shape)
        for point, nearest in np.c_[points, self._points.flat[nodes]][abs(places - indices).max(axis=0) > 1e-4]:
            raise InputError(f"{_spelt(point)} is not a node of this net. The nearest is {_spelt(nearest)}.")
        return nodes

    def _check_notches(self) -> None:
        """An equation that reached across a notch would join its two sides."""
        edge = self.outer._edge
        width = max(self.spacing)
        ends = self._points.flat[self._neighbours[self._depths() < 2 * width]]
        arms = np.stack(np.broadcast_arrays(ends[:, [6]], ends[:, :6]), axis=-1)  # the seventh is the node itself
        arms = arms[shapely.contains_xy(self.wall.polygon, arms[..., 1].real, arms[..., 1].imag)]
        for crossings in shapely.intersection(shapely.linestrings(arms.real, arms.imag), edge.ring):
            if len(points := shapely.get_coordinates(crossings) @ (1, 1j)) > 1:
                apart = np.ptp(edge.station(points))
                if min(apart, edge.length - apart) > 6 * width:  # more than a corner that it cuts
                    message = f"the notch at {_spelt(points[0])} is less than two meshes wide. Take a finer net."
                    raise InputError(message, ("spacing",))

    def _depths(self) -> np.ndarray:
        return shapely.distance(self.wall.polygon.exterior, shapely.points(self.nodes.x, self.nodes.y))

    def __repr__(self) -> str:
        return "<Net: meshes of {:g} by {:g}, {} unknowns>".format(*self.spacing, len(self._unknown))


def _spelt(point: complex) -> str:
    return f"({point.real:.10g}, {point.imag:.10g})"


def _lattice(polygon: shapely.Polygon, spacing: tuple[float, float], origin: tuple[float, float]) -> np.ndarray:
    low, high = (np.reshape(polygon.bounds, (2, 2)) - origin) / spacing
    low = np.floor(low + 1e-6) - MARGIN
    high = np.ceil(high - 1e-6) + MARGIN
    if np.prod(high - low + 1) > MOST_NODES:
        raise LimitError(f"this net has more than {MOST_NODES:,} nodes. Make it wider.", ("spacing",))
    x, y = (origin[axis] + spacing[axis] * np.arange(low[axis], high[axis] + 1) for axis in (0, 1))
    return x + 1j * y[:, None]
