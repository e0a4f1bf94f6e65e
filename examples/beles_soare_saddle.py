"""Two saddles on diaphragms, with snow on one half: the double series of Beleş and Soare, beside the solver."""

import numpy as np
from matplotlib.figure import Figure

import scheibe as sb
from scheibe import classical

SPAN = 20.0  # m
RISE = 2.0  # of the arch along x
THICKNESS = 0.1
SNOW = 1.0  # kN/m²
ELASTIC = {"E": 30e6, "nu": 0.2}
PLAN = [(0, 0), (SPAN, 0), (SPAN, SPAN), (0, SPAN)]
HALF = [(0, 0), (SPAN / 2, 0), (SPAN / 2, SPAN), (0, SPAN)]
x = np.linspace(0, SPAN, 81)
points = [(place, SPAN / 2) for place in x]

figure = Figure(figsize=(8, 4), layout="constrained")
figure.suptitle("Saddles of Beleş and Soare, with snow on x < 10 m")
deflections = {}
print("sag [m]   greatest w [mm]: series   ShallowShell   resonant waves")
for ax, sag in zip(figure.subplots(1, 2, sharey=True), (1.0, 0.5), strict=True):
    curvature = (8 * RISE / SPAN**2, -8 * sag / SPAN**2)
    shape = {"size": (SPAN, SPAN), "curvature": curvature}
    series = classical.double_series(
        **shape, thickness=THICKNESS, **ELASTIC, p=SNOW, region=HALF, orders=201, at=points
    )
    waves = classical.saddle_resonance(**shape).modes

    roof = sb.ShallowShell(
        PLAN,
        curvature=curvature,
        thickness=THICKNESS,
        material=sb.Material(**ELASTIC),
        supports={"edge": sb.Diaphragm(ring="outline")},
        loads=[sb.AreaLoad(p=SNOW, region=HALF)],
    )
    solved = roof.solve(spacing=1).at(points)
    deflections[sag] = (series.w, solved.w)

    print(f"{sag:7.1f} {1000 * series.w.max():25.3f} {1000 * solved.w.max():14.3f}   {waves or 'none'}")
    ax.plot(x, 1000 * solved.w, "k", label="ShallowShell")
    ax.plot(x, 1000 * series.w, "o", color="C1", markevery=4, fillstyle="none", label="double series")
    ax.set(title=f"rise {RISE:g} m, sag {sag:g} m", xlabel="x [m], on the middle line")
    ax.grid(alpha=0.3)
print("Where rise/sag is m²/n², the saddle bends in m by n half waves without stretching, like a flat plate.")
print("A uniform load does not bring out the wave (2, 1). Snow on one half does.")

figure.axes[0].set_ylabel("w [mm], downwards")
figure.axes[0].invert_yaxis()
figure.axes[0].legend()
figure.savefig("beles_soare_saddle.png")
