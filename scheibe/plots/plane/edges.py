"""Stretches of the boundary as they are drawn, and the symbols that stand on them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike

from scheibe.plane.body import body_of
from scheibe.plane.model import PlaneModel
from scheibe.plane.stretch import Stretch
from scheibe.plots import style
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.points import as_complex, pairs

TOUCHING = 1e-3  # inches
ZIGZAG = np.array([0, 0, 1, -1, 1, -1, 0, 0])  # the corners of a spring, to either side of its axis


class Run:
    """A line on the paper with the side that is `outward`."""

    def __init__(self, plan: Plan, points: np.ndarray, outward_is_right: bool = True) -> None:
        self.plan = plan
        self.side = -1j if outward_is_right else 1j
        moves_on = abs(np.diff(points)) > 1e-7 * plan.inch
        self.points = points[np.r_[True, moves_on]]
        self.walked = np.r_[0, np.cumsum(abs(np.diff(self.points)))]
        self.length = float(self.walked[-1])
        self.line = shapely.linestrings(pairs(points))

    @classmethod
    def of(cls, plan: Plan, model: PlaneModel, stretch: Stretch) -> Run:
        points, inward = map(as_complex, body_of(model).trace(stretch))
        leftwards = (np.diff(points).conj() * (inward[1:] + inward[:-1])).imag
        return cls(plan, points, outward_is_right=bool(leftwards.sum() > 0))

    def at(self, fractions: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """Points, and the outward unit normals there."""
        s = np.asarray(fractions) * self.length
        piece = np.clip(np.searchsorted(self.walked, s), 1, len(self.walked) - 1)
        along = np.sign(self.points[piece] - self.points[piece - 1])
        return np.interp(s, self.walked, self.points), self.side * along

    def place(self, fraction: float) -> tuple[complex, complex]:
        """As `at`, for one point."""
        point, outward = self.at(fraction)
        return complex(point), complex(outward)

    def every(self, inches: float, *, ends: bool = True) -> np.ndarray:
        """Fractions about so far apart."""
        count = max(1, round(self.length / (inches * self.plan.inch)))
        if ends:
            return np.linspace(0, 1, count + 1)
        return (np.arange(count) + 0.5) / count

    def beside(self, inches: float) -> np.ndarray:
        """The parallel line, so far outside."""
        normals = self.side * np.sign(np.diff(self.points))
        sums = normals[1:] + normals[:-1]
        mitres = sums * (2 / np.maximum(abs(sums) ** 2, 1))  # cut short at a sharp corner
        return self.points + inches * self.plan.inch * np.r_[normals[0], mitres, normals[-1]]

    def stamps(self, shape: ArrayLike, inches: float) -> np.ndarray:
        """Copies of a shape along the line. The shape is in inches: real outwards, imaginary along."""
        points, outward = self.at(self.every(inches, ends=False))
        return points[:, None] + outward[:, None] * np.asarray(shape) * self.plan.inch

    def is_near(self, points: np.ndarray, inches: float) -> np.ndarray:
        return shapely.dwithin(self.line, shapely.points(pairs(points)), inches * self.plan.inch)

    def overlaps(self, other: Run) -> bool:
        """Whether the two share more than an end."""
        inner = np.linspace(0.05, 0.95, 19)
        own_points, _ = self.at(inner)
        other_points, _ = other.at(inner)
        return bool(self.is_near(other_points, TOUCHING).any() or other.is_near(own_points, TOUCHING).any())


def in_material(plan: Plan, model: PlaneModel, start: Sequence[float], end: Sequence[float]) -> list[Run]:
    """The stretches of a straight line that lie in the body or on its edge."""
    body = body_of(model)
    stretches = body.edges.across(*body.frame.inward([start, end]))
    return [Run(plan, as_complex(body.frame.outward(np.array(ends)))) for _, *ends in stretches]


def hatched(run: Run) -> float:
    """A built-in edge. Like each symbol, it returns the inches that it takes."""
    run.plan.lines([run.points], style.SUPPORT, 2.4, zorder=4.5)
    run.plan.lines(run.stamps([0, 0.09 - 0.07j], 0.06), style.SUPPORT, 0.7)
    return 0.1


def rollers(run: Run) -> float:
    wheel = 0.036 + 0.032 * np.exp(2j * np.pi * np.arange(14) / 14)
    run.plan.shapes(run.stamps(wheel, 0.14), "white", style.SUPPORT, linewidths=0.8)
    return _ground(run, 0.072)


def springs(run: Run) -> float:
    height = 0.16
    spring = np.linspace(0, height, len(ZIGZAG)) + 0.028j * ZIGZAG
    run.plan.lines(run.stamps(spring, 0.16), style.SUPPORT)
    return _ground(run, height)


def _ground(run: Run, inches: float) -> float:
    ground = Run(run.plan, run.beside(inches), outward_is_right=run.side == -1j)
    run.plan.lines([ground.points], style.SUPPORT, 1.0)
    run.plan.lines(ground.stamps([0, 0.05 - 0.04j], 0.06), style.SUPPORT, 0.6)
    return inches + 0.05
