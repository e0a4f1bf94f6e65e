"""Pictures of models and results. Each draws on `ax` if one is given, and returns the matplotlib figure.

Of a result with combinations they draw the one that governs, and name it.

1. `choice.py` chooses the class of pictures by the class of the subject. Only then is matplotlib imported.
2. That class (`pictures.py`) says what it can draw, and under which loads (`governing.py`).
3. It draws: `plane/` for walls, slabs and shallow shells, `meridian.py` for shells of revolution, `beam.py` for
   beams, and `net.py` for Bortsch's calculation. All use `style.py` and `figure.py`.
4. `fonts.py` finds fonts for the letters that the usual one lacks.
"""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from scheibe.core.model import Model
from scheibe.core.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from scheibe.design.stress_fields.findings import StressFields
    from scheibe.design.walls.curved_bars import CurvedBars
    from scheibe.plots.net import Step

__all__ = [
    "bars",
    "beam_forces",
    "contours",
    "dam_joint",
    "deformed",
    "diagram",
    "force_polygon",
    "funicular_polygon",
    "grid",
    "mechanism",
    "model",
    "modes",
    "outer_function",
    "overview",
    "punching",
    "storeys",
    "stress_field",
    "surface",
    "trajectories",
]


def model(model: Model | Result, *, ax: Axes | None = None, **options: object) -> Figure:
    """The structure with its supports and loads.

    `model` may be a result too.
    """
    return _draw("model", model.model if isinstance(model, Result) else model, ax=ax, **options)


def contours(result: Result, quantity: str, *, ax: Axes | None = None, **options: object) -> Figure:
    """One quantity in colours over the whole structure.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("contours", result, quantity, ax=ax, **options)


def trajectories(result: Result | Step, *, ax: Axes | None = None, **options: object) -> Figure:
    """The lines that follow the principal stresses of a wall, or the principal moments of a slab.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("trajectories", result, ax=ax, **options)


def diagram(result: Result | Step, quantity: str, *where: object, ax: Axes | None = None, **options: object) -> Figure:
    """One quantity along a cut, a meridian or a beam. A cut is the name of a section, or its two ends.

    That is `where`. `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("diagram", result, quantity, *where, ax=ax, **options)


def beam_forces(result: Result, beam: str, *, ax: Axes | None = None, **options: object) -> Figure:
    """The moment, shear and torsion along a beam of a slab, as envelopes if the result has combinations.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("beam_forces", result, beam, ax=ax, **options)


def deformed(result: Result, *, ax: Axes | None = None, **options: object) -> Figure:
    """The deformed shape, magnified.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("deformed", result, ax=ax, **options)


def grid(result: Result | Step, *, ax: Axes | None = None, **options: object) -> Figure:
    """The grid on which the result was found.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("grid", result, ax=ax, **options)


def surface(result: Result, quantity: str, *, ax: Axes | None = None, **options: object) -> Figure:
    """The structure in three dimensions, coloured by one quantity.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("surface", result, quantity, ax=ax, **options)


def stress_field(result: Result | StressFields, *, ax: Axes | None = None, **options: object) -> Figure:
    """The struts and ties of a cracked wall: at collapse, or in service if such a `combination` is named.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("stress_field", result, ax=ax, **options)


def mechanism(result: Result | StressFields, *, ax: Axes | None = None, **options: object) -> Figure:
    """How a cracked wall collapses under a `combination`, by default the governing one.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("mechanism", result, ax=ax, **options)


def bars(result: Result | StressFields | CurvedBars, *, ax: Axes | None = None, **options: object) -> Figure:
    """The given and the suggested bars of a stress field, or a set of curved bars.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("bars", result, ax=ax, **options)


def storeys(result: Result, *, ax: Axes | None = None, **options: object) -> Figure:
    """Shear, moment and drift over the height of a wall with storeys. With combinations, their envelope.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("storeys", result, ax=ax, **options)


def dam_joint(result: Result, *, ax: Axes | None = None, **options: object) -> Figure:
    """Water, uplift, base pressure, resultant and crack on a dam's joint, where it is least safe against sliding.

    `joint` is the name of one of the model's checks, by default the first, or a `DamJoint`.
    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("dam_joint", result, ax=ax, **options)


def punching(result: Result, *, ax: Axes | None = None, **options: object) -> Figure:
    """The control perimeters of a slab's check of punching, with their utilisations.

    `on` names one row of the check, which is then drawn alone and large.
    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("punching", result, ax=ax, **options)


def overview(result: Result | Step, *, ax: Axes | None = None, **options: object) -> Figure:
    """The picture that says most about a result of this kind.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("overview", result, ax=ax, **options)


def modes(result: Result, *, ax: Axes | None = None, **options: object) -> Figure:
    """The natural modes of a slab, on one sheet. `contours` and `surface` draw one of `result.modes` alone.

    `result` is a solved model, or one of its cases or combinations.
    """
    return _draw("modes", result, ax=ax, **options)


def force_polygon(step: Step, *, ax: Axes | None = None, **options: object) -> Figure:
    """The force polygon of a calculation by `scheibe.bortsch`, with its pole.

    `step` is its outer function, net or solution.
    """
    return _draw("force_polygon", step, ax=ax, **options)


def funicular_polygon(step: Step, *, ax: Axes | None = None, **options: object) -> Figure:
    """The funicular polygon of a calculation by `scheibe.bortsch`.

    `step` is its outer function, net or solution.
    """
    return _draw("funicular_polygon", step, ax=ax, **options)


def outer_function(step: Step, *, ax: Axes | None = None, **options: object) -> Figure:
    """The outer stress function of a calculation by `scheibe.bortsch`, as a contour plan.

    `step` is its outer function, net or solution.
    """
    return _draw("outer_function", step, ax=ax, **options)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Importing matplotlib and tracing make many objects and no garbage; searching them costs a fifth of the time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@_without_collection()
def _draw(name: str, subject: object, *arguments: object, **options: object) -> Figure:
    from scheibe.plots.choice import draw

    return draw(name, subject, arguments, options)
