"""Design checks on top of a linear, uncracked analysis. Each is a `[[checks]]` table of a problem file too."""

from scheibe.core.model import Check
from scheibe.design.dam_joint import DamJoint
from scheibe.design.grades import concrete, steel
from scheibe.design.shell_buckling import CylinderBuckling, DinCylinderBuckling
from scheibe.design.shell_reinforcement import ShellReinforcement
from scheibe.design.slab_reinforcement import SlabDesign, SlabReinforcement
from scheibe.design.wall_bearings import WallBearings
from scheibe.design.wall_reinforcement import WallDesign, WallReinforcement

CHECKS: tuple[type[Check], ...] = (
    WallReinforcement,
    WallBearings,
    DamJoint,
    SlabReinforcement,
    ShellReinforcement,
    CylinderBuckling,
    DinCylinderBuckling,
)

__all__ = [
    "CylinderBuckling",
    "DamJoint",
    "DinCylinderBuckling",
    "ShellReinforcement",
    "SlabDesign",
    "SlabReinforcement",
    "WallBearings",
    "WallDesign",
    "WallReinforcement",
    "concrete",
    "steel",
]
