"""The loads of slabs and shallow shells. All are positive downwards, and count per area or length of the plan.

A new load is a `BendingLoad` in a file of its own, and an entry in `LOADS`.
"""

from scheibe.bending.loads.area import AreaLoad
from scheibe.bending.loads.line import SlabLineLoad
from scheibe.bending.loads.moment import SlabMoment
from scheibe.bending.loads.point import SlabPointLoad
from scheibe.bending.loads.weight import Weight
from scheibe.core.model import SelfWeight
from scheibe.core.records import OneOf

LOADS = OneOf(AreaLoad, SlabLineLoad, SlabPointLoad, SlabMoment, SelfWeight)

__all__ = ["LOADS", "AreaLoad", "SlabLineLoad", "SlabMoment", "SlabPointLoad", "Weight"]
