"""The loads on the edge of a wall, as bands of arrows. Their shape comes from the traction that each load gives."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from scheibe.plane.body import body_of
from scheibe.plots import style
from scheibe.plots.plane.edges import TOUCHING, Run
from scheibe.plots.plane.plan import Plan
from scheibe.plots.plane.points import pairs, points_of
from scheibe.walls import Wall
from scheibe.walls.outline.action import Face
from scheibe.walls.outline.loads import EdgeLoad, traction_of

TALLEST = 0.36  # inches, of the arrows of the greatest load
LOWEST = 0.15  # and of the least
LEAST_SLANT = 0.3  # the cosine between a traction and the normal, below which it is drawn along the edge
FINE = np.linspace(0, 1, 101)  # fractions of a stretch


class Stack:
    """What stands on the edge already, and how many inches high at the FINE fractions of its stretch."""

    def __init__(self) -> None:
        self._symbols: list[tuple[Run, np.ndarray]] = []

    def add(self, run: Run, heights: np.ndarray | float) -> None:
        self._symbols.append((run, np.broadcast_to(heights, FINE.shape)))

    def heights_on(self, run: Run) -> np.ndarray:
        """Where the next symbol may begin."""
        points, _ = run.at(FINE)
        spots = shapely.points(pairs(points))
        lifts = np.zeros(len(FINE))
        for other, heights in self._symbols:
            if run.overlaps(other):
                fractions = shapely.line_locate_point(other.line, spots, normalized=True)
                above = np.interp(fractions, FINE, heights) + 0.02
                lifts = np.maximum(lifts, np.where(other.is_near(points, TOUCHING), above, 0))
        return lifts


class Arrows(NamedTuple):
    feet: np.ndarray
    rises: np.ndarray  # from the feet away from the wall; 0 where the load drags
    vectors: np.ndarray  # the load, to scale
    drags: np.ndarray  # whether it acts along the edge


class Band:
    """Arrows outside the wall: towards it where the load pushes, away where it pulls, along it where it drags."""

    def __init__(self, plan: Plan, wall: Wall, load: EdgeLoad) -> None:
        self.plan = plan
        self.wall = wall
        self.load = load
        self.run = Run.of(plan, wall, load)
        self.sizes = abs(self._traction(FINE))

    def draw(self, greatest: float, stack: Stack) -> Arrows:
        """To the scale of the `greatest` load, on top of the stack. Returns the arrows at the FINE fractions."""
        plan = self.plan
        run = self.run
        peak = self.sizes.max()
        height = max(TALLEST * peak / greatest, LOWEST)
        scale = min(height, self._headroom()) / peak
        lifts = stack.heights_on(run)

        across = self._arrows(run.every(0.17), scale, lifts)
        pulls = (across.rises * across.vectors.conj()).real > 0
        tops = across.feet + across.rises
        plan.arrows(np.where(pulls, across.feet, tops), np.where(pulls, tops, across.feet), style.LOAD)

        along = self._arrows(run.every(0.2, ends=False), scale, lifts)
        middles = along.feet[along.drags]
        half = np.sign(along.vectors[along.drags]) * 0.08 * plan.inch
        plan.arrows(middles - half, middles + half, style.LOAD, 1.0)

        dense = self._arrows(run.every(0.02), scale, lifts)
        rim = np.where(dense.rises != 0, dense.feet + dense.rises, np.nan)
        round_a_corner = abs(np.diff(rim)) > 0.1 * plan.inch
        rim[1:][round_a_corner] = np.nan
        plan.lines([rim], style.LOAD, 0.8)

        fine = self._arrows(FINE, scale, lifts)
        _, outward = run.at(FINE)
        heights = (fine.rises / outward).real / plan.inch
        stack.add(run, lifts + heights + 0.11 * fine.drags)
        return fine

    def place_for_words(self, arrows: Arrows, later: list[Band]) -> tuple[complex, complex]:
        """A point and a side: above the band if the `later` ones leave it open anywhere, or else within it."""
        points, outward = self.run.at(FINE)
        free = self.sizes > 0.05 * self.sizes.max()
        for other in later:
            if self.run.overlaps(other.run):
                free &= ~other.run.is_near(points, 0.3)
        weights = self.sizes * free if free.any() else self.sizes
        middle = np.average(FINE, weights=weights)
        chosen = int(np.argmin(abs(FINE - middle) + ~free))
        foot = arrows.feet[chosen]
        top = foot + arrows.rises[chosen]
        side = outward[chosen]
        if free.any():
            return top, side
        return (foot + top) / 2 - 0.12 * self.plan.inch * side, side

    def mark_level(self, level: float) -> None:
        """The surface of water, where it meets this stretch."""
        plan = self.plan
        points, outward = self.run.at(np.linspace(0, 1, 400))
        misses = abs(points.imag - level)
        nearest = int(np.argmin(misses))
        sideways = outward[nearest].real
        if misses[nearest] >= 0.3 * plan.inch or abs(sideways) <= 0.1:
            return
        start = complex(points[nearest].real, level)
        way = np.sign(sideways) * plan.inch
        plan.lines([start + way * np.array([0, 0.55])], style.COMPRESSION, 0.9)
        triangle = plan.inch * np.array([0, 0.045 + 0.08j, -0.045 + 0.08j])
        plan.shapes([start + 0.4 * way + triangle], "white", style.COMPRESSION, linewidths=0.8)

    def _traction(self, fractions: np.ndarray) -> np.ndarray:
        points, outward = self.run.at(fractions)
        body = body_of(self.wall)
        face = Face(points, -outward, fractions, body.thickness_at(pairs(points)))
        return traction_of(self.load, body, face)

    def _arrows(self, fractions: np.ndarray, scale: float, lifts: np.ndarray) -> Arrows:
        inch = self.plan.inch
        points, outward = self.run.at(fractions)
        vectors = self._traction(fractions) * scale * inch
        slant = (np.sign(vectors) / outward).real
        drags = (abs(slant) < LEAST_SLANT) & (vectors != 0)
        gaps = np.interp(fractions, FINE, lifts) + 0.07 * drags
        feet = points + outward * gaps * inch
        rises = np.where(drags, 0, vectors * np.sign(slant))
        return Arrows(feet, rises, vectors, drags)

    def _headroom(self) -> float:
        """In an opening the arrows must leave room for those opposite."""
        inch = self.plan.inch
        middle, outward = self.run.place(0.5)
        ray = shapely.linestrings(pairs(middle + outward * inch * np.array([0.01, 1.0])))
        met = points_of(shapely.intersection(ray, self.wall.polygon))
        clear = abs(met - middle).min(initial=inch)
        return max(0.08, 0.4 * clear / inch)
