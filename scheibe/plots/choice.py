"""The one place that chooses the pictures of a subject, by its class."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from inspect import signature
from typing import cast

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from scheibe.core.errors import InputError, suggest
from scheibe.core.fields import shown
from scheibe.core.model import Model
from scheibe.core.result import Result
from scheibe.plots.fonts import add_fallbacks
from scheibe.plots.pictures import Drawing, Pictures, ResultPictures


def _wall() -> Pictures:
    from scheibe.plots.plane.wall import WallPictures

    return WallPictures()


def _slab() -> Pictures:
    from scheibe.plots.plane.slab import SlabPictures

    return SlabPictures()


def _mode() -> Pictures:
    from scheibe.plots.plane.slab import ModePictures

    return ModePictures()


def _shallow_shell() -> Pictures:
    from scheibe.plots.plane.shallow import ShallowShellPictures

    return ShallowShellPictures()


def _shell() -> Pictures:
    from scheibe.plots.meridian import ShellPictures

    return ShellPictures()


def _beam() -> Pictures:
    from scheibe.plots.beam import BeamPictures

    return BeamPictures()


def _net() -> Pictures:
    from scheibe.plots.net import NetPictures

    return NetPictures()


def _stress_fields() -> Pictures:
    from scheibe.plots.plane.cracked import StressFieldPictures

    return StressFieldPictures()


def _curved_bars() -> Pictures:
    from scheibe.plots.plane.cracked import CurvedBarPictures

    return CurvedBarPictures()


# The classes are named and not imported, so that the picture of one structure does not load all the others.
PICTURES: dict[str, Callable[[], Pictures]] = {
    "Wall": _wall,
    "Slab": _slab,
    "Mode": _mode,
    "ShallowShell": _shallow_shell,
    "Shell": _shell,
    "Beam": _beam,
    "OuterFunction": _net,
    "Net": _net,
    "Solution": _net,
    "StressFields": _stress_fields,
    "CurvedBars": _curved_bars,
}
_OF_A_STEP = ("force_polygon", "funicular_polygon", "outer_function")


def pictures_of(subject: object) -> Pictures | None:
    """Of a model, a result or a step of Bortsch's calculation."""
    owner = subject.model if isinstance(subject, Result) else subject
    for base in (type(subject), *type(owner).__mro__):
        if base.__module__.startswith("scheibe.") and base.__name__ in PICTURES:
            return PICTURES[base.__name__]()
    return None


def pictures_of_result(result: Result) -> ResultPictures[Result]:
    pictures = pictures_of(result)
    if not isinstance(pictures, ResultPictures):
        raise NotImplementedError(f"{type(result.model).__name__} has no pictures. List them in PICTURES.")
    return pictures


def governing(result: Result, quantity: str | None = None) -> Result:
    """The combination that the figures of this quantity show."""
    return pictures_of_result(result).governing(result, quantity)


def draw(name: str, subject: object, arguments: tuple[object, ...], options: Mapping[str, object]) -> Figure:
    """The picture that the function `name` of `plots` stands for. The quantity, if any, is the first argument."""
    pictures = pictures_of(subject)
    if pictures is None or (isinstance(subject, Model) and name != "model"):
        raise _wrong_subject(name, subject)
    drawing = pictures.drawing(name)
    _check_options(name, drawing, options)
    if isinstance(subject, Result):
        quantity = str(arguments[0]) if arguments else None
        subject = pictures_of_result(subject).state(name, subject, quantity, options)
    figure = drawing(subject, *arguments, **options)
    add_fallbacks(cast(Artist, options["ax"] or figure))
    return figure


def _wrong_subject(name: str, subject: object) -> InputError:
    if name in _OF_A_STEP:
        wanted = "bortsch.OuterFunction"
        mend = "Make one: bortsch.OuterFunction(wall)."
    else:
        wanted = "model" if name == "model" else "result"
        mend = "Solve the model first: model.solve()."
    if isinstance(subject, Model):
        return InputError(f"plots.{name} draws a {wanted}, not a {type(subject).__name__}. {mend}")
    return InputError(f"plots.{name} draws a {wanted}, not {shown(subject)}.")


def _check_options(name: str, drawing: Drawing, options: Mapping[str, object]) -> None:
    _, *parameters = signature(drawing).parameters.values()
    known = [parameter.name for parameter in parameters if not str(parameter).startswith("*")]
    for option in options:
        if option not in known:
            raise InputError(f"plots.{name} has no such option here. {suggest(option, known)}", (option,))
