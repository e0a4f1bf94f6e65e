"""The symbols of strains, settlements and tendons on a wall."""

from __future__ import annotations

import numpy as np
import shapely

from scheibe.core.dimensions import FORCE, LENGTH
from scheibe.core.imposed import Settlement, Temperature
from scheibe.core.tabulated import Tabulated, places_of
from scheibe.plane.body import body_of
from scheibe.plots import style
from scheibe.plots.plane.edges import Run
from scheibe.plots.plane.wall_symbols import Elevation, draw_load, draw_plate
from scheibe.plots.plane.words import amount, in_case, number
from scheibe.walls import ImposedStrain, Tendon
from scheibe.walls.outline.anchors import is_in_material
from scheibe.walls.outline.tendons import course_of

_SETTLEMENT_ARROW = 0.3  # inches
_PER_MILLE = 1000


@draw_load.register
def _temperature(load: Temperature, view: Elevation) -> None:
    _strained(load, view, f"temperature {_values(load.mean, 1, 'K')}")


@draw_load.register
def _strain(load: ImposedStrain, view: Elevation) -> None:
    _strained(load, view, f"strain {_values(load.mean, _PER_MILLE, '‰')}")


def _values(mean: float | Tabulated, scale: float, unit: str) -> str:
    if not isinstance(mean, Tabulated):
        return f"{number(mean * scale)} {unit}"
    axis, _ = places_of(mean)
    return f"{number(min(mean.values) * scale)} to {number(max(mean.values) * scale)} {unit} along {axis}"


def _strained(load: Temperature | ImposedStrain, view: Elevation, words: str) -> None:
    """A region is tinted. A strain of the whole wall is only noted."""
    if load.region is None:
        view.notes.append(in_case(load, words))
        return
    strained = shapely.Polygon(load.region).intersection(view.wall.polygon)
    pieces = shapely.MultiPolygon([piece for piece in shapely.get_parts(strained) if piece.area])
    view.plan.fill(pieces, style.LOAD, alpha=0.15, zorder=2.5)
    middle = pieces.representative_point()
    view.label(in_case(load, words), complex(middle.x, middle.y), 0)


@draw_load.register
def _settlement(load: Settlement, view: Elevation) -> None:
    """An arrow inside the wall at each support, since its symbol and its name stand outside."""
    u = complex(*load.u)
    sizes = [amount([abs(u)], LENGTH, view.wall.units)] if u else []
    if load.rotation:
        sizes.append(f"{number(load.rotation)} rad")
    words = in_case(load, f"moves {', '.join(sizes) or '0'}")
    length = _SETTLEMENT_ARROW * view.plan.inch
    for name in load.on:
        middle, outward = Run.of(view.plan, view.wall, view.wall.supports[name]).place(0.5)
        centre = middle - 0.6 * length * outward
        if u:
            half = np.sign(u) * length / 2
            view.plan.arrows(centre - half, centre + half, style.LOAD, 1.2)
        view.label(words, centre - length / 2 * outward, -outward)


@draw_load.register
def _tendon(load: Tendon, view: Elevation) -> None:
    """A dash-dotted line, with a plate or a dot at each head and a ring at an end in the ground."""
    plan = view.plan
    body = body_of(view.wall)
    course = course_of(load, body)
    points = body.frame.centre + body.frame.size * course
    plan.lines([points], style.LOAD, 1.3, linestyle="-.", zorder=4.6)
    plan.include(points)
    for end, inner in ((0, 1), (-1, -2)):
        if not is_in_material(body, course[end]):
            plan.marks(points[[end]], "o", colour=style.LOAD, markerfacecolor="white")
        elif load.width is None:
            plan.marks(points[[end]], "o", colour=style.LOAD, markerfacecolor=style.LOAD)
        else:
            draw_plate(view, points[end], points[inner] - points[end], load.width)
    middle = (points[(len(points) - 1) // 2] + points[(len(points) + 1) // 2]) / 2
    across = 1j * np.sign(points[-1] - points[0])
    words = in_case(load, f"tendon {amount([load.force], FORCE, view.wall.units)}")
    view.label(words, middle, across if across.imag >= 0 else -across)
