"""A full tank with a tapered wall: Pöschl's Ritz method, with his three terms and with eight, beside the solver."""

import warnings

import numpy as np
from matplotlib.figure import Figure

import scheibe as sb
from scheibe import classical

RADIUS = 5.0  # m
HEIGHT = 5.0
THICKNESS = (0.14, 0.08)  # at the foot and at the top
WATER = 10.0  # kN/m³
ELASTIC = {"E": 30e6, "nu": 0.2}
z = np.linspace(0, HEIGHT, 101)

tank = {"radius": RADIUS, "height": HEIGHT, "thickness": THICKNESS, "unit_weight": WATER, "at": z, **ELASTIC}
with warnings.catch_warnings(action="ignore", category=classical.RangeWarning):  # that three terms are too few
    three = classical.poeschl_wall(**tank, terms=3)
eight = classical.poeschl_wall(**tank, terms=8)

shell = sb.Shell(
    {"wall": sb.LineSegment((RADIUS, 0), (RADIUS, HEIGHT), thickness=THICKNESS)},
    material=sb.Material(**ELASTIC),
    supports={"foot": sb.ShellClamped((RADIUS, 0))},
    loads=[sb.ShellWater(level=HEIGHT, unit_weight=WATER)],
)
solved = shell.solve().at([(RADIUS, height) for height in z])

print("           moment at the foot [kN·m/m]   greatest hoop force [kN/m]")
for name, wall in {"3 terms": three, "8 terms": eight, "Shell": solved}.items():
    print(f"{name:8} {wall.m_meridional[0]:29.3f} {wall.n_hoop.max():28.1f}")
print(f"Three terms suit squat tanks. This one, with κ = {three.kappa:.0f}, bends too sharply at its foot for them.")

figure = Figure(figsize=(8, 4.5), layout="constrained")
figure.suptitle("Pöschl's tank wall")
panels = figure.subplots(1, 2, sharey=True)
for ax, (name, unit) in zip(panels, {"n_hoop": "kN/m", "m_meridional": "kN·m/m"}.items(), strict=True):
    ax.plot(solved[name], z, "k", label="Shell")
    ax.plot(getattr(three, name), z, "--", label="Ritz, 3 terms")
    ax.plot(getattr(eight, name), z, "o", markevery=4, fillstyle="none", label="Ritz, 8 terms")
    ax.set_xlabel(f"{name} [{unit}]")
    ax.grid(alpha=0.3)
panels[0].set_ylabel("height [m]")
panels[1].legend()
figure.savefig("poeschl_tank.png")
