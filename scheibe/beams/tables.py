"""The tables of a beam's result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from scheibe.beams.patterns import without_noise
from scheibe.core.dimensions import FORCE, LENGTH, MOMENT, ROTATION
from scheibe.core.tables import Cell, Quantity, Table, Values

if TYPE_CHECKING:
    from scheibe.beams.result import BeamResult

QUANTITIES = (
    Quantity("moment", MOMENT, "bending moment, sagging positive"),
    Quantity("shear", FORCE, "shear force, d moment/dx"),
    Quantity("w", LENGTH, "deflection, downwards"),
    Quantity("rotation", ROTATION, "rotation, counter-clockwise"),
)
_FORCES = (Quantity("z", FORCE, "force, upwards"), Quantity("moment", MOMENT, "moment, counter-clockwise"))
_PEAKED = QUANTITIES[:3]
_EXTREMES = [column for q in _PEAKED for column in (q, Quantity(f"{q.name}_at", LENGTH, f"x of that {q.name}"))]
_NOTE = "Least and greatest over the combinations and patterns. The rows marked 'by' name the one that governs."


def own_tables(result: BeamResult, loads: np.ndarray, *, patterned: bool) -> list[Table]:
    """`loads` are the upward force of the loads, and their moment about x = 0."""
    values = result.at(list(result.model.probes.values()))
    probes = {name: {key: float(values[key][i]) for key in values} for i, name in enumerate(result.model.probes)}
    note = "Patterned loads stand on all spans here." if patterned else ""
    return [
        Table("probes", "Probes", QUANTITIES, probes, note),
        Table("reactions", "Reactions", _FORCES, result.reactions, note),
        Table("extremes", "Extremes", _EXTREMES, _extreme_rows(result, envelope=False), note),
        Table(
            "equilibrium", "Equilibrium", _FORCES, _equilibrium_rows(result, loads), "Moments are about the left end."
        ),
    ]


def envelope_tables(result: BeamResult) -> list[Table]:
    model = result.model
    probes = {q.name: result.envelope(list(model.probes.values()), q.name) for q in QUANTITIES}
    reactions = {}
    for q in _FORCES:
        each = [result.reaction_envelope(name, q.name) for name in model.supports]
        reactions[q.name] = Values({key: np.array([one[key] for one in each]) for key in (each[0] if each else ())})
    return [
        Table("probes_envelope", "Probes: envelope", QUANTITIES, _rows(list(model.probes), probes), _NOTE),
        Table("reactions_envelope", "Reactions: envelope", _FORCES, _rows(list(model.supports), reactions), _NOTE),
        Table("extremes_envelope", "Extremes: envelope", _EXTREMES, _extreme_rows(result, envelope=True), _NOTE),
    ]


def _extreme_rows(result: BeamResult, *, envelope: bool) -> dict[str, dict[str, Cell]]:
    names = [f"span {index + 1}" for index in range(len(result.model.spans))]
    return _rows(names, {q.name: result.extremes(q.name, envelope=envelope) for q in _PEAKED})


def _rows(names: Sequence[str], bounds: Mapping[str, Values]) -> dict[str, dict[str, Cell]]:
    """A row for the `min` and one for the `max` of each name, each followed by what governs if that is known."""
    rows: dict[str, dict[str, Cell]] = {}
    for index, name in enumerate(names):
        for side in ("min", "max"):
            for quantity, found in bounds.items():
                row = rows.setdefault(f"{name} {side}", {})
                row[quantity] = found[side][index].item()
                if f"{side}_at" in found:
                    row[f"{quantity}_at"] = found[f"{side}_at"][index].item()
                if f"{side}_by" in found:
                    rows.setdefault(f"{name} {side} by", {})[quantity] = found[f"{side}_by"][index].item()
    return rows


def _equilibrium_rows(result: BeamResult, loads: np.ndarray) -> dict[str, dict[str, Cell]]:
    reactions = np.zeros(2)
    for name, reaction in result.reactions.items():
        reactions += reaction.z, reaction.moment + reaction.z * result.model.supports[name].at
    rows = {"loads": loads, "reactions": reactions, "sum": without_noise(loads + reactions, np.abs(loads))}
    return {name: {"z": float(z), "moment": float(moment)} for name, (z, moment) in rows.items()}
