"""Slabs and plates of any outline, by Kirchhoff's theory.

1. `model.py` has the slab, and `supports/` a class for each kind of support, and `beams/` its beams.
   The loads are in `scheibe.bending`.
2. `problem.py` solves the equations of `scheibe.bending`, with pins against the rigid motions that only columns hold.
3. `result.py` names what is reported. `advice.py` and `overlaps.py` word the warnings.

`solve.py` starts these steps. `imposed.py` has temperature and settlement, `rafts/` the soil's pressure and lift-off,
and `vibration/` the natural modes.
"""

from scheibe.bending.loads import AreaLoad, SlabLineLoad, SlabMoment, SlabPointLoad
from scheibe.bending.supports import Clamped
from scheibe.slabs.beams.beam import SlabBeam
from scheibe.slabs.model import Slab
from scheibe.slabs.result import SlabResult
from scheibe.slabs.supports import Bed, Column, InnerWall, Simple
from scheibe.slabs.vibration.request import Vibration

__all__ = [
    "AreaLoad",
    "Bed",
    "Clamped",
    "Column",
    "InnerWall",
    "Simple",
    "Slab",
    "SlabBeam",
    "SlabLineLoad",
    "SlabMoment",
    "SlabPointLoad",
    "SlabResult",
    "Vibration",
]
