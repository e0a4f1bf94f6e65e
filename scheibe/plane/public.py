from scheibe.geometry.outline import Circle, Outline
from scheibe.plane.model import Probe, Section, Zone
from scheibe.plane.thickness import Taper

__all__ = ["Circle", "Outline", "Probe", "Section", "Taper", "Zone"]
