"""Problem files, drawings and exports."""

from scheibe.files.drawings.drawing import Drawing, read_outline
from scheibe.files.problem import read

__all__ = ["Drawing", "read", "read_outline"]
