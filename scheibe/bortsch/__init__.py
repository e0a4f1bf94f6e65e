"""Bortsch's calculation of 1929, step by step: outer function, net, equations, sweeps and stresses.

It is for study. Its error falls only in proportion to the width of the mesh; `Wall.solve` is the one to design with.
"""

from scheibe.bortsch.example import comparison, square
from scheibe.bortsch.net import Net
from scheibe.bortsch.outer import OuterFunction
from scheibe.bortsch.solution import Solution

__all__ = ["Net", "OuterFunction", "Solution", "comparison", "square"]
