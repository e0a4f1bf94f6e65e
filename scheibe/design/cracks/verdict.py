"""The columns and the words that the crack widths of all structures share."""

from __future__ import annotations

from scheibe.core.dimensions import LENGTH, STRESS
from scheibe.core.tables import Quantity
from scheibe.design.grades import STANDARD

WIDTH = Quantity("w_k", LENGTH, "the width of the cracks")
STEEL_STRESS = Quantity("sigma_s", STRESS, "of the steel at the widest cracks")
SPACING = Quantity("s_r", LENGTH, "their greatest spacing")
USE = Quantity("utilisation", meaning="w_k over the limit; must not exceed 1")
TITLE = f"Crack width, {STANDARD}"
CLAUSE = f"{STANDARD}, 7.3.4"
NOTE = (
    "The section always counts as cracked, without its compressed steel, under the forces of the linear and uncracked "
    "analysis. Restraint counts only as far as it is a load, and the least steel of 7.3.2 is not checked."
)


def width_in_words(width: float, limit: float, layer: str, where: str) -> str:
    """Both are in mm."""
    if not width:
        return "No bars are in tension."
    return f"Crack width {width:.3f} mm against a limit of {limit:.3g} mm at the {layer} bars{where} (7.3.4)."


def yielding_in_words(stress: float, f_yk: float, where: str) -> str:
    """Both are in MPa."""
    return f"The steel YIELDS{where}: {stress:.0f} MPa against f_yk = {f_yk:.0f} MPa, so 7.3.4 does not hold."
