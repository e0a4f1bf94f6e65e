"""How the methods check their arguments, and how they warn outside their range."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, wraps
from typing import Annotated, Any, ParamSpec, TypeVar, get_args, get_type_hints

import numpy as np

from scheibe.core.errors import InputError, SolverError, located
from scheibe.core.fields import Choice, Flag, Integer, Kind, Many, Number, Pair, Schema, shown
from scheibe.core.material import PoissonRatio

P = ParamSpec("P")
R = TypeVar("R")


class RangeWarning(UserWarning):
    """A classical method was used outside the range in which it holds."""


@dataclass(frozen=True)
class OneOrMany(Kind):
    """A value or a list of them, stored as an array."""

    item: Kind

    def clean(self, value: Any) -> np.ndarray:
        many = isinstance(value, list | tuple | range) or np.ndim(value) > 0
        return np.array(Many(self.item, at_least=1).clean(value) if many else [self.item.clean(value)])

    def schema(self) -> Schema:
        return {"anyOf": [self.item.schema(), Many(self.item).schema()]}


class _Ratio(PoissonRatio):
    def clean(self, value: object) -> float:
        return 0.5 if Number().clean(value) == 0.5 else super().clean(value)  # rubber: no formula here divides by it


Real = Annotated[float, Number()]
Positive = Annotated[float, Number(above=0)]
NotNegative = Annotated[float, Number(at_least=0)]
Poisson = Annotated[float, _Ratio()]
Count = Annotated[int, Integer(at_least=1)]
Switch = Annotated[bool, Flag()]
PolarAngle = Annotated[float, Number(above=0, at_most=179)]
Edge = Annotated[str, Choice("lower", "upper")]
Reals = Annotated[float | Sequence[float] | np.ndarray, OneOrMany(Number())]
Positives = Annotated[float | Sequence[float] | np.ndarray, OneOrMany(Number(above=0))]
RealPair = Annotated[Sequence[float], Pair(Number(), "such as (0, 1)")]
Size = Annotated[Sequence[float], Pair(Number(above=0), "such as (3, 2)")]


def checked(function: Callable[P, R]) -> Callable[P, R]:
    """Clean each argument by the kind in its annotation, and let no arithmetic error out."""

    @cache
    def kinds() -> dict[str, Kind | None]:
        return {name: _kind(hint) for name, hint in get_type_hints(function, include_extras=True).items()}

    @wraps(function)
    def run(*positional: P.args, **named: P.kwargs) -> R:
        defaults = function.__kwdefaults__ or {}
        for name, value in named.items():
            if (kind := kinds().get(name)) and not (value is None and defaults.get(name, 0) is None):
                with located(name):
                    named[name] = kind.clean(value)
        try:
            with np.errstate(all="ignore"):
                return function(*positional, **named)
        except (ArithmeticError, np.linalg.LinAlgError) as error:
            raise SolverError(f"{function.__name__} has no answer for these values. Check their units.") from error

    return run


def _kind(hint: Any) -> Kind | None:
    return hint if isinstance(hint, Kind) else next(filter(None, map(_kind, get_args(hint))), None)


def places(at: Any, start: float, end: float, *, shown_to: float | None = None) -> np.ndarray:
    """The places asked for, or else 101 from `start` to `end` or `shown_to`."""
    if at is None:
        return np.linspace(start, end if shown_to is None else min(shown_to, end), 101)
    x = np.asarray(at, dtype=float)
    slack = 1e-9 * (end - start if np.isfinite(end) else 0)
    for outlier in x[(x < start - slack) | (x > end + slack)]:
        raise InputError(f"must lie between {start:.8g} and {end:.8g}, not {shown(float(outlier))}.", ("at",))
    return x.clip(start, end)


def per_span(name: str, given: Any, count: int) -> np.ndarray:
    """A value for each span, from as many or from one."""
    if np.size(given) not in (1, count):
        raise InputError(f"has {np.size(given)} values for {count} spans. Give one for each, or one for all.", (name,))
    return np.broadcast_to(given, count)


def outside(message: str) -> None:
    """Warn, in the name of the line that called the method."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, RangeWarning, stacklevel=level)


def expect_thin(radius: float, thickness: float) -> None:
    if radius < 10 * thickness:
        outside(f"The radius is {radius / thickness:.3g} times the thickness; thin-shell theory needs 10 or more.")
