"""Walls, deep beams and dam piers: plane stress and plane strain by the Airy stress function."""

from scheibe.walls.outline.dam_loads import Silt, Westergaard
from scheibe.walls.outline.loads import FloorLoad, Inertia, LineLoad, PointLoad, Pressure, Water
from scheibe.walls.outline.model import Wall
from scheibe.walls.outline.supports import Bearing, Fixed, Roller, Spring
from scheibe.walls.stresses.result import WallResult

__all__ = [
    "Bearing",
    "Fixed",
    "FloorLoad",
    "Inertia",
    "LineLoad",
    "PointLoad",
    "Pressure",
    "Roller",
    "Silt",
    "Spring",
    "Wall",
    "WallResult",
    "Water",
    "Westergaard",
]
