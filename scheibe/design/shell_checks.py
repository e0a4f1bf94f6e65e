"""The design checks of a shell of revolution."""

from scheibe.design.shell_buckling import CylinderBuckling, DinCylinderBuckling
from scheibe.design.shell_reinforcement import ShellReinforcement

SHELL_CHECKS = (ShellReinforcement, CylinderBuckling, DinCylinderBuckling)

__all__ = ["SHELL_CHECKS", "CylinderBuckling", "DinCylinderBuckling", "ShellReinforcement"]
