"""Terzaghi's split of the pressure on a tank wall between upright bars and level rings."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from scheibe.classical.arguments import NotNegative, Poisson, Positive, Reals, checked, expect_thin, outside, places
from scheibe.classical.bending import decay_length
from scheibe.classical.curves import Curve, Points, section_curve
from scheibe.classical.profiles import Profile, profile
from scheibe.classical.results import TankWall
from scheibe.core.errors import InputError, LimitError, SolverError
from scheibe.core.fields import Number

STRIPS_PER_DECAY = 100
FEWEST_STRIPS = 1000
MOST_STRIPS = 200_000


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LoadSplit(TankWall):
    """With the shares of the pressure that the rings and the bars carry, and the hoop force of a top ring."""

    ring_load: np.ndarray
    bar_load: np.ndarray
    top_ring_force: float


@checked
def terzaghi_wall(
    *,
    radius: Positive,
    height: Positive,
    thickness: Profile,
    p: Profile,
    nu: Poisson,
    E: Positive | None = None,
    curve: Points | None = None,
    bending_curve: Points | None = None,
    foot_stiffness: NotNegative | None = None,
    top_ring_area: NotNegative = 0.0,
    at: Reals | None = None,
) -> LoadSplit:
    """A wall under any inner pressure `p`, of a material with the modulus `E` or with a `curve` of (strain, stress).

    `thickness` and `p` are each a number, (foot, top), a table of (z, value) or a function of z. The foot is clamped,
    or turns against `foot_stiffness` (moment per length per radian; 0 is a hinge). The bars follow `bending_curve`,
    the `points` of a `section_curve`, or by default that of the plain material.
    `radius` and `height` give its size. Its material has `nu`. `top_ring_area` is the section of a ring at the top.
    `at` lists the places at which values are given.

    Source: Terzaghi, in Pöschl and Terzaghi, §58-64. Newton's method on narrow strips replaces his drawing, and the
    bars are stiffer by 1/(1 - nu²) where he took 1 + nu². The wall must be thin, and the strains within the curves.
    """
    rings, bars = _laws(E, curve, bending_curve)
    thickness_at = profile("thickness", thickness, height, Number(above=0))
    pressure_at = profile("p", p, height, Number())
    sampled = thickness_at(np.linspace(0, height, FEWEST_STRIPS))
    expect_thin(radius, sampled.max())
    count = max(FEWEST_STRIPS, int(STRIPS_PER_DECAY * height / decay_length(radius, sampled.min(), nu)))
    if count > MOST_STRIPS:
        raise LimitError("the wall is too thin for its height. Check the units.", ("thickness",))
    nodes = np.linspace(0, height, count + 1)
    wall = _Strips(radius, nu, nodes, thickness_at(nodes), rings, bars, foot_stiffness, top_ring_area)
    pressure = pressure_at(nodes)
    state = wall.solve(pressure)
    hoop, faces = wall.strains(state)
    if not ((curve is None or rings.covers(hoop)) and ((curve or bending_curve) is None or bars.covers(faces))):
        outside("The strains pass the end of a curve, which was continued in a straight line. Extend the curve.")
    z = places(at, 0, height)
    top_ring_force = top_ring_area * rings(hoop[-1:])[0]
    left = pressure - rings(hoop) * wall.thickness / radius
    above = np.append(np.cumsum(((left[1:] + left[:-1]) / 2 * np.diff(nodes))[::-1])[::-1], 0)
    u_r = radius * np.interp(z, nodes, hoop)
    n_hoop = rings(u_r / radius) * thickness_at(z)
    return LoadSplit(
        z=z,
        u_r=u_r,
        n_hoop=n_hoop,
        m_meridional=np.interp(z, nodes, wall.moments(faces)),
        q=np.interp(z, nodes, above) - top_ring_force / radius,
        ring_load=n_hoop / radius,
        bar_load=pressure_at(z) - n_hoop / radius,
        top_ring_force=top_ring_force,
    )


def _laws(E: float | None, curve: Any, bending_curve: Any) -> tuple[Curve, Curve]:
    if E is not None and curve is None:
        return Curve([(-1, -E), (0, 0), (1, E)]), Curve(bending_curve or [(-12, -E), (0, 0), (12, E)])
    if E is not None or curve is None:
        raise InputError("give either 'E' or a 'curve' of (strain, stress), and not both.")
    if bending_curve is None:
        half = section_curve(curve=curve).points
        bending_curve = [*-half[::-1], (0, 0), *half]
    return Curve(curve), Curve(bending_curve)


class _Strips:
    """The wall's energy in finite differences. The unknowns are the foot's rotation, then u_r at each node above it."""

    def __init__(
        self,
        radius: float,
        nu: float,
        nodes: np.ndarray,
        thickness: np.ndarray,
        rings: Curve,
        bars: Curve,
        foot_stiffness: float | None,
        top_ring_area: float,
    ) -> None:
        from scipy import sparse

        self.radius = radius
        self.thickness = thickness
        self.rings = rings
        self.bars = bars
        self.section = thickness**2 / (1 - nu**2)
        step = nodes[1]
        count = len(nodes)
        self.widths = np.r_[step / 2, np.full(count - 2, step), step / 2]
        self.ring_areas = self.widths * thickness + top_ring_area * (nodes == nodes[-1])
        self.springs = np.zeros(count)
        self.springs[0] = foot_stiffness or 0.0
        below = np.ones(count - 1)
        middle = np.full(count, -2.0)
        above = np.ones(count - 1)
        below[[0, -1]] = 0
        middle[[0, -1]] = (2 * step, 0)
        above[0] = 2
        self.curvature = -sparse.diags_array([below, middle, above], offsets=[-1, 0, 1], format="csr") / step**2
        self.first = 1 if foot_stiffness is None else 0  # a clamp takes the rotation out of the unknowns

    def strains(self, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The hoop strain, and the strain of the outer face less that of the inner."""
        return np.append(0, state[1:]) / self.radius, self.curvature @ state * self.thickness

    def moments(self, faces: np.ndarray) -> np.ndarray:
        return self.bars(faces) * self.section

    def resistance(self, state: np.ndarray) -> np.ndarray:
        hoop, faces = self.strains(state)
        of_rings = self.ring_areas * self.rings(hoop) / self.radius
        return self.curvature.T @ (self.widths * self.moments(faces)) + of_rings + self.springs * state

    def solve(self, pressure: np.ndarray) -> np.ndarray:
        from scipy.optimize import brentq

        load = np.append(0, (pressure * self.widths)[1:])
        state = np.zeros(len(pressure))

        def work(share: float, state: np.ndarray, step: np.ndarray) -> float:
            return float((load - self.resistance(state + share * step)) @ step)

        for _ in range(200):
            step = self._newton_step(state, load)
            if np.abs(step[1:]).max() <= 1e-6 * np.abs(state[1:]).max():
                return state + step
            # The energy is convex, so a step that stops where it is least always gains.
            overshoots = work(1, state, step) < 0 < work(0, state, step)
            state = state + step * (brentq(work, 0, 1, (state, step), rtol=1e-4) if overshoots else 1)
        raise SolverError("the wall found no equilibrium. Its material curve may be too flat to carry the pressure.")

    def _newton_step(self, state: np.ndarray, load: np.ndarray) -> np.ndarray:
        from scipy import sparse
        from scipy.sparse.linalg import spsolve

        hoop, faces = self.strains(state)
        of_bars = sparse.diags_array(self.widths * self.bars.slope(faces) * self.section * self.thickness)
        of_rings = np.append(0, (self.ring_areas * self.rings.slope(hoop))[1:]) / self.radius**2
        matrix = (self.curvature.T @ of_bars @ self.curvature + sparse.diags_array(of_rings + self.springs)).tocsc()
        free = slice(self.first, None)
        step = np.zeros_like(state)
        step[free] = spsolve(matrix[free, free], (load - self.resistance(state))[free])
        return step
