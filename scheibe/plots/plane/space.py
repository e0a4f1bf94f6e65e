"""Views in three dimensions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from scheibe.core.tables import Quantity
from scheibe.fields.result import solution_of
from scheibe.fields.sampled import Sampled, sampled
from scheibe.plane.body import body_of
from scheibe.plots import style
from scheibe.plots.plane.colours import checked_limits, described, finite, noise_of, usual_range
from scheibe.plots.plane.plan import number, ruling, small_lettering
from scheibe.plots.plane.words import round_down

SIZE = (7.2, 5.0)


def surface(result: Any, quantity: str, *, ax: Axes | None = None, limits: Any = None) -> Figure:
    """A shallow shell in its true shape; of a flat body, the quantity as a relief."""
    shown = style.quantity_named(quantity, result.quantities)
    mesh = sampled(result, quick=True)
    return of_mesh(result, mesh, shown, ax, checked_limits(limits))


def of_mesh(
    result: Any, mesh: Sampled, quantity: Quantity, ax: Axes | None, limits: Any = None, title: str | None = None
) -> Figure:
    model = result.model
    values = finite(mesh.values[quantity.name])
    limits = limits or _range(result, mesh, quantity)
    levels = body_of(model).heights(mesh.plan)
    axes = style.axes(ax, size=SIZE, projection="3d")
    if np.ptp(levels):
        _draw(axes, result, mesh, levels, quantity, limits, true_shape=True)
        _rule(axes, model.polygon, lambda points: body_of(model).heights(points))
    else:
        _draw(axes, result, mesh, np.clip(values, *limits), quantity, limits)
        if model.kind != "wall":  # deflections and moments of slabs are drawn downwards
            axes.invert_zaxis()
    axes.set_title(style.plain(title or style.heading(result, described(quantity))), size=10, wrap=True)
    return style.figure_of(axes)


def deflected(result: Any, ax: Axes | None, scale: float | None) -> Figure:
    """A slab or shallow shell with its deflection magnified."""
    model = result.model
    mesh = sampled(result, quick=True)
    quantity = style.quantity_named("w", result.quantities)
    w = finite(mesh.values["w"])
    levels = body_of(model).heights(mesh.plan)
    span = np.ptp(mesh.plan, axis=0).max()
    room = min(0.12 * span, max(0.3 * np.ptp(levels), 0.02 * span)) if np.ptp(levels) else 0.12 * span
    scale = scale or round_down(room / (abs(w).max() or room))
    axes = style.axes(ax, size=SIZE, projection="3d")
    _draw(axes, result, mesh, levels - scale * w, quantity, _range(result, mesh, quantity), true_shape=True)
    _rule(
        axes,
        model.polygon,
        lambda points: body_of(model).heights(points) - scale * solution_of(result).rough(points)["w"],
    )
    for ring in shapely.get_rings(shapely.segmentize(model.polygon, span / 50)):
        points = shapely.get_coordinates(ring)
        axes.plot(*points.T, body_of(model).heights(points), "--", color=style.FAINT, linewidth=0.8, zorder=3)
    subject = f"Deflection × {number(scale)}, largest {number(w[abs(w).argmax()])} {model.units.length}"
    axes.set_title(style.plain(style.heading(result, subject)), size=10, wrap=True)
    return style.figure_of(axes)


def _range(result: Any, mesh: Sampled, quantity: Quantity) -> tuple[float, float]:
    low, high = usual_range(mesh, finite(mesh.values[quantity.name]), result.singular_points)
    least = 10 * noise_of(result, mesh, quantity) or 1.0
    return (low, high) if high - low > least else ((low + high - least) / 2, (low + high + least) / 2)


def _draw(
    axes: Any,
    result: Any,
    mesh: Sampled,
    levels: np.ndarray,
    quantity: Quantity,
    limits: tuple[float, float],
    true_shape: bool = False,
) -> None:
    from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection

    units = result.model.units
    values = finite(mesh.values[quantity.name])
    points = np.c_[mesh.plan, levels]
    extent = np.ptp(points, axis=0)
    box = np.r_[extent[:2], max(extent[2], 0.02 * extent.max()) if true_shape else 0.35 * extent[:2].max()]
    shades = colormaps[style.SIGNED](0.5 + 0.43 * np.linspace(*limits, 128) / abs(np.array(limits)).max())
    scale = ScalarMappable(Normalize(*limits), ListedColormap(shades))
    colours = scale.to_rgba(values[mesh.cells].mean(axis=1))
    colours[:, :3] *= _light((points * box / np.where(extent, extent, 1))[mesh.cells])[:, None]
    axes.computed_zorder = False
    skin = Poly3DCollection(points[mesh.cells], facecolors=colours, edgecolors=colours, linewidths=0.3, rasterized=True)
    axes.add_collection3d(skin)
    axes.add_collection3d(Line3DCollection(points[_rim(mesh.cells)], colors=style.INK, linewidths=0.7, zorder=2))
    low = points.min(axis=0)
    top = low + np.r_[extent[:2], box[2] if true_shape else extent[2] or limits[1] - limits[0]]
    axes.set(xlim=(low[0], top[0]), ylim=(low[1], top[1]), zlim=(low[2], top[2]))
    axes.set_box_aspect(box, zoom=1.05 if box[2] < 0.2 * box.max() else 0.95)
    axes.view_init(28, -58)
    names = f"x [{units.length}]", f"y [{units.length}]", ""
    for axis, name, length in zip((axes.xaxis, axes.yaxis, axes.zaxis), names, box / box.max(), strict=True):
        axis.set_major_locator(MaxNLocator(max(1, round(6 * length)), steps=[1, 2, 5, 10]))
        axis.set_label_text(name, size=style.SMALL)
        axis.set_pane_color("none")
    if true_shape:
        axes.set_zticks([])
        axes.zaxis.line.set_color("none")
    axes.grid(False)
    axes.tick_params(labelsize=style.SMALL, pad=1)
    beyond = values.min() < limits[0] - 1e-3 * np.ptp(limits), values.max() > limits[1] + 1e-3 * np.ptp(limits)
    extend = ("neither", "min", "max", "both")[beyond[0] + 2 * beyond[1]]
    bar = axes.figure.colorbar(scale, ax=axes, shrink=0.6, pad=0.08, extend=extend, label=style.label(quantity, units))
    small_lettering(bar)


def _rule(axes: Any, polygon: shapely.Polygon, level: Callable[[np.ndarray], np.ndarray]) -> None:
    """Lines on the surface, without which a shallow curve looks flat."""
    span = np.ptp(np.reshape(polygon.bounds, (2, 2)), axis=0).max()
    points, owners = shapely.get_coordinates(
        shapely.segmentize(ruling(polygon, span / 12), span / 80), return_index=True
    )
    for line in np.split(np.c_[points, level(points)], np.flatnonzero(np.diff(owners)) + 1):
        axes.plot(*line.T, color=style.INK, linewidth=0.3, alpha=0.5, zorder=2)


def _light(corners: np.ndarray) -> np.ndarray:
    """A little shading, so that the shape shows where the colour is even."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return 0.72 + 0.28 * abs(normals @ (-0.45, -0.35, 0.82)) / np.linalg.norm(normals, axis=1)


def _rim(cells: np.ndarray) -> np.ndarray:
    """The sides that belong to one triangle only."""
    sides = np.sort(np.stack([cells, np.roll(cells, 1, axis=1)], axis=-1).reshape(-1, 2), axis=1)
    _, first, counts = np.unique(sides @ (cells.max() + 1, 1), return_index=True, return_counts=True)
    return sides[first[counts == 1]]
