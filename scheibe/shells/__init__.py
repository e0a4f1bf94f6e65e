"""Tanks, domes, silos and towers: thin shells of revolution in linear Sanders-Koiter theory."""

from scheibe.shells.loads import (
    HoopPrestress,
    ShellLineLoad,
    ShellPressure,
    ShellWater,
    ShellWeight,
    Snow,
    Spin,
    Temperature,
    Wind,
)
from scheibe.shells.model import Shell
from scheibe.shells.parts import Buckling, RingBeam, ShellProbe
from scheibe.shells.result import ShellResult
from scheibe.shells.segments import (
    ArcSegment,
    EllipseSegment,
    HyperbolaSegment,
    LineSegment,
    ParabolaSegment,
    SplineSegment,
)
from scheibe.shells.silo import BulkSolid
from scheibe.shells.supports import (
    ShellBed,
    ShellClamped,
    ShellHeld,
    ShellMembrane,
    ShellPinned,
    ShellRoller,
    ShellSymmetry,
)
from scheibe.shells.tabulated import Tabulated

__all__ = [
    "ArcSegment",
    "Buckling",
    "BulkSolid",
    "EllipseSegment",
    "HoopPrestress",
    "HyperbolaSegment",
    "LineSegment",
    "ParabolaSegment",
    "RingBeam",
    "Shell",
    "ShellBed",
    "ShellClamped",
    "ShellHeld",
    "ShellLineLoad",
    "ShellMembrane",
    "ShellPinned",
    "ShellPressure",
    "ShellProbe",
    "ShellResult",
    "ShellRoller",
    "ShellSymmetry",
    "ShellWater",
    "ShellWeight",
    "Snow",
    "Spin",
    "SplineSegment",
    "Tabulated",
    "Temperature",
    "Wind",
]
