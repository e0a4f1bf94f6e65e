"""The grid of a wall, a slab or a shallow shell, and how it is made fine enough for a tolerance.

1. Find what needs fine cells: singular points (`features.py`), slender members and gaps (`members.py`).
   The exponent of a corner comes from `williams.py`, or from `sectors.py` in a plate.
2. Lay out the grids (`layout.py`, and `plates.py` for bending). A recipe (`recipes.py`) and the features give the
   widths (`widths.py`), and those give the cells to split (`splits.py`).
3. Solve twice, with two degrees (`problem.py`).
4. Estimate the error from the difference (`estimate.py`), at the points of `samples.py`.
5. Mark the places where it is too large, and refine the demand on the next grid (`marking.py`). Go back to 2.

`adapt.py` is that loop, and `patience.py` says when it gives up. A spacing that the user gives takes the place of
steps 2 and 5 (`plain.py`).
"""
