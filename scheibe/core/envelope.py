"""The least and greatest of each tabulated value over the combinations, with the combination that governs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from scheibe.core.tables import Cell, Quantity, Table

ENVELOPED = ("probes", "reactions", "sections", "beams", "storeys", "piers", "lintels", "rings", "joints")
_PLACES = (
    "flange",
    "inertia",
    "angle",
    "area",
    "centroid_x",
    "centroid_y",
    "length",
    "tension_x",
    "tension_y",
    "width",
)  # not effects


def envelope_tables(tables: Mapping[str, Sequence[Table]]) -> list[Table]:
    """One table for each of the ENVELOPED, from the tables of each combination by its name."""
    by_key = {name: {table.key: table for table in own} for name, own in tables.items()}
    first = next(iter(by_key.values()), {})
    return [_envelope({name: own[key] for name, own in by_key.items()}) for key in ENVELOPED if key in first]


def _envelope(tables: Mapping[str, Table]) -> Table:
    first = next(iter(tables.values()))
    rows: dict[str, dict[str, Cell]] = {}
    columns: dict[str, Quantity] = {}
    for row in first.rows:
        for side, pick in (("min", min), ("max", max)):
            values: dict[str, Cell] = {}
            governing: dict[str, Cell] = {}
            for column in first.columns:
                cells = {name: table.rows[row].get(column.name) for name, table in tables.items()}
                numbers = {name: cell for name, cell in cells.items() if isinstance(cell, float) and cell == cell}
                if numbers and column.name not in _PLACES:
                    columns[column.name] = column
                    name = pick(numbers, key=numbers.__getitem__)
                    values[column.name] = numbers[name]
                    governing[column.name] = name
            rows[f"{row} {side}"] = values
            rows[f"{row} {side} by"] = governing
    note = "Least and greatest over the combinations. The rows marked 'by' name the combination that governs."
    return Table(f"{first.key}_envelope", f"{first.title}: envelope", list(columns.values()), rows, note)
