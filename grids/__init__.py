"""Fourth-order equations on nested regular grids that are cut by any outline. Internal to scheibe.

Arrays go in and arrays come out. Points and directions are complex numbers, x + iy, and the body is about 1 wide.
"""

SCHEIBE_GRIDS = True  # lets scheibe tell this package from a user's own grids.py
