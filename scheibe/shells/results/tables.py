"""The tables of a shell's result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from scheibe.core.dimensions import FORCE_PER_LENGTH, LENGTH, MOMENT_PER_LENGTH, STRESS
from scheibe.core.tables import Quantity, Table, Values
from scheibe.shells.meridian.joints import probe_sides
from scheibe.shells.results.balance import TOTAL_NAMES, load_totals, support_level
from scheibe.shells.results.bearing import soil_pressure
from scheibe.shells.results.field import FourierField
from scheibe.shells.results.membrane import MEMBRANE
from scheibe.shells.results.quantities import (
    BEDS,
    BUCKLING,
    DISPLACEMENTS,
    JOINTS,
    PLACE,
    QUANTITIES,
    REACTIONS,
    RESULTANTS,
    RING_MEANS,
    RING_RANGES,
    ROUND_THE_AXIS,
    SOIL_PRESSURE,
    STRESSES,
    TOTALS,
)
from scheibe.shells.results.state import ShellState

_FAMILIES = {"forces": FORCE_PER_LENGTH, "moments": MOMENT_PER_LENGTH, "displacements": LENGTH, "stresses": STRESS}


def shell_tables(state: ShellState, buckling: Values | None, with_extremes: bool = True) -> list[Table]:
    varying = max(state.solution.harmonics) > 0
    probes = _at_probes(state.field)
    membrane = _at_probes(state.membrane) if state.field.mesh.model.probes else {}
    forces = _shown(RESULTANTS, varying, "n_shear")
    stresses = _shown(STRESSES, varying)
    soil = [SOIL_PRESSURE] if state.beds else []
    tables = [
        Table("probes", "Probes", [*forces, *DISPLACEMENTS, *soil], probes),
        Table("stresses", "Face stresses at the probes", stresses, probes),
        Table(
            "membrane",
            "Membrane solution at the probes",
            [quantity for quantity in QUANTITIES if quantity.name in MEMBRANE],
            membrane,
            "Without bending. A cell is empty where membrane theory gives no value.",
        ),
        *(_extremes(state, varying) if with_extremes else ()),
        Table("reactions", "Reactions", REACTIONS, state.reactions, "Overturning is about each one's level."),
        Table("beds", "Beds", BEDS, state.beds),
        Table("joints", "Joints, averaged round the axis", JOINTS, state.joints),
        Table("rings", "Rings, averaged round the axis", RING_MEANS, state.rings),
        Table("ring_extremes", "Rings, extremes round the axis", RING_RANGES, state.rings if varying else {}),
        _equilibrium(state),
    ]
    if buckling is not None:
        note = "Of the perfect, elastic shell. A real one buckles at a fraction of this. Empty: no bifurcation."
        tables.append(Table("buckling", "Linear buckling", BUCKLING, {"lowest": buckling}, note, True))
    return [table for table in tables if table.rows]


def _shown(columns: Sequence[Quantity], varying: bool, *always: str) -> list[Quantity]:
    """Under loads that are the same all round, some quantities say nothing."""
    idle = () if varying else (*ROUND_THE_AXIS, "q_meridional")
    return [column for column in columns if column.name not in idle or column.name in always]


def _at_probes(field: FourierField) -> dict[str, dict[str, Any]]:
    mesh = field.mesh
    rows = {}
    if mesh.model.probes:
        located = [mesh.locate(side.segment, np.array(side.u)) for side in probe_sides(mesh.model)]
        element, coordinate = (np.array(column) for column in zip(*located, strict=True))
        values = field.evaluate(element, coordinate, np.array([probe.angle for probe in mesh.model.probes.values()]))
        for index, probe in enumerate(mesh.model.probes):
            cells = {name: float(values[name][index]) for name in field.names}
            rows[probe] = {name: None if np.isnan(cell) else cell for name, cell in cells.items()}
            segment = mesh.model.probes[probe].segment
            beds = [bed for bed in mesh.holds.beds.values() if segment in bed.segments]
            if beds:
                rows[probe]["soil_pressure"] = sum(float(soil_pressure(bed, values)[index]) for bed in beds)
    return rows


def _extremes(state: ShellState, varying: bool) -> Iterator[Table]:
    for name, dimension in _FAMILIES.items():
        rows = {}
        for quantity in _shown(QUANTITIES, varying):
            if quantity.dimension != dimension or quantity.name not in state.extremes:
                continue
            sides = ("max",) if quantity.name == "von_mises" else ("min", "max")
            for side in sides:
                rows[f"{quantity.name} {side}"] = state.extremes[quantity.name][side]
        yield Table(f"extreme_{name}", f"Extreme {name}", (Quantity("value", dimension), *PLACE), rows)


def _equilibrium(state: ShellState) -> Table:
    loads, gross = load_totals(state.solution, state.weights)
    reactions = np.zeros(3)
    for name, own in state.reactions.items():
        reactions += [own.total_x, own.total_z, own.overturning + own.total_x * support_level(state.solution, name)]
    noise = 1e-12 * gross * np.array([1, 1, state.solution.mesh.meridian.size])
    rows = {
        name: dict(zip(TOTAL_NAMES, np.where(abs(totals) < noise, 0.0, totals).tolist(), strict=True))
        for name, totals in (("loads", loads), ("reactions", reactions), ("sum", loads + reactions))
    }
    return Table("equilibrium", "Equilibrium", TOTALS, rows, "Overturning is about r = 0, z = 0.")
