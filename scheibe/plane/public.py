from scheibe.geometry.outline import Circle, Outline
from scheibe.plane.model import Section, Taper, Zone

__all__ = ["Circle", "Outline", "Section", "Taper", "Zone"]
