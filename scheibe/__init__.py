"""Stresses in walls, slabs and shells of any outline, to a stated accuracy and without a mesh.

Make a model (`Wall`, `Slab`, `ShallowShell`, `Shell` or `Beam`) or `read` one from a problem file, and call its
`solve`. The result gives values with `at`, and goes to `design`, `plots` and `write_report`.
"""

import importlib.util as _util

import lazy_loader as _lazy_loader

from scheibe.core.version import VERSION as _VERSION
from scheibe.rendering import install as _install_renderers

__version__ = _VERSION

# A name of `__init__.pyi` is imported on first use, so that `scheibe --help` need not wait for numpy.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)


def _check_grids() -> None:
    """Our second package has a name that a user may well give to a script. That script must not be run."""
    found = _util.find_spec("grids")
    if found is None:
        return
    if found.submodule_search_locations:
        import grids

        if hasattr(grids, "SCHEIBE_GRIDS"):
            return
    place = found.origin or "a folder called grids"
    raise ImportError(f"{place} hides scheibe's own package 'grids'. Give yours another name.", name="scheibe")


_check_grids()
_install_renderers()
