"""A drawing to scale of a plane body. Points are complex numbers; symbols are measured in inches on the paper."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation, Transform

from scheibe.core.units import Units
from scheibe.plots import style

ROOM = (6.2, 4.8)  # the most that the body takes
MORE_ROOM = (8.6, 6.8)  # for a slender body, or one with many holes
LEAST_WIDTH = 5.6  # of the figure, for its title and key
# the width and height of small text
LETTER = 0.066
LINE = 0.14
LONGEST_LABEL = 48  # letters


def pairs(z: Any) -> np.ndarray:
    return np.stack([np.real(z), np.imag(z)], axis=-1)


def points_of(shape: Any) -> np.ndarray:
    return shapely.get_coordinates(shape) @ (1, 1j)


def path_of(shape: Any) -> Path:
    """Polygons with their holes, as one path."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    return Path.make_compound_path(*(Path(shapely.get_coordinates(ring), closed=True) for ring in rings))


def ruling(polygon: shapely.Polygon, step: float) -> list[shapely.LineString]:
    """Lines drawn on the body, to show how it is bent or distorted."""
    left, bottom, right, top = polygon.bounds
    x, y = (
        np.linspace(low, high, max(3, round((high - low) / step)) + 1)[1:-1]
        for low, high in ((left, right), (bottom, top))
    )
    lines = shapely.linestrings([[(at, bottom), (at, top)] for at in x] + [[(left, at), (right, at)] for at in y])
    return [piece for piece in shapely.get_parts(shapely.intersection(lines, polygon)) if piece.length > 0]


def number(value: float, digits: int = 3) -> str:
    """So many significant digits, without an exponent where that is as short."""
    text = f"{value + 0.0:.{digits}g}"
    return (f"{float(text):.0f}" if "e+" in text and abs(value) < 1e7 else text).replace("-", "−")


class Plan:
    """Collects a drawing. `finish` then fits the axes, and the figure if it is its own, round what was drawn."""

    def __init__(self, ax: Axes | None, polygon: shapely.Polygon, units: Units) -> None:
        self.polygon = polygon
        self.units = units
        self.own = ax is None
        self.ax = style.new_figure(style.SIZE, layout=None).add_axes((0, 0, 1, 1)) if ax is None else style.axes(ax)
        extent = np.ptp(np.reshape(polygon.bounds, (2, 2)), axis=0)
        room = np.array(MORE_ROOM if extent.max() > 2.8 * extent.min() or len(polygon.interiors) > 4 else ROOM)
        if not self.own:
            room = (
                0.8 * np.array(self.ax.get_position(original=True).size) * self.ax.figure.bbox.size / self.ax.figure.dpi
            )
        self.inch = float((extent / room).max())
        self._reach = [np.reshape(polygon.bounds, (2, 2)) @ (1, 1j)]
        self._boxes: list[tuple[complex, complex]] = []  # the middle and half the size of each label
        self._key: dict[str, Any] = {}
        self._bar: dict[str, Any] = {}

    def fill(self, shape: Any, colour: Any = style.BODY, **look: Any) -> PathPatch:
        patch = PathPatch(path_of(shape), **{"facecolor": colour, "linewidth": 0, "zorder": 0.5} | look)
        self.ax.add_artist(patch)
        return patch

    def outline(self, colour: str = style.INK, **look: Any) -> None:
        self.fill(self.polygon, "none", **{"edgecolor": colour, "linewidth": 1.2, "zorder": 4} | look)

    def lines(self, lines: Iterable[np.ndarray], colour: str, width: float = 0.8, key: str = "", **look: Any) -> None:
        if lines := list(lines):
            self.include(np.concatenate(lines))
            drawn = LineCollection([pairs(line) for line in lines], colors=colour, linewidths=width, **look)
            self.ax.add_collection(drawn, autolim=False)
            if key:
                self.key(key, Line2D([], [], color=colour, linewidth=width, linestyle=look.get("linestyle", "-")))

    def shapes(self, rings: Iterable[np.ndarray], face: Any, edge: str = "none", **look: Any) -> None:
        if rings := list(rings):
            self.include(np.concatenate(rings))
            drawn = PolyCollection([pairs(ring) for ring in rings], facecolors=face, edgecolors=edge, **look)
            self.ax.add_collection(drawn, autolim=False)

    def arrows(self, tails: Any, heads: Any, colour: str, width: float = 0.8) -> None:
        tails = np.atleast_1d(tails)
        heads = np.atleast_1d(heads)
        long_enough = abs(heads - tails) > 0.03 * self.inch
        tails = tails[long_enough]
        heads = heads[long_enough]
        back = np.sign(tails - heads) * np.minimum((0.04 + 0.04 * width) * self.inch, 0.7 * abs(tails - heads))
        self.lines(np.c_[tails, heads + 0.8 * back], colour, width, zorder=5)
        self.shapes(heads[:, None] + back[:, None] * (0, 1 + 0.32j, 1 - 0.32j), colour, zorder=5)

    def marks(self, points: Any, marker: str, key: str = "", *, colour: str = style.MARK, **look: Any) -> None:
        if np.size(points):
            usual: dict[str, Any] = {"markersize": 5.5, "markerfacecolor": "white", "markeredgewidth": 1.1, "zorder": 8}
            (drawn,) = self.ax.plot(np.real(points), np.imag(points), marker, color=colour, **usual | look)
            self._boxes += [(point, (0.03 + 0.03j) * self.inch) for point in np.ravel(points)]
            if key:
                self.key(key, drawn)

    def label(
        self, text: str, at: complex, towards: complex = 1 + 1j, colour: str = style.INK, rivals: Any = (), **font: Any
    ) -> None:
        """Small text beside a point, on the side asked for unless another label is there.

        It keeps nearer to its point than to the `rivals`, whose name it could be taken for.
        """
        text = text if len(text) <= LONGEST_LABEL else text[: LONGEST_LABEL - 1] + "…"
        places, half = self._places(text, at, towards, font.get("size", style.SMALL))
        to_rivals = abs(places[:, None] - np.asarray(rivals, complex)).min(axis=1, initial=np.inf)
        unmistakable = abs(places - at) <= to_rivals
        merit = 2 * self._are_free(places, half) + unmistakable
        best = np.argmax(merit)
        place = complex(places[best])
        self.reserve(place, half)
        nearest = place + complex(*np.clip(pairs(at - place), -pairs(half), pairs(half)))
        if abs(nearest - at) > 0.13 * self.inch or not unmistakable[best]:
            self.lines([np.array([at, nearest])], colour, 0.4, zorder=6)
        box = {"facecolor": "white", "alpha": 0.88, "linewidth": 0, "pad": 1.0}
        look: dict[str, Any] = {"size": style.SMALL, "ha": "center", "va": "center", "bbox": box, "zorder": 7} | font
        self.ax.text(place.real, place.imag, style.plain(text), color=colour, **look)

    def has_room(self, text: str, at: complex, towards: complex, size: float) -> bool:
        """Whether a label could stand right on the side asked for."""
        places, half = self._places(text[:LONGEST_LABEL], at, towards, size)
        return bool(self._are_free(places[:1], half)[0])

    def _places(self, text: str, at: complex, towards: complex, size: float) -> tuple[np.ndarray, complex]:
        """Where a label's middle may be, the best first, and half its size."""
        half = complex(LETTER * size / style.SMALL * style.breadth(text) + 0.04, LINE) * self.inch / 2
        ways = np.sign(towards) * np.exp(0.25j * np.pi * np.array([0, 1, -1, 1.75, -1.75, 2, -2, 3, -3, 4]))
        corners = np.clip(2.5 * pairs(ways), -1, 1) @ (half.real, 1j * half.imag)  # its nearest side or corner
        places = (at + corners + ways * self.inch * np.array([[0.05], [0.2], [0.35]])).ravel()
        return places, half

    def reserve(self, middle: complex, half: complex) -> None:
        """Keep labels off this box."""
        self._boxes.append((middle, half))
        self.include([middle - half, middle + half])

    def include(self, points: Any) -> None:
        self._reach.append(np.ravel(points))

    def key(self, text: str, handle: Any) -> None:
        self._key[style.plain(text)] = handle

    def colour_bar(self, mappable: Any, label: str, **options: Any) -> None:
        self._bar = {"mappable": mappable, "label": label} | options

    def finish(self, title: str, note: str = "", names: tuple[str, str] | None = None, key: bool = True) -> Figure:
        ax = self.ax
        reach = pairs(np.concatenate(self._reach))
        low = np.nanmin(reach, axis=0) - 0.12 * self.inch
        high = np.nanmax(reach, axis=0) + 0.12 * self.inch
        ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        size = (high - low) / self.inch
        digits = len(f"{abs(reach).max():.0f}") + 2
        names = names or (f"x [{self.units.length}]", f"y [{self.units.length}]")
        for axis, name, inches, each in ((ax.xaxis, names[0], size[0], 0.1 * digits), (ax.yaxis, names[1], size[1], 0)):
            axis.set_major_locator(MaxNLocator(max(2, int(inches / max(0.7, each))), steps=[1, 2, 5, 10]))
            axis.set_label_text(name, size=style.SMALL)
        ax.ticklabel_format(useOffset=False, scilimits=(-4, 11))
        ax.tick_params(labelsize=style.SMALL, color=style.FAINT, length=2.5)
        ax.spines[:].set_color(style.FAINT)
        ax.spines[["top", "right"]].set_visible(False)
        width = max(size[0], LEAST_WIDTH - 0.6) if self.own else size[0] + 0.6
        heading = style.title(title, width)
        ax.set_title(heading, size=10, y=1, pad=8)
        notes = textwrap.wrap(note, max(int(width / LETTER), 30))
        self._key = self._key if key else {}
        below = self._add_key(width, notes)
        if self.own:
            self._lay_out(size, 0.4 + 0.075 * digits, below, 0.2 + 0.18 * len(heading.splitlines()))
        elif self._bar:
            shrink = float(np.clip(size[1] / size[0] * 1.1, 0.6, 0.95))
            small_lettering(ax.figure.colorbar(ax=ax, shrink=shrink, pad=0.03, **self._bar))
        return style.figure_of(ax)

    def _are_free(self, middles: np.ndarray, half: complex) -> np.ndarray:
        others, halves = np.reshape(np.array(self._boxes, complex), (-1, 2)).T
        gap = others - middles[:, None]
        needed = halves + half
        return ~((abs(gap.real) < needed.real) & (abs(gap.imag) < needed.imag)).any(axis=1)

    def _add_key(self, width: float, notes: list[str]) -> float:
        """The key and the notes under the axes; returns the inches that all below the axes takes."""
        depth = 0.42
        if self._key:
            rows = int(sum(0.38 + 0.06 * len(text) for text in self._key) / (width + 0.2)) + 1
            columns = -(-len(self._key) // rows)
            self.ax.legend(
                self._key.values(),
                self._key,
                loc="upper center",
                bbox_to_anchor=(0.5, 0),
                bbox_transform=_under(self.ax, depth - 0.04),
                ncols=columns,
                frameon=False,
                fontsize=style.SMALL,
                columnspacing=1.1,
                handletextpad=0.5,
            )
            depth += 0.08 + 0.175 * -(-len(self._key) // columns)
        if notes:
            look: dict[str, Any] = {"size": style.SMALL, "ha": "center", "va": "top", "color": "#555b63"}
            self.ax.text(0.5, 0, style.plain("\n".join(notes)), transform=_under(self.ax, depth), **look)
        return depth + LINE * len(notes) + 0.1

    def _lay_out(self, size: np.ndarray, left: float, below: float, above: float) -> None:
        """By arithmetic: a layout engine would draw everything twice."""
        right = 1.15 if self._bar else 0.3
        spare = max(LEAST_WIDTH / 2 - size[0] / 2 - left, 0), max(LEAST_WIDTH / 2 - size[0] / 2 - right, 0)
        bar = max(size[1], 1.7) if self._bar else size[1]
        total = np.array([spare[0] + left + size[0] + right + spare[1], below + bar + above])
        figure = style.figure_of(self.ax)
        corner = np.array([spare[0] + left, below + (bar - size[1]) / 2])
        figure.set_size_inches(*total)
        self.ax.set_position((*corner / total, *size / total))
        if self._bar:
            place = np.array([[corner[0] + size[0] + 0.15, below], [0.16, bar]]) / total
            small_lettering(figure.colorbar(cax=figure.add_axes(tuple(place.ravel())), **self._bar))


def small_lettering(bar: Any) -> None:
    bar.ax.tick_params(labelsize=style.SMALL)
    bar.ax.yaxis.label.set_size(style.SMALL + 1)


def _under(ax: Axes, inches: float) -> Transform:
    return ax.transAxes + ScaledTranslation(0, -inches, style.figure_of(ax).dpi_scale_trans)
