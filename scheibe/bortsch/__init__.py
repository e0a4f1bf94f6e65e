"""Bortsch's calculation of 1929, step by step.

1. `edge.py`: the loads and reactions, as they are met on a walk round the wall.
2. `roof.py`: their moment is the outer stress function. `funicular.py` finds its base by graphic statics.
3. `lattice.py`: the nodes, the known ordinates, and the thirteen-term stencil.
4. `net.py`: the equations, solved at once or by sweeps.
5. `formulas.py` and `stresses.py`: the stresses, as differences of the ordinates.

Users meet these steps as `OuterFunction`, `Net` and `Solution`. `example.py` has the square of the paper,
and `tables.py` his two tables. `polar.py` and `skew.py` take steps 3 to 5 on nets that follow the edges (`fitted.py`).

It is for study. Its error falls only in proportion to the width of the mesh; `Wall.solve` is the one to design with.
"""

from scheibe.bortsch.example import comparison, square
from scheibe.bortsch.fitted import FittedSolution
from scheibe.bortsch.net import Net
from scheibe.bortsch.outer import OuterFunction
from scheibe.bortsch.polar import PolarNet
from scheibe.bortsch.skew import SkewNet
from scheibe.bortsch.solution import Solution

__all__ = ["FittedSolution", "Net", "OuterFunction", "PolarNet", "SkewNet", "Solution", "comparison", "square"]
