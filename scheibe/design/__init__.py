"""Design checks on top of a linear, uncracked analysis. Each is a `[[checks]]` table of a problem file too."""

from scheibe.core.model import Check
from scheibe.design.grades import concrete, steel
from scheibe.design.shell_buckling import CylinderBuckling, DinCylinderBuckling

CHECKS: tuple[type[Check], ...] = (CylinderBuckling, DinCylinderBuckling)

__all__ = ["CylinderBuckling", "DinCylinderBuckling", "concrete", "steel"]
