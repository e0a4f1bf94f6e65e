"""A shell's results all round the axis: in three dimensions, or unrolled."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d import Axes3D
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from scheibe.core.errors import InputError, located
from scheibe.core.fields import Number
from scheibe.plots import style
from scheibe.shells.meridian.joints import meridian_of
from scheibe.shells.result import ShellResult, shell_state
from scheibe.shells.results.field import Arrays, FourierField
from scheibe.shells.results.revolve import sheets

MODE = "mode"  # in place of a quantity: the buckling mode
_LIGHT = np.array([0.6, -0.5, 0.62])


def field_of(result: ShellResult, mode: bool) -> tuple[FourierField, str]:
    """The solution, or else the buckling mode with its title."""
    if not mode:
        return shell_state(result).field, ""
    if result.buckling is None:
        raise InputError("this result has no buckling mode. Give the model buckling=Buckling().")
    buckling = shell_state(result).bifurcation
    if buckling is None:
        raise InputError("these loads cause no bifurcation, so there is no mode to draw.")
    waves = "1 wave" if buckling.waves == 1 else f"{buckling.waves} waves"
    return buckling.mode, f"Buckling mode: factor {buckling.factor:.4g}, {waves}"


def add_heading(ax: Axes, result: ShellResult, subject: str) -> None:
    inches = ax.get_position(original=True).width * ax.figure.bbox.width / ax.figure.dpi
    ax.set_title(style.title(style.heading(result, subject), inches), fontsize=10)


def rounded(scale: float) -> float:
    """Down to 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(scale))
    return power * max(step for step in (1, 2, 5) if step == 1 or step * power <= scale)


def surface(result: ShellResult, quantity: str, *, ax: Axes | None = None, scale: float | None = None) -> Figure:
    """The shell, deformed `scale` times and coloured by a quantity. The quantity "mode" is the buckling mode."""
    shell = result.model
    is_mode = str(quantity).lower() == MODE
    known = None if is_mode else style.quantity_named(quantity, result.quantities)
    field, title = field_of(result, is_mode)
    parts = sheets(field, rows=max(12, (120 if is_mode else 70) // len(shell.segments)), most_angles=361, spokes=120)
    largest = max(np.sqrt(part["u_r"] ** 2 + part["u_z"] ** 2 + part["u_hoop"] ** 2).max() for part in parts)
    with located("scale"):
        bulge = min(0.08, 0.5 / max(*field.harmonics, 1)) * max(part["r"].max() for part in parts)
        scale = rounded(1.4 * bulge / (largest or 1)) if scale is None else Number().clean(scale)
    faces = np.concatenate([_corners(_moved(part, scale)) for part in parts])
    values = [part[known.name] if known else _outwards(part) for part in parts]
    limit = max(abs(own).max() for own in values) or 1.0
    colours = ScalarMappable(Normalize(-limit, limit), style.SIGNED)
    paint = colours.to_rgba(np.concatenate([_corners(own).mean(1) for own in values]))
    paint[:, :3] *= _light(faces)[:, None]
    view: Axes3D = style.axes(ax, size=(6.0, 5.2), projection="3d")
    view.add_collection3d(Poly3DCollection(faces, facecolors=paint, edgecolors=paint, linewidths=0.2, rasterized=True))
    _frame(view, faces.reshape(-1, 3))
    label = style.label(known, shell.units) if known else "displacement outwards, relative"
    style.figure_of(view).colorbar(colours, ax=view, shrink=0.65, label=label)
    add_heading(view, result, title or f"Deformed, × {scale:g}")
    return style.figure_of(view)


def _light(faces: np.ndarray) -> np.ndarray:
    """A little shading of quadrangles (n, 4, 3). Those at a pole have no area."""
    normals = np.cross(faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1])
    sizes = np.linalg.norm(normals, axis=1) + 1e-300
    return 0.72 + 0.28 * abs(normals @ _LIGHT) / sizes


def _outwards(part: Arrays) -> np.ndarray:
    return -((part["u_r"] + 1j * part["u_z"]) / part["tangent"]).imag


def _moved(part: Arrays, scale: float) -> np.ndarray:
    plan = (part["r"] + scale * (part["u_r"] + 1j * part["u_hoop"])) * np.exp(1j * np.radians(part["angle"]))
    return np.stack([plan.real, plan.imag, part["z"] + scale * part["u_z"]], axis=-1)


def _corners(grid: np.ndarray) -> np.ndarray:
    corners = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2)
    return corners.reshape(-1, 4, *grid.shape[2:])


def _frame(view: Axes3D, points: np.ndarray) -> None:
    low = points.min(0)
    high = points.max(0)
    high = np.maximum(high, low + 0.02 * (high - low).max())
    foot = points[points[:, 2] <= low[2] + 0.05 * (high - low)[2], 0].max()
    view.plot([foot, foot + 0.25 * high[0]], [0, 0], [low[2]] * 2, color=style.INK, linewidth=0.8)
    view.text(foot + 0.28 * high[0], 0, low[2], "0°", fontsize=style.SMALL, va="top")
    view.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), zlim=(low[2], high[2]))
    view.set_box_aspect(high - low, zoom=1.05)
    view.view_init(elev=24, azim=-48)
    view.set_axis_off()


def contours(result: ShellResult, quantity: str, *, ax: Axes | None = None, segment: str | None = None) -> Figure:
    """A quantity over one `segment`, unrolled: by angle and by length along it. By default the longest segment."""
    shell = result.model
    known = style.quantity_named(quantity, result.quantities)
    meridian = meridian_of(shell)
    index = int(np.argmax([curve.length for curve in meridian.curves])) if segment is None else meridian.index(segment)
    part = sheets(shell_state(result).field, rows=150, spokes=180)[index]
    half = (len(part["angle"][0]) - 1) // 2
    values = np.hstack([part[known.name][:, half:-1], part[known.name][:, : half + 1]])
    limit = abs(values).max() or 1.0
    ax = style.axes(ax)
    angles = np.linspace(-180, 180, values.shape[1])
    lengths = meridian.curves[index].length_to(part["u"][:, 0])
    filled = ax.contourf(angles, lengths, values, MaxNLocator(20).tick_values(-limit, limit), cmap=style.SIGNED)
    style.figure_of(ax).colorbar(filled, ax=ax, label=style.label(known, shell.units))
    along = style.plain(f"length along '{meridian.names[index]}' [{shell.units.length}]")
    ax.set(xlabel="angle [°]", ylabel=along, xticks=range(-180, 181, 45))
    add_heading(ax, result, known.name)
    return style.figure_of(ax)
