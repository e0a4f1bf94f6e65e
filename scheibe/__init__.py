"""Stresses in walls, slabs and shells of any outline, to a stated accuracy and without a mesh."""

from importlib import import_module as _import_module
from importlib.util import find_spec as _find_spec
from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = [
    "ArcSegment",
    "AreaLoad",
    "Beam",
    "BeamClamped",
    "BeamLineLoad",
    "BeamMoment",
    "BeamPinned",
    "BeamPointLoad",
    "BeamResult",
    "Bearing",
    "Bed",
    "Buckling",
    "BulkSolid",
    "Circle",
    "Clamped",
    "Column",
    "Diaphragm",
    "Drawing",
    "EllipseSegment",
    "Fixed",
    "FloorLoad",
    "Haunch",
    "HoopPrestress",
    "HyperbolaSegment",
    "Inertia",
    "InnerWall",
    "InputError",
    "LimitError",
    "LineLoad",
    "LineSegment",
    "Material",
    "MechanismError",
    "Model",
    "Outline",
    "ParabolaSegment",
    "Pinned",
    "PointLoad",
    "Pressure",
    "Probe",
    "Result",
    "RingBeam",
    "Roller",
    "ScheibeError",
    "Section",
    "SelfWeight",
    "ShallowShell",
    "ShallowShellResult",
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
    "Silt",
    "Simple",
    "Slab",
    "SlabLineLoad",
    "SlabPointLoad",
    "SlabResult",
    "Snow",
    "SolverError",
    "Span",
    "Spin",
    "SplineSegment",
    "Spring",
    "StoredResult",
    "Tabulated",
    "Taper",
    "Temperature",
    "Units",
    "Wall",
    "WallResult",
    "Water",
    "Westergaard",
    "Wind",
    "Zone",
    "bortsch",
    "classical",
    "design",
    "plots",
    "read",
    "read_outline",
    "read_result",
    "sweep",
    "write",
    "write_dxf",
    "write_fields",
    "write_report",
    "write_result",
    "write_tables",
    "write_vtu",
]

# A name is imported on first use, so that `scheibe --help` need not wait for numpy.
_NAMES = {
    "core.errors": "InputError LimitError MechanismError ScheibeError SolverError",
    "core.material": "Material",
    "core.model": "Model SelfWeight",
    "core.result": "Result",
    "core.units": "Units",
    "geometry.outline": "Circle Outline",
    "plane.model": "Probe Section Zone",
    "plane.thickness": "Taper",
    "walls": (
        "Bearing Fixed FloorLoad Inertia LineLoad PointLoad Pressure Roller Silt Spring Wall WallResult Water "
        "Westergaard"
    ),
    "slabs": "AreaLoad Bed Clamped Column InnerWall Simple Slab SlabLineLoad SlabPointLoad SlabResult",
    "shallow": "Diaphragm Pinned ShallowShell ShallowShellResult",
    "shells": (
        "ArcSegment Buckling BulkSolid EllipseSegment HoopPrestress HyperbolaSegment LineSegment "
        "ParabolaSegment RingBeam Shell ShellBed ShellClamped ShellHeld ShellLineLoad ShellMembrane "
        "ShellPinned ShellPressure ShellProbe ShellResult ShellRoller ShellSymmetry ShellWater ShellWeight "
        "Snow Spin SplineSegment Tabulated Temperature Wind"
    ),
    "beams": "Beam BeamClamped BeamLineLoad BeamMoment BeamPinned BeamPointLoad BeamResult Haunch Span",
    "files": (
        "Drawing StoredResult read read_outline read_result write write_dxf write_fields write_result "
        "write_tables write_vtu"
    ),
    "report": "write_report",
    "studies": "sweep",
}
_HOMES = {name: home for home, names in _NAMES.items() for name in names.split()}

if TYPE_CHECKING:
    from scheibe import bortsch, classical, design, plots
    from scheibe.beams import (
        Beam,
        BeamClamped,
        BeamLineLoad,
        BeamMoment,
        BeamPinned,
        BeamPointLoad,
        BeamResult,
        Haunch,
        Span,
    )
    from scheibe.core.errors import InputError, LimitError, MechanismError, ScheibeError, SolverError
    from scheibe.core.material import Material
    from scheibe.core.model import Model, SelfWeight
    from scheibe.core.result import Result
    from scheibe.core.units import Units
    from scheibe.files import (
        Drawing,
        StoredResult,
        read,
        read_outline,
        read_result,
        write,
        write_dxf,
        write_fields,
        write_result,
        write_tables,
        write_vtu,
    )
    from scheibe.geometry.outline import Circle, Outline
    from scheibe.plane.model import Probe, Section, Zone
    from scheibe.plane.thickness import Taper
    from scheibe.report import write_report
    from scheibe.shallow import Diaphragm, Pinned, ShallowShell, ShallowShellResult
    from scheibe.shells import (
        ArcSegment,
        Buckling,
        BulkSolid,
        EllipseSegment,
        HoopPrestress,
        HyperbolaSegment,
        LineSegment,
        ParabolaSegment,
        RingBeam,
        Shell,
        ShellBed,
        ShellClamped,
        ShellHeld,
        ShellLineLoad,
        ShellMembrane,
        ShellPinned,
        ShellPressure,
        ShellProbe,
        ShellResult,
        ShellRoller,
        ShellSymmetry,
        ShellWater,
        ShellWeight,
        Snow,
        Spin,
        SplineSegment,
        Tabulated,
        Temperature,
        Wind,
    )
    from scheibe.slabs import (
        AreaLoad,
        Bed,
        Clamped,
        Column,
        InnerWall,
        Simple,
        Slab,
        SlabLineLoad,
        SlabPointLoad,
        SlabResult,
    )
    from scheibe.studies import sweep
    from scheibe.walls import (
        Bearing,
        Fixed,
        FloorLoad,
        Inertia,
        LineLoad,
        PointLoad,
        Pressure,
        Roller,
        Silt,
        Spring,
        Wall,
        WallResult,
        Water,
        Westergaard,
    )
else:

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(_import_module(f"scheibe.{_HOMES[name]}"), name)
        if name in __all__:
            return _import_module(f"scheibe.{name}")
        raise AttributeError(f"module 'scheibe' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


def _check_grids() -> None:
    """Our second package has a name that a user may well give to a script. That script must not be run."""
    found = _find_spec("grids")
    if found and not (found.submodule_search_locations and hasattr(_import_module("grids"), "SCHEIBE_GRIDS")):
        place = found.origin or "a folder called grids"
        raise ImportError(f"{place} hides scheibe's own package 'grids'. Give yours another name.", name="scheibe")


_check_grids()
