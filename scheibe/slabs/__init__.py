"""Slabs and plates of any outline, by Kirchhoff's theory."""

from scheibe.bending.loads import AreaLoad, SlabLineLoad, SlabPointLoad
from scheibe.bending.supports import Clamped
from scheibe.slabs.model import Slab
from scheibe.slabs.result import SlabResult
from scheibe.slabs.supports import Bed, Column, InnerWall, Simple

__all__ = [
    "AreaLoad",
    "Bed",
    "Clamped",
    "Column",
    "InnerWall",
    "Simple",
    "Slab",
    "SlabLineLoad",
    "SlabPointLoad",
    "SlabResult",
]
