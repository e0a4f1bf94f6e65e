"""The figures of the pages on pictures, on Bortsch's calculation and on signs, and that of the README."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

import scheibe as sb
from scheibe import bortsch, plots
from scheibe.examples import path_of
from scheibe.plots import style
from scheibe.plots.net import overview_in_p_and_e


def draw(folder):
    for name, figure, dpi in [*results(), *hand_calculation(), ("signs", signs(), 100)]:
        figure.savefig(folder / f"{name}.png", dpi=dpi)


def sheet(rows, columns, size):
    figure = Figure(figsize=size, layout="compressed")
    return figure, figure.subplots(rows, columns, gridspec_kw={"hspace": 0.06}).ravel()


def results():
    result = sb.read(path_of("deep-beam-window")).solve()
    yield "trajectories", plots.trajectories(result), 110
    yield "plots-model", plots.model(result), 90
    yield "plots-contours", plots.contours(result, "sigma_x"), 90
    yield "plots-diagram", plots.diagram(result, "sigma_n"), 90
    roof = sb.ShallowShell(
        [(-10, -10), (10, -10), (10, 10), (-10, 10)],
        thickness=0.1,
        curvature=(0.04, 0.04),
        material=sb.Material(E=30e6, nu=0.2),
        supports={"edges": sb.Diaphragm(ring="outline")},
        loads=[sb.AreaLoad(3)],
    )
    yield "plots-surface", plots.surface(roof.solve(), "n_xy"), 85


def hand_calculation():
    yield "bortsch-square", overview_in_p_and_e(bortsch.Net(bortsch.square(), spacing=1).solve()), 72
    coarse = bortsch.Net(bortsch.square("a", p=0.5), spacing=2).solve()
    _, (left, right) = sheet(1, 2, (10, 5.4))
    plots.outer_function(coarse, ax=left)
    yield "bortsch-steps", plots.grid(coarse, ax=right), 80


def signs():
    figure, panels = sheet(1, 3, (10.5, 3.7))
    titles = ("Wall: stresses", "Wall: a section", "Slab: loads, deflection and moments")
    for ax, title, sketch in zip(panels, titles, (element, section, slab), strict=True):
        ax.set(xlim=(-2.3, 2.3), ylim=(-2.3, 2.1), aspect="equal")
        ax.set_title(title, size=10)
        ax.set_axis_off()
        sketch(ax)
    return figure


def arrow(ax, tail, head, colour=style.TENSION, bend=0.0):
    look = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0, "connectionstyle": f"arc3,rad={bend}"}
    ax.annotate("", (head.real, head.imag), (tail.real, tail.imag), arrowprops=look)


def write(ax, at, text, colour=style.INK):
    ax.text(at.real, at.imag, text, ha="center", va="center", size=9, color=colour)


def body(ax, corners):
    ax.add_patch(Polygon(np.c_[np.real(corners), np.imag(corners)], facecolor=style.BODY, edgecolor=style.INK))


def element(ax):
    body(ax, 0.75 * np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]))
    for outward, along in ((1, 1j), (-1, -1j), (1j, 1), (-1j, -1)):
        arrow(ax, 1.0 * outward, 1.65 * outward)
        arrow(ax, 0.88 * outward - 0.55 * along, 0.88 * outward + 0.55 * along, style.COMPRESSION)
    write(ax, 1.65 - 0.22j, "sigma_x", style.TENSION)
    write(ax, -0.55 + 1.55j, "sigma_y", style.TENSION)
    write(ax, 1.2 + 0.9j, "tau_xy", style.COMPRESSION)
    for way, name in ((1, "x"), (1j, "y")):
        arrow(ax, -2 - 1.6j, -2 - 1.6j + 0.7 * way, style.INK)
        write(ax, -2 - 1.6j + 0.85 * way, name)
    write(ax, -2.1j, "Tension is positive.")


def section(ax):
    body(ax, [-2 - 1.1j, -0.4 - 1.1j, -0.4 + 1.3j, -2 + 1.3j])
    arrow(ax, -0.4 - 1.4j, -0.4 + 1.7j, style.MARK)
    write(ax, -0.4 - 1.55j, "start", style.MARK)
    write(ax, -0.4 + 1.85j, "end", style.MARK)
    arrow(ax, -0.4 + 0.1j, 0.6 + 0.1j)
    write(ax, 0.45 + 0.32j, "normal", style.TENSION)
    arrow(ax, -0.2 - 0.6j, -0.2 + 0.9j, style.COMPRESSION)
    write(ax, 0.2 + 0.95j, "shear", style.COMPRESSION)
    arrow(ax, 0.9 - 0.6j, 0.9 + 0.8j, style.SUPPORT, 0.55)
    write(ax, 1.85 + 0.1j, "moment", style.SUPPORT)
    write(ax, -2.1j, "They act on the part to the left of the cut.")


def slab(ax):
    x = np.linspace(-1.4, 1.4, 41)
    middle = x + 0.45j * ((x / 1.4) ** 2 - 1)
    body(ax, np.r_[middle + 0.15j, middle[::-1] - 0.15j])
    for at in middle[::8]:
        arrow(ax, at + 0.85j, at + 0.18j, style.LOAD)
    write(ax, 1j, "p", style.LOAD)
    arrow(ax, -0.6j, -1.2j, style.INK)
    write(ax, 0.2 - 1.05j, "w")
    for side in (1, -1):
        arrow(ax, 1.65 * side - 0.45j, 1.65 * side + 0.55j, style.TENSION, 0.5 * side)
        write(ax, 1.9 * side + 0.8j, "m_x", style.TENSION)
        arrow(ax, 1.3 * side - 1.0j, 1.3 * side - 0.25j, style.SUPPORT)
        write(ax, 1.3 * side - 1.2j, "reaction z", style.SUPPORT)
    write(ax, -2.1j, "Sagging is positive: tension on the underside.")
