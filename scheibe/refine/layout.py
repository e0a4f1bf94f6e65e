"""Laying out the nested grids before the first solve: finer nets at features, arcs, slender members and gaps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from grids.curves import Curves
from grids.cut_cells import Cells, cut_cells, leaves_of
from grids.lattice import BASE, Lattice, counted, distinct, index_of, spread, square
from grids.nested import graded
from scheibe.geometry.curves import batches, swept_area
from scheibe.geometry.edges import Edges
from scheibe.refine.features import SMOOTH, ZONE, Features, curvatures
from scheibe.refine.members import Strips, edge_strips, spanning
from scheibe.refine.recipes import Recipe

_WIDEST_BOX = 1500  # base cells across the bounding box; nested ones do the rest
_FINEST_TIP = 1e-4  # on narrower cells, rounding would show in the results
_LEVELS = BASE + np.arange(21)


class TooManyCells(Exception):
    """The grid would pass the recipe's limit."""


class Spots(NamedTuple):
    """Points round which the cells are to be no wider than given."""

    position: np.ndarray = np.zeros(0, complex)
    width: np.ndarray = np.zeros(0)


class Demand(NamedTuple):
    """How fine a grid is to be: a factor on the recipe's widths, the error allowed to a feature, more spots, and a
    further factor on the widths at each feature.
    """

    scale: float
    tolerance: float
    spots: Spots = Spots()
    at_features: np.ndarray | float = 1.0


@dataclass(eq=False)
class Layout:
    """What a problem asks of its grid.

    `poles` are singular points of closed forms, outside the material. `lines` pairs curves with the width of cells
    along them, and `widest` limits all cells, both at the recipe's own tolerance. `graded` is as in `cut_cells`.
    """

    edges: Edges
    features: Features
    recipe: Recipe
    poles: np.ndarray = field(default_factory=lambda: np.zeros(0, complex))
    lines: Sequence[tuple[Curves, float]] = ()
    graded: np.ndarray = field(default_factory=lambda: np.zeros(0, int))
    widest: float = math.inf
    finest: float = 1e-5  # below this, rounding spoils more than the cells gain

    def __post_init__(self) -> None:
        edges = self.edges
        self.area = float(swept_area(edges.curves).sum())
        self.strips = edge_strips(edges, self.features.chords)
        self.members = spanning(edges, self.strips, inward=True)
        hollow = edges.is_hole.any() or (edges.turn < 0).any() or (edges.curves.sweep < 0).any()
        self.gaps = spanning(edges, self.strips, inward=False) if hollow else None

    def uniform(self, width: float, gauss_points: int, most_cells: float) -> Cells:
        """A plain grid."""
        points = self.edges.curves.start
        box = (np.ptp(points.real) / width + 1) * (np.ptp(points.imag) / width + 1)
        if self.area / width**2 > most_cells or box > 20 * most_cells:
            raise TooManyCells
        return self._cells(Lattice.around(points, width), np.zeros(0, np.int64), gauss_points)

    def nested(self, demand: Demand) -> Cells:
        recipe = self.recipe
        depths = np.sort(abs(self.members.across))
        typical = depths[len(depths) // 2] if len(depths) else 1.0
        width = demand.scale * min(
            math.sqrt(self.area) / recipe.across_body, typical / recipe.across_typical_member, self.widest
        )
        if self.area / width**2 > recipe.most_cells:
            raise TooManyCells
        lattice = Lattice.around(self.edges.curves.start, max(width, 1 / _WIDEST_BOX))
        widths = self._feature_widths(demand)
        tips = np.minimum(widths, self._tip_widths(demand)) * demand.at_features
        tips = np.where(tips < widths, tips, np.inf)
        split = [
            self._around(lattice, Spots(self.features.position, widths), recipe.reach),
            self._around(lattice, Spots(self.features.position, tips), recipe.tip_reach),
            self._around(
                lattice, self._hollow_spots(demand.scale), recipe.hollow_reach * recipe.reach / min(demand.scale, 1)
            ),
            self._around(lattice, demand.spots, 7 if recipe.degree == 2 else 5),
            self._across(lattice, self.members, demand.scale / recipe.across_member),
            *self._along_edges(lattice, demand.scale),
        ]
        if self.gaps is not None:
            # No spline may span a gap, and their squares reach further along a diagonal.
            across = self.gaps.across
            gaps = self.gaps._replace(across=across * abs(across) / (abs(across.real) + abs(across.imag)))
            split.append(self._across(lattice, gaps, min(demand.scale, 1) / recipe.across_gap))
        degree = max(recipe.degree, recipe.check_degree)
        cells = self._cells(lattice, graded(np.concatenate(split), degree), 2 * degree + 1)
        if len(cells) > recipe.most_cells:
            raise TooManyCells
        return cells

    def _cells(self, lattice: Lattice, split: np.ndarray, gauss_points: int) -> Cells:
        curves = self.edges.curves
        part = self.edges.part
        return cut_cells(lattice, leaves_of(lattice, split, curves, part), curves, part, gauss_points, self.graded)

    def _hollow_spots(self, scale: float) -> Spots:
        return Spots(self.features.hollow_centres, scale * self.features.hollow_radii / self.recipe.reach)

    def _feature_widths(self, demand: Demand) -> np.ndarray:
        features = self.features
        recipe = self.recipe
        exponent = self.features.rest
        # An unbounded stress spoils the whole body by (width / room)^(2 exponent); a bounded one only what is near.
        strong = np.minimum(
            (recipe.pollution * demand.tolerance / _strength(exponent)) ** (0.5 / exponent),
            demand.scale / recipe.singular_point / np.where(features.ripples, 3, 1),
        )
        weak = demand.scale / np.where(features.singular, recipe.weakened_point, recipe.corner)
        weak[exponent >= SMOOTH] = demand.scale / recipe.closed_point
        room = np.where(features.singular & (exponent < 2), features.radius / ZONE, features.room)
        return room * np.where(exponent < 1.45, strong, weak)

    def _tip_widths(self, demand: Demand) -> np.ndarray:
        """Of the few cells in the very tip of a corner, whose error is alike for all degrees."""
        features = self.features
        recipe = self.recipe
        # The tip itself is off by (width / room)^(exponent - 1).
        share = (demand.tolerance / recipe.tip_error) ** (1 / np.maximum(features.rest - 1, 0.5))
        share = np.minimum(share, demand.scale / recipe.tip)
        bounded = np.maximum(share * features.room, features.radius / (2 * recipe.tip_reach))
        # The rim of a zone is off by (width / radius) to the sum of two exponents: the point's own, and the one left.
        # A mode with an exponent near 1 is mild, but can be large.
        with_modes = np.maximum(recipe.mode_error, 0.05 * (features.rest < 1.3))
        without = np.maximum(_strength(features.rest) / 2.4, 0.03 * (features.rest < 1))
        allowed = demand.tolerance / np.where(features.closed, with_modes, without)
        rim = features.radius * allowed ** (1 / (features.exponent + features.rest))
        rim = np.maximum(rim, _FINEST_TIP * features.closed)
        kinds = [features.singular & (features.rest < 2), features.rest < SMOOTH]
        return np.select(kinds, [rim, np.maximum(bounded, _FINEST_TIP)], np.inf)

    def _too_wide(self, lattice: Lattice, widths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each item once for every level whose cells are wider than it wants: item and level."""
        item, level = np.nonzero(np.maximum(widths, 2 * self.finest)[:, None] < lattice.width(_LEVELS))
        return item, _LEVELS[level]

    def _around(self, lattice: Lattice, spots: Spots, reach: float) -> np.ndarray:
        spot, level = self._too_wide(lattice, spots.width)
        if len(spot) * reach**2 > 20 * self.recipe.most_cells:
            raise TooManyCells
        keys = lattice.key(spots.position[spot], level)[:, None] + square(-math.ceil(reach), math.ceil(reach))
        centre = (spots.position[spot] - lattice.origin) / lattice.width(level) - (0.5 + 0.5j)
        return keys[abs(index_of(keys) - centre[:, None]) < reach]

    def _across(self, lattice: Lattice, strips: Strips, share: float) -> np.ndarray:
        """The cells on strips that are wider than this share of a strip's depth."""
        strip, level = self._too_wide(lattice, share * abs(strips.across))
        counts = np.ceil(abs(strips.along[strip]) / (2 * lattice.width(level))).astype(int)
        steps = np.linspace(0, 1, int(0.5 / share) + 2)[:, None]
        if counts.sum() * len(steps) > 20 * self.recipe.most_cells:
            raise TooManyCells
        item, step = counted(counts)
        feet = strips.foot[strip[item]] + strips.along[strip[item]] * ((step + 0.5) / counts[item] - 0.5)
        return spread(distinct(lattice.key(feet + strips.across[strip[item]] * steps, level[item])), -1, 1)

    def _along_edges(self, lattice: Lattice, scale: float) -> list[np.ndarray]:
        edges = self.edges
        recipe = self.recipe
        chords = self.features.chords
        bend = abs(curvatures(edges, chords))
        wanted = [(edges.curves[bend > 0], 1 / (bend[bend > 0] * recipe.along_radius))] if bend.any() else []
        wanted += [(curves, np.full(len(curves), width)) for curves, width in self.lines]
        if len(self.poles):
            foot = self.strips.foot
            along = self.strips.along
            distance = np.concatenate(
                [abs(foot[batch, None] - self.poles).min(1) for batch in batches(len(foot), len(self.poles))]
            )
            wanted.append((Curves.lines(foot - along / 2, foot + along / 2), distance / recipe.to_pole))
        return [self._along(lattice, curves, scale * widths) for curves, widths in wanted]

    def _along(self, lattice: Lattice, curves: Curves, widths: np.ndarray) -> np.ndarray:
        curve, level = self._too_wide(lattice, widths)
        counts = np.ceil(curves.length[curve] / lattice.width(level)).astype(int)
        if counts.sum() > 4 * self.recipe.most_cells:
            raise TooManyCells
        item, step = counted(counts)
        points = curves.at(curve[item], (step + 0.5) / counts[item])[0]
        return spread(distinct(lattice.key(points, level[item])), -self.recipe.margin, self.recipe.margin)


def _strength(exponent: np.ndarray) -> np.ndarray:
    """How much a singular point spoils the rest of the body, against a re-entrant right angle."""
    return (np.maximum(1 - exponent, 1e-3) / 0.46) ** 2
