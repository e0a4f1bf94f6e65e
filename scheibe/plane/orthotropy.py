"""A slab that is stiffer in one direction than in the other."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scheibe.core.dimensions import ANGLE, MOMENT
from scheibe.core.errors import InputError
from scheibe.core.fields import Many, Number
from scheibe.core.records import Record, entry

_RIGIDITY = MOMENT._replace(name="rigidity (force times length)")
_MOST_CONTRAST = 1e6  # between two rigidities: beyond it, rounding swamps the softer one


class Rigidities(NamedTuple):
    """In the axes of the material."""

    along_x: float
    along_y: float
    lateral: float
    twisting: float


@dataclass(frozen=True, kw_only=True)
class Orthotropy(Record):
    """The rigidities of a slab in axes that are turned counter-clockwise by `angle`, in degrees.

    In those axes m_x = -(D_x w_xx + D_1 w_yy), m_y = -(D_1 w_xx + D_y w_yy) and m_xy = -2 D_xy w_xy. Give one of:

    - `rigidities` (D_x, D_y, D_xy, D_1), in force times length. D_1 defaults to 0. Thickness and E then play no part.
    - `factors` (f_x, f_y, f_xy) on the local isotropic rigidities. f_xy defaults to √(f_x f_y).
    """

    rigidities: Sequence[float] | None = entry(Many(Number(_RIGIDITY)), default=None)
    factors: Sequence[float] | None = entry(Many(Number(above=0)), default=None)
    angle: float = entry(Number(ANGLE), default=0.0)

    def _check(self) -> None:
        if (self.rigidities is None) == (self.factors is None):
            raise InputError("give either 'rigidities' or 'factors'.")
        if self.factors is not None:
            if len(self.factors) not in (2, 3):
                message = f"expected [f_x, f_y] or [f_x, f_y, f_xy], but found {len(self.factors)} numbers."
                raise InputError(message, ("factors",))
            _check_contrast(self.factors, "factors")
        if self.rigidities is not None:
            _check_rigidities(self.rigidities)


def _check_rigidities(given: Sequence[float]) -> None:
    key = ("rigidities",)
    if len(given) not in (3, 4):
        raise InputError(f"expected [D_x, D_y, D_xy] or [D_x, D_y, D_xy, D_1], but found {len(given)} numbers.", key)
    for name, value in zip(("D_x", "D_y", "D_xy"), given, strict=False):
        if value <= 0:
            raise InputError(f"{name} must be greater than 0, not {value:g}.", key)
    limit = math.sqrt(given[0] * given[1])
    if len(given) == 4 and abs(given[3]) >= limit:
        raise InputError(
            f"D_1 must be less in size than √(D_x D_y) = {limit:g}, not {given[3]:g}. "
            "Check the order: [D_x, D_y, D_xy, D_1].",
            key,
        )
    _check_contrast(given[:3], "rigidities")


def _check_contrast(values: Sequence[float], key: str) -> None:
    if max(values) > _MOST_CONTRAST * min(values):
        raise InputError(f"they differ by more than a factor of {_MOST_CONTRAST:,.0f}. Raise the least one.", (key,))


def rigidities_of(orthotropy: Orthotropy | None, poisson: float) -> Rigidities:
    """In force times length where `rigidities` are given, and else over the isotropic rigidity D."""
    if orthotropy is not None and orthotropy.rigidities is not None:
        along_x, along_y, twisting, *lateral = orthotropy.rigidities
        return Rigidities(along_x, along_y, lateral[0] if lateral else 0.0, twisting)
    factors = None if orthotropy is None else orthotropy.factors
    along_x, along_y, *on_twist = factors or (1.0, 1.0)
    mean = math.sqrt(along_x * along_y)
    twisting = (on_twist[0] if on_twist else mean) * (1 - poisson) / 2
    return Rigidities(along_x, along_y, poisson * mean, twisting)
