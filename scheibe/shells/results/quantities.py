"""The names, dimensions and signs of a shell's results."""

from scheibe.core.dimensions import (
    ANGLE,
    AREA,
    FORCE,
    FORCE_PER_LENGTH,
    LENGTH,
    MOMENT,
    MOMENT_PER_LENGTH,
    ROTATION,
    STRESS,
)
from scheibe.core.tables import Quantity

CONVENTIONS = (
    "Points are [r, z] on the mid-surface, with r to the right and z up; angles run counter-clockwise seen from above. "
    "Walking along a segment from its start to its end, the outer face is on the right. Tension is positive, and "
    "moments are positive with tension on the outer face. Rotations are counter-clockwise with r right and z up. "
    "Reactions act on the shell. The analysis is linear, elastic and uncracked."
)

RESULTANTS = (
    Quantity("n_meridional", FORCE_PER_LENGTH, "force along the meridian, tension positive"),
    Quantity("n_hoop", FORCE_PER_LENGTH, "force round the hoop, tension positive"),
    Quantity("n_shear", FORCE_PER_LENGTH, "shear in the surface, towards growing angle on the face towards the end"),
    Quantity("m_meridional", MOMENT_PER_LENGTH, "moment along the meridian, positive with tension on the outer face"),
    Quantity("m_hoop", MOMENT_PER_LENGTH, "moment round the hoop, positive with tension on the outer face"),
    Quantity("m_twist", MOMENT_PER_LENGTH, "twisting moment, positive where it adds to n_shear on the outer face"),
    Quantity("q", FORCE_PER_LENGTH, "Kirchhoff's effective shear on the face towards the end, outwards"),
    Quantity("q_meridional", FORCE_PER_LENGTH, "transverse shear on that face, without the share of the twist"),
    Quantity("q_hoop", FORCE_PER_LENGTH, "transverse shear on the face towards growing angle, outwards"),
)
DISPLACEMENTS = (
    Quantity("u_r", LENGTH, "displacement away from the axis"),
    Quantity("u_z", LENGTH, "displacement upwards"),
    Quantity("u_hoop", LENGTH, "displacement towards growing angle"),
    Quantity("rotation", ROTATION, "rotation of the meridian, counter-clockwise"),
)
STRESSES = (
    *(
        Quantity(f"{name}_{face}", STRESS, f"{meaning} on the {face} face")
        for name, meaning in (("sigma_meridional", "stress along the meridian"), ("sigma_hoop", "hoop stress"))
        for face in ("outer", "inner")
    ),
    Quantity("tau_outer", STRESS, "shear stress on the outer face"),
    Quantity("tau_inner", STRESS, "shear stress on the inner face"),
    Quantity("von_mises", STRESS, "von Mises stress, the greater of the two faces"),
)
QUANTITIES = RESULTANTS + DISPLACEMENTS + STRESSES
ROUND_THE_AXIS = ("n_shear", "m_twist", "q_hoop", "u_hoop", "tau_outer", "tau_inner")  # zero under the harmonic 0

TOTALS = (
    Quantity("total_x", FORCE, "whole force, from the axis towards the angle 0"),
    Quantity("total_z", FORCE, "whole force, upwards"),
    Quantity("overturning", MOMENT, "whole moment that tips the top towards the angle 0"),
)
REACTIONS = (
    Quantity("r", FORCE_PER_LENGTH, "away from the axis, averaged round the circle"),
    Quantity("z", FORCE_PER_LENGTH, "upwards, averaged round the circle"),
    Quantity("moment", MOMENT_PER_LENGTH, "counter-clockwise, averaged round the circle"),
    *TOTALS,
)
SOIL_PRESSURE = Quantity("soil_pressure", STRESS, "of the bed on the outer face; negative where it pulls")
BEDS = (
    Quantity("max_pressure", STRESS, "on the outer face"),
    Quantity("min_pressure", STRESS, "on the outer face; negative where the bed pulls"),
    Quantity("contact_area", AREA, "the bed's area, less what has lifted off"),
)
JOINTS = (
    Quantity("r", FORCE_PER_LENGTH, "on the freed segment, away from the axis"),
    Quantity("z", FORCE_PER_LENGTH, "on the freed segment, upwards"),
    Quantity("slip", LENGTH, "its u_r less that of the rest"),
    Quantity("rotation", ROTATION, "its rotation less that of the rest"),
)
RING_MEANS = (
    Quantity("hoop_force", FORCE, "tension positive"),
    Quantity("hoop_moment", MOMENT, "positive where it stretches the underside"),
    *(quantity for quantity in DISPLACEMENTS if quantity.name != "u_hoop"),
)
RING_RANGES = (
    *(
        Quantity(f"{name}_{side}", dimension, f"{word} {meaning} round the ring")
        for name, dimension, meaning in (
            ("hoop_force", FORCE, "hoop force"),
            ("hoop_moment", MOMENT, "moment that stretches the underside"),
            ("plan_moment", MOMENT, "moment that stretches the outside"),
        )
        for side, word in (("min", "least"), ("max", "greatest"))
    ),
    Quantity("torsion_max", MOMENT, "greatest magnitude of the torsion round the ring"),
)
PLACE = (Quantity("segment"), Quantity("r", LENGTH), Quantity("z", LENGTH), Quantity("angle", ANGLE))
BUCKLING = (
    Quantity("factor", meaning="on all loads, at which the perfect shell bifurcates"),
    Quantity("waves", meaning="full waves round the axis"),
    Quantity("estimated_error", meaning="of the factor, relative"),
)
