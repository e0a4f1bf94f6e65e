"""A body that another program drew."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scheibe.geometry.outline import Circle, Outline


@dataclass(frozen=True)
class Drawing:
    """One body from a drawing, in the model's unit of length. A model takes it as its outline, holes and all.

    The holes run from left to right. `bounds` are the least x and y, then the greatest. `print` says what was read,
    and `warnings` what is in doubt about it.
    `area` is that of the material, without the holes.
    """

    outline: Outline | Circle = field(repr=False)
    holes: tuple[Outline | Circle, ...] = field(repr=False)
    bounds: tuple[float, float, float, float]
    area: float
    _echo: str = field(default="", repr=False, compare=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The result of a model with this outline repeats them."""
        from scheibe.geometry.doubts import doubts_about

        return tuple(doubts_about([self.outline]))

    def __str__(self) -> str:
        return self._echo


def is_wkt(text: str) -> bool:
    """Whether this is the text of a geometry, and not the name of a file."""
    return "(" in text and not re.search(r"\.[A-Za-z]\w*$", text)
