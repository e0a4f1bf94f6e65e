"""Hand methods and shape finding, after the old books and with their misprints corrected.

Arguments are numbers in any one system of units, and signs are those of the solvers. A method warns with
`RangeWarning` where it does not hold.
"""

from scheibe.classical.arguments import RangeWarning
from scheibe.classical.beles_soare import double_series, membrane_hypar, saddle_resonance
from scheibe.classical.circular_skin import foeppl_skin, hencky_skin
from scheibe.classical.curves import section_curve
from scheibe.classical.cylinder import axial_buckling, short_cylinder, thermal_restraint
from scheibe.classical.equal_strength import equal_strength_tank
from scheibe.classical.force_method import junction
from scheibe.classical.franke import franke_beam, franke_coefficients
from scheibe.classical.geckeler import geckeler_cone, geckeler_paraboloid, geckeler_sphere, long_cylinder
from scheibe.classical.harmonics import membrane_cylinder
from scheibe.classical.heads import biezeno_head, hoop_free_head
from scheibe.classical.lame import bach_sizing, lame_cylinder, lame_sphere
from scheibe.classical.meissner import blumenthal_sphere, meissner_sphere
from scheibe.classical.membranes import membrane_state, wrinkling
from scheibe.classical.palen import palen_fixity
from scheibe.classical.particular import loaded_cone, loaded_sphere
from scheibe.classical.plates import circular_plate
from scheibe.classical.poeschl import poeschl_wall
from scheibe.classical.reissner import reissner_wall
from scheibe.classical.ring import ring_beam
from scheibe.classical.runge import mueller_breslau_wall, runge_wall
from scheibe.classical.schwerin import schwerin_dome
from scheibe.classical.sizing import cracked_section, terzaghi_sizing
from scheibe.classical.surfaces import meridian_geometry
from scheibe.classical.terzaghi import terzaghi_wall
from scheibe.classical.transfer import cylinder_stiffness, cylinder_transfer
from scheibe.classical.tube_skin import cylindrical_skin

__all__ = [
    "RangeWarning",
    "axial_buckling",
    "bach_sizing",
    "biezeno_head",
    "blumenthal_sphere",
    "circular_plate",
    "cracked_section",
    "cylinder_stiffness",
    "cylinder_transfer",
    "cylindrical_skin",
    "double_series",
    "equal_strength_tank",
    "foeppl_skin",
    "franke_beam",
    "franke_coefficients",
    "geckeler_cone",
    "geckeler_paraboloid",
    "geckeler_sphere",
    "hencky_skin",
    "hoop_free_head",
    "junction",
    "lame_cylinder",
    "lame_sphere",
    "loaded_cone",
    "loaded_sphere",
    "long_cylinder",
    "meissner_sphere",
    "membrane_cylinder",
    "membrane_hypar",
    "membrane_state",
    "meridian_geometry",
    "mueller_breslau_wall",
    "palen_fixity",
    "poeschl_wall",
    "reissner_wall",
    "ring_beam",
    "runge_wall",
    "saddle_resonance",
    "schwerin_dome",
    "section_curve",
    "short_cylinder",
    "terzaghi_sizing",
    "terzaghi_wall",
    "thermal_restraint",
    "wrinkling",
]
