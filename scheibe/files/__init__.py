"""Problem files, drawings and exports."""

from scheibe.files.problem import read

__all__ = ["read"]
