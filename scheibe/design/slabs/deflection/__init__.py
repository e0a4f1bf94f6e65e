"""The long-term deflection of a cracked slab, by EN 1992-1-1:2004, 7.4.3.

1. `curvature` has what creep, cracks and shrinkage make of the moments at a point.
2. `virtual_work` integrates that with the moments of a unit load at each place.
3. `check` makes the tables, the verdict and the worked calculation.
"""
