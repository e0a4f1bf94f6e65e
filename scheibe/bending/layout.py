"""The grids of slabs and shallow shells."""

from __future__ import annotations

import math
from itertools import product

import numpy as np

from grids.curves import Curves
from grids.cut_cells import Cells
from scheibe.geometry.edges import Edges
from scheibe.refine.features import Features
from scheibe.refine.layout import Demand, Layout, Spots

_FINEST = 1.3e-7  # the keys of the lattice reach no further
_FINEST_REPORTED = 1e-4  # on narrower cells, rounding in w would show in the moments
_RADII = 0.7 / 1.4 ** np.arange(30)
_POLLUTES_BELOW = 0.9  # the exponent of a singular point whose error spreads over the whole body


def rings(centres: np.ndarray, radii: np.ndarray, cells: float) -> list[tuple[Curves, float]]:
    """Ever larger circles round points, from these radii on, with so many `cells` to each one's radius."""
    found = []
    for radius in _RADII:
        if len(own := centres[(radii > 0) & (radii < 1.2 * radius)]):
            points = own[:, None] + radius * 1j ** np.arange(5)
            quarters = Curves(points[:, :-1].ravel(), points[:, 1:].ravel(), np.full(4 * len(own), np.pi / 2))
            found.append((quarters, radius / cells))
    return found


def notch_bands(edges: Edges, features: Features, tolerance: float) -> list[tuple[Curves, float]]:
    """Lines along both sides of each notch, ever longer from the size of its zone on, and the width of their cells.

    Splines reach across a notch and tie its sides together. That error about halves with each cell along the edge.
    """
    after = np.flatnonzero(edges.turn < -0.8)
    tips = edges.curves.start[after]
    curves = edges.curves
    found = []
    zones = features.zone_at(tips)
    counts = (np.minimum(4.2 / np.cos(edges.turn[after] / 2), 12) + 2.2 * math.log(0.02 / min(tolerance, 0.02))).round()
    ways = np.array([curves.first_tangent[after], -curves.last_tangent[edges.preceding[after]]])
    for count, radius in product(np.unique(counts), _RADII):
        if (own := (counts == count) & (zones > 0) & (zones < 1.4 * radius)).any():
            inwards = np.array([1, 4])[:, None, None] * np.array([[1j], [-1j]]) / count
            starts, ends = (tips[own] + radius * ways[:, own] * (along + inwards) for along in (0, 1.4))
            found.append((Curves.lines(starts.ravel(), ends.ravel()), 1.2 * radius / count))
    return found


class PairedLayout(Layout):
    """Each grid comes with a partner for the second solution, which stops a few levels sooner at singular points.

    On the same cells two degrees have nearly the same error from such a point, so their difference would hide it.
    """

    latest: tuple[Cells, Cells] | None = None
    first_scale = 0.0

    def nested(self, demand: Demand) -> Cells:
        # One more pass costs more than a grid that is a little too fine.
        self.first_scale = max(self.first_scale, demand.scale)
        demand = demand._replace(scale=demand.scale * max((demand.scale / self.first_scale) ** 1.5, 0.75))
        strong = self.features.rest < _POLLUTES_BELOW
        demand = demand._replace(tolerance=demand.tolerance / 6)
        self.finest = 8 * _FINEST
        coarser = super().nested(demand)
        self.finest = _FINEST
        if not strong.any():
            return coarser
        points = self.features.position[strong]
        levels = np.ceil(0.95 / self.features.rest[strong]).clip(2, 20)
        part, places, _ = self.edges.settle(points)
        widths = 1.01 * coarser.width[coarser.locate(places, part)] / 2**levels
        spots = Spots(np.append(demand.spots.position, points), np.append(demand.spots.width, widths))
        self.latest = super().nested(demand._replace(spots=spots)), coarser
        return self.latest[0]

    def partner(self, cells: Cells) -> Cells:
        return self.latest[1] if self.latest is not None and self.latest[0] is cells else cells

    def _feature_widths(self, demand: Demand) -> np.ndarray:
        return np.maximum(super()._feature_widths(demand), _FINEST_REPORTED * ~self.features.singular)
