"""Shallow shells over any plan: domes, barrel panels, saddles and hypars, by the theory of Beleş and Soare.

1. `model.py` has the shell, `body.py` its curved surface, and `supports.py` its edges. The loads are those of slabs.
2. `membrane.py` gives the energy of stretching, and `problem.py` solves it together with `scheibe.bending`.
3. `result.py` adds the membrane forces to what is reported, and `advice.py` words the warnings.
"""

from scheibe.shallow.model import ShallowShell
from scheibe.shallow.result import ShallowShellResult
from scheibe.shallow.supports import Diaphragm, Pinned

__all__ = ["Diaphragm", "Pinned", "ShallowShell", "ShallowShellResult"]
