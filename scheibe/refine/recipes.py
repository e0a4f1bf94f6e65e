"""Which stencil to take for a tolerance, and how fine its first grid must be."""

from __future__ import annotations

from dataclasses import dataclass, replace

from grids.stencils import SCHEMES


@dataclass(frozen=True)
class Recipe:
    """The widths of cells that meet `tolerance` on most bodies. The counts are cells across the length named."""

    degree: int
    check_degree: int  # of the second solution, which gives the estimate
    tolerance: float
    order: float  # of the error in the cells' width
    across_body: float  # the root of its area
    across_typical_member: float
    across_member: float
    across_gap: float
    along_radius: float  # of an arc
    to_pole: float  # from an edge to a pole of a closed form
    closed_point: float  # the room of a point with a closed form
    corner: float  # the room of a corner that is not singular
    weakened_point: float  # the room of a singular point whose closed forms leave a weaker singularity
    singular_point: float  # the least, for the room of one without
    reach: float  # cells round a point that are split on each level
    margin: int  # cells beside an arc that are split
    edge_points: int  # Gauss points on each piece of an edge
    most_cells: int
    pollution: float = 2.4  # that one singular point may cause, in proportion to the tolerance
    steepest: float = 1.5  # the exponent up to which no grid follows the stress into a corner
    tip: float = 1  # the least, for the room of a corner in its very tip
    tip_error: float = 0.05  # in a corner's very tip, if its cells are as wide as its room
    mode_error: float = 0.02  # at the rim of a corner's zone, if its cells are as wide as that zone's radius
    tip_reach: float = 2.5  # as `reach`, on the further levels that only this tip needs
    hollow_reach: float = 1.6  # round the centre of a hollow curve, in proportion to `reach`
    most_passes: int = 7
    most_growth: float = float("inf")  # of the number of cells, from the first grid on

    @property
    def scheme(self) -> str:
        return next(name for name, degree in SCHEMES.items() if degree == self.degree)

    def scale(self, tolerance: float) -> float:
        """The factor on all widths for another tolerance."""
        return min((tolerance / self.tolerance) ** (1 / self.order), 1.3)


_WIDE = Recipe(
    degree=3,
    check_degree=4,
    tolerance=1e-2,
    order=3,
    across_body=16,
    across_typical_member=5,
    across_member=4,
    across_gap=5,
    along_radius=8,
    to_pole=5,
    closed_point=2.5,
    corner=8,
    weakened_point=10,
    singular_point=16,
    reach=3.5,
    margin=1,
    edge_points=5,
    most_cells=150_000,
    tip=26,
    tip_error=0.45,
)
RECIPES = {
    2: replace(
        _WIDE,
        degree=2,
        check_degree=3,
        order=2,
        across_body=21,
        across_typical_member=8,
        across_member=6,
        across_gap=3.2,
        along_radius=16,
        closed_point=3.1,
        corner=16,
        weakened_point=14,
        singular_point=13,
        reach=5,
        edge_points=4,
        most_cells=400_000,
        pollution=1.4,
        tip=18,
        mode_error=0.16,
        hollow_reach=1.3,
    ),
    3: _WIDE,
    4: replace(
        _WIDE,
        degree=4,
        check_degree=3,
        tolerance=1e-3,
        across_body=22,
        closed_point=4,
        corner=16,
        weakened_point=14,
        singular_point=24,
        reach=5,
        margin=2,
        most_cells=120_000,
        pollution=1.2,
        steepest=1.7,
        tip_error=0.3,
    ),
    5: replace(
        _WIDE,
        degree=5,
        tolerance=1e-4,
        order=4,
        across_body=22,
        across_typical_member=6,
        across_member=4.5,
        across_gap=6,
        along_radius=10,
        to_pole=7,
        closed_point=4,
        corner=20,
        weakened_point=22,
        singular_point=32,
        reach=5,
        margin=2,
        edge_points=6,
        most_cells=90_000,
        pollution=0.6,
        steepest=1.9,
        tip_error=0.2,
        tip_reach=3.5,
    ),
}


def recipe_for(tolerance: float, scheme: str | None, plain: bool) -> Recipe:
    """The 13-point stencil serves down to 1 % on a `plain` body; wider ones get further with fewer cells."""
    if scheme is not None:
        return RECIPES[SCHEMES[scheme]]
    return RECIPES[2 if plain and tolerance >= 1e-2 else 4 if tolerance >= 1e-3 else 5]
