"""Pictures of models and results. Each draws on `ax` if one is given, and returns the matplotlib figure.

Of a result with combinations they draw the one that governs, and name it.
"""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from inspect import signature
from types import ModuleType
from typing import TYPE_CHECKING, Any

from scheibe.core.errors import InputError, suggest
from scheibe.core.fields import shown
from scheibe.core.model import Model
from scheibe.core.result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from scheibe.plots.net import Step

__all__ = [
    "contours",
    "deformed",
    "diagram",
    "force_polygon",
    "funicular_polygon",
    "grid",
    "model",
    "outer_function",
    "overview",
    "surface",
    "trajectories",
]

_BORTSCH = "calculation by Bortsch's scheme"
_FAMILIES = {
    "wall": "plane",
    "slab": "plane",
    "shallow-shell": "plane",
    "shell": "meridian",
    "beam": "beam",
    _BORTSCH: "net",
}


def model(model: Model | Result, *, ax: Axes | None = None, **options: Any) -> Figure:
    """The structure with its supports and loads."""
    return _draw("model", model.model if isinstance(model, Result) else model, ax=ax, **options)


def contours(result: Result, quantity: str, *, ax: Axes | None = None, **options: Any) -> Figure:
    """One quantity in colours over the whole structure."""
    return _draw("contours", result, quantity, ax=ax, **options)


def trajectories(result: Result | Step, *, ax: Axes | None = None, **options: Any) -> Figure:
    """The lines that follow the principal stresses of a wall, or the principal moments of a slab."""
    return _draw("trajectories", result, ax=ax, **options)


def diagram(result: Result | Step, quantity: str, *where: Any, ax: Axes | None = None, **options: Any) -> Figure:
    """One quantity along a cut, a meridian or a beam. A cut is the name of a section, or its two ends."""
    return _draw("diagram", result, quantity, *where, ax=ax, **options)


def deformed(result: Result, *, ax: Axes | None = None, **options: Any) -> Figure:
    """The deformed shape, magnified."""
    return _draw("deformed", result, ax=ax, **options)


def grid(result: Result | Step, *, ax: Axes | None = None, **options: Any) -> Figure:
    """The grid on which the result was found."""
    return _draw("grid", result, ax=ax, **options)


def surface(result: Result, quantity: str, *, ax: Axes | None = None, **options: Any) -> Figure:
    """The structure in three dimensions, coloured by one quantity."""
    return _draw("surface", result, quantity, ax=ax, **options)


def overview(result: Result | Step, *, ax: Axes | None = None, **options: Any) -> Figure:
    """The picture that says most about a result of this kind."""
    return _draw("overview", result, ax=ax, **options)


def force_polygon(step: Step, *, ax: Axes | None = None, **options: Any) -> Figure:
    """The force polygon of a calculation by `scheibe.bortsch`, with its pole."""
    return _draw("force_polygon", step, ax=ax, **options)


def funicular_polygon(step: Step, *, ax: Axes | None = None, **options: Any) -> Figure:
    """The funicular polygon of a calculation by `scheibe.bortsch`."""
    return _draw("funicular_polygon", step, ax=ax, **options)


def outer_function(step: Step, *, ax: Axes | None = None, **options: Any) -> Figure:
    """The outer stress function of a calculation by `scheibe.bortsch`, as a contour plan."""
    return _draw("outer_function", step, ax=ax, **options)


def _report_figures(result: Result, chosen: Result | None = None) -> list[tuple[str, Figure]]:
    """The figures of a report with their captions, for the `chosen` loads or the governing. None goes to the screen."""
    from scheibe.plots.figure import offscreen
    from scheibe.plots.fonts import add_fallbacks

    with offscreen():
        figures = _family(result.model.kind).report_figures(result, chosen)
    for _, figure in figures:
        add_fallbacks(figure)
    return figures


def _family(kind: str) -> ModuleType:
    return import_module(f"scheibe.plots.{_FAMILIES[kind]}")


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


def _kind_of(name: str, subject: Any) -> str:
    if type(subject).__module__.startswith("scheibe.bortsch."):
        return _BORTSCH
    if isinstance(subject, Model if name == "model" else Result):
        return (subject if isinstance(subject, Model) else subject.model).kind
    if name in ("force_polygon", "funicular_polygon", "outer_function"):
        wanted = "bortsch.OuterFunction"
        mend = " Make one: bortsch.OuterFunction(wall)."
    else:
        wanted = "model" if name == "model" else "result"
        mend = " Solve the model first: model.solve()."
    found = f"a {type(subject).__name__}.{mend}" if isinstance(subject, Model) else f"{shown(subject)}."
    raise InputError(f"plots.{name} draws a {wanted}, not {found}")


@_without_collection()
def _draw(name: str, subject: Any, *arguments: Any, **options: Any) -> Figure:
    from scheibe.plots.fonts import add_fallbacks

    kind = _kind_of(name, subject)
    family = _family(kind)
    if not hasattr(family, name):
        pictures = ", ".join(other for other in __all__ if hasattr(family, other))
        raise InputError(f"a {kind} has no picture '{name}'. It has: {pictures}.")
    if name in ("deformed", "trajectories") and hasattr(subject, "_source"):
        raise InputError(f"a design has no picture '{name}'. Draw the result of the analysis.")
    picture = getattr(family, name)
    _check_options(name, picture, options)
    if isinstance(subject, Result):
        subject = _state_to_draw(name, subject, arguments, options)
    figure = picture(subject, *arguments, **options)
    add_fallbacks(options["ax"] or figure)
    return figure


def _state_to_draw(name: str, result: Result, arguments: tuple[Any, ...], options: dict[str, Any]) -> Result:
    from scheibe.plots.governing import MODE, governing

    by_panel = name == "overview" and result.model.kind in ("beam", "shell")
    if by_panel or options.get("envelope"):  # these draw on all combinations
        return result
    if options.get("mode"):
        return governing(result, MODE)
    if name == "deformed" and "w" in (quantity.name for quantity in result.quantities):
        return governing(result, "w")
    return governing(result, arguments[0] if arguments else None)


def _check_options(name: str, picture: Any, options: dict[str, Any]) -> None:
    parameters = list(signature(picture).parameters.values())[1:]
    if all(parameter.kind != parameter.VAR_KEYWORD for parameter in parameters):
        known = [parameter.name for parameter in parameters if parameter.kind != parameter.VAR_POSITIONAL]
        for option in options:
            if option not in known:
                raise InputError(f"plots.{name} has no such option here. {suggest(option, known)}", (option,))
