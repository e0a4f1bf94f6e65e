"""His scheme on a net whose outermost lines are the edges of the wall. Points are complex numbers, x + iy.

A net only says where its nodes lie, and which differences of the ordinates are the stresses. The sum of the two normal
stresses is the Laplacian of the ordinates, and the Laplacian of that sum is zero: the stencil of each inner node.

Arrays run over all nodes, ghosts included, with the second direction of the net changing fastest.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import cast

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import spsolve

from scheibe.bortsch.edge import check_wall
from scheibe.bortsch.lattice import spelt
from scheibe.bortsch.roof import Roof
from scheibe.bortsch.stresses import principal
from scheibe.core.errors import InputError, LimitError, located
from scheibe.core.fields import Flag, Integer, Number, Pair
from scheibe.core.tables import Values
from scheibe.geometry.region import NEAR
from scheibe.plane.body import body_of
from scheibe.plane.points import as_points
from scheibe.walls import Wall

MOST_MESHES = 256  # each way; far finer nets lose their fourth differences to rounding
FEWEST_MESHES = 4  # each way: the width of the stencil

Differences = tuple[sparse.csr_array, sparse.csr_array, sparse.csr_array]  # give sigma_x, sigma_y and tau_xy


class Direction:
    """One direction of a net: the nodes from edge to edge with a ghost beyond each end, or those of a closed circle."""

    def __init__(self, meshes: int, *, closed: bool = False) -> None:
        self.steps = np.arange(meshes) if closed else np.arange(-1, meshes + 2)  # from the first edge
        self.inside = closed | ((self.steps > 0) & (self.steps < meshes))
        self.foot = self.steps.clip(0, meshes) - self.steps[0]  # the index of the nearest node that is no ghost

        # The rows of the ghosts wrap round as well. Nothing reads them.
        count = len(self.steps)
        self.same = sparse.eye_array(count)
        ahead = sparse.eye_array(count, k=1) + sparse.eye_array(count, k=1 - count)
        self.first = (ahead - ahead.T) / 2
        self.second = ahead - 2 * self.same + ahead.T


class Nodes:
    """Where the nodes of a net lie, and what each is."""

    def __init__(self, points: np.ndarray, first: Direction, second: Direction) -> None:
        self.points = points.ravel()
        index = np.arange(points.size)
        self.foot = index.reshape(points.shape)[np.ix_(first.foot, second.foot)].ravel()
        self.image = 2 * self.foot - index  # of a ghost: the node as far inside as it is outside
        self.inside = np.outer(first.inside, second.inside).ravel()
        self.ghost = self.foot != index
        self.corner = np.outer(~first.inside, ~second.inside).ravel()


class FittedNet(ABC):
    """What polar and skew nets share."""

    _nodes: Nodes
    _roof: Roof

    def __init__(self, wall: Wall, meshes: ArrayLike, mirror: bool) -> None:
        check_wall(wall)
        self.wall = wall
        with located("meshes"):
            counts = Pair(cast(Number, Integer(at_least=FEWEST_MESHES)), "such as (8, 16)")
            self.meshes = cast(tuple[int, int], counts.clean(meshes))
            if max(self.meshes) > MOST_MESHES:
                raise LimitError(f"this net has more than {MOST_MESHES} meshes in one direction. Take fewer.")
        with located("mirror"):
            self.mirror = Flag().clean(mirror)

    def solve(self) -> FittedSolution:
        """The exact solution of the net's equations."""
        differences = self._differences()
        laplacian = differences[0] + differences[1]
        spread = self._spread()
        known = self._known()
        equations = self._conditions(laplacian) @ laplacian
        unknowns = spsolve(sparse.csc_array(equations @ spread), -(equations @ known))
        ordinates = spread @ unknowns + known

        nodes = self._nodes
        stresses = np.array([difference @ ordinates for difference in differences])
        stresses[:2] += self._roof.edge.body_stress(nodes.points)
        stresses[:, nodes.corner] = np.nan
        named = {"x": nodes.points.real, "y": nodes.points.imag} | principal(*stresses) | self._own_stresses(stresses)
        in_wall = ~nodes.ghost
        return FittedSolution(self, ordinates[in_wall], {name: values[in_wall] for name, values in named.items()})

    @abstractmethod
    def _differences(self) -> Differences: ...

    def _own_stresses(self, stresses: np.ndarray) -> dict[str, np.ndarray]:
        """Further components, from sigma_x, sigma_y and tau_xy."""
        return {}

    def _conditions(self, laplacian: sparse.csr_array) -> sparse.csr_array:
        """What must vanish of sigma_x + sigma_y: one row for each unknown."""
        return laplacian[self._nodes.inside]

    def _spread(self) -> sparse.csr_array:
        """What each unknown adds to each ordinate."""
        nodes = self._nodes
        own = np.arange(len(nodes.points))
        follows = nodes.image if self.mirror else own
        return sparse.eye_array(len(own), format="csr")[follows][:, nodes.inside]

    def _known(self) -> np.ndarray:
        """The ordinates if all unknowns are zero."""
        return self._from_roof(self._roof, ~self._nodes.inside)

    def _from_roof(self, roof: Roof, chosen: np.ndarray) -> np.ndarray:
        """The known parts of these ordinates on the edge and beyond it; zero for all others."""
        nodes = self._nodes
        feet = nodes.points[nodes.foot]
        known = np.zeros(len(nodes.points))
        known[chosen] = roof.tangent_heights(feet[chosen], nodes.points[chosen])
        if self.mirror:  # a ghost stands as far above the tangent plane as its image does
            ghosts = chosen & nodes.ghost
            images = nodes.image[ghosts]
            known[ghosts] += known[images] - roof.tangent_heights(feet[ghosts], nodes.points[images])
        return known

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.meshes[0]} by {self.meshes[1]} meshes>"


def has_shape(wall: Wall, shape: shapely.Geometry) -> bool:
    """Whether the wall is this shape, as nearly as typed points can make it."""
    gap = shapely.hausdorff_distance(wall.polygon.boundary, shape.boundary)
    return bool(gap < NEAR * body_of(wall).frame.size)


@dataclass(frozen=True, eq=False, repr=False)
class FittedSolution:
    """The ordinates and stresses at the nodes of a `PolarNet` or a `SkewNet`, which is its `net`."""

    net: FittedNet
    _ordinates: np.ndarray
    _stresses: Mapping[str, np.ndarray]

    def ordinates(self, points: ArrayLike | None = None) -> np.ndarray:
        """The ordinates at the nodes `points`; by default at all in the wall and on its edge."""
        return self._ordinates[self._nodes_at(points)]

    def stresses(self, points: ArrayLike | None = None) -> Values:
        """`x`, `y` and the stresses at the nodes `points`, or at all. At the corners of the wall they are NaN.

        A polar net adds `sigma_radial`, `sigma_hoop` and the shear between those directions, `tau_polar`.
        """
        nodes = self._nodes_at(points)
        return Values({name: values[nodes] for name, values in self._stresses.items()})

    def _nodes_at(self, points: ArrayLike | None) -> np.ndarray:
        from scipy.spatial import KDTree

        if points is None:
            return np.arange(len(self._ordinates))
        asked = as_points(points)
        places = np.column_stack([self._stresses["x"], self._stresses["y"]])
        distances, nodes = KDTree(places).query(asked)
        missed = distances > NEAR * body_of(self.net.wall).frame.size
        if missed.any():
            first = missed.argmax()
            point = spelt(complex(*asked[first]))
            nearest = spelt(complex(*places[nodes[first]].round(12)))
            raise InputError(f"{point} is not a node of this net. The nearest is {nearest}.", ("points",))
        return nodes

    def __repr__(self) -> str:
        return f"<FittedSolution on {self.net!r}>"
