"""Stresses in walls, slabs and shells of any outline, to a stated accuracy and without a mesh."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

__version__ = "0.1.0"

_SUBPACKAGES = ("plots", "design", "bortsch", "classical")
_HOMES = ("core.public", "plane.public", "walls", "files", "slabs", "shallow", "shells", "beams", "report", "studies")


def __getattr__(name: str) -> Any:
    if name in _SUBPACKAGES:
        return import_module(f"scheibe.{name}")
    for home in _HOMES:
        if not name.startswith("_") and find_spec(f"scheibe.{home}"):
            module = import_module(f"scheibe.{home}")
            if name in getattr(module, "__all__", ()):
                return getattr(module, name)
    raise AttributeError(f"module 'scheibe' has no attribute {name!r}")
