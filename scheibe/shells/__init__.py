"""Tanks, domes, silos and towers: thin shells of revolution in linear Sanders-Koiter theory.

The steps, with their files:

1. `model.py` and `inputs/`: the segments, rings, supports and loads. Each load fills in an `Effects`, and each
   support a `Holds`; the later steps see only those.
2. `meridian/`: the curves are tied together at joints, and checked. `meridian_of(model)` gives the `Meridian`.
3. `equations/`: `mesh` cuts the meridian into elements, `statics` solves one harmonic, `accuracy` estimates the
   error, and `refinement` repeats these until the tolerance is met. `solve.py` starts them, and where a bed
   lifts off, repeats them by `lift_off` for each combination.
4. `result.py` and `results/`: fields, extremes, reactions, buckling and tables under one set of factors.
   `shell_state(result)` gives that `ShellState`.
5. `advice/`: the warnings.
"""

from scheibe.core.imposed import Temperature
from scheibe.core.tabulated import Tabulated
from scheibe.shells.inputs.loads import (
    HoopPrestress,
    ShellLineLoad,
    ShellPressure,
    ShellWater,
    ShellWeight,
    Snow,
    Spin,
    Wind,
)
from scheibe.shells.inputs.parts import Buckling, RingBeam, ShellProbe
from scheibe.shells.inputs.releases import ShellJoint
from scheibe.shells.inputs.segments import (
    ArcSegment,
    EllipseSegment,
    HyperbolaSegment,
    LineSegment,
    ParabolaSegment,
    SplineSegment,
)
from scheibe.shells.inputs.silo import BulkSolid
from scheibe.shells.inputs.supports import (
    ShellBed,
    ShellClamped,
    ShellHeld,
    ShellMembrane,
    ShellPinned,
    ShellRoller,
    ShellSymmetry,
)
from scheibe.shells.model import Shell
from scheibe.shells.result import ShellResult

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
    "ShellJoint",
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
