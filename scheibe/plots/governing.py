"""The combination that a figure shows where none is chosen. The sum of all load cases may be a state that never is."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeVar, cast

import numpy as np

from scheibe.core.result import Result

if TYPE_CHECKING:
    from scheibe.beams import BeamResult
    from scheibe.fields.result import PlaneResult
    from scheibe.shells.result import ShellResult

AnyResult = TypeVar("AnyResult", bound=Result)

MODE = "mode"  # in place of a quantity: the buckling mode
TIE = 1e-6  # peaks that differ by less are equal, so that rounding does not choose between mirror images


class Measure(NamedTuple):
    words: str
    quantities: tuple[str, ...]


# What decides for a figure that shows no single quantity.
MEASURES = {
    "wall": Measure("principal stress", ("sigma_1", "sigma_2")),
    "slab": Measure("principal moment", ("m_1", "m_2")),
    "shallow-shell": Measure("principal membrane force", ("n_1", "n_2")),
    "shell": Measure("von Mises stress", ("von_mises",)),
    "beam": Measure("bending moment", ("moment",)),
}


def governing(result: AnyResult, quantity: str | None = None) -> AnyResult:
    """The combination in which this quantity, or else the structure's measure, is greatest in size.

    For MODE it is the one that buckles first. Of equals, the first governs. A result without combinations stays as it
    is, and so does a design, which is an envelope already.
    """
    if hasattr(result, "_source") or not result.combinations:
        return result
    candidates = list(result.combinations.values())
    if len(candidates) == 1:
        return candidates[0]
    if str(quantity).lower() == MODE and result.model.kind == "shell":
        return min(candidates, key=_buckling_factor)

    names = _deciding(result, quantity)
    peaks = np.array([_peak(candidate, names) for candidate in candidates])
    return candidates[int(np.argmax(peaks >= (1 - TIE) * peaks.max()))]


def _deciding(result: Result, quantity: str | None) -> Sequence[str]:
    """The size of an angle means nothing, and what only a cut has is not known all over the body."""
    known = [own.name for own in result.quantities if "angle" not in own.name]
    asked = [name for name in known if name.lower() == str(quantity).lower()]
    return asked or MEASURES[result.model.kind].quantities


def _peak(result: Result, names: Sequence[str]) -> float:
    """The greatest size of these quantities anywhere, away from singular points."""
    if result.model.kind in ("shell", "beam"):
        # Kirchhoff's shear has no extremes on some closed shells; the shear without the twist always has.
        bounded = ["q_meridional" if name == "q" else name for name in names]
        found = [cast("ShellResult | BeamResult", result).extremes(name) for name in bounded]
        return float(np.abs([(own.min, own.max) for own in found]).max())

    from scheibe.fields.extremes import Search
    from scheibe.fields.result import solution_of

    # One value for each cell is enough to rank combinations, and spares the search for the very peak.
    plane = solution_of(cast("PlaneResult", result))
    values = Search(plane, plane.features.singular).values
    return max(float(np.nanmax(abs(values[name]))) for name in names)


def _buckling_factor(result: Result) -> float:
    buckling = cast("ShellResult", result).buckling
    return math.inf if buckling is None or buckling.factor is None else float(buckling.factor)
