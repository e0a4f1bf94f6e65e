"""Where a check governs, and its worked calculation there, as plain data."""

from __future__ import annotations

from typing import NamedTuple


class Step(NamedTuple):
    """One line that a calculator can follow: `symbol` = `formula` = `numbers` = `value` `unit`.

    A value that comes from the analysis or from a table has words for a formula, and no numbers.
    """

    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str = ""
    clause: str = ""


class Governing(NamedTuple):
    """What decides a verdict. `demand` and `resistance` are in `unit`; for a shell, `x` and `y` are r and z."""

    place: str  # in words, such as the name of a support
    x: float | None
    y: float | None
    combination: str | None
    demand: float | None
    resistance: float | None
    unit: str
    utilisation: float | None
    clause: str
    steps: tuple[Step, ...] = ()
