"""Step 1: the outline of a wall, with its loads and supports.

1. The user writes a `Wall` (model.py) with loads (loads.py, dam_loads.py) and supports (supports.py).
2. Each load turns into actions (action.py, forces.py), and each support into a `Hold`. The solver reads only these.
3. `divide_outline` (divided.py) splits the edges wherever a traction is not smooth.
"""
