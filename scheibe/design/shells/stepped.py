"""The critical hoop force of a wall of several thicknesses, from the wall's own eigenvalue."""

from __future__ import annotations

from functools import lru_cache

from scheibe.core.material import Material
from scheibe.core.units import Units
from scheibe.shells import Buckling, Shell, ShellHeld, ShellPressure
from scheibe.shells.inputs.segments import Segment

_TRIAL_PRESSURE = 1e-9  # of E: any that is well below the critical one would do


@lru_cache(maxsize=32)
def critical_hoop_force(courses: tuple[Segment, ...], material: Material, units: Units) -> float:
    """Per length, under an even outer pressure. Both ends are only kept round, which is the weakest that is allowed."""
    ends = [end for course in courses for end in (course.start, course.end)]
    foot = min(ends, key=lambda end: end[1])
    top = max(ends, key=lambda end: end[1])
    segments = {str(number): course for number, course in enumerate(courses)}
    pressure = _TRIAL_PRESSURE * material.E
    loads = [
        ShellPressure(p=pressure, on=[name], face="outer" if course.end[1] > course.start[1] else "inner")
        for name, course in segments.items()
    ]
    supports = {name: ShellHeld(end, holds=["u_r", "u_hoop"]) for name, end in (("foot", foot), ("top", top))}
    wall = Shell(segments=segments, material=material, units=units, supports=supports, loads=loads, buckling=Buckling())
    buckling = wall.solve().buckling
    factor = buckling.factor if buckling is not None else None
    return (factor or 0.0) * pressure * foot[0]
