"""The supports of a slab. A new one is a `BendingSupport` in a file of its own, and an entry in `SUPPORTS`."""

from scheibe.bending.supports import Clamped
from scheibe.core.records import OneOf
from scheibe.slabs.supports.bed import Bed
from scheibe.slabs.supports.column import Column
from scheibe.slabs.supports.simple import Simple
from scheibe.slabs.supports.wall import InnerWall

SUPPORTS = OneOf(Simple, Clamped, InnerWall, Column, Bed)

__all__ = ["SUPPORTS", "Bed", "Column", "InnerWall", "Simple"]
