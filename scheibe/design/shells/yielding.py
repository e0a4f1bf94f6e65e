"""First yield of a steel shell: the greatest von Mises stress on a face, bending included."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from scheibe.core.calculation import Governing
from scheibe.core.units import Units
from scheibe.design.common import Row
from scheibe.design.worked import Worksheet
from scheibe.shells import ShellResult
from scheibe.shells.equations.accuracy import counted
from scheibe.shells.result import shell_state
from scheibe.shells.results.extremes import peaks

YIELD = "yield"


def yield_row(result: ShellResult, segments: Sequence[str], f_y: float) -> Row:
    field = shell_state(result).field
    elements = field.mesh.elements_of(segments)
    is_regular = np.asarray(counted(field.mesh, field.harmonics).any(1))
    (peak,) = peaks(field, lambda values: np.array([values["von_mises"]]), elements[is_regular[elements]])
    row: Row = {"stress": peak.value, "resistance": f_y, "utilisation": peak.value / f_y}
    return row | peak.place if peak.value else row


def of_yield(row: Row, units: Units) -> Governing:
    sheet = Worksheet(units)
    stress = sheet.taken("sigma_eq", "the von Mises stress on a face", row["stress"], "MPa")
    strength = sheet.taken("f_y", "the yield strength", row["resistance"], "MPa")
    utilisation = sheet.step("utilisation", "{sigma_eq} / {f_y}", row["utilisation"])
    place = f"yield in {row['segment']}"
    clause = "first yield, by elastic analysis"
    return Governing(
        place, row["r"], row["z"], row["combination"], stress, strength, "MPa", utilisation, clause, sheet.steps
    )
