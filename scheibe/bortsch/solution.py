"""The ordinates of a net, and the stresses that follow from them."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import ArrayLike

from scheibe.bortsch import formulas
from scheibe.bortsch.lattice import Lattice, spelt
from scheibe.bortsch.stresses import EDGE, NORMAL, SHEAR, components, principal, without_gaps
from scheibe.core.errors import InputError
from scheibe.core.fields import shown
from scheibe.core.tables import Values

if TYPE_CHECKING:
    from scheibe.bortsch.net import Net
    from scheibe.fields.trajectories import Trajectories


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """Ordinates on a net: exact, or as they stand after `sweep` sweeps, the last of which moved one by `change`."""

    net: Net
    _lattice: Lattice
    _z: np.ndarray
    sweep: int | None = None
    change: float | None = None

    def ordinates(self, points: ArrayLike | None = None) -> np.ndarray:
        """The ordinates at these nodes; by default the unknown ones."""
        nodes = self._lattice.unknown if points is None else self._lattice.nodes_at(points)
        return self._z.flat[nodes]

    def stresses(self, points: ArrayLike | None = None, *, normal: int = 6, shear: int = 18, edge: int = 5) -> Values:
        """The stresses at these nodes, or at all, by his formulas `normal` (5 or 6) and `shear` (5 or 18).

        On an edge that runs along the net, the load gives two of them and formula `edge` the third. He takes 15,
        which suits his coarse net but tends to twice the true stress; 5 converges. At corners and on sloping edges he
        has no formula, and they are NaN.
        """
        _check_formula("normal", normal, NORMAL)
        _check_formula("shear", shear, SHEAR)
        _check_formula("edge", edge, EDGE)
        lattice = self._lattice
        in_wall = lattice.inside | lattice.on_edge
        nodes = np.flatnonzero(in_wall) if points is None else lattice.nodes_at(points)
        at = lattice.points.flat[nodes]
        outside = at[~in_wall.flat[nodes]]
        if len(outside):
            raise InputError(f"{spelt(outside[0])} lies outside the wall.", ("points",))

        everywhere = components(lattice, self._z, normal, shear, edge)
        stresses = [component.flat[nodes] for component in everywhere]
        return Values({"x": at.real, "y": at.imag} | principal(*stresses))

    def mesh_shear(self) -> Values:
        """`x`, `y` and `tau_xy` at the centres of the meshes that lie in the wall, by formula 17."""
        width, height = self.net.spacing
        centres = self._lattice.points + complex(width, height) / 2
        within = shapely.contains_xy(self.net.wall.polygon, centres.real, centres.imag)
        shear = formulas.shear_17(self._z)[within] / (width * height)
        return Values({"x": centres.real[within], "y": centres.imag[within], "tau_xy": shear})

    def trajectories(self, *, spacing: float | None = None) -> Trajectories:
        """The trajectories of the stresses, interpolated between the nodes."""
        from scheibe.fields.trajectories import trace_field

        at_nodes = without_gaps(components(self._lattice, self._z, normal=6, shear=18, edge=5))
        spline = self._lattice.spline(np.moveaxis(at_nodes, 0, -1))

        def stresses_at(points: np.ndarray) -> list[np.ndarray]:
            return list(spline(points[:, ::-1]).T)

        return trace_field(self.net.wall.polygon, stresses_at, spacing)

    def __repr__(self) -> str:
        state = "exact" if self.sweep is None else f"after {self.sweep} sweeps"
        return f"<Solution on {self.net!r}, {state}>"


def _check_formula(argument: str, number: int, known: Collection[int]) -> None:
    if not isinstance(number, int) or number not in known:
        first, second = known
        raise InputError(f"his formulas are {first} and {second}, not {shown(number)}.", (argument,))
