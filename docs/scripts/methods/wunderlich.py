import numpy as np

import scheibe as sb
from scheibe import classical as c

TITLE = "Wunderlich, *Flächentragwerke II (Schalen)*, lecture notes"

ELASTIC = {"E": 3.4e7, "nu": 0.2}
SHEET = sb.Material(E=3e7, nu=1 / 6, unit_weight=25)
WALL = {"radius": 10, "thickness": 0.3, **ELASTIC}
TANK = {"radius": 10, "height": 20, "thickness": 0.15, "E": 3e7, "nu": 1 / 6}
WIND = (-0.655, 0.280, 1.115, 0.400, -0.113, -0.027)
STRETCHING = 0.3 * 3.4e7


def dome_on_wall():
    sphere = {"radius": 125**0.5, "edge_angle": np.degrees(np.arctan(2)), "thickness": 0.3, **ELASTIC}
    free = c.loaded_sphere(**sphere, weight=7.5, at=0)
    thrust, weight = -free.n_meridional[0] * np.array([1, 2]) / 5**0.5
    return c.junction(
        flexibilities=[c.long_cylinder(**WALL, edge="upper").flexibility, c.geckeler_sphere(**sphere).flexibility],
        displacements=[0.2 * 10 * np.array([weight, 7.5]) / STRETCHING, (free.u_r[0], free.rotation[0])],
        force=thrust,
    )


def clamped_tank():
    edge = c.long_cylinder(radius=4, thickness=0.15, **ELASTIC)
    free = 11 * 16 / (0.15 * 3.4e7) * np.array([3.5, 1])
    return c.junction(flexibilities=[edge.flexibility], displacements=[free], holds=["u_r", "rotation"])


def clamped_by_transfer():
    step = c.cylinder_transfer(radius=4, height=3.5, thickness=0.15, **ELASTIC, p=(38.5, 0))
    return np.linalg.solve(step.matrix[4:, 4:], -step.load[4:])


def top_in_wind():
    wall = c.cylinder_stiffness(**TANK, harmonic=2, p=(-WIND[2], -WIND[2]))
    return np.linalg.solve(wall.matrix[4:, 4:], -wall.load[4:])


def water_tower():
    roof_top = (0.1, 8.25 + (6.25**2 - 0.01) ** 0.5)
    segments = {
        "shaft": sb.LineSegment((2, 0), (2, 8), thickness=0.02),
        "cone": sb.LineSegment((2, 8), (5, 12), thickness=0.01),
        "roof": sb.ArcSegment((5, 12), roof_top, radius=6.25, thickness=0.005),
        "floor": sb.LineSegment((0.5, 8), (2, 8), thickness=0.05),
    }
    loads = [sb.ShellWater(level=12, unit_weight=10, on=["cone", "floor"]), sb.ShellLineLoad((0.5, 8), q=(0, 50))]
    supports = {"base": sb.ShellClamped((2, 0)), "hole": sb.ShellHeld(roof_top, holds=["u_r", "rotation"])}
    return sb.Shell(segments, material=sb.Material(E=2.1e8, nu=0.3), supports=supports, loads=loads).solve(
        tolerance=1e-5
    )


def stepped_and_warm():
    segments = {
        "lower": sb.LineSegment((2.875, 0), (2.875, 2), thickness=0.3),
        "upper": sb.LineSegment((2.875, 2), (2.875, 3.2), thickness=0.2),
    }
    material, supports = sb.Material(**ELASTIC, thermal_expansion=1e-5), {"base": sb.ShellPinned((2.875, 0))}
    shell = sb.Shell(segments, material=material, supports=supports, loads=[sb.Temperature(difference=-10)])
    return shell.solve(tolerance=1e-5)


def buckling_stress():
    return sb.Shell.tank(
        radius=3, height=10, thickness=0.005, material=sb.Material(E=2.1e8, nu=0.3), base="pinned",
        supports={"top": sb.ShellHeld((3, 10), holds=["u_r", "u_hoop"])},
        loads=[sb.ShellPressure(p=5 / 3, face="outer")], buckling=sb.Buckling(waves=(7, 9)),
    ).solve(tolerance=1e-4).buckling.factor  # fmt: skip


def din_check():
    shell = sb.Shell.tank(
        radius=3000, height=1e4, thickness=5, material=sb.Material(E=210000, nu=0.3), units=sb.Units("mm", "N"),
        base="pinned", supports={"top": sb.ShellHeld((3000, 1e4), holds=["u_r"])},
        loads=[sb.ShellLineLoad((3000, 1e4), q=(0, -100)), sb.ShellPressure(p=0.002, face="outer")],
    )  # fmt: skip
    (table,) = sb.design.DinCylinderBuckling(f_y=240, ends=["BC1", "BC2"]).tables(shell.solve(tolerance=1e-5))
    return table.rows


def dome(load):
    shell = sb.Shell.dome(radius=11.55 * 0.75**0.5, rise=11.55 / 2, thickness=0.15, material=SHEET, loads=[load])
    return c.membrane_state(shell=shell)


drowned, tower = dome(sb.ShellWater(level=11.55 / 2, unit_weight=10, face="outer")), water_tower()
loads = [sb.SelfWeight(), sb.ShellLineLoad((10, 20), q=(0, -100))]
column = c.membrane_state(shell=sb.Shell.tank(radius=10, height=20, thickness=0.15, material=SHEET, loads=loads))
windy = sb.Shell.tank(radius=10, height=20, thickness=0.15, material=SHEET, loads=[sb.Wind(p=1, cos=WIND)])
plate = c.circular_plate(radius=3.5, thickness=0.2, E=3e7, nu=0.2, p=10, supports={2: "simple", 3.5: "simple"}, at=2)
long = c.long_cylinder(**WALL)
short = c.short_cylinder(**WALL, height=1.5 * long.decay_length)
cone = c.geckeler_cone(radius=5, far_radius=11, height=8, thickness=0.2, **ELASTIC, edge="upper")
sphere = c.geckeler_sphere(radius=125**0.5, edge_angle=63.435, thickness=0.3, **ELASTIC)
paraboloid = c.geckeler_paraboloid(radius=10, height=5, thickness=0.1, **ELASTIC)

# fmt: off
ROWS = [
    ("Surfaces of revolution", "meridian_geometry", "paraboloid 20 m across and 5 m high: area, m²",
     "", c.meridian_geometry(segment=sb.ParabolaSegment((10, 0), (0, 5), thickness=0.1)).area, ""),
    ("Membrane forces; the catalogue of loads", "membrane_state", "dome under water: hoop force at the rim, kN/m",
     "-518.8", drowned.n_hoop[0], ""),
    ("Membrane displacements", "membrane_state", "dome under its weight: widening of the rim, mm",
     "0.027", 1000 * dome(sb.SelfWeight()).u_r[0], ""),
    ("", "membrane_state", "loaded cylinder: widening of the foot, mm",
     "2.83", 1000 * column.u_r[0], "The print does not follow from the sheet's own formula."),
    ("Membrane equilibrium; cylinder in wind", "membrane_cylinder", "open tank: meridional force at the foot, kN/m",
     "", c.membrane_cylinder(**TANK, p=1, cos=WIND).n_meridional[0], ""),
    ("Fourier separation", "Shell Wind", "the same, with bending",
     "", windy.solve(tolerance=1e-5).at([(10, 0)]).n_meridional[0], ""),
    ("Long cylinder", "long_cylinder", "full tank: moment at the foot, kN·m/m",
     "-5.654", -clamped_tank().moments[0], ""),
    ("Short cylinder", "short_cylinder", "1.5 decay lengths: radial flexibility over that of a long one",
     "1.3955", short.flexibility[0, 0] / long.flexibility[0, 0], ""),
    ("Geckeler's sphere", "geckeler_sphere", "radial flexibility times E t, m²",
     "142.29", sphere.flexibility[0, 0] * STRETCHING, ""),
    ("Geckeler's cone", "geckeler_cone", "the same", "", cone.flexibility[0, 0] * 0.2 * 3.4e7, ""),
    ("Geckeler's paraboloid", "geckeler_paraboloid", "the same", "", paraboloid.flexibility[0, 0] * 0.1 * 3.4e7, ""),
    ("Ring beam", "ring_beam", "0.6 by 1.2 m: flexibility in rotation times E t",
     "347.22", c.ring_beam(radius=10, size=(0.6, 1.2), E=3.4e7).flexibility[1, 1] * STRETCHING, ""),
    ("Circular and annular plates", "circular_plate", "on two rings: moment over the inner, kN·m/m",
     "-4.71", plate.m_meridional[0], ""),
    ("Force method", "junction", "dome on a cylinder: moment at the joint, kN·m/m",
     "8.81", dome_on_wall().moments[0], ""),
    ("Temperature", "thermal_restraint", "inside 15 K warmer: restraint moment, kN·m/m",
     "47.81", c.thermal_restraint(**WALL, thermal_expansion=1e-5, difference=-15).moment, ""),
    ("", "Shell Temperature", "stepped wall: shear at the foot, kN/m",
     "46.5222", stepped_and_warm().at([(2.875, 0)]).q[0], "Three products are miscalculated."),
    ("Transfer matrix", "cylinder_transfer", "the full tank above: moment at the foot, kN·m/m",
     "-5.654", clamped_by_transfer()[3], ""),
    ("Stiffness from transfer", "cylinder_stiffness", "open tank, second harmonic of the wind: u_r at the top, mm",
     "", 1000 * top_in_wind()[0], ""),
    ("Ring elements", "Shell", "water tower: moment in the shaft at the joint, kN·m/m",
     "2.2522", tower.at([(2, 8)], segment="shaft").m_meridional[0], ""),
    ("", "Shell", "its u_r at the eaves, mm", "-0.011918", 1000 * tower.at([(5, 12)], segment="cone").u_r[0],
     "The printed listing is out of vertical equilibrium in the roof."),
    ("Linear buckling", "Shell Buckling", "steel cylinder: critical hoop stress, N/mm²", "4.93", buckling_stress(), ""),
    ("Axial buckling", "axial_buckling", "the same cylinder: critical force, N/mm",
     "1059.148", c.axial_buckling(radius=3000, height=1e4, thickness=5, E=210000, nu=0.3).force, ""),
    ("DIN 18800-4", "design.DinCylinderBuckling", "the same cylinder: axial design stress, N/mm²",
     "47.13", din_check()["meridional"]["resistance"], ""),
]
LEFT_OUT = [
    ("The rest of DIN 18800-4", "The excerpt is cut short and partly unreadable, and EN 1993-1-6 has replaced it."),
    ("General surface geometry; shallow geometry; kinematics and virtual work",
     "Theory with nothing to compute by itself. `Shell` and `ShallowShell` rest on it."),
    ("Two-dimensional shell elements", "A survey without shape functions or an example."),
]
