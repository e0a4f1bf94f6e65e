"""Which stencil to take for a tolerance, and how fine its first grid must be."""

from __future__ import annotations

from dataclasses import dataclass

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
    singular_point: float  # the least, for the room of one without
    reach: float  # cells round a point that are split on each level
    margin: int  # cells beside an arc that are split
    edge_points: int  # Gauss points on each piece of an edge
    corner_exponent: float  # closed forms for a corner's modes below this; `hole_exponent` where their cut must end
    hole_exponent: float
    most_cells: int

    @property
    def scheme(self) -> str:
        return next(name for name, degree in SCHEMES.items() if degree == self.degree)

    def scale(self, tolerance: float) -> float:
        """The factor on all widths for another tolerance."""
        return min((tolerance / self.tolerance) ** (1 / self.order), 1.3)


RECIPES = {
    2: Recipe(2, 3, 1e-2, 2.0, 30, 10, 8, 3, 16, 5, 3, 24, 5, 2, 4, 1.6, 1.0, 300_000),
    3: Recipe(3, 4, 1e-2, 3.0, 15, 5, 4, 4, 8, 4, 3, 24, 3, 1, 5, 2.2, 1.0, 150_000),
    4: Recipe(4, 3, 1e-3, 3.5, 18, 6, 4.5, 5, 8, 5, 4, 24, 4, 2, 5, 2.2, 1.6, 120_000),
    5: Recipe(5, 4, 1e-4, 4.0, 22, 6, 4.5, 5, 8, 7, 5, 24, 4, 3, 6, 3.0, 1.6, 90_000),
}


def recipe_for(tolerance: float, scheme: str | None, plain: bool) -> Recipe:
    """The 13-point stencil serves down to 1 % on a `plain` body; wider ones get further with fewer cells."""
    if scheme is not None:
        return RECIPES[SCHEMES[scheme]]
    return RECIPES[2 if plain and tolerance >= 1e-2 else 4 if tolerance >= 1e-3 else 5]
