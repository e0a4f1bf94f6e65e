"""Shallow shells over any plan: domes, barrel panels, saddles and hypars, by the theory of Beleş and Soare."""

from scheibe.shallow.model import ShallowShell
from scheibe.shallow.result import ShallowShellResult
from scheibe.shallow.supports import Diaphragm, Pinned

__all__ = ["Diaphragm", "Pinned", "ShallowShell", "ShallowShellResult"]
