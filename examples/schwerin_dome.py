"""A clamped hemisphere in wind: Schwerin's membrane state, and that with his edge disturbance, beside the solver."""

import numpy as np
from matplotlib.figure import Figure

import scheibe as sb
from scheibe import classical

RADIUS = 10.0  # m
THICKNESS = 0.1
WIND = 1.0  # kN/m², at the windward foot
ELASTIC = {"E": 30e6, "nu": 0.2}
degrees = np.linspace(30, 90, 121)  # from the crown

dome = {"radius": RADIUS, "edge_angle": 90, "thickness": THICKNESS, "p": WIND, "at": degrees, **ELASTIC}
membrane = classical.schwerin_dome(**dome)
clamped = classical.schwerin_dome(**dome, support="clamped")

shell = sb.Shell(
    {"dome": sb.ArcSegment((RADIUS, 0), (0, RADIUS), radius=RADIUS, thickness=THICKNESS)},
    material=sb.Material(**ELASTIC),
    supports={"base": sb.ShellClamped((RADIUS, 0))},
    loads=[sb.Wind(p=sb.Tabulated(r=[0, RADIUS], values=[0, WIND]), cos=[0, 1])],
)
result = shell.solve()
angles = np.radians(degrees)
solved = result.at(RADIUS * np.column_stack([np.sin(angles), np.cos(angles)]))

print("At the windward foot   n_hoop [kN/m]   m_meridional [kN·m/m]")
for name, state in {"membrane": membrane, "with the disturbance": clamped, "Shell": solved}.items():
    print(f"{name:20} {state.n_hoop[-1]:15.4f} {state.m_meridional[-1]:23.4f}")
print(f"The drag is {clamped.drag:.2f} kN by hand, and the base takes {result.reactions['base'].total_x:.2f} kN.")

figure = Figure(figsize=(8, 4), layout="constrained")
figure.suptitle("Schwerin's dome in wind: the windward meridian")
panels = figure.subplots(1, 2)
for ax, (name, unit) in zip(panels, {"n_hoop": "kN/m", "m_meridional": "kN·m/m"}.items(), strict=True):
    ax.plot(degrees, solved[name], "k", label="Shell")
    ax.plot(degrees, getattr(membrane, name), "--", label="membrane")
    ax.plot(degrees, getattr(clamped, name), "o", markevery=3, fillstyle="none", label="with the disturbance")
    ax.set(xlabel="angle from the crown [°]", ylabel=f"{name} [{unit}]")
    ax.grid(alpha=0.3)
panels[1].legend()
figure.savefig("schwerin_dome.png")
