"""Small models that get no warning, for the tests to spoil."""

from shapely import box

import scheibe as sb
from scheibe.core.audit import audit

CONCRETE = sb.Material(E=30e6, nu=0.2, unit_weight=25)
METRES = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}


def in_unit(length):
    """The keywords of a concrete structure in this unit of length."""
    material = sb.Material(E=30e6 * METRES[length] ** 2, nu=0.2, unit_weight=25 * METRES[length] ** 3)
    return {"units": sb.Units(length=length), "material": material}


def wall(outline=None, **changes):
    return sb.Wall(outline or box(0, 0, 8, 6), **{"thickness": 0.25, "material": CONCRETE} | changes)


def slab(outline=None, **changes):
    return sb.Slab(outline or box(0, 0, 8, 6), **{"thickness": 0.25, "material": CONCRETE} | changes)


def shallow(outline=None, **changes):
    return sb.ShallowShell(outline or box(0, 0, 8, 6), **{"thickness": 0.25, "material": CONCRETE} | changes)


def beam(length=8, size=(0.3, 0.5), **changes):
    supports = {"A": sb.BeamPinned(0), "B": sb.BeamPinned(length)}
    return sb.Beam([sb.Span(length, size=size)], **{"material": CONCRETE, "supports": supports} | changes)


def tank(radius=8, thickness=0.25, **changes):
    segments = {"wall": sb.LineSegment((radius, 0), (radius, radius), thickness=thickness)}
    supports = {"base": sb.ShellClamped((radius, 0))}
    return sb.Shell(segments, **{"material": CONCRETE, "supports": supports} | changes)


def only_warning(model):
    (warning,) = audit(model)
    return warning
