"""Walls, deep beams and dam piers: plane stress and plane strain by the Airy stress function φ (Bortsch 1929).

solve.py calls the steps in order:

1. The outline, with its loads and supports, is divided into edges (outline/).
2. The funicular construction gives φ and its slope on those edges: the outer function (funicular/).
3. The stencil gives the equations for φ inside (stencil/). Closed forms take what is singular off it (singular/).
4. They are solved on finer grids until the tolerance is met (attempts.py, and `scheibe.refine`).
5. Higher-order differences of φ give the stresses, and from them all else (stresses/).

On springs that take no tension, steps 1 to 4 are repeated until the contact settles (lift_off/).
The drift of storeys, and the forces on their piers and lintels, are in storeys/.
"""

from scheibe.walls.outline.dam_loads import Silt, Westergaard
from scheibe.walls.outline.floor_load import FloorLoad
from scheibe.walls.outline.imposed_loads import ImposedStrain
from scheibe.walls.outline.loads import Inertia, LineLoad, PointLoad, Pressure, Water
from scheibe.walls.outline.model import Wall
from scheibe.walls.outline.supports import Bearing, Fixed, Roller, Spring
from scheibe.walls.outline.tendons import Tendon
from scheibe.walls.stresses.result import WallResult

__all__ = [
    "Bearing",
    "Fixed",
    "FloorLoad",
    "ImposedStrain",
    "Inertia",
    "LineLoad",
    "PointLoad",
    "Pressure",
    "Roller",
    "Silt",
    "Spring",
    "Tendon",
    "Wall",
    "WallResult",
    "Water",
    "Westergaard",
]
