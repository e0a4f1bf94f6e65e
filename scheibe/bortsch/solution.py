"""The ordinates of a net, and the stresses that follow from them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from scheibe.bortsch import formulas
from scheibe.bortsch.formulas import X, Y
from scheibe.core.errors import InputError
from scheibe.core.fields import shown
from scheibe.core.tables import Values

if TYPE_CHECKING:
    from scheibe.bortsch.net import Net
    from scheibe.fields.trajectories import Trajectories

NORMAL = {5: formulas.normal_5, 6: formulas.normal_6}
SHEAR = {5: formulas.shear_5, 18: formulas.shear_18}
EDGE = {5: formulas.normal_5, 15: formulas.edge_15}


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """Ordinates on a net: exact, or as they stand after `sweep` sweeps, the last of which moved one by `change`."""

    net: Net
    _z: np.ndarray
    sweep: int | None = None
    change: float | None = None

    def ordinates(self, points: Any = None) -> np.ndarray:
        """The ordinates at these nodes; by default the unknown ones."""
        return self._z.flat[self.net._unknown if points is None else self.net._nodes_at(points)]

    def stresses(self, points: Any = None, *, normal: int = 6, shear: int = 18, edge: int = 5) -> Values:
        """The stresses at these nodes, or at all, by his formulas `normal` (5 or 6) and `shear` (5 or 18).

        On an edge that runs along the net, the load gives two of them and formula `edge` the third. He takes 15,
        which suits his coarse net but tends to twice the true stress; 5 converges. At corners and on sloping edges he
        has no formula, and they are NaN.
        """
        for name, number, known in (("normal", normal, NORMAL), ("shear", shear, SHEAR), ("edge", edge, EDGE)):
            if not isinstance(number, int) or number not in known:
                raise InputError("his formulas are {} and {}, not {}.".format(*known, shown(number)), (name,))
        in_wall = self.net._inside | self.net._on_edge
        nodes = np.flatnonzero(in_wall) if points is None else self.net._nodes_at(points)
        at = self.net._points.flat[nodes]
        for point in at[~in_wall.flat[nodes]]:
            raise InputError(f"({point.real:.10g}, {point.imag:.10g}) lies outside the wall.", ("points",))
        components = (component.flat[nodes] for component in self._components(normal, shear, edge))
        return Values({"x": at.real, "y": at.imag} | principal(*components))

    def mesh_shear(self) -> Values:
        """`x`, `y` and `tau_xy` at the centres of the meshes that lie in the wall, by formula 17."""
        width, height = self.net.spacing
        centres = self.net._points + complex(width, height) / 2
        within = shapely.contains_xy(self.net.wall.polygon, centres.real, centres.imag)
        shear = formulas.shear_17(self._z)[within] / (width * height)
        return Values({"x": centres.real[within], "y": centres.imag[within], "tau_xy": shear})

    def trajectories(self, *, spacing: float | None = None) -> Trajectories:
        """The trajectories of the stresses, interpolated between the nodes."""
        from scheibe.fields.trajectories import trace_field

        return trace_field(self.net.wall.polygon, lambda points: self._smooth(points[:, ::-1]).T, spacing)

    def _components(self, normal: int, shear: int, edge: int) -> np.ndarray:
        """sigma_x, sigma_y and tau_xy at every node of the lattice."""
        net = self.net
        z = self._z
        width, height = self.net.spacing
        stresses = np.array(
            [NORMAL[normal](z, Y) / height**2, NORMAL[normal](z, X) / width**2, SHEAR[shear](z) / (width * height)]
        )
        stresses[:, ~net._inside] = np.nan
        for along, across, step, depth in ((0, Y, width, height), (1, X, height, width)):
            nodes, inward, load = self._straight_edge(1j**along, step)
            stresses[along].flat[nodes] = EDGE[edge](z, across).flat[nodes] / depth**2
            pull = -load / inward  # across the edge, and along it
            stresses[1 - along].flat[nodes] = pull.real
            stresses[2].flat[nodes] = pull.imag * (2 * along - 1)
        stresses[:2] += net.outer._edge.body_stress(net._points)
        return stresses

    def _straight_edge(self, direction: complex, step: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The nodes where the edge runs in this direction, its inward normal there, and its mean load per area."""
        outer = self.net.outer
        edge = self.net.outer._edge
        nodes = np.flatnonzero(self.net._on_edge)
        s = (edge.station(self.net._points.flat[nodes]) + np.array([[-step], [step]]) / 2) % edge.length
        chord = np.diff(edge.point(s), axis=0)[0]
        straight = abs(abs((chord / direction).real) - step) < 1e-6 * step
        load = np.diff(outer._passed(s)[0], axis=0)[0] / step / self.net.wall.thickness
        return nodes[straight], 1j * np.sign(chord[straight]), load[straight]

    def _between(self, points: np.ndarray) -> np.ndarray:
        """The ordinates between the nodes."""
        return self._spline(self._z)(np.c_[points.imag, points.real])

    @cached_property
    def _smooth(self) -> Any:
        """The three stresses as a function of (y, x). Nodes without any take the mean of their neighbours."""
        stresses = self._components(6, 18, 5)
        while (missing := np.isnan(stresses)).any():
            padded = np.pad(stresses, ((0, 0), (1, 1), (1, 1)), constant_values=np.nan)
            around = np.array([padded[:, 2:, 1:-1], padded[:, :-2, 1:-1], padded[:, 1:-1, 2:], padded[:, 1:-1, :-2]])
            with np.errstate(invalid="ignore"):
                stresses[missing] = (np.nansum(around, axis=0) / np.isfinite(around).sum(axis=0))[missing]
        return self._spline(np.moveaxis(stresses, 0, -1))

    def _spline(self, values: np.ndarray) -> Any:
        from scipy.interpolate import NdBSpline, make_interp_spline

        rows = make_interp_spline(self.net._points[:, 0].imag, values, axis=0)
        columns = make_interp_spline(self.net._points[0].real, rows.c, axis=1)
        return NdBSpline((rows.t, columns.t), np.swapaxes(columns.c, 0, 1), 3)

    def __repr__(self) -> str:
        return f"<Solution on {self.net!r}, {'exact' if self.sweep is None else f'after {self.sweep} sweeps'}>"


def principal(sigma_x: np.ndarray, sigma_y: np.ndarray, tau_xy: np.ndarray) -> dict[str, np.ndarray]:
    """The stresses with their principal values, by his formula 19."""
    mean = (sigma_x + sigma_y) / 2
    radius = np.hypot((sigma_x - sigma_y) / 2, tau_xy)
    return {
        "sigma_x": sigma_x,
        "sigma_y": sigma_y,
        "tau_xy": tau_xy,
        "sigma_1": mean + radius,
        "sigma_2": mean - radius,
        "angle": np.degrees(np.arctan2(2 * tau_xy, sigma_x - sigma_y)) / 2,
        "tau_max": radius,
    }
