import numpy as np

import scheibe as sb
from scheibe import classical as c

TITLE = "Pöschl and Terzaghi, *Berechnung von Behältern* (1926), part 1: shells"

UNITS = sb.Units("cm", "kgf")
STEEL = sb.Material(E=2.15e6, nu=0.3)
WATER = {"volume": 1000, "unit_weight": 1000}
SKIN = {"radius": 1, "thickness": 1e-3, "E": 1e6, "p": 1}
TUBE = {"radius": 100, "thickness": 1.5, "E": 2.15e6, "nu": 0.3}
HEAVY = {"radius": 300, "edge_angle": 90, "thickness": 9, "E": 2e5, "nu": 0.3, "at": 0}
WARM = {"radius": 1000, "edge_angle": 90, "thickness": 25, "E": 2e5, "nu": 0, "at": 0}
CONE = {"radius": 500 * 3**0.5, "height": 500, "thickness": 9, "E": 1.7e5, "nu": 0.3, "edge": "upper"}


def held(edge, free, holds=("u_r", "rotation")):
    return c.junction(flexibilities=[edge.flexibility], displacements=[(free.u_r[0], free.rotation[0])], holds=holds)


head = sb.Shell.torispherical_head(
    radius=100, crown_radius=200, knuckle_radius=25, length=400, thickness=2,
    material=STEEL, units=UNITS, loads=[sb.ShellPressure(p=20)],
)  # fmt: skip
heavy, warm = c.loaded_sphere(**HEAVY, weight=0.022), c.loaded_sphere(**WARM, thermal_strain=1.4e-4)
bowl = c.loaded_sphere(
    **HEAVY | {"edge_angle": 45, "at": None}, edge="upper", level=700 - 150 * 2**0.5, unit_weight=0.001
)
spun = c.loaded_sphere(radius=4, edge_angle=90, thickness=0.2, E=2e9, nu=0.2, spin=480 / 9.81 * np.pi**2)
small_cone = CONE | {"radius": 150 * 3**0.5, "height": 150}
sliding, fixed = (c.cylindrical_skin(**TUBE, length=400, p=20, ends=ends, at=0) for ends in ("sliding", "fixed"))
thick = {"inner_radius": 1, "outer_radius": 2, "E": 1, "nu": 0.3, "inner_pressure": 1}
DRAWN, WRONG_73 = "The book integrates by drawing.", "Equation 73 has ν² for ν."

# fmt: off
ROWS = [
    ("§2, 4, 7 Membrane forces", "membrane_state", "torispherical head: hoop force at the foot of the knuckle, kgf/cm",
     "-2000", c.membrane_state(shell=head, segment="knuckle").n_hoop[0], ""),
    ("§3 Liquid in a shell", "loaded_cone loaded_sphere", "cone of 60°, 500 cm of water: hoop force halfway, kgf/cm",
     "", c.loaded_cone(**CONE, level=500, unit_weight=0.001, at=500).n_hoop[0], ""),
    ("§5 Sphere under weight or spin", "loaded_sphere", "R = 4 m at 30 rpm: hoop force at the equator, kgf/m",
     "", spun.n_hoop[0], ""),
    ("§6 Tank of equal strength", "equal_strength_tank", "1000 m³ at 25 tf/m: depth of the shallow shape, m",
     "7.25", c.equal_strength_tank(**WATER, force=25000).depth, DRAWN),
    ("", "equal_strength_tank", "depth of the deep shape, m",
     "9.1", c.equal_strength_tank(**WATER, force=25000, root="deep").depth, DRAWN),
    ("", "equal_strength_tank", "least force, kgf/m", "24400", c.equal_strength_tank(**WATER).force, DRAWN),
    ("§8 Biezeno's head", "biezeno_head", "as thick as its cylinder: depth over radius",
     "", c.biezeno_head(radius=1).depth, ""),
    ("§9 Wrinkling", "wrinkling", "the head of §7: least hoop force, kgf/cm",
     "-12000", c.wrinkling(shell=head).zones[0].least, ""),
    ("§9 Head without hoop force", "hoop_free_head", "depth over radius",
     "0.599", c.hoop_free_head(radius=1).depth, ""),
    ("§10-11 Föppl's skin", "foeppl_skin", "force over (E t p² a²)^⅓",
     "0.347", c.foeppl_skin(**SKIN).n_hoop[0] / 10, ""),
    ("§12 Hencky's skin", "hencky_skin", "the same at the centre, ν = 0.3",
     "0.423", c.hencky_skin(**SKIN, nu=0.3).n_hoop[0] / 10, "The printed series stops too early."),
    ("§13-16 Skin on sliding rings", "cylindrical_skin", "steel tube: bulge, cm", "0.0594", sliding.u_r[0], WRONG_73),
    ("§17 Its thickness", "cylindrical_skin", "hoop force over 1200 kgf/cm², cm", "1.67", sliding.n_hoop[0] / 1200, ""),
    ("§18-19 Skin on fixed rings", "cylindrical_skin", "steel tube: bulge, cm",
     "0.0905", fixed.u_r[0], WRONG_73 + " Even so, the book's formula gives 0.0603."),
    ("§20-25, 37-38 Bending of any shell, heads and tori", "Shell",
     "the head of §7, 2 cm thick: least hoop force, kgf/cm",
     "", head.solve(tolerance=1e-5).extremes("n_hoop").min, ""),
    ("§26 Sphere: particular solutions", "loaded_sphere", "hanging bottom: stress at the pole, kgf/cm²",
     "8.1", bowl.n_meridional[-1] / 9, ""),
    ("", "loaded_sphere", "its shear at the rim, kgf/cm", "-0.0007", bowl.q[0], "A decimal place has slipped."),
    ("§27 Edge conditions", "junction", "pinned hemisphere under its weight: radial reaction, kgf/cm",
     "-4.3", held(c.geckeler_sphere(**HEAVY), heavy, ["u_r"]).forces[0], "The print has a stray factor of 7.42."),
    ("§28 Meissner's exact sphere", "meissner_sphere", "clamped, warmed hemisphere: edge moment, kgf·cm/cm",
     "", held(c.meissner_sphere(**WARM), warm).moments[0], ""),
    ("§29 Blumenthal's series", "blumenthal_sphere", "the same",
     "", held(c.blumenthal_sphere(**WARM), warm).moments[0], ""),
    ("§30-31 Geckeler's sphere", "geckeler_sphere", "the same",
     "5040", held(c.geckeler_sphere(**WARM), warm).moments[0], ""),
    ("", "geckeler_sphere", "clamped hemisphere under its weight: radial reaction, kgf/cm",
     "-1.28", held(c.geckeler_sphere(**HEAVY), heavy).forces[0], "The membrane's rotation has the wrong sign in 165a."),
    ("§33-34 Cone: particular solutions", "loaded_cone", "60°, 9 cm thick, unit pressure: moment, kgf·cm/cm",
     "", c.loaded_cone(**CONE, p=1).m_meridional[0], ""),
    ("§35 Geckeler's cone", "geckeler_cone", "the same, 300 cm long and clamped: the moment added at the rim",
     "", held(c.geckeler_cone(**small_cone), c.loaded_cone(**small_cone, p=1)).moments[0], ""),
    ("§36 Cylinder under pressure", "long_cylinder", "half wave over radius, for radius/thickness = 24.5",
     "0.3", np.pi * c.long_cylinder(**TUBE | {"thickness": 100 / 24.5}).decay_length / 100,
     "The print does not follow from the book's formula."),
    ("§39-40 Lamé's cylinder", "lame_cylinder", "radii 1 and 2: greatest hoop stress over inner pressure",
     "", c.lame_cylinder(**thick).sigma_hoop[0], ""),
    ("§40 Bach's sizing", "bach_sizing", "pressure a third of the allowable stress: ratio of the radii",
     "", c.bach_sizing(inner_radius=1, p=1, allowable_stress=3).outer_radius, ""),
    ("§41 Lamé's sphere", "lame_sphere", "as for the cylinder", "", c.lame_sphere(**thick).sigma_hoop[0], ""),
]
LEFT_OUT = [
    ("§32 Differences over an edge zone; §37 Keller's stepping",
     "Outlines of ways to solve the equations that `Shell` solves."),
    ("§35 Kann's cone",
     "It drops terms from the cone's equations and is not carried to a solution. `Shell` keeps them."),
    ("§37 Empirical formulas of Bolle, Keller and Bach",
     "Equations 269 and 271 give about twice the computed stress, and 272 is 9 % off. The rest are unchecked."),
]
