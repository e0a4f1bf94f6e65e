"""The tables of a shell's result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from scheibe.core.dimensions import FORCE_PER_LENGTH, LENGTH, MOMENT_PER_LENGTH, STRESS
from scheibe.core.result import weights_of
from scheibe.core.tables import Quantity, Table
from scheibe.shells import quantities
from scheibe.shells.balance import TOTALS, load_totals, support_level
from scheibe.shells.field import ShellField
from scheibe.shells.membrane import MEMBRANE

if TYPE_CHECKING:
    from scheibe.shells.result import ShellResult

ROUND_THE_AXIS = ("n_shear", "m_twist", "q_hoop", "u_hoop", "tau_outer", "tau_inner")  # zero under the harmonic 0
_FAMILIES = {"forces": FORCE_PER_LENGTH, "moments": MOMENT_PER_LENGTH, "displacements": LENGTH, "stresses": STRESS}


def shell_tables(result: ShellResult) -> list[Table]:
    varying = max(result._solution.harmonics) > 0
    probes = _at_probes(result._field)
    membrane = _at_probes(result.membrane) if result.model.probes else {}
    forces = _shown(quantities.RESULTANTS, varying, "n_shear")
    stresses = _shown(quantities.STRESSES, varying)
    tables = [
        Table("probes", "Probes", [*forces, *quantities.DISPLACEMENTS], probes),
        Table("stresses", "Face stresses at the probes", stresses, probes),
        Table(
            "membrane",
            "Membrane solution at the probes",
            [quantity for quantity in quantities.QUANTITIES if quantity.name in MEMBRANE],
            membrane,
            "Without bending. A cell is empty where membrane theory gives no value.",
        ),
        *_extremes(result, varying),
        Table(
            "reactions", "Reactions", quantities.REACTIONS, result.reactions, "Overturning is about each one's level."
        ),
        Table("rings", "Rings, averaged round the axis", quantities.RING_MEANS, result.rings),
        Table(
            "ring_extremes", "Rings, extremes round the axis", quantities.RING_RANGES, result.rings if varying else {}
        ),
        _equilibrium(result),
    ]
    if result.buckling is not None:
        note = "Of the perfect, elastic shell. A real one buckles at a fraction of this. Empty: no bifurcation."
        tables.append(
            Table("buckling", "Linear buckling", quantities.BUCKLING, {"lowest": result.buckling}, note, True)
        )
    return [table for table in tables if table.rows]


def _shown(columns: Sequence[Quantity], varying: bool, *always: str) -> list[Quantity]:
    """Under loads that are the same all round, some quantities say nothing."""
    idle = () if varying else (*ROUND_THE_AXIS, "q_meridional")
    return [column for column in columns if column.name not in idle or column.name in always]


def _at_probes(field: ShellField) -> dict[str, dict[str, Any]]:
    mesh = field._mesh
    rows = {}
    if mesh.model.probes:
        located = [mesh.locate(side.segment, np.array(side.u)) for side in mesh.model._probe_sides]
        element, coordinate = (np.array(column) for column in zip(*located, strict=True))
        values = field._evaluate(element, coordinate, np.array([probe.angle for probe in mesh.model.probes.values()]))
        for index, probe in enumerate(mesh.model.probes):
            cells = {name: float(values[name][index]) for name in field._names}
            rows[probe] = {name: None if np.isnan(cell) else cell for name, cell in cells.items()}
    return rows


def _extremes(result: ShellResult, varying: bool) -> Iterator[Table]:
    for name, dimension in _FAMILIES.items():
        rows = {
            f"{quantity.name} {side}": result._peaks[quantity.name][side]
            for quantity in _shown(quantities.QUANTITIES, varying)
            if quantity.dimension == dimension and quantity.name in result._peaks
            for side in (("max",) if quantity.name == "von_mises" else ("min", "max"))
        }
        yield Table(f"extreme_{name}", f"Extreme {name}", (Quantity("value", dimension), *quantities.PLACE), rows)


def _equilibrium(result: ShellResult) -> Table:
    loads, gross = load_totals(result._solution, np.array(weights_of(result)))
    reactions = np.zeros(3)
    for name, own in result.reactions.items():
        reactions += [own.total_x, own.total_z, own.overturning + own.total_x * support_level(result._solution, name)]
    noise = 1e-12 * gross * np.array([1, 1, result.model._layout.size])
    rows = {
        name: dict(zip(TOTALS, np.where(abs(totals) < noise, 0.0, totals).tolist(), strict=True))
        for name, totals in (("loads", loads), ("reactions", reactions), ("sum", loads + reactions))
    }
    return Table("equilibrium", "Equilibrium", quantities.TOTALS, rows, "Overturning is about r = 0, z = 0.")
