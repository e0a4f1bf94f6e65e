"""How fine the first grid of a slab or a shallow shell must be, for each degree of the splines."""

from __future__ import annotations

from dataclasses import replace

from scheibe.refine.recipes import Recipe

_THIRTEEN = Recipe(
    degree=2,
    check_degree=4,
    tolerance=1e-2,
    order=2.0,
    across_body=25,
    across_typical_member=1e-3,  # a thin strip between two lines sets no other widths
    across_member=6,
    across_gap=3,
    along_radius=16,
    to_pole=5,
    closed_point=2.5,
    corner=24,
    weakened_point=14,
    singular_point=16,
    reach=5,
    margin=1,
    edge_points=5,
    most_cells=300_000,
)
_WIDE = replace(_THIRTEEN, across_member=1.5, along_radius=6, closed_point=4, corner=6, reach=3.5)
RECIPES = {
    2: _THIRTEEN,
    3: replace(
        _THIRTEEN,
        degree=3,
        order=3,
        across_body=16,
        across_member=4,
        across_gap=5,
        along_radius=8,
        corner=8,
        weakened_point=10,
        reach=3.5,
        most_cells=150_000,
    ),
    4: replace(
        _WIDE,
        degree=4,
        check_degree=3,
        order=2.5,
        across_body=16,
        weakened_point=16,
        singular_point=20,
        edge_points=6,
        most_cells=120_000,
    ),
    5: replace(
        _WIDE,
        degree=5,
        tolerance=1e-3,
        order=3.3,
        across_body=18,
        weakened_point=24,
        singular_point=32,
        edge_points=7,
        most_cells=90_000,
    ),
}
