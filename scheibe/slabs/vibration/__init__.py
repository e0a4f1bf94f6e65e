"""The natural frequencies of a slab, and the shapes of its modes.

1. `request.py` says how many are wanted, and `masses.py` turns loads into masses.
2. `lanczos.py` finds the lowest modes on one grid, with the factor of the static equations.
3. `problem.py` refines the grid until the frequencies meet the tolerance. `mode.py` is the result.
"""
