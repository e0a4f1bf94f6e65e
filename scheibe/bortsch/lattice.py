"""The nodes in and round a wall, and which of them each equation joins.

Arrays over the lattice are [row, column], rows rising in y. A node is an index into the flattened array.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import ArrayLike

from scheibe.bortsch.roof import Roof
from scheibe.core.errors import InputError, LimitError
from scheibe.plane.points import as_points
from scheibe.walls import Wall

if TYPE_CHECKING:
    from scipy.interpolate import NdBSpline

MOST_NODES = 250_000
MARGIN = 2  # rows of nodes round the wall: the reach of the stencil
CENTRE = 6  # the place of the node itself among its 13 neighbours
ROUNDING = 1e-6  # of a mesh
AS_TYPED = 1e-4  # of a mesh: how far a user's point may miss its node
ROUND_A_CORNER = 6  # meshes: an arm of the stencil that skips more of the edge does not merely cut a corner


class Lattice:
    def __init__(self, wall: Wall, roof: Roof, spacing: tuple[float, float], origin: tuple[float, float]) -> None:
        self.polygon = wall.polygon
        self.roof = roof
        self.spacing = spacing
        self.points = lattice_points(self.polygon, spacing, origin)

        spots = shapely.points(self.points.real, self.points.imag)
        self.on_edge = shapely.dwithin(self.polygon.exterior, spots, ROUNDING * min(spacing))
        self.inside = shapely.contains(self.polygon, spots) & ~self.on_edge
        self.unknown = np.flatnonzero(self.inside)
        if not len(self.unknown):
            raise InputError("no node of this net lies inside the wall. Make it finer.", ("spacing",))

        pattern = stencil(spacing)
        arms = np.argwhere(pattern) - MARGIN
        self.weights = pattern[pattern != 0]  # (13,)
        self.neighbours = self.unknown[:, None] + arms @ (self.points.shape[1], 1)  # (unknown, 13)
        self._check_notches()

        self.known = np.zeros(self.points.shape)  # the ordinates, with zeros inside the wall
        self.known[~self.inside] = roof.heights(self.points[~self.inside])

    def completed(self, unknowns: np.ndarray) -> np.ndarray:
        """All ordinates, from those inside the wall."""
        ordinates = self.known.copy()
        ordinates[self.inside] = unknowns
        return ordinates

    def depths(self) -> np.ndarray:
        """The distance of each unknown node from the edge."""
        points = self.points[self.inside]
        return shapely.distance(self.polygon.exterior, shapely.points(points.real, points.imag))

    def nodes_at(self, points: ArrayLike) -> np.ndarray:
        """The nodes at a user's points."""
        asked = as_points(points) @ (1, 1j)
        offsets = asked - self.points[0, 0]
        width, height = self.spacing
        places = np.array([offsets.imag / height, offsets.real / width])
        last = np.array(self.points.shape)[:, None] - 1
        indices = np.clip(places.round(), 0, last).astype(int)
        nodes = np.ravel_multi_index(tuple(indices), self.points.shape)
        missed = abs(places - indices).max(axis=0) > AS_TYPED
        if missed.any():
            first = missed.argmax()
            nearest = self.points.flat[nodes[first]]
            raise InputError(f"{spelt(asked[first])} is not a node of this net. The nearest is {spelt(nearest)}.")
        return nodes

    def spline(self, values: np.ndarray) -> NdBSpline:
        """The bicubic function of (y, x) through values[row, column, ...]."""
        from scipy.interpolate import NdBSpline, make_interp_spline

        rows = make_interp_spline(self.points[:, 0].imag, values, axis=0)
        columns = make_interp_spline(self.points[0].real, rows.c, axis=1)
        return NdBSpline((rows.t, columns.t), np.swapaxes(columns.c, 0, 1), 3)

    def _check_notches(self) -> None:
        """An equation that reached across a notch would join its two sides."""
        edge = self.roof.edge
        width = max(self.spacing)
        near_edge = self.depths() < MARGIN * width
        ends = self.points.flat[self.neighbours[near_edge]]
        # Half the arms are enough: each of the others is an arm of the node at its far end.
        centres, tips = np.broadcast_arrays(ends[:, [CENTRE]], ends[:, :CENTRE])
        in_wall = shapely.contains_xy(self.polygon, tips.real, tips.imag)
        arms = np.stack([centres[in_wall], tips[in_wall]], axis=-1)
        lines = shapely.linestrings(arms.real, arms.imag)
        for crossings in shapely.intersection(lines, edge.ring):
            points = shapely.get_coordinates(crossings) @ (1, 1j)
            if len(points) < 2:
                continue
            apart = np.ptp(edge.station(points))
            if min(apart, edge.length - apart) > ROUND_A_CORNER * width:
                message = f"the notch at {spelt(points[0])} is less than two meshes wide. Take a finer net."
                raise InputError(message, ("spacing",))


def stencil(spacing: tuple[float, float]) -> np.ndarray:
    """Bortsch's formula 4, (5, 5): ∂⁴/∂x⁴ + 2 ∂⁴/∂x²∂y² + ∂⁴/∂y⁴ in differences, times (width · height)²."""
    width, height = spacing
    ratio = (height / width) ** 2
    same = np.array([0, 0, 1, 0, 0])
    second = np.array([0, 1, -2, 1, 0])
    fourth = np.array([1, -4, 6, -4, 1])
    along_x = np.outer(same, fourth) * ratio
    mixed = 2 * np.outer(second, second)
    along_y = np.outer(fourth, same) / ratio
    return along_x + mixed + along_y


def lattice_points(polygon: shapely.Polygon, spacing: tuple[float, float], origin: tuple[float, float]) -> np.ndarray:
    """The nodes as x + iy, with one at `origin`."""
    bounds = np.reshape(polygon.bounds, (2, 2))
    low, high = (bounds - origin) / spacing
    first = np.floor(low + ROUNDING) - MARGIN
    last = np.ceil(high - ROUNDING) + MARGIN
    if np.prod(last - first + 1) > MOST_NODES:
        raise LimitError(f"this net has more than {MOST_NODES:,} nodes. Make it wider.", ("spacing",))
    x = origin[0] + spacing[0] * np.arange(first[0], last[0] + 1)
    y = origin[1] + spacing[1] * np.arange(first[1], last[1] + 1)
    return x + 1j * y[:, None]


def spelt(point: complex) -> str:
    return f"({point.real:.10g}, {point.imag:.10g})"
