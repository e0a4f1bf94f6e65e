"""What all pictures share: their axes, colours and lettering."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterable
from typing import Any, cast

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scheibe.core.errors import InputError, suggest
from scheibe.core.fields import shown
from scheibe.core.model import Model
from scheibe.core.result import Result
from scheibe.core.states import state_of
from scheibe.core.tables import Quantity
from scheibe.core.units import Units, unit_label
from scheibe.plots.figure import new_figure
from scheibe.plots.paper import is_on_paper, unit_of

__all__ = ["axes", "figure_of", "label", "new_figure", "plain", "quantity_named"]

Look = dict[str, Any]  # keywords for matplotlib

INK = "#1f2328"  # outlines and text
FAINT = "#9aa1a9"  # grids, axes of symmetry, the undeformed shape
BODY = "#eceae4"  # material
TENSION = "#b2182b"  # and any positive value
COMPRESSION = "#2166ac"  # and any negative value
LOAD = "#c2570c"
SUPPORT = "#2f6b4f"
MARK = "#6a3d9a"  # probes, sections, singular points
SIGNED = "RdBu_r"  # the colour map for values of either sign, white at zero
SIZE = (7.0, 4.5)  # inches
SMALL = 8.0  # points, for notes inside a drawing
TITLE_LETTER = 0.078  # inches, the mean width of a letter in a title


def axes(ax: Axes | None = None, *, size: tuple[float, float] = SIZE, projection: str | None = None) -> Axes:
    """The user's axes, or those of a new figure of `size` inches. `projection` is None or "3d"."""
    if ax is None:
        return new_figure(size).add_subplot(projection=projection)
    if not isinstance(ax, Axes):
        raise InputError(f"expected one matplotlib Axes, not {shown(ax)}.", ("ax",))
    if (ax.name == "3d") != (projection == "3d"):
        mend = 'with projection="3d"' if projection else "without a projection"
        raise InputError(f"this picture cannot be drawn on these axes. Make them {mend}.", ("ax",))
    return ax


def figure_of(ax: Axes) -> Figure:
    """The whole figure, also where the axes stand in a subfigure."""
    return cast(Figure, ax.figure.figure)


def plain(text: object) -> str:
    """A user's text as matplotlib must get it to draw it as it is: no formulas, no control characters."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]", " ", str(text)).replace("$", r"\$")


def heading(result: Result, subject: str = "") -> str:
    """The model's title, and on a line below it what the picture shows and under which loads."""
    shown = ", ".join(filter(None, (subject, state_of(result))))
    return "\n".join(filter(None, (title_of(result.model), shown)))


def title_of(model: Model) -> str:
    """A report has it once, at its head."""
    return "" if is_on_paper() else model.title


def title(text: str, inches: float) -> str:
    """A heading in lines of this width. The model's title is cut short long before the words on the loads."""
    *head, last = text.rsplit("\n", 1)
    lines = [line for part in head for line in _wrapped(part, inches, most_lines=2)]
    return plain("\n".join(lines + _wrapped(last, inches, most_lines=4 if head else 6)))


def _wrapped(text: str, inches: float, most_lines: int) -> list[str]:
    letters = max(inches / TITLE_LETTER, 24) * len(text) / (breadth(text) or 1)
    return textwrap.wrap(text, max(int(letters), 12), max_lines=most_lines, placeholder=" …")


def breadth(text: str) -> int:
    """In Latin letters. A Chinese or Japanese one takes the room of two."""
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)


def label(quantity: Quantity, units: Units) -> str:
    """`sigma_x [kN/m²]`, for an axis or a colour bar."""
    unit = unit_label(units, quantity.dimension)
    return quantity.name if unit in ("", "1") else f"{quantity.name} [{unit}]"


def scaled_label(quantity: Quantity, units: Units) -> str:
    """As `label`, for values that were multiplied by the factor of `paper.unit_of`."""
    unit = unit_of(quantity, units).label
    return quantity.name if unit in ("", "1") else f"{quantity.name} [{unit}]"


def quantity_named(name: object, quantities: Iterable[Quantity]) -> Quantity:
    """The quantity of this name, in any letter case, or an InputError that offers the nearest."""
    known = {quantity.name: quantity for quantity in quantities}
    matches = [other for other in known if other == name]
    matches += [other for other in known if other.lower() == str(name).lower()]
    if not matches:
        raise InputError(f"there is no result {shown(name)}. {suggest(name, known)}", ("quantity",))
    return known[matches[0]]
