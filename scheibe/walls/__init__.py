"""Walls, deep beams and dam piers: plane stress and plane strain by the Airy stress function."""

from scheibe.walls.dam_loads import Silt, Westergaard
from scheibe.walls.loads import FloorLoad, Inertia, LineLoad, PointLoad, Pressure, Water
from scheibe.walls.model import Wall
from scheibe.walls.result import WallResult
from scheibe.walls.supports import Bearing, Fixed, Roller, Spring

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
