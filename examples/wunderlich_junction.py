"""A dome on a cylinder, under its weight: Wunderlich's force method with Geckeler's edges, beside the solver."""

import numpy as np
from matplotlib.figure import Figure

import scheibe as sb
from scheibe import classical

RADIUS = 10.0  # m, of the cylinder
HEIGHT = 8.0
SLOPE = np.arctan(2)  # of the dome at its edge
SPHERE = RADIUS / np.sin(SLOPE)
THICKNESS = 0.3
UNIT_WEIGHT = 25.0  # kN/m³
WEIGHT = UNIT_WEIGHT * THICKNESS
E = 34e6
NU = 0.2
distance = np.linspace(0, 6, 61)  # from the joint

common = {"thickness": THICKNESS, "E": E, "nu": NU, "at": distance}
dome = {"radius": SPHERE, "edge_angle": np.degrees(SLOPE), **common}
wall = {"radius": RADIUS, "edge": "upper", **common}

# Cut the joint. The dome thrusts outwards, and its weight makes the wall swell by Poisson's ratio.
free = classical.loaded_sphere(**dome, weight=WEIGHT)
thrust = -free.n_meridional[0] * np.cos(SLOPE)
carried = -free.n_meridional[0] * np.sin(SLOPE)
swelling = NU * RADIUS / (E * THICKNESS)
joint = classical.junction(
    flexibilities=[classical.long_cylinder(**wall).flexibility, classical.geckeler_sphere(**dome).flexibility],
    displacements=[(swelling * carried, swelling * WEIGHT), (free.u_r[0], free.rotation[0])],
    force=thrust,
)
in_wall = classical.long_cylinder(**wall, force=joint.forces[0], moment=joint.moments[0])
in_dome = classical.geckeler_sphere(**dome, force=joint.forces[1], moment=joint.moments[1])

centre = HEIGHT - SPHERE * np.cos(SLOPE)
shell = sb.Shell(
    {
        "wall": sb.LineSegment((RADIUS, 0), (RADIUS, HEIGHT), thickness=THICKNESS),
        "dome": sb.ArcSegment((RADIUS, HEIGHT), (0, centre + SPHERE), radius=SPHERE, thickness=THICKNESS),
    },
    material=sb.Material(E=E, nu=NU, unit_weight=UNIT_WEIGHT),
    supports={"base": sb.ShellRoller((RADIUS, 0))},
    loads=[sb.SelfWeight()],
)
result = shell.solve()
angles = SLOPE - distance / SPHERE
on_wall = result.at([(RADIUS, HEIGHT - below) for below in distance], segment="wall")
on_dome = result.at(np.column_stack([SPHERE * np.sin(angles), centre + SPHERE * np.cos(angles)]), segment="dome")

print("At the top of the wall    by hand      Shell")
for name, unit in {"m_meridional": "kN·m/m", "q": "kN/m", "n_hoop": "kN/m"}.items():
    print(f"{f'{name} [{unit}]':22} {getattr(in_wall, name)[0]:10.3f} {on_wall[name][0]:10.3f}")
print("Wunderlich prints a moment of 8.81. The difference from the solver is that of Geckeler's approximation.")

figure = Figure(figsize=(8, 4), layout="constrained")
figure.suptitle("Wunderlich's dome on a cylinder")
panels = figure.subplots(1, 2)
along = np.r_[-distance[::-1], distance]
for ax, (name, unit) in zip(panels, {"n_hoop": "kN/m", "m_meridional": "kN·m/m"}.items(), strict=True):
    by_hand = np.r_[getattr(in_wall, name)[::-1], getattr(free, name) + getattr(in_dome, name)]
    ax.plot(along, np.r_[on_wall[name][::-1], on_dome[name]], "k", label="Shell")
    ax.plot(along, by_hand, "o", color="C1", markevery=3, fillstyle="none", label="force method")
    ax.set(xlabel="wall ← from the joint [m] → dome", ylabel=f"{name} [{unit}]")
    ax.grid(alpha=0.3)
panels[1].legend()
figure.savefig("wunderlich_junction.png")
