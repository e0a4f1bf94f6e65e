"""Circular and annular plates under axisymmetric load, in closed form."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from scheibe.classical.arguments import NotNegative, Poisson, Positive, Real, Reals, checked, outside, places
from scheibe.classical.bending import rigidity
from scheibe.classical.results import Findings
from scheibe.core.errors import InputError, MechanismError, located
from scheibe.core.fields import Choice, Kind, Number, shown

W, ROTATION, SHEAR, MOMENT, HOOP = range(5)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PlateState(Findings):
    """The state at each radius `r`, just outside it where a value jumps. `w` is downwards; moments are sagging.

    `reactions` are upwards and per length, in the order of the supports. `flexibility` turns a radial force and a
    moment on the outer edge into its (u_r, rotation).
    """

    r: np.ndarray
    w: np.ndarray
    rotation: np.ndarray
    m_meridional: np.ndarray
    m_hoop: np.ndarray
    q: np.ndarray
    reactions: np.ndarray
    flexibility: np.ndarray


@checked
def circular_plate(
    *,
    radius: Positive,
    inner_radius: NotNegative = 0.0,
    thickness: Positive,
    E: Positive,
    nu: Poisson,
    supports: Mapping[float, str],
    p: Real = 0.0,
    force: Real = 0.0,
    line_loads: Mapping[float, float] | None = None,
    moments: Mapping[float, float] | None = None,
    at: Reals | None = None,
) -> PlateState:
    """A plate on circular `supports`, each "simple" or "clamped", by their radii.

    The pressure `p`, a central `force` and `line_loads` (by radius) act downwards, line `moments` counter-clockwise.
    `inner_radius` and `thickness` give its size. Its material has `E` and `nu`.

    Source: Wunderlich. Exact for a thin plate, at least five times as wide as thick, that sags less than half of that.
    """
    if inner_radius >= radius:
        raise InputError(f"must be less than the radius, {radius:g}.", ("inner_radius",))
    if force and inner_radius:
        raise InputError("acts at the centre, where this plate has a hole. Use line_loads.", ("force",))
    held = _by_radius("supports", supports, Choice("simple", "clamped"), inner_radius, radius)
    loads = _by_radius("line_loads", line_loads or {}, Number(), inner_radius, radius)
    couples = _by_radius("moments", moments or {}, Number(), inner_radius, radius)
    if not held:
        raise MechanismError('the plate needs a support, such as {radius: "simple"}.', ("supports",))
    plate = _Plate(np.array(sorted({inner_radius, radius, *held, *loads, *couples})), nu, held)
    constants = plate.constants(p, force, loads, couples)
    r = places(at, inner_radius, radius)
    state = plate.state(constants, r)
    stiffness = rigidity(thickness, E, nu)
    if force:
        state[SHEAR:, r == 0] = np.inf * force * np.array([[-1], [1], [1]])
    sag = np.abs(plate.state(constants, np.linspace(inner_radius, radius, 101))[W]).max() / stiffness
    if (radius - inner_radius if inner_radius else 2 * radius) < 5 * thickness or sag > thickness / 2:
        outside("Plate theory needs a width of five thicknesses or more, and a deflection of less than half of one.")
    turned = plate.state(plate.constants(0, 0, {}, {radius: 1.0}), np.array([radius]))[ROTATION, 0] / stiffness
    widened = radius * ((radius**2 + inner_radius**2) / (radius**2 - inner_radius**2) - nu) / (E * thickness)
    return PlateState(
        r=r,
        w=state[W] / stiffness,
        rotation=state[ROTATION] / stiffness,
        m_meridional=state[MOMENT],
        m_hoop=state[HOOP],
        q=state[SHEAR],
        reactions=np.array([plate.jump(x)[SHEAR] @ constants.ravel() + loads.get(x, 0.0) for x in held]),
        flexibility=np.diag([widened, turned]),
    )


def _by_radius(name: str, given: Any, kind: Kind, inner: float, outer: float) -> dict[float, Any]:
    with located(name):
        if not isinstance(given, Mapping):
            raise InputError(f"expected a dictionary by radius, not {shown(given)}.")
        return {Number(above=0, at_least=inner, at_most=outer).clean(r): kind.clean(item) for r, item in given.items()}


@dataclass(frozen=True)
class _Plate:
    """Between two `circles`, rigidity times w is a sum of 1, r², ln r, r² ln r and r⁴/64, which is the pressure's."""

    circles: np.ndarray
    nu: float
    held: Mapping[float, str]

    def terms(self, r: np.ndarray) -> np.ndarray:
        """By (quantity, term, place). At the centre the singular terms are left out."""
        safe = np.where(r > 0, r, 1.0)
        log = np.log(safe / self.circles[-1])
        inverse = (r > 0) / safe
        zero = 0 * r
        w = np.array([1 + zero, r**2, log, r**2 * log, r**4 / 64])
        around = np.array([zero, 2 + zero, inverse**2, 2 * log + 1, r**2 / 16])  # w'/r
        along = np.array([zero, 2 + zero, -(inverse**2), 2 * log + 3, 3 * r**2 / 16])  # w''
        shear = -np.array([zero, zero, zero, 4 * inverse, r / 2])
        return np.array([w, -r * around, shear, -along - self.nu * around, -around - self.nu * along])

    def jump(self, r: float) -> np.ndarray:
        return self._side(r, 0) - self._side(r, -1)

    def _side(self, r: float, shift: int) -> np.ndarray:
        """The quantities just outside (0) or inside (-1) a circle, from all constants; zero off the plate."""
        rows = np.zeros((5, len(self.circles) - 1, 5))
        if 0 <= (region := int(np.searchsorted(self.circles, r)) + shift) < rows.shape[1]:
            rows[:, region] = self.terms(np.array([r]))[:, :, 0]
        return rows.reshape(5, -1)

    def constants(
        self, p: float, force: float, loads: Mapping[float, float], moments: Mapping[float, float]
    ) -> np.ndarray:
        each = np.eye(5 * (len(self.circles) - 1))
        equations = [(row, p) for row in each[4::5]]
        for r in self.circles:
            if r == 0:
                equations += [(each[2], 0.0), (each[3], force / (8 * np.pi))]
                continue
            jump = self.jump(r)
            side = self._side(r, -1 if r == self.circles[-1] else 0)
            if self.circles[0] < r < self.circles[-1]:
                equations += [(jump[W], 0.0), (jump[ROTATION], 0.0)]
            equations.append((side[W], 0.0) if r in self.held else (jump[SHEAR], -loads.get(r, 0.0)))
            clamped = self.held.get(r) == "clamped"
            equations.append((side[ROTATION], 0.0) if clamped else (jump[MOMENT], -moments.get(r, 0.0)))
        matrix, values = (np.array(part) for part in zip(*equations, strict=True))
        sizes = np.tile(self.circles[-1] ** np.array([4.0, 2, 4, 2, 0]), len(self.circles) - 1)
        norms = np.abs(matrix * sizes).max(1)
        return (sizes * np.linalg.solve(matrix * sizes / norms[:, None], values / norms)).reshape(-1, 5)

    def state(self, constants: np.ndarray, r: np.ndarray) -> np.ndarray:
        region = np.searchsorted(self.circles[1:-1], r, side="right")
        return (self.terms(r) * constants[region].T).sum(1)
