"""The sentences of the verdict on a concrete shell: each with the place, the combination, the demand and the limit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from scheibe.core.units import Units
from scheibe.design.common import in_mpa
from scheibe.design.shells.common import spell_place


def concrete_in_words(row: Mapping[str, Any], uncracked: float, units: Units) -> str:
    if not row["utilisation"]:
        return "Concrete utilisation 0.00: nothing is in compression."
    words = (
        f"Concrete utilisation {row['utilisation']:.2f}{_where(row, units)}: "
        f"{in_mpa(row['stress'], units)} against {in_mpa(row['strength'], units)}"
    )
    if row["strength"] < 0.999 * uncracked:
        words += f", lowered from {in_mpa(uncracked, units)} by a tension of {in_mpa(row['tension'], units)} across it"
    return f"{words}."


def steel_in_words(name: str, row: Mapping[str, Any], limit: float, units: Units) -> str:
    """`name` is that of a ring, or that of a segment followed by the direction of the bars."""
    if not row.get("combination"):
        return f"The forces need no more than the minimum steel, {100 * row['ratio']:.2f} % against {100 * limit:g} %."
    direction = "ring" if name == row["segment"] else name.rpartition(" ")[2]
    return (
        f"{direction.capitalize()} steel{_where(row, units)}: "
        f"{100 * row['ratio']:.2f} % of the section against at most {100 * limit:g} %."
    )


def _where(row: Mapping[str, Any], units: Units) -> str:
    width = row.get("strip_width")
    strip = f", as the mean over {width:.3g} {units.length} from the tip" if width else ""
    return f"{spell_place(row)}{strip} ({row['combination']})"
