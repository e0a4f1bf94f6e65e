"""Views in three dimensions."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d import Axes3D
from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection

from scheibe.core.units import Units
from scheibe.fields.field import Field
from scheibe.fields.result import solution_of
from scheibe.plane.body import body_of
from scheibe.plots import style
from scheibe.plots.plane.frame import small_lettering
from scheibe.plots.plane.points import extent_of, ruling
from scheibe.plots.plane.scales import Limits, Map, open_ends
from scheibe.plots.plane.words import described, number, round_down

SIZE = (7.2, 5.0)
LIGHT = (-0.45, -0.35, 0.82)  # from above, behind the viewer's left shoulder
# heights, as shares of the span
RELIEF = 0.35
DEFLECTION = 0.12
FLATTEST = 0.02


def draw_surface(shown: Map, ax: Axes | None, limits: Limits | None, downwards: bool, panel: str = "") -> Figure:
    """A shallow shell in its true shape; of a flat body, the quantity as a relief, which may hang `downwards`."""
    model = shown.result.model
    body = body_of(model)
    limits = limits or _range(shown)
    levels = body.heights(shown.mesh.plan)
    view: Axes3D = style.axes(ax, size=SIZE, projection="3d")
    if np.ptp(levels):
        _draw(view, shown, levels, limits, true_shape=True)
        _rule(view, model.polygon, body.heights)
    else:
        _draw(view, shown, np.clip(shown.values, *limits), limits, true_shape=False)
        if downwards:
            view.invert_zaxis()
    title = panel or style.heading(shown.result, described(shown.quantity))
    view.set_title(style.plain(title), size=10, wrap=True)
    return style.figure_of(view)


def draw_deflected(result: Field, ax: Axes | None, scale: float | None) -> Figure:
    """A slab or shallow shell with its deflection magnified."""
    model = result.model
    body = body_of(model)
    shown = Map.of(result, "w")
    w = shown.values
    levels = body.heights(shown.mesh.plan)
    span = np.ptp(shown.mesh.plan, axis=0).max()
    room = DEFLECTION * span
    rise = np.ptp(levels)
    if rise:  # the shell must keep its shape
        room = min(room, max(0.3 * rise, FLATTEST * span))
    factor = scale or round_down(room / (abs(w).max() or room))

    def deflected(points: np.ndarray) -> np.ndarray:
        return body.heights(points) - factor * solution_of(result).rough(points)["w"]

    view: Axes3D = style.axes(ax, size=SIZE, projection="3d")
    _draw(view, shown, levels - factor * w, _range(shown), true_shape=True)
    _rule(view, model.polygon, deflected)
    for ring in shapely.get_rings(shapely.segmentize(model.polygon, span / 50)):
        points = shapely.get_coordinates(ring)
        view.plot(*points.T, body.heights(points), "--", color=style.FAINT, linewidth=0.8, zorder=3)
    largest = w[abs(w).argmax()]
    subject = f"Deflection × {number(factor)}, largest {number(largest)} {model.units.length}"
    view.set_title(style.plain(style.heading(result, subject)), size=10, wrap=True)
    return style.figure_of(view)


def _range(shown: Map) -> Limits:
    """Wide enough that noise does not show."""
    low, high = shown.usual_range()
    least = 10 * shown.noise or 1.0
    if high - low > least:
        return low, high
    return (low + high - least) / 2, (low + high + least) / 2


def _draw(view: Axes3D, shown: Map, levels: np.ndarray, limits: Limits, true_shape: bool) -> None:
    low, high = limits
    cells = shown.mesh.cells
    points = np.c_[shown.mesh.plan, levels]
    extent = np.ptp(points, axis=0)
    if true_shape:
        box_height = max(extent[2], FLATTEST * extent.max())
        z_range = box_height
    else:
        box_height = RELIEF * extent[:2].max()
        z_range = extent[2] or high - low
    box = np.r_[extent[:2], box_height]

    shades = 0.5 + 0.43 * np.linspace(low, high, 128) / max(abs(low), abs(high))
    scale = ScalarMappable(Normalize(low, high), ListedColormap(colormaps[style.SIGNED](shades)))
    colours = scale.to_rgba(shown.values[cells].mean(axis=1))
    as_seen = points * box / np.where(extent, extent, 1)
    colours[:, :3] *= _light(as_seen[cells])[:, None]
    view.computed_zorder = False
    skin = Poly3DCollection(points[cells], facecolors=colours, edgecolors=colours, linewidths=0.3, rasterized=True)
    view.add_collection3d(skin)
    view.add_collection3d(Line3DCollection(points[_rim(cells)], colors=style.INK, linewidths=0.7, zorder=2))

    x, y, z = points.min(axis=0)
    view.set(xlim=(x, x + extent[0]), ylim=(y, y + extent[1]), zlim=(z, z + z_range))
    _dress(view, box, shown.result.model.units, true_shape)
    slack = 1e-3 * (high - low)
    extend = open_ends(shown.values.min() < low - slack, shown.values.max() > high + slack)
    small_lettering(view.figure.colorbar(scale, ax=view, shrink=0.6, pad=0.08, extend=extend, label=shown.label))


def _dress(view: Axes3D, box: np.ndarray, units: Units, true_shape: bool) -> None:
    view.set_box_aspect(box, zoom=1.05 if box[2] < 0.2 * box.max() else 0.95)
    view.view_init(28, -58)
    axes = (view.xaxis, view.yaxis, view.zaxis)
    names = (f"x [{units.length}]", f"y [{units.length}]", "")
    for axis, name, length in zip(axes, names, box / box.max(), strict=True):
        axis.set_major_locator(MaxNLocator(max(1, round(6 * length)), steps=[1, 2, 5, 10]))
        axis.set_label_text(name, size=style.SMALL)
        axis.set_pane_color("none")
    if true_shape:
        view.set_zticks([])
        view.zaxis.line.set_color("none")
    view.grid(False)
    view.tick_params(labelsize=style.SMALL, pad=1)


def _rule(view: Axes3D, polygon: shapely.Polygon, level: Callable[[np.ndarray], np.ndarray]) -> None:
    """Lines on the surface, without which a shallow curve looks flat."""
    span = extent_of(polygon).max()
    lines = shapely.segmentize(ruling(polygon, span / 12), span / 80)
    points, owners = shapely.get_coordinates(lines, return_index=True)
    starts = np.flatnonzero(np.diff(owners)) + 1
    for line in np.split(np.c_[points, level(points)], starts):
        view.plot(*line.T, color=style.INK, linewidth=0.3, alpha=0.5, zorder=2)


def _light(corners: np.ndarray) -> np.ndarray:
    """A little shading of triangles (n, 3, 3), so that the shape shows where the colour is even."""
    first, second, third = corners.swapaxes(0, 1)
    normals = np.cross(second - first, third - first)
    return 0.72 + 0.28 * abs(normals @ LIGHT) / np.linalg.norm(normals, axis=1)


def _rim(cells: np.ndarray) -> np.ndarray:
    """The sides that belong to one triangle only."""
    sides = np.stack([cells, np.roll(cells, 1, axis=1)], axis=-1).reshape(-1, 2)
    sides = np.sort(sides, axis=1)
    keys = sides @ (cells.max() + 1, 1)
    _, first, counts = np.unique(keys, return_index=True, return_counts=True)
    return sides[first[counts == 1]]
