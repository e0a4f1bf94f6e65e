"""Shells of revolution against published tables and closed forms."""

from __future__ import annotations

import math

import numpy as np

import scheibe as sb

Row = tuple[str, str, float, float]

STEEL = sb.Material(E=210_000, nu=0.3)
MILLIMETRES = sb.Units("mm", "N")
WALL_PROFILES = {  # thickness over that at the foot, by depth over height
    "triangle": (np.array([0, 1]), lambda depth: np.maximum(depth, 1e-8)),
    "rectangle": (np.array([0, 1]), lambda depth: 1 + 0 * depth),
    "trapezoid": (np.array([0, 1]), lambda depth: (1 + depth) / 2),
    "parabola": (np.linspace(0, 1, 401), lambda depth: (1 + depth**2) / 2),
}
DOMES = {  # radius, thickness, E, nu, angles of top and base, support
    "D1": (90, 3, 3e6, 1 / 6, 0, 35, sb.ShellClamped),
    "D2": (25, 0.1, 3e7, 0.2, 0, 60, sb.ShellClamped),
    "D3": (25, 0.1, 3e7, 0.2, 0, 60, sb.ShellPinned),
    "D4": (10, 0.1, 3e7, 0.2, 0, 90, sb.ShellClamped),
    "D5": (10, 0.1, 3e7, 0.2, 0, 90, sb.ShellPinned),
    "D6": (20, 0.1, 3e7, 0.2, 20, 60, sb.ShellClamped),
    "D7": (20, 0.1, 3e7, 0.2, 20, 60, sb.ShellMembrane),
}


def poeschl_wall(profile: str, kappa: float) -> tuple[np.ndarray, np.ndarray]:
    """1000 W / λ and 1000 M / (γ H³) at tenths of the depth of a full tank, in Pöschl's notation."""
    radius, foot, modulus, nu = 10.0, 0.5, 3e7, 0.25
    height = (kappa * radius**2 * foot**2 / (12 * (1 - nu**2))) ** 0.25
    depths, share = WALL_PROFILES[profile]
    tank = sb.Shell.tank(
        radius=radius,
        height=height,
        thickness=sb.Tabulated(z=height * (1 - depths[::-1]), values=foot * share(depths[::-1])),
        material=sb.Material(E=modulus, nu=nu),
        loads=[sb.ShellWater(level=height, unit_weight=1)],
    )
    wall = tank.solve(tolerance=1e-4).profile("wall", count=11)
    load = 12 * (1 - nu**2) * height**5 / (modulus * radius * foot**3)
    return 1000 * wall.u_r[::-1] / radius / load, -1000 * wall.m_meridional[::-1] / height**3


def sphere(radius: float, base: float, top: float, thickness: float) -> sb.ArcSegment:
    """Between two angles from the apex, in degrees."""
    start, end = ((radius * math.sin(angle), radius * math.cos(angle)) for angle in np.radians([base, top]))
    return sb.ArcSegment(start, end, radius=radius, thickness=thickness)


def schwerin_dome(case: str) -> sb.Shell:
    radius, thickness, modulus, nu, top, base, support = DOMES[case]
    dome = sphere(radius, base, top, thickness)
    wind = sb.Wind(p=sb.Tabulated(r=[0, radius], values=[0, 1]), cos=[0, 1])
    load = {"D1": sb.ShellPressure(p=1, face="outer"), "D2": sb.SelfWeight(), "D3": sb.SelfWeight()}.get(case, wind)
    material = sb.Material(E=modulus, nu=nu, unit_weight=25)
    return sb.Shell({"dome": dome}, material=material, supports={"base": support(dome.start)}, loads=[load])


def pinched_cylinder() -> float:
    """The deflection under two opposite unit forces on a cylinder between diaphragms; half of it is modelled."""
    series = [0.5 if n == 0 else float(n % 2 == 0) for n in range(241)]
    shell = sb.Shell(
        {"wall": sb.LineSegment((300, 0), (300, 300), thickness=3)},
        material=sb.Material(E=3e6, nu=0.3),
        supports={"middle": sb.ShellSymmetry((300, 0)), "end": sb.ShellHeld((300, 300), holds=["u_r", "u_hoop"])},
        loads=[sb.ShellLineLoad((300, 0), q=(-1 / (300 * math.pi), 0), cos=series)],
    )
    return -float(shell.solve().at([(300, 0)]).u_r[0])


def pinched_hemisphere(opening: float) -> float:
    """The deflection under four forces of 2 on a free hemisphere, in turn outwards and inwards."""
    load = sb.ShellLineLoad((10, 0), q=(8 / (10 * math.pi), 0), cos=[float(n % 4 == 2) for n in range(100)])
    shell = sb.Shell({"dome": sphere(10, 90, opening, 0.04)}, material=sb.Material(E=6.825e7, nu=0.3), loads=[load])
    return float(shell.solve().at([(10, 0)]).u_r[0])


def steel_cylinder(held: tuple[bool, bool], load: object, buckling: sb.Buckling) -> sb.Shell:
    """Wunderlich's cylinder. `held` says whether its base and its top are also held along the axis."""
    ends = {"base": (3000, 0), "top": (3000, 10_000)}
    supports = {
        name: sb.ShellHeld(at, holds=["u_r", "u_hoop", *["u_z"] * axial])
        for (name, at), axial in zip(ends.items(), held, strict=True)
    }
    wall = sb.LineSegment(*ends.values(), thickness=5)
    return sb.Shell(
        {"wall": wall}, units=MILLIMETRES, material=STEEL, supports=supports, loads=[load], buckling=buckling
    )


def _buckling_rows() -> list[Row]:
    pressure, axial = sb.ShellPressure(p=5 / 3000, face="outer"), sb.ShellLineLoad((3000, 10_000), q=(0, -5))
    hoop = steel_cylinder((False, False), pressure, sb.Buckling()).solve().buckling.factor
    along = steel_cylinder((True, False), axial, sb.Buckling(waves=(0, 0))).solve().buckling.factor
    ball = {"ball": sphere(1000, 180, 0, 1)}
    outside = [sb.ShellPressure(p=1, face="outer")]
    closed = sb.Shell(ball, units=MILLIMETRES, material=STEEL, loads=outside, buckling=sb.Buckling()).solve()
    return [
        ("Cylinder under pressure, critical hoop stress", "Flügge's closed form", 4.0470, hoop),
        ("Cylinder under axial load, critical stress", "classical formula", 211.83, along),
        ("Sphere with r/t = 1000, critical pressure", "Zoelly's formula", 0.254195, closed.buckling.factor),
    ]


def rows() -> list[Row]:
    """Case, source, reference value, and the value of scheibe."""
    walls = {("triangle", 100): 68.1998, ("rectangle", 1000): 23.6462, ("trapezoid", 10): 119.3177}
    found = [
        (
            f"Tank wall, {profile}, κ = {kappa}: foot moment",
            "Pöschl and Terzaghi, Berechnung von Behältern, Tables 1 to 3, recomputed",
            moment,
            poeschl_wall(profile, kappa)[1][-1],
        )
        for (profile, kappa), moment in walls.items()
    ]
    for case, name, moment in (("D1", "under pressure", 37.553), ("D4", "in wind", 0.30927)):
        ours = schwerin_dome(case).solve(tolerance=1e-4).profile("dome", count=2).m_meridional[0]
        found.append((f"Clamped dome {name}: edge moment", "Schwerin's equations, recomputed", moment, ours))
    found += [
        ("Pinched cylinder: deflection", "standard shell benchmark", 1.8248e-5, pinched_cylinder()),
        ("Pinched hemisphere: deflection", "standard shell benchmark", 0.0924, pinched_hemisphere(0)),
    ]
    return [(case, source, reference, float(ours)) for case, source, reference, ours in found + _buckling_rows()]
