"""The ties and struts on a cut through a wall: how many there are, where they act, and their lever arm."""

from __future__ import annotations

import numpy as np

from grids.curves import dot
from scheibe.core.dimensions import FORCE, LENGTH
from scheibe.core.tables import Quantity, Values
from scheibe.design.common import COMBINATION, Row
from scheibe.design.grades import STEEL_AREA, STEEL_PER_LENGTH

_LEAST_ZONE = 0.05  # of a cut's tension or compression: a zone with less is not counted
_NOISE = 1e-3  # a force this small against the others on its cut is the solution's error

COLUMNS = (
    Quantity("area", STEEL_AREA, "of the bars across the cut, both faces together"),
    Quantity("steel_force", FORCE, "what those bars carry: the tension, and their share of the shear"),
    Quantity("tension", FORCE, "the sum of the tensile normal stresses"),
    Quantity("shear", FORCE, "along the cut, on the face that looks to its right"),
    COMBINATION,
    Quantity("area_envelope", STEEL_AREA, "as area, but enough at every point of the cut for every combination"),
    Quantity("ties", meaning="how many separate zones of tension the cut has"),
    Quantity("struts", meaning="how many of compression"),
    Quantity("tie_x", LENGTH, "where the tension acts; with several ties, their resultant"),
    Quantity("tie_y", LENGTH),
    Quantity("lever_arm", LENGTH, "from the resultant of the tension to that of the compression"),
    Quantity("a_along", STEEL_PER_LENGTH, "the most that bars along the cut need in each face, as stirrups"),
    Quantity("singular", meaning="the cut meets a singular point's zone"),
)
NOTE = (
    "Annex F in the axes of each cut, summed along it. Pieces are the piers or lintels, counted from the cut's "
    "start: reinforce each for its own row. Where area_envelope exceeds area, another combination pulls "
    "elsewhere on the cut. Ties and lever arms are those of the uncracked wall. "
    "With several ties or struts they are resultants, and do not say where the bars belong."
)


def couple(forces: Values, direction: complex) -> Row:
    """The tension among a section's `forces`, its place, and its distance from the compression."""
    row: Row = {"tension": forces.tension, "shear": forces.shear, "lever_arm": None, "tie_x": None, "tie_y": None}
    if not _is_pulled(forces):
        return row
    row["tie_x"] = forces.tension_x
    row["tie_y"] = forces.tension_y
    if _is_pressed(forces):
        from_centroid = complex(forces.tension_x - forces.centroid_x, forces.tension_y - forces.centroid_y)
        about_the_tie = forces.moment + forces.normal * float(dot(direction, from_centroid))
        row["lever_arm"] = abs(about_the_tie) / (forces.tension - forces.normal)
    return row


def zones(normal: np.ndarray, piece: np.ndarray, forces: Values) -> Row:
    """How many ties and struts the `normal` forces on the steps of a cut make."""
    sign_changes = np.diff(normal > 0, prepend=False)
    zone = np.cumsum(sign_changes) + piece
    sums = np.bincount(zone, normal)
    if _is_pulled(forces):
        ties = max(_count(sums[sums > 0]), 1)
        is_pressed = _is_pressed(forces)
    else:
        ties = 0
        is_pressed = -forces.normal > _NOISE * abs(forces.shear)
    struts = _count(-sums[sums < 0]) if is_pressed else 0
    return {"ties": ties, "struts": struts}


def _count(forces: np.ndarray) -> int:
    return int((forces > _LEAST_ZONE * forces.sum()).sum())


def _is_pulled(forces: Values) -> bool:
    others = abs(forces.normal) + abs(forces.shear)
    return forces.tension_x is not None and forces.tension > _NOISE * others


def _is_pressed(forces: Values) -> bool:
    """Of a cut that is pulled."""
    compression = forces.tension - forces.normal
    return bool(compression > _NOISE * forces.tension)
