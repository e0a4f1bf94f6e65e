"""The grids of slabs and shallow shells."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from grids.cut_cells import Cells
from grids.stencils import SCHEMES
from scheibe.plane.adapt import Options
from scheibe.plane.layout import Demand, Layout, Spots
from scheibe.plane.recipes import RECIPES, Recipe

FINEST = 2e-7
_POLLUTES_BELOW = 0.9  # the exponent of a singular point whose error spreads over the whole body


def bending_recipe(options: Options) -> Recipe:
    """The wider stencils serve best. A thin strip between two lines needs few cells across, and sets no other widths."""
    degree = SCHEMES[options.scheme] if options.scheme else 4 if options.tolerance >= 1e-2 else 5
    recipe = replace(RECIPES[degree], across_typical_member=1e-3, edge_points=max(degree + 2, 5), check_degree=4)
    if degree < 4:
        return recipe
    recipe = replace(recipe, across_member=1.5, across_gap=3, along_radius=6, corner=6, weakened_point=16, margin=1)
    if degree == 4:
        return replace(recipe, check_degree=3, tolerance=1e-2, order=2.5, across_body=16, singular_point=22, reach=5)
    return replace(recipe, tolerance=1e-3, order=3.5, across_body=18, singular_point=36, weakened_point=24, reach=6.5)


class PairedLayout(Layout):
    """Each grid comes with a partner for the second solution, which stops a few levels sooner at singular points.

    On the same cells two degrees have nearly the same error from such a point, so their difference would hide it.
    """

    latest: tuple[Cells, Cells] | None = None

    def nested(self, demand: Demand) -> Cells:
        strong = self.features.rest < _POLLUTES_BELOW
        if not strong.any():
            return super().nested(demand)
        demand, self.finest = demand._replace(tolerance=demand.tolerance / 3), 16 * FINEST
        coarser, self.finest = super().nested(demand), FINEST
        points = self.features.position[strong]
        part, places, _ = self.edges.settle(points)
        widths = (
            1.01
            * coarser.width[coarser.locate(places, part)]
            / 2 ** np.ceil(0.95 / self.features.rest[strong]).clip(2, 20)
        )
        spots = Spots(np.append(demand.spots.position, points), np.append(demand.spots.width, widths))
        self.latest = super().nested(demand._replace(spots=spots)), coarser
        return self.latest[0]

    def partner(self, cells: Cells) -> Cells:
        return self.latest[1] if self.latest is not None and self.latest[0] is cells else cells
