"""Step 3: the stencil's equations, with the conditions on the edges.

1. `problem.py` holds what all grids of a wall share: its closed forms, its outer function and its `Form`.
2. `first_grid.py` tells `refine` where the cells must be small.
3. `equations.py` gathers the terms of the energy on one grid. Supports and loads bring their own.
4. `springs.py` has the terms of elastic pads and beds, and `couplings.py` those of ties and joints.
"""
