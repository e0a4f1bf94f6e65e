"""Stress fields that make a free strain e compatible (Goodier's potential ψ; the notation is that of closed_forms.py).

With the density f = E t e and Δψ = f:  N_ij = ψ_ij - δ_ij f,  and  E t (u_x + i u_y) = (1 + ν) ∇ψ.
These fields hold all jumps and kinks of the stress, and leave the grid a smooth rest.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from grids.curves import dot
from scheibe.plane.thickness import ThicknessLaw
from scheibe.walls.singular.closed_forms import Stress

_ASIDE = 1e-13 * (1 + 0.6j)  # gives a point on a border to one side of it


@dataclass(frozen=True, eq=False)
class Profile:
    """Linear between `values` at the rising `places` along `direction` (1 or i), and constant beyond."""

    direction: complex
    places: np.ndarray
    values: np.ndarray

    def along(self, points: np.ndarray) -> np.ndarray:
        return dot(self.direction, points + _ASIDE)

    def at(self, points: np.ndarray) -> np.ndarray:
        return np.asarray(np.interp(self.along(points), self.places, self.values))

    def gradient(self, points: np.ndarray) -> np.ndarray:
        slopes = np.concatenate([[0], np.diff(self.values) / np.diff(self.places), [0]])
        return np.asarray(slopes[self.places.searchsorted(self.along(points))] * self.direction)

    def integral(self, points: np.ndarray) -> np.ndarray:
        """From the first place."""
        steps = np.diff(self.places) * (self.values[1:] + self.values[:-1]) / 2
        totals = np.append(0, steps.cumsum())
        along = self.along(points)
        last = np.maximum(self.places.searchsorted(along) - 1, 0)
        return np.asarray(totals[last] + (along - self.places[last]) * (self.values[last] + self.at(points)) / 2)


@dataclass(frozen=True, eq=False)
class FreeStrain:
    """The free strain times E, within a `region` or all over a part. It has no stress.

    Its part `level` + `gradient` · z is compatible by itself. `Layers` must see to the rest.
    In a region, it is only what the density `in_patch` of a `Patch` leaves over.
    """

    part: int
    law: ThicknessLaw
    profile: Profile
    region: shapely.Geometry | None
    factors: np.ndarray
    level: float = 0.0
    gradient: complex = 0j
    in_patch: Profile | None = None
    size = 1

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        weights = self.factors @ amplitudes[: len(self.factors)]
        thickness = self.law.at(points.imag)
        strain = self.profile.at(points)
        density = thickness * strain
        slope = thickness * self.profile.gradient(points) + 1j * self.law.slope(points.imag) * strain
        if self.in_patch is not None:
            density -= self.in_patch.at(points)
            slope -= self.in_patch.gradient(points)
        if self.region is not None:
            z = points + _ASIDE
            inside = shapely.contains_xy(self.region, z.real, z.imag)
            density *= inside
            slope *= inside
        none = np.zeros((len(points), len(weights)))
        return Stress(none, none + 0j, np.outer(slope, weights), np.outer(density, weights))

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        """It exists only where the thickness is constant."""
        weights = self.factors @ amplitudes[: len(self.factors)]
        moved = self.level * points + self.gradient.conjugate() * points**2 / 2
        return np.outer(self.law.values[0] * moved, weights)


@dataclass(frozen=True, eq=False)
class Layers:
    """A density all over a part. Each layer is held along its length, and free across it."""

    part: int
    poisson: float
    density: Profile
    factors: np.ndarray
    size = 1

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        weights = self.factors @ amplitudes[: len(self.factors)]
        trace = -np.outer(self.density.at(points), weights)
        deviator = trace * complex(self.density.direction) ** 2
        return Stress(trace, deviator, -np.outer(self.density.gradient(points), weights))

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        weights = self.factors @ amplitudes[: len(self.factors)]
        moved = (1 + self.poisson) * self.density.integral(points) * complex(self.density.direction)
        return np.outer(moved, weights)


class Band(NamedTuple):
    """A counter-clockwise ring of `vertices`, in which the density is `level` + `gradient` · z."""

    vertices: np.ndarray
    level: float
    gradient: complex


class _Sides(NamedTuple):
    """Of all bands. On each side, F is the polynomial `constant` + `linear` z + `square` z²."""

    start: np.ndarray
    end: np.ndarray
    level: np.ndarray
    gradient: np.ndarray
    constant: np.ndarray
    linear: np.ndarray
    square: np.ndarray


@dataclass(frozen=True, eq=False)
class Patch:
    """A density within polygons, together with the free strain that it stands for.

    Take F with ∂F/∂z* = f. By Pompeiu's formula, 4 ∂ψ/∂z = F - ∮ F dζ / 2πi (ζ - z), where the first F counts only
    inside. Along a straight side F is a polynomial in ζ, so each side gives a logarithm.
    """

    part: int
    poisson: float
    bands: list[Band]
    factors: np.ndarray

    @property
    def size(self) -> int:
        return len(self._sides.start)

    @cached_property
    def _sides(self) -> _Sides:
        counts = [len(band.vertices) for band in self.bands]
        start = np.concatenate([band.vertices for band in self.bands])
        end = np.concatenate([np.roll(band.vertices, -1) for band in self.bands])
        level = np.repeat([band.level for band in self.bands], counts)
        gradient = np.repeat([complex(band.gradient) for band in self.bands], counts)
        # F = level z* + gradient* z z* / 2 + gradient z*² / 4, and on a side z* = turn z + shift.
        turn = (end - start).conj() / (end - start)
        shift = start.conj() - turn * start
        constant = level * shift + gradient * shift**2 / 4
        linear = level * turn + gradient.conj() * shift / 2 + gradient * turn * shift / 2
        square = gradient.conj() * turn / 2 + gradient * turn**2 / 4
        return _Sides(start, end, level, gradient, constant, linear, square)

    def _logarithms(self, z: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """∫ dζ / 2πi (ζ - z) on each side (point, side); and the level and gradient at each point, or 0 outside."""
        sides = self._sides
        ratio = (sides.end - z[:, None]) / (sides.start - z[:, None])
        winding = np.angle(ratio) / (2 * np.pi)
        logs = winding - 1j * np.log(abs(ratio)) / (2 * np.pi)
        return logs, winding @ sides.level, winding @ sides.gradient

    def stress(self, points: np.ndarray, amplitudes: np.ndarray) -> Stress:
        weights = self.factors @ amplitudes[: len(self.factors)]
        sides = self._sides
        z = points + _ASIDE
        logs, level, gradient = self._logarithms(z)
        rest = sides.square @ (sides.end - sides.start) / (1j * np.pi)
        around = logs @ sides.linear + 2 * z * (logs @ sides.square) + rest
        deviator = around - (gradient * z).conj() / 2
        density = np.outer(level + dot(gradient, z), weights)
        return Stress(-density, np.outer(deviator, weights), np.zeros(density.shape, complex), density)

    def displacement(self, points: np.ndarray, amplitudes: np.ndarray) -> np.ndarray:
        """Up to a shift."""
        weights = self.factors @ amplitudes[: len(self.factors)]
        sides = self._sides
        z = points + _ASIDE
        logs, level, gradient = self._logarithms(z)
        inside = z.conj() * (level + gradient.conj() * z / 2 + gradient * z.conj() / 4)
        rest = sides.square @ (sides.end - sides.start) / (2j * np.pi)
        around = logs @ sides.constant + z * (logs @ sides.linear + z * (logs @ sides.square) + rest)
        return np.outer((1 + self.poisson) / 2 * (inside - around).conj(), weights)
